//! A frame as plain data: merged draws, clears and uploads, for `gpu` to execute later.
//!
//! - this file: a [`Recording`] and its commands
//! - `recorder`: appends to a recording, merging neighbouring draws
//! - `assemble`: the work on merged draws that is left to the render thread
//! - `key`: everything that shapes a pipeline; `uniforms`: the blocks that shaders read
//! - `pixels`: commands that move pixels; `hoist`: keeps texture updates from splitting passes
//! - `resource`: handles to what stays on the GPU between recordings

mod assemble;
mod hoist;
pub(crate) mod key;
pub(crate) mod pixels;
mod recorder;
pub(crate) mod resource;
pub(crate) mod uniforms;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use arrayvec::ArrayVec;
pub(crate) use assemble::Assembler;
use glam::{Mat4, Vec4};
pub(crate) use hoist::Hoister;
pub(crate) use pixels::{Read, ReadSource, TextureEdit};
pub(crate) use recorder::Recorder;

use self::key::{MAX_STREAMS, PipelineKey};
use self::pixels::Pickup;
use self::resource::{Canvas, Palette, ResidentBuffer, TextureBinding};
use crate::Result;
use crate::limits::TEXTURE_UNITS;
use crate::memory::copy;
use crate::rect::Rect;
use crate::statistics::{Counters, Statistics};

/// Work for the GPU. Draws refer to the tables here by index, and to the data by offset.
#[derive(Default)]
pub(crate) struct Recording {
    pub commands: Vec<Command>,
    pub pipelines: Vec<PipelineKey>,
    pub dynamics: Vec<Dynamic>,
    pub texture_sets: Vec<TextureSet>,
    pub meshes: Vec<Mesh>,
    /// Packed vertices of merged draws.
    pub vertices: Vec<Vec4>,
    /// What `assemble` must still apply to `vertices`.
    pub transforms: Vec<Transform>,
    pub indices: Vec<u32>,
    /// Client arrays and images. Every item starts on a multiple of 4.
    pub bytes: Vec<u8>,
    pub uniforms: Vec<u8>,
    pub splices: Vec<Splice>,
    /// Bytes that only the commands' handles keep alive.
    pub held: usize,
    /// Whether `assemble` may reorder batches, all of which are then in eye coordinates.
    pub regroup: bool,
    pub statistics: Statistics,
    /// Where `statistics` are added once the recording has run.
    pub counters: Option<Arc<Counters>>,
}

impl Recording {
    /// Empties the recording and keeps its memory for the next.
    pub fn clear(&mut self) {
        macro_rules! clear {
            ($($list:ident),*) => { $(self.$list.clear();)* };
        }
        clear!(commands, pipelines, dynamics, texture_sets, meshes, vertices, transforms, indices, bytes);
        clear!(uniforms, splices);
        self.held = 0;
        self.statistics = Statistics::default();
        self.counters = None;
    }

    /// A buffer of vertices that this recording is the first to use.
    pub fn resident_vertices(&mut self, vertices: Vec<u8>) -> Arc<ResidentBuffer> {
        self.statistics.vertex_bytes += vertices.len() as u64;
        self.held += vertices.len();
        ResidentBuffer::new(vertices)
    }

    /// A buffer of indices that this recording is the first to use.
    pub fn resident_indices(&mut self, indices: &[u32]) -> Result<Arc<ResidentBuffer>> {
        let bytes = copy(bytemuck::cast_slice(indices), "indices")?;
        self.statistics.index_bytes += bytes.len() as u64;
        self.held += bytes.len();
        Ok(ResidentBuffer::new(bytes))
    }
}

pub(crate) enum Command {
    /// Chooses where the commands that follow draw.
    Attach(Attachment),
    /// Chooses what counts the samples that following draws pass.
    Count(Option<Arc<AtomicU64>>),
    /// Clears whole buffers, with no mask.
    Clear(Clear),
    Draw(Draw),
    /// Copies part of the colour buffers to where draws with a logic operation read it.
    Snapshot(Rect),
    /// Takes an area of a framebuffer to where draws with `Features::COPIED_IMAGE` read it.
    Copy(Box<Pickup>),
    Accumulate(Box<Accumulate>),
    Texture(Box<TextureEdit>),
    /// Makes the back buffer the front one. The back buffer keeps its picture too.
    Swap(Canvas),
    /// Shows the front buffer in the framebuffer's window.
    Present(Canvas, Option<Palette>),
    Read(Box<Read>),
}

/// One of a framebuffer's two colour buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Front,
    Back,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Attachment {
    pub canvas: Canvas,
    /// Never empty; the write mask stands in for `GL_NONE`.
    pub sides: &'static [Side],
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Clear {
    pub color: Option<Vec4>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

impl Clear {
    /// What this clear and an `earlier` one do together.
    pub fn after(self, earlier: Self) -> Self {
        Self {
            color: self.color.or(earlier.color),
            depth: self.depth.or(earlier.depth),
            stencil: self.stencil.or(earlier.stencil),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.color.is_none() && self.depth.is_none() && self.stencil.is_none()
    }
}

#[derive(Clone)]
pub(crate) struct Draw {
    pub state: DrawState,
    pub geometry: Geometry,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct DrawState {
    pub pipeline: u32,
    pub dynamic: u32,
    pub textures: u32,
    /// An offset into `Recording::uniforms` for each `uniforms::Block`.
    pub uniforms: [u32; uniforms::Block::COUNT],
}

#[derive(Clone)]
pub(crate) enum Geometry {
    /// A range of `Recording::indices`, which count packed vertices of `stride` attributes.
    Batch { indices: Range<u32>, stride: u32 },
    /// An entry of `Recording::meshes`.
    Mesh(u32),
}

/// State that changes without a new pipeline.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Dynamic {
    pub viewport: Rect,
    /// Rising, and within 0 to 1.
    pub depth_range: [f32; 2],
    /// Within the framebuffer, and not empty.
    pub scissor: Rect,
    pub stencil_reference: u8,
    pub blend_constant: Vec4,
}

pub(crate) type TextureSet = [Option<TextureBinding>; TEXTURE_UNITS];

/// A draw that has vertex buffers of its own.
pub(crate) struct Mesh {
    pub streams: ArrayVec<Location, MAX_STREAMS>,
    pub indices: MeshIndices,
    pub index_count: u32,
}

pub(crate) enum MeshIndices {
    /// From this entry of `Recording::indices` on.
    Recorded(u32),
    Resident(Arc<ResidentBuffer>),
}

/// Where a vertex buffer starts, as a byte offset.
pub(crate) enum Location {
    /// In `Recording::bytes`.
    Recorded(u32),
    Resident(Arc<ResidentBuffer>, u32),
    /// In the buffer that `Recording::splices` fill.
    Spliced(u32),
}

/// Joins static elements that are on the GPU to the dynamic ones after them.
pub(crate) struct Splice {
    pub resident: Arc<ResidentBuffer>,
    pub head: Range<u32>,
    /// In `Recording::bytes`.
    pub tail: Range<u32>,
    pub destination: u32,
}

impl Splice {
    pub fn end(&self) -> u32 {
        self.destination + (self.head.len() + self.tail.len()) as u32
    }
}

/// Takes packed vertices from object to eye coordinates.
pub(crate) struct Transform {
    /// In `Recording::vertices`.
    pub range: Range<usize>,
    pub stride: usize,
    pub modelview: Mat4,
    pub normals: Normals,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Normals {
    Absent,
    Transformed,
    Rescaled,
}

/// Writes `accumulated * weights[0] + color * weights[1] + weights[2]`.
pub(crate) struct Accumulate {
    pub area: Rect,
    pub weights: [Vec4; 3],
    pub color: Option<(Canvas, Side)>,
    /// The write mask if the result goes to the colour buffers, and not the accumulation buffer.
    pub returned: Option<[bool; 4]>,
}
