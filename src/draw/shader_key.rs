//! The shader that the state calls for, the attributes that it needs, and what the GPU can rasterise.

use glam::Mat4;

use super::{environment, fixed};
use crate::error::warn_once;
use crate::limits::{CLIP_PLANES, LIGHTS};
use crate::record::key::{Features, LightKey, Sampling, ShaderKey, UnitKey};
use crate::state::State;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::enables::set_bits;
use crate::state::raster::whole_size;
use crate::{
    Capability, ColorControl, ColorMaterial, CompareFunc, Context, Face, FogSource, LogicOp, PolygonMode,
    RenderMode, ShadeModel, TexGenMode,
};

pub(super) fn key(gl: &Context) -> ShaderKey {
    let (state, indexed) = (&gl.state, gl.config.color_index);
    let mut key = ShaderKey {
        features: Features::OBJECT_SPACE,
        clip_planes: state.enables.series(Capability::ClipPlane0, 0, CLIP_PLANES).count_ones() as u8,
        fog: state.on(Capability::Fog).then_some(state.fog.mode),
        alpha_test: Some(state.color.alpha_function).filter(|&function| {
            state.on(Capability::AlphaTest) && function != CompareFunc::Always && !indexed
        }),
        logic_op: logic_op(gl)
            .filter(|&op| op != LogicOp::Copy)
            .or(gl.masks_indices().then_some(LogicOp::Copy)),
        units: std::array::from_fn(|unit| unit_key(gl, unit)),
        ..ShaderKey::default()
    };
    if state.on(Capability::Lighting) {
        add_lighting(&mut key, state, indexed);
    } else {
        key.features.set(Features::COLOR_SUM, state.on(Capability::ColorSum) && !indexed);
    }
    let covered = |capability| gl.is_multisampling() && state.on(capability);
    for (feature, on) in [
        (Features::NORMALIZE, state.on(Capability::Normalize) && uses_normals(&key)),
        (Features::FLAT, state.lighting.shade_model == ShadeModel::Flat),
        (Features::FOG_COORD, key.fog.is_some() && state.fog.source == FogSource::FogCoord),
        (Features::INDEXED, indexed),
        (Features::POLYGON_STIPPLE, state.on(Capability::PolygonStipple)),
        (Features::ALPHA_TO_COVERAGE, covered(Capability::SampleAlphaToCoverage)),
        (Features::ALPHA_TO_ONE, covered(Capability::SampleAlphaToOne)),
        (Features::SAMPLE_COVERAGE, covered(Capability::SampleCoverage)),
        (Features::WEIGH_SOURCE, fixed::blend(gl).is_some() && fixed::weighs_source(&state.color.blend)),
        (Features::SAMPLES, gl.config.multisampled && key.logic_op.is_some()),
        (Features::TWO_OUTPUTS, gl.drawn_sides().len() == 2),
    ] {
        key.features.set(feature, on);
    }
    key
}

/// The logic operation, if it is enabled. In RGBA mode it then overrides blending.
pub(super) fn logic_op(gl: &Context) -> Option<LogicOp> {
    let enable = if gl.config.color_index { Capability::IndexLogicOp } else { Capability::ColorLogicOp };
    gl.state.on(enable).then_some(gl.state.color.logic_op)
}

fn add_lighting(key: &mut ShaderKey, state: &State, indexed: bool) {
    let lighting = &state.lighting;
    let sides = if lighting.model.two_side { 0..2 } else { 0..1 };
    if state.on(Capability::ColorMaterial) && !indexed {
        for side in lighting.tracked_face.sides().filter(|side| sides.contains(side)) {
            key.color_material[side] = Some(lighting.tracked);
        }
    }
    let shines = |color: glam::Vec4| color.truncate() != glam::Vec3::ZERO;
    let mut light_shines = false;
    for index in set_bits(state.enables.series(Capability::Light0, 0, LIGHTS)) {
        let (light, flags) = (&lighting.lights[index], &mut key.lights[index]);
        flags.insert(LightKey::ON);
        flags.set(LightKey::POSITIONAL, light.is_positional());
        flags.set(LightKey::ATTENUATED, light.is_positional() && light.attenuation != [1.0, 0.0, 0.0]);
        flags.set(LightKey::SPOT, light.is_spot());
        light_shines |= shines(light.specular);
    }
    let material_shines = indexed
        || key.color_material.contains(&Some(ColorMaterial::Specular))
        || lighting.materials[sides].iter().any(|material| shines(material.specular));
    let specular = light_shines && material_shines;
    let separate = lighting.model.color_control == ColorControl::SeparateSpecularColor && !indexed;
    key.features.insert(Features::LIGHTING);
    key.features.set(Features::TWO_SIDE, lighting.model.two_side);
    key.features.set(Features::SPECULAR, specular);
    key.features.set(Features::LOCAL_VIEWER, specular && lighting.model.local_viewer);
    key.features.set(Features::COLOR_SUM, specular && separate);
}

/// How each of a unit's coordinates is generated.
pub(crate) fn generators(state: &State, unit: usize) -> [Option<TexGenMode>; 4] {
    let enabled = state.enables.series(Capability::TextureGenS, unit, 4);
    std::array::from_fn(|coord| {
        (enabled >> coord & 1 == 1).then_some(state.texturing.units[unit].generators[coord].mode)
    })
}

fn unit_key(gl: &Context, unit: usize) -> Option<UnitKey> {
    let sampled = gl.prepared.units[unit].as_ref()?;
    let environment = &gl.state.texturing.units[unit].environment;
    Some(UnitKey {
        generators: generators(&gl.state, unit),
        has_matrix: gl.matrices.texture[unit].top != Mat4::IDENTITY,
        sampling: Sampling { biased: environment.lod_bias + sampled.lod.x != 0.0, ..sampled.sampling },
        stages: environment::stages(environment, sampled.sampling.format, |other| {
            gl.prepared.units[other].is_some()
        }),
    })
}

fn uses_normals(key: &ShaderKey) -> bool {
    let mut modes = key.units.iter().flatten().flat_map(|unit| unit.generators).flatten();
    key.features.contains(Features::LIGHTING)
        || modes.any(|mode| !matches!(mode, TexGenMode::ObjectLinear | TexGenMode::EyeLinear))
}

pub(super) fn needed(gl: &Context) -> AttributeSet {
    let key = &gl.prepared.shader;
    let (lit, indexed) = (key.features.contains(Features::LIGHTING), gl.config.color_index);
    // Feedback gives unit 0's coordinates whether or not there is a texture.
    let feedback = gl.render_mode == RenderMode::Feedback;
    let mut needed = AttributeSet::POSITION;
    needed.set(Attribute::Normal, feedback || uses_normals(key));
    needed.set(Attribute::Color, !indexed && (!lit || key.color_material != [None; 2]));
    needed.set(Attribute::Index, indexed && !lit);
    needed.set(Attribute::SecondaryColor, !lit && key.features.contains(Features::COLOR_SUM));
    needed.set(Attribute::FogCoord, key.features.contains(Features::FOG_COORD));
    for (index, unit) in key.units.iter().enumerate() {
        needed.set(Attribute::tex_coord(index), unit.is_some() || (feedback && index == 0));
    }
    needed.set(Attribute::EdgeFlag, gl.shown_modes().any(|mode| mode != PolygonMode::Fill));
    needed
}

/// For points, lines and polygons, whether the GPU's rasteriser follows GL's rules. None does for
/// lines, and a logic operation needs each primitive's bounds.
pub(super) fn native_classes(gl: &Context) -> [bool; 3] {
    let state = &gl.state;
    let plain = gl.render_mode == RenderMode::Render && gl.prepared.shader.logic_op.is_none();
    let shaped =
        state.on(Capability::PointSmooth) || state.on(Capability::PointSprite) || gl.is_multisampling();
    let single_pixel = !shaped && !state.point.is_attenuated() && whole_size(state.point.size_at(0.0)) == 1.0;
    let filled = gl.shown_modes().next().is_some() && gl.shown_modes().all(|mode| mode == PolygonMode::Fill);
    [plain && single_pixel, false, plain && filled]
}

/// wgpu can neither weigh a polygon's fragments by coverage, nor rasterise by centres into samples.
pub(super) fn warn_of_antialiasing(gl: &Context) {
    if gl.config.multisampled && !gl.is_multisampling() {
        warn_once!("polygons stay antialiased though GL_MULTISAMPLE is disabled");
    } else if gl.state.on(Capability::PolygonSmooth) && !gl.config.multisampled {
        warn_once!("GL_POLYGON_SMOOTH has no effect; a multisampled framebuffer antialiases polygons");
    }
}

impl Context {
    pub(crate) fn is_multisampling(&self) -> bool {
        self.config.multisampled && self.state.on(Capability::Multisample)
    }

    pub(crate) fn masks_indices(&self) -> bool {
        self.config.color_index && self.state.color.index_mask as u8 != u8::MAX
    }

    pub(crate) fn culled(&self) -> Option<Face> {
        self.state.on(Capability::CullFace).then_some(self.state.polygon.cull_face)
    }

    /// The polygon modes of the sides that are not culled.
    pub(crate) fn shown_modes(&self) -> impl Iterator<Item = PolygonMode> + use<> {
        let (culled, modes) = (self.culled().map_or(0..0, Face::sides), self.state.polygon.modes);
        (0..2).filter(move |side| !culled.contains(side)).map(move |side| modes[side])
    }
}
