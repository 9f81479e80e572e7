//! How the colours of a texture or a colour buffer lie in words.

use glam::Vec4;
use half::f16;

use super::{Word, color_of, to_byte};
use crate::PixelType;
use crate::value::saturate_color;

/// The type of each of a texel's four components.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Storage {
    #[default]
    Bytes,
    /// Bytes that the GPU converts when it samples them, or is asked to when it draws.
    Srgb,
    Shorts,
    Halves,
    Floats,
}

/// Which of red, green, blue and alpha a format has. The others read as 0, 0, 0 and 1.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Kept(pub [bool; 4]);

impl Kept {
    pub const ALL: Self = Self([true; 4]);

    pub fn includes(self, other: Self) -> bool {
        (0..4).all(|channel| self.0[channel] || !other.0[channel])
    }

    pub fn color(self, color: Vec4) -> Vec4 {
        Vec4::select(self.0.into(), color, Vec4::W)
    }

    #[inline]
    pub fn word(self, word: Word) -> Word {
        let mask = u32::from_le_bytes(self.0.map(|is_kept| if is_kept { u8::MAX } else { 0 }));
        (u32::from_le_bytes(word) & mask | 0xff00_0000 & !mask).to_le_bytes()
    }
}

impl Storage {
    /// The words of a texel.
    pub fn words(self) -> u32 {
        match self {
            Self::Bytes | Self::Srgb => 1,
            Self::Shorts | Self::Halves => 2,
            Self::Floats => 4,
        }
    }

    pub fn is_wide(self) -> bool {
        self.words() > 1
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Halves | Self::Floats)
    }

    /// The same bits, with no conversion.
    pub fn raw(self) -> Self {
        if self == Self::Srgb { Self::Bytes } else { self }
    }

    pub(super) fn component(self) -> PixelType {
        match self {
            Self::Bytes | Self::Srgb => PixelType::UnsignedByte,
            Self::Shorts => PixelType::UnsignedShort,
            Self::Halves => PixelType::HalfFloat,
            Self::Floats => PixelType::Float,
        }
    }

    /// The numbers that the texel at the start of `words` holds.
    #[inline]
    pub fn read(self, words: &[Word]) -> Vec4 {
        let pairs = || bytemuck::cast::<_, [u16; 4]>([words[0], words[1]]);
        match self {
            Self::Bytes | Self::Srgb => color_of(words[0]),
            Self::Shorts => Vec4::from(pairs().map(f32::from)) / f32::from(u16::MAX),
            Self::Halves => pairs().map(|bits| f16::from_bits(bits).to_f32()).into(),
            Self::Floats => [0, 1, 2, 3].map(|channel| f32::from_ne_bytes(words[channel])).into(),
        }
    }

    /// Fills the words of one texel. Only floats can lie outside 0 to 1.
    #[inline]
    pub fn write(self, color: Vec4, texel: &mut [Word]) {
        let mut pairs = |pairs: [u16; 4]| texel.copy_from_slice(&bytemuck::cast::<_, [Word; 2]>(pairs));
        match self {
            Self::Shorts => pairs((saturate_color(color) * 65535.0 + 0.5).to_array().map(|it| it as u16)),
            Self::Halves => pairs(color.to_array().map(|it| f16::from_f32(it).to_bits())),
            Self::Floats => texel.copy_from_slice(&color.to_array().map(f32::to_ne_bytes)),
            Self::Bytes | Self::Srgb => texel[0] = color.to_array().map(to_byte),
        }
    }

    pub fn colors(self, words: &[Word]) -> impl Iterator<Item = Vec4> {
        words.chunks_exact(self.words() as usize).map(move |texel| self.read(texel))
    }

    /// As `read`, as the light that the numbers stand for.
    pub fn read_linear(self, words: &[Word]) -> Vec4 {
        let decode = |it: f32| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) };
        self.convert(self.read(words), decode)
    }

    pub fn write_linear(self, color: Vec4, texel: &mut [Word]) {
        let encode =
            |it: f32| if it <= 0.003_130_8 { it * 12.92 } else { 1.055 * it.powf(1.0 / 2.4) - 0.055 };
        self.write(self.convert(color, encode), texel);
    }

    fn convert(self, color: Vec4, curve: fn(f32) -> f32) -> Vec4 {
        if self == Self::Srgb { color.truncate().map(curve).extend(color.w) } else { color }
    }
}
