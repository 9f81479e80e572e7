//! Fog, the per-fragment operations and the write masks.

use super::Context;
use crate::draw::Stale;
use crate::error::check_enum;
use crate::value::{saturate, saturate_color};
use crate::{BlendEquation, BlendFactor, CompareFunc, FogParam, LogicOp, Result, Value};

/// Blending and logic operations have a part in the shader too.
const COLOR_OUTPUT: Stale = Stale::FIXED.union(Stale::SHADER).union(Stale::FRAGMENT);

impl Context {
    /// `glFog`
    pub fn fog(&mut self, parameter: FogParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::SHADER | Stale::FRAGMENT, move |gl| parameter.set(&mut gl.state.fog, &value))
    }

    /// `glScissor`
    pub fn scissor(&mut self, x: i32, y: i32, width: u32, height: u32) -> Result<()> {
        let [width, height] = [width, height].map(|side| side.min(i32::MAX as u32) as i32);
        self.set(Stale::FIXED, move |state| state.scissor = [x, y, width, height])
    }

    /// `glAlphaFunc`
    pub fn alpha_func(&mut self, function: CompareFunc, reference: f32) -> Result<()> {
        self.set(Stale::SHADER | Stale::FRAGMENT, move |state| {
            (state.color.alpha_function, state.color.alpha_reference) = (function, saturate(reference));
        })
    }

    /// `glDepthFunc`
    pub fn depth_func(&mut self, function: CompareFunc) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.depth.function = function)
    }

    /// `glDepthMask`
    pub fn depth_mask(&mut self, write: bool) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.depth.write = write)
    }

    /// `glBlendFunc`
    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) -> Result<()> {
        self.blend_func_separate(source, destination, source, destination)
    }

    /// `glBlendFuncSeparate`
    pub fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> Result<()> {
        self.command(COLOR_OUTPUT, move |gl| {
            for factor in [destination_rgb, destination_alpha] {
                check_enum(factor != BlendFactor::SrcAlphaSaturate, "destination factor", factor.to_gl())?;
            }
            let blend = &mut gl.state.color.blend;
            (blend.rgb, blend.alpha) = ([source_rgb, destination_rgb], [source_alpha, destination_alpha]);
            Ok(())
        })
    }

    /// `glBlendEquation`
    pub fn blend_equation(&mut self, equation: BlendEquation) -> Result<()> {
        self.blend_equation_separate(equation, equation)
    }

    /// `glBlendEquationSeparate`
    pub fn blend_equation_separate(&mut self, rgb: BlendEquation, alpha: BlendEquation) -> Result<()> {
        self.set(COLOR_OUTPUT, move |state| state.color.blend.equations = [rgb, alpha])
    }

    /// `glBlendColor`
    pub fn blend_color(&mut self, color: [f32; 4]) -> Result<()> {
        self.set(COLOR_OUTPUT, move |state| state.color.blend_color = saturate_color(color.into()))
    }

    /// `glLogicOp`
    pub fn logic_op(&mut self, operation: LogicOp) -> Result<()> {
        self.set(COLOR_OUTPUT, move |state| state.color.logic_op = operation)
    }

    /// `glColorMask`, for red, green, blue and alpha.
    pub fn color_mask(&mut self, mask: [bool; 4]) -> Result<()> {
        self.set(Stale::FIXED | Stale::SHADER, move |state| state.color.write_mask = mask)
    }

    /// `glIndexMask`
    pub fn index_mask(&mut self, mask: u32) -> Result<()> {
        self.set(COLOR_OUTPUT, move |state| state.color.index_mask = mask)
    }
}
