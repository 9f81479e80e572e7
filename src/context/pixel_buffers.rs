//! Pixel buffer objects: images that come from a buffer object, or go to one.

use super::Context;
use crate::error::check_operation;
use crate::pixel::{Kind, Packer};
use crate::record::ReadSource;
use crate::record::pixels::{Pickup, Values};
use crate::rect::Rect;
use crate::texture::ColorFormat;
use crate::{BufferBytes, BufferTarget, PixelFormat, PixelType, PixelsMut, Result};

impl Context {
    /// The bytes from `offset` on in the buffer that is bound for unpacking, if one is. They stand where C
    /// passes an offset as a pointer, in any command that reads an image.
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(1, 1)?;
    /// gl.bind_buffer(BufferTarget::PixelUnpack, 1)?;
    /// gl.buffer_data(BufferTarget::PixelUnpack, &[0_u8, 0, 255, 255], BufferUsage::StreamDraw)?;
    /// let bytes = gl.unpack_buffer_bytes(0)?.expect("a buffer is bound");
    /// gl.draw_pixels([1, 1], Pixels::new(PixelFormat::Rgba, PixelType::UnsignedByte, &bytes))?;
    /// # assert_eq!(gl.image()?.pixel(0, 0), [0, 0, 255, 255]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn unpack_buffer_bytes(&self, offset: usize) -> Result<Option<BufferBytes>> {
        let buffer = self.buffers[BufferTarget::PixelUnpack as usize].as_ref();
        buffer.map(|buffer| Ok(BufferBytes { contents: buffer.contents()?, offset })).transpose()
    }

    /// Lends `write` the bytes from `offset` on in the buffer that is bound for packing, for any command that
    /// writes an image. It fails if no buffer is bound.
    pub fn with_pack_buffer<R>(
        &mut self,
        offset: usize,
        write: impl FnOnce(&mut Self, &mut [u8]) -> Result<R>,
    ) -> Result<R> {
        let buffer = self.bound_buffer(BufferTarget::PixelPack)?.clone();
        let mut bytes = buffer.store().lend()?;
        let result = write(self, bytes.get_mut(offset..).unwrap_or_default());
        buffer.store().take_back(bytes);
        result
    }

    /// `glReadPixels` into the buffer that is bound for packing, at `offset`. It does not wait for the GPU: that
    /// happens when the buffer is next used. A read of transferred colours, or of depth and stencil together, does wait.
    /// In a browser, using the buffer fails until the pixels have come, as they have after
    /// [`finish_async`](Self::finish_async).
    pub fn read_pixels_to_buffer(
        &mut self,
        from: [i32; 2],
        size: [u32; 2],
        format: PixelFormat,
        component: PixelType,
        offset: usize,
    ) -> Result<()> {
        let buffer = self.bound_buffer(BufferTarget::PixelPack)?.clone();
        let length = self.packed_len(format, component, size)?;
        buffer.store().check_unmapped()?;
        let room = buffer.store().len();
        check_operation(
            length == 0 || offset.saturating_add(length) <= room,
            "the image reaches past the end of the buffer object",
        )?;
        let (kind, store) = (format.kind(), self.stores.pack);
        self.check_readable(kind)?;
        let (canvas, side) = self.read_source()?;
        let area = Rect::new(from, size).intersection(canvas.area());
        let is_transferred =
            kind == Kind::Color && (canvas.config().color_index || !self.transfer().leaves_colors());
        if is_transferred || kind == Kind::DepthStencil || area.is_empty() {
            return self.with_pack_buffer(offset, |gl, bytes| {
                gl.read_pixels(from, size, PixelsMut::new(format, component, bytes))
            });
        }
        let colors = (kind == Kind::Color).then(|| canvas.format(side));
        let source = match colors {
            Some(_) => Pickup::new(canvas, area, Values::Color(side, None)),
            None => self.pickup(kind, area, ColorFormat::RGBA)?,
        };
        let pixels = self.send_for(ReadSource::Framebuffer(source));
        let (column, row) = (area.x.abs_diff(from[0]) as usize, area.y.abs_diff(from[1]) as usize);
        buffer.store().expect(pixels, move |fetched, bytes| {
            let packer = Packer::new(PixelsMut::new(format, component, &mut bytes[offset..]), &size, store);
            if let Ok(packer) = packer {
                let mut packer = packer.within(column..column + area.width as usize, row);
                fetched.rows().for_each(|row| match colors {
                    Some(format) => packer.stored_row(row, format.storage, format.base.kept()),
                    None => packer.row(row),
                });
            }
        })
    }
}
