//! Which buffers a framebuffer has.

use crate::ColorBuffer;
use crate::enums::DrawBuffers;
use crate::pixel::Storage;
use crate::record::{Side, Sides};
use crate::texture::{BaseFormat, ColorFormat};

/// The buffers that a framebuffer has.
///
/// ```
/// let config = relicgl::Config::new().double_buffered(true).stencil(false);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config {
    pub(crate) double_buffered: bool,
    pub(crate) alpha: bool,
    pub(crate) depth: bool,
    pub(crate) deep: bool,
    pub(crate) stencil: bool,
    pub(crate) accum: bool,
    pub(crate) multisampled: bool,
    pub(crate) color_index: bool,
    pub(crate) srgb: bool,
    /// Its colour buffers are the attachments of a framebuffer object.
    pub(crate) is_object: bool,
}

macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $name(self, on: bool) -> Self {
            Self { $name: on, ..self }
        }
    )*};
}

impl Config {
    /// Single-buffered RGBA with depth, stencil and accumulation buffers, and no multisampling.
    pub const fn new() -> Self {
        Self {
            double_buffered: false,
            alpha: true,
            depth: true,
            deep: false,
            stencil: true,
            accum: true,
            multisampled: false,
            color_index: false,
            srgb: false,
            is_object: false,
        }
    }

    switches! {
        /// A back buffer as well as a front one.
        double_buffered,
        /// 8 bits of alpha beside the 8 each of red, green and blue.
        alpha,
        /// 24 bits of depth.
        depth,
        /// The depth buffer reports 32 bits, for programs that refuse fewer.
        #[doc(hidden)]
        deep,
        /// 8 bits of stencil.
        stencil,
        /// An accumulation buffer. It takes no memory until it is used.
        accum,
        /// Four samples to a pixel.
        multisampled,
        /// 8-bit colour indices and a palette, in place of RGBA. This rules out alpha, accumulation,
        /// multisampling and sRGB.
        color_index,
        /// The colour buffers hold sRGB, to which [`FramebufferSrgb`](crate::Capability::FramebufferSrgb) converts
        /// what is drawn.
        srgb,
    }

    /// That of a framebuffer object with nothing attached.
    pub(crate) fn of_object() -> Self {
        Self { is_object: true, ..Self::new().alpha(false).depth(false).stencil(false).accum(false) }
    }

    /// Without what colour indices rule out.
    pub(crate) fn consistent(self) -> Self {
        if self.color_index { self.alpha(false).accum(false).multisampled(false).srgb(false) } else { self }
    }

    pub(crate) fn has_depth_stencil(self) -> bool {
        self.depth || self.stencil
    }

    /// That of a framebuffer's own colour buffers.
    pub(crate) fn color_format(self) -> ColorFormat {
        let base = if self.alpha { BaseFormat::Rgba } else { BaseFormat::Rgb };
        ColorFormat { base, storage: if self.srgb { Storage::Srgb } else { Storage::Bytes }, is_float: false }
    }

    /// Those of the draw buffers that exist.
    pub(crate) fn drawn_sides(self, buffers: DrawBuffers) -> Sides {
        match self.sides(buffers[0]) {
            both @ [_, _] => Sides::of(both),
            _ => Sides(buffers.map(|buffer| self.sides(buffer).first().copied())),
        }
    }

    pub(crate) fn default_buffer(self) -> ColorBuffer {
        if self.double_buffered { ColorBuffer::Back } else { ColorBuffer::Front }
    }

    /// Those of the buffers named that exist.
    pub(crate) fn sides(self, buffer: ColorBuffer) -> &'static [Side] {
        match buffer {
            _ if self.is_object => buffer.attachment().map_or(&[], |n| &Side::ATTACHMENTS[n..=n]),
            ColorBuffer::Left | ColorBuffer::FrontAndBack if self.double_buffered => {
                &[Side::Front, Side::Back]
            }
            ColorBuffer::Back | ColorBuffer::BackLeft if self.double_buffered => &[Side::Back],
            ColorBuffer::Front | ColorBuffer::FrontLeft | ColorBuffer::Left | ColorBuffer::FrontAndBack => {
                &[Side::Front]
            }
            _ => &[],
        }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
