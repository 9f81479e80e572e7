//! Enables, parameters of lighting, fog and points, and the commands that involve the drawable.

use relicgl::{
    Capability, ClientArray, CompareFunc, Face, FogParam, LightModelParam, LightParam, MaterialParam,
    PointParam, Result, Scalar,
};

use super::Compiled;
use super::arguments::{Light, Numbered, Plane};
use super::parameters::Setting;
use crate::current::GlContext;
use crate::frame;

impl GlContext {
    pub fn enable(&mut self, name: u32) -> Compiled {
        self.set_enabled(name, true)
    }

    pub fn disable(&mut self, name: u32) -> Compiled {
        self.set_enabled(name, false)
    }

    /// EXT_vertex_array enables arrays this way too. That is client state, which lists never compile.
    fn set_enabled(&mut self, name: u32, enabled: bool) -> Compiled {
        Ok(match ClientArray::from_gl(name) {
            Ok(array) => self.set_array_enabled(array, enabled),
            Err(_) => self.gl.set_enabled(Capability::from_gl(name)?, enabled),
        })
    }

    pub fn light(&mut self, Numbered(light): Light, name: LightParam, setting: impl Setting) -> Compiled {
        Ok(self.gl.light(light, name, setting.value_of(name)?))
    }

    pub fn light_model(&mut self, name: LightModelParam, setting: impl Setting) -> Compiled {
        Ok(self.gl.light_model(name, setting.value_of(name)?))
    }

    pub fn material(&mut self, face: Face, name: MaterialParam, setting: impl Setting) -> Compiled {
        Ok(self.gl.material(face, name, setting.value_of(name)?))
    }

    pub fn fog(&mut self, name: FogParam, setting: impl Setting) -> Compiled {
        Ok(self.gl.fog(name, setting.value_of(name)?))
    }

    #[inline]
    pub fn fog_coord(&mut self, distance: impl Scalar) -> Result<()> {
        self.gl.fog_coord(distance.to_f32());
        Ok(())
    }

    /// ATI's takes a function for each face.
    pub fn stencil_func_separate_ati(
        &mut self,
        front: CompareFunc,
        back: CompareFunc,
        reference: i32,
        mask: u32,
    ) -> Compiled {
        let mut set = |face, function| self.gl.stencil_func_separate(face, function, reference, mask);
        Ok(set(Face::Front, front).and_then(|()| set(Face::Back, back)))
    }

    pub fn point_parameter(&mut self, name: PointParam, setting: impl Setting) -> Compiled {
        Ok(self.gl.point_parameter(name, setting.value_of(name)?))
    }

    pub fn clip_plane(&mut self, Numbered(plane): Plane, equation: [f64; 4]) -> Compiled {
        Ok(self.gl.clip_plane(plane, equation))
    }

    pub fn scissor(&mut self, [x, y]: [i32; 2], [width, height]: [u32; 2]) -> Compiled {
        Ok(self.gl.scissor(x, y, width, height))
    }

    pub fn viewport(&mut self, [x, y]: [i32; 2], [width, height]: [u32; 2]) -> Compiled {
        Ok(self.gl.viewport(x, y, width, height))
    }

    pub fn flush(&mut self) -> Result<()> {
        self.gl.flush().map(|()| frame::front_flushed(self))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.gl.finish()?;
        frame::front_flushed(self);
        frame::settle();
        Ok(())
    }
}
