//! The pipeline's fixed state and the dynamic state, as GL's state calls for them.

use glam::Vec4;

use super::view::StateView;
use crate::BlendFactor::*;
use crate::record::Dynamic;
use crate::record::key::{FixedKey, StencilKey};
use crate::rect::Rect;
use crate::state::fragment::Blend;
use crate::{BlendEquation, BlendFactor, Capability, ColorBuffer, Face, Winding};

pub(super) fn key(view: &StateView) -> FixedKey {
    let (state, config) = (view.state, view.config);
    let [red, green, blue, alpha] = state.color.write_mask;
    FixedKey {
        tally_channel: 0,
        clockwise: state.polygon.front_face == Winding::Cw,
        cull: state.culled().filter(|&face| face != Face::FrontAndBack),
        depth: (config.depth && state.on(Capability::DepthTest))
            .then_some((state.depth.function, state.depth.write)),
        stencil: (config.stencil && state.on(Capability::StencilTest)).then_some(StencilKey {
            function: state.stencil.function,
            operations: state.stencil.operations,
            value_mask: state.stencil.value_mask as u8,
            write_mask: state.stencil.write_mask as u8,
        }),
        blend: blend(view),
        write_mask: match state.color.draw_buffer {
            ColorBuffer::None => [false; 4],
            _ if config.color_index => [true; 4],
            // Alpha that nothing reads is written with the rest, since whole writes are faster.
            _ => [red, green, blue, if config.alpha { alpha } else { red && green && blue }],
        },
        has_depth_stencil: config.has_depth_stencil(),
        multisampled: config.multisampled,
    }
}

fn takes_constant_alpha(factor: BlendFactor) -> bool {
    matches!(factor, ConstantAlpha | OneMinusConstantAlpha)
}

fn takes_constant_color(factor: BlendFactor) -> bool {
    matches!(factor, ConstantColor | OneMinusConstantColor)
}

/// Whether the RGB factors need both the constant's colour and its alpha. wgpu offers only the colour.
pub(super) fn weighs_source(blend: &Blend) -> bool {
    let weighted = !matches!(blend.equation, BlendEquation::Min | BlendEquation::Max);
    weighted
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
        _ if matches!(given.equation, BlendEquation::Min | BlendEquation::Max) => One,
        ConstantAlpha => ConstantColor,
        OneMinusConstantAlpha => OneMinusConstantColor,
        DstAlpha if !view.config.alpha => One,
        OneMinusDstAlpha | SrcAlphaSaturate if !view.config.alpha => Zero,
        factor => factor,
    };
    let mut blend = Blend { rgb: given.rgb.map(plain), alpha: given.alpha.map(plain), ..given };
    if weighs_source(&given) {
        blend.rgb[0] = One;
    }
    let replaces = blend == Blend { equation: BlendEquation::Add, rgb: [One, Zero], alpha: [One, Zero] };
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
        stencil_reference: fixed.stencil.map_or(0, |_| state.stencil.reference.clamp(0, 255) as u8),
        blend_constant: constant,
    }
}
