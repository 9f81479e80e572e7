//! Reading the framebuffer.

use super::Context;
use crate::error::check_operation;
use crate::pixel::{DepthStencil, Kind, Packer, Word};
use crate::record::ReadSource;
use crate::record::pixels::{Fetched, Pickup, Values};
use crate::rect::Rect;
use crate::texture::ColorFormat;
use crate::wait::wait;
use crate::{ColorBuffer, PixelsMut, Result};

impl Context {
    /// `glReadPixels`, from the bottom left corner `from`. Memory for pixels outside the framebuffer
    /// is left as it is.
    pub fn read_pixels(&mut self, from: [i32; 2], size: [u32; 2], pixels: PixelsMut) -> Result<()> {
        wait("read_pixels_async", self.read_pixels_async(from, size, pixels))
    }

    /// [`read_pixels`](Self::read_pixels), without blocking.
    pub async fn read_pixels_async(
        &mut self,
        from: [i32; 2],
        size: [u32; 2],
        pixels: PixelsMut<'_>,
    ) -> Result<()> {
        self.check_outside_begin()?;
        let kind = pixels.format.kind();
        let packer = Packer::new(pixels, &size, self.stores.pack)?;
        self.check_readable(kind)?;
        let area = Rect::new(from, size).intersection(self.read_source()?.0.area());
        if area.is_empty() {
            return Ok(());
        }
        let (column, row) = (area.x.abs_diff(from[0]) as usize, area.y.abs_diff(from[1]) as usize);
        let mut packer = packer.within(column..column + area.width as usize, row);
        match kind {
            Kind::Color => return self.read_colors(area, packer).await,
            Kind::DepthStencil => {
                let to_word = |texel| DepthStencil::from_texel(texel).0.to_ne_bytes();
                pack_changed(&self.read_words(kind, area).await?, packer, to_word);
            }
            _ => self.read_words(kind, area).await?.rows().for_each(|row| packer.row(row)),
        }
        Ok(())
    }

    pub(super) fn check_readable(&mut self, kind: Kind) -> Result<()> {
        let config = self.read_source()?.0.config();
        check_operation(
            !(config.is_object && config.multisampled),
            "an object's samples are read by a blit",
        )?;
        let has_color = self.state.pixel_mode.read_buffer != ColorBuffer::None;
        check_operation(kind != Kind::Color || has_color, "no colour buffer is chosen for reading")?;
        config.check_has(kind)
    }

    /// Transfer is left to the CPU, as the client's type may keep more than a byte of its result.
    async fn read_colors(&mut self, area: Rect, mut packer: Packer<'_>) -> Result<()> {
        let (canvas, side) = self.read_source()?;
        let (is_indexed, format) = (canvas.config().color_index, canvas.format(side));
        let source = Pickup::new(canvas, area, Values::Color(side, None));
        let fetched = self.read_back(ReadSource::Framebuffer(source)).await?;
        let (transfer, ColorFormat { base, storage, is_float }) = (self.transfer(), format);
        for row in fetched.rows() {
            if is_indexed {
                packer.exact_colors(row.iter().map(|word| transfer.index_to_color(word[0].into())), false);
            } else if transfer.leaves_colors() {
                packer.stored_row(row, storage, base.kept());
            } else {
                let transferred = |color| transfer.color_for(is_float, base.kept().color(color));
                packer.exact_colors(storage.colors(row).map(transferred), is_float);
            }
        }
        Ok(())
    }

    /// An area of the read buffer after transfer. Colours come in the format `to`, and depth and stencil
    /// together as a texture holds them.
    pub(super) fn pickup(&mut self, kind: Kind, area: Rect, to: ColorFormat) -> Result<Pickup> {
        let ((canvas, side), transfer) = (self.read_source()?, self.transfer());
        let values = match kind {
            Kind::Color if canvas.config().color_index => {
                let values = Values::Index(side, transfer.index_colors());
                return Ok(Pickup { storage: to.storage.raw(), ..Pickup::new(canvas, area, values) });
            }
            Kind::Color => return Ok(Pickup::of_colors(canvas, area, side, Some(transfer), to)),
            Kind::Index => Values::Index(side, transfer.indices(kind)),
            Kind::Stencil => Values::Stencil(transfer.indices(kind)),
            Kind::Depth => Values::Depth(transfer.of_depth()),
            Kind::DepthStencil => {
                Values::DepthTexel(transfer.of_depth(), Some(transfer.indices(Kind::Stencil)))
            }
        };
        Ok(Pickup::new(canvas, area, values))
    }

    pub(super) async fn read_words(&mut self, kind: Kind, area: Rect) -> Result<Fetched> {
        let source = self.pickup(kind, area, ColorFormat::RGBA)?;
        self.read_back(ReadSource::Framebuffer(source)).await
    }
}

fn pack_changed(fetched: &Fetched, mut packer: Packer, change: impl Fn(Word) -> Word) {
    let mut words = vec![[0; 4]; fetched.width];
    for row in fetched.rows() {
        words.iter_mut().zip(row).for_each(|(word, &given)| *word = change(given));
        packer.row(&words);
    }
}

impl crate::Config {
    /// Fails unless there is a buffer that pixels of `kind` can be read from.
    pub(super) fn check_has(self, kind: Kind) -> Result<()> {
        match kind {
            Kind::Color => Ok(()),
            Kind::Index => check_operation(self.color_index, "the framebuffer has no colour indices"),
            Kind::Depth => check_operation(self.depth, "the framebuffer has no depth buffer"),
            Kind::Stencil => check_operation(self.stencil, "the framebuffer has no stencil buffer"),
            Kind::DepthStencil => self.check_has(Kind::Depth).and(self.check_has(Kind::Stencil)),
        }
    }
}
