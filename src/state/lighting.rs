//! Lights, materials and the lighting model.

use glam::{Vec3, Vec4};

use super::table::{NOT_NEGATIVE, Rule, parameters};
use crate::limits::LIGHTS;
use crate::{ColorControl, ColorMaterial, Face, Result, ShadeModel, Value};

const BLACK: Vec4 = Vec4::W;
const EXPONENT: Rule = Rule::Number(|exponent| (0.0..=128.0).contains(&exponent), "0 to 128");
const CUTOFF: Rule = Rule::Number(|angle| (0.0..=90.0).contains(&angle) || angle == 180.0, "0 to 90, or 180");

/// A light source. Its position and direction are in eye coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Light {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub position: Vec4,
    pub spot_direction: Vec3,
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    pub attenuation: [f32; 3],
}

parameters! {
    /// A parameter of a light source.
    pub enum LightParam("light parameter") for light: Light {
        Ambient = AMBIENT: light.ambient, Rule::Color;
        Diffuse = DIFFUSE: light.diffuse, Rule::Color;
        Specular = SPECULAR: light.specular, Rule::Color;
        Position = POSITION: light.position, Rule::Any;
        SpotDirection = SPOT_DIRECTION: light.spot_direction, Rule::Any;
        SpotExponent = SPOT_EXPONENT: light.spot_exponent, EXPONENT;
        SpotCutoff = SPOT_CUTOFF: light.spot_cutoff, CUTOFF;
        ConstantAttenuation = CONSTANT_ATTENUATION: light.attenuation[0], NOT_NEGATIVE;
        LinearAttenuation = LINEAR_ATTENUATION: light.attenuation[1], NOT_NEGATIVE;
        QuadraticAttenuation = QUADRATIC_ATTENUATION: light.attenuation[2], NOT_NEGATIVE;
    }
}

impl Light {
    fn new(color: Vec4) -> Self {
        Self {
            ambient: BLACK,
            diffuse: color,
            specular: color,
            position: Vec4::Z,
            spot_direction: Vec3::NEG_Z,
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        }
    }

    pub fn is_positional(&self) -> bool {
        self.position.w != 0.0
    }

    pub fn is_spot(&self) -> bool {
        self.spot_cutoff != 180.0
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Material {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub emission: Vec4,
    /// Ambient, diffuse and specular colour indices.
    pub indexes: Vec3,
    pub shininess: f32,
}

parameters! {
    /// A property of a material.
    pub enum MaterialParam("material parameter") for material: Material {
        Ambient = AMBIENT: material.ambient, Rule::Color;
        Diffuse = DIFFUSE: material.diffuse, Rule::Color;
        AmbientAndDiffuse = AMBIENT_AND_DIFFUSE: material.diffuse, Rule::Color;
        Specular = SPECULAR: material.specular, Rule::Color;
        Emission = EMISSION: material.emission, Rule::Color;
        Shininess = SHININESS: material.shininess, EXPONENT;
        ColorIndexes = COLOR_INDEXES: material.indexes, Rule::Any;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct LightModel {
    pub ambient: Vec4,
    pub local_viewer: bool,
    pub two_side: bool,
    pub color_control: ColorControl,
}

parameters! {
    /// A parameter of the lighting model.
    pub enum LightModelParam("light model parameter") for model: LightModel {
        Ambient = LIGHT_MODEL_AMBIENT: model.ambient, Rule::Color;
        LocalViewer = LIGHT_MODEL_LOCAL_VIEWER: model.local_viewer, Rule::Any;
        TwoSide = LIGHT_MODEL_TWO_SIDE: model.two_side, Rule::Any;
        ColorControl = LIGHT_MODEL_COLOR_CONTROL: model.color_control, Rule::Any;
    }
}

#[derive(Clone)]
pub(crate) struct Lighting {
    pub lights: [Light; LIGHTS],
    /// Front and back. Read them through `State::materials`, which follows the current colour.
    pub materials: [Material; 2],
    pub model: LightModel,
    pub shade_model: ShadeModel,
    pub tracked_face: Face,
    pub tracked: ColorMaterial,
}

const fn grey(level: f32) -> Vec4 {
    Vec4::new(level, level, level, 1.0)
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            lights: std::array::from_fn(|index| Light::new(if index == 0 { Vec4::ONE } else { BLACK })),
            materials: [Material::INITIAL; 2],
            model: LightModel {
                ambient: grey(0.2),
                local_viewer: false,
                two_side: false,
                color_control: ColorControl::SingleColor,
            },
            shade_model: ShadeModel::Smooth,
            tracked_face: Face::FrontAndBack,
            tracked: ColorMaterial::AmbientAndDiffuse,
        }
    }
}

impl Lighting {
    /// Gives `color` to the properties of `materials` that `color_material` chose.
    pub fn track(&self, materials: &mut [Material; 2], color: Vec4) {
        for material in &mut materials[self.tracked_face.sides()] {
            material.track(self.tracked, color);
        }
    }
}

/// A `glMaterial` command that has been checked.
#[derive(Clone, Copy)]
pub(crate) struct MaterialChange {
    face: Face,
    parameter: MaterialParam,
    value: [f32; 4],
}

impl MaterialChange {
    #[inline]
    pub fn new(face: Face, parameter: MaterialParam, value: &Value) -> Result<Self> {
        let mut checked = Material::INITIAL;
        parameter.set(&mut checked, value)?;
        Ok(Self { face, parameter, value: parameter.get(&checked).array() })
    }

    #[inline]
    pub fn apply(&self, materials: &mut [Material; 2]) {
        let value = Vec4::from(self.value);
        for material in &mut materials[self.face.sides()] {
            match self.parameter {
                MaterialParam::Ambient => material.ambient = value,
                MaterialParam::Diffuse => material.diffuse = value,
                MaterialParam::AmbientAndDiffuse => (material.ambient, material.diffuse) = (value, value),
                MaterialParam::Specular => material.specular = value,
                MaterialParam::Emission => material.emission = value,
                MaterialParam::Shininess => material.shininess = value.x,
                MaterialParam::ColorIndexes => material.indexes = value.truncate(),
            }
        }
    }

    /// Whether it gives a material a highlight.
    pub fn shines(&self) -> bool {
        self.parameter == MaterialParam::Specular && self.value[..3] != [0.0; 3]
    }
}

impl Material {
    const INITIAL: Self = Self {
        ambient: grey(0.2),
        diffuse: grey(0.8),
        specular: BLACK,
        emission: BLACK,
        indexes: Vec3::new(0.0, 1.0, 1.0),
        shininess: 0.0,
    };

    pub fn track(&mut self, property: ColorMaterial, color: Vec4) {
        match property {
            ColorMaterial::Emission => self.emission = color,
            ColorMaterial::Ambient => self.ambient = color,
            ColorMaterial::Diffuse => self.diffuse = color,
            ColorMaterial::Specular => self.specular = color,
            ColorMaterial::AmbientAndDiffuse => (self.ambient, self.diffuse) = (color, color),
        }
    }
}
