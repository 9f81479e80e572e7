//! Images that are not kept as texels: S3TC's blocks, and indices into a palette.

use crate::memory::allocate;
use crate::pixel::{IMAGE, Word};
use crate::record::resource::BlockFormat;
use crate::{InternalFormat, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Coding {
    Blocks(BlockFormat),
    /// A byte for each texel.
    Indices,
}

/// The colours of a paletted texture.
#[derive(Clone)]
pub(crate) struct Palette {
    pub format: InternalFormat,
    /// A power of two of them, or none.
    pub colors: Vec<Word>,
}

impl Default for Palette {
    fn default() -> Self {
        Self { format: InternalFormat::Rgba, colors: Vec::new() }
    }
}

fn codec(format: BlockFormat) -> texpresso::Format {
    match format {
        BlockFormat::Dxt1 => texpresso::Format::Bc1,
        BlockFormat::Dxt3 => texpresso::Format::Bc2,
        BlockFormat::Dxt5 => texpresso::Format::Bc3,
    }
}

impl Coding {
    /// Texels along the side of a unit: a block, or an index.
    pub fn side(self) -> u32 {
        if self == Self::Indices { 1 } else { 4 }
    }

    /// The bytes of `width` texels in a row of units.
    pub fn row_bytes(self, width: u32) -> usize {
        let unit = if let Self::Blocks(format) = self { codec(format).block_size() } else { 1 };
        width.div_ceil(self.side()) as usize * unit
    }

    pub fn length(self, [width, height, depth]: [u32; 3]) -> usize {
        self.row_bytes(width) * height.div_ceil(self.side()) as usize * depth as usize
    }

    /// Encodes the rows that `fill` gives: colours, whose alpha counts unless `is_opaque`, or indices.
    pub fn encode(
        self,
        size: [u32; 3],
        is_opaque: bool,
        mut fill: impl FnMut(usize, &mut [Word]),
    ) -> Result<Vec<u8>> {
        let ([width, height, depth], side) = (size.map(|side| side as usize), self.side() as usize);
        let (mut bytes, mut band) = (allocate(self.length(size), IMAGE)?, vec![[0; 4]; width * side]);
        for (first, units) in (0..).step_by(side).zip(bytes.chunks_exact_mut(self.row_bytes(size[0]).max(1)))
        {
            let rows = side.min(height * depth - first);
            (first..)
                .zip(band.chunks_exact_mut(width).take(rows))
                .for_each(|(row, texels)| fill(row, texels));
            let Self::Blocks(format) = self else {
                units
                    .iter_mut()
                    .zip(&band)
                    .for_each(|(index, &word)| *index = u32::from_ne_bytes(word) as u8);
                continue;
            };
            band.iter_mut().filter(|_| is_opaque).for_each(|texel| texel[3] = u8::MAX);
            // The better fits take a hundred times as long, and programs compress as they load.
            let quick = texpresso::Params { algorithm: texpresso::Algorithm::RangeFit, ..Default::default() };
            codec(format).compress(band.as_flattened(), width, rows, quick, units);
        }
        Ok(bytes)
    }

    pub fn decode(self, size: [u32; 3], bytes: &[u8], palette: &Palette) -> Result<Vec<Word>> {
        let [width, height, depth] = size.map(|side| side as usize);
        let mut texels = allocate(width * height * depth, IMAGE)?;
        match (self, palette.colors.len().checked_sub(1)) {
            (Self::Blocks(format), _) if width > 0 => {
                codec(format).decompress(bytes, width, height, texels.as_flattened_mut())
            }
            (Self::Indices, Some(mask)) => {
                texels
                    .iter_mut()
                    .zip(bytes)
                    .for_each(|(texel, &index)| *texel = palette.colors[usize::from(index) & mask]);
            }
            _ => {}
        }
        Ok(texels)
    }

    /// Puts `part`, which is of a region whose origin is at a unit, into the bytes of an image of `whole`.
    pub fn splice(self, bytes: &mut [u8], whole: [u32; 3], origin: [u32; 3], size: [u32; 3], part: &[u8]) {
        let rows = |height: u32| height.div_ceil(self.side()) as usize;
        for (n, units) in part.chunks_exact(self.row_bytes(size[0]).max(1)).enumerate() {
            let (slice, row) = (origin[2] as usize + n / rows(size[1]), rows(origin[1]) + n % rows(size[1]));
            let start = (slice * rows(whole[1]) + row) * self.row_bytes(whole[0]) + self.row_bytes(origin[0]);
            bytes[start..][..units.len()].copy_from_slice(units);
        }
    }
}
