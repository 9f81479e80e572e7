//! Tokens for fog, fragment operations and the framebuffer.

use super::token_enums;
use crate::token;

token_enums! {
    /// A comparison of an incoming value with a stored or reference one.
    pub enum CompareFunc("comparison") {
        Never = NEVER, Less = LESS, Equal = EQUAL, Lequal = LEQUAL, Greater = GREATER, Notequal = NOTEQUAL,
        Gequal = GEQUAL, Always = ALWAYS,
    }

    /// What happens to a stencil value.
    pub enum StencilOp("stencil operation") {
        Keep = KEEP, Zero = ZERO, Replace = REPLACE, Incr = INCR, Decr = DECR, Invert = INVERT,
        IncrWrap = INCR_WRAP, DecrWrap = DECR_WRAP,
    }

    /// A weight of the source or destination colour.
    pub enum BlendFactor("blend factor") {
        Zero = ZERO, One = ONE, SrcColor = SRC_COLOR, OneMinusSrcColor = ONE_MINUS_SRC_COLOR,
        DstColor = DST_COLOR, OneMinusDstColor = ONE_MINUS_DST_COLOR, SrcAlpha = SRC_ALPHA,
        OneMinusSrcAlpha = ONE_MINUS_SRC_ALPHA, DstAlpha = DST_ALPHA,
        OneMinusDstAlpha = ONE_MINUS_DST_ALPHA, ConstantColor = CONSTANT_COLOR,
        OneMinusConstantColor = ONE_MINUS_CONSTANT_COLOR, ConstantAlpha = CONSTANT_ALPHA,
        OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA, SrcAlphaSaturate = SRC_ALPHA_SATURATE,
    }

    /// How the weighted colours combine.
    pub enum BlendEquation("blend equation") {
        Add = FUNC_ADD, Subtract = FUNC_SUBTRACT, ReverseSubtract = FUNC_REVERSE_SUBTRACT, Min = MIN,
        Max = MAX,
    }

    /// A bitwise operation on the incoming and stored colours.
    pub enum LogicOp("logic operation") {
        Clear = CLEAR, And = AND, AndReverse = AND_REVERSE, Copy = COPY, AndInverted = AND_INVERTED,
        Noop = NOOP, Xor = XOR, Or = OR, Nor = NOR, Equiv = EQUIV, Invert = INVERT, OrReverse = OR_REVERSE,
        CopyInverted = COPY_INVERTED, OrInverted = OR_INVERTED, Nand = NAND, Set = SET,
    }

    /// How fog thickens with distance.
    pub enum FogMode("fog mode") {
        Linear = LINEAR, Exp = EXP, Exp2 = EXP2,
    }

    /// Where fog takes its distance from.
    pub enum FogSource("fog coordinate source") {
        FogCoord = FOG_COORD, FragmentDepth = FRAGMENT_DEPTH,
    }

    /// An operation on the accumulation buffer.
    pub enum AccumOp("accumulation operation") {
        Accum = ACCUM, Load = LOAD, Return = RETURN, Mult = MULT, Add = ADD,
    }

    /// Colour buffers to draw into or read from. No framebuffer has right or auxiliary buffers.
    pub enum ColorBuffer("colour buffer") {
        None = NONE, FrontLeft = FRONT_LEFT, FrontRight = FRONT_RIGHT, BackLeft = BACK_LEFT,
        BackRight = BACK_RIGHT, Front = FRONT, Back = BACK, Left = LEFT, Right = RIGHT,
        FrontAndBack = FRONT_AND_BACK, Aux0 = AUX0, Aux1 = AUX1, Aux2 = AUX2, Aux3 = AUX3,
        ColorAttachment0 = COLOR_ATTACHMENT0, ColorAttachment1 = COLOR_ATTACHMENT1,
        ColorAttachment2 = COLOR_ATTACHMENT2, ColorAttachment3 = COLOR_ATTACHMENT3,
    }
}

/// Where each of a fragment's colours goes.
pub(crate) type DrawBuffers = [ColorBuffer; crate::limits::DRAW_BUFFERS];

impl ColorBuffer {
    pub(crate) fn alone(self) -> DrawBuffers {
        std::array::from_fn(|output| if output == 0 { self } else { Self::None })
    }

    /// Which colour attachment of a framebuffer object it is.
    pub(crate) fn attachment(self) -> Option<usize> {
        (self as usize).checked_sub(Self::ColorAttachment0 as usize)
    }
}

bitflags::bitflags! {
    /// Buffers to clear.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Buffers: u32 {
        /// `GL_COLOR_BUFFER_BIT`
        const COLOR = token::COLOR_BUFFER_BIT;
        /// `GL_DEPTH_BUFFER_BIT`
        const DEPTH = token::DEPTH_BUFFER_BIT;
        /// `GL_STENCIL_BUFFER_BIT`
        const STENCIL = token::STENCIL_BUFFER_BIT;
        /// `GL_ACCUM_BUFFER_BIT`
        const ACCUM = token::ACCUM_BUFFER_BIT;
    }
}
