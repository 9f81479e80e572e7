//! Fog and the per-fragment operations.

use glam::Vec4;

use super::table::{NOT_NEGATIVE, Rule, parameters};
use crate::enums::DrawBuffers;
use crate::{
    BlendEquation, BlendFactor, ColorBuffer, CompareFunc, Face, FogMode, FogSource, LogicOp, StencilOp,
};

#[derive(Clone, Copy)]
pub(crate) struct Fog {
    pub mode: FogMode,
    pub density: f32,
    pub start: f32,
    pub end: f32,
    pub index: f32,
    pub color: Vec4,
    pub source: FogSource,
}

parameters! {
    /// A parameter of fog.
    pub enum FogParam("fog parameter") for fog: Fog {
        Mode = FOG_MODE: fog.mode, Rule::Any;
        Density = FOG_DENSITY: fog.density, NOT_NEGATIVE;
        Start = FOG_START: fog.start, Rule::Any;
        End = FOG_END: fog.end, Rule::Any;
        Index = FOG_INDEX: fog.index, Rule::Any;
        Color = FOG_COLOR: fog.color, Rule::ClampedColor;
        CoordSource = FOG_COORD_SRC: fog.source, Rule::Any;
    }
}

impl Default for Fog {
    fn default() -> Self {
        Self {
            mode: FogMode::Exp,
            density: 1.0,
            start: 0.0,
            end: 1.0,
            index: 0.0,
            color: Vec4::ZERO,
            source: FogSource::FragmentDepth,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct StencilFace {
    pub function: CompareFunc,
    pub reference: i32,
    pub value_mask: u32,
    pub write_mask: u32,
    /// When the stencil test fails, when the depth test fails, and when both pass.
    pub operations: [StencilOp; 3],
}

#[derive(Clone, Copy)]
pub(crate) struct Stencil {
    pub front: StencilFace,
    pub back: StencilFace,
    /// Stands in for `back` while EXT_stencil_two_side is enabled, and is set while the back is active.
    pub two_side_back: StencilFace,
    pub active_face: Face,
    pub clear: i32,
}

impl Default for Stencil {
    fn default() -> Self {
        let face = StencilFace {
            function: CompareFunc::Always,
            reference: 0,
            value_mask: u32::MAX,
            write_mask: u32::MAX,
            operations: [StencilOp::Keep; 3],
        };
        Self { front: face, back: face, two_side_back: face, active_face: Face::Front, clear: 0 }
    }
}

impl Stencil {
    /// The face that queries read.
    pub fn active(&self) -> &StencilFace {
        if self.active_face == Face::Back { &self.two_side_back } else { &self.front }
    }

    /// Does what a command that names no face does.
    pub fn change_active(&mut self, change: impl Fn(&mut StencilFace)) {
        match self.active_face {
            Face::Back => change(&mut self.two_side_back),
            _ => self.change(Face::FrontAndBack, change),
        }
    }

    pub fn change(&mut self, face: Face, change: impl Fn(&mut StencilFace)) {
        [&mut self.front, &mut self.back][face.sides()].iter_mut().for_each(|face| change(face));
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Depth {
    pub function: CompareFunc,
    pub write: bool,
    pub clear: f32,
}

impl Default for Depth {
    fn default() -> Self {
        Self { function: CompareFunc::Less, write: true, clear: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Blend {
    /// For RGB and for alpha.
    pub equations: [BlendEquation; 2],
    /// Source and destination.
    pub rgb: [BlendFactor; 2],
    pub alpha: [BlendFactor; 2],
}

#[derive(Clone, Copy)]
pub(crate) struct Color {
    pub alpha_function: CompareFunc,
    pub alpha_reference: f32,
    pub blend: Blend,
    pub blend_color: Vec4,
    pub logic_op: LogicOp,
    pub draw_buffers: DrawBuffers,
    pub write_mask: [bool; 4],
    pub index_mask: u32,
    /// Not clamped, for buffers of floats.
    pub clear: Vec4,
    pub clear_index: f32,
}

impl Color {
    pub fn new(draw_buffer: ColorBuffer) -> Self {
        let replace = [BlendFactor::One, BlendFactor::Zero];
        Self {
            alpha_function: CompareFunc::Always,
            alpha_reference: 0.0,
            blend: Blend { equations: [BlendEquation::Add; 2], rgb: replace, alpha: replace },
            blend_color: Vec4::ZERO,
            logic_op: LogicOp::Copy,
            draw_buffers: draw_buffer.alone(),
            write_mask: [true; 4],
            index_mask: u32::MAX,
            clear: Vec4::ZERO,
            clear_index: 0.0,
        }
    }
}
