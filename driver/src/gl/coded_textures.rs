//! Compressed images, and the palettes of textures.

use relicgl::{
    ColorTableParam, ColorTableTarget, Error, ImageTarget, InternalFormat, LevelParam, Pixels, Result,
};

use super::parameters::Answer;
use super::{Compiled, In, Out, arg};
use crate::current::GlContext;

#[allow(clippy::too_many_arguments, reason = "GL's commands have them")]
impl GlContext {
    pub fn compressed_tex_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        format: InternalFormat,
        size: [u32; N],
        border: u32,
        length: usize,
        data: In<u8>,
    ) -> Compiled {
        format.check_compressed_len(size, length)?;
        if border != 0 {
            return Err(Error::InvalidOperation("a compressed image has no border"));
        }
        // SAFETY: the command reads `length` bytes.
        let blocks = if target.is_proxy() { None } else { unsafe { self.unpacked(data, length, 1) }? };
        Ok(self.gl.compressed_tex_image(target, level, format, size, blocks.as_deref()))
    }

    pub fn compressed_tex_sub_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        offset: [i32; N],
        size: [u32; N],
        format: InternalFormat,
        length: usize,
        data: In<u8>,
    ) -> Compiled {
        format.check_compressed_len(size, length)?;
        // SAFETY: the command reads `length` bytes.
        let blocks = unsafe { self.unpacked(data, length, 1) }?;
        Ok(self.gl.compressed_tex_sub_image(
            target,
            level,
            offset,
            size,
            format,
            blocks.as_deref().unwrap_or_default(),
        ))
    }

    pub fn get_compressed_tex_image(
        &mut self,
        target: ImageTarget,
        level: usize,
        image: Out<u8>,
    ) -> Result<()> {
        let length =
            self.gl.get_tex_level_parameter(target, level, LevelParam::CompressedImageSize)?.int() as usize;
        // SAFETY: the command writes all of the image's blocks.
        unsafe { self.pack(image, [length, 1], |gl, room| gl.get_compressed_tex_image(target, level, room)) }
    }

    /// The internal format may be a count of components.
    pub fn color_table(
        &mut self,
        target: ColorTableTarget,
        internal: u32,
        width: u32,
        format: u32,
        kind: u32,
        colors: In<u8>,
    ) -> Compiled {
        let internal = InternalFormat::from_components(internal.cast_signed())?;
        // SAFETY: the command reads a row of `width` pixels.
        let image = (!target.is_proxy())
            .then(|| unsafe { self.unpacked_image([width], (format, kind, colors)) })
            .transpose()?;
        let pixels = image.as_ref().map_or(Pixels::none(arg(format)?, arg(kind)?), |image| image.pixels());
        Ok(self.gl.color_table(target, internal, width, pixels))
    }

    pub fn color_sub_table(
        &mut self,
        target: ColorTableTarget,
        start: u32,
        count: u32,
        format: u32,
        kind: u32,
        colors: In<u8>,
    ) -> Compiled {
        // SAFETY: the command reads a row of `count` pixels.
        let image = unsafe { self.unpacked_image([count], (format, kind, colors)) }?;
        Ok(self.gl.color_sub_table(target, start, count, image.pixels()))
    }

    pub fn get_color_table(
        &mut self,
        target: ColorTableTarget,
        format: u32,
        kind: u32,
        colors: Out<u8>,
    ) -> Result<()> {
        let width = self.gl.get_color_table_parameter(target, ColorTableParam::Width)?.int() as u32;
        // SAFETY: the command writes the whole palette as a row.
        unsafe {
            self.pack_image([width], (format, kind, colors), |gl, pixels| gl.get_color_table(target, pixels))
        }
    }

    pub fn get_color_table_parameter(
        &mut self,
        target: ColorTableTarget,
        name: ColorTableParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_color_table_parameter(target, name)?)
    }
}
