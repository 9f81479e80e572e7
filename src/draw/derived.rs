//! What draws work out from the state, rebuilt only when it is stale.

use bytemuck::Zeroable;
use relicgl_compiler::StageKind;

use super::needs::{Needs, replaced_coordinates};
use super::program_key::{self, Programmed};
use super::shader_key::Units;
use super::view::{Stale, StateView};
use super::{blocks, fixed, raster_key, shader_key};
use crate::primitive::Topology;
use crate::record::key::{Features, FixedKey, ShaderKey};
use crate::record::uniforms::Lights;
use crate::rect::Rect;
use crate::texture::Sampled;
use crate::{Capability, RenderMode};

pub(super) struct Derived {
    pub units: Units,
    /// A bit for each of those that is there.
    pub textured_units: u8,
    /// For filled polygons, with no inputs yet. It leaves out what cannot show in the picture.
    pub shader: ShaderKey,
    /// For filled polygons.
    pub fixed: FixedKey,
    pub programmed: Programmed,
    pub lights: Lights,
    pub needs: Needs,
    /// For each `Class`, unless all of it is culled.
    pub topologies: [Option<Topology>; 3],
    /// What a draw may touch, and what of that is within the viewport.
    pub scissor: Rect,
    pub visible: Rect,
    /// Whether any material has had a highlight. From then on all are lit as if they did, so that
    /// draws merge across materials.
    has_shone: bool,
}

impl Derived {
    pub fn new() -> Self {
        let (units, shader, fixed, needs, topologies, scissor, visible) = Default::default();
        Self {
            units,
            textured_units: 0,
            shader,
            fixed,
            programmed: Programmed::default(),
            lights: Lights::zeroed(),
            needs,
            topologies,
            scissor,
            visible,
            has_shone: false,
        }
    }

    /// Returns what that makes stale.
    #[inline]
    pub fn set_unit(&mut self, unit: usize, new: Option<Sampled>) -> Stale {
        self.textured_units = self.textured_units & !(1 << unit) | u8::from(new.is_some()) << unit;
        let old = std::mem::replace(&mut self.units[unit], new);
        // Another texture of the same kind needs only another binding.
        let is_alike =
            self.units[unit].as_ref().map(Sampled::shader_inputs) == old.as_ref().map(Sampled::shader_inputs);
        if is_alike { Stale::empty() } else { Stale::SHADER | Stale::FRAGMENT }
    }

    /// Returns what that makes stale.
    #[inline]
    pub fn expect_highlights(&mut self) -> Stale {
        if std::mem::replace(&mut self.has_shone, true) { Stale::empty() } else { Stale::SHADER }
    }

    /// The key with all of GL's shading, as feedback and the raster position have it.
    pub fn whole_shader(&self, view: &StateView) -> ShaderKey {
        shader_key::key(view, &self.units, self.has_shone)
    }

    pub fn refresh(&mut self, view: &StateView, stale: Stale) {
        let state = view.state;
        if stale.contains(Stale::LIGHTS) {
            self.lights = blocks::lights(&state.lighting, view.config.color_index);
        }
        if stale.contains(Stale::FIXED) {
            let scissor =
                if state.on(Capability::ScissorTest) { Rect::from_array(state.scissor) } else { view.area() };
            self.scissor = scissor.intersection(view.area());
            self.visible = self.scissor.intersection(state.viewport.area());
            self.fixed = fixed::key(view);
        }
        if stale.contains(Stale::SHADER) {
            self.shader = self.whole_shader(view);
            self.topologies = raster_key::topologies(view);
            let edge_flags = self.topologies.contains(&Some(Topology::Edges));
            self.programmed.refresh(view, &self.units);
            let variant = self.programmed.variant.as_ref().filter(|_| {
                view.render_mode == RenderMode::Render || view.programs.stage(StageKind::Vertex).is_some()
            });
            self.needs = match (variant, view.render_mode) {
                (Some(variant), _) => program_key::apply(view, variant, &mut self.shader, edge_flags),
                (_, RenderMode::Select) => Needs::of_selection(edge_flags),
                (_, RenderMode::Feedback) => Needs::of_feedback(&self.shader, edge_flags),
                (_, RenderMode::Render) => {
                    let shows_color = shader_key::trim(view, &self.fixed, &mut self.shader);
                    Needs::of_drawing(&self.shader, shows_color, edge_flags, replaced_coordinates(state))
                }
            };
            raster_key::warn_of_antialiasing(view);
        }
        let weighs_source = self.fixed.blend.is_some() && fixed::weighs_source(&state.color.blend);
        self.shader.features.set(Features::WEIGH_SOURCE, weighs_source);
    }
}
