//! A frame as plain data: merged draws, clears and uploads, for `gpu` to execute later.
//!
//! - this file: a [`Recording`] and its commands
//! - `draw`: its draws; `object`: the matrices and materials that differ within one
//! - `key`: everything that shapes a pipeline; `uniforms`: the blocks that shaders read
//! - `recorder`: appends to a recording, merging neighbouring draws; `joins`: the items that it keeps
//! - `assemble`: the work on draws that is left to the executor. By each batch's `footprint` it can
//!   `regroup` them, or cut one with a logic operation into `layers`.
//! - `pixels`: commands that move pixels; `hoist`: keeps texture updates from splitting passes
//! - `side`: a framebuffer's colour buffers
//! - `counts`: exact occlusion counts on any device
//! - `resource` and `resident`: handles to what stays on the GPU between recordings

mod assemble;
pub(crate) mod counts;
mod draw;
mod footprint;
mod hoist;
mod joins;
pub(crate) mod key;
mod layers;
pub(crate) mod object;
pub(crate) mod pixels;
mod recorder;
mod regroup;
pub(crate) mod resident;
pub(crate) mod resource;
mod side;
pub(crate) mod uniforms;
pub(crate) mod variant;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

pub(crate) use assemble::Assembler;
pub(crate) use draw::*;
use glam::Vec4;
pub(crate) use hoist::Hoister;
pub(crate) use layers::QUAD_CORNERS;
pub(crate) use pixels::{Read, ReadSource, TextureEdit};
pub(crate) use recorder::{Recorder, RunSource};
pub(crate) use side::{Side, Sides};

use self::key::PipelineKey;
use self::pixels::Source;
use self::resident::{Resident, ResidentBuffer};
use self::resource::{Canvas, Palette};
use self::variant::Variant;
use crate::primitive::Run;
use crate::rect::Rect;
use crate::statistics::{Counters, Statistics};

/// Work for the GPU. Draws refer to the tables here by index, and to the data by offset.
#[derive(Default)]
pub(crate) struct Recording {
    pub commands: Vec<Command>,
    pub pipelines: Vec<PipelineKey>,
    /// Those that the keys name.
    pub variants: Vec<Arc<Variant>>,
    pub dynamics: Vec<Dynamic>,
    pub texture_sets: Vec<TextureSet>,
    pub streams: Vec<Streams>,
    pub residents: Vec<Arc<ResidentBuffer>>,
    /// The rows of the table of objects.
    pub objects: Vec<Vec4>,
    /// Packed vertices of batches, and the runs that they make.
    pub vertices: Vec<Vec4>,
    pub runs: Vec<Run>,
    /// Places in `vertices`, each with the object of the vertices from there on.
    pub ownership: Vec<(u32, u32)>,
    /// For each of `vertices` its object, as far as `assemble` finds that a shader needs it.
    pub owners: Vec<f32>,
    /// Items, and corners of them.
    pub indices: Vec<u32>,
    /// Client arrays and images. Every item starts on a multiple of 4.
    pub bytes: Vec<u8>,
    pub uniforms: Vec<u8>,
    pub splices: Vec<Splice>,
    /// The draws whose stipple is to be counted first, and how many counts they have. `assemble` lists them.
    pub stippled: Vec<(DrawState, Mesh)>,
    pub stipple_counts: u32,
    /// The quadrilaterals of the largest expanded draw, as `assemble` finds.
    pub most_quads: u32,
    /// The count that a context's last line ended on, for a strip that goes on in its next recording.
    pub stipple_carry: Option<Arc<ResidentBuffer>>,
    /// Bytes that only the commands' handles keep alive.
    pub held: usize,
    /// Whether `assemble` may reorder batches, and have neighbouring draws share a table.
    pub regroup: bool,
    /// That of the device, as far as the recorder knew. Its textures and residents are of this one.
    pub generation: u32,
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
        clear!(commands, pipelines, dynamics, texture_sets, streams, residents, objects, vertices, runs);
        clear!(ownership, owners, indices, bytes, uniforms, splices, stippled, variants);
        (self.stipple_counts, self.most_quads, self.stipple_carry) = (0, 0, None);
        self.held = 0;
        self.statistics = Statistics::default();
        self.counters = None;
    }

    /// Keeps only what names no texture or resident, as those were lost with the device.
    pub fn drop_what_is_void(&mut self) {
        let (mut commands, statistics) = (std::mem::take(&mut self.commands), self.statistics);
        commands.retain(|command| match command {
            Command::Attach(_) | Command::Clear(_) | Command::Swap(_) | Command::Present(_) => true,
            Command::Read(read) => !matches!(read.source, ReadSource::Texture(_)),
            _ => false,
        });
        let counters = self.counters.take();
        self.clear();
        (self.commands, self.statistics, self.counters) = (commands, statistics, counters);
    }

    /// Bytes that running it will move.
    #[inline]
    fn size(&self) -> usize {
        let vectors = (self.vertices.len() + self.objects.len()) * size_of::<Vec4>();
        let spliced = self.splices.last().map_or(0, |splice| splice.end() as usize);
        vectors
            + size_of_val(&self.indices[..])
            + self.bytes.len()
            + self.uniforms.len()
            + self.held
            + spliced
    }

    /// Counts a staged image that this recording uses.
    pub fn count_staged(&mut self, [width, height]: [u32; 2]) {
        let bytes = (width * height) as usize * size_of::<u32>();
        self.statistics.image_bytes += bytes as u64;
        self.held += bytes;
    }

    /// Appends to the spliced buffer, and returns where.
    pub fn splice(&mut self, source: Spliced) -> Location {
        let destination = self.splices.last().map_or(0, Splice::end);
        self.splices.push(Splice { source, destination });
        Location { buffer: BufferId::Spliced, offset: destination }
    }

    /// Counts vertices that this recording is the first to use.
    pub fn count_resident_vertices(&mut self, vertices: &Resident) {
        self.statistics.vertex_bytes += vertices.size as u64;
        self.held += vertices.size;
    }

    /// Counts items that this recording is the first to use.
    pub fn count_resident_items(&mut self, items: &Resident) {
        self.statistics.index_bytes += items.size as u64;
        self.held += items.size;
    }

    #[inline]
    pub fn resident(&mut self, buffer: &Arc<ResidentBuffer>) -> BufferId {
        let found = self.residents.iter().rev().take(8).position(|other| Arc::ptr_eq(other, buffer));
        if found.is_none() {
            self.residents.push(buffer.clone());
        }
        BufferId::Resident((self.residents.len() - 1 - found.unwrap_or(0)) as u32)
    }

    /// Some `words` of the items that are `kept`.
    #[inline]
    pub fn items(&mut self, kept: &Resident, words: Range<u32>) -> Items {
        let first = kept.offset / size_of::<u32>() as u32;
        Items { buffer: self.resident(&kept.buffer), words: first + words.start..first + words.end }
    }

    pub fn streams_of(&self, mesh: &Mesh) -> &[Location] {
        mesh.streams.map_or(&PACKED_STREAMS, |streams| &self.streams[streams as usize])
    }

    /// `ownership_at`, quicker if that is the entry `last` or the next.
    #[inline]
    fn ownership_near(&self, last: usize, place: usize) -> usize {
        let starts_by =
            |entry: usize| self.ownership.get(entry).is_some_and(|&(start, _)| start as usize <= place);
        let entry = last + usize::from(starts_by(last + 1));
        if starts_by(entry) && !starts_by(entry + 1) { entry } else { self.ownership_at(place) }
    }

    /// The entry of `ownership` that takes in a place in `vertices`.
    fn ownership_at(&self, place: usize) -> usize {
        self.ownership.partition_point(|&(start, _)| start as usize <= place).saturating_sub(1)
    }
}

pub(crate) enum Command {
    /// Chooses where the commands that follow draw.
    Attach(Attachment),
    /// Chooses what counts the samples that following draws pass.
    Count(Option<Arc<AtomicU64>>),
    /// Stands in for `Count` where a device needs it.
    Sum(Box<counts::Sum>),
    /// Clears whole buffers, with no mask.
    Clear(Clear),
    Draw(Draw),
    /// Copies part of the colour buffers to where draws with a logic operation read it.
    Snapshot(Rect),
    /// Takes an image to where draws with `Features::COPIED_IMAGE` read it.
    Copy(Box<Source>),
    Blit(Box<pixels::Blit>),
    Accumulate(Box<Accumulate>),
    Texture(Box<TextureEdit>),
    /// Makes the back buffer the front one. The back buffer keeps its picture too.
    Swap(Canvas),
    Present(Box<Present>),
    Read(Box<Read>),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Attachment {
    pub canvas: Canvas,
    pub sides: Sides,
    /// Colours are converted for those that are sRGB.
    pub encodes: bool,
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

/// Writes `accumulated * weights[0] + color * weights[1] + weights[2]`.
pub(crate) struct Accumulate {
    pub area: Rect,
    pub weights: [Vec4; 3],
    pub color: Option<(Canvas, Side)>,
    /// The write mask if the result goes to the colour buffers, and not the accumulation buffer.
    pub returned: Option<[bool; 4]>,
}

/// Shows the front buffer in a frame of its window's swap chain, whose type only `gpu` knows.
pub(crate) struct Present {
    pub canvas: Canvas,
    pub palette: Option<Palette>,
    pub frame: Box<dyn std::any::Any + Send + Sync>,
}
