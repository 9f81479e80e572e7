//! The uniform blocks, laid out as `shaders/uniforms.wgsl` declares them. A test compares the two.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec4};

use crate::limits::{CLIP_PLANES, LIGHTS, TEXTURE_UNITS};
use crate::state::attribute::Attribute;

/// Blocks start on multiples of this: baseline WebGPU's rule for dynamic offsets.
pub(crate) const ALIGNMENT: usize = 256;

/// The blocks, split by how often programs change them.
#[derive(Clone, Copy)]
pub(crate) enum Block {
    Object,
    View,
    Lights,
    Materials,
    Fragment,
}

impl Block {
    pub const COUNT: usize = 5;
    pub const SIZES: [usize; Self::COUNT] = [
        size_of::<Object>(),
        size_of::<View>(),
        size_of::<Lights>(),
        size_of::<Materials>(),
        size_of::<Fragment>(),
    ];
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Object {
    pub modelview: Mat4,
    pub normal_matrix: [Vec4; 3],
    /// Attributes from the normal to the colour index.
    pub current: [Vec4; Attribute::Index as usize],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct View {
    /// To wgpu's clip coordinates.
    pub projection: Mat4,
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
pub(crate) struct Material {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub emission: Vec4,
    /// Ambient, diffuse and specular indices, and the shininess.
    pub indexes_shininess: Vec4,
}

pub(crate) type Materials = [Material; 2];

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
