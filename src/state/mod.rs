//! GL's server state as plain data, grouped as the attribute stack saves it.
//!
//! - `table`: the macro behind the parameter enums
//! - `attribute`: the values of a vertex; `enables`: capabilities; `transform`: matrices and planes
//! - `lighting`, `texturing`, `raster`, `fragment`, `pixels`, `eval`: the stages that they name

pub(crate) mod attribute;
pub(crate) mod enables;
pub(crate) mod eval;
pub(crate) mod fragment;
pub(crate) mod lighting;
pub(crate) mod pixels;
pub(crate) mod raster;
pub(crate) mod table;
pub(crate) mod texturing;
pub(crate) mod transform;

use attribute::Current;
use enables::Enables;
use glam::Vec4;

use crate::{Attribs, Capability, Config, Face, Hint, HintTarget, PolygonMode, TexGenMode};

/// Everything that `push_attrib` can save.
#[derive(Clone)]
pub(crate) struct State {
    pub current: Current,
    pub raster_position: raster::RasterPosition,
    pub enables: Enables,
    pub transform: transform::Transform,
    pub viewport: transform::Viewport,
    pub lighting: lighting::Lighting,
    pub texturing: texturing::Texturing,
    pub point: raster::Point,
    pub line: raster::Line,
    pub polygon: raster::Polygon,
    /// Rows from the bottom; bit n is column n.
    pub polygon_stipple: [u32; 32],
    pub multisample: raster::Multisample,
    pub fog: fragment::Fog,
    pub scissor: [i32; 4],
    pub stencil: fragment::Stencil,
    pub depth: fragment::Depth,
    pub color: fragment::Color,
    pub accum_clear: Vec4,
    pub pixel_mode: pixels::PixelMode,
    pub grids: eval::Grids,
    pub hints: [Hint; HintTarget::ALL.len()],
    pub list_base: u32,
}

impl State {
    pub fn new(config: Config) -> Self {
        Self {
            current: Current::default(),
            raster_position: Default::default(),
            enables: Enables::default(),
            transform: Default::default(),
            viewport: Default::default(),
            lighting: Default::default(),
            texturing: Default::default(),
            point: Default::default(),
            line: Default::default(),
            polygon: Default::default(),
            polygon_stipple: [u32::MAX; 32],
            multisample: Default::default(),
            fog: Default::default(),
            scissor: [0; 4],
            stencil: Default::default(),
            depth: Default::default(),
            color: fragment::Color::new(config.default_buffer()),
            accum_clear: Vec4::ZERO,
            pixel_mode: pixels::PixelMode::new(config.default_buffer()),
            grids: Default::default(),
            hints: [Hint::DontCare; HintTarget::ALL.len()],
            list_base: 0,
        }
    }

    /// Whether a capability that is not a texture unit's is on.
    #[inline]
    pub fn on(&self, capability: Capability) -> bool {
        self.enables.get(capability, 0)
    }

    /// How each of a unit's coordinates is generated.
    pub fn generators(&self, unit: usize) -> [Option<TexGenMode>; 4] {
        let enabled = self.enables.series(Capability::TextureGenS, unit, 4);
        std::array::from_fn(|coord| {
            (enabled >> coord & 1 == 1).then_some(self.texturing.units[unit].generators[coord].mode)
        })
    }

    pub fn culled(&self) -> Option<Face> {
        self.on(Capability::CullFace).then_some(self.polygon.cull_face)
    }

    /// For the front and the back, the polygon mode, unless the side is culled.
    pub fn shown_modes(&self) -> [Option<PolygonMode>; 2] {
        let culled = self.culled().map_or(0..0, Face::sides);
        [0, 1].map(|side| (!culled.contains(&side)).then_some(self.polygon.modes[side]))
    }

    /// Takes `groups` from `saved`.
    pub fn restore(&mut self, saved: &Self, groups: Attribs) {
        macro_rules! restore {
            ($($group:ident: $($field:ident),+;)*) => {$(
                if groups.contains(Attribs::$group) {
                    $(self.$field.clone_from(&saved.$field);)+
                }
            )*};
        }
        restore! {
            CURRENT: current, raster_position;
            TRANSFORM: transform;
            VIEWPORT: viewport;
            LIGHTING: lighting;
            TEXTURE: texturing;
            POINT: point;
            LINE: line;
            POLYGON: polygon;
            POLYGON_STIPPLE: polygon_stipple;
            MULTISAMPLE: multisample;
            FOG: fog;
            SCISSOR: scissor;
            STENCIL_BUFFER: stencil;
            DEPTH_BUFFER: depth;
            COLOR_BUFFER: color;
            ACCUM_BUFFER: accum_clear;
            PIXEL_MODE: pixel_mode;
            EVAL: grids;
            HINT: hints;
            LIST: list_base;
        }
        self.enables.restore(saved.enables, groups);
    }

    /// The materials, with the properties that follow the current colour brought up to date.
    /// Colour calls are too frequent to do that themselves.
    pub fn materials(&self) -> [lighting::Material; 2] {
        let mut materials = self.lighting.materials;
        if self.on(Capability::ColorMaterial) {
            self.lighting.track(&mut materials, self.current[attribute::Attribute::Color]);
        }
        materials
    }

    /// Makes what the materials took from the current colour last. Due before tracking changes.
    pub fn settle_materials(&mut self) {
        self.lighting.materials = self.materials();
    }
}
