//! Pixel transfer: scale, bias, shift and maps.

use glam::Vec4;

use super::{Kept, Kind, Word, color_of, to_byte};
use crate::PixelMap;
use crate::state::pixels::{PixelMaps, PixelMode};
use crate::value::{saturate, saturate_color};

#[derive(Clone, Copy)]
pub(crate) struct Transfer<'a> {
    pub mode: &'a PixelMode,
    pub maps: &'a PixelMaps,
}

/// What transfer makes of each value of a byte. It is all that transfer can do to a framebuffer's
/// colours, indices and stencil, and takes a look-up on the CPU or the GPU.
#[derive(Clone)]
pub(crate) struct Table(pub Box<[Word; 256]>);

impl Table {
    fn new(entry: impl Fn(u8) -> Word) -> Self {
        Self(Box::new(std::array::from_fn(|value| entry(value as u8))))
    }

    /// Leaves indices as they are.
    pub fn of_indices() -> Self {
        Self::new(|index| u32::from(index).to_ne_bytes())
    }

    pub fn entry(&self, index: u8) -> Word {
        self.0[usize::from(index)]
    }

    /// Each channel is looked up by itself.
    pub fn color(&self, [red, green, blue, alpha]: Word) -> Word {
        [self.entry(red)[0], self.entry(green)[1], self.entry(blue)[2], self.entry(alpha)[3]]
    }
}

impl Transfer<'_> {
    /// The table for colours that have the channels `kept`.
    pub fn colors(self, kept: Kept) -> Table {
        Table::new(|value| self.color(color_of(kept.word([value; 4]))).to_array().map(to_byte))
    }

    /// The colour of each index.
    pub fn index_colors(self) -> Table {
        Table::new(|index| self.index_to_color(index.into()).to_array().map(to_byte))
    }

    /// The `u32` that each colour or stencil index becomes.
    pub fn indices(self, kind: Kind) -> Table {
        Table::new(|index| self.index(kind, index.into()).to_ne_bytes())
    }

    /// Whether pixels of `kind` stay as they are.
    pub fn leaves(self, kind: Kind) -> bool {
        let unshifted = self.mode.index_shift == 0 && self.mode.index_offset == 0;
        match kind {
            Kind::Color => self.leaves_colors(),
            Kind::Index => unshifted && !self.mode.map_color,
            Kind::Stencil => unshifted && !self.mode.map_stencil,
            Kind::Depth => self.mode.depth_scale == 1.0 && self.mode.depth_bias == 0.0,
            Kind::DepthStencil => self.leaves(Kind::Depth) && self.leaves(Kind::Stencil),
        }
    }

    pub fn leaves_colors(self) -> bool {
        self.mode.color_scale == Vec4::ONE && self.mode.color_bias == Vec4::ZERO && !self.mode.map_color
    }

    pub fn color(self, color: Vec4) -> Vec4 {
        let color = saturate_color(color * self.mode.color_scale + self.mode.color_bias);
        if !self.mode.map_color {
            return color;
        }
        Vec4::from_array(std::array::from_fn(|channel| {
            let map = &self.maps.0[PixelMap::RToR as usize + channel];
            map[(color[channel] * (map.len() - 1) as f32).round() as usize]
        }))
    }

    /// The scale and bias of colours, unless they are mapped too.
    pub fn of_colors(self) -> Option<[Vec4; 2]> {
        (!self.mode.map_color).then_some([self.mode.color_scale, self.mode.color_bias])
    }

    /// As `color`. With `is_float` it is clamped only for a map.
    pub fn color_for(self, is_float: bool, color: Vec4) -> Vec4 {
        let unclamped = self.of_colors().filter(|_| is_float).map(|[scale, bias]| color * scale + bias);
        unclamped.unwrap_or_else(|| self.color(color))
    }

    /// The scale and bias of depth.
    pub fn of_depth(self) -> [f32; 2] {
        [self.mode.depth_scale, self.mode.depth_bias]
    }

    pub fn depth(self, depth: f32) -> f32 {
        saturate(depth * self.mode.depth_scale + self.mode.depth_bias)
    }

    /// A colour or stencil index that stays an index.
    pub fn index(self, kind: Kind, index: u32) -> u32 {
        let index = self.shifted(index);
        let (mapped, map) = match kind {
            Kind::Stencil => (self.mode.map_stencil, PixelMap::SToS),
            _ => (self.mode.map_color, PixelMap::IToI),
        };
        if mapped { self.look_up(map as usize, index).round() as i64 as u32 } else { index }
    }

    pub fn index_to_color(self, index: u32) -> Vec4 {
        let index = self.shifted(index);
        Vec4::from_array(std::array::from_fn(|channel| {
            self.look_up(PixelMap::IToR as usize + channel, index)
        }))
    }

    fn shifted(self, index: u32) -> u32 {
        let shift = self.mode.index_shift;
        let shifted = if shift < 0 {
            index.unbounded_shr(shift.unsigned_abs())
        } else {
            index.unbounded_shl(shift as u32)
        };
        shifted.wrapping_add_signed(self.mode.index_offset)
    }

    fn look_up(self, map: usize, index: u32) -> f32 {
        let map = &self.maps.0[map];
        map[index as usize & (map.len() - 1)]
    }
}
