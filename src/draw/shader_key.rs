//! The shader that the state calls for.

use glam::Mat4;

use super::environment;
use super::needs::{shows_primary_color, uses_normals};
use super::view::StateView;
use crate::limits::{CLIP_PLANES, LIGHTS, TEXTURE_UNITS};
use crate::pixel::Storage;
use crate::record::key::{Features, FixedKey, LightKey, Sampling, ShaderKey, UnitKey};
use crate::state::State;
use crate::state::enables::set_bits;
use crate::texture::Sampled;
use crate::{Capability, ColorControl, ColorMaterial, CompareFunc, FogSource, LogicOp, ShadeModel};

/// The texture that each unit samples.
pub(super) type Units = [Option<Sampled>; TEXTURE_UNITS];

pub(super) const LIT: Features =
    Features::LIGHTING.union(Features::TWO_SIDE).union(Features::SPECULAR).union(Features::LOCAL_VIEWER);

/// For filled polygons. With `has_shone`, every material is taken to have a highlight.
pub(super) fn key(view: &StateView, units: &Units, has_shone: bool) -> ShaderKey {
    let (state, indexed, outputs) = (view.state, view.config.color_index, view.outputs());
    let mut key = ShaderKey {
        outputs,
        clip_planes: state.enables.series(Capability::ClipPlane0, 0, CLIP_PLANES).count_ones() as u8,
        fog: state.on(Capability::Fog).then_some(state.fog.mode),
        alpha_test: Some(state.color.alpha_function).filter(|&function| {
            state.on(Capability::AlphaTest) && function != CompareFunc::Always && !indexed
        }),
        logic_op: view
            .logic_op()
            .filter(|&op| op != LogicOp::Copy && outputs.any(|_| true) && !outputs.any(Storage::is_float))
            .or(view.masks_indices().then_some(LogicOp::Copy)),
        units: std::array::from_fn(|unit| unit_key(view, units, unit)),
        ..ShaderKey::default()
    };
    if state.on(Capability::Lighting) {
        add_lighting(&mut key, state, indexed, has_shone);
    } else {
        key.features.set(Features::COLOR_SUM, state.on(Capability::ColorSum) && !indexed);
    }
    let covered = |capability| view.is_multisampling() && state.on(capability);
    for (feature, on) in [
        (Features::FLAT, state.lighting.shade_model == ShadeModel::Flat),
        (Features::FOG_COORD, key.fog.is_some() && state.fog.source == FogSource::FogCoord),
        (Features::INDEXED, indexed),
        (Features::POLYGON_STIPPLE, state.on(Capability::PolygonStipple)),
        (Features::ALPHA_TO_COVERAGE, covered(Capability::SampleAlphaToCoverage)),
        (Features::ALPHA_TO_ONE, covered(Capability::SampleAlphaToOne)),
        (Features::SAMPLE_COVERAGE, covered(Capability::SampleCoverage)),
        (Features::SAMPLES, key.logic_op.is_some() && view.config.multisampled),
    ] {
        key.features.set(feature, on);
    }
    key
}

/// Takes out of `key` what cannot show in the picture. Says whether the primary colour still can.
pub(super) fn trim(view: &StateView, fixed: &FixedKey, key: &mut ShaderKey) -> bool {
    let state = view.state;
    let is_colored = fixed.write_mask != [false; 4]
        || key.alpha_test.is_some()
        || key.features.contains(Features::ALPHA_TO_COVERAGE);
    if !is_colored {
        (key.units, key.fog, key.logic_op) = Default::default();
        key.features -= Features::COLOR_SUM | Features::FOG_COORD | Features::FLAT | Features::SAMPLES;
    }
    let is_lit_apart = key.features.contains(Features::LIGHTING) && has_separate_highlights(state);
    let shows_color = is_colored && (is_lit_apart || shows_primary_color(key));
    if !shows_color {
        (key.lights, key.color_material) = Default::default();
        key.features -= LIT;
    }
    key.features.set(Features::NORMALS, uses_normals(key));
    key.features.set(
        Features::NORMALIZE,
        state.on(Capability::Normalize) && key.features.contains(Features::NORMALS),
    );
    shows_color
}

pub(super) fn has_separate_highlights(state: &State) -> bool {
    state.lighting.model.color_control == ColorControl::SeparateSpecularColor
}

fn add_lighting(key: &mut ShaderKey, state: &State, indexed: bool, has_shone: bool) {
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
        || has_shone
        || key.color_material.contains(&Some(ColorMaterial::Specular))
        || lighting.materials[sides].iter().any(|material| shines(material.specular));
    let specular = light_shines && material_shines;
    let separate = has_separate_highlights(state) && !indexed;
    key.features.insert(Features::LIGHTING);
    key.features.set(Features::TWO_SIDE, lighting.model.two_side);
    key.features.set(Features::SPECULAR, specular);
    key.features.set(Features::LOCAL_VIEWER, specular && lighting.model.local_viewer);
    key.features.set(Features::COLOR_SUM, specular && separate);
}

fn unit_key(view: &StateView, units: &Units, unit: usize) -> Option<UnitKey> {
    let fixed =
        |unit: usize| units[unit].as_ref().filter(|_| view.programs.fixed_units(view.state) >> unit & 1 == 1);
    let sampled = fixed(unit)?;
    let environment = &view.state.texturing.units[unit].environment;
    Some(UnitKey {
        generators: view.state.generators(unit),
        has_matrix: view.matrices.texture[unit].top != Mat4::IDENTITY,
        replaced: false,
        sampling: Sampling { biased: environment.lod_bias + sampled.lod.x != 0.0, ..sampled.sampling },
        stages: environment::stages(environment, sampled.sampling.format, |other| fixed(other).is_some()),
    })
}
