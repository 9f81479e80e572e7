//! Pixel transfer: scale, bias, shift and maps.

use glam::Vec4;

use super::Kind;
use crate::PixelMap;
use crate::state::pixels::{PixelMaps, PixelMode};
use crate::value::{saturate, saturate_color};

#[derive(Clone, Copy)]
pub(crate) struct Transfer<'a> {
    pub mode: &'a PixelMode,
    pub maps: &'a PixelMaps,
}

impl Transfer<'_> {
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
