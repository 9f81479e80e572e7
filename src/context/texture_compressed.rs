//! Texture images as S3TC's blocks.

use super::Context;
use super::texture_image::{check_dimensions, in_3d, shape_for};
use crate::draw::Stale;
use crate::error::{check_enum, check_operation, check_value};
use crate::memory::copy;
use crate::pixel::{IMAGE, Word};
use crate::{ImageTarget, InternalFormat, PixelFormat, PixelType, Pixels, Result};

impl InternalFormat {
    /// The bytes of an image of `size` in this format, which must be one of the DXT formats.
    pub fn compressed_len<const N: usize>(self, size: [u32; N]) -> Result<usize> {
        check_enum(self.is_compressed(), "compressed format", self.to_gl())?;
        let size = in_3d(size, 1);
        check_value(
            size.iter().all(|&side| side <= 1 << 16),
            "texture size",
            size[0].max(size[1]),
            "at most the limit",
        )?;
        check_operation(size[2] <= 1, "a compressed image has no depth")?;
        Ok(self.coding().map_or(0, |coding| coding.length(size)))
    }

    /// Fails unless `length` is that of an image of `size`.
    #[doc(hidden)]
    pub fn check_compressed_len<const N: usize>(self, size: [u32; N], length: usize) -> Result<()> {
        check_value(
            length == self.compressed_len(size)?,
            "image size",
            length as f64,
            "that of the image's blocks",
        )
    }
}

impl Context {
    /// `glCompressedTexImage2D`, for one of the DXT formats. With no `blocks` the image is only given its size.
    pub fn compressed_tex_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        format: InternalFormat,
        size: [u32; N],
        blocks: Option<&[u8]>,
    ) -> Result<()> {
        let length = format
            .compressed_len(size)
            .and_then(|own| format.check_compressed_len(size, blocks.map_or(own, <[u8]>::len)));
        if target.is_proxy() {
            return length.and_then(|()| {
                self.tex_image(
                    target,
                    level,
                    format,
                    size,
                    0,
                    Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte),
                )
            });
        }
        let device = self.device.abilities();
        let shape = length.and(target.texture().check_level(level, device)).and_then(|()| {
            let shape = shape_for(target, format, &size, 0, device)?;
            shape.check_fits(target.texture(), level, device).map(|()| shape)
        });
        self.with_blocks(shape, blocks.unwrap_or_default(), move |gl, shape, blocks| {
            let place = gl.place(target, level)?;
            let (mut texture, recorder) =
                (place.texture.lock_for(gl.engine.recorder()), gl.engine.recorder());
            texture.define(place.slot, shape, recorder, None::<fn(usize, &mut [Word])>)?;
            texture.update_blocks(place.slot, [0; 3], shape.size(), blocks, recorder)
        })
    }

    /// `glCompressedTexSubImage2D`. The region must be whole blocks, and `format` the image's.
    pub fn compressed_tex_sub_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        offset: [i32; N],
        size: [u32; N],
        format: InternalFormat,
        blocks: &[u8],
    ) -> Result<()> {
        let checked = check_dimensions(target, N).and(format.check_compressed_len(size, blocks.len()));
        self.with_blocks(checked, blocks, move |gl, (), blocks| {
            let (place, size) = (gl.place(target, level)?, in_3d(size, 1));
            let shape = place.shape()?;
            check_operation(shape.format == format, "the image has another format")?;
            let origin = shape.locate(in_3d(offset, 0), size)?;
            place.texture.lock_for(gl.engine.recorder()).update_blocks(
                place.slot,
                origin,
                size,
                blocks,
                gl.engine.recorder(),
            )
        })
    }

    /// A command that reads `blocks`, which are copied only if a display list needs them.
    fn with_blocks<T: Copy + Send + Sync + 'static>(
        &mut self,
        checked: Result<T>,
        blocks: &[u8],
        run: impl Fn(&mut Self, T, &[u8]) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        match checked {
            Err(error) => self.raise(error),
            Ok(checked) if self.compiler.is_some() => {
                let blocks = copy(blocks, IMAGE)?;
                self.command(Stale::TEXTURES, move |gl| run(gl, checked, &blocks))
            }
            Ok(checked) => {
                self.check_outside_begin()?;
                self.stale |= Stale::TEXTURES;
                run(self, checked, blocks)
            }
        }
    }

    /// `glGetCompressedTexImage`: writes the blocks at the start of `room`.
    pub fn get_compressed_tex_image(
        &mut self,
        target: ImageTarget,
        level: usize,
        room: &mut [u8],
    ) -> Result<()> {
        self.check_outside_begin()?;
        let place = self.place(target, level)?;
        check_operation(place.shape()?.format.is_compressed(), "the image is not compressed")?;
        let mut texture = place.texture.lock();
        let blocks = texture
            .image_mut(place.slot.face, level)
            .as_mut()
            .map(|image| image.encoded())
            .transpose()?
            .unwrap_or_default();
        check_operation(room.len() >= blocks.len(), "the slice is too short for the image's blocks")?;
        room[..blocks.len()].copy_from_slice(blocks);
        Ok(())
    }
}
