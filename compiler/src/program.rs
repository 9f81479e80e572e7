//! A program that is ready to draw with, and what the engine must know of it.

use std::ops::Range;

use crate::ir::Module;
use crate::port::{PortSet, StageKind};
use crate::state::StateRow;
use crate::types::{Basic, SamplerKind, Shape};

/// A row of the block of uniforms: the bits of floats, integers, or 0 and 1 for booleans. Each column of a
/// matrix and each element of an array starts a row. A sampler's row holds its texture unit.
pub type Row = [u32; 4];

/// One stage or both, with one block of uniforms.
#[derive(Debug, Default)]
pub struct Program {
    pub vertex: Option<Stage>,
    pub fragment: Option<Stage>,
    /// The block, as initialisers leave it.
    pub rows: Vec<Row>,
    /// The rows that are to be filled from GL's state.
    pub state: Vec<(usize, StateRow)>,
    /// The active ones. An assembly program has none.
    pub uniforms: Vec<Uniform>,
    pub attributes: Vec<Attribute>,
}

/// A uniform of a basic type, or an array of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Uniform {
    /// Such as `lights[1].weights`, with no index for its own elements.
    pub name: String,
    pub ty: Basic,
    /// None unless it is an array.
    pub length: Option<usize>,
    /// Its first row. A built-in uniform has none.
    pub row: Option<usize>,
}

/// An attribute that the vertex stage reads.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub shape: Shape,
    /// That of its first column. A built-in attribute has none.
    pub location: Option<u8>,
}

/// A sampler that a stage uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampler {
    pub kind: SamplerKind,
    pub row: usize,
}

/// A vertex stage or a fragment stage.
#[derive(Debug)]
pub struct Stage {
    /// With `STAGE` for `vertex` or `fragment`, it declares `fn STAGE_program()`, which may be called many
    /// times, and a private `vec4f` for each port: `STAGE_in_PORT` or `STAGE_out_PORT`. Its other names start
    /// with `v_` or `f_`. No name comes from the source.
    ///
    /// The engine supplies what follows, with `ROW` for that of each sampler. The third coordinate of a
    /// shadow sampler is the reference.
    ///
    /// ```wgsl
    /// fn STAGE_row(row: u32) -> vec4u
    /// fn STAGE_sample_levelROW(at: vec3f, level: f32) -> vec4f
    /// fn STAGE_sample_gradientsROW(at: vec3f, dx: vec3f, dy: vec3f) -> vec4f
    /// fn fragment_sample_biasROW(at: vec3f, bias: f32) -> vec4f
    /// fn vertex_transform(position: vec4f) -> vec4f  // As `ftransform`
    /// ```
    pub wgsl: String,
    pub inputs: PortSet,
    pub outputs: PortSet,
    /// The varyings that are interpolated at the centroid.
    pub centroids: PortSet,
    pub samplers: Vec<Sampler>,
    /// Whether it calls `vertex_transform`.
    pub transforms: bool,
    pub(crate) module: Module,
    /// The rows that it may read.
    pub(crate) reads: Vec<Range<usize>>,
}

impl Stage {
    /// Whether it may read this row of the block.
    pub fn reads_row(&self, row: usize) -> bool {
        self.reads.iter().any(|rows| rows.contains(&row))
    }
}

impl Program {
    #[inline]
    pub fn stage(&self, kind: StageKind) -> Option<&Stage> {
        if kind == StageKind::Vertex { self.vertex.as_ref() } else { self.fragment.as_ref() }
    }

    /// The stages that it has.
    pub fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.vertex.iter().chain(&self.fragment)
    }

    /// Leaves out the state that no stage reads, such as the other lights. Says of each row whether one does.
    pub(crate) fn trim_state(&mut self) -> Vec<bool> {
        let mut is_read = vec![false; self.rows.len()];
        self.stages().flat_map(|stage| &stage.reads).for_each(|rows| is_read[rows.clone()].fill(true));
        self.state.retain(|(row, _)| is_read[*row]);
        is_read
    }
}
