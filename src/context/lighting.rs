//! Lights, materials and the shade model.

use glam::Mat3;

use super::{Context, Instruction};
use crate::draw::Stale;
use crate::error::check_enum;
use crate::limits::LIGHTS;
use crate::state::lighting::MaterialChange;
use crate::{
    ColorMaterial, Face, LightModelParam, LightParam, MaterialParam, Result, ShadeModel, Value, token,
};

fn check_light(light: usize) -> Result<()> {
    check_enum(light < LIGHTS, "light", token::LIGHT0.wrapping_add(light as u32))
}

impl Context {
    /// `glShadeModel`
    pub fn shade_model(&mut self, model: ShadeModel) -> Result<()> {
        self.set(Stale::SHADER, move |state| state.lighting.shade_model = model)
    }

    /// `glLight`. Lights count from 0. A position or direction is transformed by the modelview
    /// matrix as it is now.
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// gl.light(0, LightParam::Position, [1.0, 2.0, 3.0, 0.0])?;
    /// let error = gl.light(0, LightParam::SpotCutoff, 120.0).unwrap_err();
    /// assert_eq!(error.to_string(), "GL_SPOT_CUTOFF 120; expected 0 to 90, or 180");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn light(&mut self, light: usize, parameter: LightParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::LIGHTS | Stale::SHADER, move |gl| {
            check_light(light)?;
            let (light, modelview) = (&mut gl.state.lighting.lights[light], gl.matrices.modelview.top);
            parameter.set(light, &value)?;
            match parameter {
                LightParam::Position => light.position = modelview * light.position,
                LightParam::SpotDirection => {
                    light.spot_direction = Mat3::from_mat4(modelview) * light.spot_direction
                }
                _ => {}
            }
            Ok(())
        })
    }

    /// `glGetLight`. A position or direction is in eye coordinates.
    pub fn get_light(&self, light: usize, parameter: LightParam) -> Result<Value> {
        self.check_outside_begin()?;
        check_light(light)?;
        Ok(parameter.get(&self.state.lighting.lights[light]))
    }

    /// `glLightModel`
    pub fn light_model(&mut self, parameter: LightModelParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::LIGHTS | Stale::SHADER, move |gl| {
            parameter.set(&mut gl.state.lighting.model, &value)
        })
    }

    /// `glMaterial`. It is allowed between `begin` and `end`.
    pub fn material(&mut self, face: Face, parameter: MaterialParam, value: impl Into<Value>) -> Result<()> {
        match MaterialChange::new(face, parameter, &value.into()) {
            Err(error) => return self.raise(error),
            Ok(change) if self.compiler.is_some() => return self.compile(Instruction::Material(change)),
            Ok(change) => self.change_material(&change),
        }
        Ok(())
    }

    #[inline]
    pub(super) fn change_material(&mut self, change: &MaterialChange) {
        self.engine.keep_materials(&self.state.lighting.materials);
        change.apply(&mut self.state.lighting.materials);
        self.stale |=
            if change.shines() { Stale::OBJECT | self.engine.expect_highlights() } else { Stale::OBJECT };
    }

    /// `glGetMaterial`, of the front or the back.
    pub fn get_material(&self, face: Face, parameter: MaterialParam) -> Result<Value> {
        self.check_outside_begin()?;
        check_enum(face != Face::FrontAndBack, "single face", face.to_gl())?;
        check_enum(
            parameter != MaterialParam::AmbientAndDiffuse,
            "single material parameter",
            parameter.to_gl(),
        )?;
        Ok(parameter.get(&self.state.materials()[face.sides().start]))
    }

    /// `glColorMaterial`
    pub fn color_material(&mut self, face: Face, properties: ColorMaterial) -> Result<()> {
        self.set(Stale::OBJECT | Stale::SHADER, move |state| {
            state.settle_materials();
            (state.lighting.tracked_face, state.lighting.tracked) = (face, properties);
        })
    }
}
