//! Which attributes can affect the picture. No other array is read, as programs leave arrays enabled
//! that are null or have been freed.

use crate::limits::TEXTURE_UNITS;
use crate::primitive::Class;
use crate::record::key::{Features, ShaderKey, UnitKey};
use crate::state::State;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{Capability, ClientArrays, CombineSource, Mode, TexGenMode, TextureTarget};

/// A bit for each of s, t, r and q.
type Coordinates = u8;
const ALL: Coordinates = 0b1111;

#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub attributes: AttributeSet,
    /// For each unit, those that are taken from the vertex and have an effect.
    coordinates: [Coordinates; TEXTURE_UNITS],
    /// Those whose s is not taken from the vertex, so that a short array may have no effect.
    generated: AttributeSet,
    /// The coordinates that point sprites replace.
    replaced: AttributeSet,
}

impl Needs {
    pub fn of_selection(edge_flags: bool) -> Self {
        let mut attributes = AttributeSet::POSITION;
        attributes.set(Attribute::EdgeFlag, edge_flags);
        Self { attributes, ..Self::default() }
    }

    /// For programs, which may use all of each attribute.
    pub fn of_attributes(attributes: AttributeSet, edge_flags: bool, replaced: AttributeSet) -> Self {
        Self {
            attributes: attributes | Self::of_selection(edge_flags).attributes,
            replaced,
            ..Self::default()
        }
    }

    /// Feedback gives unit 0's coordinates whether or not there is a texture.
    pub fn of_feedback(key: &ShaderKey, edge_flags: bool) -> Self {
        let mut needs = Self::of_drawing(key, true, edge_flags, AttributeSet::EMPTY);
        needs.attributes = needs.attributes.with(Attribute::Normal).with(Attribute::TexCoord0);
        needs.coordinates[0] = ALL;
        needs
    }

    pub fn of_drawing(key: &ShaderKey, shows_color: bool, edge_flags: bool, replaced: AttributeSet) -> Self {
        let has = |feature| key.features.contains(feature);
        let (lit, indexed) = (has(Features::LIGHTING), has(Features::INDEXED));
        let mut attributes = Self::of_selection(edge_flags).attributes;
        attributes.set(Attribute::Normal, has(Features::NORMALS));
        attributes
            .set(Attribute::Color, shows_color && !indexed && (!lit || key.color_material != [None; 2]));
        attributes.set(Attribute::Index, shows_color && indexed && !lit);
        attributes.set(Attribute::SecondaryColor, !lit && has(Features::COLOR_SUM));
        attributes.set(Attribute::FogCoord, has(Features::FOG_COORD));
        let coordinates = key.units.each_ref().map(|unit| unit.as_ref().map_or(0, given_coordinates));
        (0..TEXTURE_UNITS)
            .for_each(|unit| attributes.set(Attribute::tex_coord(unit), coordinates[unit] != 0));
        let generated =
            (0..TEXTURE_UNITS).filter(|&unit| coordinates[unit] & 1 == 0).map(Attribute::tex_coord).collect();
        Self { attributes, coordinates, generated, replaced }
    }

    /// The arrays that a draw reads. Another that is enabled gives only the components that it lacks.
    #[inline]
    pub fn arrays(&self, arrays: &ClientArrays, mode: Mode) -> AttributeSet {
        let mut read = arrays.state.enabled & self.attributes;
        if !mode.has_edge_flags() {
            read = read - AttributeSet::EDGE_FLAG;
        }
        if mode.class() == Class::Point {
            read = read - self.replaced;
        }
        for attribute in read & self.generated {
            let coordinates = self.coordinates[attribute as usize - Attribute::TexCoord0 as usize];
            if coordinates.trailing_zeros() >= arrays.pointer_of(attribute).format.size.into() {
                read.set(attribute, false);
            }
        }
        read
    }
}

fn given_coordinates(unit: &UnitKey) -> Coordinates {
    let compares = unit.sampling.by_hand.is_some_and(|sampling| sampling.compare.is_some());
    let sampled = match unit.sampling.target {
        _ if unit.has_matrix || compares => ALL,
        TextureTarget::Texture1D => 0b1001,
        TextureTarget::Texture2D | TextureTarget::Rectangle => 0b1011,
        TextureTarget::Texture3D => ALL,
        TextureTarget::CubeMap => 0b0111,
    };
    (0..4).filter(|&coord| unit.generators[coord].is_none()).map(|coord| sampled & 1 << coord).sum()
}

pub(super) fn uses_normals(key: &ShaderKey) -> bool {
    (key.features.contains(Features::LIGHTING) && key.lights.iter().any(|light| !light.is_empty()))
        || generate_from_normals(key.units.iter().flatten().flat_map(|unit| unit.generators))
}

pub(super) fn generate_from_normals(generators: impl Iterator<Item = Option<TexGenMode>>) -> bool {
    generators.flatten().any(|mode| !matches!(mode, TexGenMode::ObjectLinear | TexGenMode::EyeLinear))
}

pub(super) fn replaced_coordinates(state: &State) -> AttributeSet {
    let units = if state.on(Capability::PointSprite) { 0..TEXTURE_UNITS } else { 0..0 };
    units
        .filter(|&unit| state.texturing.units[unit].environment.coord_replace)
        .map(Attribute::tex_coord)
        .collect()
}

/// Whether the texture environments let the primary colour through.
pub(super) fn shows_primary_color(key: &ShaderKey) -> bool {
    let takes =
        |unit: &UnitKey, wanted| unit.stages.iter().any(|stage| stage.sources().any(|it| it == wanted));
    let units = || key.units.iter().flatten();
    units().all(|unit| takes(unit, CombineSource::Previous))
        || units().any(|unit| takes(unit, CombineSource::PrimaryColor))
}
