//! The values that make up a vertex.

use std::ops::{BitAnd, BitOr, Index, IndexMut, Sub};

use glam::Vec4;
use relicgl_compiler::{Port, PortSet};

use crate::Result;
use crate::error::check_value;
use crate::limits::VERTEX_ATTRIBS;

/// One value of a vertex. Each is held as four floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Attribute {
    Position,
    Normal,
    Color,
    SecondaryColor,
    FogCoord,
    TexCoord0,
    TexCoord1,
    TexCoord2,
    TexCoord3,
    TexCoord4,
    TexCoord5,
    TexCoord6,
    TexCoord7,
    Index,
    EdgeFlag,
    /// Only an array is kept here: generic attribute 0 is the position.
    Generic0,
    Generic1,
    Generic2,
    Generic3,
    Generic4,
    Generic5,
    Generic6,
    Generic7,
    Generic8,
    Generic9,
    Generic10,
    Generic11,
    Generic12,
    Generic13,
    Generic14,
    Generic15,
    /// Not GL's: where an image's corner lies, in the GPU's normalised device coordinates.
    Corner,
    /// Not GL's: that corner's place in the image, and where the image's words are.
    Raster,
    /// Not GL's: the number of the vertex's object, among those of its draw.
    Owner,
}

impl Attribute {
    pub const COUNT: usize = 34;
    /// The most arrays that one draw reads: a program's 16, and edge flags.
    pub const MOST_READ: usize = 17;
    pub const ALL: [Self; Self::COUNT] = {
        use Attribute::*;
        [
            Position,
            Normal,
            Color,
            SecondaryColor,
            FogCoord,
            TexCoord0,
            TexCoord1,
            TexCoord2,
            TexCoord3,
            TexCoord4,
            TexCoord5,
            TexCoord6,
            TexCoord7,
            Index,
            EdgeFlag,
            Generic0,
            Generic1,
            Generic2,
            Generic3,
            Generic4,
            Generic5,
            Generic6,
            Generic7,
            Generic8,
            Generic9,
            Generic10,
            Generic11,
            Generic12,
            Generic13,
            Generic14,
            Generic15,
            Corner,
            Raster,
            Owner,
        ]
    };

    pub const fn tex_coord(unit: usize) -> Self {
        Self::ALL[Self::TexCoord0 as usize + unit]
    }

    pub const fn generic(index: usize) -> Self {
        Self::ALL[Self::Generic0 as usize + index]
    }

    /// The one that gives a port its values.
    pub fn feeding(port: Port) -> Option<Self> {
        Some(match port {
            Port::Position => Self::Position,
            Port::Normal => Self::Normal,
            Port::Color => Self::Color,
            Port::SecondaryColor => Self::SecondaryColor,
            Port::FogCoord => Self::FogCoord,
            Port::TexCoord(unit) => Self::tex_coord(unit.into()),
            Port::Generic(index) => Self::generic(index.into()),
            _ => return None,
        })
    }

    /// Whether integers span 0 to 1, or -1 to 1 if signed.
    pub const fn is_normalized(self) -> bool {
        matches!(self, Self::Normal | Self::Color | Self::SecondaryColor)
    }
}

#[inline]
pub(crate) fn check_generic(index: u32) -> Result<()> {
    check_value((index as usize) < VERTEX_ATTRIBS, "attribute index", index, "0 to 15")
}

/// A set of attributes. It is also the layout of a packed vertex: four floats for each, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct AttributeSet(u64);

impl AttributeSet {
    pub const EMPTY: Self = Self(0);
    pub const POSITION: Self = Self(1 << Attribute::Position as u32);
    pub const EDGE_FLAG: Self = Self(1 << Attribute::EdgeFlag as u32);

    pub fn feeding(ports: PortSet) -> Self {
        ports.iter().filter_map(Attribute::feeding).collect()
    }

    #[inline]
    pub fn contains(self, attribute: Attribute) -> bool {
        self.0 & (1 << attribute as u32) != 0
    }

    #[inline]
    pub fn set(&mut self, attribute: Attribute, present: bool) {
        self.0 = self.0 & !(1 << attribute as u32) | u64::from(present) << attribute as u32;
    }

    #[inline]
    pub fn with(mut self, attribute: Attribute) -> Self {
        self.set(attribute, true);
        self
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Where `attribute` lies in a packed vertex.
    #[inline]
    pub fn slot(self, attribute: Attribute) -> Option<usize> {
        self.contains(attribute).then(|| Self(self.0 & ((1 << attribute as u32) - 1)).len())
    }
}

impl IntoIterator for AttributeSet {
    type Item = Attribute;
    type IntoIter = Attributes;

    #[inline]
    fn into_iter(self) -> Attributes {
        Attributes(self.0)
    }
}

/// The attributes of a set, in order.
pub(crate) struct Attributes(u64);

impl Iterator for Attributes {
    type Item = Attribute;

    #[inline]
    fn next(&mut self) -> Option<Attribute> {
        let first = *Attribute::ALL.get(self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(first)
    }
}

impl BitAnd for AttributeSet {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for AttributeSet {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Attribute> for AttributeSet {
    fn from_iter<I: IntoIterator<Item = Attribute>>(attributes: I) -> Self {
        attributes.into_iter().fold(Self::EMPTY, Self::with)
    }
}

impl Sub for AttributeSet {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// Something for each attribute.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PerAttribute<T>(pub [T; Attribute::COUNT]);

impl<T> Index<Attribute> for PerAttribute<T> {
    type Output = T;
    #[inline]
    fn index(&self, attribute: Attribute) -> &T {
        &self.0[attribute as usize]
    }
}

impl<T> IndexMut<Attribute> for PerAttribute<T> {
    #[inline]
    fn index_mut(&mut self, attribute: Attribute) -> &mut T {
        &mut self.0[attribute as usize]
    }
}

/// The values that the next vertex takes.
pub(crate) type Current = PerAttribute<Vec4>;

impl Default for Current {
    fn default() -> Self {
        let mut current = Self([Vec4::W; Attribute::COUNT]);
        current[Attribute::Normal].z = 1.0;
        current[Attribute::Color] = Vec4::ONE;
        current[Attribute::Index].x = 1.0;
        current[Attribute::EdgeFlag].x = 1.0;
        current
    }
}
