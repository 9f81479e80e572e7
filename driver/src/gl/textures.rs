//! Texture images, parameters and units.

use relicgl::{
    Context, Coord, EnvParam, EnvTarget, Error, ImageTarget, InternalFormat, LevelParam, Pixels, PixelsMut,
    Result, Scalar, TexGenParam, TexParam, TextureTarget,
};

use super::arguments::{Numbered, Unit};
use super::parameters::{Answer, Setting};
use super::pixel_memory::Image;
use super::{Compiled, In, Out, arg};
use crate::current::GlContext;

fn check_env_target(target: EnvTarget, name: EnvParam) -> Result<()> {
    if name.target() == target {
        return Ok(());
    }
    Err(Error::InvalidEnum { what: "parameter for this environment target", token: name.to_gl() })
}

impl GlContext {
    /// It converts its own arguments, as a display list takes nothing of a proxy, not even an error.
    pub fn tex_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: i32,
        components: i32,
        sides: [i32; N],
        border: i32,
        image: Image<In<u8>>,
    ) -> Compiled {
        let is_proxy = target.is_proxy();
        let mut define = || {
            let mut size = [0; N];
            for (side, given) in size.iter_mut().zip(sides) {
                *side = arg(given)?;
            }
            // SAFETY: the command reads an image of `size`.
            let unpacked = (!is_proxy).then(|| unsafe { self.unpacked_image(size, image) }).transpose()?;
            let pixels =
                unpacked.as_ref().map_or(Pixels::none(arg(image.0)?, arg(image.1)?), |it| it.pixels());
            let format = InternalFormat::from_components(components)?;
            Ok(self.gl.tex_image(target, arg(level)?, format, size, arg(border)?, pixels))
        };
        define().or_else(|error| if is_proxy { Ok(Err(error)) } else { Err(error) })
    }

    pub fn tex_sub_image<const N: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        offset: [i32; N],
        size: [u32; N],
        image: Image<In<u8>>,
    ) -> Compiled {
        // SAFETY: the command reads an image of `size`.
        let image = unsafe { self.unpacked_image(size, image) }?;
        Ok(self.gl.tex_sub_image(target, level, offset, size, image.pixels()))
    }

    /// The 1D command has no height.
    pub fn copy_tex_sub_image<const N: usize, const SIDES: usize>(
        &mut self,
        target: ImageTarget,
        level: usize,
        offset: [i32; N],
        from: [i32; 2],
        size: [u32; SIDES],
    ) -> Compiled {
        Ok(self.gl.copy_tex_sub_image(
            target,
            level,
            offset,
            from,
            [size[0], size.get(1).copied().unwrap_or(1)],
        ))
    }

    pub fn get_tex_image(&mut self, target: ImageTarget, level: usize, image: Image<Out<u8>>) -> Result<()> {
        let side = |name| self.gl.get_tex_level_parameter(target, level, name).map(|side| side.int() as u32);
        let [width, height, depth] =
            [side(LevelParam::Width)?, side(LevelParam::Height)?, side(LevelParam::Depth)?];
        let write = |gl: &mut Context, pixels: PixelsMut| gl.get_tex_image(target, level, pixels);
        // SAFETY: the command writes the whole image. Only a 3D one skips images.
        unsafe {
            match target.dimensions() {
                3 => self.pack_image([width, height, depth], image, write),
                _ => self.pack_image([width, height], image, write),
            }
        }
    }

    pub fn get_tex_level_parameter(
        &self,
        target: ImageTarget,
        level: usize,
        name: LevelParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_tex_level_parameter(target, level, name)?)
    }

    pub fn tex_parameter(
        &mut self,
        target: TextureTarget,
        name: TexParam,
        setting: impl Setting,
    ) -> Compiled {
        Ok(self.gl.tex_parameter(target, name, setting.value_of(name)?))
    }

    pub fn get_tex_parameter(
        &self,
        target: TextureTarget,
        name: TexParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_tex_parameter(target, name)?)
    }

    pub fn tex_env(&mut self, target: EnvTarget, name: EnvParam, setting: impl Setting) -> Compiled {
        check_env_target(target, name)?;
        Ok(self.gl.tex_env(name, setting.value_of(name)?))
    }

    pub fn get_tex_env(&self, target: EnvTarget, name: EnvParam, result: Out<impl Answer>) -> Result<()> {
        check_env_target(target, name)?;
        result.answer(self.gl.get_tex_env(name)?)
    }

    pub fn tex_gen(&mut self, coord: Coord, name: TexGenParam, setting: impl Setting) -> Compiled {
        Ok(self.gl.tex_gen(coord, name, setting.value_of(name)?))
    }

    pub fn get_tex_gen(&self, coord: Coord, name: TexGenParam, result: Out<impl Answer>) -> Result<()> {
        result.answer(self.gl.get_tex_gen(coord, name)?)
    }

    pub fn active_texture(&mut self, Numbered(unit): Unit) -> Compiled {
        Ok(self.gl.active_texture(unit))
    }

    #[inline]
    pub fn multi_tex_coord<const N: usize>(
        &mut self,
        Numbered(unit): Unit,
        coordinates: [impl Scalar; N],
    ) -> Compiled {
        Ok(self.gl.multi_tex_coord(unit, coordinates))
    }
}
