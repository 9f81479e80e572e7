//! C's tokens, masks, booleans and counts as the library's types.

use relicgl::*;

use crate::generated::token;

/// A type that a C argument of type `C` converts to.
pub trait FromC<C>: Sized {
    fn from_c(argument: C) -> Result<Self>;
}

/// Converts an argument to the type that its command takes.
#[inline(always)]
pub fn arg<T: FromC<C>, C>(argument: C) -> Result<T> {
    T::from_c(argument)
}

macro_rules! conversions {
    ($($($type:ty),+: |$argument:ident: $c:ty| $converted:expr;)*) => {$(
        conversions!(@each [$($type),+] $argument, $c, $converted);
    )*};
    (@each [$($type:ty),+] $argument:ident, $c:ty, $converted:expr) => {$(
        impl FromC<$c> for $type {
            #[inline]
            fn from_c($argument: $c) -> Result<Self> {
                $converted
            }
        }
    )+};
}

conversions! {
    AccumOp, BlendEquation, BlendFactor, BufferAccess, BufferParam, BufferTarget, BufferUsage, ClientArray,
    ColorBuffer, ColorMaterial, CompareFunc, Coord, CopyType, DataType, EnvParam, EnvTarget, Face, FeedbackType,
    FogParam, Hint, HintTarget, ImageTarget, InterleavedFormat, InternalFormat, LevelParam, LightModelParam,
    LightParam, ListMode, ListNameType, LogicOp, MapParam, MapTarget, MaterialParam, MatrixMode, Mode,
    ColorTableParam, ColorTableTarget, PixelFormat, PixelMap, PixelType, PointParam, PolygonMode, QueryObjectParam, QueryParam, QueryTarget,
    RenderMode, ShadeModel, StencilOp, StoreParam, StringName, TexGenParam, TexParam, TextureTarget,
    TransferParam, AttachmentParam, AttachmentPoint, Filter, FramebufferTarget, RenderbufferFormat,
    RenderbufferParam, AssemblyParam, AssemblyTarget, VertexAttribParam, ProgramParam, ShaderParam, ShaderType,
    Winding: |token: u32| Self::from_gl(token);

    // For the commands that convert an argument themselves.
    u32: |token: u32| Ok(token);
    i32: |number: i32| Ok(number);

    bool: |flag: u8| Ok(flag != 0);
    u32, usize: |count: i32| Self::try_from(count).map_err(|_| negative(count.into()));
    usize: |bytes: isize| Self::try_from(bytes).map_err(|_| negative(bytes as f64));

    Attribs, ClientAttribs: |mask: u32| Ok(Self::from_bits_truncate(mask));
    MapAccess: |mask: u32| Self::from_bits(mask).ok_or(Error::InvalidValue {
        what: "access",
        value: mask.into(),
        expected: "the bits of GL_MAP_READ_BIT to GL_MAP_UNSYNCHRONIZED_BIT",
    });
    Buffers: |mask: u32| Self::from_bits(mask).ok_or(Error::InvalidValue {
        what: "mask",
        value: mask.into(),
        expected: "the bits of the colour, depth, stencil and accumulation buffers",
    });
}

fn negative(value: f64) -> Error {
    Error::InvalidValue { what: "count, size or offset", value, expected: "0 or more" }
}

/// A token's place in the series that starts at `FIRST`. The library checks its range.
pub struct Numbered<const FIRST: u32>(pub usize);

pub type Light = Numbered<{ token::LIGHT0 }>;
pub type Plane = Numbered<{ token::CLIP_PLANE0 }>;
pub type Unit = Numbered<{ token::TEXTURE0 }>;

impl<const FIRST: u32> FromC<u32> for Numbered<FIRST> {
    #[inline]
    fn from_c(token: u32) -> Result<Self> {
        Ok(Self(token.wrapping_sub(FIRST) as usize))
    }
}
