//! Exchanging pictures and sharing textures with a program that uses wgpu 31.

use std::sync::Arc;

use super::Context;
use crate::draw::Stale;
use crate::error::{check_enum, check_operation};
use crate::texture::Shape;
use crate::{Result, TextureTarget};

impl Context {
    /// Makes `texture` itself the images of the bound 2D or rectangle texture, with no copy. GL can then sample
    /// it, or draw into it through a [framebuffer object](Self::framebuffer_texture). Its first row is GL's bottom one.
    ///
    /// It must be `Rgba8Unorm`, `Rgba8UnormSrgb`, `Rgba16Float` or `Rgba32Float`, with `TEXTURE_BINDING`, `COPY_SRC`
    /// and `COPY_DST`. From now on GL's work is on the queue when [`flush`](Self::flush) returns, so flush before
    /// the program uses or changes the texture. Sharing ends if GL is given an image of another size or format, or
    /// samples other mipmap levels than the texture has.
    pub fn tex_image_from_wgpu(&mut self, target: TextureTarget, texture: &wgpu::Texture) -> Result<()> {
        self.check_outside_begin()?;
        let is_flat = matches!(target, TextureTarget::Texture2D | TextureTarget::Rectangle);
        check_enum(is_flat, "target for a wgpu texture", target.to_gl())?;
        let (resident, format) = self.device.share_texture(target, texture)?;
        let shape = Shape::new(target, format, &resident.size[..2], 0, self.device.abilities())?;
        shape.check_fits(target, 0, self.device.abilities())?;
        let bound = self.state.texturing.bound(target).clone();
        self.store_if_attached(&bound);
        bound.lock_for(self.engine.recorder()).share(&Arc::new(resident), shape);
        self.bindings.has_shared = true;
        self.stale |= Stale::TEXTURES;
        Ok(())
    }

    /// Puts the picture that is being drawn into level 0 of `texture`, top row first, stretched to
    /// fit. Its bytes are not converted, even for an sRGB format. The texture needs
    /// `RENDER_ATTACHMENT`. The work is on the queue when this returns.
    pub fn copy_to_wgpu(&mut self, texture: &wgpu::Texture) -> Result<()> {
        self.check_outside_begin()?;
        let draw = self.draw_surface()?;
        let (canvas, palette) = (draw.canvas.clone(), draw.framebuffer.palette());
        self.submit();
        self.device.export_picture(canvas, self.picture_side(), palette, texture)
    }

    /// Replaces the picture that is being drawn with `texture`'s, so that GL can draw over what the
    /// program has submitted. The texture needs `TEXTURE_BINDING`.
    pub fn copy_from_wgpu(&mut self, texture: &wgpu::Texture) -> Result<()> {
        self.check_outside_begin()?;
        check_operation(!self.config.color_index, "colours cannot be drawn as indices")?;
        let canvas = self.draw_surface()?.canvas.clone();
        self.submit();
        let sides = self.picture_sides();
        self.device.import_picture(canvas, sides, texture)
    }
}
