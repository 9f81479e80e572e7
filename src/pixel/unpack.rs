//! Reads whole images from client memory.

use std::borrow::Cow;

use bytemuck::Zeroable;

use super::layout::LUMINANCE;
use super::{DepthStencil, IMAGE, Kind, Layout, Pixels, Transfer, to_byte};
use crate::memory::{allocate, copy, reserve};
use crate::state::pixels::Store;
use crate::{PixelFormat, PixelType, Result};

/// An image with the store modes of the moment that it was given. Transfer comes later, since a
/// display list applies that when it runs.
pub(crate) struct ClientImage<'a> {
    pub layout: Layout,
    bytes: Option<Cow<'a, [u8]>>,
}

impl<'a> ClientImage<'a> {
    pub fn new(pixels: Pixels<'a>, sides: &[u32], store: Store) -> Result<Self> {
        let layout = Layout::new(pixels.format, pixels.component, sides, store)?;
        pixels.bytes.map(|bytes| layout.check_room(bytes)).transpose()?;
        Ok(Self { layout, bytes: pixels.bytes.map(|bytes| Cow::Borrowed(&bytes[..layout.length])) })
    }

    pub fn bitmap(bits: Option<&'a [u8]>, size: [u32; 2], store: Store) -> Result<Self> {
        Self::new(
            Pixels { bytes: bits, ..Pixels::none(PixelFormat::ColorIndex, PixelType::Bitmap) },
            &size,
            store,
        )
    }

    pub fn to_owned(&self) -> Result<ClientImage<'static>> {
        let copy = |bytes| copy(bytes, IMAGE).map(Cow::Owned);
        Ok(ClientImage { layout: self.layout, bytes: self.bytes.as_deref().map(copy).transpose()? })
    }

    pub fn has_data(&self) -> bool {
        self.bytes.is_some()
    }

    /// Makes a `T` of each pixel, by having `fill` convert each row. Without data, all are zero.
    fn collect<T: Zeroable>(&self, mut fill: impl FnMut(&[u8], usize, &mut [T])) -> Result<Vec<T>> {
        let width = self.layout.size[0];
        let mut pixels = allocate(width.saturating_mul(self.layout.rows().len()), IMAGE)?;
        if let Some(bytes) = &self.bytes {
            pixels
                .chunks_exact_mut(width.max(1))
                .enumerate()
                .for_each(|(row, pixels)| fill(bytes, row, pixels));
        }
        Ok(pixels)
    }

    fn collect_indices<T: Zeroable>(&self, convert: impl Fn(u32) -> T) -> Result<Vec<T>> {
        let mut indices = Vec::new();
        self.collect(|bytes, row, pixels| {
            self.layout.read_indices(bytes, row, &mut indices);
            pixels.iter_mut().zip(indices.drain(..)).for_each(|(pixel, index)| *pixel = convert(index));
        })
    }

    fn collect_components<T: Zeroable>(&self, convert: impl Fn(&[f32]) -> T) -> Result<Vec<T>> {
        let mut components = Vec::new();
        self.collect(|bytes, row, pixels| {
            components.clear();
            self.layout.read_components(bytes, row, &mut components);
            let groups = components.chunks_exact(self.layout.format.channels().len());
            pixels.iter_mut().zip(groups).for_each(|(pixel, group)| *pixel = convert(group));
        })
    }

    /// An image of colours or colour indices, as RGBA.
    pub fn colors(&self, transfer: Transfer) -> Result<Vec<[u8; 4]>> {
        let channels = self.layout.format.channels();
        if self.layout.format.kind() == Kind::Index {
            return self.collect_indices(|index| transfer.index_to_color(index).to_array().map(to_byte));
        }
        if self.layout.component != PixelType::UnsignedByte || !transfer.leaves_colors() {
            let color = |group: &[f32]| transfer.color(spread(channels, group, [0.0, 0.0, 0.0, 1.0]).into());
            return self.collect_components(|group| color(group).to_array().map(to_byte));
        }
        self.collect(|bytes, row, pixels: &mut [[u8; 4]]| {
            let bytes = &bytes[self.layout.span(row, 0..pixels.len()).0];
            match self.layout.format {
                PixelFormat::Rgba => pixels.copy_from_slice(bytes.as_chunks().0),
                PixelFormat::Rgb => reorder(bytes, pixels, |[red, green, blue]| [red, green, blue, 255]),
                PixelFormat::Bgra => {
                    reorder(bytes, pixels, |[blue, green, red, alpha]| [red, green, blue, alpha])
                }
                _ => {
                    let groups = pixels.iter_mut().zip(bytes.chunks_exact(channels.len()));
                    groups.for_each(|(pixel, group)| *pixel = spread(channels, group, [0, 0, 0, 255]));
                }
            }
        })
    }

    pub fn depths(&self, transfer: Transfer) -> Result<Vec<f32>> {
        self.collect_components(|group| transfer.depth(group[0]))
    }

    pub fn depth_stencils(&self, transfer: Transfer) -> Result<Vec<DepthStencil>> {
        self.collect_indices(|word| {
            let given = DepthStencil(word);
            DepthStencil::new(transfer.depth(given.depth()), transfer.index(Kind::Stencil, given.stencil()))
        })
    }

    pub fn indices(&self, transfer: Transfer) -> Result<Vec<u32>> {
        self.collect_indices(|index| transfer.index(self.layout.format.kind(), index))
    }

    /// Puts a bitmap in `words`, in rows of whole words. Bit n of a row is its column n.
    pub fn bits(&self, words: &mut Vec<u32>) -> Result<()> {
        words.clear();
        if let Some(bytes) = &self.bytes {
            reserve(words, self.layout.size[0].div_ceil(32) * self.layout.rows().len(), IMAGE)?;
            self.layout.rows().for_each(|row| self.layout.read_bits(bytes, row, words));
        }
        Ok(())
    }
}

fn reorder<const N: usize>(bytes: &[u8], pixels: &mut [[u8; 4]], order: impl Fn([u8; N]) -> [u8; 4]) {
    pixels.iter_mut().zip(bytes.as_chunks().0).for_each(|(pixel, group)| *pixel = order(*group));
}

/// Puts a pixel's components in their channels of `rgba`.
fn spread<T: Copy>(channels: &[usize], group: &[T], mut rgba: [T; 4]) -> [T; 4] {
    for (&channel, &value) in channels.iter().zip(group) {
        if channel == LUMINANCE { rgba[..3].fill(value) } else { rgba[channel] = value }
    }
    rgba
}
