//! A window's context, and a frame from its start to its swap.

use std::time::Duration;

use super::frame::{Frame, Requests};
use super::key::Key;
use super::mouse::Mouse;
use crate::{Config, Context, Device, Error, Framebuffer, Result};

/// What has come since the last frame.
#[derive(Default)]
pub(super) struct Input {
    pub keys: Vec<Key>,
    pub mouse: Mouse,
}

pub(super) struct Session {
    framebuffer: Framebuffer,
    gl: Context,
    is_first: bool,
    /// The size of the picture that the last frame left, if it left one.
    drawn_size: Option<(u32, u32)>,
}

impl Session {
    pub fn new(device: &Device, config: Config, (width, height): (u32, u32)) -> Result<Self> {
        let framebuffer = Framebuffer::new(device, config, width, height)?;
        Ok(Self { gl: Context::new(&framebuffer), framebuffer, is_first: true, drawn_size: None })
    }

    pub fn framebuffer(&self) -> &Framebuffer {
        &self.framebuffer
    }

    pub fn context(&mut self) -> &mut Context {
        &mut self.gl
    }

    /// Goes on with a new context and framebuffer, to which the window is yet to be attached.
    pub fn restart(&mut self, config: Config) -> Result<()> {
        // A window can have only one swap chain, so the old one goes first.
        self.framebuffer.detach_window();
        Self::new(self.framebuffer.device(), config, self.framebuffer.size()).map(|new| *self = new)
    }

    /// Readies the context for a window of `size` in pixels.
    pub fn begin_frame(
        &mut self,
        time: Duration,
        size: (u32, u32),
        scale_factor: f64,
        input: &mut Input,
    ) -> Result<Frame> {
        let largest = self.framebuffer.device().largest_side();
        let size = (size.0.min(largest), size.1.min(largest));
        let (is_first, is_resized) =
            (std::mem::take(&mut self.is_first), self.drawn_size.replace(size) != Some(size));
        if is_resized {
            self.gl.resize(size.0, size.1)?;
            self.gl.viewport(0, 0, size.0, size.1)?;
        }
        if is_first {
            // GL starts with a scissor box of the whole window, whose size was not known until now.
            self.gl.scissor(0, 0, size.0, size.1)?;
        }
        let (keys, mouse) = (std::mem::take(&mut input.keys), input.mouse.take());
        Ok(Frame {
            time,
            size,
            scale_factor,
            keys,
            mouse,
            is_first,
            is_resized,
            requests: Requests::default(),
        })
    }

    /// Shows the frame, and says whether it did. It does not if the device was lost.
    pub fn swap(&mut self) -> Result<bool> {
        match self.gl.swap_buffers() {
            Err(Error::DeviceLost(_)) => self.drawn_size = None,
            swapped => swapped?,
        }
        Ok(self.drawn_size.is_some())
    }
}
