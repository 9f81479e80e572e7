//! A vertex's colours, fog and texture coordinates. `shaders/vertex.wgsl` has the same for drawing.

use glam::{Mat3A, Vec3A, Vec4, Vec4Swizzles};

use super::lighting::light;
use super::vertex::{Placer, Shading, Vertex, mix};
use crate::limits::TEXTURE_UNITS;
use crate::record::key::{Features, ShaderKey};
use crate::record::uniforms::Lights;
use crate::state::State;
use crate::state::attribute::{Attribute, Current};
use crate::state::lighting::Material;
use crate::state::raster::{Anchor, RasterPosition};
use crate::state::transform::{Matrices, normal_matrix};
use crate::value::saturate_color;
use crate::{Capability, FogSource, TexGenMode};

#[derive(Clone, Copy, Default)]
pub(super) struct Shade {
    /// For the front and the back, the primary and the secondary. An index is the primary's first.
    pub colors: [[Vec4; 2]; 2],
    /// Those of unit 0, which are all that feedback gives.
    pub tex_coord: Vec4,
}

impl Shading for Shade {
    fn towards(&self, other: &Self, t: f32) -> Self {
        let color = |side: usize, kind: usize| mix(self.colors[side][kind], other.colors[side][kind], t);
        Self {
            colors: [0, 1].map(|side| [0, 1].map(|kind| color(side, kind))),
            tex_coord: mix(self.tex_coord, other.tex_coord, t),
        }
    }

    fn take_colors(&mut self, other: &Self, side: usize) {
        self.colors = [other.colors[side]; 2];
    }
}

/// What shading needs of the state.
pub(crate) struct Shader<'a> {
    placer: Placer<'a>,
    key: &'a ShaderKey,
    lights: &'a Lights,
    normal_matrix: Mat3A,
}

impl<'a> Shader<'a> {
    #[inline]
    pub fn new(state: &'a State, matrices: &'a Matrices, key: &'a ShaderKey, lights: &'a Lights) -> Self {
        let normal_matrix = normal_matrix(&matrices.modelview.top, state.on(Capability::RescaleNormal));
        Self { placer: Placer::new(state, matrices), key, lights, normal_matrix }
    }

    pub(super) fn placer(&self) -> &Placer<'a> {
        &self.placer
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.key.features.contains(Features::INDEXED)
    }

    pub(super) fn shade(&self, attributes: &Current, materials: &[Material; 2]) -> Vertex<Shade> {
        let Vertex { eye, clip, outside, edge, .. } =
            self.placer.place(attributes[Attribute::Position], attributes[Attribute::EdgeFlag]);
        let normal = self.normal(attributes);
        let colors = if self.key.features.contains(Features::LIGHTING) {
            light(self.key, self.lights, materials, attributes[Attribute::Color], eye, normal)
        } else if self.is_indexed() {
            [[attributes[Attribute::Index]; 2]; 2]
        } else {
            [[Attribute::Color, Attribute::SecondaryColor].map(|it| saturate_color(attributes[it])); 2]
        };
        Vertex {
            eye,
            clip,
            outside,
            edge,
            shade: Shade { colors, tex_coord: self.tex_coord(0, attributes, eye, normal) },
        }
    }

    /// The raster position for object coordinates, unless they are clipped.
    pub fn raster_position(&self, position: Vec4) -> Option<RasterPosition> {
        let Placer { state, matrices, .. } = self.placer;
        let mut attributes = state.current;
        attributes[Attribute::Position] = position;
        let Vertex { eye, clip, outside, shade, .. } = self.shade(&attributes, &state.lighting.materials);
        let ([color, secondary_color], normal) = (shade.colors[0], self.normal(&attributes));
        let (modelview, projection) = (matrices.modelview.top, matrices.projection.top);
        let tex_coords: [_; TEXTURE_UNITS] =
            std::array::from_fn(|unit| self.tex_coord(unit, &attributes, eye, normal));
        (outside == 0).then_some(RasterPosition {
            valid: true,
            window: self.placer.to_window(clip),
            anchor: Anchor { position, modelview, projection, depth_range: state.viewport.depth_range },
            distance: match state.fog.source {
                FogSource::FogCoord => attributes[Attribute::FogCoord].x,
                FogSource::FragmentDepth => eye.z.abs(),
            },
            color: if self.is_indexed() { state.raster_position.color } else { color },
            secondary_color,
            index: if self.is_indexed() { color.x } else { state.raster_position.index },
            tex_coords,
        })
    }

    fn normal(&self, attributes: &Current) -> Vec3A {
        let normal = self.normal_matrix * Vec3A::from_vec4(attributes[Attribute::Normal]);
        if self.placer.state.on(Capability::Normalize) { normal.normalize_or_zero() } else { normal }
    }

    fn tex_coord(&self, unit: usize, attributes: &Current, eye: Vec4, normal: Vec3A) -> Vec4 {
        let Placer { state, matrices, .. } = self.placer;
        let mut coordinates = attributes[Attribute::tex_coord(unit)];
        let reflection = || Vec3A::from(eye.xyz()).normalize_or_zero().reflect(normal);
        for (coord, mode) in state.generators(unit).into_iter().enumerate() {
            let generator = &state.texturing.units[unit].generators[coord];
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
        matrices.texture[unit].top * coordinates
    }
}
