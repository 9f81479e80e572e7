//! The uniform blocks, laid out as `shaders/uniforms.wgsl` declares them. A test compares the two.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec4};

use super::key::MAX_PULLED_STREAMS;
use crate::limits::{CLIP_PLANES, LIGHTS, TEXTURE_UNITS};
use crate::rect::Rect;

/// Blocks start on multiples of this: baseline WebGPU's rule for dynamic offsets.
pub(crate) const ALIGNMENT: usize = 256;

/// Most programs have no more rows than this, and get a window of this size. A software driver copies all of a
/// window for each draw.
pub(crate) const FEW_ROWS: usize = 128;

/// The blocks, split by how often programs change them.
#[derive(Clone, Copy)]
pub(crate) enum Block {
    Objects,
    View,
    Lights,
    Expansion,
    Pull,
    Fragment,
    /// A window, of which a program's rows take the start.
    Program,
}

impl Block {
    pub const COUNT: usize = 7;
    pub const SIZES: [usize; Self::COUNT] = [
        size_of::<Objects>(),
        size_of::<View>(),
        size_of::<Lights>(),
        size_of::<Expansion>(),
        size_of::<Pull>(),
        size_of::<Fragment>(),
        size_of::<Objects>(),
    ];
}

/// Appends a block, and returns its offset.
pub(super) fn append(uniforms: &mut Vec<u8>, contents: &[u8]) -> u32 {
    let offset = uniforms.len();
    uniforms.extend_from_slice(contents);
    uniforms.resize(uniforms.len().next_multiple_of(ALIGNMENT), 0);
    offset as u32
}

/// The first field of the block at `offset`, or all of it.
pub(super) fn read<T: Pod>(uniforms: &[u8], offset: u32) -> T {
    bytemuck::pod_read_unaligned(&uniforms[offset as usize..][..size_of::<T>()])
}

/// The scale and offset from the GPU's normalised device coordinates to GL's window coordinates.
#[inline(always)]
pub(crate) fn to_window(viewport: Rect) -> Vec4 {
    let [width, height] = viewport.size().map(|side| side as f32 / 2.0);
    Vec4::new(width, -height, viewport.x as f32 + width, viewport.y as f32 + height)
}

/// A window on the table of objects. `super::object` says what the rows are.
pub(crate) type Objects = [Vec4; super::object::WINDOW_ROWS];

/// What points, lines and edges are expanded by.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Expansion {
    /// The scale and offset from the GPU's normalised device coordinates to GL's window coordinates.
    pub to_window: Vec4,
    /// The scale and offset back, for the viewport that the draw is given.
    pub from_window: Vec4,
    /// The size, its least and greatest, and the size below which a point fades.
    pub point_size: Vec4,
    pub point_attenuation: Vec4,
    pub line_width: f32,
    /// In pixels.
    pub stipple_period: f32,
    /// The depth range's length.
    pub depth_scale: f32,
    /// How far from its vertices a primitive may have fragments, in pixels.
    pub reach: f32,
}

/// Where one expanded draw finds its data.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Pull {
    /// The first word of each stream.
    pub starts: [u32; MAX_PULLED_STREAMS],
    pub first_word: u32,
    pub base_vertex: i32,
    /// For the compute pass, which has no instances and is given no count.
    pub instance: u32,
    pub quads: u32,
    /// Where the stipple's counts start.
    pub first_count: u32,
    pub padding: [u32; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct View {
    /// To wgpu's clip coordinates.
    pub projection: Mat4,
    /// In pixels, in x and y. z is what GL's clip depth is scaled by.
    pub half_viewport: Vec4,
    pub clip_planes: [Vec4; CLIP_PLANES],
    pub texture_matrices: [Mat4; TEXTURE_UNITS],
    /// A column for each coordinate: its object plane or its eye plane.
    pub generator_planes: [Mat4; TEXTURE_UNITS],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Light {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    /// A point, or a unit vector towards a directional light.
    pub position: Vec4,
    /// Of a directional light and a viewer at infinity.
    pub half_vector: Vec4,
    /// A unit direction, and the cosine of the cutoff.
    pub spot: Vec4,
    /// Constant, linear and quadratic, and the spot exponent.
    pub attenuation: Vec4,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Lights {
    pub ambient: Vec4,
    pub sources: [Light; LIGHTS],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Unit {
    pub constant: Vec4,
    pub border_color: Vec4,
    /// Of the base level, without its border.
    pub size: Vec4,
    /// The bias, the least and greatest level of detail, and the last level.
    pub lod: Vec4,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Fragment {
    /// In a colour-index context, the fog index comes first.
    pub fog_color: Vec4,
    /// The density, the end, and 1 / (end - start).
    pub fog: Vec4,
    pub source_weight: Vec4,
    /// For each `PolygonMode`, the offset's factor and its constant.
    pub offsets: [Vec4; 3],
    pub alpha_reference: f32,
    pub line_width: f32,
    pub line_pattern: u32,
    pub line_repeat: u32,
    pub index_mask: u32,
    pub sample_mask: u32,
    pub padding: [u32; 2],
    pub units: [Unit; TEXTURE_UNITS],
    pub polygon_stipple: [u32; 32],
}
