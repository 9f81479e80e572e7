//! A vertex, from object coordinates to the window. `shaders/vertex.wgsl` does the same on the GPU.

use glam::{Mat3A, Vec3A, Vec4, Vec4Swizzles};

use super::clip::Planes;
use super::lighting::light;
use crate::draw::{Prepared, generators};
use crate::limits::TEXTURE_UNITS;
use crate::record::key::Features;
use crate::state::State;
use crate::state::attribute::{Attribute, AttributeSet, Current};
use crate::state::enables::set_bits;
use crate::state::lighting::Material;
use crate::state::raster::RasterPosition;
use crate::state::transform::{Matrices, normal_matrix};
use crate::value::saturate_color;
use crate::{Capability, FogSource, TexGenMode};

#[derive(Clone, Copy, Default)]
pub(crate) struct Vertex {
    pub eye: Vec4,
    pub clip: Vec4,
    /// Window x, y and z, and clip w. It means nothing if the vertex is `outside`.
    pub window: Vec4,
    /// For the front and the back, the primary and the secondary. An index is the primary's first.
    pub colors: [[Vec4; 2]; 2],
    pub tex_coords: [Vec4; TEXTURE_UNITS],
    /// The fog coordinate, or the absolute eye z.
    pub fog: f32,
    /// A bit for each clip plane that the vertex is beyond.
    pub outside: u16,
    /// Whether the polygon's edge that starts here is drawn.
    pub edge: bool,
}

impl Vertex {
    pub fn plain(window: Vec4, color: Vec4) -> Self {
        Self { window, colors: [[color, Vec4::ZERO]; 2], ..Self::default() }
    }

    pub fn at_raster_position(position: &RasterPosition, indexed: bool) -> Self {
        let color = if indexed { Vec4::splat(position.index) } else { position.color };
        let colors = [[color, position.secondary_color]; 2];
        Self {
            window: position.window,
            colors,
            tex_coords: position.tex_coords,
            fog: position.distance,
            ..Self::default()
        }
    }

    /// The vertex `t` of the way to `other` in clip coordinates, not yet mapped to the window.
    pub(super) fn towards(&self, other: &Self, t: f32) -> Self {
        let mix = |from: Vec4, to: Vec4| from + (to - from) * t;
        Self {
            eye: mix(self.eye, other.eye),
            clip: mix(self.clip, other.clip),
            colors: [0, 1]
                .map(|side| [0, 1].map(|kind| mix(self.colors[side][kind], other.colors[side][kind]))),
            tex_coords: std::array::from_fn(|unit| mix(self.tex_coords[unit], other.tex_coords[unit])),
            fog: self.fog + (other.fog - self.fog) * t,
            ..*self
        }
    }
}

/// What shading needs of the state, worked out once for a draw.
pub(super) struct Shader<'a> {
    state: &'a State,
    matrices: &'a Matrices,
    prepared: &'a Prepared,
    pub planes: Planes<'a>,
    /// If normals are needed.
    normal_matrix: Option<Mat3A>,
    /// A bit for each unit whose coordinates are needed.
    units: u8,
    viewport: (Vec4, Vec4),
}

impl<'a> Shader<'a> {
    #[inline]
    pub fn new(
        state: &'a State,
        matrices: &'a Matrices,
        prepared: &'a Prepared,
        needed: AttributeSet,
    ) -> Self {
        let normal_matrix = needed
            .contains(Attribute::Normal)
            .then(|| normal_matrix(&matrices.modelview.top, state.on(Capability::RescaleNormal)));
        let units = (0..TEXTURE_UNITS)
            .map(|unit| u8::from(needed.contains(Attribute::tex_coord(unit))) << unit)
            .sum();
        Self {
            state,
            matrices,
            prepared,
            planes: Planes::new(state),
            normal_matrix,
            units,
            viewport: state.viewport.mapping(),
        }
    }

    pub fn features(&self) -> Features {
        self.prepared.shader.features
    }

    /// Depth is worked out step by step as on the GPU, so that a line, point or image gets just the
    /// depth of a polygon that it lies in, if that faces the viewer squarely.
    #[inline]
    pub fn to_window(&self, clip: Vec4, eye: Vec4) -> Vec4 {
        let (terms, (scale, offset)) = (self.prepared.depth_row * eye, self.viewport);
        let z = (terms.x + terms.y + terms.z + terms.w) * clip.w.recip();
        // Doubles round once, like a fused multiply-add.
        let depth = f64::from(z) * f64::from(scale.z) + f64::from(offset.z);
        (clip / clip.w * scale + offset).with_z(depth as f32).with_w(clip.w)
    }

    #[inline]
    pub fn shade(&self, attributes: &Current, materials: &[Material; 2]) -> Vertex {
        let eye = self.matrices.modelview.top * attributes[Attribute::Position];
        let clip = self.matrices.projection.top * eye;
        let normal = self.normal_matrix.map_or(Vec3A::Z, |matrix| {
            let normal = matrix * Vec3A::from_vec4(attributes[Attribute::Normal]);
            if self.state.on(Capability::Normalize) { normal.normalize_or_zero() } else { normal }
        });
        let colors = match &self.prepared.lights {
            Some(lights) if self.features().contains(Features::LIGHTING) => {
                light(&self.prepared.shader, lights, materials, attributes[Attribute::Color], eye, normal)
            }
            _ if self.features().contains(Features::INDEXED) => [[attributes[Attribute::Index]; 2]; 2],
            _ => [[Attribute::Color, Attribute::SecondaryColor].map(|it| saturate_color(attributes[it])); 2],
        };
        let mut tex_coords = [Vec4::W; TEXTURE_UNITS];
        for unit in set_bits(self.units) {
            tex_coords[unit] = self.tex_coord(unit, attributes, eye, normal);
        }
        let from_attribute = self.state.fog.source == FogSource::FogCoord;
        Vertex {
            eye,
            clip,
            window: self.to_window(clip, eye),
            colors,
            tex_coords,
            fog: if from_attribute { attributes[Attribute::FogCoord].x } else { eye.z.abs() },
            outside: self.planes.outside(clip, eye),
            edge: attributes[Attribute::EdgeFlag].x != 0.0,
        }
    }

    fn tex_coord(&self, unit: usize, attributes: &Current, eye: Vec4, normal: Vec3A) -> Vec4 {
        let mut coordinates = attributes[Attribute::tex_coord(unit)];
        let reflection = || Vec3A::from(eye.xyz()).normalize_or_zero().reflect(normal);
        for (coord, mode) in generators(self.state, unit).into_iter().enumerate() {
            let generator = &self.state.texturing.units[unit].generators[coord];
            coordinates[coord] = match mode {
                None => continue,
                Some(TexGenMode::ObjectLinear) => generator.object_plane.dot(attributes[Attribute::Position]),
                Some(TexGenMode::EyeLinear) => generator.eye_plane.dot(eye),
                Some(TexGenMode::SphereMap) => {
                    (reflection() + Vec3A::Z).normalize_or_zero()[coord] / 2.0 + 0.5
                }
                Some(TexGenMode::NormalMap) => normal[coord],
                Some(TexGenMode::ReflectionMap) => reflection()[coord],
            };
        }
        self.matrices.texture[unit].top * coordinates
    }
}
