//! Base internal formats, and how texels hold them.

use super::coding::Coding;
use crate::pixel::{Kept, Kind, Storage};
use crate::record::resource::BlockFormat;
use crate::{InternalFormat, LevelParam, token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Red,
    Rg,
    Rgb,
    Rgba,
    Depth,
}

/// The format of a texture's image or of a colour buffer, as a device holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ColorFormat {
    pub base: BaseFormat,
    pub storage: Storage,
    /// To GL, which then does not clamp. Floats may also stand in for 16 bits.
    pub is_float: bool,
}

impl InternalFormat {
    pub(crate) fn base(self) -> BaseFormat {
        use InternalFormat::*;
        match self {
            Alpha | Alpha4 | Alpha8 | Alpha12 | Alpha16 | CompressedAlpha | Alpha16F | Alpha32F => {
                BaseFormat::Alpha
            }
            Luminance | Luminance4 | Luminance8 | Luminance12 | Luminance16 | CompressedLuminance
            | Luminance16F | Luminance32F | Sluminance | Sluminance8 | CompressedSluminance => {
                BaseFormat::Luminance
            }
            LuminanceAlpha
            | Luminance4Alpha4
            | Luminance6Alpha2
            | Luminance8Alpha8
            | Luminance12Alpha4
            | Luminance12Alpha12
            | Luminance16Alpha16
            | CompressedLuminanceAlpha
            | LuminanceAlpha16F
            | LuminanceAlpha32F
            | SluminanceAlpha
            | Sluminance8Alpha8
            | CompressedSluminanceAlpha => BaseFormat::LuminanceAlpha,
            Intensity | Intensity4 | Intensity8 | Intensity12 | Intensity16 | CompressedIntensity
            | Intensity16F | Intensity32F => BaseFormat::Intensity,
            Red | R8 | R16 | R16F | R32F | CompressedRed => BaseFormat::Red,
            Rg | Rg8 | Rg16 | Rg16F | Rg32F | CompressedRg => BaseFormat::Rg,
            Rgb | R3G3B2 | Rgb4 | Rgb5 | Rgb565 | Rgb8 | Rgb10 | Rgb12 | Rgb16 | CompressedRgb | Rgb16F
            | Rgb32F | RgbDxt1 | Srgb | Srgb8 | CompressedSrgb | SrgbDxt1 => BaseFormat::Rgb,
            DepthComponent | DepthComponent16 | DepthComponent24 | DepthComponent32 | DepthStencil
            | Depth24Stencil8 => BaseFormat::Depth,
            _ => BaseFormat::Rgba,
        }
    }

    /// What holds it best.
    pub(crate) fn storage(self) -> Storage {
        use InternalFormat::*;
        match self {
            Alpha12 | Alpha16 | Luminance12 | Luminance16 | Luminance12Alpha4 | Luminance12Alpha12
            | Luminance16Alpha16 | Intensity12 | Intensity16 | R16 | Rg16 | Rgb10 | Rgb12 | Rgb16
            | Rgb10A2 | Rgba12 | Rgba16 => Storage::Shorts,
            Alpha16F | Luminance16F | LuminanceAlpha16F | Intensity16F | R16F | Rg16F | Rgb16F | Rgba16F => {
                Storage::Halves
            }
            Alpha32F | Luminance32F | LuminanceAlpha32F | Intensity32F | R32F | Rg32F | Rgb32F | Rgba32F => {
                Storage::Floats
            }
            Sluminance
            | Sluminance8
            | CompressedSluminance
            | SluminanceAlpha
            | Sluminance8Alpha8
            | CompressedSluminanceAlpha
            | Srgb
            | Srgb8
            | CompressedSrgb
            | SrgbAlpha
            | Srgb8Alpha8
            | CompressedSrgbAlpha
            | SrgbDxt1
            | SrgbAlphaDxt1
            | SrgbAlphaDxt3
            | SrgbAlphaDxt5 => Storage::Srgb,
            _ => Storage::Bytes,
        }
    }

    pub(crate) fn held_in(self, storage: Storage) -> ColorFormat {
        ColorFormat { base: self.base(), storage, is_float: self.storage().is_float() }
    }

    /// How its images are kept, if not as texels.
    pub(crate) fn coding(self) -> Option<Coding> {
        use InternalFormat::*;
        Some(match self {
            RgbDxt1 | RgbaDxt1 | SrgbDxt1 | SrgbAlphaDxt1 => Coding::Blocks(BlockFormat::Dxt1),
            RgbaDxt3 | SrgbAlphaDxt3 => Coding::Blocks(BlockFormat::Dxt3),
            RgbaDxt5 | SrgbAlphaDxt5 => Coding::Blocks(BlockFormat::Dxt5),
            ColorIndex | ColorIndex1 | ColorIndex2 | ColorIndex4 | ColorIndex8 | ColorIndex12
            | ColorIndex16 => Coding::Indices,
            _ => return None,
        })
    }

    pub(crate) fn is_compressed(self) -> bool {
        matches!(self.coding(), Some(Coding::Blocks(_)))
    }

    pub(crate) fn is_paletted(self) -> bool {
        self.coding() == Some(Coding::Indices)
    }

    /// What its texels are. Stencil rides along in a depth texture, and is never sampled.
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::DepthStencil | Self::Depth24Stencil8 => Kind::DepthStencil,
            _ if self.base() == BaseFormat::Depth => Kind::Depth,
            _ => Kind::Color,
        }
    }

    /// The format that an image reports: a request for compression falls back to the base format. Its
    /// storage is still that of the request.
    pub(crate) fn granted(self) -> Self {
        use InternalFormat::*;
        match self {
            CompressedAlpha => Alpha,
            CompressedLuminance | CompressedSluminance => Luminance,
            CompressedLuminanceAlpha | CompressedSluminanceAlpha => LuminanceAlpha,
            CompressedIntensity => Intensity,
            CompressedRed => Red,
            CompressedRg => Rg,
            CompressedRgb | CompressedSrgb => Rgb,
            CompressedRgba | CompressedSrgbAlpha => Rgba,
            _ => self,
        }
    }

    /// The nearest format that is neither compressed nor paletted.
    pub(crate) fn plain(self) -> Self {
        match (self.storage(), self.base().has_alpha()) {
            _ if self.coding().is_none() && self.granted() == self => self,
            (Storage::Srgb, true) => Self::SrgbAlpha,
            (Storage::Srgb, false) => Self::Srgb,
            _ if self.coding().is_none() => self.granted(),
            (_, true) => Self::Rgba,
            (_, false) => Self::Rgb,
        }
    }
}

impl BaseFormat {
    pub fn has_color(self) -> bool {
        self != Self::Alpha
    }

    pub fn has_alpha(self) -> bool {
        matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Intensity | Self::Rgba)
    }

    /// Whether it has the component that `size` asks about.
    pub fn has(self, size: LevelParam) -> bool {
        matches!(
            (size, self),
            (LevelParam::RedSize, Self::Red | Self::Rg | Self::Rgb | Self::Rgba)
                | (LevelParam::GreenSize, Self::Rg | Self::Rgb | Self::Rgba)
                | (LevelParam::BlueSize, Self::Rgb | Self::Rgba)
                | (LevelParam::AlphaSize, Self::Alpha | Self::LuminanceAlpha | Self::Rgba)
                | (LevelParam::LuminanceSize, Self::Luminance | Self::LuminanceAlpha)
                | (LevelParam::IntensitySize, Self::Intensity)
                | (LevelParam::DepthSize, Self::Depth)
        )
    }

    /// The channels of a texel that hold its components. Luminance and intensity are in red.
    pub fn kept(self) -> Kept {
        Kept(match self {
            Self::Alpha => [false, false, false, true],
            Self::Luminance | Self::Intensity | Self::Red => [true, false, false, false],
            Self::LuminanceAlpha => [true, false, false, true],
            Self::Rg => [true, true, false, false],
            Self::Rgb => [true, true, true, false],
            Self::Rgba | Self::Depth => [true; 4],
        })
    }
}

impl ColorFormat {
    pub const RGBA: Self = Self { base: BaseFormat::Rgba, storage: Storage::Bytes, is_float: false };
    pub const FLOATS: Self = Self { base: BaseFormat::Rgba, storage: Storage::Floats, is_float: true };

    /// The bits of the component that `size` asks about.
    pub fn bits(self, size: LevelParam) -> u32 {
        match self.base {
            base if !base.has(size) => 0,
            BaseFormat::Depth => 24,
            _ => (u8::BITS * self.storage.words()).min(if self.is_float { 32 } else { 16 }),
        }
    }

    /// GL's token for the type of its components.
    pub fn component_type(self) -> u32 {
        if self.is_float { token::FLOAT } else { token::UNSIGNED_NORMALIZED }
    }
}
