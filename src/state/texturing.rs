//! Texture units: their bindings, environments and coordinate generation.

use glam::Vec4;

use super::table::{Rule, parameters};
use crate::limits::TEXTURE_UNITS;
use crate::texture::Texture;
use crate::{CombineFunc, CombineOperand, CombineSource, EnvMode, TexGenMode, TextureTarget, token};

/// How one half of a fragment's colour, RGB or alpha, is combined with a texel.
#[derive(Clone, Copy)]
pub(crate) struct Combine {
    pub function: CombineFunc,
    pub sources: [CombineSource; 3],
    pub operands: [CombineOperand; 3],
    pub scale: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct Environment {
    pub mode: EnvMode,
    pub color: Vec4,
    pub rgb: Combine,
    pub alpha: Combine,
    pub lod_bias: f32,
    pub coord_replace: bool,
}

const SCALE: Rule = Rule::Number(|scale| [1.0, 2.0, 4.0].contains(&scale), "1, 2 or 4");
const ALPHA_OPERAND: Rule = Rule::Except(&[token::SRC_COLOR, token::ONE_MINUS_SRC_COLOR]);

parameters! {
    /// A parameter of a texture unit's environment.
    pub enum EnvParam("texture environment parameter") for env: Environment {
        Mode = TEXTURE_ENV_MODE: env.mode, Rule::Any;
        Color = TEXTURE_ENV_COLOR: env.color, Rule::ClampedColor;
        CombineRgb = COMBINE_RGB: env.rgb.function, Rule::Any;
        CombineAlpha = COMBINE_ALPHA: env.alpha.function, Rule::Except(&[token::DOT3_RGB, token::DOT3_RGBA]);
        Source0Rgb = SOURCE0_RGB: env.rgb.sources[0], Rule::Any;
        Source1Rgb = SOURCE1_RGB: env.rgb.sources[1], Rule::Any;
        Source2Rgb = SOURCE2_RGB: env.rgb.sources[2], Rule::Any;
        Source0Alpha = SOURCE0_ALPHA: env.alpha.sources[0], Rule::Any;
        Source1Alpha = SOURCE1_ALPHA: env.alpha.sources[1], Rule::Any;
        Source2Alpha = SOURCE2_ALPHA: env.alpha.sources[2], Rule::Any;
        Operand0Rgb = OPERAND0_RGB: env.rgb.operands[0], Rule::Any;
        Operand1Rgb = OPERAND1_RGB: env.rgb.operands[1], Rule::Any;
        Operand2Rgb = OPERAND2_RGB: env.rgb.operands[2], Rule::Any;
        Operand0Alpha = OPERAND0_ALPHA: env.alpha.operands[0], ALPHA_OPERAND;
        Operand1Alpha = OPERAND1_ALPHA: env.alpha.operands[1], ALPHA_OPERAND;
        Operand2Alpha = OPERAND2_ALPHA: env.alpha.operands[2], ALPHA_OPERAND;
        RgbScale = RGB_SCALE: env.rgb.scale, SCALE;
        AlphaScale = ALPHA_SCALE: env.alpha.scale, SCALE;
        LodBias = TEXTURE_LOD_BIAS: env.lod_bias, Rule::Any;
        CoordReplace = COORD_REPLACE_ARB: env.coord_replace, Rule::Number(|on| on == 0.0 || on == 1.0, "0 or 1");
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TexGen {
    pub mode: TexGenMode,
    pub object_plane: Vec4,
    /// In eye coordinates.
    pub eye_plane: Vec4,
}

parameters! {
    /// A parameter of texture coordinate generation.
    pub enum TexGenParam("coordinate generation parameter") for generator: TexGen {
        Mode = TEXTURE_GEN_MODE: generator.mode, Rule::Any;
        ObjectPlane = OBJECT_PLANE: generator.object_plane, Rule::Any;
        EyePlane = EYE_PLANE: generator.eye_plane, Rule::Any;
    }
}

#[derive(Clone)]
pub(crate) struct Unit {
    /// One for each `TextureTarget`.
    pub bound: [Texture; TextureTarget::ALL.len()],
    pub environment: Environment,
    /// For s, t, r and q.
    pub generators: [TexGen; 4],
}

#[derive(Clone)]
pub(crate) struct Texturing {
    pub active: usize,
    pub units: [Unit; TEXTURE_UNITS],
    /// The objects named 0, which belong to the context.
    pub defaults: [Texture; TextureTarget::ALL.len()],
}

impl Default for Texturing {
    fn default() -> Self {
        use CombineOperand::{SrcAlpha, SrcColor};
        let combine = |operand| Combine {
            function: CombineFunc::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant],
            operands: [operand, operand, SrcAlpha],
            scale: 1.0,
        };
        let defaults: [Texture; TextureTarget::ALL.len()] =
            std::array::from_fn(|index| Texture::new(0, TextureTarget::ALL[index]));
        let unit = Unit {
            bound: defaults.clone(),
            environment: Environment {
                mode: EnvMode::Modulate,
                color: Vec4::ZERO,
                rgb: combine(SrcColor),
                alpha: combine(SrcAlpha),
                lod_bias: 0.0,
                coord_replace: false,
            },
            generators: [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO].map(|plane| TexGen {
                mode: TexGenMode::EyeLinear,
                object_plane: plane,
                eye_plane: plane,
            }),
        };
        Self { active: 0, units: std::array::from_fn(|_| unit.clone()), defaults }
    }
}

impl Texturing {
    pub fn unit(&self) -> &Unit {
        &self.units[self.active]
    }

    pub fn unit_mut(&mut self) -> &mut Unit {
        &mut self.units[self.active]
    }

    pub fn bound(&self, target: TextureTarget) -> &Texture {
        &self.unit().bound[target as usize]
    }

    /// Puts the default objects in the place of deleted ones.
    pub fn unbind_deleted(&mut self) {
        for unit in &mut self.units {
            for (bound, default) in unit.bound.iter_mut().zip(&self.defaults) {
                if bound.lock().deleted {
                    *bound = default.clone();
                }
            }
        }
    }
}

/// Fails unless `GL_TEXTURE0 + unit` names a texture unit.
#[inline]
pub(crate) fn check_unit(unit: usize) -> crate::Result<()> {
    crate::error::check_enum(unit < TEXTURE_UNITS, "texture unit", token::TEXTURE0.wrapping_add(unit as u32))
}
