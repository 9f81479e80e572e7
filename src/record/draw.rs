//! A draw in a recording.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;
use glam::Vec4;

use super::key::{Features, MAX_STREAMS, ShaderKey};
use super::object::{LEAST_IN_DRAW, OWNERS, ObjectLayout};
use super::resource::TextureBinding;
use super::uniforms::Block;
use crate::limits::TEXTURE_UNITS;
use crate::rect::Rect;

/// Up to this many words of items, a draw is small: reading objects from the table costs it less
/// than being a draw of its own.
const SMALL_WORDS: usize = 1536;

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
    /// An offset for each `Block`: into `Recording::objects` for the first, and `Recording::uniforms` for the
    /// rest. `assemble` gives the objects' and the pull's.
    pub uniforms: [u32; Block::COUNT],
}

#[derive(Clone)]
pub(crate) enum Geometry {
    /// A range of `Recording::runs`, of packed vertices. `assemble` makes a mesh of it.
    Batch(Range<u32>),
    Mesh(Mesh),
}

/// Items, and the vertices and objects that they name.
#[derive(Clone)]
pub(crate) struct Mesh {
    /// An entry of `Recording::streams`, or none for the recording's packed vertices.
    pub streams: Option<u32>,
    pub items: Items,
    /// Added to each vertex that an item names.
    pub base_vertex: i32,
    pub objects: Objects,
    /// The corners to draw of an expanded mesh, in `Recording::indices`, if they are not all of them.
    pub corners: Option<Range<u32>>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Items {
    pub buffer: BufferId,
    pub words: Range<u32>,
}

/// The objects of a mesh, which follow one another in the table.
#[derive(Clone, Copy)]
pub(crate) struct Objects {
    pub first: u32,
    /// The owner of those vertices that `first` is for.
    pub first_owner: u32,
    /// More than 1 if the vertices have several owners, or if there are several instances.
    pub count: u32,
    /// How often the mesh is drawn, each time with the next object.
    pub instances: u32,
}

impl Objects {
    #[inline]
    pub fn one(object: u32, owner: u32) -> Self {
        Self { first: object, first_owner: owner, count: 1, instances: 1 }
    }

    #[inline]
    pub fn first_instance(self) -> u32 {
        self.first + OWNERS - self.first_owner
    }
}

impl Mesh {
    #[inline]
    pub fn is_small(&self) -> bool {
        self.items.words.len() <= SMALL_WORDS
    }

    /// Takes `next` in, if it goes on with the next items, or repeats these with the next object.
    #[inline]
    pub(super) fn absorb(&mut self, next: &Self, key: &ShaderKey) -> bool {
        let source = |mesh: &Self| (mesh.streams, mesh.items.buffer, mesh.base_vertex);
        let Objects { first, count, instances, .. } = self.objects;
        let step = next.objects.first_instance().wrapping_sub(self.objects.first_instance());
        let distance = next.objects.first.wrapping_sub(first);
        let is_near = distance < LEAST_IN_DRAW || distance < ObjectLayout::of(key).most_in_draw();
        if source(self) != source(next) || !is_near || (distance > 0 && !next.is_small()) {
            return false;
        }
        if (step, instances) == (0, 1) && next.items.words.start == self.items.words.end {
            self.items.words.end = next.items.words.end;
        } else if (step, distance, count) == (instances, instances, instances)
            && next.items == self.items
            // The stipple is counted for one instance.
            && !key.features.contains(Features::COUNTED_STIPPLE)
        {
            self.objects.instances += 1;
        } else {
            return false;
        }
        self.objects.count = count.max(distance + 1);
        true
    }
}

/// A buffer that a recording draws from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BufferId {
    /// The recording's lists of these names.
    Vertices,
    Owners,
    Indices,
    Bytes,
    /// The one that `Recording::splices` fill.
    Spliced,
    /// An entry of `Recording::residents`.
    Resident(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Location {
    pub buffer: BufferId,
    /// In bytes.
    pub offset: u32,
}

/// Where each vertex buffer of a draw starts.
pub(crate) type Streams = ArrayVec<Location, MAX_STREAMS>;

/// Those of the recording's packed vertices.
pub(crate) const PACKED_STREAMS: [Location; 2] =
    [Location { buffer: BufferId::Vertices, offset: 0 }, Location { buffer: BufferId::Owners, offset: 0 }];

/// Bytes in memory that the GPU copies from.
pub(crate) struct StagedBytes {
    pub length: usize,
    /// Of a type that only `gpu` names.
    pub memory: Arc<dyn Any + Send + Sync>,
}

/// Gives bytes to its argument, piece by piece.
pub(crate) type Fill<'a> = &'a mut dyn FnMut(&mut dyn FnMut(&[u8]));

/// What has memory that the GPU copies from.
pub(crate) trait Stager {
    /// Fewer bytes are cheaper to copy twice.
    fn is_worthwhile(&self, length: usize) -> bool {
        length >= 128 << 10
    }

    /// Puts there the `length` bytes that `fill` gives, if such memory is ready.
    fn stage(&self, length: usize, fill: Fill) -> Option<StagedBytes>;
}

/// A part of a vertex buffer that the GPU puts together: static elements, or dynamic ones that may follow them.
pub(crate) struct Splice {
    pub source: Spliced,
    pub destination: u32,
}

pub(crate) enum Spliced {
    From(BufferId, Range<u32>),
    Staged(StagedBytes),
}

impl Splice {
    pub fn end(&self) -> u32 {
        self.destination
            + match &self.source {
                Spliced::From(_, range) => range.len() as u32,
                Spliced::Staged(staged) => staged.length as u32,
            }
    }
}

/// State that changes without a new pipeline.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Dynamic {
    pub viewport: Rect,
    /// Rising, and within 0 to 1.
    pub depth_range: [f32; 2],
    /// Within the framebuffer, and not empty.
    pub scissor: Rect,
    /// For the front and the back, which differ only if the pipeline parts them.
    pub stencil_references: [u8; 2],
    pub blend_constant: Vec4,
}

pub(crate) type TextureSet = [Option<TextureBinding>; TEXTURE_UNITS];
