//! The executor's part in showing a front buffer: it draws it into a frame that the caller has acquired.

use std::sync::mpsc::SyncSender;

use super::utility::Utilities;
use super::{Gpu, planes};
use crate::Result;
use crate::record::{Present, Side};

/// One picture of a swap chain, on loan. Dropping it ends the loan.
pub(crate) struct Frame {
    texture: wgpu::SurfaceTexture,
    device: wgpu::Device,
    is_translucent: bool,
    presents_anywhere: bool,
    back: SyncSender<wgpu::SurfaceTexture>,
}

impl Frame {
    /// Unless it `presents_anywhere`, it goes `back` once it is drawn.
    pub(super) fn new(
        gpu: &Gpu,
        texture: wgpu::SurfaceTexture,
        is_translucent: bool,
        presents_anywhere: bool,
        back: SyncSender<wgpu::SurfaceTexture>,
    ) -> Self {
        Self { texture, device: gpu.device.clone(), is_translucent, presents_anywhere, back }
    }
}

/// The frames of the submission in hand.
#[derive(Default)]
pub(super) struct Presenter {
    frames: Vec<Frame>,
}

impl Presenter {
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        utilities: &mut Utilities,
        Present { canvas, palette, frame }: Present,
    ) -> Result<()> {
        // It may be from a device that has been lost since.
        let Some(frame) = frame.downcast::<Frame>().ok().filter(|frame| frame.device == gpu.device) else {
            return Ok(());
        };
        let view = frame.texture.texture.create_view(&Default::default());
        let opaque = !(frame.is_translucent && canvas.config().alpha);
        // A swap chain gets an image back only when it is presented, so that is done even if drawing fails.
        self.frames.push(*frame);
        let picture = planes::readable(gpu, encoder, &canvas, Side::Front)?;
        utilities.flip(gpu, encoder, &picture, &view, palette.as_ref(), opaque)
    }

    /// Shows the frames or gives them back, once the work that draws them is submitted.
    pub fn present(&mut self, gpu: &Gpu) {
        for Frame { texture, presents_anywhere, back, .. } in self.frames.drain(..) {
            if presents_anywhere {
                gpu.queue.present(texture);
            } else {
                back.send(texture).ok();
            }
        }
    }
}
