//! The pipeline's fixed state and the dynamic state, as GL's state calls for them.

use glam::Vec4;

use super::view::StateView;
use crate::BlendFactor::*;
use crate::record::Dynamic;
use crate::record::key::{Alpha, FixedKey, StencilKey};
use crate::rect::Rect;
use crate::state::fragment::{Blend, StencilFace};
use crate::texture::BaseFormat;
use crate::{BlendEquation, BlendFactor, Capability, ColorBuffer, CompareFunc, Face, StencilOp, Winding};

pub(super) fn key(view: &StateView) -> FixedKey {
    let (state, config) = (view.state, view.config);
    let [red, green, blue, alpha] = state.color.write_mask;
    let (stencil, formats) = (stencil(view), view.drawn_formats());
    let alphas = formats.map(|format| match format.map(|it| it.base) {
        Some(BaseFormat::Intensity) => Alpha::InRed,
        Some(base) if base.has_alpha() => Alpha::Stored,
        _ => Alpha::Absent,
    });
    FixedKey {
        alphas,
        tally_channel: 0,
        clockwise: state.polygon.front_face == Winding::Cw,
        cull: state.culled().filter(|&face| face != Face::FrontAndBack),
        depth: (config.depth && state.on(Capability::DepthTest))
            .then_some((state.depth.function, state.depth.write)),
        stencil: stencil.map(|faces| faces.map(|(key, _)| key)),
        parts_faces: stencil.is_some_and(|[front, back]| shared_part(front) != shared_part(back)),
        blend: blend(view),
        write_mask: match state.color.draw_buffers {
            buffers if buffers == ColorBuffer::None.alone() => [false; 4],
            _ if config.color_index => [true; 4],
            // Alpha that nothing reads is written with the rest, since whole writes are faster.
            _ => {
                [red, green, blue, if alphas.contains(&Alpha::Stored) { alpha } else { red && green && blue }]
            }
        },
        has_depth_stencil: config.has_depth_stencil(),
        multisampled: config.multisampled,
    }
}

/// Each face's test and reference. What a face does not use, it takes from the other.
fn stencil(view: &StateView) -> Option<[(StencilKey, u8); 2]> {
    let state = Some(view.state).filter(|state| view.config.stencil && state.on(Capability::StencilTest))?;
    let back = if state.on(Capability::StencilTestTwoSide) {
        state.stencil.two_side_back
    } else {
        state.stencil.back
    };
    let face = |StencilFace { function, reference, value_mask, write_mask, operations }| {
        let (value_mask, write_mask) = (value_mask as u8, write_mask as u8);
        (StencilKey { function, operations, value_mask, write_mask }, reference.clamp(0, 255) as u8)
    };
    let mut faces = [state.stencil.front, back].map(face);
    for side in [1, 0] {
        let ((other, other_reference), (own, reference)) = (faces[1 - side], &mut faces[side]);
        let compares = !matches!(own.function, CompareFunc::Always | CompareFunc::Never);
        if !compares {
            own.value_mask = other.value_mask;
        }
        if !compares && !own.operations.contains(&StencilOp::Replace) {
            *reference = other_reference;
        }
        if own.operations == [StencilOp::Keep; 3] {
            own.write_mask = other.write_mask;
        }
    }
    Some(faces)
}

/// What wgpu has only one of for both faces.
fn shared_part((key, reference): (StencilKey, u8)) -> [u8; 3] {
    [key.value_mask, key.write_mask, reference]
}

fn is_weighted(equation: BlendEquation) -> bool {
    !matches!(equation, BlendEquation::Min | BlendEquation::Max)
}

fn takes_constant_alpha(factor: BlendFactor) -> bool {
    matches!(factor, ConstantAlpha | OneMinusConstantAlpha)
}

fn takes_constant_color(factor: BlendFactor) -> bool {
    matches!(factor, ConstantColor | OneMinusConstantColor)
}

/// Whether the RGB factors need both the constant's colour and its alpha. wgpu offers only the colour.
pub(super) fn weighs_source(blend: &Blend) -> bool {
    is_weighted(blend.equations[0])
        && blend.rgb.into_iter().any(takes_constant_alpha)
        && blend.rgb.into_iter().any(takes_constant_color)
}

/// The constant as a factor sees it.
fn constant_for(factor: BlendFactor, constant: Vec4) -> Vec4 {
    if takes_constant_alpha(factor) { Vec4::splat(constant.w) } else { constant }
}

/// What the shader multiplies RGB by, if it `weighs_source`.
pub(super) fn source_weight(view: &StateView) -> Vec4 {
    let factor = view.state.color.blend.rgb[0];
    let weight = constant_for(factor, view.state.color.blend_color);
    if matches!(factor, OneMinusConstantAlpha | OneMinusConstantColor) { 1.0 - weight } else { weight }
}

pub(super) fn blend(view: &StateView) -> Option<Blend> {
    if !view.state.on(Capability::Blend) || view.config.color_index || view.logic_op().is_some() {
        return None;
    }
    let given = view.state.color.blend;
    let plain = |factor| match factor {
        ConstantAlpha => ConstantColor,
        OneMinusConstantAlpha => OneMinusConstantColor,
        factor => factor,
    };
    let factors =
        |factors: [_; 2], equation| if is_weighted(equation) { factors.map(plain) } else { [One; 2] };
    let [rgb, alpha] = given.equations;
    let mut blend = Blend { rgb: factors(given.rgb, rgb), alpha: factors(given.alpha, alpha), ..given };
    if weighs_source(&given) {
        blend.rgb[0] = One;
    }
    let replaces =
        blend == Blend { equations: [BlendEquation::Add; 2], rgb: [One, Zero], alpha: [One, Zero] };
    (!replaces).then_some(blend)
}

pub(super) fn dynamic(
    view: &StateView,
    fixed: &FixedKey,
    viewport: Rect,
    [near, far]: [f32; 2],
    scissor: Rect,
) -> Dynamic {
    let state = view.state;
    // The destination's need comes first, since the shader can stand in for the source's.
    let [source, destination] = state.color.blend.rgb;
    let destination_needs = takes_constant_alpha(destination) || takes_constant_color(destination);
    let constant =
        constant_for(if destination_needs { destination } else { source }, state.color.blend_color);
    Dynamic {
        viewport,
        depth_range: [near.min(far), near.max(far)],
        scissor,
        stencil_references: stencil(view)
            .map_or([0; 2], |faces| [0, fixed.parts_faces.into()].map(|side: usize| faces[side].1)),
        blend_constant: constant,
    }
}
