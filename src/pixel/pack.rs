//! Writes images to client memory.

use std::ops::Range;

use glam::Vec4;

use super::layout::LUMINANCE;
use super::typed::Loop;
use super::{Kept, Kind, Layout, PixelsMut, Storage, Word, color_of};
use crate::state::pixels::Store;
use crate::value::saturate;
use crate::{PixelFormat, Result};

/// Writes rows into part of an image, from the bottom up. The rest of the memory is left as it is.
pub(crate) struct Packer<'a> {
    layout: Layout,
    bytes: &'a mut [u8],
    columns: Range<usize>,
    next_row: usize,
    narrowed: Vec<u8>,
    components: Vec<f32>,
    masked: Vec<Word>,
}

impl<'a> Packer<'a> {
    pub fn new(pixels: PixelsMut<'a>, sides: &[u32], store: Store) -> Result<Self> {
        let layout = Layout::new(pixels.format, pixels.component, sides, store)?;
        layout.check_room(pixels.bytes)?;
        let (narrowed, components, masked) = Default::default();
        Ok(Self {
            layout,
            bytes: pixels.bytes,
            columns: 0..layout.size[0],
            next_row: 0,
            narrowed,
            components,
            masked,
        })
    }

    /// Writes only `columns`, from `first_row` up.
    pub fn within(self, columns: Range<usize>, first_row: usize) -> Self {
        Self { columns, next_row: first_row, ..self }
    }

    pub fn format(&self) -> PixelFormat {
        self.layout.format
    }

    /// Writes the next row. A word is what the format is of: RGBA, an `f32` of depth from 0 to 1, a
    /// `DepthStencil` or a `u32` index.
    pub fn row(&mut self, words: &[Word]) {
        if !self.typed_row(words) {
            self.general_row(words);
        }
    }

    /// Writes the next row from colours as `storage` holds them, of which the channels `kept` count.
    pub fn stored_row(&mut self, words: &[Word], storage: Storage, kept: Kept) {
        let is_whole = kept.includes(self.layout.format.taken());
        if !storage.is_wide() && is_whole {
            self.row(words);
        } else if !storage.is_wide() {
            let mut masked = std::mem::take(&mut self.masked);
            masked.clear();
            masked.extend(words.iter().map(|&word| kept.word(word)));
            self.row(&masked);
            self.masked = masked;
        } else if is_whole && self.layout.is_as_in(storage) {
            self.bytes[self.layout.span(self.next_row, self.columns.clone()).0]
                .copy_from_slice(words.as_flattened());
            self.next_row += 1;
        } else {
            self.exact_colors(storage.colors(words).map(|color| kept.color(color)), storage.is_float());
        }
    }

    /// Says whether there are loops for the format and type.
    pub(super) fn typed_row(&mut self, words: &[Word]) -> bool {
        let Layout { format, component, .. } = self.layout;
        let bytes = &mut self.bytes[self.layout.span(self.next_row, self.columns.clone()).0];
        let write: Option<Loop<Word, u8>> = match format.kind() {
            Kind::Color => component.is_bytewise().then(|| format.gatherer()),
            Kind::Depth => component.fraction_writer(),
            _ => component.index_writer(),
        };
        match (write, component.widen(), self.layout.narrowed_format()) {
            (Some(write), ..) => write(words, bytes),
            (None, Some(widen), PixelFormat::Rgba) => widen(words.as_flattened(), bytes),
            (None, Some(widen), order) => {
                self.narrowed.resize(words.len() * order.channels().len(), 0);
                order.gatherer()(words, &mut self.narrowed);
                widen(&self.narrowed, bytes);
            }
            (None, None, _) => return false,
        }
        if self.layout.swaps() {
            self.layout.swap(bytes);
        }
        self.next_row += 1;
        true
    }

    /// Any format and type, a number at a time.
    pub(super) fn general_row(&mut self, words: &[Word]) {
        let (row, columns) = (self.next_row, self.columns.clone());
        let numbers = words.iter().map(|&word| u32::from_ne_bytes(word));
        match self.layout.format.kind() {
            Kind::Color => return self.exact_colors(words.iter().map(|&color| color_of(color)), false),
            Kind::Depth => {
                self.components.clear();
                self.components.extend(numbers.map(f32::from_bits));
                self.layout.write_components(self.bytes, row, columns, &self.components);
            }
            Kind::DepthStencil => self.layout.write_words(self.bytes, row, columns, numbers),
            Kind::Index | Kind::Stencil => self.layout.write_indices(self.bytes, row, columns, numbers),
        }
        self.next_row += 1;
    }

    /// Writes the next row from colours that are finer than bytes. Only floats stay unclamped, in a type of floats.
    pub fn exact_colors(&mut self, colors: impl Iterator<Item = Vec4>, are_floats: bool) {
        let Layout { format, component, .. } = self.layout;
        let limit = |value: f32| if are_floats && component.is_float() { value } else { saturate(value) };
        self.components.clear();
        for color in colors {
            let value =
                |&at: &usize| if at == LUMINANCE { color.truncate().element_sum() } else { color[at] };
            self.components.extend(format.channels().iter().map(value).map(limit));
        }
        let (row, columns) = (self.next_row, self.columns.clone());
        match component.fraction_writer().filter(|_| !self.layout.swaps()) {
            Some(write) => write(
                bytemuck::cast_slice(&self.components),
                &mut self.bytes[self.layout.span(row, columns).0],
            ),
            None => self.layout.write_components(self.bytes, row, columns, &self.components),
        }
        self.next_row += 1;
    }
}
