//! Images and bitmaps in the program's memory, and pixel maps.

use bytemuck::Pod;
use relicgl::{PixelFormat, PixelMap, PixelType, Pixels, PixelsMut, Result, Scalar};

use super::{Compiled, In, Out, arg};
use crate::current::GlContext;
use crate::process;

/// The last three arguments of an image command: format, type and pointer.
pub type Image<Pointer> = (u32, u32, Pointer);

const STIPPLE_SIZE: [u32; 2] = [32, 32];

/// A type in which a pixel map can be read.
pub trait MapEntry: Pod {
    fn from_index(index: f32) -> Self;
    fn from_component(component: f32) -> Self;
}

impl MapEntry for f32 {
    fn from_index(index: f32) -> Self {
        index
    }

    fn from_component(component: f32) -> Self {
        component
    }
}

macro_rules! integer_entries {
    ($($type:ty),*) => {$(
        impl MapEntry for $type {
            fn from_index(index: f32) -> Self {
                index.round() as Self
            }

            fn from_component(component: f32) -> Self {
                (f64::from(component) * f64::from(Self::MAX)).round() as Self
            }
        }
    )*};
}
integer_entries!(u16, u32);

impl GlContext {
    /// # Safety
    /// The command reads an image of `size`. The result ends with the call.
    pub(super) unsafe fn unpacked<'a, const N: usize>(
        &self,
        size: [u32; N],
        image: Image<In<u8>>,
    ) -> Result<Pixels<'a>> {
        let (format, kind) = (arg(image.0)?, arg(image.1)?);
        // SAFETY: that is the length of such an image under the store modes.
        Ok(match unsafe { image.2.optional_bytes(self.gl.unpacked_len(format, kind, size)?) }? {
            Some(bytes) => Pixels::new(format, kind, bytes),
            None => Pixels::none(format, kind),
        })
    }

    /// # Safety
    /// The command writes an image of `size`. The result ends with the call.
    pub(super) unsafe fn packed<'a, const N: usize>(
        &self,
        size: [u32; N],
        image: Image<Out<u8>>,
    ) -> Result<PixelsMut<'a>> {
        let (format, kind) = (arg(image.0)?, arg(image.1)?);
        // SAFETY: that is the length of such an image under the store modes.
        Ok(PixelsMut::new(format, kind, unsafe { image.2.bytes(self.gl.packed_len(format, kind, size)?) }?))
    }

    pub fn draw_pixels(&mut self, size: [u32; 2], image: Image<In<u8>>) -> Compiled {
        // SAFETY: the command reads an image of `size`.
        let pixels = unsafe { self.unpacked(size, image) }?;
        Ok(self.gl.draw_pixels(size, pixels))
    }

    pub fn read_pixels(&mut self, from: [i32; 2], size: [u32; 2], image: Image<Out<u8>>) -> Result<()> {
        // SAFETY: the command writes an image of `size`.
        let pixels = unsafe { self.packed(size, image) }?;
        // A program with no window may never end a frame.
        process::keep_exit_handler_first();
        self.gl.read_pixels(from, size, pixels)
    }

    fn bitmap_len(&self, size: [u32; 2]) -> Result<usize> {
        self.gl.unpacked_len(PixelFormat::ColorIndex, PixelType::Bitmap, size)
    }

    pub fn bitmap(&mut self, size: [u32; 2], origin: [f32; 2], advance: [f32; 2], bits: In<u8>) -> Compiled {
        // SAFETY: the command reads a bitmap of `size`.
        let bits = unsafe { bits.optional_bytes(self.bitmap_len(size)?) }?;
        Ok(self.gl.bitmap(size, origin, advance, bits))
    }

    pub fn polygon_stipple(&mut self, bits: In<u8>) -> Compiled {
        // SAFETY: the command reads a bitmap of that size.
        let bits = unsafe { bits.bytes(self.bitmap_len(STIPPLE_SIZE)?) }?;
        Ok(self.gl.polygon_stipple(bits))
    }

    pub fn get_polygon_stipple(&self, bits: Out<u8>) -> Result<()> {
        let length = self.gl.packed_len(PixelFormat::ColorIndex, PixelType::Bitmap, STIPPLE_SIZE)?;
        // SAFETY: the command writes a bitmap of that size.
        self.gl.get_polygon_stipple(unsafe { bits.bytes(length) }?)
    }

    pub fn pixel_map<T: Scalar>(&mut self, map: PixelMap, size: usize, values: In<T>) -> Compiled {
        // SAFETY: the command reads `size` values.
        Ok(self.gl.pixel_map(map, &unsafe { values.slice(size) }?))
    }

    pub fn get_pixel_map<T: MapEntry>(&self, map: PixelMap, result: Out<T>) -> Result<()> {
        let convert = if map.gives_indices() { T::from_index } else { T::from_component };
        // SAFETY: the command writes the whole map.
        unsafe { result.write_all(self.gl.get_pixel_map(map)?.iter().copied().map(convert)) }
    }
}
