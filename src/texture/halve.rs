//! The next mipmap level, on the host. `shaders/mipmaps.wgsl` does the same sums on the GPU.

use super::{BaseFormat, Shape};
use crate::Result;
use crate::memory::allocate;
use crate::pixel::{IMAGE, Storage, Word};

/// The texels of `next` from those of `shape`, by a box filter.
pub(super) fn halve(shape: Shape, texels: &[Word], next: Shape) -> Result<Vec<Word>> {
    let Shape { inner, border, storage, .. } = shape;
    // The two texels that each new one takes along an axis. A border takes the border.
    let sources = |axis: usize, at: u32| match at.checked_sub(border[axis]) {
        None => [0; 2],
        Some(at) if at == next.inner[axis] => [inner[axis] + border[axis]; 2],
        Some(at) => [2 * at, 2 * at + 1].map(|source| source.min(inner[axis] - 1) + border[axis]),
    };
    let ([width, height, _], is_depth) = (next.size(), shape.format.base() == BaseFormat::Depth);
    let is_plain = !is_depth && border == [0; 3] && inner[0] > 1 && inner[2] == 1;
    let mut halved = allocate::<Word>(next.word_count(), IMAGE)?;
    for (n, row) in (0..).zip(halved.chunks_exact_mut(next.words(width))) {
        let (ys, zs) = (sources(1, n % height), sources(2, n / height));
        let rows = [0, 1, 2, 3].map(|k| &texels[shape.position([0, ys[k & 1], zs[k >> 1]])..]);
        if storage != Storage::Bytes {
            let corners = if zs[0] == zs[1] { 4 } else { 8 };
            for (x, texel) in (0..).zip(row.chunks_exact_mut(next.words(1))) {
                let xs = sources(0, x).map(|x| shape.words(x));
                let share = |k: usize| storage.read_linear(&rows[k >> 1][xs[k & 1]..]) / corners as f32;
                storage.write_linear((0..corners).map(share).sum(), texel);
            }
            continue;
        }
        if is_plain {
            let pairs = rows[0].as_chunks().0.iter().zip(rows[1].as_chunks().0);
            row.iter_mut()
                .zip(pairs)
                .for_each(|(texel, (&[a, b], &[c, d]))| *texel = mean_color([a, b, c, d]));
            continue;
        }
        for (x, texel) in (0..).zip(row) {
            let xs = sources(0, x);
            let corners: [Word; 8] = std::array::from_fn(|k| rows[k >> 1][xs[k & 1] as usize]);
            *texel = if is_depth { mean_depth(corners) } else { mean_color(corners) };
        }
    }
    Ok(halved)
}

/// Sums two channels at once, in the halves of a word.
#[inline(always)]
fn mean_color<const N: usize>(texels: [Word; N]) -> Word {
    const ALTERNATE: u32 = 0x00ff_00ff;
    let mean = |shift: u32| {
        let sum: u32 = texels.iter().map(|&texel| u32::from_le_bytes(texel) >> shift & ALTERNATE).sum();
        ((sum + N as u32 / 2 * 0x0001_0001) >> N.ilog2() & ALTERNATE) << shift
    };
    (mean(0) | mean(8)).to_le_bytes()
}

/// Stencil is the first texel's.
fn mean_depth(texels: [Word; 8]) -> Word {
    let sum: u32 = texels.iter().map(|&texel| u32::from_be_bytes(texel) >> 8).sum();
    (((sum + 4) / 8) << 8 | u32::from(texels[0][3])).to_be_bytes()
}
