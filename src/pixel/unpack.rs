//! Reads images from client memory.

use std::borrow::Cow;

use super::layout::LUMINANCE;
use super::transfer::Table;
use super::{DepthStencil, IMAGE, Kept, Kind, Layout, Pixels, Storage, Transfer, Word, to_byte};
use crate::memory::{copy, reserve};
use crate::state::pixels::Store;
use crate::value::saturate;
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

    /// Reads the pixels as `kind`, which is their own or, for colour indices, colour. `None` is an
    /// image with no data.
    pub fn unpacker<'s>(&'s self, kind: Kind, transfer: Transfer<'s>) -> Option<Unpacker<'s>> {
        let layout = &self.layout;
        let of_bytes = layout.component == PixelType::UnsignedByte
            || layout.component.is_bytewise() && !layout.store.swap_bytes;
        let table = match (layout.format.kind(), kind) {
            (Kind::Index, Kind::Color) if of_bytes => Some(transfer.index_colors()),
            (Kind::Color, _) if of_bytes && !transfer.leaves_colors() => Some(transfer.colors(Kept::ALL)),
            _ => None,
        };
        Some(Unpacker {
            layout,
            bytes: self.bytes.as_ref()?,
            kind,
            transfer,
            table,
            scratch: Default::default(),
        })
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

/// Converts an image a row at a time, so that it can go straight to where it is wanted.
pub(crate) struct Unpacker<'a> {
    layout: &'a Layout,
    bytes: &'a [u8],
    kind: Kind,
    transfer: Transfer<'a>,
    /// All that transfer does, for colours or indices of a byte.
    table: Option<Table>,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    swapped: Vec<u8>,
    narrowed: Vec<u8>,
    components: Vec<f32>,
    indices: Vec<u32>,
}

fn map(words: &mut [Word], change: impl Fn(Word) -> Word) {
    words.iter_mut().for_each(|word| *word = change(*word));
}

impl Unpacker<'_> {
    /// Fills `words` with a row, counted through all images, after transfer: as RGBA, an `f32` of
    /// depth, a `DepthStencil` or a `u32` index.
    pub fn row(&mut self, row: usize, words: &mut [Word]) {
        if !self.typed_row(row, words) {
            self.general_row(row, words);
        }
    }

    /// As `row`, with depth as a texture holds it.
    pub fn texel_row(&mut self, row: usize, texels: &mut [Word]) {
        self.row(row, texels);
        match self.kind {
            Kind::Depth => map(texels, |depth| DepthStencil::new(f32::from_ne_bytes(depth), 0).to_texel()),
            Kind::DepthStencil => map(texels, |word| DepthStencil(u32::from_ne_bytes(word)).to_texel()),
            _ => {}
        }
    }

    /// As `row`, for colours in a wide `storage`. They are clamped unless they are to be floats.
    pub fn wide_row(&mut self, row: usize, texels: &mut [Word], storage: Storage, is_float: bool) {
        let (layout, transfer, words) = (self.layout, self.transfer, storage.words() as usize);
        let (Scratch { components, indices, .. }, width) = (&mut self.scratch, texels.len() / words);
        let (bytes, channels) = (&self.bytes[layout.span(row, 0..width).0], layout.format.channels());
        if layout.is_as_in(storage) && transfer.leaves_colors() && is_float == storage.is_float() {
            return texels.as_flattened_mut().copy_from_slice(bytes);
        }
        let texels = texels.chunks_exact_mut(words);
        if layout.format.kind() == Kind::Index {
            indices.clear();
            layout.read_indices(self.bytes, row, indices);
            return texels
                .zip(&*indices)
                .for_each(|(to, &it)| storage.write(transfer.index_to_color(it), to));
        }
        components.clear();
        if let Some(read) = layout.component.fraction_reader().filter(|_| !layout.swaps()) {
            components.resize(width * channels.len(), 0.0);
            read(bytes, bytemuck::cast_slice_mut(components));
        } else {
            layout.read_components(self.bytes, row, components);
        }
        for (texel, group) in texels.zip(components.chunks_exact(channels.len())) {
            storage.write(transfer.color_for(is_float, spread(channels, group).into()), texel);
        }
    }

    /// Says whether there are loops for the image's format, type and transfer.
    pub(super) fn typed_row(&mut self, row: usize, words: &mut [Word]) -> bool {
        let Layout { format, component, .. } = *self.layout;
        let mut bytes = &self.bytes[self.layout.span(row, 0..words.len()).0];
        let Scratch { swapped, narrowed, .. } = &mut self.scratch;
        if self.layout.swaps() {
            bytes.clone_into(swapped);
            self.layout.swap(swapped);
            bytes = swapped;
        }
        match (format.kind(), &self.table) {
            (Kind::Color, Some(table)) => {
                format.spreader()(bytes, words);
                map(words, |color| table.color(color));
            }
            (Kind::Color, None) if !self.transfer.leaves_colors() => return false,
            (Kind::Color, None) if component.is_bytewise() => format.spreader()(bytes, words),
            (Kind::Color, None) => {
                let (Some(narrow), order) = (component.narrow(), self.layout.narrowed_format()) else {
                    return false;
                };
                if order == PixelFormat::Rgba {
                    narrow(bytes, words.as_flattened_mut());
                } else {
                    narrowed.resize(words.len() * order.channels().len(), 0);
                    narrow(bytes, narrowed);
                    order.spreader()(narrowed, words);
                }
            }
            (Kind::Depth, _) => {
                let Some(read) = component.fraction_reader() else { return false };
                read(bytes, words);
                let [scale, bias] = self.transfer.of_depth();
                map(words, |depth| saturate(f32::from_ne_bytes(depth) * scale + bias).to_ne_bytes());
            }
            (_, Some(table)) => {
                words.iter_mut().zip(bytes).for_each(|(word, &index)| *word = table.entry(index))
            }
            (_, None) => {
                let Some(read) = component.index_reader() else { return false };
                read(bytes, words);
                if self.kind == Kind::Color || !self.transfer.leaves(self.kind) {
                    map(words, |index| self.transferred_index(u32::from_ne_bytes(index)));
                }
            }
        }
        true
    }

    /// Any format, type and transfer, a number at a time.
    pub(super) fn general_row(&mut self, row: usize, words: &mut [Word]) {
        let (layout, transfer) = (self.layout, self.transfer);
        if matches!(layout.format.kind(), Kind::Color | Kind::Depth) {
            let (components, channels) = (&mut self.scratch.components, layout.format.channels());
            components.clear();
            layout.read_components(self.bytes, row, components);
            for (word, group) in words.iter_mut().zip(components.chunks_exact(channels.len())) {
                *word = match self.kind {
                    Kind::Depth => transfer.depth(group[0]).to_ne_bytes(),
                    _ => transfer.color(spread(channels, group).into()).to_array().map(to_byte),
                };
            }
        } else {
            self.scratch.indices.clear();
            layout.read_indices(self.bytes, row, &mut self.scratch.indices);
            for (word, &index) in words.iter_mut().zip(&self.scratch.indices) {
                *word = self.transferred_index(index);
            }
        }
    }

    fn transferred_index(&self, index: u32) -> Word {
        let transfer = self.transfer;
        match self.kind {
            Kind::Color => transfer.index_to_color(index).to_array().map(to_byte),
            Kind::DepthStencil => {
                let given = DepthStencil(index);
                let stencil = transfer.index(Kind::Stencil, given.stencil());
                DepthStencil::new(transfer.depth(given.depth()), stencil).0.to_ne_bytes()
            }
            kind => transfer.index(kind, index).to_ne_bytes(),
        }
    }
}

/// Puts a pixel's components in their channels.
fn spread(channels: &[usize], group: &[f32]) -> [f32; 4] {
    let mut rgba = [0.0, 0.0, 0.0, 1.0];
    for (&channel, &value) in channels.iter().zip(group) {
        if channel == LUMINANCE { rgba[..3].fill(value) } else { rgba[channel] = value }
    }
    rgba
}
