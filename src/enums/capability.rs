//! What can be enabled, and the attribute groups that save it.

use super::token_enums;
use crate::token;

macro_rules! capabilities {
    ($($group:ident { $($variant:ident = $token:ident,)* })*) => {
        token_enums! {
            /// Something that [`enable`](crate::Context::enable) turns on. Those for textures apply to
            /// the active texture unit.
            pub enum Capability("capability") { $($($variant = $token,)*)* }
        }

        impl Capability {
            /// The group that saves this capability, beside [`Attribs::ENABLE`].
            pub(crate) fn group(self) -> Attribs {
                match self {
                    $($(Self::$variant)|* => Attribs::$group,)*
                }
            }
        }
    };
}

capabilities! {
    TEXTURE {
        Texture1D = TEXTURE_1D, Texture2D = TEXTURE_2D, TextureRectangle = TEXTURE_RECTANGLE_ARB,
        Texture3D = TEXTURE_3D,
        TextureCubeMap = TEXTURE_CUBE_MAP, TextureGenS = TEXTURE_GEN_S, TextureGenT = TEXTURE_GEN_T,
        TextureGenR = TEXTURE_GEN_R, TextureGenQ = TEXTURE_GEN_Q,
    }
    LIGHTING {
        Light0 = LIGHT0, Light1 = LIGHT1, Light2 = LIGHT2, Light3 = LIGHT3, Light4 = LIGHT4,
        Light5 = LIGHT5, Light6 = LIGHT6, Light7 = LIGHT7, Lighting = LIGHTING,
        ColorMaterial = COLOR_MATERIAL,
    }
    TRANSFORM {
        ClipPlane0 = CLIP_PLANE0, ClipPlane1 = CLIP_PLANE1, ClipPlane2 = CLIP_PLANE2,
        ClipPlane3 = CLIP_PLANE3, ClipPlane4 = CLIP_PLANE4, ClipPlane5 = CLIP_PLANE5, Normalize = NORMALIZE,
        RescaleNormal = RESCALE_NORMAL,
    }
    EVAL {
        Map1Color4 = MAP1_COLOR_4, Map1Index = MAP1_INDEX, Map1Normal = MAP1_NORMAL,
        Map1TextureCoord1 = MAP1_TEXTURE_COORD_1, Map1TextureCoord2 = MAP1_TEXTURE_COORD_2,
        Map1TextureCoord3 = MAP1_TEXTURE_COORD_3, Map1TextureCoord4 = MAP1_TEXTURE_COORD_4,
        Map1Vertex3 = MAP1_VERTEX_3, Map1Vertex4 = MAP1_VERTEX_4, Map2Color4 = MAP2_COLOR_4,
        Map2Index = MAP2_INDEX, Map2Normal = MAP2_NORMAL, Map2TextureCoord1 = MAP2_TEXTURE_COORD_1,
        Map2TextureCoord2 = MAP2_TEXTURE_COORD_2, Map2TextureCoord3 = MAP2_TEXTURE_COORD_3,
        Map2TextureCoord4 = MAP2_TEXTURE_COORD_4, Map2Vertex3 = MAP2_VERTEX_3, Map2Vertex4 = MAP2_VERTEX_4,
        AutoNormal = AUTO_NORMAL,
    }
    FOG {
        Fog = FOG, ColorSum = COLOR_SUM,
    }
    POINT {
        PointSmooth = POINT_SMOOTH, PointSprite = POINT_SPRITE_ARB,
    }
    LINE {
        LineSmooth = LINE_SMOOTH, LineStipple = LINE_STIPPLE,
    }
    POLYGON {
        CullFace = CULL_FACE, PolygonSmooth = POLYGON_SMOOTH, PolygonStipple = POLYGON_STIPPLE,
        PolygonOffsetPoint = POLYGON_OFFSET_POINT, PolygonOffsetLine = POLYGON_OFFSET_LINE,
        PolygonOffsetFill = POLYGON_OFFSET_FILL,
    }
    MULTISAMPLE {
        Multisample = MULTISAMPLE, SampleAlphaToCoverage = SAMPLE_ALPHA_TO_COVERAGE,
        SampleAlphaToOne = SAMPLE_ALPHA_TO_ONE, SampleCoverage = SAMPLE_COVERAGE,
    }
    SCISSOR {
        ScissorTest = SCISSOR_TEST,
    }
    STENCIL_BUFFER {
        StencilTest = STENCIL_TEST,
    }
    DEPTH_BUFFER {
        DepthTest = DEPTH_TEST,
    }
    COLOR_BUFFER {
        AlphaTest = ALPHA_TEST, Blend = BLEND, Dither = DITHER, IndexLogicOp = INDEX_LOGIC_OP,
        ColorLogicOp = COLOR_LOGIC_OP,
    }
    STENCIL_BUFFER {
        StencilTestTwoSide = STENCIL_TEST_TWO_SIDE_EXT,
    }
    TEXTURE {
        SharedTexturePalette = SHARED_TEXTURE_PALETTE_EXT,
    }
    COLOR_BUFFER {
        FramebufferSrgb = FRAMEBUFFER_SRGB,
    }
    ENABLE {
        VertexProgram = VERTEX_PROGRAM_ARB, FragmentProgram = FRAGMENT_PROGRAM_ARB,
        VertexProgramPointSize = VERTEX_PROGRAM_POINT_SIZE, VertexProgramTwoSide = VERTEX_PROGRAM_TWO_SIDE,
    }
}

impl Capability {
    /// The capability `steps` after this one in its numbered series.
    pub(crate) fn plus(self, steps: usize) -> Self {
        Self::ALL[self as usize + steps]
    }
}

bitflags::bitflags! {
    /// Groups of state for [`push_attrib`](crate::Context::push_attrib).
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Attribs: u32 {
        /// `GL_CURRENT_BIT`
        const CURRENT = token::CURRENT_BIT;
        /// `GL_POINT_BIT`
        const POINT = token::POINT_BIT;
        /// `GL_LINE_BIT`
        const LINE = token::LINE_BIT;
        /// `GL_POLYGON_BIT`
        const POLYGON = token::POLYGON_BIT;
        /// `GL_POLYGON_STIPPLE_BIT`
        const POLYGON_STIPPLE = token::POLYGON_STIPPLE_BIT;
        /// `GL_PIXEL_MODE_BIT`
        const PIXEL_MODE = token::PIXEL_MODE_BIT;
        /// `GL_LIGHTING_BIT`
        const LIGHTING = token::LIGHTING_BIT;
        /// `GL_FOG_BIT`
        const FOG = token::FOG_BIT;
        /// `GL_DEPTH_BUFFER_BIT`
        const DEPTH_BUFFER = token::DEPTH_BUFFER_BIT;
        /// `GL_ACCUM_BUFFER_BIT`
        const ACCUM_BUFFER = token::ACCUM_BUFFER_BIT;
        /// `GL_STENCIL_BUFFER_BIT`
        const STENCIL_BUFFER = token::STENCIL_BUFFER_BIT;
        /// `GL_VIEWPORT_BIT`
        const VIEWPORT = token::VIEWPORT_BIT;
        /// `GL_TRANSFORM_BIT`
        const TRANSFORM = token::TRANSFORM_BIT;
        /// `GL_ENABLE_BIT`
        const ENABLE = token::ENABLE_BIT;
        /// `GL_COLOR_BUFFER_BIT`
        const COLOR_BUFFER = token::COLOR_BUFFER_BIT;
        /// `GL_HINT_BIT`
        const HINT = token::HINT_BIT;
        /// `GL_EVAL_BIT`
        const EVAL = token::EVAL_BIT;
        /// `GL_LIST_BIT`
        const LIST = token::LIST_BIT;
        /// `GL_TEXTURE_BIT`
        const TEXTURE = token::TEXTURE_BIT;
        /// `GL_SCISSOR_BIT`
        const SCISSOR = token::SCISSOR_BIT;
        /// `GL_MULTISAMPLE_BIT`
        const MULTISAMPLE = token::MULTISAMPLE_BIT;
    }

    /// Groups of state for [`push_client_attrib`](crate::Context::push_client_attrib).
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClientAttribs: u32 {
        /// `GL_CLIENT_PIXEL_STORE_BIT`
        const PIXEL_STORE = token::CLIENT_PIXEL_STORE_BIT;
        /// `GL_CLIENT_VERTEX_ARRAY_BIT`
        const VERTEX_ARRAY = token::CLIENT_VERTEX_ARRAY_BIT;
    }
}
