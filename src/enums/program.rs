//! Tokens of shaders and programs.

use super::token_enums;

token_enums! {
    /// The stage that a shader is for.
    pub enum ShaderType("shader type") {
        Vertex = VERTEX_SHADER, Fragment = FRAGMENT_SHADER,
    }

    /// What [`get_shader`](crate::Context::get_shader) can read.
    pub enum ShaderParam("shader parameter") {
        Type = SHADER_TYPE, DeleteStatus = DELETE_STATUS, CompileStatus = COMPILE_STATUS,
        InfoLogLength = INFO_LOG_LENGTH, SourceLength = SHADER_SOURCE_LENGTH,
    }

    /// What [`get_program`](crate::Context::get_program) can read.
    pub enum ProgramParam("program parameter") {
        DeleteStatus = DELETE_STATUS, LinkStatus = LINK_STATUS, ValidateStatus = VALIDATE_STATUS,
        InfoLogLength = INFO_LOG_LENGTH, AttachedShaders = ATTACHED_SHADERS, ActiveAttributes = ACTIVE_ATTRIBUTES,
        ActiveAttributeMaxLength = ACTIVE_ATTRIBUTE_MAX_LENGTH, ActiveUniforms = ACTIVE_UNIFORMS,
        ActiveUniformMaxLength = ACTIVE_UNIFORM_MAX_LENGTH,
    }

    /// The type of a uniform or an attribute.
    pub enum VariableType("variable type") {
        Bool = BOOL, BoolVec2 = BOOL_VEC2, BoolVec3 = BOOL_VEC3, BoolVec4 = BOOL_VEC4,
        Int = INT, IntVec2 = INT_VEC2, IntVec3 = INT_VEC3, IntVec4 = INT_VEC4,
        Float = FLOAT, FloatVec2 = FLOAT_VEC2, FloatVec3 = FLOAT_VEC3, FloatVec4 = FLOAT_VEC4,
        FloatMat2 = FLOAT_MAT2, FloatMat2x3 = FLOAT_MAT2x3, FloatMat2x4 = FLOAT_MAT2x4,
        FloatMat3x2 = FLOAT_MAT3x2, FloatMat3 = FLOAT_MAT3, FloatMat3x4 = FLOAT_MAT3x4,
        FloatMat4x2 = FLOAT_MAT4x2, FloatMat4x3 = FLOAT_MAT4x3, FloatMat4 = FLOAT_MAT4,
        Sampler1D = SAMPLER_1D, Sampler2D = SAMPLER_2D, Sampler3D = SAMPLER_3D, SamplerCube = SAMPLER_CUBE,
        Sampler2DRect = SAMPLER_2D_RECT_ARB, Sampler1DShadow = SAMPLER_1D_SHADOW, Sampler2DShadow = SAMPLER_2D_SHADOW,
        Sampler2DRectShadow = SAMPLER_2D_RECT_SHADOW_ARB,
    }

    /// What [`get_vertex_attrib`](crate::Context::get_vertex_attrib) can read.
    pub enum VertexAttribParam("vertex attribute parameter") {
        Enabled = VERTEX_ATTRIB_ARRAY_ENABLED, Size = VERTEX_ATTRIB_ARRAY_SIZE, Stride = VERTEX_ATTRIB_ARRAY_STRIDE,
        Type = VERTEX_ATTRIB_ARRAY_TYPE, Normalized = VERTEX_ATTRIB_ARRAY_NORMALIZED,
        BufferBinding = VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, Current = CURRENT_VERTEX_ATTRIB,
    }

    /// Where a point sprite's t is 0.
    pub enum SpriteOrigin("sprite origin") {
        UpperLeft = UPPER_LEFT, LowerLeft = LOWER_LEFT,
    }

    /// The stage that an assembly program is for.
    pub enum AssemblyTarget("program target") {
        Vertex = VERTEX_PROGRAM_ARB, Fragment = FRAGMENT_PROGRAM_ARB,
    }
}

impl VariableType {
    pub(crate) fn of(ty: relicgl_compiler::Basic) -> Self {
        use relicgl_compiler::{Basic, Dimensions, SamplerKind, Shape};
        let (first, steps) = match ty {
            Basic::Numeric(Shape { scalar, columns: 1, rows }) => (Self::Bool, 4 * scalar as u8 + rows - 1),
            Basic::Numeric(Shape { columns, rows, .. }) => (Self::FloatMat2, 3 * (columns - 2) + rows - 2),
            Basic::Sampler(SamplerKind { dimensions: Dimensions::Rectangle, is_shadow: true }) => {
                (Self::Sampler2DRectShadow, 0)
            }
            Basic::Sampler(SamplerKind { dimensions, is_shadow: true }) => {
                (Self::Sampler1DShadow, dimensions as u8)
            }
            Basic::Sampler(SamplerKind { dimensions, .. }) => (Self::Sampler1D, dimensions as u8),
        };
        Self::ALL[first as usize + usize::from(steps)]
    }
}
