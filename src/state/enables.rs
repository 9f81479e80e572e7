//! Which capabilities are on.

use crate::limits::TEXTURE_UNITS;
use crate::{Attribs, Capability};

/// A bit for each capability, and for each texture unit a bit for each of its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Enables {
    shared: u128,
    units: [u16; TEXTURE_UNITS],
}

const PER_UNIT: usize = Capability::TextureGenQ as usize + 1;

impl Default for Enables {
    fn default() -> Self {
        let shared = 1 << Capability::Dither as usize | 1 << Capability::Multisample as usize;
        Self { shared, units: [0; TEXTURE_UNITS] }
    }
}

impl Enables {
    #[inline]
    pub fn get(&self, capability: Capability, unit: usize) -> bool {
        self.series(capability, unit, 1) != 0
    }

    /// The bits of `count` capabilities from `first` on, such as the lights.
    #[inline]
    pub fn series(&self, first: Capability, unit: usize, count: usize) -> u8 {
        let bits = if (first as usize) < PER_UNIT { self.units[unit].into() } else { self.shared };
        ((bits >> first as usize) & ((1 << count) - 1)) as u8
    }

    /// A bit for each unit that has anything enabled.
    pub fn textured_units(&self) -> u8 {
        (0..TEXTURE_UNITS).map(|unit| u8::from(self.units[unit] != 0) << unit).sum()
    }

    pub fn set(&mut self, capability: Capability, unit: usize, on: bool) {
        match capability as usize {
            bit @ ..PER_UNIT => self.units[unit] = self.units[unit] & !(1 << bit) | u16::from(on) << bit,
            bit => self.shared = self.shared & !(1 << bit) | u128::from(on) << bit,
        }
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
