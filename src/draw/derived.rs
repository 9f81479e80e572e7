//! What draws work out from the state, rebuilt only when it is stale.

use bytemuck::Zeroable;
use relicgl_compiler::StageKind;

use super::needs::{Needs, replaced_coordinates};
use super::program_key::{self, Programmed, Variants};
use super::shader_key::Units;
use super::view::{Stale, StateView};
use super::{blocks, fixed, raster_key, shader_key};
use crate::primitive::Topology;
use crate::record::key::{Features, FixedKey, ShaderKey};
use crate::record::uniforms::Lights;
use crate::rect::Rect;
use crate::texture::Sampled;
use crate::{Capability, RenderMode};

/// So many programs are kept ready, as a frame goes back and forth between them.
pub(super) const READY_PROGRAMS: usize = 8;

pub(super) struct Derived {
    pub units: Units,
    /// A bit for each of those that is there.
    pub textured_units: u8,
    /// For filled polygons.
    pub fixed: FixedKey,
    pub shading: Box<Shading>,
    /// Those of other programs that have drawn with the rest of the state as it is.
    #[expect(clippy::vec_box, reason = "they change places with the one in use")]
    set_aside: Vec<Box<Shading>>,
    variants: Variants,
    pub lights: Lights,
    /// What a draw may touch, and what of that is within the viewport.
    pub scissor: Rect,
    pub visible: Rect,
    /// Whether any material has had a highlight. From then on all are lit as if they did, so that
    /// draws merge across materials.
    has_shone: bool,
}

/// What of that depends on the programs.
#[derive(Default)]
pub(super) struct Shading {
    /// For each stage the id of its executable, or 0.
    pub executables: [u64; 2],
    /// For filled polygons, with no inputs yet. It leaves out what cannot show in the picture.
    pub shader: ShaderKey,
    pub programmed: Programmed,
    pub needs: Needs,
    /// For each `Class`, unless all of it is culled.
    pub topologies: [Option<Topology>; 3],
}

impl Derived {
    pub fn new() -> Self {
        let (units, fixed, shading, set_aside, variants, scissor, visible) = Default::default();
        let (textured_units, lights, has_shone) = (0, Lights::zeroed(), false);
        Self {
            units,
            textured_units,
            fixed,
            shading,
            set_aside,
            variants,
            lights,
            scissor,
            visible,
            has_shone,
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
        if stale.intersects(Stale::SHADER | Stale::PROGRAM) {
            self.shade(view);
        }
        self.weigh_source(view);
        self.set_aside.clear();
    }

    /// `refresh`, for when only the choice of programs is stale.
    pub fn change_programs(&mut self, view: &StateView) {
        let executables = view.programs.ids();
        if self.shading.executables == executables {
            return;
        }
        if let Some(known) = self.set_aside.iter_mut().find(|it| it.executables == executables) {
            return std::mem::swap(known, &mut self.shading);
        }
        let room =
            if self.set_aside.len() < READY_PROGRAMS { Box::default() } else { self.set_aside.remove(0) };
        self.set_aside.push(std::mem::replace(&mut self.shading, room));
        self.shade(view);
        self.weigh_source(view);
    }

    fn shade(&mut self, view: &StateView) {
        self.shading.shader = self.whole_shader(view);
        let Shading { executables, shader, programmed, needs, topologies } = &mut *self.shading;
        (*executables, *topologies) = (view.programs.ids(), raster_key::topologies(view));
        *programmed = Programmed::new(view, &self.units, &mut self.variants);
        let edge_flags = topologies.contains(&Some(Topology::Edges));
        let variant = programmed.variant.as_ref().filter(|_| {
            view.render_mode == RenderMode::Render || view.programs.stage(StageKind::Vertex).is_some()
        });
        *needs = match (variant, view.render_mode) {
            (Some(variant), _) => program_key::apply(view, variant, shader, edge_flags),
            (_, RenderMode::Select) => Needs::of_selection(edge_flags),
            (_, RenderMode::Feedback) => Needs::of_feedback(shader, edge_flags),
            (_, RenderMode::Render) => {
                let shows_color = shader_key::trim(view, &self.fixed, shader);
                Needs::of_drawing(shader, shows_color, edge_flags, replaced_coordinates(view.state))
            }
        };
    }

    fn weigh_source(&mut self, view: &StateView) {
        let weighs_source = self.fixed.blend.is_some() && fixed::weighs_source(&view.state.color.blend);
        self.shading.shader.features.set(Features::WEIGH_SOURCE, weighs_source);
    }
}
