//! What passes between a stage and the engine.

use std::fmt::{self, Display};

use crate::limits::{ATTRIBUTES, DRAW_BUFFERS, TEXTURE_UNITS, VARYING_ROWS};

/// Which stage a shader is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StageKind {
    Vertex,
    Fragment,
}

impl Display for StageKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["vertex", "fragment"][*self as usize])
    }
}

/// An input or an output of four floats. A single number is the first of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Port {
    /// Into a vertex stage in object coordinates, out of it in GL's clip coordinates, and into a fragment
    /// stage as `gl_FragCoord`.
    Position,
    Normal,
    /// Out of a fragment stage, it goes to every draw buffer.
    Color,
    SecondaryColor,
    BackColor,
    BackSecondaryColor,
    FogCoord,
    PointSize,
    ClipVertex,
    /// 1 for a front face, and 0 for a back face.
    Facing,
    PointCoord,
    Depth,
    TexCoord(u8),
    /// A generic attribute. Number 0 is the position.
    Generic(u8),
    /// Four components of the program's own varyings.
    Varying(u8),
    /// The colour for one draw buffer.
    Data(u8),
}

impl Port {
    const SINGLE: [(Self, &str); 12] = [
        (Self::Position, "position"),
        (Self::Normal, "normal"),
        (Self::Color, "color"),
        (Self::SecondaryColor, "secondary_color"),
        (Self::BackColor, "back_color"),
        (Self::BackSecondaryColor, "back_secondary_color"),
        (Self::FogCoord, "fog_coord"),
        (Self::PointSize, "point_size"),
        (Self::ClipVertex, "clip_vertex"),
        (Self::Facing, "facing"),
        (Self::PointCoord, "point_coord"),
        (Self::Depth, "depth"),
    ];

    fn all() -> impl Iterator<Item = Self> {
        (Self::SINGLE.into_iter().map(|(port, _)| port))
            .chain((0..TEXTURE_UNITS).map(Self::TexCoord))
            .chain((0..ATTRIBUTES).map(Self::Generic))
            .chain((0..VARYING_ROWS).map(Self::Varying))
            .chain((0..DRAW_BUFFERS).map(Self::Data))
    }

    /// Its place in `all`.
    fn number(self) -> usize {
        let numbered = match self {
            Self::TexCoord(n) => n,
            Self::Generic(n) => TEXTURE_UNITS + n,
            Self::Varying(n) => TEXTURE_UNITS + ATTRIBUTES + n,
            Self::Data(n) => TEXTURE_UNITS + ATTRIBUTES + VARYING_ROWS + n,
            _ => return Self::SINGLE.iter().take_while(|(port, _)| *port != self).count(),
        };
        Self::SINGLE.len() + usize::from(numbered)
    }
}

/// As WGSL names have it.
impl Display for Port {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TexCoord(n) => write!(out, "tex_coord{n}"),
            Self::Generic(n) => write!(out, "generic{n}"),
            Self::Varying(n) => write!(out, "varying{n}"),
            Self::Data(n) => write!(out, "data{n}"),
            _ => out.write_str(Self::SINGLE[self.number()].1),
        }
    }
}

/// A set of ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PortSet(u64);

impl PortSet {
    pub fn contains(self, port: Port) -> bool {
        self.0 >> port.number() & 1 == 1
    }

    pub fn insert(&mut self, port: Port) {
        self.0 |= 1 << port.number();
    }

    pub fn iter(self) -> impl Iterator<Item = Port> {
        Port::all().enumerate().filter(move |(number, _)| self.0 >> number & 1 == 1).map(|(_, port)| port)
    }
}

impl FromIterator<Port> for PortSet {
    fn from_iter<I: IntoIterator<Item = Port>>(ports: I) -> Self {
        Self(ports.into_iter().fold(0, |bits, port| bits | 1 << port.number()))
    }
}
