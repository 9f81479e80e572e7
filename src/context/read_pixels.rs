//! Reading the framebuffer.

use super::Context;
use crate::draw::Stale;
use crate::error::{check_enum, check_operation};
use crate::memory::collect;
use crate::pixel::{DepthStencil, IMAGE, Kind, Packer, color_of, to_byte};
use crate::record::resource::Canvas;
use crate::record::{ReadSource, Side};
use crate::rect::Rect;
use crate::{ColorBuffer, PixelsMut, Result};

impl Context {
    /// `glReadBuffer`
    pub fn read_buffer(&mut self, buffer: ColorBuffer) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            check_enum(buffer != ColorBuffer::None, "buffer to read", buffer.to_gl())?;
            let config = gl.surfaces.as_ref().map_or(gl.config, |[_, read]| read.canvas.config());
            check_operation(!config.sides(buffer).is_empty(), "the framebuffer has no such colour buffer")?;
            gl.state.pixel_mode.read_buffer = buffer;
            Ok(())
        })
    }

    /// `glReadPixels`, from the bottom left corner `from`. Memory for pixels outside the framebuffer
    /// is left as it is.
    pub fn read_pixels(&mut self, from: [i32; 2], size: [u32; 2], pixels: PixelsMut) -> Result<()> {
        self.check_outside_begin()?;
        let kind = pixels.format.kind();
        let packer = Packer::new(pixels, &size, self.stores.pack)?;
        self.check_readable(kind)?;
        let area = Rect::new(from, size).intersection(self.read_source()?.0.area());
        if area.is_empty() {
            return Ok(());
        }
        let (column, row) = (area.x.abs_diff(from[0]) as usize, area.y.abs_diff(from[1]) as usize);
        let packer = packer.within(column..column + area.width as usize, row);
        match kind {
            Kind::Depth => packer.depths(&self.read_depths(area)?),
            Kind::DepthStencil => packer.depth_stencils(&self.read_depth_stencils(area)?),
            Kind::Index | Kind::Stencil => packer.indices(&self.read_indices(kind, area)?),
            Kind::Color if self.config.color_index => {
                packer.indices_as_colors(&self.read_colors(area)?, self.transfer())
            }
            Kind::Color => packer.colors(&self.read_colors(area)?, self.transfer()),
        }
        Ok(())
    }

    /// The colour buffer to read. Where there is no back buffer, the front one stands in.
    pub(super) fn read_source(&self) -> Result<(Canvas, Side)> {
        let read = self.read_surface()?;
        let sides = read.canvas.config().sides(self.state.pixel_mode.read_buffer);
        Ok((read.canvas.clone(), sides.first().copied().unwrap_or(Side::Front)))
    }

    pub(super) fn check_readable(&self, kind: Kind) -> Result<()> {
        self.read_source()?.0.config().check_has(kind)
    }

    fn read_colors(&mut self, area: Rect) -> Result<Vec<[u8; 4]>> {
        let (canvas, side) = self.read_source()?;
        let has_alpha = canvas.config().alpha;
        let mut colors = self.read_back(ReadSource::Color(canvas, side, area))?;
        if !has_alpha {
            colors.iter_mut().for_each(|color| color[3] = u8::MAX);
        }
        Ok(colors)
    }

    pub(super) fn read_transferred_colors(&mut self, area: Rect) -> Result<Vec<[u8; 4]>> {
        let mut colors = self.read_colors(area)?;
        let (transfer, indexed) = (self.transfer(), self.config.color_index);
        if indexed || !transfer.leaves_colors() {
            for color in &mut colors {
                let value = if indexed {
                    transfer.index_to_color(color[0].into())
                } else {
                    transfer.color(color_of(*color))
                };
                *color = value.to_array().map(to_byte);
            }
        }
        Ok(colors)
    }

    /// After transfer.
    pub(super) fn read_depths(&mut self, area: Rect) -> Result<Vec<f32>> {
        let depths = self.read_back(ReadSource::Depth(self.read_source()?.0, area))?;
        collect(depths.into_iter().map(|depth| self.transfer().depth(f32::from_le_bytes(depth))), IMAGE)
    }

    /// After transfer.
    pub(super) fn read_depth_stencils(&mut self, area: Rect) -> Result<Vec<DepthStencil>> {
        let pairs = self.read_depths(area)?.into_iter().zip(self.read_indices(Kind::Stencil, area)?);
        collect(pairs.map(|(depth, stencil)| DepthStencil::new(depth, stencil)), IMAGE)
    }

    /// Colour or stencil indices, after transfer.
    pub(super) fn read_indices(&mut self, kind: Kind, area: Rect) -> Result<Vec<u32>> {
        let (canvas, side) = self.read_source()?;
        let source = if kind == Kind::Stencil {
            ReadSource::Stencil(canvas, area)
        } else {
            ReadSource::Color(canvas, side, area)
        };
        let pixels = self.read_back(source)?;
        collect(pixels.into_iter().map(|[index, ..]| self.transfer().index(kind, index.into())), IMAGE)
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
