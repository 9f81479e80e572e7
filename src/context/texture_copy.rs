//! Texture images from the framebuffer.

use super::Context;
use super::texture_image::{Place, check_dimensions, in_3d, shape_for};
use crate::draw::Stale;
use crate::error::check_operation;
use crate::pixel::Word;
use crate::record::ReadSource;
use crate::record::pixels::{Source, Values};
use crate::rect::Rect;
use crate::texture::Shape;
use crate::wait::wait;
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
            let (place, shape) = (
                gl.settled_place(target, level)?,
                shape_for(target, format, &size, border, gl.device.abilities())?,
            );
            shape.check_fits(target.texture(), level, gl.device.abilities())?;
            gl.check_copy_to(shape)?;
            let [width, height, _] = shape.size();
            if place.shape() != Ok(shape) {
                place.texture.lock_for(gl.engine.recorder()).define(
                    place.slot,
                    shape,
                    gl.engine.recorder(),
                    None::<fn(usize, &mut [Word])>,
                )?;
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
            let place = gl.settled_place(target, level)?;
            let shape = place.shape()?;
            let origin = shape.locate(in_3d(offset, 0), in_3d(size, 1))?;
            gl.check_copy_to(shape)?;
            gl.copy_to_image(&place, shape, origin, Rect::new(from, size))
        })
    }

    fn check_copy_to(&mut self, shape: Shape) -> Result<()> {
        check_operation(!shape.format.is_paletted(), "a paletted texture cannot be copied to")?;
        self.check_readable(shape.format.kind())
    }

    /// Copies the part of `wanted` that the framebuffer has: on the GPU, unless the image has a border or is compressed.
    fn copy_to_image(&mut self, place: &Place, shape: Shape, origin: [u32; 3], wanted: Rect) -> Result<()> {
        let area = wanted.intersection(self.read_source()?.0.area());
        if area.is_empty() {
            return Ok(());
        }
        // Blocks are replaced whole, and what lies outside the framebuffer is undefined.
        let (given, skipped) =
            (origin, [area.x.abs_diff(wanted.x), area.y.abs_diff(wanted.y)].map(|it| it as usize));
        let origin =
            [origin[0] + area.x.abs_diff(wanted.x), origin[1] + area.y.abs_diff(wanted.y), origin[2]];
        let mut source = self.pickup(shape.format.kind(), area, shape.color_format())?;
        if let Values::Depth(transfer) = source.values {
            source.values = Values::DepthTexel(transfer, None);
        }
        self.engine.submit_if_due();
        if shape.border == [0; 3] && !shape.format.is_compressed() {
            return place.texture.lock_for(self.engine.recorder()).copy(
                place.slot,
                origin,
                Source::Framebuffer(source),
                self.engine.recorder(),
            );
        }
        let fetched = wait("read_pixels_async", self.read_back(ReadSource::Framebuffer(source)))?;
        let size = [area.width, area.height, 1];
        let rows: Vec<_> = fetched.rows().collect();
        let (origin, size, [left, below]) = match shape.format.is_compressed() {
            true => (given, [wanted.width, wanted.height, 1], skipped),
            false => (origin, size, [0, 0]),
        };
        let fill = |row: usize, texels: &mut [Word]| {
            let read = row.checked_sub(below).and_then(|row| rows.get(row));
            read.inspect(|read| texels[left..][..read.len()].copy_from_slice(read));
        };
        place.texture.lock_for(self.engine.recorder()).update(
            place.slot,
            origin,
            size,
            self.engine.recorder(),
            fill,
        )
    }
}
