//! Getting pixels and counts back from the GPU.

use std::sync::mpsc::SyncSender;

use super::textures::Textures;
use super::utility::Utilities;
use super::{COLOR_FORMAT, Gpu, corner_of, extent, planes, texel_at};
use crate::Result;
use crate::memory::reserve;
use crate::record::{Read, ReadSource};

const PIXEL: usize = 4;
const WHAT: &str = "reading pixels";
/// A buffer up to this size is kept for the next read.
const KEPT_BYTES: u64 = 16 << 20;

#[derive(Default)]
pub(super) struct Readback {
    spare: Option<wgpu::Buffer>,
    pending: Vec<Pending>,
}

struct Pending {
    buffer: wgpu::Buffer,
    row_bytes: usize,
    pitch: usize,
    rows: usize,
    reply: SyncSender<Vec<[u8; PIXEL]>>,
}

impl Readback {
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        utilities: &mut Utilities,
        textures: &mut Textures,
        Read { source, reply }: Read,
    ) -> Result<()> {
        let (view, area) = match &source {
            ReadSource::Color(canvas, side, area) => (planes::readable(gpu, encoder, canvas, *side)?, *area),
            ReadSource::Picture(canvas, side, palette) => {
                let color = planes::readable(gpu, encoder, canvas, *side)?;
                let picture = gpu.plane(WHAT, canvas.size, COLOR_FORMAT, 1)?;
                utilities.flip(gpu, encoder, &color, &picture, palette.as_ref(), !canvas.config().alpha)?;
                (picture, canvas.area())
            }
            ReadSource::Depth(canvas, area) | ReadSource::Stencil(canvas, area) => {
                let plane = planes::sized(gpu, encoder, canvas)?.depth_stencil(gpu, encoder)?;
                let stencil = matches!(source, ReadSource::Stencil(..));
                (utilities.extract(gpu, encoder, plane.texture(), stencil, *area)?, *area)
            }
            ReadSource::Texture { texture, level, face } => {
                let texture = textures.view(gpu, texture)?.texture();
                let mut size = texture.size().mip_level_size(*level, texture.dimension());
                if texture.dimension() == wgpu::TextureDimension::D2 {
                    size.depth_or_array_layers = 1;
                }
                let start = texel_at(texture, *level, [0, 0, *face]);
                return self.copy(gpu, encoder, start, size, reply);
            }
        };
        let size = extent([area.width, area.height, 1]);
        self.copy(gpu, encoder, corner_of(view.texture(), area), size, reply)
    }

    fn copy(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        source: wgpu::TexelCopyTextureInfo,
        size: wgpu::Extent3d,
        reply: SyncSender<Vec<[u8; PIXEL]>>,
    ) -> Result<()> {
        let (row_bytes, rows) =
            (size.width as usize * PIXEL, (size.height * size.depth_or_array_layers) as usize);
        let pitch = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let spare = self.spare.take().filter(|buffer| buffer.size() as usize >= pitch * rows);
        let buffer =
            spare.map_or_else(|| gpu.buffer(WHAT, pitch * rows, wgpu::BufferUsages::MAP_READ), Ok)?;
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(pitch as u32),
            rows_per_image: Some(size.height),
        };
        encoder.copy_texture_to_buffer(source, wgpu::TexelCopyBufferInfo { buffer: &buffer, layout }, size);
        self.pending.push(Pending { buffer, row_bytes, pitch, rows, reply });
        Ok(())
    }

    /// Answers the reads of a submission, unless its `outcome` says that the pixels are wrong.
    pub fn deliver(&mut self, gpu: &Gpu, outcome: Result<()>) -> Result<()> {
        let pending = self.pending.drain(..);
        outcome?;
        for Pending { buffer, row_bytes, pitch, rows, reply } in pending {
            let mut pixels = Vec::new();
            reserve(&mut pixels, row_bytes / PIXEL * rows, WHAT)?;
            let unpad = |padded: &[u8]| {
                padded
                    .chunks_exact(pitch)
                    .for_each(|row| pixels.extend_from_slice(row[..row_bytes].as_chunks().0));
            };
            if gpu.with_mapped(&buffer, pitch * rows, unpad).is_some() {
                reply.send(pixels).ok();
                self.spare = Some(buffer).filter(|buffer| buffer.size() <= KEPT_BYTES);
            }
        }
        Ok(())
    }
}
