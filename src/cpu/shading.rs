//! A vertex's colours, fog and texture coordinates. `shaders/vertex.wgsl` has the same for drawing.

use glam::{Mat3A, Mat4, Vec3A, Vec4, Vec4Swizzles};
use relicgl_compiler::Port;

use super::lighting::light;
use super::program::VertexProgram;
use super::vertex::{Placer, Shading, Vertex, mix};
use crate::limits::TEXTURE_UNITS;
use crate::program::Programs;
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
    program: Option<Box<VertexProgram<'a>>>,
}

impl<'a> Shader<'a> {
    #[inline]
    pub fn new(
        state: &'a State,
        matrices: &'a Matrices,
        programs: &'a Programs,
        key: &'a ShaderKey,
        lights: &'a Lights,
    ) -> Self {
        let normal_matrix = normal_matrix(&matrices.modelview.top, state.on(Capability::RescaleNormal));
        Self {
            placer: Placer::new(state, matrices),
            key,
            lights,
            normal_matrix,
            program: VertexProgram::new(programs, state, matrices),
        }
    }

    pub(super) fn placer(&self) -> &Placer<'a> {
        &self.placer
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.key.features.contains(Features::INDEXED)
    }

    pub(super) fn is_programmed(&self) -> bool {
        self.program.is_some()
    }

    fn shade_by(&self, program: &VertexProgram, attributes: &Current) -> Vertex<Shade> {
        let [eye, clip] = program.run(attributes);
        let Vertex { outside, edge, .. } = self.placer.classify(eye, clip, attributes[Attribute::EdgeFlag]);
        let (front, back) =
            ([Port::Color, Port::SecondaryColor], [Port::BackColor, Port::BackSecondaryColor]);
        let sides = [front, if self.key.features.contains(Features::TWO_SIDE) { back } else { front }];
        let colors = sides.map(|ports| ports.map(|port| saturate_color(program.output(port))));
        Vertex {
            eye,
            clip,
            outside,
            edge,
            shade: Shade { colors, tex_coord: program.output(Port::TexCoord(0)) },
        }
    }

    pub(super) fn shade(&self, attributes: &Current, materials: &[Material; 2]) -> Vertex<Shade> {
        if let Some(program) = &self.program {
            return self.shade_by(program, attributes);
        }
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
        let (modelview, projection, depth_range) =
            (matrices.modelview.top, matrices.projection.top, state.viewport.depth_range);
        let (anchor, distance) = match (&self.program, state.fog.source) {
            (Some(program), _) => (
                Anchor { position: clip, modelview: Mat4::IDENTITY, projection: Mat4::IDENTITY, depth_range },
                program.output(Port::FogCoord).x,
            ),
            (None, source) => (
                Anchor { position, modelview, projection, depth_range },
                if source == FogSource::FogCoord { attributes[Attribute::FogCoord].x } else { eye.z.abs() },
            ),
        };
        let tex_coords: [_; TEXTURE_UNITS] = std::array::from_fn(|unit| match &self.program {
            Some(program) => program.output(Port::TexCoord(unit as u8)),
            None => self.tex_coord(unit, &attributes, eye, normal),
        });
        (outside == 0).then_some(RasterPosition {
            valid: true,
            window: self.placer.to_window(clip),
            anchor,
            distance,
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
