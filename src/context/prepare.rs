//! Readying the engine for a draw, and showing it the state.

use arrayvec::ArrayVec;

use super::Context;
use crate::draw::{Engine, Stale, StateView};
use crate::limits::TEXTURE_UNITS;
use crate::shield::shielded;
use crate::state::enables::set_bits;
use crate::texture::{Sampled, Supply};
use crate::{Capability, Error, Result, TextureTarget};

impl Context {
    /// The engine, with what it is shown. It may be stale.
    #[inline]
    pub(super) fn parts(&mut self) -> (&mut Engine, StateView<'_>) {
        let Self { engine, state, matrices, programs, canvas, config, render_mode, .. } = self;
        let canvas = canvas.as_ref();
        (engine, StateView { state, matrices, programs, canvas, config: *config, render_mode: *render_mode })
    }

    /// `parts`, ready to draw.
    #[inline]
    pub(super) fn drawing(&mut self) -> (&mut Engine, StateView<'_>) {
        self.prepare();
        self.parts()
    }

    /// Gets ready for primitives or an image, and fails if the target or the programs forbid them.
    #[inline]
    pub(super) fn check_renderable(&mut self) -> Result<()> {
        self.check_drawable()?;
        self.prepare();
        self.programs.fault().map_or(Ok(()), |fault| Err(Error::InvalidOperation(fault)))
    }

    #[inline]
    pub(super) fn prepare(&mut self) {
        if self.stale == Stale::OBJECT {
            self.stale = Stale::empty();
            self.engine.forget_object();
        } else if self.stale == Stale::UNIFORMS && !self.engine.follows_color() {
            self.stale = Stale::empty();
            self.engine.forget_uniforms();
        } else if !self.stale.is_empty() {
            shielded(|| self.refresh());
        }
    }

    #[inline(never)]
    fn refresh(&mut self) {
        let mut stale = std::mem::replace(&mut self.stale, Stale::empty());
        if stale.intersects(Stale::SHADER | Stale::PROGRAM | Stale::TEXTURES)
            && self.programs.are_involved(&self.state)
        {
            stale |= self.choose_programs();
        }
        if stale.contains(Stale::TEXTURES) {
            stale |= self.load_drawn_object();
            let fixed_units = self.programs.fixed_units(&self.state);
            let mut left = self.engine.textured_units() | fixed_units;
            if self.programs.has_samplers() {
                stale |= self.give_slots(&mut left);
            }
            for unit in set_bits(left) {
                let sampled = if fixed_units >> unit & 1 == 1 { self.sampled(unit) } else { None };
                stale |= self.engine.set_unit(unit, sampled);
            }
        }
        let (engine, view) = self.parts();
        engine.refresh(&view, stale);
        self.stale.set(Stale::UNIFORMS, self.engine.follows_color());
    }

    /// Returns what that makes stale.
    fn choose_programs(&mut self) -> Stale {
        let fixed_units = self.programs.fixed_units(&self.state);
        self.programs.choose(
            &self.state,
            self.bindings.own_config.color_index,
            self.device.abilities().programs.uniform_rows,
        );
        if self.programs.fixed_units(&self.state) == fixed_units {
            Stale::TEXTURES
        } else {
            Stale::TEXTURES | Stale::FRAGMENT | Stale::SHADER
        }
    }

    /// Gives the engine the textures of programs, and takes their slots from those that are `left`. Returns what
    /// that makes stale.
    fn give_slots(&mut self, left: &mut u8) -> Stale {
        let bindings: ArrayVec<_, TEXTURE_UNITS> = self.programs.bindings(&self.state).collect();
        let mut stale = Stale::empty();
        for binding in bindings {
            let bias = self.state.texturing.units[binding.unit].environment.lod_bias;
            let sampled = self.bound(binding.unit, binding.target() as usize);
            stale |= self.engine.set_unit(
                binding.slot,
                sampled.map(|it| it.for_program(bias, binding.sampler.kind.is_shadow)),
            );
            *left &= !(1 << binding.slot);
        }
        stale
    }

    /// The texture that a unit samples: the enabled one of highest precedence, if it is complete.
    #[inline]
    fn sampled(&mut self, unit: usize) -> Option<Sampled> {
        let enabled = self.state.enables.series(Capability::Texture1D, unit, TextureTarget::ALL.len());
        let target = enabled.checked_ilog2().filter(|_| !self.config.color_index)?;
        self.bound(unit, target as usize)
    }

    /// The texture that is bound to a target of a unit, if it is complete.
    #[inline]
    fn bound(&mut self, unit: usize, target: usize) -> Option<Sampled> {
        let shared_palette = self.state.on(Capability::SharedTexturePalette).then_some(&self.palettes.shared);
        let supply = Supply { device: self.device.abilities(), shared_palette };
        self.state.texturing.units[unit].bound[target]
            .lock_for(self.engine.recorder())
            .sampled(supply, self.engine.recorder())
    }
}
