//! What configs and pixel formats have in common.

use crate::buffers::Buffers;

/// The sizes in bits that configs report.
pub struct Sizes {
    pub color: i32,
    pub alpha: i32,
    pub pixel: i32,
    pub depth: i32,
    pub stencil: i32,
    pub accum: i32,
    pub sample_buffers: i32,
    pub samples: i32,
}

impl Sizes {
    pub fn of(buffers: Buffers) -> Self {
        let size = |buffer, size| if buffers.contains(buffer) { size } else { 0 };
        Self {
            color: 8,
            alpha: size(Buffers::ALPHA, 8),
            pixel: 24 + size(Buffers::ALPHA, 8),
            depth: size(Buffers::DEPTH, 24) + size(Buffers::DEEP, 8),
            stencil: size(Buffers::STENCIL, 8),
            accum: size(Buffers::ACCUM, 16),
            sample_buffers: size(Buffers::MULTISAMPLE, 1),
            samples: size(Buffers::MULTISAMPLE, 4),
        }
    }
}

/// Every subset of `buffers`, the richest first, and those with multisampling after all the others.
pub fn subsets(buffers: Buffers) -> Vec<Buffers> {
    let mut subsets: Vec<_> = (0..=buffers.bits())
        .map(Buffers::from_bits_retain)
        .filter(|subset| buffers.contains(*subset))
        .collect();
    subsets.sort_by_key(|subset| (subset.contains(Buffers::MULTISAMPLE), subset.bits().count_zeros()));
    subsets
}

/// The sets that have `rare`, which is 32 bits of depth or sRGB: with every ancillary buffer, and each subset of
/// `optional`. Few programs ask for them, and those that do not should not get them, so they sort last.
pub fn rare_subsets(rare: Buffers, optional: Buffers) -> impl Iterator<Item = Buffers> {
    let always = rare | Buffers::DEPTH | Buffers::STENCIL | Buffers::ACCUM;
    subsets(optional).into_iter().map(move |subset| subset | always)
}
