//! The palettes of paletted textures.

use std::sync::Arc;

use super::Context;
use super::texture_image::{Place, pack_texels, texel_rows};
use crate::draw::Stale;
use crate::error::{check_enum, check_value};
use crate::limits::PALETTE_SIZE;
use crate::pixel::{ClientImage, Kind, Packer, Storage};
use crate::texture::{Palette, Shape};
use crate::{
    Capability, ColorTableParam, ColorTableTarget, Error, ImageTarget, InternalFormat, LevelParam, Pixels,
    PixelsMut, Result, TextureTarget, Value,
};

/// Those that belong to a context, and to no texture.
#[derive(Default)]
pub(super) struct Palettes {
    pub shared: Arc<Palette>,
    proxies: [Arc<Palette>; 4],
}

impl ColorTableTarget {
    /// Whether the target only tries a size, and so takes no colours.
    #[doc(hidden)]
    pub fn is_proxy(self) -> bool {
        self as usize >= Self::Proxy1D as usize
    }
}

fn check_colors(pixels: Pixels) -> Result<Pixels> {
    check_enum(pixels.format.kind() == Kind::Color, "format for a palette", pixels.format.to_gl())
        .map(|()| pixels)
}

impl Context {
    fn with_palette<R>(&mut self, target: ColorTableTarget, visit: impl FnOnce(&mut Arc<Palette>) -> R) -> R {
        let texture = match target {
            ColorTableTarget::Texture1D => TextureTarget::Texture1D,
            ColorTableTarget::Texture2D => TextureTarget::Texture2D,
            ColorTableTarget::Texture3D => TextureTarget::Texture3D,
            ColorTableTarget::CubeMap => TextureTarget::CubeMap,
            ColorTableTarget::Shared => return visit(&mut self.palettes.shared),
            proxy => {
                return visit(
                    &mut self.palettes.proxies[proxy as usize - ColorTableTarget::Proxy1D as usize],
                );
            }
        };
        visit(&mut self.state.texturing.bound(texture).lock().palette)
    }

    /// `glColorTableEXT`: gives a palette `width` colours, a power of two up to 256. A texture with a
    /// `ColorIndex` format shows its own, or the shared one under [`Capability::SharedTexturePalette`].
    pub fn color_table(
        &mut self,
        target: ColorTableTarget,
        format: InternalFormat,
        width: u32,
        pixels: Pixels,
    ) -> Result<()> {
        let is_plain = format.kind() == Kind::Color && format.coding().is_none();
        let checked = check_enum(is_plain, "format for a palette", format.to_gl())
            .and(check_value(width == 0 || width.is_power_of_two(), "palette width", width, "a power of two"))
            .and(check_colors(pixels));
        let fits = check_value(width as usize <= PALETTE_SIZE, "palette width", width, "at most 256");
        let blank =
            move |width: u32| Palette { format: format.granted(), colors: vec![[0; 4]; width as usize] };
        if target.is_proxy() {
            self.check_outside_begin().and(checked)?;
            self.with_palette(target, |proxy| *proxy = Arc::new(blank(fits.map_or(0, |()| width))));
            return Ok(());
        }
        let image =
            fits.and(checked).and_then(|pixels| ClientImage::new(pixels, &[width], self.stores.unpack));
        self.image_command(Stale::TEXTURES, image, move |gl, image| {
            gl.recolor(target, blank(width), 0, image)
        })
    }

    /// `glColorSubTableEXT`: replaces `count` colours from `start` on.
    pub fn color_sub_table(
        &mut self,
        target: ColorTableTarget,
        start: u32,
        count: u32,
        pixels: Pixels,
    ) -> Result<()> {
        let pixels = check_enum(!target.is_proxy(), "target that holds a palette", target.to_gl())
            .and(check_colors(pixels));
        let image = pixels.and_then(|pixels| ClientImage::new(pixels, &[count], self.stores.unpack));
        self.image_command(Stale::TEXTURES, image, move |gl, image| {
            let palette = gl.with_palette(target, |palette| Palette::clone(palette));
            gl.recolor(target, palette, start as usize, image)
        })
    }

    /// Gives `target` the palette with the image's colours from `start` on.
    fn recolor(
        &mut self,
        target: ColorTableTarget,
        mut palette: Palette,
        start: usize,
        image: &ClientImage,
    ) -> Result<()> {
        let end = start.saturating_add(image.layout.size[0]);
        check_value(
            end <= palette.colors.len(),
            "end of the colours",
            end as f64,
            "at most the palette's width",
        )?;
        if let Some(mut row) =
            texel_rows(image, (palette.format, Storage::Bytes), self.transfer()).filter(|_| start < end)
        {
            row(0, &mut palette.colors[start..end]);
        }
        self.with_palette(target, |own| *own = Arc::new(palette));
        Ok(())
    }

    /// `glGetColorTableEXT`
    pub fn get_color_table(&mut self, target: ColorTableTarget, pixels: PixelsMut) -> Result<()> {
        self.check_outside_begin()?;
        check_enum(!target.is_proxy(), "target that holds a palette", target.to_gl())?;
        check_enum(pixels.format.kind() == Kind::Color, "format for a palette", pixels.format.to_gl())?;
        let palette = self.with_palette(target, |palette| palette.clone());
        let shape = Shape {
            format: palette.format,
            storage: Storage::Bytes,
            inner: [palette.colors.len() as u32, 1, 1],
            border: [0; 3],
        };
        pack_texels(Packer::new(pixels, &shape.inner[..1], self.stores.pack)?, shape, Some(&palette.colors));
        Ok(())
    }

    /// `glGetColorTableParameterEXT`
    pub fn get_color_table_parameter(
        &mut self,
        target: ColorTableTarget,
        parameter: ColorTableParam,
    ) -> Result<Value> {
        self.check_outside_begin()?;
        let (format, width) =
            self.with_palette(target, |palette| (palette.format, palette.colors.len() as u32));
        let size = match parameter {
            ColorTableParam::Format => return Ok(format.into()),
            ColorTableParam::Width => return Ok(width.into()),
            ColorTableParam::RedSize => LevelParam::RedSize,
            ColorTableParam::GreenSize => LevelParam::GreenSize,
            ColorTableParam::BlueSize => LevelParam::BlueSize,
            ColorTableParam::AlphaSize => LevelParam::AlphaSize,
            ColorTableParam::LuminanceSize => LevelParam::LuminanceSize,
            ColorTableParam::IntensitySize => LevelParam::IntensitySize,
        };
        Ok((format.held_in(Storage::Bytes).bits(size) * width.min(1)).into())
    }

    /// `get_tex_image`, which gives indices as they are and colours through the palette in use.
    pub(super) fn get_paletted_image(
        &mut self,
        target: ImageTarget,
        place: &Place,
        pixels: PixelsMut,
    ) -> Result<()> {
        let (shape, format, mut texture) = (place.shape()?, pixels.format, place.texture.lock());
        let palette = if self.state.on(Capability::SharedTexturePalette) {
            &self.palettes.shared
        } else {
            &texture.palette
        }
        .clone();
        let mut packer = Packer::new(pixels, &shape.size()[..target.dimensions()], self.stores.pack)?;
        let (Some(image), Some(coding)) =
            (texture.image_mut(place.slot.face, place.slot.level), shape.format.coding())
        else {
            return Ok(());
        };
        match format.kind() {
            Kind::Color => {
                let texels = coding.decode(shape.size(), image.encoded()?, &palette)?;
                pack_texels(packer, Shape { format: palette.format, ..shape }, Some(&texels));
            }
            Kind::Index => image.encoded()?.chunks(shape.size()[0].max(1) as usize).for_each(|row| {
                packer.row(&Vec::from_iter(row.iter().map(|&index| u32::from(index).to_ne_bytes())));
            }),
            _ => return Err(Error::InvalidOperation("a paletted texture has only indices and colours")),
        }
        Ok(())
    }
}
