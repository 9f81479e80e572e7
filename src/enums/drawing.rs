//! Tokens for primitives, arrays, transformation and lighting.

use super::token_enums;

token_enums! {
    /// How vertices form primitives.
    pub enum Mode("primitive mode") {
        Points = POINTS, Lines = LINES, LineLoop = LINE_LOOP, LineStrip = LINE_STRIP, Triangles = TRIANGLES,
        TriangleStrip = TRIANGLE_STRIP, TriangleFan = TRIANGLE_FAN, Quads = QUADS, QuadStrip = QUAD_STRIP,
        Polygon = POLYGON,
    }

    /// The type of an array's components.
    pub enum DataType("data type") {
        Byte = BYTE, UnsignedByte = UNSIGNED_BYTE, Short = SHORT, UnsignedShort = UNSIGNED_SHORT, Int = INT,
        UnsignedInt = UNSIGNED_INT, Float = FLOAT, Double = DOUBLE,
    }

    /// A client array. `TexCoord` is that of the client active texture unit.
    pub enum ClientArray("client array") {
        Vertex = VERTEX_ARRAY, Normal = NORMAL_ARRAY, Color = COLOR_ARRAY, Index = INDEX_ARRAY,
        TexCoord = TEXTURE_COORD_ARRAY, EdgeFlag = EDGE_FLAG_ARRAY, SecondaryColor = SECONDARY_COLOR_ARRAY,
        FogCoord = FOG_COORD_ARRAY,
    }

    /// A layout of interleaved arrays.
    pub enum InterleavedFormat("interleaved format") {
        V2f = V2F, V3f = V3F, C4ubV2f = C4UB_V2F, C4ubV3f = C4UB_V3F, C3fV3f = C3F_V3F, N3fV3f = N3F_V3F,
        C4fN3fV3f = C4F_N3F_V3F, T2fV3f = T2F_V3F, T4fV4f = T4F_V4F, T2fC4ubV3f = T2F_C4UB_V3F,
        T2fC3fV3f = T2F_C3F_V3F, T2fN3fV3f = T2F_N3F_V3F, T2fC4fN3fV3f = T2F_C4F_N3F_V3F,
        T4fC4fN3fV4f = T4F_C4F_N3F_V4F,
    }

    /// A matrix stack. `Texture` is that of the active texture unit.
    pub enum MatrixMode("matrix mode") {
        Modelview = MODELVIEW, Projection = PROJECTION, Texture = TEXTURE,
        Matrix0 = MATRIX0_ARB, Matrix1 = MATRIX1_ARB, Matrix2 = MATRIX2_ARB, Matrix3 = MATRIX3_ARB,
        Matrix4 = MATRIX4_ARB, Matrix5 = MATRIX5_ARB, Matrix6 = MATRIX6_ARB, Matrix7 = MATRIX7_ARB,
    }

    /// Whether colours vary across a primitive.
    pub enum ShadeModel("shade model") {
        Flat = FLAT, Smooth = SMOOTH,
    }

    /// A side of a polygon, or both.
    pub enum Face("face") {
        Front = FRONT, Back = BACK, FrontAndBack = FRONT_AND_BACK,
    }

    /// The winding of front faces.
    pub enum Winding("winding") {
        Cw = CW, Ccw = CCW,
    }

    /// How polygons are rasterised.
    pub enum PolygonMode("polygon mode") {
        Point = POINT, Line = LINE, Fill = FILL,
    }

    /// The material properties that follow the current colour.
    pub enum ColorMaterial("colour material mode") {
        Emission = EMISSION, Ambient = AMBIENT, Diffuse = DIFFUSE, Specular = SPECULAR,
        AmbientAndDiffuse = AMBIENT_AND_DIFFUSE,
    }

    /// Whether specular light is added before or after texturing.
    pub enum ColorControl("colour control") {
        SingleColor = SINGLE_COLOR, SeparateSpecularColor = SEPARATE_SPECULAR_COLOR,
    }

    /// What becomes of primitives.
    pub enum RenderMode("render mode") {
        Render = RENDER, Select = SELECT, Feedback = FEEDBACK,
    }

    /// The values that feedback gives for each vertex.
    pub enum FeedbackType("feedback type") {
        Xy = _2D, Xyz = _3D, XyzColor = _3D_COLOR, XyzColorTexture = _3D_COLOR_TEXTURE,
        XyzwColorTexture = _4D_COLOR_TEXTURE,
    }

    /// An evaluator map.
    pub enum MapTarget("evaluator map") {
        Map1Color4 = MAP1_COLOR_4, Map1Index = MAP1_INDEX, Map1Normal = MAP1_NORMAL,
        Map1TextureCoord1 = MAP1_TEXTURE_COORD_1, Map1TextureCoord2 = MAP1_TEXTURE_COORD_2,
        Map1TextureCoord3 = MAP1_TEXTURE_COORD_3, Map1TextureCoord4 = MAP1_TEXTURE_COORD_4,
        Map1Vertex3 = MAP1_VERTEX_3, Map1Vertex4 = MAP1_VERTEX_4, Map2Color4 = MAP2_COLOR_4,
        Map2Index = MAP2_INDEX, Map2Normal = MAP2_NORMAL, Map2TextureCoord1 = MAP2_TEXTURE_COORD_1,
        Map2TextureCoord2 = MAP2_TEXTURE_COORD_2, Map2TextureCoord3 = MAP2_TEXTURE_COORD_3,
        Map2TextureCoord4 = MAP2_TEXTURE_COORD_4, Map2Vertex3 = MAP2_VERTEX_3, Map2Vertex4 = MAP2_VERTEX_4,
    }

    /// What to read of an evaluator map.
    pub enum MapParam("evaluator parameter") {
        Coeff = COEFF, Order = ORDER, Domain = DOMAIN,
    }

    /// What a hint is about.
    pub enum HintTarget("hint target") {
        PerspectiveCorrection = PERSPECTIVE_CORRECTION_HINT, PointSmooth = POINT_SMOOTH_HINT,
        LineSmooth = LINE_SMOOTH_HINT, PolygonSmooth = POLYGON_SMOOTH_HINT, Fog = FOG_HINT,
        GenerateMipmap = GENERATE_MIPMAP_HINT, TextureCompression = TEXTURE_COMPRESSION_HINT,
        FragmentShaderDerivative = FRAGMENT_SHADER_DERIVATIVE_HINT,
    }

    /// What a hint asks for.
    pub enum Hint("hint") {
        DontCare = DONT_CARE, Fastest = FASTEST, Nicest = NICEST,
    }

    /// A string that describes the implementation.
    pub enum StringName("string name") {
        Vendor = VENDOR, Renderer = RENDERER, Version = VERSION, Extensions = EXTENSIONS,
        ShadingLanguageVersion = SHADING_LANGUAGE_VERSION, ProgramErrorString = PROGRAM_ERROR_STRING_ARB,
    }
}

impl DataType {
    /// The size of one component in bytes.
    #[inline]
    pub const fn size(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort => 2,
            Self::Int | Self::UnsignedInt | Self::Float => 4,
            Self::Double => 8,
        }
    }
}

impl Face {
    /// The sides named, as indices into a `[front, back]` pair.
    pub(crate) fn sides(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => 0..1,
            Self::Back => 1..2,
            Self::FrontAndBack => 0..2,
        }
    }
}
