//! The work on merged draws that is left to the render thread: taking vertices to eye coordinates,
//! and regrouping draws whose order cannot show.

use std::ops::Range;

use glam::{Mat4, Vec2, Vec3A, Vec4, Vec4Swizzles};
use rustc_hash::FxHashMap;

use super::uniforms::Block;
use super::{Command, Draw, DrawState, Geometry, Normals, Recording, Transform};
use crate::state::transform::normal_matrix;

/// Fewer neighbouring draws than this are not worth regrouping.
const WORTHWHILE: usize = 16;
/// Cells along each side of the grid that tracks what has been drawn where.
const CELLS: usize = 128;
/// A draw with more indices is taken to cover everything, unmeasured.
const MEASURED_INDICES: usize = 1024;

/// Memory that is reused from one recording to the next.
#[derive(Default)]
pub(crate) struct Assembler {
    /// For each cell, the last group that drew there.
    grid: Vec<u16>,
    groups: Vec<(DrawState, u32)>,
    /// For each group, the one before it with the same state.
    earlier_alike: Vec<Option<u16>>,
    latest: FxHashMap<DrawState, u16>,
    /// A group, and indices that it draws.
    pieces: Vec<(u16, Range<u32>)>,
    commands: Vec<Command>,
    indices: Vec<u32>,
}

impl Assembler {
    pub fn assemble(&mut self, recording: &mut Recording) {
        for transform in recording.transforms.drain(..) {
            apply(&transform, &mut recording.vertices[transform.range.clone()]);
        }
        if recording.regroup && recording.commands.len() >= WORTHWHILE {
            self.regroup(recording);
        }
    }

    /// Moves each batch back to an earlier one with the same state, if it overlaps nothing between.
    fn regroup(&mut self, recording: &mut Recording) {
        let mut commands = std::mem::replace(&mut recording.commands, std::mem::take(&mut self.commands));
        let mut size = Vec2::ONE;
        for command in commands.drain(..) {
            if let Command::Draw(Draw { state, geometry: Geometry::Batch { indices, stride } }) = command {
                let cells = covered_cells(recording, &state, &indices, stride as usize, size);
                let group = self.place(state, stride, cells);
                self.pieces.push((group, indices));
                continue;
            }
            self.emit(recording);
            if let Command::Attach(attachment) = &command {
                size = Vec2::from(attachment.canvas.size.map(|side| side as f32));
            }
            recording.commands.push(command);
        }
        self.emit(recording);
        self.commands = commands;
    }

    fn place(&mut self, state: DrawState, stride: u32, [columns, rows]: [Range<usize>; 2]) -> u16 {
        if self.groups.is_empty() {
            self.grid.clear();
            self.grid.resize(CELLS * CELLS, 0);
        }
        let row_of = |row: usize| row * CELLS + columns.start..row * CELLS + columns.end;
        let beneath = rows.clone().filter_map(|row| self.grid[row_of(row)].iter().copied().max()).max();
        let latest = self.latest.get(&state).copied();
        let alike = std::iter::successors(latest, |&group| self.earlier_alike[usize::from(group)]);
        let group = alike.take_while(|&group| Some(group) >= beneath).last().unwrap_or_else(|| {
            let group = self.groups.len() as u16;
            self.groups.push((state, stride));
            self.earlier_alike.push(latest);
            self.latest.insert(state, group);
            group
        });
        rows.for_each(|row| self.grid[row_of(row)].fill(group));
        group
    }

    /// Turns the groups into draws. Their pieces fill one range of indices, which is put in order.
    fn emit(&mut self, recording: &mut Recording) {
        let Some(first) = self.pieces.first().map(|(_, indices)| indices.start as usize) else { return };
        self.pieces.sort_unstable_by_key(|(group, indices)| (*group, indices.start));
        self.indices.clear();
        for pieces in self.pieces.chunk_by(|one, other| one.0 == other.0) {
            let start = (first + self.indices.len()) as u32;
            for (_, piece) in pieces {
                self.indices.extend_from_slice(&recording.indices[piece.start as usize..piece.end as usize]);
            }
            let (state, stride) = self.groups[usize::from(pieces[0].0)];
            let geometry = Geometry::Batch { indices: start..(first + self.indices.len()) as u32, stride };
            recording.commands.push(Command::Draw(Draw { state, geometry }));
        }
        recording.indices[first..][..self.indices.len()].copy_from_slice(&self.indices);
        self.pieces.clear();
        self.groups.clear();
        self.earlier_alike.clear();
        self.latest.clear();
    }
}

/// The columns and rows of the grid that a batch may touch in a framebuffer of `size`.
fn covered_cells(
    recording: &Recording,
    state: &DrawState,
    indices: &Range<u32>,
    stride: usize,
    size: Vec2,
) -> [Range<usize>; 2] {
    const EVERYWHERE: [Range<usize>; 2] = [0..CELLS, 0..CELLS];
    if indices.len() > MEASURED_INDICES {
        return EVERYWHERE;
    }
    let view = &recording.uniforms[state.uniforms[Block::View as usize] as usize..];
    let projection: Mat4 = bytemuck::pod_read_unaligned(&view[..size_of::<Mat4>()]);
    let (mut low, mut high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
    for &index in &recording.indices[indices.start as usize..indices.end as usize] {
        let clip = projection * recording.vertices[index as usize * stride];
        let device = Vec2::new(clip.x, -clip.y) / clip.w;
        if clip.w <= 0.0 || !device.is_finite() {
            return EVERYWHERE;
        }
        (low, high) = (low.min(device), high.max(device));
    }
    let viewport = recording.dynamics[state.dynamic as usize].viewport;
    let half = Vec2::new(viewport.width as f32, viewport.height as f32) / 2.0;
    let centre = Vec2::new(viewport.x as f32, viewport.y as f32) + half;
    // A point reaches half a pixel beyond its vertex.
    let cell = |device: Vec2, margin: f32| (centre + device * half + margin) / size * CELLS as f32;
    let (low, high) = (cell(low, -0.51), cell(high, 0.51));
    [0, 1].map(|axis| (low[axis] as usize).min(CELLS - 1)..(high[axis] as usize).min(CELLS - 1) + 1)
}

fn apply(transform: &Transform, vertices: &mut [Vec4]) {
    let Transform { modelview, stride, normals, .. } = *transform;
    if modelview == Mat4::IDENTITY {
        return;
    }
    if normals == Normals::Absent {
        return vertices.chunks_exact_mut(stride).for_each(|vertex| vertex[0] = modelview * vertex[0]);
    }
    let normal_matrix = normal_matrix(&modelview, normals == Normals::Rescaled);
    for vertex in vertices.chunks_exact_mut(stride) {
        vertex[0] = modelview * vertex[0];
        vertex[1] = (normal_matrix * Vec3A::from(vertex[1].xyz())).extend(0.0);
    }
}
