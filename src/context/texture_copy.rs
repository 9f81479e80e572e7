//! Texture images from the framebuffer.

use super::Context;
use super::texture_image::{Place, check_dimensions, depth_stencil_texels, depth_texels, in_3d, shape_for};
use crate::draw::Stale;
use crate::memory::allocate;
use crate::pixel::{IMAGE, Kind};
use crate::record::{Command, TextureCopy};
use crate::rect::Rect;
use crate::texture::{BaseFormat, Shape};
use crate::{ImageTarget, InternalFormat, Result};

impl Context {
    /// `glCopyTexImage1D` and `2D`, by the length of `size`, which includes the border. `from` is
    /// the bottom left corner in the read buffer.
    pub fn copy_tex_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        format: InternalFormat,
        from: [i32; 2],
        size: [u32; N],
        border: u32,
    ) -> Result<()> {
        const { assert!(N == 1 || N == 2, "a copied image has one or two dimensions") };
        self.command(Stale::TEXTURES, move |gl| {
            let (place, shape) = (gl.place(target, level)?, shape_for(target, format, &size, border)?);
            shape.check_fits(target.texture(), level)?;
            gl.check_readable(shape.format.kind())?;
            let [width, height, _] = shape.size();
            if place.shape() != Ok(shape) {
                gl.define_image(&place, shape, allocate(width as usize * height as usize, IMAGE)?)?;
            }
            gl.copy_to_image(&place, shape, [0; 3], Rect::new(from, [width, height]))
        })
    }

    /// `glCopyTexSubImage1D`, `2D` and `3D`, by the length of `offset`. For 1D, the height is 1.
    pub fn copy_tex_sub_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        offset: [i32; N],
        from: [i32; 2],
        size: [u32; 2],
    ) -> Result<()> {
        self.command(Stale::TEXTURES, move |gl| {
            check_dimensions(target, N)?;
            let place = gl.place(target, level)?;
            let shape = place.shape()?;
            let origin = shape.locate(in_3d(offset, 0), in_3d(size, 1))?;
            gl.check_readable(shape.format.kind())?;
            gl.copy_to_image(&place, shape, origin, Rect::new(from, size))
        })
    }

    /// Copies the part of `wanted` that the framebuffer has: on the GPU, if nothing needs converting.
    fn copy_to_image(&mut self, place: &Place, shape: Shape, origin: [u32; 3], wanted: Rect) -> Result<()> {
        let (canvas, side) = self.read_source()?;
        let area = wanted.intersection(canvas.area());
        if area.is_empty() {
            return Ok(());
        }
        let origin =
            [origin[0] + area.x.abs_diff(wanted.x), origin[1] + area.y.abs_diff(wanted.y), origin[2]];
        let (format, config) = (shape.format.base(), canvas.config());
        let unconverted = format != BaseFormat::Depth
            && !config.color_index
            && (config.alpha || !format.has_alpha())
            && self.transfer().leaves_colors();
        let mut texture = place.texture.lock();
        if unconverted
            && !texture.generates_from(place.level)
            && let Some(image) = texture.image_mut(place.face, place.level)
            && let Some(link) = image.direct_link().cloned()
        {
            image.gpu_is_newer = true;
            let origin = [origin[0], origin[1], origin[2] + link.face];
            let copy = TextureCopy { canvas, side, area, texture: link.texture, level: link.level, origin };
            self.submit_if_due();
            self.recorder.push(Command::CopyToTexture(Box::new(copy)));
            return Ok(());
        }
        drop(texture);
        let texels = match shape.format.kind() {
            Kind::Depth => depth_texels(self.read_depths(area)?)?,
            Kind::DepthStencil => depth_stencil_texels(self.read_depth_stencils(area)?)?,
            _ => self.read_transferred_colors(area)?,
        };
        self.update_image(place, origin, [area.width, area.height, 1], texels)
    }
}
