//! Getting pixels back from the GPU.

use std::sync::{Arc, Weak};

use futures_channel::oneshot::Sender;

use super::errands::{Errands, mapped};
use super::kernels::Kernels;
use super::pickup::{Destination, pick_up};
use super::textures::Textures;
use super::utility::Utilities;
use super::{COLOR_FORMAT, Gpu, WORD, extent, padded, planes, rows_in, texel_at};
use crate::Result;
use crate::record::pixels::{Fetched, Region};
use crate::record::{Read, ReadSource};

const WHAT: &str = "reading pixels";
/// A buffer up to this size, which holds a 4K screen, is kept for the next read.
const KEPT_BYTES: u64 = 36 << 20;

#[derive(Default)]
pub(super) struct Readback {
    /// The buffer of the last read, which is still mapped, and the caller's hold on it.
    lent: Option<(wgpu::Buffer, Weak<()>)>,
    pending: Vec<Pending>,
}

struct Pending {
    buffer: wgpu::Buffer,
    width: u32,
    rows: u32,
    reply: Sender<Fetched>,
}

impl Pending {
    fn length(&self) -> u64 {
        u64::from(padded(self.width) * WORD) * u64::from(self.rows)
    }
}

struct Loan {
    // The view must end before the hold does.
    view: wgpu::BufferView,
    _hold: Arc<()>,
}

impl AsRef<[u8]> for Loan {
    fn as_ref(&self) -> &[u8] {
        &self.view
    }
}

impl Readback {
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        (kernels, utilities): (&mut Kernels, &mut Utilities),
        textures: &mut Textures,
        Read { source, reply }: Read,
    ) -> Result<()> {
        let size @ [width, height, depth] = match &source {
            ReadSource::Framebuffer(pickup) => [pickup.area.width, pickup.area.height, 1],
            ReadSource::Picture(canvas, ..) => [canvas.size[0], canvas.size[1], 1],
            ReadSource::Texture(region) => region.size,
        };
        let width = width
            * match &source {
                ReadSource::Framebuffer(pickup) => pickup.storage.words(),
                ReadSource::Picture(..) => 1,
                ReadSource::Texture(region) => region.texture.storage.words(),
            };
        let (pitch, rows) = (padded(width), height * depth);
        let buffer = self.buffer(gpu, (pitch * WORD) as usize * rows as usize)?;
        let destination = rows_in(&buffer, 0, pitch, height);
        match &source {
            ReadSource::Framebuffer(pickup) => {
                pick_up(gpu, encoder, kernels, pickup, Destination::Buffer(&buffer, 0, pitch))?;
            }
            ReadSource::Picture(canvas, side, palette) => {
                let color = planes::readable(gpu, encoder, canvas, *side)?;
                let picture = gpu.plane(WHAT, canvas.size, COLOR_FORMAT, 1)?;
                utilities.flip(gpu, encoder, &color, &picture, palette.as_ref(), !canvas.config().alpha)?;
                encoder.copy_texture_to_buffer(picture.texture().as_image_copy(), destination, extent(size));
            }
            ReadSource::Texture(Region { texture, level, origin, .. }) => {
                let texture = textures.view(gpu, texture)?.texture().clone();
                encoder.copy_texture_to_buffer(
                    texel_at(&texture, *level, *origin),
                    destination,
                    extent(size),
                );
            }
        }
        self.pending.push(Pending { buffer, width, rows, reply });
        Ok(())
    }

    fn buffer(&mut self, gpu: &Gpu, size: usize) -> Result<wgpu::Buffer> {
        match self.lent.take() {
            Some((buffer, hold)) if hold.strong_count() == 0 && buffer.size() as usize >= size => {
                buffer.unmap();
                Ok(buffer)
            }
            _ => gpu.buffer(WHAT, size, wgpu::BufferUsages::MAP_READ),
        }
    }

    /// How many reads the submission in hand has.
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    /// Has the reads of a submission answered, unless its `outcome` says that the pixels are wrong.
    pub fn send_for(&mut self, errands: &mut Errands, outcome: Result<()>) -> Result<()> {
        let pending = self.pending.drain(..);
        outcome?;
        for read in pending {
            let (view, hold) = (mapped(&read.buffer, read.length()), Arc::new(()));
            let (width, pitch, reply) = (read.width as usize, padded(read.width) as usize, read.reply);
            self.lent = (read.buffer.size() <= KEPT_BYTES).then(|| (read.buffer, Arc::downgrade(&hold)));
            errands.add(async move {
                let Some(view) = view.await else { return };
                reply.send(Fetched { memory: Box::new(Loan { view, _hold: hold }), width, pitch }).ok();
            });
        }
        Ok(())
    }
}
