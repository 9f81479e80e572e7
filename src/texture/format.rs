//! Base internal formats, and how texels hold them.

use super::coding::Coding;
use crate::pixel::Kind;
use crate::record::resource::BlockFormat;
use crate::{InternalFormat, LevelParam};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
}

impl InternalFormat {
    /// The unsized format of each base format. Its sized ones follow it in the enum.
    const FAMILIES: [(Self, BaseFormat); 7] = [
        (Self::Alpha, BaseFormat::Alpha),
        (Self::Luminance, BaseFormat::Luminance),
        (Self::LuminanceAlpha, BaseFormat::LuminanceAlpha),
        (Self::Intensity, BaseFormat::Intensity),
        (Self::Rgb, BaseFormat::Rgb),
        (Self::Rgba, BaseFormat::Rgba),
        (Self::DepthComponent, BaseFormat::Depth),
    ];

    fn family(self) -> (Self, BaseFormat) {
        Self::FAMILIES[Self::FAMILIES.partition_point(|(first, _)| *first as usize <= self as usize) - 1]
    }

    pub(crate) fn base(self) -> BaseFormat {
        match (self, self.coding()) {
            (Self::RgbDxt1, _) => BaseFormat::Rgb,
            (_, Some(_)) => BaseFormat::Rgba,
            (_, None) => self.family().1,
        }
    }

    /// How its images are kept, if not as texels.
    pub(crate) fn coding(self) -> Option<Coding> {
        use InternalFormat::*;
        Some(match self {
            RgbDxt1 | RgbaDxt1 => Coding::Blocks(BlockFormat::Dxt1),
            RgbaDxt3 => Coding::Blocks(BlockFormat::Dxt3),
            RgbaDxt5 => Coding::Blocks(BlockFormat::Dxt5),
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

    /// The format that an image gets: a request for compression falls back to the base format.
    pub(crate) fn granted(self) -> Self {
        match self {
            Self::CompressedAlpha
            | Self::CompressedLuminance
            | Self::CompressedLuminanceAlpha
            | Self::CompressedIntensity
            | Self::CompressedRgb
            | Self::CompressedRgba => self.family().0,
            _ => self,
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

    /// The bits of the component that `size` asks about.
    pub fn bits(self, size: LevelParam) -> u32 {
        match (size, self) {
            (LevelParam::RedSize | LevelParam::GreenSize | LevelParam::BlueSize, Self::Rgb | Self::Rgba)
            | (LevelParam::AlphaSize, Self::Alpha | Self::LuminanceAlpha | Self::Rgba)
            | (LevelParam::LuminanceSize, Self::Luminance | Self::LuminanceAlpha)
            | (LevelParam::IntensitySize, Self::Intensity) => 8,
            (LevelParam::DepthSize, Self::Depth) => 24,
            _ => 0,
        }
    }

    /// What to keep of a colour texel and what to set in it, with red lowest, for `get_tex_image`.
    pub fn read_back_masks(self) -> [u32; 2] {
        const ALPHA: u32 = 0xff00_0000;
        match self {
            Self::Alpha => [ALPHA, 0],
            Self::Luminance | Self::Intensity => [0xff, ALPHA],
            Self::LuminanceAlpha => [ALPHA | 0xff, 0],
            Self::Rgb => [!ALPHA, ALPHA],
            Self::Rgba | Self::Depth => [!0, 0],
        }
    }
}
