//! The program's buffers for selection and feedback.

use relicgl::{FeedbackType, RenderMode, Result};

use super::Out;
use crate::current::{GlContext, ResultBuffers};
use crate::generated::token;

impl ResultBuffers {
    /// The answer to `glGetPointerv`, if `name` asks for one of these.
    pub(super) fn address(&self, name: u32) -> Option<usize> {
        match name {
            token::SELECTION_BUFFER_POINTER => Some(self.selection.address()),
            token::FEEDBACK_BUFFER_POINTER => Some(self.feedback.address()),
            _ => None,
        }
    }
}

impl GlContext {
    pub fn select_buffer(&mut self, capacity: usize, buffer: Out<u32>) -> Result<()> {
        buffer.check_room(capacity)?;
        self.gl.select_buffer(capacity).map(|()| self.results.selection = buffer)
    }

    pub fn feedback_buffer(&mut self, capacity: usize, kind: FeedbackType, buffer: Out<f32>) -> Result<()> {
        buffer.check_room(capacity)?;
        self.gl.feedback_buffer(capacity, kind).map(|()| self.results.feedback = buffer)
    }

    pub fn render_mode(&mut self, mode: RenderMode) -> Result<i32> {
        let rendered = self.gl.render_mode(mode)?;
        // SAFETY: the library gathers no more than the capacity that came with each buffer, and the
        // program must keep a buffer until it leaves the mode.
        unsafe {
            self.results.selection.write_all(rendered.selection().iter().copied())?;
            self.results.feedback.write_all(rendered.feedback().iter().copied())?;
        }
        Ok(rendered.count())
    }
}
