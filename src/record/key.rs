//! Everything that shapes a pipeline. State that has no effect is left at its default, so that
//! draws which look alike share a pipeline.

use crate::arrays::Format;
use crate::limits::{LIGHTS, TEXTURE_UNITS};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::fragment::Blend;
use crate::texture::BaseFormat;
use crate::{
    ColorMaterial, CombineFunc, CombineOperand, CombineSource, CompareFunc, Face, Filter, FogMode, LogicOp,
    StencilOp, TexGenMode, TextureTarget, Wrap,
};

/// Vertex buffers in one draw: baseline WebGPU's limit.
pub(crate) const MAX_STREAMS: usize = 8;
const VECTOR: u16 = size_of::<glam::Vec4>() as u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PipelineKey {
    pub fixed: FixedKey,
    pub layout: VertexLayout,
    pub shader: ShaderKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum VertexLayout {
    /// One buffer, with four floats for each attribute.
    Packed(AttributeSet),
    Streams {
        strides: [u16; MAX_STREAMS],
        fetches: [Option<Fetch>; Attribute::COUNT],
    },
}

impl VertexLayout {
    /// The stride of each vertex buffer.
    pub fn strides(self) -> impl Iterator<Item = u16> {
        let mut strides = [0; MAX_STREAMS];
        match self {
            Self::Packed(attributes) => strides[0] = attributes.len() as u16 * VECTOR,
            Self::Streams { strides: given, .. } => strides = given,
        }
        strides.into_iter().take_while(|&stride| stride > 0)
    }

    pub fn fetches(self) -> impl Iterator<Item = (Attribute, Fetch)> {
        let fetch = move |attribute: Attribute| match self {
            Self::Packed(attributes) => Some(Fetch {
                stream: 0,
                offset: attributes.slot(attribute)? as u16 * VECTOR,
                format: Format::floats(4),
            }),
            Self::Streams { fetches, .. } => fetches[attribute as usize],
        };
        Attribute::ALL.into_iter().filter_map(move |attribute| Some((attribute, fetch(attribute)?)))
    }
}

/// Where the GPU finds one attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fetch {
    pub stream: u8,
    pub offset: u16,
    pub format: Format,
}

/// The state that is not the shader's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FixedKey {
    pub points: bool,
    pub clockwise: bool,
    /// Front or back.
    pub cull: Option<Face>,
    /// The polygon offset's units, and the bits of its factor.
    pub offset: (i32, u32),
    /// The function, and whether depth is written.
    pub depth: Option<(CompareFunc, bool)>,
    pub stencil: Option<StencilKey>,
    /// Constant factors all name the constant's colour; `prepare` arranges the constant to suit.
    pub blend: Option<Blend>,
    pub write_mask: [bool; 4],
    pub has_depth_stencil: bool,
    pub multisampled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StencilKey {
    pub function: CompareFunc,
    pub operations: [StencilOp; 3],
    pub value_mask: u8,
    pub write_mask: u8,
}

bitflags::bitflags! {
    /// Parts of the shader. Each is a name that the shader source tests.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Features: u32 {
        /// Vertices are in object coordinates; merged ones are in eye coordinates already.
        const OBJECT_SPACE = 1 << 0;
        const LIGHTING = 1 << 1;
        const TWO_SIDE = 1 << 2;
        const LOCAL_VIEWER = 1 << 3;
        const SPECULAR = 1 << 4;
        const NORMALIZE = 1 << 5;
        const FLAT = 1 << 6;
        /// A secondary colour is added after texturing.
        const COLOR_SUM = 1 << 7;
        const FOG_COORD = 1 << 8;
        const INDEXED = 1 << 9;
        const POLYGON_STIPPLE = 1 << 10;
        const LINE_STIPPLE = 1 << 11;
        const SMOOTH_LINE = 1 << 12;
        const SMOOTH_POINT = 1 << 13;
        const ROUND_POINT = 1 << 14;
        const BITMAP = 1 << 15;
        const COLOR_IMAGE = 1 << 16;
        const DEPTH_IMAGE = 1 << 17;
        const ALPHA_TO_COVERAGE = 1 << 18;
        const ALPHA_TO_ONE = 1 << 19;
        const SAMPLE_COVERAGE = 1 << 20;
        /// The shader applies the source blend factor, as the blender has only one constant.
        const WEIGH_SOURCE = 1 << 21;
        const TWO_OUTPUTS = 1 << 22;
        /// The framebuffer has several samples to a pixel.
        const SAMPLES = 1 << 25;
        /// The image is what the latest `Command::Copy` took.
        const COPIED_IMAGE = 1 << 30;
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct LightKey: u8 {
        const ON = 1 << 0;
        const POSITIONAL = 1 << 1;
        const ATTENUATED = 1 << 2;
        const SPOT = 1 << 3;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ShaderKey {
    pub features: Features,
    /// What comes from vertex buffers. The rest takes the current value.
    pub inputs: AttributeSet,
    /// Those of `inputs` that arrive as integers.
    pub integer_inputs: AttributeSet,
    pub lights: [LightKey; LIGHTS],
    /// Front and back.
    pub color_material: [Option<ColorMaterial>; 2],
    /// How many are on; the uniforms hold those first.
    pub clip_planes: u8,
    pub fog: Option<FogMode>,
    pub alpha_test: Option<CompareFunc>,
    pub logic_op: Option<LogicOp>,
    pub units: [Option<UnitKey>; TEXTURE_UNITS],
}

impl ShaderKey {
    /// How many colour buffers are drawn into.
    pub fn outputs(&self) -> usize {
        if self.features.contains(Features::TWO_OUTPUTS) { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UnitKey {
    pub generators: [Option<TexGenMode>; 4],
    pub has_matrix: bool,
    pub sampling: Sampling,
    /// Every environment is expressed as a combination: RGB, then alpha.
    pub stages: [Stage; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sampling {
    pub target: TextureTarget,
    /// For a depth texture, the format that its depth mode imitates.
    pub format: BaseFormat,
    pub biased: bool,
    pub by_hand: Option<HandSampling>,
}

/// Sampling that no baseline sampler does: borders, and depth textures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HandSampling {
    pub wrap: [Wrap; 3],
    pub min: Filter,
    pub mag: Filter,
    pub border_texels: bool,
    /// The shader picks both mipmap levels, as a sampler would hold them to its bounds.
    pub picks_levels: bool,
    pub depth: bool,
    pub compare: Option<CompareFunc>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stage {
    pub function: CombineFunc,
    pub arguments: [(CombineSource, CombineOperand); 3],
    pub scale: u8,
}
