//! Generating mipmaps. The levels are made in one buffer by one pass, which costs the CPU far less than a pass
//! for each.

use wgpu::CommandEncoder;

use super::kernels::{Kernel, Kernels};
use super::textures::Textures;
use super::{Gpu, WORD, extent, padded, rows_in, texel_at};
use crate::Result;
use crate::record::pixels::Region;

/// Bounds the first level of a pass. The rest take no more again, so all fit baseline WebGPU's binding.
const MOST_WORDS: u32 = 8 << 20;

/// Where a mipmap level lies among the words of the scratch buffer.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Level {
    size: [u32; 3],
    first: u32,
    pitch: u32,
    padding: [u32; 3],
}

impl Level {
    fn rows(self, buffer: &wgpu::Buffer) -> wgpu::TexelCopyBufferInfo<'_> {
        rows_in(buffer, (self.first * WORD).into(), self.pitch, self.size[1])
    }
}

fn pitch_of(region: &Region) -> u32 {
    padded(region.size[0] * region.texture.storage.words())
}

/// A level and the next, in parts that each have at most `MOST_WORDS` of the first.
fn bands<'a>(larger: &'a Region, smaller: &'a Region) -> impl Iterator<Item = [Region; 2]> + 'a {
    let rows = (MOST_WORDS / pitch_of(larger) / 4).min(smaller.size[1]);
    let slices = (MOST_WORDS / pitch_of(larger) / 4 / rows).min(smaller.size[2]);
    let part = move |region: &Region, scale: u32, [y, z]: [u32; 2]| {
        let ([left, below, behind], [width, height, depth]) = (region.origin, region.size);
        let size = [width, (scale * rows).min(height - scale * y), (scale * slices).min(depth - scale * z)];
        Region { origin: [left, below + scale * y, behind + scale * z], size, ..region.clone() }
    };
    let starts = move |z| (0..smaller.size[1]).step_by(rows as usize).map(move |y| [y, z]);
    let starts = (0..smaller.size[2]).step_by(slices as usize).flat_map(starts);
    starts.map(move |start| [part(larger, 2, start), part(smaller, 1, start)])
}

/// Fills each of `regions` from the one before it.
pub(super) fn generate(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    (kernels, textures): (&mut Kernels, &mut Textures),
    mut regions: &[Region],
    is_depth: bool,
) -> Result<()> {
    while let [larger, smaller, ..] = regions {
        if pitch_of(larger) * larger.size[1] * larger.size[2] <= MOST_WORDS {
            return in_one_pass(gpu, encoder, (kernels, textures), regions, is_depth);
        }
        for band in bands(larger, smaller) {
            in_one_pass(gpu, encoder, (kernels, textures), &band, is_depth)?;
        }
        regions = &regions[1..];
    }
    Ok(())
}

fn in_one_pass(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    (kernels, textures): (&mut Kernels, &mut Textures),
    regions: &[Region],
    depth: bool,
) -> Result<()> {
    let mut end = 0;
    let place = |region @ &Region { size, .. }: &Region| {
        let level = Level { size, first: end, pitch: pitch_of(region), padding: [0; 3] };
        // Direct3D wants a copy to start on a multiple of 512 bytes.
        end += (level.pitch * size[1] * size[2]).next_multiple_of(512 / WORD);
        level
    };
    let levels: Vec<_> = regions.iter().map(place).collect();
    let scratch = kernels.scratch(gpu, (end * WORD) as usize)?;
    let texture_of = |region: &Region| Ok(textures.view(gpu, &region.texture)?.texture().clone());
    let textures = regions.iter().map(texture_of).collect::<Result<Vec<_>>>()?;
    let start = |n: usize| texel_at(&textures[n], regions[n].level, regions[n].origin);
    encoder.copy_texture_to_buffer(start(0), levels[0].rows(&scratch), extent(levels[0].size));
    let mut pass = encoder.begin_compute_pass(&Default::default());
    let kernel = Kernel::Halve { depth, solid: levels[0].size[2] > 1, storage: regions[0].texture.storage };
    for pair in levels.windows(2) {
        kernels.dispatch(gpu, &mut pass, kernel, &[], &[bytemuck::cast_slice(pair)], pair[1].size)?;
    }
    drop(pass);
    for (n, level) in levels.iter().enumerate().skip(1) {
        encoder.copy_buffer_to_texture(level.rows(&scratch), start(n), extent(level.size));
    }
    Ok(())
}
