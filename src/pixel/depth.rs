//! Depth and stencil in one word.

use bytemuck::{Pod, Zeroable};

const DEEPEST: f64 = ((1 << 24) - 1) as f64;

/// 24 bits of depth above 8 of stencil, as in `GL_UNSIGNED_INT_24_8`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct DepthStencil(pub u32);

impl DepthStencil {
    pub fn new(depth: f32, stencil: u32) -> Self {
        Self(((f64::from(depth) * DEEPEST).round() as u32) << 8 | stencil & 0xff)
    }

    pub fn depth(self) -> f32 {
        (f64::from(self.0 >> 8) / DEEPEST) as f32
    }

    pub fn stencil(self) -> u32 {
        self.0 & 0xff
    }

    /// Depth is in red, green and blue, from its highest byte down, and stencil in alpha.
    pub fn to_texel(self) -> [u8; 4] {
        self.0.to_be_bytes()
    }

    pub fn from_texel(texel: [u8; 4]) -> Self {
        Self(u32::from_be_bytes(texel))
    }
}
