//! The GL state that programs read. A side is 0 for the front and 1 for the back.

/// A row of the block that GL's state fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateRow {
    pub vector: StateVector,
    /// The vector's component that comes first in the row. It is 0 unless the row is read as one number.
    pub first: u8,
}

impl From<StateVector> for StateRow {
    fn from(vector: StateVector) -> Self {
        Self { vector, first: 0 }
    }
}

/// The top of a matrix stack, or the product of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matrix {
    Modelview,
    Projection,
    ModelviewProjection,
    Texture(u8),
    Program(u8),
}

/// A colour of a light or a material.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Color {
    Ambient,
    Diffuse,
    Specular,
    Emission,
}

/// Four numbers of state, as ARB_vertex_program's tables group them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StateVector {
    Column {
        matrix: Matrix,
        inverted: bool,
        transposed: bool,
        column: u8,
    },
    /// Of `gl_NormalMatrix`.
    NormalColumn(u8),
    NormalScale,
    /// Near, far, their difference, and 1.
    DepthRange,
    ClipPlane(u8),
    /// The size, its least and greatest, and the fade threshold.
    PointSize,
    PointAttenuation,
    Material {
        side: u8,
        color: Color,
    },
    Shininess {
        side: u8,
    },
    LightColor {
        light: u8,
        color: Color,
    },
    LightPosition(u8),
    HalfVector(u8),
    /// Constant, linear and quadratic, and the spot exponent.
    Attenuation(u8),
    /// The direction, and the cosine of the cutoff.
    Spot(u8),
    SpotCutoff(u8),
    ModelAmbient,
    SceneColor {
        side: u8,
    },
    LightProduct {
        light: u8,
        side: u8,
        color: Color,
    },
    EnvironmentColor(u8),
    EyePlane {
        unit: u8,
        coordinate: u8,
    },
    ObjectPlane {
        unit: u8,
        coordinate: u8,
    },
    FogColor,
    /// The density, the start, the end, and 1 / (end - start).
    Fog,
    /// An assembly program's environment parameter.
    Environment(u16),
    /// An assembly program's local parameter.
    Local(u16),
}
