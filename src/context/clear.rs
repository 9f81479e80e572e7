//! Clearing, and the accumulation buffer.

use glam::Vec4;

use super::Context;
use crate::draw::Stale;
use crate::error::check_operation;
use crate::pixel::Storage;
use crate::record::{Accumulate, Clear, Command};
use crate::value::{saturate, saturate_color};
use crate::{AccumOp, Buffers, Result};

impl Context {
    /// `glClearColor`. It is clamped for every buffer but one of floats.
    pub fn clear_color(&mut self, color: [f32; 4]) -> Result<()> {
        self.set(Stale::empty(), move |state| state.color.clear = color.into())
    }

    /// `glClearIndex`
    pub fn clear_index(&mut self, index: f32) -> Result<()> {
        self.set(Stale::empty(), move |state| state.color.clear_index = index)
    }

    /// `glClearDepth`
    pub fn clear_depth(&mut self, depth: f64) -> Result<()> {
        self.set(Stale::empty(), move |state| state.depth.clear = saturate(depth as f32))
    }

    /// `glClearStencil`
    pub fn clear_stencil(&mut self, value: i32) -> Result<()> {
        self.set(Stale::empty(), move |state| state.stencil.clear = value)
    }

    /// `glClearAccum`
    pub fn clear_accum(&mut self, color: [f32; 4]) -> Result<()> {
        self.set(Stale::empty(), move |state| {
            state.accum_clear = Vec4::from(color).max(Vec4::NEG_ONE).min(Vec4::ONE)
        })
    }

    /// `glClear`, within the scissor box and the write masks.
    pub fn clear(&mut self, buffers: Buffers) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            gl.follow_device();
            gl.check_drawable()?;
            if gl.begin_buffer_operation() {
                gl.clear_buffers(buffers);
            }
            Ok(())
        })
    }

    /// Gets ready to work on the framebuffer, and says whether any of it is to be touched.
    pub(super) fn begin_buffer_operation(&mut self) -> bool {
        let (engine, view) = self.drawing();
        engine.attach(&view)
    }

    fn clear_buffers(&mut self, buffers: Buffers) {
        let (engine, view) = self.parts();
        let (state, config) = (view.state, view.config);
        if buffers.contains(Buffers::ACCUM) && config.accum {
            let weights = [Vec4::ZERO, Vec4::ZERO, state.accum_clear];
            let clear = Accumulate { area: engine.scissor(), weights, color: None, returned: None };
            engine.recorder().push(Command::Accumulate(Box::new(clear)));
        }
        let index = Vec4::new(f32::from(state.color.clear_index as i64 as u8) / 255.0, 0.0, 0.0, 1.0);
        let color = match state.color.clear {
            _ if config.color_index => index,
            color if view.outputs().any(Storage::is_float) => color,
            color => saturate_color(color),
        };
        let write_mask = engine.write_mask();
        let stencil_mask = state.stencil.front.write_mask as u8;
        let wanted = Clear {
            color: (buffers.contains(Buffers::COLOR) && write_mask != [false; 4]).then_some(color),
            depth: (buffers.contains(Buffers::DEPTH) && config.depth && state.depth.write)
                .then_some(state.depth.clear),
            stencil: (buffers.contains(Buffers::STENCIL) && config.stencil && stencil_mask != 0)
                .then_some(state.stencil.clear as u8),
        };

        // A pass can clear only whole buffers. A draw does the rest.
        let everywhere = view.area() == engine.scissor();
        let unmasked = write_mask == [true; 4] && !view.masks_indices();
        let whole = Clear {
            color: wanted.color.filter(|_| everywhere && unmasked),
            depth: wanted.depth.filter(|_| everywhere),
            stencil: wanted.stencil.filter(|_| everywhere && stencil_mask == u8::MAX),
        };
        let rest = Clear {
            color: wanted.color.xor(whole.color),
            depth: wanted.depth.xor(whole.depth),
            stencil: wanted.stencil.xor(whole.stencil),
        };
        if !whole.is_empty() {
            engine.recorder().push(Command::Clear(whole));
        }
        if !rest.is_empty() {
            engine.fill(&view, rest);
        }
    }

    /// `glAccum`, within the scissor box.
    pub fn accum(&mut self, operation: AccumOp, value: f32) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            gl.check_drawable()?;
            check_operation(gl.config.accum, "the framebuffer has no accumulation buffer")?;
            let same = gl.bindings.read.is_none()
                && gl.surfaces.as_ref().is_some_and(|[draw, read]| draw.canvas == read.canvas);
            check_operation(same, "accumulation needs one framebuffer for drawing and reading")?;
            let value = Vec4::splat(value);
            let mut weights = match operation {
                AccumOp::Accum => [Vec4::ONE, value, Vec4::ZERO],
                AccumOp::Load => [Vec4::ZERO, value, Vec4::ZERO],
                AccumOp::Add => [Vec4::ONE, Vec4::ZERO, value],
                AccumOp::Mult | AccumOp::Return => [value, Vec4::ZERO, Vec4::ZERO],
            };
            if !gl.config.alpha {
                // Alpha that is not stored reads as 1.
                weights[2].w += std::mem::take(&mut weights[1].w);
            }
            let color =
                matches!(operation, AccumOp::Accum | AccumOp::Load).then(|| gl.read_source()).transpose()?;
            if gl.begin_buffer_operation() {
                let returned = (operation == AccumOp::Return).then_some(gl.engine.write_mask());
                let accumulate = Accumulate { area: gl.engine.scissor(), weights, color, returned };
                gl.engine.recorder().push(Command::Accumulate(Box::new(accumulate)));
            }
            Ok(())
        })
    }
}
