//! Appends to a recording, merging neighbouring draws.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use bytemuck::Pod;
use glam::{Mat4, Vec4};

use super::key::PipelineKey;
use super::resource::Canvas;
use super::uniforms::{ALIGNMENT, Block};
use super::{
    Attachment, Command, Draw, DrawState, Dynamic, Geometry, Mesh, Normals, Recording, Side, TextureSet,
    Transform,
};
use crate::rect::Rect;

/// Bytes of pending work at which a recording is due. It bounds the memory of programs that never
/// flush, and lets the GPU start on a large frame while the rest is recorded.
const BYTE_BUDGET: usize = 2 << 20;
/// After a flush the GPU may be idle, so the budget is halved this many times and doubles back.
const EARLY_STEPS: u32 = 3;
/// Stays under the 4,096 occlusion queries that one query set holds.
const COMMAND_BUDGET: usize = 4000;
/// How far back a table is searched for an equal entry.
const RECENT: usize = 16;
/// Primitives that may share one snapshot.
const SNAPSHOT_SHARERS: usize = 64;

#[derive(Default)]
pub(crate) struct Recorder {
    pub recording: Recording,
    /// Keeps every draw apart.
    pub unmerged: bool,
    /// The index of the next vertex, if its stride is that of the last.
    next_vertex: u32,
    /// Recordings in a row that were handed over because they were due.
    overflows: u32,
    attachment: Option<Attachment>,
    counter: Option<Arc<AtomicU64>>,
    /// Where each block was last written.
    blocks: [Option<usize>; Block::COUNT],
    /// Where the latest snapshot is among the commands.
    snapshot: usize,
    /// What has been drawn from that snapshot, for as long as more may share it.
    sharers: Vec<Rect>,
}

impl Recorder {
    #[inline]
    pub fn is_due(&self) -> bool {
        let Recording { vertices, indices, bytes, uniforms, commands, held, splices, .. } = &self.recording;
        let spliced = splices.last().map_or(0, |splice| splice.end() as usize);
        let size = size_of_val(&vertices[..]) + size_of_val(&indices[..]) + bytes.len() + uniforms.len();
        size + held + spliced >= BYTE_BUDGET >> EARLY_STEPS.saturating_sub(self.overflows)
            || commands.len() >= COMMAND_BUDGET
    }

    /// Hands over the recording and goes on in `empty`. Every `DrawState` made so far is void.
    pub fn take(&mut self, empty: Recording) -> Recording {
        self.overflows = if self.is_due() { self.overflows.saturating_add(1) } else { 0 };
        let recording =
            Recording { regroup: !self.unmerged, ..std::mem::replace(&mut self.recording, empty) };
        self.attachment = None;
        self.blocks = Default::default();
        self.sharers.clear();
        if let Some(counter) = self.counter.clone() {
            self.push(Command::Count(Some(counter)));
        }
        recording
    }

    pub fn push(&mut self, command: Command) {
        self.sharers.clear();
        self.recording.commands.push(command);
    }

    pub fn attach(&mut self, canvas: &Canvas, sides: &'static [Side]) {
        if !self
            .attachment
            .as_ref()
            .is_some_and(|attached| attached.canvas == *canvas && attached.sides == sides)
        {
            let attachment = Attachment { canvas: canvas.clone(), sides };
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
        intern(&mut self.recording.pipelines, key)
    }

    pub fn dynamic(&mut self, dynamic: &Dynamic) -> u32 {
        intern(&mut self.recording.dynamics, dynamic)
    }

    pub fn textures(&mut self, textures: &TextureSet) -> u32 {
        intern(&mut self.recording.texture_sets, textures)
    }

    /// The offset of a block with these contents, which is the last one's if they are the same.
    pub fn uniforms(&mut self, block: Block, contents: &impl Pod) -> u32 {
        let (uniforms, contents) = (&mut self.recording.uniforms, bytemuck::bytes_of(contents));
        let last = &mut self.blocks[block as usize];
        let offset = last.filter(|&offset| uniforms[offset..].starts_with(contents)).unwrap_or_else(|| {
            let offset = uniforms.len();
            uniforms.extend_from_slice(contents);
            uniforms.resize(uniforms.len().next_multiple_of(ALIGNMENT), 0);
            offset
        });
        *last = Some(offset);
        offset as u32
    }

    /// Appends `count` packed vertices of `stride` attributes, and returns the index of the first.
    #[inline]
    pub fn vertices(&mut self, vertices: &[Vec4], count: usize, stride: usize) -> u32 {
        let all = &mut self.recording.vertices;
        // Mostly the layout is as before, which spares a division.
        if self.next_vertex as usize * stride != all.len() {
            self.next_vertex = all.len().div_ceil(stride) as u32;
            all.resize(self.next_vertex as usize * stride, Vec4::ZERO);
        }
        all.extend_from_slice(vertices);
        let first = self.next_vertex;
        self.next_vertex += count as u32;
        first
    }

    /// Appends `count` vertices for the caller to fill in. Returns the index of the first, and all.
    #[inline]
    pub fn room_for_vertices(&mut self, count: usize, stride: usize) -> (u32, &mut [Vec4]) {
        let first = self.vertices(&[], count, stride);
        let (all, start) = (&mut self.recording.vertices, first as usize * stride);
        all.resize(start + count * stride, Vec4::ZERO);
        (first, &mut all[start..])
    }

    /// Has the last `length` attributes that were appended taken to eye coordinates.
    #[inline]
    pub fn transform_last(&mut self, length: usize, stride: usize, modelview: &Mat4, normals: Normals) {
        let end = self.recording.vertices.len();
        let range = end - length..end;
        match self.recording.transforms.last_mut() {
            Some(last)
                if (last.range.end, last.stride, last.normals) == (range.start, stride, normals)
                    && last.modelview == *modelview =>
            {
                last.range.end = end;
            }
            _ => self.recording.transforms.push(Transform { range, stride, modelview: *modelview, normals }),
        }
    }

    /// Draws the indices that `append` adds, as part of the last draw if that is alike.
    #[inline]
    pub fn batch(&mut self, state: &DrawState, stride: usize, append: impl FnOnce(&mut Vec<u32>)) {
        let Recording { indices, commands, .. } = &mut self.recording;
        let start = indices.len() as u32;
        append(indices);
        let end = indices.len() as u32;
        match commands.last_mut() {
            Some(Command::Draw(Draw { state: last, geometry: Geometry::Batch { indices, .. } }))
                if last == state && indices.end == start && !self.unmerged =>
            {
                indices.end = end;
            }
            _ if start == end => {}
            _ => {
                let geometry = Geometry::Batch { indices: start..end, stride: stride as u32 };
                commands.push(Command::Draw(Draw { state: *state, geometry }));
            }
        }
    }

    pub fn mesh(&mut self, state: DrawState, mesh: Mesh) {
        let geometry = Geometry::Mesh(self.recording.meshes.len() as u32);
        self.recording.meshes.push(mesh);
        self.push(Command::Draw(Draw { state, geometry }));
    }

    /// Makes sure that the snapshot holds `area` as it is now, for a primitive that is about to be
    /// drawn there. Primitives that do not overlap share a snapshot, and so a draw.
    pub fn snapshot(&mut self, area: Rect) {
        let shareable = (1..SNAPSHOT_SHARERS).contains(&self.sharers.len())
            && self.sharers.iter().all(|other| other.intersection(area).is_empty());
        match self.recording.commands.get_mut(self.snapshot) {
            Some(Command::Snapshot(covered)) if shareable => *covered = covered.union(area),
            _ => {
                self.snapshot = self.recording.commands.len();
                self.push(Command::Snapshot(area));
            }
        }
        self.sharers.push(area);
    }

    /// Stops later primitives from sharing the latest snapshot.
    pub fn close_snapshot(&mut self) {
        self.sharers.clear();
    }
}

fn intern<T: Clone + PartialEq>(table: &mut Vec<T>, entry: &T) -> u32 {
    let found = table.iter().rev().take(RECENT).position(|other| other == entry);
    if found.is_none() {
        table.push(entry.clone());
    }
    (table.len() - 1 - found.unwrap_or(0)) as u32
}
