//! Everything that shapes a pipeline. State that has no effect is left at its default, so that
//! draws which look alike share a pipeline.

use crate::arrays::Format;
use crate::limits::{DRAW_BUFFERS, LIGHTS, TEXTURE_UNITS};
use crate::pixel::Storage;
use crate::primitive::Topology;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::fragment::Blend;
use crate::texture::BaseFormat;
use crate::{
    ColorMaterial, CombineFunc, CombineOperand, CombineSource, CompareFunc, Face, Filter, FogMode, LogicOp,
    PolygonMode, StencilOp, TexGenMode, TextureTarget, Wrap,
};

/// Vertex buffers in one draw: baseline WebGPU's limit.
pub(crate) const MAX_STREAMS: usize = 8;
/// Those that an expanded draw pulls from, as storage buffers are as few and have other uses too.
pub(crate) const MAX_PULLED_STREAMS: usize = 4;
/// Attributes from vertex buffers: baseline WebGPU's limit.
pub(super) const MAX_INPUTS: usize = 16;
const VECTOR: u16 = size_of::<glam::Vec4>() as u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PipelineKey {
    pub fixed: FixedKey,
    pub layout: VertexLayout,
    pub shader: ShaderKey,
}

impl PipelineKey {
    /// The key for vertices in `layout`, of which the shader takes `inputs`.
    pub fn new(fixed: FixedKey, shader: ShaderKey, layout: VertexLayout, inputs: AttributeSet) -> Self {
        let is_integer = |(attribute, fetch): (_, Fetch)| fetch.format.is_integer().then_some(attribute);
        let integer_inputs = match layout {
            VertexLayout::Streams { .. } => inputs & layout.fetches().filter_map(is_integer).collect(),
            _ => AttributeSet::EMPTY,
        };
        let pulled = shader.topology.is_expanded().then_some(layout);
        let mut features = shader.features;
        // Snapshots take that group, and the pass that counts stipples lacks it.
        if shader.variant == 0
            || shader.logic_op.is_some()
            || features.intersects(Features::COPIED_IMAGE | Features::COUNTED_STIPPLE)
        {
            features -= Features::FEW_UNIFORMS;
        }
        features.set(
            Features::DROPS_DEPTH,
            features.contains(Features::FRAGMENT_PROGRAM) && !fixed.has_depth_stencil,
        );
        Self { fixed, layout, shader: ShaderKey { features, inputs, integer_inputs, pulled, ..shader } }
    }

    /// The key that reads each vertex's object from the table. `layout` may say whose each vertex is.
    pub fn with_table(&self, layout: VertexLayout) -> Self {
        let shader = ShaderKey { features: self.shader.features | Features::TABLE, ..self.shader };
        let mut inputs = shader.inputs;
        let has_room = inputs.len() < MAX_INPUTS || shader.topology.is_expanded();
        inputs.set(
            Attribute::Owner,
            has_room && layout.fetches().any(|(attribute, _)| attribute == Attribute::Owner),
        );
        Self::new(self.fixed, shader, layout, inputs)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum VertexLayout {
    /// One buffer, with four floats for each attribute.
    Packed(AttributeSet),
    /// As `Packed`, and a second buffer with a float for each four: that of a position is its owner.
    Owned(AttributeSet),
    Streams {
        strides: [u16; MAX_STREAMS],
        attributes: AttributeSet,
        /// For each of `attributes`.
        fetches: [Option<Fetch>; Attribute::MOST_READ],
    },
}

impl VertexLayout {
    /// The stride of each vertex buffer.
    pub fn strides(self) -> impl Iterator<Item = u16> {
        let mut strides = [0; MAX_STREAMS];
        match self {
            Self::Packed(attributes) => strides[0] = attributes.len() as u16 * VECTOR,
            Self::Owned(attributes) => {
                strides[0] = attributes.len() as u16 * VECTOR;
                strides[1] = strides[0] / 4;
            }
            Self::Streams { strides: given, .. } => strides = given,
        }
        strides.into_iter().take_while(|&stride| stride > 0)
    }

    pub fn fetches(self) -> impl Iterator<Item = (Attribute, Fetch)> {
        let fetch = move |attribute: Attribute| match self {
            Self::Owned(_) if attribute == Attribute::Owner => {
                Some(Fetch { stream: 1, offset: 0, format: Format::floats(1) })
            }
            Self::Packed(attributes) | Self::Owned(attributes) => Some(Fetch {
                stream: 0,
                offset: attributes.slot(attribute)? as u16 * VECTOR,
                format: Format::floats(4),
            }),
            Self::Streams { attributes, fetches, .. } => fetches[attributes.slot(attribute)?],
        };
        let attributes = match self {
            Self::Owned(attributes) => attributes.with(Attribute::Owner),
            Self::Packed(attributes) | Self::Streams { attributes, .. } => attributes,
        };
        attributes.into_iter().filter_map(move |attribute| Some((attribute, fetch(attribute)?)))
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
    pub clockwise: bool,
    /// Front or back.
    pub cull: Option<Face>,
    /// The function, and whether depth is written.
    pub depth: Option<(CompareFunc, bool)>,
    /// For the front and the back.
    pub stencil: Option<[StencilKey; 2]>,
    /// The faces differ in their masks or references, of which wgpu has one. So each is drawn by itself.
    pub parts_faces: bool,
    /// Constant factors all name the constant's colour; `draw` arranges the constant to suit.
    pub blend: Option<Blend>,
    pub write_mask: [bool; 4],
    /// For each output.
    pub alphas: [Alpha; DRAW_BUFFERS],
    pub has_depth_stencil: bool,
    pub multisampled: bool,
    /// For `Features::TALLY`.
    pub tally_channel: u8,
}

/// Where the blender finds a colour buffer's alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Alpha {
    #[default]
    Stored,
    /// It counts as 1.
    Absent,
    InRed,
}

/// What each of a shader's colours is drawn into. `Storage::Srgb` is a buffer that converts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Outputs(pub [Option<Storage>; DRAW_BUFFERS]);

impl Outputs {
    /// Each with its location.
    pub fn iter(self) -> impl Iterator<Item = (usize, Storage)> {
        self.0.into_iter().enumerate().filter_map(|(location, storage)| Some((location, storage?)))
    }

    /// The locations that they take. A shader has the first even if nothing is there.
    pub fn locations(self) -> usize {
        self.0.iter().rposition(Option::is_some).unwrap_or(0) + 1
    }

    pub fn any(self, test: fn(Storage) -> bool) -> bool {
        self.iter().any(|(_, storage)| test(storage))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StencilKey {
    pub function: CompareFunc,
    pub operations: [StencilOp; 3],
    pub value_mask: u8,
    pub write_mask: u8,
}

impl FixedKey {
    /// For what has no back: points, lines and images.
    pub fn without_faces(self) -> Self {
        let stencil = self.stencil.map(|[front, _]| [front; 2]);
        Self { clockwise: false, cull: None, stencil, parts_faces: false, ..self }
    }
}

bitflags::bitflags! {
    /// Parts of the shader. Each is a name that the shader source tests.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Features: u64 {
        /// Each vertex finds its object in the table. Without this, all have the first that the draw sees.
        const TABLE = 1 << 0;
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
        /// Objects have a normal matrix.
        const NORMALS = 1 << 23;
        const POLYGON_OFFSET = 1 << 24;
        /// The target has several samples to a pixel. It is set only where the shader must know.
        const SAMPLES = 1 << 25;
        /// Lines are rectangles and small points fade, as multisampling has them.
        const MULTISAMPLING = 1 << 26;
        const SPRITE = 1 << 27;
        const ATTENUATED_POINT = 1 << 28;
        /// A compute pass counts the stipple along lines that continue one another.
        const COUNTED_STIPPLE = 1 << 29;
        /// The image is what the latest `Command::Copy` took.
        const COPIED_IMAGE = 1 << 30;
        /// Samples that pass are added up in the tally plane.
        const TALLY = 1 << 31;
        /// A program takes the place of the vertex stage, or of texturing, the colour sum and fog.
        const VERTEX_PROGRAM = 1 << 32;
        const FRAGMENT_PROGRAM = 1 << 33;
        /// A program samples a texture; the vertex stage does.
        const PROGRAM_TEXTURES = 1 << 34;
        const VERTEX_TEXTURES = 1 << 35;
        const PROGRAM_POINT_SIZE = 1 << 36;
        const READS_FACING = 1 << 37;
        /// There is no buffer for a depth that the fragment program writes.
        const DROPS_DEPTH = 1 << 38;
        /// The programs have at most `FEW_ROWS` of uniforms, in a bind group of their own, which is quick to set.
        const FEW_UNIFORMS = 1 << 39;
        /// A sprite's t is 0 at its bottom.
        const SPRITE_FROM_BELOW = 1 << 22;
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
    /// The id of one of `Recording::variants`, or 0 if there is no program.
    pub variant: u64,
    pub topology: Topology,
    /// What comes from vertex buffers.
    pub inputs: AttributeSet,
    /// What comes from the object. Any other attribute is 0, 0, 0, 1.
    pub constants: AttributeSet,
    /// Those of `inputs` that arrive as integers.
    pub integer_inputs: AttributeSet,
    /// For `Topology::Edges`.
    pub faces: Faces,
    pub lights: [LightKey; LIGHTS],
    /// Front and back.
    pub color_material: [Option<ColorMaterial>; 2],
    /// How many are on; the uniforms hold those first.
    pub clip_planes: u8,
    pub fog: Option<FogMode>,
    pub alpha_test: Option<CompareFunc>,
    pub logic_op: Option<LogicOp>,
    pub outputs: Outputs,
    pub units: [Option<UnitKey>; TEXTURE_UNITS],
    /// The layout that an expanded draw's shader reads for itself.
    pub pulled: Option<VertexLayout>,
}

/// How polygons that are not all filled are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Faces {
    /// Front and back; none for a side that is culled.
    pub modes: [Option<PolygonMode>; 2],
    pub clockwise: bool,
    /// The stencil test tells the sides apart, so quadrilaterals must face as their polygons do.
    pub keeps_facing: bool,
}

impl ShaderKey {
    #[inline]
    pub fn has_textures(&self) -> bool {
        self.units.iter().any(Option::is_some) || self.features.contains(Features::PROGRAM_TEXTURES)
    }

    /// Whether anything is rasterised as `mode` has polygons drawn.
    pub fn draws(&self, mode: PolygonMode) -> bool {
        match self.topology {
            Topology::Dots | Topology::Points => mode == PolygonMode::Point,
            Topology::Lines => mode == PolygonMode::Line,
            Topology::Triangles => mode == PolygonMode::Fill,
            Topology::Edges => self.faces.modes.contains(&Some(mode)),
        }
    }

    /// The quadrilaterals that an item is expanded to. An edge has one more for each clip plane, which
    /// may give its polygon a new edge.
    pub fn quads_in_item(&self) -> usize {
        if self.topology == Topology::Edges { 1 + usize::from(self.clip_planes) } else { 1 }
    }

    /// Those of so many words of items.
    pub fn quads(&self, words: usize) -> u32 {
        (words / self.topology.words() * self.quads_in_item()) as u32
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UnitKey {
    pub generators: [Option<TexGenMode>; 4],
    pub has_matrix: bool,
    /// A point sprite's own coordinates stand in for the vertex's.
    pub replaced: bool,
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

impl Sampling {
    /// Whether the GPU's sampler may filter.
    pub fn is_filterable(&self) -> bool {
        !self.by_hand.is_some_and(|it| it.is_unfiltered)
    }
}

/// Sampling that no baseline sampler does: borders, depth textures, and filtering 32-bit floats.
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
    pub is_unfiltered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stage {
    pub function: CombineFunc,
    pub arguments: [(CombineSource, CombineOperand); 3],
    pub scale: u8,
}

impl Stage {
    /// The arguments that `function` reads.
    pub fn arity(function: CombineFunc) -> usize {
        match function {
            CombineFunc::Replace => 1,
            CombineFunc::Interpolate => 3,
            _ => 2,
        }
    }

    pub fn sources(&self) -> impl Iterator<Item = CombineSource> + '_ {
        self.arguments[..Self::arity(self.function)].iter().map(|(source, _)| *source)
    }
}
