//! Capabilities and hints.

use super::Context;
use crate::draw::Stale;
use crate::{Attribs, Capability, Hint, HintTarget, Result};

impl Context {
    /// `glEnable`. Arrays are enabled in [`ClientArrays`](crate::ClientArrays).
    pub fn enable(&mut self, capability: Capability) -> Result<()> {
        self.set_enabled(capability, true)
    }

    /// `glDisable`
    pub fn disable(&mut self, capability: Capability) -> Result<()> {
        self.set_enabled(capability, false)
    }

    /// Enables or disables a capability.
    pub fn set_enabled(&mut self, capability: Capability, enabled: bool) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            let unit = gl.state.texturing.active;
            if gl.state.enables.get(capability, unit) != enabled {
                gl.state.settle_materials();
                gl.state.enables.set(capability, unit, enabled);
                gl.stale |= match capability.group() {
                    _ if capability == Capability::Blend => Stale::FIXED,
                    Attribs::DEPTH_BUFFER | Attribs::SCISSOR | Attribs::STENCIL_BUFFER => Stale::FIXED,
                    Attribs::TEXTURE => Stale::TEXTURES | Stale::SHADER,
                    Attribs::LIGHTING => Stale::SHADER | Stale::OBJECT,
                    Attribs::TRANSFORM => Stale::SHADER | Stale::VIEW,
                    Attribs::POLYGON => Stale::SHADER | Stale::FIXED | Stale::FRAGMENT,
                    _ => Stale::SHADER | Stale::FIXED,
                };
            }
            Ok(())
        })
    }

    /// `glIsEnabled`
    pub fn is_enabled(&self, capability: Capability) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.state.enables.get(capability, self.state.texturing.active))
    }

    /// `glHint`. Hints are kept for queries; relicgl always draws the nicest way.
    pub fn hint(&mut self, target: HintTarget, hint: Hint) -> Result<()> {
        self.set(Stale::empty(), move |state| state.hints[target as usize] = hint)
    }
}
