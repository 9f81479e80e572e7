//! Readying the engine for a draw, and showing it the state.

use super::Context;
use crate::draw::{Engine, Stale, StateView};
use crate::shield::shielded;
use crate::state::enables::set_bits;
use crate::texture::{Sampled, Supply};
use crate::{Capability, TextureTarget};

impl Context {
    /// The engine, with what it is shown. It may be stale.
    #[inline]
    pub(super) fn parts(&mut self) -> (&mut Engine, StateView<'_>) {
        let Self { engine, state, matrices, canvas, config, render_mode, .. } = self;
        let canvas = canvas.as_ref();
        (engine, StateView { state, matrices, canvas, config: *config, render_mode: *render_mode })
    }

    /// `parts`, ready to draw.
    #[inline]
    pub(super) fn drawing(&mut self) -> (&mut Engine, StateView<'_>) {
        self.prepare();
        self.parts()
    }

    #[inline]
    pub(super) fn prepare(&mut self) {
        if self.stale == Stale::OBJECT {
            self.stale = Stale::empty();
            self.engine.forget_object();
        } else if !self.stale.is_empty() {
            shielded(|| self.refresh());
        }
    }

    #[inline(never)]
    fn refresh(&mut self) {
        let mut stale = std::mem::replace(&mut self.stale, Stale::empty());
        if stale.contains(Stale::TEXTURES) {
            stale |= self.load_drawn_object();
            for unit in set_bits(self.engine.textured_units() | self.state.enables.textured_units()) {
                let sampled = self.sampled(unit);
                stale |= self.engine.set_unit(unit, sampled);
            }
        }
        let (engine, view) = self.parts();
        engine.refresh(&view, stale);
    }

    /// The texture that a unit samples: the enabled one of highest precedence, if it is complete.
    #[inline]
    fn sampled(&mut self, unit: usize) -> Option<Sampled> {
        let enabled = self.state.enables.series(Capability::Texture1D, unit, TextureTarget::ALL.len());
        let target = enabled.checked_ilog2().filter(|_| !self.config.color_index)?;
        let shared_palette = self.state.on(Capability::SharedTexturePalette).then_some(&self.palettes.shared);
        let supply = Supply { device: self.device.abilities(), shared_palette };
        self.state.texturing.units[unit].bound[target as usize]
            .lock_for(self.engine.recorder())
            .sampled(supply, self.engine.recorder())
    }
}
