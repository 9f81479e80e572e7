//! Images in client memory.
//!
//! - `depth`: depth and stencil in one word
//! - `layout`: formats, types and store modes, as positions in memory
//! - `typed` and `order`: fast loops over a row, for each type and each format
//! - `number`: the general path, between any row and numbers
//! - `storage`: colours as textures and colour buffers hold them
//! - `transfer`: scale, bias, shift and maps
//! - `unpack` and `pack`: whole images in and out

mod depth;
mod layout;
mod number;
mod order;
mod pack;
mod storage;
#[cfg(test)]
mod tests;
mod transfer;
mod typed;
mod unpack;

use bytemuck::{NoUninit, Pod};
pub(crate) use depth::DepthStencil;
pub(crate) use layout::{Kind, Layout};
pub(crate) use pack::Packer;
pub(crate) use storage::{Kept, Storage};
pub(crate) use transfer::{Table, Transfer};
pub(crate) use unpack::{ClientImage, Unpacker};

use crate::{PixelFormat, PixelType};

/// One pixel on its way in or out: RGBA, a depth or an index. A colour of a wide `Storage` takes several.
pub(crate) type Word = [u8; 4];

/// What an error says that memory ran out for.
pub(crate) const IMAGE: &str = "an image";

/// An image for GL to read, which lies as the unpack modes of
/// [`pixel_store`](crate::Context::pixel_store) say. Rows run from the bottom.
#[derive(Clone, Copy, Debug)]
pub struct Pixels<'a> {
    pub(crate) format: PixelFormat,
    pub(crate) component: PixelType,
    pub(crate) bytes: Option<&'a [u8]>,
}

impl<'a> Pixels<'a> {
    /// An image of any format and type.
    pub fn new<T: NoUninit>(format: PixelFormat, component: PixelType, data: &'a [T]) -> Self {
        Self { format, component, bytes: Some(bytemuck::cast_slice(data)) }
    }

    /// Red, green, blue and alpha in a byte each.
    pub fn rgba(pixels: &'a [[u8; 4]]) -> Self {
        Self::new(PixelFormat::Rgba, PixelType::UnsignedByte, pixels)
    }

    /// C's null pointer: a texture image gets its size and no contents, and nothing is drawn.
    pub fn none(format: PixelFormat, component: PixelType) -> Self {
        Self { format, component, bytes: None }
    }
}

/// Room for GL to write an image, which will lie as the pack modes of
/// [`pixel_store`](crate::Context::pixel_store) say. Rows run from the bottom.
#[derive(Debug)]
pub struct PixelsMut<'a> {
    pub(crate) format: PixelFormat,
    pub(crate) component: PixelType,
    pub(crate) bytes: &'a mut [u8],
}

impl<'a> PixelsMut<'a> {
    /// Room for an image of any format and type.
    pub fn new<T: Pod>(format: PixelFormat, component: PixelType, data: &'a mut [T]) -> Self {
        Self { format, component, bytes: bytemuck::cast_slice_mut(data) }
    }

    /// Room for red, green, blue and alpha in a byte each.
    pub fn rgba(pixels: &'a mut [[u8; 4]]) -> Self {
        Self::new(PixelFormat::Rgba, PixelType::UnsignedByte, pixels)
    }
}

/// A component of 0 to 1 as a byte.
pub(crate) fn to_byte(component: f32) -> u8 {
    (component * 255.0 + 0.5) as u8
}

pub(crate) fn color_of(bytes: [u8; 4]) -> glam::Vec4 {
    glam::Vec4::from_array(bytes.map(f32::from)) / 255.0
}
