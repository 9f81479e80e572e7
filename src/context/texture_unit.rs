//! Texture units: their environments and coordinate generation.

use super::Context;
use crate::draw::Stale;
use crate::error::check_enum;
use crate::state::texturing::check_unit;
use crate::{Coord, EnvParam, Result, TexGenMode, TexGenParam, Value};

impl Context {
    /// `glActiveTexture`. Units count from 0.
    pub fn active_texture(&mut self, unit: usize) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            check_unit(unit)?;
            gl.state.texturing.active = unit;
            Ok(())
        })
    }

    /// `glTexEnv`, on the active unit. The parameter implies the target.
    pub fn tex_env(&mut self, parameter: EnvParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::SHADER | Stale::FRAGMENT, move |gl| {
            parameter.set(&mut gl.state.texturing.unit_mut().environment, &value)
        })
    }

    /// `glGetTexEnv`
    pub fn get_tex_env(&self, parameter: EnvParam) -> Result<Value> {
        self.check_outside_begin()?;
        Ok(parameter.get(&self.state.texturing.unit().environment))
    }

    /// `glTexGen`, on the active unit. An eye plane is transformed by the modelview matrix as it is now.
    pub fn tex_gen(&mut self, coord: Coord, parameter: TexGenParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::SHADER | Stale::VIEW, move |gl| {
            let slot = &mut gl.state.texturing.unit_mut().generators[coord as usize];
            let mut generator = *slot;
            parameter.set(&mut generator, &value)?;
            let coordinates = match generator.mode {
                TexGenMode::SphereMap => 2,
                TexGenMode::NormalMap | TexGenMode::ReflectionMap => 3,
                _ => 4,
            };
            check_enum((coord as usize) < coordinates, "mode for this coordinate", generator.mode.to_gl())?;
            if parameter == TexGenParam::EyePlane {
                generator.eye_plane = gl.matrices.plane_to_eye(generator.eye_plane);
            }
            *slot = generator;
            Ok(())
        })
    }

    /// `glGetTexGen`
    pub fn get_tex_gen(&self, coord: Coord, parameter: TexGenParam) -> Result<Value> {
        self.check_outside_begin()?;
        Ok(parameter.get(&self.state.texturing.unit().generators[coord as usize]))
    }
}
