//! Takes an area of a framebuffer to a texture or a buffer, converted on the way. Only that area of a
//! multisampled buffer is resolved.

use arrayvec::ArrayVec;
use wgpu::{CommandEncoder, TextureAspect, TextureView};

use super::kernels::{Kernel, Kernels, Words};
use super::textures::Textures;
use super::{Gpu, WORD, corner_of, extent, padded, planes, rows_in, stock, texel_at};
use crate::Result;
use crate::record::pixels::{Pickup, Source, Values};

/// Bounds the scratch buffer.
const BAND_WORDS: u32 = 4 << 20;

pub(super) enum Destination<'a> {
    /// A level, and the first texel there.
    Texture(&'a wgpu::Texture, u32, [u32; 3]),
    /// The first byte, and the words from one row to the next.
    Buffer(&'a wgpu::Buffer, u64, u32),
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Job {
    corner: [u32; 2],
    size: [u32; 2],
    pitch: u32,
    depth_transfer: [f32; 2],
    padding: u32,
}

/// The kernel's kind, the scale and bias of depth, and what stands in the job's table.
fn describe(values: &Values) -> (Words, [f32; 2], &[u8]) {
    match values {
        Values::Color(_, None) => (Words::Color, [0.0; 2], &[]),
        Values::Color(_, Some(table)) => (Words::TransferredColor, [0.0; 2], table.0.as_flattened()),
        Values::Scaled(_, vectors) => (Words::ScaledColor, [0.0; 2], bytemuck::bytes_of(vectors)),
        Values::Index(_, table) => (Words::Index, [0.0; 2], table.0.as_flattened()),
        Values::Stencil(table) => (Words::Stencil, [0.0; 2], table.0.as_flattened()),
        Values::Depth(transfer) => (Words::Depth, *transfer, &[]),
        Values::DepthTexel(transfer, None) => (Words::DepthTexel, *transfer, &[]),
        Values::DepthTexel(transfer, Some(table)) => {
            (Words::DepthStencilTexel, *transfer, table.0.as_flattened())
        }
    }
}

fn planes_of(gpu: &Gpu, encoder: &mut CommandEncoder, source: &Pickup) -> Result<ArrayVec<TextureView, 2>> {
    let mut planes = planes::sized(gpu, encoder, &source.canvas)?;
    let aspects: &[_] = match source.values {
        Values::Color(side, _) | Values::Scaled(side, _) | Values::Index(side, _) => {
            return Ok(ArrayVec::from_iter([planes.samples_of(gpu, side)?]));
        }
        Values::Stencil(_) => &[TextureAspect::StencilOnly],
        Values::Depth(_) | Values::DepthTexel(_, None) => &[TextureAspect::DepthOnly],
        Values::DepthTexel(..) => &[TextureAspect::DepthOnly, TextureAspect::StencilOnly],
    };
    aspects.iter().map(|&aspect| planes.aspect(gpu, encoder, aspect)).collect()
}

/// A texture with the image's words from its corner on, good until the next call.
pub(super) fn copy_for_drawing(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    (kernels, textures): (&mut Kernels, &mut Textures),
    source: &Source,
) -> Result<TextureView> {
    let copy = kernels.scratch_texture(gpu, source.size(), source.storage())?;
    copy_to_texture(gpu, encoder, (kernels, textures), source, (copy.texture(), 0, [0; 3]))?;
    Ok(copy)
}

pub(super) fn copy_to_texture(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    (kernels, textures): (&mut Kernels, &mut Textures),
    source: &Source,
    (texture, level, origin): (&wgpu::Texture, u32, [u32; 3]),
) -> Result<()> {
    match source {
        Source::Framebuffer(area) => {
            pick_up(gpu, encoder, kernels, area, Destination::Texture(texture, level, origin))?
        }
        Source::Texture(from) => encoder.copy_texture_to_texture(
            texel_at(textures.view(gpu, &from.texture)?.texture(), from.level, from.origin),
            texel_at(texture, level, origin),
            extent(from.size),
        ),
        Source::Staged(staged) => stock::unload(encoder, staged, texel_at(texture, level, origin)),
    }
    Ok(())
}

pub(super) fn pick_up(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    kernels: &mut Kernels,
    source: &Pickup,
    destination: Destination,
) -> Result<()> {
    let (planes, area) = (planes_of(gpu, encoder, source)?, source.area);
    let (words, depth_transfer, table) = describe(&source.values);
    let multisampled = planes[0].texture().sample_count() > 1;
    let pitch = match destination {
        Destination::Texture(..) => padded(area.width * source.storage.words()),
        Destination::Buffer(.., pitch) => pitch,
    };
    if source.is_plain_color() && !multisampled && pitch == padded(pitch) {
        let (from, size) = (corner_of(planes[0].texture(), area), extent([area.width, area.height, 1]));
        match destination {
            Destination::Texture(texture, level, origin) => {
                encoder.copy_texture_to_texture(from, texel_at(texture, level, origin), size);
            }
            Destination::Buffer(buffer, offset, _) => {
                encoder.copy_texture_to_buffer(from, rows_in(buffer, offset, pitch, area.height), size);
            }
        }
        return Ok(());
    }
    let (band_rows, row_bytes) = (BAND_WORDS / pitch, u64::from(pitch * WORD));
    let scratch = kernels.scratch(gpu, (band_rows.min(area.height) * pitch * WORD) as usize)?;
    for first in (0..area.height).step_by(band_rows as usize) {
        let (corner, rows) = ([area.x as u32, area.y as u32 + first], band_rows.min(area.height - first));
        let job = Job { corner, size: [area.width, rows], pitch, depth_transfer, padding: 0 };
        let job = [bytemuck::bytes_of(&job), table];
        let (kernel, size) =
            (Kernel::Pickup { words, multisampled, storage: source.storage }, [area.width, rows, 1]);
        kernels.dispatch(
            gpu,
            &mut encoder.begin_compute_pass(&Default::default()),
            kernel,
            &planes,
            &job,
            size,
        )?;
        match destination {
            Destination::Texture(texture, level, [x, y, z]) => {
                let to = texel_at(texture, level, [x, y + first, z]);
                encoder.copy_buffer_to_texture(rows_in(&scratch, 0, pitch, rows), to, extent(size));
            }
            Destination::Buffer(buffer, offset, _) => {
                let to = offset + u64::from(first) * row_bytes;
                encoder.copy_buffer_to_buffer(&scratch, 0, buffer, to, u64::from(rows) * row_bytes);
            }
        }
    }
    Ok(())
}
