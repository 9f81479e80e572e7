//! Exchanging pictures with a program that uses wgpu 31.

use super::Context;
use crate::Result;
use crate::error::check_operation;

impl Context {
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
