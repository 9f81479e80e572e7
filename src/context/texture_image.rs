//! Texture images from and to client memory.

use super::Context;
use crate::abilities::Abilities;
use crate::draw::Stale;
use crate::error::{check_enum, check_operation};
use crate::pixel::{ClientImage, DepthStencil, Kept, Kind, Packer, Storage, Transfer, Unpacker, Word};
use crate::record::ReadSource;
use crate::record::pixels::Source;
use crate::texture::{BaseFormat, Palette, Shape, Slot, Texture};
use crate::wait::wait;
use crate::{
    Error, ImageTarget, InternalFormat, LevelParam, PixelFormat, Pixels, PixelsMut, Result, TextureTarget,
    Value,
};

const UNDEFINED: Error = Error::InvalidOperation("the texture has no image at that level");

/// One image of a bound texture.
pub(crate) struct Place {
    pub texture: Texture,
    pub slot: Slot,
}

impl Place {
    pub fn shape(&self) -> Result<Shape> {
        self.texture.lock().image(self.slot.face, self.slot.level).map(|image| image.shape).ok_or(UNDEFINED)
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
    device: &Abilities,
) -> Result<Shape> {
    check_dimensions(target, sides.len())?;
    let solid = target.texture() == TextureTarget::Texture3D;
    check_operation(!solid || format.base() != BaseFormat::Depth, "a 3D texture cannot hold depth")?;
    if format.is_compressed() {
        let is_flat = matches!(target.texture(), TextureTarget::Texture2D | TextureTarget::CubeMap);
        check_operation(!solid && border == 0, "a compressed image has no depth and no border")?;
        check_enum(is_flat, "format for that target", format.to_gl())?;
    }
    Shape::new(target.texture(), format, sides, border, device)
}

/// What gives the rows of an image's texels, if it has data.
pub(super) fn texel_rows<'a>(
    image: &'a ClientImage,
    (format, storage): (InternalFormat, Storage),
    transfer: Transfer<'a>,
) -> Option<impl FnMut(usize, &mut [Word])> {
    let kind = Some(image.layout.format.kind())
        .filter(|&kind| kind != Kind::Index || format.is_paletted())
        .unwrap_or(Kind::Color);
    let rows = |mut unpacker: Unpacker<'a>| {
        move |row, texels: &mut [Word]| match storage.is_wide() {
            true => unpacker.wide_row(row, texels, storage, format.storage().is_float()),
            false => unpacker.texel_row(row, texels),
        }
    };
    image.unpacker(kind, transfer).map(rows)
}

/// Writes texels as `get_tex_image` gives them. `None` stands for zeros.
pub(super) fn pack_texels(mut packer: Packer, shape: Shape, texels: Option<&[Word]>) {
    let ([width, height, depth], format) = (shape.size(), packer.format());
    let Kept(mut kept) = shape.format.base().kept();
    // A texture's luminance is its red, and not the sum.
    if matches!(format, PixelFormat::Luminance | PixelFormat::LuminanceAlpha) {
        kept[1..3].fill(false);
    }
    let length = shape.words(width);
    let (zeros, mut words) = (vec![[0; 4]; length], vec![[0; 4]; length]);
    for row in (0..(height * depth) as usize).filter(|_| width > 0) {
        let texels = texels.map_or(&zeros[..], |texels| &texels[row * length..][..length]);
        let pairs = words.iter_mut().zip(texels.iter().map(|&it| DepthStencil::from_texel(it)));
        match format.kind() {
            Kind::Depth => pairs.for_each(|(to, it)| *to = it.depth().to_ne_bytes()),
            Kind::DepthStencil => pairs.for_each(|(to, it)| *to = it.0.to_ne_bytes()),
            _ => {
                packer.stored_row(texels, shape.storage, Kept(kept));
                continue;
            }
        }
        packer.row(&words);
    }
}

/// Fails unless pixels of `format` can go into or come out of an image of `shape`.
fn check_exchange(shape: Shape, format: PixelFormat) -> Result<()> {
    let has_depth = matches!(format.kind(), Kind::Depth | Kind::DepthStencil);
    let agree = (shape.format.base() == BaseFormat::Depth) == has_depth;
    check_operation(agree, "only depth goes into or comes out of a depth texture")?;
    check_operation(
        !shape.format.is_paletted() || format.kind() == Kind::Index,
        "only indices go into a paletted texture",
    )?;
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
        let device = self.device.abilities();
        let shape = shape_for(target, format, &size, border, device).and_then(|shape| {
            target.texture().check_level(level, device)?;
            check_exchange(shape, pixels.format).map(|()| shape)
        });
        let fits =
            shape.clone().and_then(|shape| shape.check_fits(target.texture(), level, device).map(|()| shape));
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
            let place = gl.settled_place(target, level)?;
            if place.shape() == Ok(shape) && image.has_data() {
                return gl.update_image(&place, [0; 3], shape.size(), image);
            }
            gl.engine.submit_if_due();
            let rows = texel_rows(
                image,
                (format, shape.storage),
                Transfer { mode: &gl.state.pixel_mode, maps: &gl.pixel_maps },
            );
            place.texture.lock_for(gl.engine.recorder()).define(place.slot, shape, gl.engine.recorder(), rows)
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
            let place = gl.settled_place(target, level)?;
            let shape = place.shape()?;
            check_exchange(shape, image.layout.format)?;
            gl.update_image(&place, shape.locate(offset, size)?, size, image)
        })
    }

    fn update_image(
        &mut self,
        place: &Place,
        origin: [u32; 3],
        size: [u32; 3],
        image: &ClientImage,
    ) -> Result<()> {
        self.engine.submit_if_due();
        let transfer = Transfer { mode: &self.state.pixel_mode, maps: &self.pixel_maps };
        let Shape { format, storage, .. } = place.shape()?;
        let Some(mut rows) = texel_rows(image, (format, storage), transfer) else { return Ok(()) };
        let (mut texture, slot) = (place.texture.lock_for(self.engine.recorder()), place.slot);
        if texture.image_mut(slot.face, slot.level).as_mut().is_some_and(|it| it.streams(origin, size))
            && let Some(staged) = self.device.stage([size[0], size[1]], &mut rows)
        {
            self.engine.recorder().recording.count_staged(staged.size);
            return texture.copy(slot, origin, Source::Staged(staged), self.engine.recorder());
        }
        texture.update(slot, origin, size, self.engine.recorder(), rows)
    }

    /// `glGetTexImage`: a whole image, with its border.
    pub fn get_tex_image(&mut self, target: ImageTarget, level: usize, pixels: PixelsMut) -> Result<()> {
        wait("get_tex_image_async", self.get_tex_image_async(target, level, pixels))
    }

    /// [`get_tex_image`](Self::get_tex_image), without blocking. Only an image that the GPU has written is waited for.
    pub async fn get_tex_image_async(
        &mut self,
        target: ImageTarget,
        level: usize,
        pixels: PixelsMut<'_>,
    ) -> Result<()> {
        self.check_outside_begin()?;
        let place = self.settled_place(target, level)?;
        if place.shape().is_ok_and(|shape| shape.format.is_paletted()) {
            return self.get_paletted_image(target, &place, pixels);
        }
        let readable = matches!(pixels.format.kind(), Kind::Color | Kind::Depth | Kind::DepthStencil);
        check_enum(readable, "format to read a texture in", pixels.format.to_gl())?;
        self.packed_len(pixels.format, pixels.component, [0])?;
        let Ok(shape) = place.shape() else { return Ok(()) };
        check_exchange(shape, pixels.format)?;
        let kind = pixels.format.kind();
        check_operation(
            kind != Kind::DepthStencil || kind == shape.format.kind(),
            "the texture has no stencil",
        )?;
        let packer = Packer::new(pixels, &shape.size()[..target.dimensions()], self.stores.pack)?;
        let region = {
            let mut texture = place.texture.lock_for(self.engine.recorder());
            let Some(image) =
                texture.image_mut(place.slot.face, level).as_mut().filter(|it| it.shape == shape)
            else {
                return Ok(());
            };
            let Some(region) = image.newer_on_gpu() else {
                return image
                    .decode(&Palette::default())
                    .map(|()| pack_texels(packer, shape, image.texels()));
            };
            region
        };
        // The host's copy stays out of date, as another context may change the texture meanwhile.
        let texels = self.read_back(ReadSource::Texture(region)).await?.to_vec()?;
        pack_texels(packer, shape, Some(&texels));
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
        target.texture().check_level(level, self.device.abilities())?;
        let shape = match target.is_proxy() {
            true => self.proxies[target.texture() as usize][level],
            false => self.place(target, level)?.shape().ok(),
        };
        let is_compressed = shape.is_some_and(|shape| shape.format.is_compressed());
        let has_size = is_compressed && !target.is_proxy();
        check_operation(
            parameter != LevelParam::CompressedImageSize || has_size,
            "the image is not compressed",
        )?;
        let Some(shape) = shape else { return Ok(u32::from(parameter == LevelParam::InternalFormat).into()) };
        Ok(Value::from(match parameter {
            LevelParam::Width => shape.size()[0],
            LevelParam::Height => shape.size()[1],
            LevelParam::Depth => shape.size()[2],
            LevelParam::Border => shape.border[0],
            LevelParam::InternalFormat => shape.format.to_gl(),
            LevelParam::Compressed => is_compressed.into(),
            LevelParam::CompressedImageSize => {
                shape.format.coding().map_or(0, |it| it.length(shape.size())) as u32
            }
            _ if shape.format.is_paletted() => u8::BITS * u32::from(parameter == LevelParam::IndexSize),
            LevelParam::StencilSize if shape.format.kind() == Kind::DepthStencil => u8::BITS,
            _ => match parameter.size_for_type() {
                Some(size) => {
                    u32::from(shape.format.base().has(size)) * shape.color_format().component_type()
                }
                None => shape.bits(parameter),
            },
        }))
    }

    /// `place`, for a command that uses or changes the texels.
    pub(super) fn settled_place(&mut self, target: ImageTarget, level: usize) -> Result<Place> {
        self.place(target, level).inspect(|place| self.store_if_attached(&place.texture))
    }

    /// `glGenerateMipmap`: fills the levels above the base one, of the texture that is bound.
    pub fn generate_mipmap(&mut self, target: TextureTarget) -> Result<()> {
        self.check_outside_begin()?;
        check_enum(target != TextureTarget::Rectangle, "target with mipmaps", target.to_gl())?;
        let texture = self.state.texturing.bound(target).clone();
        self.store_if_attached(&texture);
        self.engine.submit_if_due();
        self.stale |= Stale::TEXTURES;
        texture.lock_for(self.engine.recorder()).generate_all_mipmaps(self.engine.recorder())
    }

    pub(crate) fn place(&self, target: ImageTarget, level: usize) -> Result<Place> {
        check_enum(!target.is_proxy(), "target that holds an image", target.to_gl())?;
        target.texture().check_level(level, self.device.abilities())?;
        Ok(Place {
            texture: self.state.texturing.bound(target.texture()).clone(),
            slot: Slot { face: target.face(), level },
        })
    }
}
