//! Showing front buffers in their windows.

use std::sync::{Mutex, MutexGuard};

use super::surface::Window;
use super::utility::Utilities;
use super::{Gpu, planes};
use crate::Result;
use crate::record::Side;
use crate::record::resource::{Canvas, Palette, Planes};
use crate::sync::lock;

/// Where and how a framebuffer is shown.
#[derive(Default)]
pub(super) struct Screen {
    pub window: Option<Window>,
    /// Whether frames are shown without waiting for the display.
    pub tears: bool,
}

pub(super) fn screen(planes: &Planes) -> MutexGuard<'_, Screen> {
    lock(planes.screen.get_or_insert_with(Mutex::default))
}

/// The frames of the submission in hand.
#[derive(Default)]
pub(super) struct Presenter {
    frames: Vec<wgpu::SurfaceTexture>,
}

impl Presenter {
    /// Draws the front buffer into the window's next frame, unless it cannot take one now.
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        utilities: &mut Utilities,
        canvas: &Canvas,
        palette: Option<&Palette>,
    ) -> Result<()> {
        let picture = planes::readable(gpu, encoder, canvas, Side::Front)?;
        let Screen { window, tears } = &mut *screen(&canvas.planes);
        if let Some(frame) = window.as_mut().and_then(|window| window.next_frame(gpu, canvas.size, *tears)) {
            let view = frame.texture.create_view(&Default::default());
            utilities.flip(gpu, encoder, &picture, &view, palette, true)?;
            self.frames.push(frame);
        }
        Ok(())
    }

    /// Shows the frames, once the work that draws them is submitted.
    pub fn present(&mut self, gpu: &Gpu) {
        self.frames.drain(..).for_each(|frame| gpu.queue.present(frame));
    }
}
