//! Which buffers a context or drawable has.

use relicgl::Config;

bitflags::bitflags! {
    /// The values are those of `relicgl.h`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Buffers: u32 {
        const DOUBLE = 0x01;
        const ALPHA = 0x02;
        const DEPTH = 0x04;
        const STENCIL = 0x08;
        const ACCUM = 0x10;
        const MULTISAMPLE = 0x20;
        const COLOR_INDEX = 0x40;
        const SRGB = 0x80;
        /// With `DEPTH`, 32 bits of it. Only the configs of GLX, EGL and WGL have this.
        const DEEP = 1 << 31;
    }
}

impl Buffers {
    pub fn config(self) -> Config {
        Config::new()
            .double_buffered(self.contains(Self::DOUBLE))
            .alpha(self.contains(Self::ALPHA))
            .depth(self.contains(Self::DEPTH))
            .deep(self.contains(Self::DEEP))
            .stencil(self.contains(Self::STENCIL))
            .accum(self.contains(Self::ACCUM))
            .multisampled(self.contains(Self::MULTISAMPLE))
            .color_index(self.contains(Self::COLOR_INDEX))
            .srgb(self.contains(Self::SRGB))
    }
}
