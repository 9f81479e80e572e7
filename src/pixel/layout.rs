//! Formats, types and store modes, as positions in memory.

use std::ops::Range;

use super::storage::{Kept, Storage};
use crate::error::{check_enum, check_operation};
use crate::state::pixels::Store;
use crate::{Error, PixelFormat, PixelType, Result};

/// What a format's pixels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Color,
    Index,
    Stencil,
    Depth,
    DepthStencil,
}

/// Stands for red, green and blue together in `PixelFormat::channels`.
pub(super) const LUMINANCE: usize = 4;

impl PixelFormat {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::ColorIndex => Kind::Index,
            Self::StencilIndex => Kind::Stencil,
            Self::DepthComponent => Kind::Depth,
            Self::DepthStencil => Kind::DepthStencil,
            _ => Kind::Color,
        }
    }

    /// The channels of RGBA that reading in this format takes.
    pub(super) fn taken(self) -> Kept {
        let takes =
            |channel| self.channels().iter().any(|&it| it == channel || it == LUMINANCE && channel < 3);
        Kept([0, 1, 2, 3].map(takes))
    }

    /// The channel of RGBA that each component stands for.
    pub(super) fn channels(self) -> &'static [usize] {
        match self {
            Self::ColorIndex | Self::StencilIndex | Self::DepthComponent | Self::Red => &[0],
            Self::Green => &[1],
            Self::Blue => &[2],
            Self::Alpha => &[3],
            Self::Rg | Self::DepthStencil => &[0, 1],
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgr => &[2, 1, 0],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Abgr => &[3, 2, 1, 0],
            Self::Luminance => &[LUMINANCE],
            Self::LuminanceAlpha => &[LUMINANCE, 3],
        }
    }
}

impl PixelType {
    /// For a packed type, each component's lowest bit and width.
    pub(super) const fn fields(self) -> Option<&'static [(u32, u32)]> {
        Some(match self {
            Self::UnsignedByte332 => &[(5, 3), (2, 3), (0, 2)],
            Self::UnsignedByte233Rev => &[(0, 3), (3, 3), (6, 2)],
            Self::UnsignedShort565 => &[(11, 5), (5, 6), (0, 5)],
            Self::UnsignedShort565Rev => &[(0, 5), (5, 6), (11, 5)],
            Self::UnsignedShort4444 => &[(12, 4), (8, 4), (4, 4), (0, 4)],
            Self::UnsignedShort4444Rev => &[(0, 4), (4, 4), (8, 4), (12, 4)],
            Self::UnsignedShort5551 => &[(11, 5), (6, 5), (1, 5), (0, 1)],
            Self::UnsignedShort1555Rev => &[(0, 5), (5, 5), (10, 5), (15, 1)],
            Self::UnsignedInt8888 => &[(24, 8), (16, 8), (8, 8), (0, 8)],
            Self::UnsignedInt8888Rev => &[(0, 8), (8, 8), (16, 8), (24, 8)],
            Self::UnsignedInt1010102 => &[(22, 10), (12, 10), (2, 10), (0, 2)],
            Self::UnsignedInt2101010Rev => &[(0, 10), (10, 10), (20, 10), (30, 2)],
            Self::UnsignedInt248 => &[(8, 24), (0, 8)],
            _ => return None,
        })
    }

    /// The bytes that an offset into a pixel buffer object is a multiple of.
    #[doc(hidden)]
    pub fn unit(self) -> usize {
        self.bits().div_ceil(8)
    }

    /// The bits in one component, or in one packed pixel.
    pub(super) fn bits(self) -> usize {
        match self {
            Self::Bitmap => 1,
            Self::Byte | Self::UnsignedByte => 8,
            Self::Short | Self::UnsignedShort | Self::HalfFloat => 16,
            _ => self.fields().map_or(32, |fields| fields.iter().map(|(_, width)| *width as usize).sum()),
        }
    }
}

/// Where an image's pixels lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub format: PixelFormat,
    pub component: PixelType,
    pub size: [usize; 3],
    /// The bytes from the pointer to the end of the last pixel.
    pub length: usize,
    pub(super) store: Store,
    pub(super) pixel_bits: usize,
    row_bytes: usize,
    image_bytes: usize,
}

impl Layout {
    /// The layout of an image with one, two or three sides.
    pub fn new(format: PixelFormat, component: PixelType, sides: &[u32], mut store: Store) -> Result<Self> {
        let is_index = matches!(format.kind(), Kind::Index | Kind::Stencil);
        check_enum(component != PixelType::Bitmap || is_index, "format for a bitmap", format.to_gl())?;
        let suits = format != PixelFormat::DepthStencil || component == PixelType::UnsignedInt248;
        check_enum(suits, "type for depth and stencil together", component.to_gl())?;
        let suits = component != PixelType::UnsignedInt248 || format == PixelFormat::DepthStencil;
        check_operation(suits, "the packed type is for depth and stencil")?;
        let components = format.channels().len();
        let fits = |fields: &[_]| fields.len() == components && format != PixelFormat::Bgr;
        check_operation(component.fields().is_none_or(fits), "the packed type does not suit the format")?;
        if sides.len() < 3 {
            store.skip[2] = 0;
        }
        let size = std::array::from_fn(|axis| sides.get(axis).map_or(1, |&side| side as usize));
        let pixel_bits = component.bits() * if component.fields().is_some() { 1 } else { components };

        // Each factor is under 2^33, so that no product here overflows.
        let or = |given: usize, side: usize| if given > 0 { given } else { side } as u128;
        let bytes_of = |pixels: u128| (pixels * pixel_bits as u128).div_ceil(8);
        let row_bytes = bytes_of(or(store.row_length, size[0])).next_multiple_of(store.alignment as u128);
        let image_bytes = row_bytes * or(store.image_height, size[1]);
        let [columns, rows, images] = [0, 1, 2].map(|axis| store.skip[axis] as u128 + size[axis] as u128);
        let length = if size.contains(&0) {
            0
        } else {
            (images - 1) * image_bytes + (rows - 1) * row_bytes + bytes_of(columns)
        };
        let length =
            isize::try_from(length).map_err(|_| Error::OutOfMemory("an image of this size"))? as usize;
        let (row_bytes, image_bytes) = (row_bytes as usize, image_bytes as usize);
        Ok(Self { format, component, size, length, store, pixel_bits, row_bytes, image_bytes })
    }

    pub fn check_room(&self, bytes: &[u8]) -> Result<()> {
        check_operation(
            bytes.len() >= self.length,
            "the slice is too short for the image and the store modes",
        )
    }

    /// The bytes of `columns` in a row, counted through all images, and the first pixel's bit.
    pub(super) fn span(&self, row: usize, columns: Range<usize>) -> (Range<usize>, usize) {
        let [skipped_pixels, skipped_rows, skipped_images] = self.store.skip;
        let start = (skipped_images + row / self.size[1]) * self.image_bytes
            + (skipped_rows + row % self.size[1]) * self.row_bytes;
        let [first, end] =
            [columns.start, columns.end].map(|column| (skipped_pixels + column) * self.pixel_bits);
        (start + first / 8..start + end.div_ceil(8), first % 8)
    }

    /// The order of the bytes that `PixelType::narrow` gives.
    pub(super) fn narrowed_format(&self) -> PixelFormat {
        let is_packed_rgb = self.format == PixelFormat::Rgb && self.component.fields().is_some();
        if is_packed_rgb { PixelFormat::Rgba } else { self.format }
    }

    /// Whether a row lies just as `storage` holds one.
    pub(super) fn is_as_in(&self, storage: Storage) -> bool {
        (self.format, self.component) == (PixelFormat::Rgba, storage.component()) && !self.swaps()
    }

    pub(super) fn swaps(&self) -> bool {
        self.store.swap_bytes && self.component.bits() > 8
    }

    /// Reverses the bytes of each component or packed pixel, for a layout that `swaps`.
    pub(super) fn swap(&self, bytes: &mut [u8]) {
        if self.component.bits() == 16 {
            bytes.as_chunks_mut().0.iter_mut().for_each(|it| *it = u16::from_le_bytes(*it).to_be_bytes());
        } else {
            bytes.as_chunks_mut().0.iter_mut().for_each(|it| *it = u32::from_le_bytes(*it).to_be_bytes());
        }
    }

    /// The rows of all images.
    pub fn rows(&self) -> Range<usize> {
        0..if self.size[0] == 0 { 0 } else { self.size[1] * self.size[2] }
    }
}
