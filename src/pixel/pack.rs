//! Writes whole images to client memory.

use std::ops::Range;

use glam::{Vec3, Vec4};

use super::layout::LUMINANCE;
use super::{DepthStencil, Layout, PixelsMut, Transfer, color_of};
use crate::state::pixels::Store;
use crate::{PixelFormat, PixelType, Result};

/// Writes pixels into part of an image. The rest of the memory is left as it is.
pub(crate) struct Packer<'a> {
    layout: Layout,
    bytes: &'a mut [u8],
    columns: Range<usize>,
    first_row: usize,
    luminance_weights: Vec3,
}

impl<'a> Packer<'a> {
    pub fn new(pixels: PixelsMut<'a>, sides: &[u32], store: Store) -> Result<Self> {
        let layout = Layout::new(pixels.format, pixels.component, sides, store)?;
        layout.check_room(pixels.bytes)?;
        Ok(Self {
            layout,
            bytes: pixels.bytes,
            columns: 0..layout.size[0],
            first_row: 0,
            luminance_weights: Vec3::ONE,
        })
    }

    /// Writes only `columns`, from `first_row` up.
    pub fn within(self, columns: Range<usize>, first_row: usize) -> Self {
        Self { columns, first_row, ..self }
    }

    fn rows<'p, T>(&self, pixels: &'p [T]) -> impl Iterator<Item = (usize, &'p [T])> + use<'p, T> {
        (self.first_row..).zip(pixels.chunks_exact(self.columns.len().max(1)))
    }

    pub fn colors(self, colors: &[[u8; 4]], transfer: Transfer) {
        self.colors_of(colors, transfer.leaves_colors(), |&color| transfer.color(color_of(color)));
    }

    /// Writes colours with no transfer. A texture's luminance is its red, and not the sum.
    pub fn texels(mut self, texels: &[[u8; 4]]) {
        self.luminance_weights = Vec3::X;
        self.colors_of(texels, true, |&texel| color_of(texel));
    }

    /// Writes colour indices as the colours that the maps give them.
    pub fn indices_as_colors(self, indices: &[[u8; 4]], transfer: Transfer) {
        self.colors_of(indices, false, |index| transfer.index_to_color(index[0].into()));
    }

    fn colors_of(self, pixels: &[[u8; 4]], unchanged: bool, color: impl Fn(&[u8; 4]) -> Vec4) {
        let Layout { format, component, .. } = self.layout;
        let channels = format.channels();
        let bytewise = unchanged && component == PixelType::UnsignedByte && !channels.contains(&LUMINANCE);
        let mut components = Vec::new();
        for (row, pixels) in self.rows(pixels) {
            if bytewise {
                let bytes = &mut self.bytes[self.layout.span(row, self.columns.clone()).0];
                if format == PixelFormat::Rgba {
                    bytes.copy_from_slice(pixels.as_flattened());
                } else {
                    let wanted =
                        pixels.iter().flat_map(|pixel| channels.iter().map(|&channel| pixel[channel]));
                    bytes.iter_mut().zip(wanted).for_each(|(byte, value)| *byte = value);
                }
                continue;
            }
            components.clear();
            for color in pixels.iter().map(&color) {
                let luminance = color.truncate().dot(self.luminance_weights).min(1.0);
                components
                    .extend(channels.iter().map(|&at| if at == LUMINANCE { luminance } else { color[at] }));
            }
            self.layout.write_components(self.bytes, row, self.columns.clone(), &components);
        }
    }

    pub fn depths(self, depths: &[f32]) {
        for (row, depths) in self.rows(depths) {
            self.layout.write_components(self.bytes, row, self.columns.clone(), depths);
        }
    }

    pub fn depth_stencils(self, pixels: &[DepthStencil]) {
        for (row, pixels) in self.rows(pixels) {
            self.layout.write_words(
                self.bytes,
                row,
                self.columns.clone(),
                pixels.iter().map(|pixel| pixel.0),
            );
        }
    }

    pub fn indices(self, indices: &[u32]) {
        for (row, indices) in self.rows(indices) {
            self.layout.write_indices(self.bytes, row, self.columns.clone(), indices);
        }
    }
}
