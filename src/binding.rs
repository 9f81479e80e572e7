//! What only the C driver needs: it must size raw pointers and check tokens before it calls.
//!
//! Nothing here is part of the API, and neither is anything else marked `#[doc(hidden)]`. The driver
//! is built together with the library, so these can change with it.

use crate::enums::token_enums;
use crate::{ClientArray, EnvParam, Error, InternalFormat, Result, token};

token_enums! {
    /// How a string of display list names is encoded.
    pub enum ListNameType("list name type") {
        Byte = BYTE, UnsignedByte = UNSIGNED_BYTE, Short = SHORT, UnsignedShort = UNSIGNED_SHORT, Int = INT,
        UnsignedInt = UNSIGNED_INT, Float = FLOAT, TwoBytes = _2_BYTES, ThreeBytes = _3_BYTES,
        FourBytes = _4_BYTES,
    }

    /// A group of texture environment parameters.
    pub enum EnvTarget("texture environment target") {
        TextureEnv = TEXTURE_ENV, TextureFilterControl = TEXTURE_FILTER_CONTROL,
        PointSprite = POINT_SPRITE_ARB,
    }
}

impl ListNameType {
    /// The bytes in each name.
    pub const fn size(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort | Self::TwoBytes => 2,
            Self::ThreeBytes => 3,
            Self::Int | Self::UnsignedInt | Self::Float | Self::FourBytes => 4,
        }
    }

    /// The offsets that `bytes` encodes, for [`Context::call_lists`](crate::Context::call_lists).
    pub fn decode(self, bytes: &[u8]) -> impl Iterator<Item = u32> + '_ {
        use bytemuck::pod_read_unaligned as read;
        bytes.chunks_exact(self.size()).map(move |name| match self {
            Self::Byte => read::<i8>(name) as u32,
            Self::Short => read::<i16>(name) as u32,
            Self::UnsignedShort => read::<u16>(name).into(),
            Self::Int | Self::UnsignedInt => read(name),
            Self::Float => read::<f32>(name) as i32 as u32,
            _ => name.iter().fold(0, |offset, &byte| offset << 8 | u32::from(byte)),
        })
    }
}

#[doc(hidden)]
impl EnvParam {
    /// The target that `glTexEnv` must name with this parameter.
    pub fn target(self) -> EnvTarget {
        match self {
            Self::LodBias => EnvTarget::TextureFilterControl,
            Self::CoordReplace => EnvTarget::PointSprite,
            _ => EnvTarget::TextureEnv,
        }
    }
}

#[doc(hidden)]
impl ClientArray {
    /// The array that a token such as `GL_VERTEX_ARRAY_POINTER` asks about.
    pub fn from_pointer_token(token: u32) -> Result<Self> {
        match token {
            token::VERTEX_ARRAY_POINTER => Ok(Self::Vertex),
            token::NORMAL_ARRAY_POINTER => Ok(Self::Normal),
            token::COLOR_ARRAY_POINTER => Ok(Self::Color),
            token::INDEX_ARRAY_POINTER => Ok(Self::Index),
            token::TEXTURE_COORD_ARRAY_POINTER => Ok(Self::TexCoord),
            token::EDGE_FLAG_ARRAY_POINTER => Ok(Self::EdgeFlag),
            token::SECONDARY_COLOR_ARRAY_POINTER => Ok(Self::SecondaryColor),
            token::FOG_COORD_ARRAY_POINTER => Ok(Self::FogCoord),
            _ => Err(Error::InvalidEnum { what: "pointer name", token }),
        }
    }
}

#[doc(hidden)]
impl InternalFormat {
    /// The format that `glTexImage` takes: a token, or GL 1.0's count of 1 to 4 components.
    pub fn from_components(components: i32) -> Result<Self> {
        match components {
            1 => Ok(Self::Luminance),
            2 => Ok(Self::LuminanceAlpha),
            3 => Ok(Self::Rgb),
            4 => Ok(Self::Rgba),
            _ => Self::from_gl(components as u32).map_err(|_| Error::InvalidValue {
                what: "internal format",
                value: components.into(),
                expected: "1 to 4 or a format's token",
            }),
        }
    }
}
