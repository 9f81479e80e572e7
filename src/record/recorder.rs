//! Appends to a recording, merging neighbouring draws.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use bytemuck::Pod;
use glam::Vec4;

use super::joins::Joins;
use super::key::{Features, PipelineKey};
use super::object::{ObjectLayout, ObjectSource};
use super::resident::ResidentBuffer;
use super::resource::{Canvas, TextureBinding};
use super::uniforms::{self, Block};
use super::variant::Variant;
use super::{
    Attachment, Command, Draw, DrawState, Dynamic, Geometry, Items, Mesh, Objects, Recording, Sides, Streams,
    TextureSet,
};
use crate::limits::TEXTURE_UNITS;
use crate::primitive::{Class, Part, Run, Topology};

/// Bytes of pending work at which a recording is due. It bounds the memory of programs that never
/// flush, and lets the GPU start on a large frame while the rest is recorded.
const BYTE_BUDGET: usize = 2 << 20;
/// After a flush the GPU may be idle, so the budget is halved this many times and doubles back.
const EARLY_STEPS: u32 = 3;
const COMMAND_BUDGET: usize = 3500;
/// After a wait the render thread is idle, so it is given this many meshes, then twice as many, and so on.
/// Batches do not count, as they are regrouped within a recording.
const EARLY_MESHES: usize = 160;
/// How far back a table is searched for an equal entry.
const RECENT: usize = 16;
/// The most vertices of runs that join, which bounds the size of their items.
const JOINED_VERTICES: usize = 1 << 17;

#[derive(Default)]
pub(crate) struct Recorder {
    pub recording: Recording,
    /// Keeps every draw apart.
    unmerged: bool,
    /// Recordings in a row that were handed over because they were due.
    overflows: u32,
    /// Passes that logic operations may take, which count as commands.
    passes: usize,
    meshes: usize,
    mesh_budget: Option<usize>,
    attachment: Option<Attachment>,
    counter: Option<Arc<AtomicU64>>,
    /// Where each block was last written.
    blocks: [Option<u32>; Block::COUNT],
    /// The number of the next object, if its rows are as many as the last one's.
    next_object: u32,
    /// Packed vertices from this one on are open: they belong to no draw yet.
    next_vertex: usize,
    stride: usize,
    /// The draw that may still grow. It becomes a command when anything else does.
    growing: Option<Growing>,
    /// What may go on in the growing batch unchecked, while there are fewer vectors than the number.
    resumable: Option<(Class, usize)>,
    joined: Vec<Run>,
    joins: Joins,
    /// The items of the last run that was drawn alone.
    last_items: Option<((Topology, Part), Items)>,
    stipple_carry: Option<Arc<ResidentBuffer>>,
}

#[derive(Clone, Copy)]
enum Growing {
    Batch {
        state: DrawState,
        first_run: usize,
    },
    /// The runs are in `Recorder::joined`.
    Runs {
        source: RunSource,
        vertices: usize,
    },
}

/// All but the runs of a draw from streams.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct RunSource {
    pub object: u32,
    pub streams: u32,
    pub state: DrawState,
}

impl Recorder {
    pub fn set_merging(&mut self, on: bool) {
        self.close();
        self.unmerged = !on;
    }

    /// Goes on in another generation of the device. Nothing may have been drawn in the recording.
    pub fn begin_generation(&mut self, generation: u32) {
        (self.recording.generation, self.joins, self.stipple_carry) = (generation, Joins::default(), None);
    }

    /// Bytes that may still be recorded before the recording is due.
    #[inline]
    fn room(&self) -> usize {
        (BYTE_BUDGET >> EARLY_STEPS.saturating_sub(self.overflows)).saturating_sub(self.recording.size())
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.room() == 0
            || self.recording.commands.len() + self.passes >= COMMAND_BUDGET
            || self.mesh_budget.is_some_and(|budget| self.meshes >= budget)
    }

    /// Says that all earlier recordings have been waited for.
    pub fn note_wait(&mut self) {
        self.mesh_budget = Some(EARLY_MESHES);
    }

    pub fn is_empty(&self) -> bool {
        let Recording { commands, statistics, .. } = &self.recording;
        self.growing.is_none() && commands.is_empty() && *statistics == Default::default()
    }

    /// Hands over the recording, and goes on in `empty` with the open vertices. Every number that the
    /// recorder has given out is void.
    pub fn take(&mut self, empty: Recording) -> Recording {
        self.close();
        self.overflows = if self.is_due() { self.overflows.saturating_add(1) } else { 0 };
        self.mesh_budget = self.mesh_budget.filter(|_| self.overflows > 0).map(|it| it.saturating_mul(2));
        let mut recording = std::mem::replace(&mut self.recording, empty);
        self.recording.generation = recording.generation;
        self.recording.vertices.extend(recording.vertices.drain(self.next_vertex * self.stride..));
        (recording.regroup, recording.stipple_carry) = (!self.unmerged, self.stipple_carry.clone());
        (self.attachment, self.blocks, self.last_items) = Default::default();
        (self.next_vertex, self.next_object, self.passes, self.meshes) = (0, 0, 0, 0);
        if let Some(counter) = self.counter.clone() {
            self.push(Command::Count(Some(counter)));
        }
        recording
    }

    pub fn push(&mut self, command: Command) {
        self.close();
        self.recording.commands.push(command);
    }

    pub fn attach(&mut self, canvas: &Canvas, sides: Sides, encodes: bool) {
        let is_it = |it: &Attachment| (&it.canvas, it.sides, it.encodes) == (canvas, sides, encodes);
        if !self.attachment.as_ref().is_some_and(is_it) {
            let attachment = Attachment { canvas: canvas.clone(), sides, encodes };
            self.attachment = Some(attachment.clone());
            self.push(Command::Attach(attachment));
        }
    }

    /// Chooses what counts samples, and returns what did.
    pub fn count_with(&mut self, counter: Option<Arc<AtomicU64>>) -> Option<Arc<AtomicU64>> {
        if counter.is_some() || self.counter.is_some() {
            self.push(Command::Count(counter.clone()));
        }
        std::mem::replace(&mut self.counter, counter)
    }

    pub fn pipeline(&mut self, key: &PipelineKey) -> u32 {
        if key.shader.features.contains(Features::COUNTED_STIPPLE) {
            self.stipple_carry.get_or_insert_with(|| ResidentBuffer::new(size_of::<f32>(), Vec::new()));
        }
        intern(&mut self.recording.pipelines, key)
    }

    /// Keeps the variant that a key names.
    pub fn variant(&mut self, variant: &Arc<Variant>) {
        intern_with(&mut self.recording.variants, |known| known.id == variant.id, || variant.clone());
    }

    pub fn dynamic(&mut self, dynamic: &Dynamic) -> u32 {
        intern(&mut self.recording.dynamics, dynamic)
    }

    pub fn textures(&mut self, bindings: [Option<&TextureBinding>; TEXTURE_UNITS]) -> u32 {
        let is_same = |set: &TextureSet| set.iter().zip(bindings).all(|(one, other)| one.as_ref() == other);
        intern_with(&mut self.recording.texture_sets, is_same, || bindings.map(Option::<&_>::cloned))
    }

    pub fn streams(&mut self, streams: &Streams) -> u32 {
        intern(&mut self.recording.streams, streams)
    }

    /// The offset of a block with these contents, which is the last one's if they are the same.
    pub fn uniforms(&mut self, block: Block, contents: &impl Pod) -> u32 {
        self.uniform_bytes(block, bytemuck::bytes_of(contents))
    }

    #[inline]
    pub fn uniform_bytes(&mut self, block: Block, contents: &[u8]) -> u32 {
        let (all, last) = (&mut self.recording.uniforms, &mut self.blocks[block as usize]);
        let same = last.filter(|&offset| all[offset as usize..].starts_with(contents));
        *last.insert(same.unwrap_or_else(|| uniforms::append(all, contents)))
    }

    /// Adds an object after the last, and returns its number.
    #[inline]
    pub fn new_object(&mut self, layout: ObjectLayout, source: ObjectSource) -> u32 {
        let table = &mut self.recording.objects;
        // Mostly the layout is as before, which spares a division.
        if self.next_object as usize * layout.rows() != table.len() {
            self.next_object = table.len().div_ceil(layout.rows()) as u32;
            table.resize(self.next_object as usize * layout.rows(), Vec4::ZERO);
        }
        layout.append(source, table);
        self.next_object += 1;
        self.next_object - 1
    }

    /// As `new_object`, unless the last one is the same.
    #[inline]
    pub fn object(&mut self, layout: ObjectLayout, source: ObjectSource) -> u32 {
        let object = self.new_object(layout, source);
        let (table, start) = (&mut self.recording.objects, object as usize * layout.rows());
        if object > 0 && table[start - layout.rows()..start] == table[start..] {
            table.truncate(start);
            self.next_object -= 1;
        }
        self.next_object - 1
    }

    /// Opens packed vertices of `stride` attributes, which the caller appends to the recording's.
    #[inline]
    pub fn open_vertices(&mut self, stride: usize) {
        if (stride, self.recording.vertices.len()) != (self.stride, self.next_vertex * stride) {
            self.restride(stride);
        }
    }

    #[inline(never)]
    fn restride(&mut self, stride: usize) {
        (self.next_vertex, self.stride) = ((self.next_vertex * self.stride).div_ceil(stride), stride);
        self.recording.vertices.resize(self.next_vertex * stride, Vec4::ZERO);
    }

    /// The vertices that belong to no draw yet.
    pub fn open(&self) -> &[Vec4] {
        &self.recording.vertices[self.next_vertex * self.stride..]
    }

    /// Gives the open vertices from the one at `position` on to `object`.
    #[inline]
    pub fn own(&mut self, position: usize, object: u32) {
        let ownership = &mut self.recording.ownership;
        if ownership.last().is_none_or(|&(_, last)| last != object) {
            ownership.push((((self.next_vertex + position) * self.stride) as u32, object));
        }
    }

    /// Draws the open vertices as `part`, in the last batch if that is alike.
    pub fn batch(&mut self, state: &DrawState, part: Part) {
        let is_alike = matches!(&self.growing, Some(Growing::Batch { state: last, .. }) if last == state);
        if !is_alike || self.unmerged {
            self.close();
            self.growing = Some(Growing::Batch { state: *state, first_run: self.recording.runs.len() });
        }
        // A batch can be cut only between runs, so a new object starts one.
        let has_same_object = self
            .recording
            .ownership
            .last()
            .is_some_and(|&(from, _)| (from as usize) < self.next_vertex * self.stride);
        let run = Run { first: self.next_vertex, part };
        match is_alike && has_same_object && !self.unmerged {
            true => add_run(&mut self.recording.runs, run),
            false => self.recording.runs.push(run),
        }
        self.next_vertex += part.count;
        self.resumable = None;
        if self.recording.pipelines[state.pipeline as usize].shader.logic_op.is_some() {
            self.passes += part.count;
        }
    }

    /// Lets `resume_batch` draw primitives of `class` with the last batch's state and object.
    pub fn allow_resuming(&mut self, class: Class) {
        let limit = self.recording.vertices.len() + self.room() / size_of::<Vec4>();
        self.resumable = (!self.unmerged && self.passes == 0).then_some((class, limit));
    }

    #[inline]
    pub fn forbid_resuming(&mut self) {
        self.resumable = None;
    }

    /// Draws the open vertices as `part` if nothing need be looked at first, and says whether it did.
    #[inline]
    pub fn resume_batch(&mut self, part: Part) -> bool {
        let vectors = self.recording.vertices.len();
        let resumes =
            self.resumable.is_some_and(|(class, limit)| class == part.mode.class() && vectors < limit);
        if resumes {
            add_run(&mut self.recording.runs, Run { first: self.next_vertex, part });
            self.next_vertex += part.count;
        }
        resumes
    }

    /// Draws a run of the vertices in some streams, joined to those before it if they are alike.
    #[inline]
    pub fn run(&mut self, source: RunSource, run: Run) {
        match &mut self.growing {
            Some(Growing::Runs { source: last, vertices })
                if *last == source && *vertices + run.part.count <= JOINED_VERTICES && !self.unmerged =>
            {
                *vertices += run.part.count;
            }
            _ => {
                self.close();
                self.growing = Some(Growing::Runs { source, vertices: run.part.count });
            }
        }
        add_run(&mut self.joined, run);
    }

    /// Draws a mesh, as part of the last if that is alike.
    #[inline(always)]
    pub fn mesh(&mut self, state: &DrawState, mesh: Mesh) {
        self.close();
        let Recording { commands, pipelines, .. } = &mut self.recording;
        let is_done = match commands.last_mut() {
            _ if mesh.items.words.is_empty() => true,
            Some(Command::Draw(Draw { state: last, geometry: Geometry::Mesh(earlier) })) => {
                last == state
                    && !self.unmerged
                    && earlier.absorb(&mesh, &pipelines[state.pipeline as usize].shader)
            }
            _ => false,
        };
        if !is_done {
            self.meshes += 1;
            commands.push(Command::Draw(Draw { state: *state, geometry: Geometry::Mesh(mesh) }));
        }
    }

    #[inline]
    fn close(&mut self) {
        if let Some(growing) = self.growing.take() {
            self.finish(growing);
        }
    }

    fn finish(&mut self, growing: Growing) {
        self.resumable = None;
        match growing {
            Growing::Batch { state, first_run } => {
                let geometry = Geometry::Batch(first_run as u32..self.recording.runs.len() as u32);
                self.recording.commands.push(Command::Draw(Draw { state, geometry }));
            }
            Growing::Runs { source: RunSource { state, streams, object }, .. } => {
                let topology = self.recording.pipelines[state.pipeline as usize].shader.topology;
                let (items, lowest) = match self.joined[..] {
                    [run] => (self.items_of_one(topology, run.part), run.first),
                    _ => self.joined_items(topology),
                };
                let objects = Objects::one(object, 0);
                self.joined.clear();
                let base_vertex = lowest as i32;
                self.mesh(
                    &state,
                    Mesh { streams: Some(streams), items, base_vertex, objects, corners: None },
                );
            }
        }
    }

    /// The items of the joined runs, and the vertex that they count from.
    fn joined_items(&mut self, topology: Topology) -> (Items, usize) {
        let lowest = self.joined.iter().map(|run| run.first).min().unwrap_or(0);
        self.joined.iter_mut().for_each(|run| run.first -= lowest);
        (self.joins.record(topology, &self.joined, &mut self.recording), lowest)
    }

    #[inline]
    fn items_of_one(&mut self, topology: Topology, part: Part) -> Items {
        self.last_items.take_if(|(last, _)| *last != (topology, part));
        let mut look_up = || self.joins.record(topology, &[Run { first: 0, part }], &mut self.recording);
        self.last_items.get_or_insert_with(|| ((topology, part), look_up())).1.clone()
    }
}

#[inline]
fn add_run(runs: &mut Vec<Run>, run: Run) {
    if !runs.last_mut().is_some_and(|last| last.absorb(run)) {
        runs.push(run);
    }
}

fn intern<T: Clone + PartialEq>(table: &mut Vec<T>, entry: &T) -> u32 {
    intern_with(table, |other| other == entry, || entry.clone())
}

#[inline]
fn intern_with<T>(table: &mut Vec<T>, is_same: impl Fn(&T) -> bool, make: impl FnOnce() -> T) -> u32 {
    let found = table.iter().rev().take(RECENT).position(is_same);
    if found.is_none() {
        table.push(make());
    }
    (table.len() - 1 - found.unwrap_or(0)) as u32
}
