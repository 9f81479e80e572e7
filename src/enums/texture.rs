//! Tokens for textures.

use super::token_enums;

token_enums! {
    /// A kind of texture object, in rising precedence where several are enabled.
    pub enum TextureTarget("texture target") {
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, Rectangle = TEXTURE_RECTANGLE_ARB,
        Texture3D = TEXTURE_3D, CubeMap = TEXTURE_CUBE_MAP,
    }

    /// One stack of images in a texture object, or a proxy that only tries a size.
    pub enum ImageTarget("texture image target") {
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, Texture3D = TEXTURE_3D,
        Rectangle = TEXTURE_RECTANGLE_ARB,
        CubeMapPositiveX = TEXTURE_CUBE_MAP_POSITIVE_X, CubeMapNegativeX = TEXTURE_CUBE_MAP_NEGATIVE_X,
        CubeMapPositiveY = TEXTURE_CUBE_MAP_POSITIVE_Y, CubeMapNegativeY = TEXTURE_CUBE_MAP_NEGATIVE_Y,
        CubeMapPositiveZ = TEXTURE_CUBE_MAP_POSITIVE_Z, CubeMapNegativeZ = TEXTURE_CUBE_MAP_NEGATIVE_Z,
        Proxy1D = PROXY_TEXTURE_1D, Proxy2D = PROXY_TEXTURE_2D, Proxy3D = PROXY_TEXTURE_3D,
        ProxyCubeMap = PROXY_TEXTURE_CUBE_MAP, ProxyRectangle = PROXY_TEXTURE_RECTANGLE_ARB,
    }

    /// The components that a texture keeps. A colour component has 8 bits, 16 if more are asked for, or is a
    /// float. Depths have 24 bits and indices 8. Only the DXT formats are compressed.
    pub enum InternalFormat("internal format") {
        Alpha = ALPHA, Alpha4 = ALPHA4, Alpha8 = ALPHA8, Alpha12 = ALPHA12, Alpha16 = ALPHA16,
        CompressedAlpha = COMPRESSED_ALPHA, Luminance = LUMINANCE, Luminance4 = LUMINANCE4,
        Luminance8 = LUMINANCE8, Luminance12 = LUMINANCE12, Luminance16 = LUMINANCE16,
        CompressedLuminance = COMPRESSED_LUMINANCE, LuminanceAlpha = LUMINANCE_ALPHA,
        Luminance4Alpha4 = LUMINANCE4_ALPHA4, Luminance6Alpha2 = LUMINANCE6_ALPHA2,
        Luminance8Alpha8 = LUMINANCE8_ALPHA8, Luminance12Alpha4 = LUMINANCE12_ALPHA4,
        Luminance12Alpha12 = LUMINANCE12_ALPHA12, Luminance16Alpha16 = LUMINANCE16_ALPHA16,
        CompressedLuminanceAlpha = COMPRESSED_LUMINANCE_ALPHA, Intensity = INTENSITY,
        Intensity4 = INTENSITY4, Intensity8 = INTENSITY8, Intensity12 = INTENSITY12,
        Intensity16 = INTENSITY16, CompressedIntensity = COMPRESSED_INTENSITY, Rgb = RGB, R3G3B2 = R3_G3_B2,
        Rgb4 = RGB4, Rgb5 = RGB5, Rgb8 = RGB8, Rgb10 = RGB10, Rgb12 = RGB12, Rgb16 = RGB16,
        CompressedRgb = COMPRESSED_RGB, Rgba = RGBA, Rgba2 = RGBA2, Rgba4 = RGBA4, Rgb5A1 = RGB5_A1,
        Rgba8 = RGBA8, Rgb10A2 = RGB10_A2, Rgba12 = RGBA12, Rgba16 = RGBA16,
        CompressedRgba = COMPRESSED_RGBA, DepthComponent = DEPTH_COMPONENT,
        DepthComponent16 = DEPTH_COMPONENT16, DepthComponent24 = DEPTH_COMPONENT24,
        DepthComponent32 = DEPTH_COMPONENT32, DepthStencil = DEPTH_STENCIL_EXT,
        Depth24Stencil8 = DEPTH24_STENCIL8_EXT,
        RgbDxt1 = COMPRESSED_RGB_S3TC_DXT1_EXT, RgbaDxt1 = COMPRESSED_RGBA_S3TC_DXT1_EXT,
        RgbaDxt3 = COMPRESSED_RGBA_S3TC_DXT3_EXT, RgbaDxt5 = COMPRESSED_RGBA_S3TC_DXT5_EXT,
        ColorIndex = COLOR_INDEX, ColorIndex1 = COLOR_INDEX1_EXT, ColorIndex2 = COLOR_INDEX2_EXT,
        ColorIndex4 = COLOR_INDEX4_EXT, ColorIndex8 = COLOR_INDEX8_EXT, ColorIndex12 = COLOR_INDEX12_EXT,
        ColorIndex16 = COLOR_INDEX16_EXT,
        Red = RED, R8 = R8, R16 = R16, R16F = R16F, R32F = R32F, CompressedRed = COMPRESSED_RED,
        Rg = RG, Rg8 = RG8, Rg16 = RG16, Rg16F = RG16F, Rg32F = RG32F, CompressedRg = COMPRESSED_RG,
        Rgb565 = RGB565, Alpha16F = ALPHA16F_ARB, Alpha32F = ALPHA32F_ARB, Luminance16F = LUMINANCE16F_ARB,
        Luminance32F = LUMINANCE32F_ARB, LuminanceAlpha16F = LUMINANCE_ALPHA16F_ARB,
        LuminanceAlpha32F = LUMINANCE_ALPHA32F_ARB, Intensity16F = INTENSITY16F_ARB,
        Intensity32F = INTENSITY32F_ARB, Rgb16F = RGB16F_ARB, Rgb32F = RGB32F_ARB, Rgba16F = RGBA16F_ARB,
        Rgba32F = RGBA32F_ARB,
        Sluminance = SLUMINANCE_EXT, Sluminance8 = SLUMINANCE8_EXT, CompressedSluminance = COMPRESSED_SLUMINANCE_EXT,
        SluminanceAlpha = SLUMINANCE_ALPHA_EXT, Sluminance8Alpha8 = SLUMINANCE8_ALPHA8_EXT,
        CompressedSluminanceAlpha = COMPRESSED_SLUMINANCE_ALPHA_EXT, Srgb = SRGB_EXT, Srgb8 = SRGB8_EXT,
        CompressedSrgb = COMPRESSED_SRGB_EXT, SrgbAlpha = SRGB_ALPHA_EXT, Srgb8Alpha8 = SRGB8_ALPHA8_EXT,
        CompressedSrgbAlpha = COMPRESSED_SRGB_ALPHA_EXT, SrgbDxt1 = COMPRESSED_SRGB_S3TC_DXT1_EXT,
        SrgbAlphaDxt1 = COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, SrgbAlphaDxt3 = COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT,
        SrgbAlphaDxt5 = COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT,
    }

    /// How texels are weighted.
    pub enum Filter("texture filter") {
        Nearest = NEAREST, Linear = LINEAR, NearestMipmapNearest = NEAREST_MIPMAP_NEAREST,
        LinearMipmapNearest = LINEAR_MIPMAP_NEAREST, NearestMipmapLinear = NEAREST_MIPMAP_LINEAR,
        LinearMipmapLinear = LINEAR_MIPMAP_LINEAR,
    }

    /// What coordinates outside 0 to 1 sample.
    pub enum Wrap("wrap mode") {
        Repeat = REPEAT, Clamp = CLAMP, ClampToEdge = CLAMP_TO_EDGE, ClampToBorder = CLAMP_TO_BORDER,
        MirroredRepeat = MIRRORED_REPEAT,
    }

    /// The colour that a depth texture gives.
    pub enum DepthMode("depth texture mode") {
        Luminance = LUMINANCE, Intensity = INTENSITY, Alpha = ALPHA, Red = RED,
    }

    /// Whether a depth texture is compared with the r coordinate.
    pub enum CompareMode("texture compare mode") {
        None = NONE, CompareRToTexture = COMPARE_R_TO_TEXTURE,
    }

    /// What to read of a texture image.
    pub enum LevelParam("texture level parameter") {
        Width = TEXTURE_WIDTH, Height = TEXTURE_HEIGHT, Depth = TEXTURE_DEPTH, Border = TEXTURE_BORDER,
        InternalFormat = TEXTURE_INTERNAL_FORMAT, RedSize = TEXTURE_RED_SIZE,
        GreenSize = TEXTURE_GREEN_SIZE, BlueSize = TEXTURE_BLUE_SIZE, AlphaSize = TEXTURE_ALPHA_SIZE,
        LuminanceSize = TEXTURE_LUMINANCE_SIZE, IntensitySize = TEXTURE_INTENSITY_SIZE,
        DepthSize = TEXTURE_DEPTH_SIZE, StencilSize = TEXTURE_STENCIL_SIZE_EXT, Compressed = TEXTURE_COMPRESSED,
        CompressedImageSize = TEXTURE_COMPRESSED_IMAGE_SIZE, IndexSize = TEXTURE_INDEX_SIZE_EXT,
        RedType = TEXTURE_RED_TYPE_ARB, GreenType = TEXTURE_GREEN_TYPE_ARB, BlueType = TEXTURE_BLUE_TYPE_ARB,
        AlphaType = TEXTURE_ALPHA_TYPE_ARB, LuminanceType = TEXTURE_LUMINANCE_TYPE_ARB,
        IntensityType = TEXTURE_INTENSITY_TYPE_ARB, DepthType = TEXTURE_DEPTH_TYPE_ARB,
    }

    /// The palette of the bound texture, the one that textures share, or a proxy that only tries a size.
    pub enum ColorTableTarget("palette target") {
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, Texture3D = TEXTURE_3D, CubeMap = TEXTURE_CUBE_MAP,
        Shared = SHARED_TEXTURE_PALETTE_EXT, Proxy1D = PROXY_TEXTURE_1D, Proxy2D = PROXY_TEXTURE_2D,
        Proxy3D = PROXY_TEXTURE_3D, ProxyCubeMap = PROXY_TEXTURE_CUBE_MAP,
    }

    /// What to read of a texture's palette.
    pub enum ColorTableParam("palette parameter") {
        Format = COLOR_TABLE_FORMAT, Width = COLOR_TABLE_WIDTH, RedSize = COLOR_TABLE_RED_SIZE,
        GreenSize = COLOR_TABLE_GREEN_SIZE, BlueSize = COLOR_TABLE_BLUE_SIZE, AlphaSize = COLOR_TABLE_ALPHA_SIZE,
        LuminanceSize = COLOR_TABLE_LUMINANCE_SIZE, IntensitySize = COLOR_TABLE_INTENSITY_SIZE,
    }

    /// How a texel changes a fragment's colour.
    pub enum EnvMode("texture environment mode") {
        Modulate = MODULATE, Decal = DECAL, Blend = BLEND, Replace = REPLACE, Add = ADD, Combine = COMBINE,
    }

    /// The function of a [`Combine`](EnvMode::Combine) environment.
    pub enum CombineFunc("combine function") {
        Replace = REPLACE, Modulate = MODULATE, Add = ADD, AddSigned = ADD_SIGNED,
        Interpolate = INTERPOLATE, Subtract = SUBTRACT, Dot3Rgb = DOT3_RGB, Dot3Rgba = DOT3_RGBA,
    }

    /// Where an argument of a combine function comes from.
    pub enum CombineSource("combine source") {
        Texture0 = TEXTURE0, Texture1 = TEXTURE1, Texture2 = TEXTURE2, Texture3 = TEXTURE3,
        Texture4 = TEXTURE4, Texture5 = TEXTURE5, Texture6 = TEXTURE6, Texture7 = TEXTURE7,
        Texture = TEXTURE, Constant = CONSTANT, PrimaryColor = PRIMARY_COLOR, Previous = PREVIOUS,
    }

    /// What a combine function takes of its source.
    pub enum CombineOperand("combine operand") {
        SrcColor = SRC_COLOR, OneMinusSrcColor = ONE_MINUS_SRC_COLOR, SrcAlpha = SRC_ALPHA,
        OneMinusSrcAlpha = ONE_MINUS_SRC_ALPHA,
    }

    /// A texture coordinate.
    pub enum Coord("texture coordinate") {
        S = S, T = T, R = R, Q = Q,
    }

    /// How a texture coordinate is generated.
    pub enum TexGenMode("coordinate generation mode") {
        ObjectLinear = OBJECT_LINEAR, EyeLinear = EYE_LINEAR, SphereMap = SPHERE_MAP,
        NormalMap = NORMAL_MAP, ReflectionMap = REFLECTION_MAP,
    }
}

impl TextureTarget {
    pub(crate) fn dimensions(self) -> usize {
        match self {
            Self::Texture1D => 1,
            Self::Texture2D | Self::Rectangle | Self::CubeMap => 2,
            Self::Texture3D => 3,
        }
    }
}

impl ImageTarget {
    /// Whether images of this target have 1, 2 or 3 dimensions.
    #[doc(hidden)]
    pub fn dimensions(self) -> usize {
        self.texture().dimensions()
    }

    pub(crate) fn texture(self) -> TextureTarget {
        match self {
            Self::Texture1D | Self::Proxy1D => TextureTarget::Texture1D,
            Self::Texture2D | Self::Proxy2D => TextureTarget::Texture2D,
            Self::Texture3D | Self::Proxy3D => TextureTarget::Texture3D,
            Self::Rectangle | Self::ProxyRectangle => TextureTarget::Rectangle,
            _ => TextureTarget::CubeMap,
        }
    }

    /// Whether the target only tries a size, and so takes no pixels.
    #[doc(hidden)]
    pub fn is_proxy(self) -> bool {
        self as usize >= Self::Proxy1D as usize
    }

    /// The cube map face, and 0 for any other target.
    pub(crate) fn face(self) -> usize {
        if self.is_proxy() { 0 } else { (self as usize).saturating_sub(Self::CubeMapPositiveX as usize) }
    }
}

impl LevelParam {
    /// For the type of a component, the size of the same one.
    pub(crate) fn size_for_type(self) -> Option<Self> {
        (self as usize).checked_sub(Self::RedType as usize).map(|n| Self::ALL[Self::RedSize as usize + n])
    }
}

impl Filter {
    pub(crate) fn is_linear(self) -> bool {
        matches!(self, Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear)
    }

    pub(crate) fn uses_mipmaps(self) -> bool {
        !matches!(self, Self::Nearest | Self::Linear)
    }

    pub(crate) fn blends_mipmaps(self) -> bool {
        matches!(self, Self::NearestMipmapLinear | Self::LinearMipmapLinear)
    }
}
