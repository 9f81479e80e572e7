//! The uniform blocks, as the state calls for them.
//!
//! The convention between GL and wgpu is here and nowhere else. Projections flip y, so that row 0 of
//! every texture is GL's bottom row: window coordinates, scissor boxes, copies and readback then
//! need no conversion, and only presenting flips back. They also take depth from -1..1 to 0..1.

use bytemuck::Zeroable;
use glam::{Mat4, Vec3, Vec4, Vec4Swizzles};

use super::fixed::source_weight;
use super::shader_key::Units;
use super::view::StateView;
use crate::limits::{CLIP_PLANES, LOD_BIAS, POINT_SIZE, SAMPLES};
use crate::record::key::{Features, ShaderKey};
use crate::record::uniforms::{self, Expansion, Fragment, Light, Lights, Unit, View};
use crate::rect::Rect;
use crate::state::State;
use crate::state::enables::set_bits;
use crate::state::lighting::{self, Lighting};
use crate::state::raster::Anchor;
use crate::{Capability, PolygonMode, TexGenMode};

/// wgpu's depth range must rise, so a falling one is turned round here.
fn depth_scale([near, far]: [f32; 2]) -> f32 {
    if near > far { -0.5 } else { 0.5 }
}

/// From eye coordinates to wgpu's clip coordinates. `shaders/program.wgsl` does the same for a program.
fn projection(matrix: &Mat4, depth_range: [f32; 2]) -> Mat4 {
    let scale = Vec3::new(1.0, -1.0, depth_scale(depth_range));
    Mat4::from_translation(Vec3::new(0.0, 0.0, 0.5)) * Mat4::from_scale(scale) * *matrix
}

pub(super) fn view_of_anchor(anchor: &Anchor) -> View {
    View { projection: projection(&anchor.projection, anchor.depth_range), ..View::zeroed() }
}

/// With `clips_position`, the clip planes are for GL's clip coordinates.
pub(super) fn view(&StateView { state, matrices, .. }: &StateView, clips_position: bool) -> View {
    let mut view = View::zeroed();
    view.projection = projection(&matrices.projection.top, state.viewport.depth_range);
    view.half_viewport = state.viewport.mapping().0.with_z(depth_scale(state.viewport.depth_range));
    let enabled = set_bits(state.enables.series(Capability::ClipPlane0, 0, CLIP_PLANES));
    view.clip_planes
        .iter_mut()
        .zip(enabled)
        .for_each(|(slot, plane)| *slot = state.transform.clip_planes[plane]);
    if clips_position && view.clip_planes != [Vec4::ZERO; CLIP_PLANES] {
        let to_clip = matrices.projection.top.as_dmat4().inverse().transpose().as_mat4();
        view.clip_planes = view.clip_planes.map(|plane| to_clip * plane);
    }
    view.texture_matrices = matrices.texture.each_ref().map(|stack| stack.top);
    view.generator_planes = state.texturing.units.each_ref().map(|unit| {
        let [s, t, r, q] = unit
            .generators
            .map(|it| if it.mode == TexGenMode::ObjectLinear { it.object_plane } else { it.eye_plane });
        Mat4::from_cols(s, t, r, q)
    });
    view
}

/// For draws with `key` that are given `viewport`. What they do not read is zero, so that they share it.
pub(super) fn expansion(state: &State, key: &ShaderKey, viewport: Rect) -> Expansion {
    let (back, [near, far]) = (uniforms::to_window(viewport), state.viewport.depth_range);
    let mut expansion = Expansion {
        to_window: uniforms::to_window(state.viewport.area()),
        from_window: Vec4::from((back.xy().recip(), back.zw())),
        depth_scale: (far - near).abs(),
        ..Expansion::zeroed()
    };
    if key.draws(PolygonMode::Line) {
        expansion.line_width = state.line.exact_width();
        expansion.stipple_period = (u16::BITS * state.line.stipple_repeat) as f32;
    }
    let (point, mut largest) = (&state.point, 0.0);
    if key.draws(PolygonMode::Point) {
        let (greatest, fade) = (point.max_size.min(POINT_SIZE), point.fade_threshold.min(POINT_SIZE));
        let is_attenuated = key.features.contains(Features::ATTENUATED_POINT);
        let size = if is_attenuated { point.size } else { point.clamped_size() };
        expansion.point_size = Vec4::new(size, point.min_size, greatest, fade);
        expansion.point_attenuation = point.attenuation.extend(0.0);
        largest = if is_attenuated { greatest } else { size };
        largest = largest.max(if key.features.contains(Features::MULTISAMPLING) { fade } else { 0.0 });
    }
    Expansion { reach: largest.max(expansion.line_width) / 2.0 + 1.5, ..expansion }
}

pub(super) fn lights(lighting: &Lighting, indexed: bool) -> Lights {
    // Colour-index lighting takes only a light's intensity.
    let color =
        |color: Vec4| if indexed { Vec4::splat(color.dot(Vec4::new(0.30, 0.59, 0.11, 0.0))) } else { color };
    let source = |light: lighting::Light| {
        let towards = light.position.xyz().normalize_or_zero();
        Light {
            ambient: light.ambient,
            diffuse: color(light.diffuse),
            specular: color(light.specular),
            position: if light.is_positional() {
                light.position / light.position.w
            } else {
                towards.extend(0.0)
            },
            half_vector: (towards + Vec3::Z).normalize_or_zero().extend(0.0),
            spot: light
                .spot_direction
                .normalize_or_zero()
                .extend(light.spot_cutoff.to_radians().cos().max(0.0)),
            attenuation: Vec3::from(light.attenuation).extend(light.spot_exponent),
        }
    };
    Lights { ambient: lighting.model.ambient, sources: lighting.lights.map(source) }
}

pub(super) fn fragment(view: &StateView, units: &Units) -> Fragment {
    let state = view.state;
    let (fog, depth) = (&state.fog, state.fog.end - state.fog.start);
    let covered = (1 << (state.multisample.coverage * SAMPLES as f32).round() as u32) - 1;
    let finite = |number: f32| if number.is_finite() { number } else { 0.0 };
    let offset =
        Vec4::new(finite(state.polygon.offset_factor), finite(state.polygon.constant_offset()), 0.0, 0.0);
    let unit = |index: usize| {
        let Some(sampled) = &units[index] else { return Unit::zeroed() };
        let environment = &state.texturing.units[index].environment;
        // A program's texture has its unit's bias already.
        let is_fixed = view.programs.fixed_units(state) >> index & 1 == 1;
        let bias =
            (sampled.lod.x + if is_fixed { environment.lod_bias } else { 0.0 }).clamp(-LOD_BIAS, LOD_BIAS);
        Unit {
            constant: environment.color,
            border_color: sampled.border_color,
            size: sampled.size,
            lod: sampled.lod.with_x(bias),
        }
    };
    Fragment {
        fog_color: if view.config.color_index { Vec4::splat(fog.index) } else { fog.color },
        fog: Vec4::new(fog.density, fog.end, if depth == 0.0 { 1.0 } else { depth.recip() }, 0.0),
        source_weight: source_weight(view),
        offsets: std::array::from_fn(|mode| {
            if state.on(Capability::PolygonOffsetPoint.plus(mode)) { offset } else { Vec4::ZERO }
        }),
        alpha_reference: state.color.alpha_reference,
        line_width: state.line.exact_width(),
        line_pattern: state.line.stipple_pattern.into(),
        line_repeat: state.line.stipple_repeat,
        index_mask: state.color.index_mask,
        sample_mask: if state.multisample.invert { !covered } else { covered },
        padding: [0; 2],
        units: std::array::from_fn(unit),
        polygon_stipple: state.polygon_stipple,
    }
}
