//! The uniform blocks, as the state calls for them.
//!
//! The convention between GL and wgpu is here and nowhere else. Projections flip y, so that row 0 of
//! every texture is GL's bottom row: window coordinates, scissor boxes, copies and readback then
//! need no conversion, and only presenting flips back. They also take depth from -1..1 to 0..1.

use bytemuck::Zeroable;
use glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::fixed::source_weight;
use super::prepare::Space;
use crate::limits::{CLIP_PLANES, LOD_BIAS, SAMPLES};
use crate::record::uniforms::{Fragment, Light, Lights, Material, Object, Unit, View};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::enables::set_bits;
use crate::state::lighting::{self, Lighting};
use crate::state::transform::normal_matrix;
use crate::{Capability, Context, TexGenMode};

/// GL puts a point on a pixel's edge in the pixel above or to the right; a GPU picks the other.
/// This much, in pixels, tips it over.
const POINT_NUDGE: f32 = 1.0 / 256.0;

/// Scales and offsets normalised device coordinates, and flips y.
fn to_wgpu(scale: Vec3, offset: Vec3) -> Mat4 {
    Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0)) * Mat4::from_translation(offset) * Mat4::from_scale(scale)
}

/// From eye coordinates to wgpu's clip coordinates, moved by `nudge`.
pub(super) fn projection(gl: &Context, nudge: Vec2) -> Mat4 {
    // wgpu's depth range must rise, so a falling one is turned round here.
    let [near, far] = gl.state.viewport.depth_range;
    to_wgpu(Vec3::new(1.0, 1.0, if near > far { -0.5 } else { 0.5 }), nudge.extend(0.5))
        * gl.matrices.projection.top
}

pub(super) fn view(gl: &Context, space: Space) -> View {
    let state = &gl.state;
    let mut view = View::zeroed();
    if let (Space::Window, Some([draw, _])) = (space, &gl.surfaces) {
        let [width, height] = draw.canvas.size.map(|side| side as f32);
        view.projection = to_wgpu(Vec3::new(2.0 / width, 2.0 / height, 1.0), Vec3::new(-1.0, -1.0, 0.0));
        return view;
    }
    let nudge =
        if space == Space::Points { POINT_NUDGE / state.viewport.mapping().0.xy() } else { Vec2::ZERO };
    view.projection = projection(gl, nudge);
    let enabled = set_bits(state.enables.series(Capability::ClipPlane0, 0, CLIP_PLANES));
    view.clip_planes
        .iter_mut()
        .zip(enabled)
        .for_each(|(slot, plane)| *slot = state.transform.clip_planes[plane]);
    view.texture_matrices = gl.matrices.texture.each_ref().map(|stack| stack.top);
    view.generator_planes = state.texturing.units.each_ref().map(|unit| {
        let [s, t, r, q] = unit
            .generators
            .map(|it| if it.mode == TexGenMode::ObjectLinear { it.object_plane } else { it.eye_plane });
        Mat4::from_cols(s, t, r, q)
    });
    view
}

/// Current values that the draw does not use are left zero, so that changing them costs nothing.
pub(super) fn object(gl: &Context, inputs: AttributeSet) -> Object {
    let mut object = Object { modelview: gl.matrices.modelview.top, ..Object::zeroed() };
    if gl.prepared.needed.contains(Attribute::Normal) {
        let matrix = normal_matrix(&object.modelview, gl.state.on(Capability::RescaleNormal));
        object.normal_matrix = [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|column| column.extend(0.0));
    }
    for attribute in gl.prepared.needed - inputs - AttributeSet::POSITION - AttributeSet::EDGE_FLAG {
        object.current[attribute as usize - 1] = gl.state.current[attribute];
    }
    object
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

pub(super) fn material(material: lighting::Material) -> Material {
    let lighting::Material { ambient, diffuse, specular, emission, indexes, shininess } = material;
    Material { ambient, diffuse, specular, emission, indexes_shininess: indexes.extend(shininess) }
}

pub(super) fn fragment(gl: &Context) -> Fragment {
    let state = &gl.state;
    let (fog, depth) = (&state.fog, state.fog.end - state.fog.start);
    let covered = (1 << (state.multisample.coverage * SAMPLES as f32).round() as u32) - 1;
    let unit = |index: usize| {
        let Some(sampled) = &gl.prepared.units[index] else { return Unit::zeroed() };
        let environment = &state.texturing.units[index].environment;
        let bias = (sampled.lod.x + environment.lod_bias).clamp(-LOD_BIAS, LOD_BIAS);
        Unit {
            constant: environment.color,
            border_color: sampled.border_color,
            size: sampled.size,
            lod: sampled.lod.with_x(bias),
        }
    };
    Fragment {
        fog_color: if gl.config.color_index { Vec4::splat(fog.index) } else { fog.color },
        fog: Vec4::new(fog.density, fog.end, if depth == 0.0 { 1.0 } else { depth.recip() }, 0.0),
        source_weight: source_weight(gl),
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
