//! Texture images from and to client memory.

use std::sync::Arc;

use super::Context;
use crate::draw::Stale;
use crate::error::{check_enum, check_operation};
use crate::memory::collect;
use crate::pixel::{ClientImage, DepthStencil, IMAGE, Kind, Packer};
use crate::record::{Command, ReadSource};
use crate::texture::{BaseFormat, Link, Shape, Texture, TextureImage, TextureObject};
use crate::{
    Error, ImageTarget, InternalFormat, LevelParam, PixelFormat, Pixels, PixelsMut, Result, TextureTarget,
    Value,
};

const UNDEFINED: Error = Error::InvalidOperation("the texture has no image at that level");

/// One image of a bound texture.
pub(crate) struct Place {
    pub texture: Texture,
    pub face: usize,
    pub level: usize,
}

impl Place {
    pub fn shape(&self) -> Result<Shape> {
        self.texture.lock().image(self.face, self.level).map(|image| image.shape).ok_or(UNDEFINED)
    }
}

/// Pads a size or an offset to three dimensions.
pub(super) fn in_3d<T: Copy, const N: usize>(given: [T; N], rest: T) -> [T; 3] {
    std::array::from_fn(|axis| given.get(axis).copied().unwrap_or(rest))
}

pub(super) fn check_dimensions(target: ImageTarget, dimensions: usize) -> Result<()> {
    check_enum(target.dimensions() == dimensions, "target for an image of these dimensions", target.to_gl())
}

pub(super) fn shape_for(
    target: ImageTarget,
    format: InternalFormat,
    sides: &[u32],
    border: u32,
) -> Result<Shape> {
    check_dimensions(target, sides.len())?;
    let solid = target.texture() == TextureTarget::Texture3D;
    check_operation(!solid || format.base() != BaseFormat::Depth, "a 3D texture cannot hold depth")?;
    Shape::new(target.texture(), format, sides, border)
}

pub(super) fn depth_texels(depths: Vec<f32>) -> Result<Vec<[u8; 4]>> {
    collect(depths.into_iter().map(|depth| DepthStencil::new(depth, 0).to_texel()), IMAGE)
}

pub(super) fn depth_stencil_texels(pixels: Vec<DepthStencil>) -> Result<Vec<[u8; 4]>> {
    collect(pixels.into_iter().map(DepthStencil::to_texel), IMAGE)
}

/// Fails unless pixels of `format` can go into or come out of an image of `shape`.
fn check_exchange(shape: Shape, format: PixelFormat) -> Result<()> {
    let has_depth = matches!(format.kind(), Kind::Depth | Kind::DepthStencil);
    let agree = (shape.format.base() == BaseFormat::Depth) == has_depth;
    check_operation(agree, "only depth goes into or comes out of a depth texture")?;
    check_enum(format.kind() != Kind::Stencil, "format for a texture", format.to_gl())
}

impl Context {
    /// `glTexImage1D`, `2D` and `3D`, by the length of `size`, which includes the border.
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// let texels = [[255, 0, 0, 255], [0, 0, 255, 255]];
    /// gl.tex_image(ImageTarget::Texture2D, 0, InternalFormat::Rgba, [2, 1], 0, Pixels::rgba(&texels))?;
    /// gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter, Filter::Nearest)?;
    /// gl.enable(Capability::Texture2D)?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn tex_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        format: InternalFormat,
        size: [u32; N],
        border: u32,
        pixels: Pixels,
    ) -> Result<()> {
        let shape = shape_for(target, format, &size, border).and_then(|shape| {
            target.texture().check_level(level)?;
            check_exchange(shape, pixels.format).map(|()| shape)
        });
        let fits = shape.clone().and_then(|shape| shape.check_fits(target.texture(), level).map(|()| shape));
        if target.is_proxy() {
            self.check_outside_begin()?;
            shape.and(self.unpacked_len(pixels.format, pixels.component, [0; N]))?;
            self.proxies[target.texture() as usize][level] = fits.ok();
            return Ok(());
        }
        let shape = match fits {
            Ok(shape) => shape,
            Err(error) => return self.raise(error),
        };
        let image = ClientImage::new(pixels, &size, self.stores.unpack);
        self.image_command(Stale::TEXTURES, image, move |gl, image| {
            let (place, texels) = (gl.place(target, level)?, gl.texels_of(image)?);
            gl.define_image(&place, shape, texels)
        })
    }

    /// `glTexSubImage1D`, `2D` and `3D`, by the length of `offset` and `size`.
    pub fn tex_sub_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        offset: [i32; N],
        size: [u32; N],
        pixels: Pixels,
    ) -> Result<()> {
        let image =
            check_dimensions(target, N).and_then(|()| ClientImage::new(pixels, &size, self.stores.unpack));
        let (offset, size) = (in_3d(offset, 0), in_3d(size, 1));
        self.image_command(Stale::TEXTURES, image, move |gl, image| {
            let place = gl.place(target, level)?;
            let shape = place.shape()?;
            check_exchange(shape, image.layout.format)?;
            let origin = shape.locate(offset, size)?;
            if image.has_data() {
                let texels = gl.texels_of(image)?;
                gl.update_image(&place, origin, size, texels)?;
            }
            Ok(())
        })
    }

    /// `glGetTexImage`: a whole image, with its border.
    pub fn get_tex_image(&mut self, target: ImageTarget, level: usize, pixels: PixelsMut) -> Result<()> {
        self.check_outside_begin()?;
        let place = self.place(target, level)?;
        let readable = matches!(pixels.format.kind(), Kind::Color | Kind::Depth | Kind::DepthStencil);
        check_enum(readable, "format to read a texture in", pixels.format.to_gl())?;
        self.packed_len(pixels.format, pixels.component, [0])?;
        let mut texture = place.texture.lock();
        self.fetch_newer_texels(&mut texture);
        self.device.take_fault()?;
        let Some(TextureImage { shape, texels, .. }) = texture.image(place.face, level) else {
            return Ok(());
        };
        check_exchange(*shape, pixels.format)?;
        let (kind, format) = (pixels.format.kind(), shape.format);
        check_operation(kind != Kind::DepthStencil || kind == format.kind(), "the texture has no stencil")?;
        let packer = Packer::new(pixels, &shape.size()[..target.dimensions()], self.stores.pack)?;
        let (base, texels) = (format.base(), texels.iter().copied());
        match kind {
            Kind::Depth => {
                packer.depths(&collect(texels.map(|texel| DepthStencil::from_texel(texel).depth()), IMAGE)?)
            }
            Kind::DepthStencil => {
                packer.depth_stencils(&collect(texels.map(DepthStencil::from_texel), IMAGE)?)
            }
            _ => packer.texels(&collect(texels.map(|texel| base.read_back(texel)), IMAGE)?),
        }
        Ok(())
    }

    /// `glGetTexLevelParameter`
    pub fn get_tex_level_parameter(
        &self,
        target: ImageTarget,
        level: usize,
        parameter: LevelParam,
    ) -> Result<Value> {
        self.check_outside_begin()?;
        target.texture().check_level(level)?;
        check_operation(parameter != LevelParam::CompressedImageSize, "the image is not compressed")?;
        let shape = match target.is_proxy() {
            true => self.proxies[target.texture() as usize][level],
            false => self.place(target, level)?.shape().ok(),
        };
        let Some(shape) = shape else { return Ok(u32::from(parameter == LevelParam::InternalFormat).into()) };
        Ok(Value::from(match parameter {
            LevelParam::Width => shape.size()[0],
            LevelParam::Height => shape.size()[1],
            LevelParam::Depth => shape.size()[2],
            LevelParam::Border => shape.border[0],
            LevelParam::InternalFormat => shape.format.to_gl(),
            LevelParam::StencilSize if shape.format.kind() == Kind::DepthStencil => u8::BITS,
            _ => shape.format.base().bits(parameter),
        }))
    }

    pub(crate) fn place(&self, target: ImageTarget, level: usize) -> Result<Place> {
        check_enum(!target.is_proxy(), "target that holds an image", target.to_gl())?;
        target.texture().check_level(level)?;
        Ok(Place {
            texture: self.state.texturing.bound(target.texture()).clone(),
            face: target.face(),
            level,
        })
    }

    fn texels_of(&self, image: &ClientImage) -> Result<Vec<[u8; 4]>> {
        match image.layout.format.kind() {
            Kind::Depth => depth_texels(image.depths(self.transfer())?),
            Kind::DepthStencil => depth_stencil_texels(image.depth_stencils(self.transfer())?),
            _ => image.colors(self.transfer()),
        }
    }

    pub(super) fn define_image(&mut self, place: &Place, shape: Shape, texels: Vec<[u8; 4]>) -> Result<()> {
        if place.shape() == Ok(shape) {
            return self.update_image(place, [0; 3], shape.size(), texels);
        }
        let mut texture = place.texture.lock();
        *texture.image_mut(place.face, place.level) = Some(TextureImage::new(shape, texels));
        if texture.generates_from(place.level) {
            texture.generate_mipmaps(place.face)?;
        }
        Ok(())
    }

    pub(super) fn update_image(
        &mut self,
        place: &Place,
        origin: [u32; 3],
        size: [u32; 3],
        texels: Vec<[u8; 4]>,
    ) -> Result<()> {
        let mut texture = place.texture.lock();
        let Some(image) = texture.image_mut(place.face, place.level).as_mut().filter(|_| !texels.is_empty())
        else {
            return Ok(());
        };
        if let Some((link, upload)) = image.update(origin, size, texels)? {
            self.submit_if_due();
            self.recorder.recording.held += size_of_val(&upload.texels[..]);
            self.recorder.push(Command::UpdateTexture(link.texture, Box::new(upload)));
        }
        if texture.generates_from(place.level) {
            self.fetch_newer_texels(&mut texture);
            texture.generate_mipmaps(place.face)?;
        }
        Ok(())
    }

    /// Brings back the images that copies from the framebuffer have changed on the GPU.
    pub(crate) fn fetch_newer_texels(&mut self, texture: &mut TextureObject) {
        for image in texture.images_mut().filter(|image| image.gpu_is_newer) {
            image.gpu_is_newer = false;
            let Some(Link { texture, level, face }) = image.link.clone() else { continue };
            // If the device fails, the old texels are all that there is.
            if let Some(texels) = self.fetch(ReadSource::Texture { texture, level, face }) {
                image.texels = Arc::new(texels);
            }
        }
    }
}
