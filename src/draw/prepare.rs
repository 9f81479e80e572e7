//! What draws derive from the state, rebuilt only when it is stale.

use glam::{Vec2, Vec4};

use super::shaded::PICTURE_SLOT;
use super::{ShadedState, blocks, fixed, shader_key};
use crate::limits::TEXTURE_UNITS;
use crate::primitive::Class;
use crate::record::key::{Features, FixedKey, PipelineKey, ShaderKey, VertexLayout};
use crate::record::uniforms::{self, Block};
use crate::record::{DrawState, Dynamic, Side};
use crate::rect::Rect;
use crate::state::attribute::AttributeSet;
use crate::texture::Sampled;
use crate::{Capability, Context, TextureTarget};

bitflags::bitflags! {
    /// What must be rebuilt before the next draw.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Stale: u8 {
        const TEXTURES = 1 << 0;
        /// The shader key, the attributes that it needs, and which primitives the GPU can take.
        const SHADER = 1 << 1;
        /// The pipeline's fixed state, and the dynamic state.
        const FIXED = 1 << 2;
        const VIEW = 1 << 3;
        const LIGHTS = 1 << 4;
        const MATERIALS = 1 << 5;
        const FRAGMENT = 1 << 6;
    }
}

/// What a draw's coordinates are mapped by.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Polygons,
    Points,
    Window,
}

#[derive(Default)]
pub(crate) struct Prepared {
    pub units: [Option<Sampled>; TEXTURE_UNITS],
    /// For polygons in object coordinates, with no inputs yet.
    pub shader: ShaderKey,
    /// For polygons.
    pub fixed: FixedKey,
    pub lights: Option<uniforms::Lights>,
    /// The row of the GPU's projection that gives clip z.
    pub depth_row: Vec4,
    /// The attributes that have an effect.
    pub needed: AttributeSet,
    /// For each `Class`, whether the GPU rasterises it as GL would.
    native: [bool; 3],
    /// What a draw may touch, and what of that is within the viewport.
    pub scissor: Rect,
    pub visible: Rect,
    pub(super) recorded: Recorded,
}

/// What is in the current recording already.
#[derive(Default)]
pub(super) struct Recorded {
    attached: bool,
    textures: Option<u32>,
    /// For each `Space`.
    views: [Option<u32>; 3],
    lights: Option<u32>,
    materials: Option<u32>,
    fragment: Option<u32>,
    /// For merged polygons and points.
    pub batches: [Option<DrawState>; 2],
    /// For each `Class` that `cpu` expands, and last for a kind of picture.
    pub shaded: [Option<(Features, ShadedState)>; PICTURE_SLOT + 1],
}

impl Prepared {
    pub fn forget_recording(&mut self) {
        self.recorded = Recorded::default();
    }

    #[inline]
    pub fn is_native(&self, class: Class) -> bool {
        self.native[class as usize]
    }

    /// The pipeline for points or polygons whose vertices have `inputs`.
    pub(super) fn native_key(&self, class: Class, layout: VertexLayout, inputs: AttributeSet) -> PipelineKey {
        let mut key = PipelineKey { fixed: self.fixed, layout, shader: ShaderKey { inputs, ..self.shader } };
        if class == Class::Point {
            key.fixed = FixedKey { points: true, ..self.fixed.without_faces() };
            key.shader.features -= Features::TWO_SIDE | Features::POLYGON_STIPPLE | Features::FLAT;
        }
        key
    }
}

impl FixedKey {
    /// Without the state that only polygons heed.
    pub(super) fn without_faces(self) -> Self {
        Self { clockwise: false, cull: None, offset: (0, 0), ..self }
    }
}

impl Context {
    #[inline]
    pub(crate) fn prepare(&mut self) {
        if !self.stale.is_empty() {
            self.refresh();
        }
    }

    fn refresh(&mut self) {
        let mut stale = std::mem::replace(&mut self.stale, Stale::empty());
        if stale.contains(Stale::TEXTURES) {
            for unit in 0..TEXTURE_UNITS {
                let new = self.sampled(unit);
                let old = &mut self.prepared.units[unit];
                // Another texture of the same kind needs only another binding.
                if new.as_ref().map(Sampled::shader_inputs) != old.as_ref().map(Sampled::shader_inputs) {
                    stale |= Stale::SHADER | Stale::FRAGMENT;
                }
                *old = new;
            }
            self.prepared.recorded.textures = None;
        }
        if stale.contains(Stale::LIGHTS) {
            self.prepared.lights = Some(blocks::lights(&self.state.lighting, self.config.color_index));
            self.prepared.recorded.lights = None;
        }
        if stale.contains(Stale::SHADER) {
            self.prepared.shader = shader_key::key(self);
            self.prepared.needed = shader_key::needed(self);
            self.prepared.native = shader_key::native_classes(self);
            self.recorder.close_snapshot();
            shader_key::warn_of_antialiasing(self);
        }
        if stale.contains(Stale::FIXED) {
            let area = self.surfaces.as_ref().map_or(Rect::default(), |[draw, _]| draw.canvas.area());
            let scissor = if self.state.on(Capability::ScissorTest) {
                Rect::from_array(self.state.scissor)
            } else {
                area
            };
            self.prepared.scissor = scissor.intersection(area);
            self.prepared.visible =
                self.prepared.scissor.intersection(Rect::from_array(self.state.viewport.rectangle));
            self.prepared.fixed = fixed::key(self);
            self.prepared.recorded.attached = false;
        }
        if stale.contains(Stale::VIEW) {
            self.prepared.depth_row = blocks::projection(self, Vec2::ZERO).row(2);
            self.prepared.recorded.views = Default::default();
        }
        let recorded = &mut self.prepared.recorded;
        recorded.materials.take_if(|_| stale.contains(Stale::MATERIALS));
        recorded.fragment.take_if(|_| stale.contains(Stale::FRAGMENT));
        recorded.batches = [None; 2];
        recorded.shaded.iter_mut().for_each(|state| *state = None);
    }

    /// The texture that a unit samples: the enabled one of highest precedence, if it is complete.
    fn sampled(&mut self, unit: usize) -> Option<Sampled> {
        let enabled = self.state.enables.series(Capability::Texture1D, unit, TextureTarget::ALL.len());
        let target = enabled.checked_ilog2().filter(|_| !self.config.color_index)?;
        let texture = self.state.texturing.units[unit].bound[target as usize].clone();
        texture.lock().sampled(self.device.largest_side(), &mut self.recorder)
    }

    /// The colour buffers that draws go to. Where there is no back buffer, the front one stands in.
    pub(crate) fn drawn_sides(&self) -> &'static [Side] {
        match self.config.sides(self.state.color.draw_buffer) {
            [] => &[Side::Front],
            sides => sides,
        }
    }

    /// Every `DrawState` is void after this.
    #[inline]
    pub(crate) fn submit_if_due(&mut self) {
        if self.recorder.is_due() {
            self.submit();
        }
    }

    /// Readies the recording for a draw, and says whether there is anywhere to draw.
    #[inline]
    pub(crate) fn attach_for_drawing(&mut self) -> bool {
        self.submit_if_due();
        self.prepared.recorded.attached || self.attach_afresh()
    }

    fn attach_afresh(&mut self) -> bool {
        let Some([draw, _]) = self.surfaces.as_ref().filter(|_| !self.prepared.scissor.is_empty()) else {
            return false;
        };
        let sides = self.drawn_sides();
        self.front_is_newer |= sides.contains(&Side::Front);
        self.recorder.attach(&draw.canvas, sides);
        self.prepared.recorded.attached = true;
        true
    }

    /// Records all that a draw with `key` refers to.
    pub(super) fn draw_state(&mut self, key: &PipelineKey, space: Space, dynamic: &Dynamic) -> DrawState {
        let features = key.shader.features;
        let mut uniforms = [0; Block::COUNT];
        // Writes a block unless the recording has it.
        macro_rules! block {
            ($block:ident, $recorded:ident $([$index:expr])?, $contents:expr) => {
                uniforms[Block::$block as usize] = self.prepared.recorded.$recorded$([$index])?.unwrap_or_else(|| {
                    let contents = $contents;
                    self.recorder.uniforms(Block::$block, &contents)
                });
                self.prepared.recorded.$recorded$([$index])? = Some(uniforms[Block::$block as usize]);
            };
        }
        block!(View, views[space as usize], blocks::view(self, space));
        block!(Fragment, fragment, blocks::fragment(self));
        if let (true, Some(lights)) = (features.contains(Features::LIGHTING), &self.prepared.lights) {
            block!(Lights, lights, *lights);
            block!(Materials, materials, self.state.lighting.materials.map(blocks::material));
        }
        if features.contains(Features::OBJECT_SPACE) {
            let object = blocks::object(self, key.shader.inputs);
            uniforms[Block::Object as usize] = self.recorder.uniforms(Block::Object, &object);
        }
        let textures = *self.prepared.recorded.textures.get_or_insert_with(|| {
            self.recorder.textures(
                &self.prepared.units.each_ref().map(|unit| unit.as_ref().map(|it| it.binding.clone())),
            )
        });
        DrawState {
            pipeline: self.recorder.pipeline(key),
            dynamic: self.recorder.dynamic(dynamic),
            textures,
            uniforms,
        }
    }

    /// `draw_state`, for points or polygons that the GPU rasterises.
    pub(super) fn native_state(&mut self, key: &PipelineKey) -> DrawState {
        let space = if key.fixed.points { Space::Points } else { Space::Polygons };
        self.draw_state(key, space, &fixed::dynamic(self, space))
    }

    /// `attach_for_drawing`, for points or polygons that the GPU rasterises.
    #[inline]
    pub(super) fn attach_for_native(&mut self) -> bool {
        !self.prepared.visible.is_empty() && self.attach_for_drawing()
    }
}
