//! Images and bitmaps in the program's memory, and pixel maps.

use bytemuck::Pod;
use relicgl::{PixelFormat, PixelMap, PixelType, Result, Scalar};

use super::pixel_memory::Image;
use super::{Compiled, In, Out, arg};
use crate::current::GlContext;
use crate::process;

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
    pub fn draw_pixels(&mut self, size: [u32; 2], image: Image<In<u8>>) -> Compiled {
        // SAFETY: the command reads an image of `size`.
        let image = unsafe { self.unpacked_image(size, image) }?;
        Ok(self.gl.draw_pixels(size, image.pixels()))
    }

    pub fn read_pixels(&mut self, from: [i32; 2], size: [u32; 2], image: Image<Out<u8>>) -> Result<()> {
        // A program with no window may never end a frame.
        process::keep_exit_handler_first();
        let kind: PixelType = arg(image.1)?;
        match self.pack_offset(image.2, kind.unit())? {
            Some(offset) => self.gl.read_pixels_to_buffer(from, size, arg(image.0)?, kind, offset),
            // SAFETY: the command writes an image of `size`.
            None => unsafe { self.pack_image(size, image, |gl, pixels| gl.read_pixels(from, size, pixels)) },
        }
    }

    fn bitmap_len(&self, size: [u32; 2]) -> Result<usize> {
        self.gl.unpacked_len(PixelFormat::ColorIndex, PixelType::Bitmap, size)
    }

    pub fn bitmap(&mut self, size: [u32; 2], origin: [f32; 2], advance: [f32; 2], bits: In<u8>) -> Compiled {
        // SAFETY: the command reads a bitmap of `size`.
        let bits = unsafe { self.unpacked(bits, self.bitmap_len(size)?, 1) }?;
        Ok(self.gl.bitmap(size, origin, advance, bits.as_deref()))
    }

    pub fn polygon_stipple(&mut self, bits: In<u8>) -> Compiled {
        // SAFETY: the command reads a bitmap of that size.
        let bits = unsafe { self.unpacked_values(bits, self.bitmap_len(STIPPLE_SIZE)?) }?;
        Ok(self.gl.polygon_stipple(&bits))
    }

    pub fn get_polygon_stipple(&mut self, bits: Out<u8>) -> Result<()> {
        let length = self.gl.packed_len(PixelFormat::ColorIndex, PixelType::Bitmap, STIPPLE_SIZE)?;
        // SAFETY: the command writes a bitmap of that size.
        unsafe { self.pack(bits, [length, 1], |gl, bytes| gl.get_polygon_stipple(bytes)) }
    }

    pub fn pixel_map<T: Scalar>(&mut self, map: PixelMap, size: usize, values: In<T>) -> Compiled {
        // SAFETY: the command reads `size` values.
        Ok(self.gl.pixel_map(map, &unsafe { self.unpacked_values(values, size) }?))
    }

    pub fn get_pixel_map<T: MapEntry>(&mut self, map: PixelMap, result: Out<T>) -> Result<()> {
        let convert = if map.gives_indices() { T::from_index } else { T::from_component };
        let entries = Vec::from_iter(self.gl.get_pixel_map(map)?.iter().copied().map(convert));
        let write = |_: &mut _, room: &mut [u8]| {
            room.copy_from_slice(bytemuck::cast_slice(&entries));
            Ok(())
        };
        // SAFETY: the command writes the whole map.
        unsafe { self.pack(result.as_bytes(), [size_of_val(&entries[..]), size_of::<T>()], write) }
    }
}
