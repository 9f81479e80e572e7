//! Which capabilities are on.

use crate::limits::TEXTURE_UNITS;
use crate::{Attribs, Capability};

/// A bit for each capability, and above those a run of bits for each texture unit's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Enables(u128);

const PER_UNIT: usize = Capability::TextureGenQ as usize + 1;
const FIRST_UNIT_BIT: usize = 128 - PER_UNIT * TEXTURE_UNITS;
const _: () = assert!(Capability::ALL.len() <= FIRST_UNIT_BIT);

#[inline]
fn position(capability: Capability, unit: usize) -> usize {
    let index = capability as usize;
    if index < PER_UNIT { FIRST_UNIT_BIT + unit * PER_UNIT + index } else { index }
}

impl Default for Enables {
    fn default() -> Self {
        Self(1 << position(Capability::Dither, 0) | 1 << position(Capability::Multisample, 0))
    }
}

impl Enables {
    #[inline]
    pub fn get(self, capability: Capability, unit: usize) -> bool {
        self.series(capability, unit, 1) != 0
    }

    /// The bits of `count` capabilities from `first` on, such as the lights.
    #[inline]
    pub fn series(self, first: Capability, unit: usize, count: usize) -> u8 {
        ((self.0 >> position(first, unit)) & ((1 << count) - 1)) as u8
    }

    pub fn set(&mut self, capability: Capability, unit: usize, on: bool) {
        let position = position(capability, unit);
        self.0 = self.0 & !(1 << position) | u128::from(on) << position;
    }

    pub fn restore(&mut self, saved: Self, groups: Attribs) {
        for &capability in Capability::ALL {
            if groups.intersects(capability.group() | Attribs::ENABLE) {
                for unit in 0..TEXTURE_UNITS {
                    self.set(capability, unit, saved.get(capability, unit));
                }
            }
        }
    }
}

/// The positions of the bits that are set.
pub(crate) fn set_bits(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(first)
    })
}
