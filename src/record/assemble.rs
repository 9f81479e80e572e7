//! The work on draws that is left to whoever runs a recording: batches become meshes, and each mesh is
//! given the way to its objects.

use std::iter::Peekable;
use std::ops::Range;

use bytemuck::Zeroable;
use glam::Vec4;

use super::footprint::packed_layout;
use super::joins::Joins;
use super::key::{Features, PipelineKey, VertexLayout};
use super::layers::Layers;
use super::object::{ObjectLayout, WINDOW_STEP};
use super::regroup::Groups;
use super::uniforms::{self, Block, Pull};
use super::{BufferId, Command, Draw, DrawState, Geometry, Items, Mesh, Objects, Recording};
use crate::primitive::Run;

/// Fewer commands than this are not worth regrouping.
const WORTHWHILE: usize = 16;

/// The vertices from which listing items costs more than finding them.
const LONG_RUN: usize = 1024;

/// Memory that is reused from one recording to the next.
#[derive(Default)]
pub(crate) struct Assembler {
    groups: Groups,
    layers: Layers,
    joins: Joins,
    commands: Vec<Command>,
    keys: Vec<PipelineKey>,
    /// For each of `keys` and each `Access`, its place among the recording's.
    variants: Vec<[Option<u32>; 3]>,
}

/// How a shader gets at objects.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    /// The only one starts the window, which is the quickest to read.
    First,
    Table,
    /// The table, by the owners beside the recording's packed vertices.
    Owners,
}

impl Assembler {
    /// Leaves only meshes among the draws, and only pipelines that they use.
    pub fn assemble(&mut self, recording: &mut Recording) {
        self.mesh_batches(recording);
        self.bind_meshes(recording);
    }

    fn mesh_batches(&mut self, recording: &mut Recording) {
        if recording.runs.is_empty() {
            return;
        }
        let mut commands = std::mem::replace(&mut recording.commands, std::mem::take(&mut self.commands));
        let (regroups, mut size) = (recording.regroup && commands.len() >= WORTHWHILE, [1, 1]);
        for command in commands.drain(..) {
            let Command::Draw(Draw { state, geometry: Geometry::Batch(runs) }) = command else {
                self.groups.drain(|state, runs| draw_batch(recording, state, runs));
                if let Command::Attach(attachment) = &command {
                    size = attachment.canvas.size;
                }
                recording.commands.push(command);
                continue;
            };
            if recording.pipelines[state.pipeline as usize].shader.logic_op.is_some() {
                self.groups.drain(|state, runs| draw_batch(recording, state, runs));
                let mut rest = runs.clone().peekable();
                while let Some(&first) = rest.peek() {
                    let mesh = mesh_of(recording, &state, &mut rest);
                    self.layers.draw(recording, state, mesh, first..*rest.peek().unwrap_or(&runs.end), size);
                }
            } else if let Some(mesh) = self.long_run(recording, &state, &runs) {
                self.groups.drain(|state, runs| draw_batch(recording, state, runs));
                recording.commands.push(Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }));
            } else if regroups {
                self.groups.add(recording, state, runs, size);
            } else {
                draw_batch(recording, state, runs);
            }
        }
        self.groups.drain(|state, runs| draw_batch(recording, state, runs));
        self.commands = commands;
    }

    /// The mesh of a batch that is one long run of one object. Its items are on the GPU already.
    fn long_run(&mut self, recording: &mut Recording, state: &DrawState, runs: &Range<u32>) -> Option<Mesh> {
        let (key, run) = (&recording.pipelines[state.pipeline as usize], recording.runs[runs.start as usize]);
        if runs.len() > 1 || run.part.count < LONG_RUN || !key.shader.topology.grows_in_place(run.part.mode) {
            return None;
        }
        let (topology, stride) = (key.shader.topology, packed_layout(key).len());
        let [first, last] =
            [run.first, run.vertices().end - 1].map(|vertex| recording.ownership_at(vertex * stride));
        let object = (first == last).then_some(recording.ownership[first].1)?;
        let items = self.joins.record(topology, &[Run { first: 0, ..run }], recording);
        Some(Mesh {
            streams: None,
            items,
            base_vertex: run.first as i32,
            objects: Objects::one(object, 0),
            corners: None,
        })
    }

    fn bind_meshes(&mut self, recording: &mut Recording) {
        self.keys.clear();
        std::mem::swap(&mut self.keys, &mut recording.pipelines);
        self.variants.clear();
        self.variants.resize(self.keys.len(), [None; 3]);
        let mut commands = std::mem::take(&mut recording.commands);
        let (mut previous, mut windows, mut last_pull) = (None, Windows::default(), None::<(Items, u32)>);
        let mut rest = &mut commands[..];
        while let Some((command, later)) = rest.split_first_mut() {
            rest = later;
            let Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }) = command else { continue };
            let own = (*state, mesh.objects.first);
            let before = previous.replace(own);
            let has_neighbour = || {
                before.is_some_and(|it| can_share_window(own, it))
                    || matches!(rest.first(), Some(Command::Draw(Draw { state, geometry: Geometry::Mesh(next) }))
                        if can_share_window(own, (*state, next.objects.first)))
            };
            let access = match mesh.streams {
                None if mesh.objects.count > 1 => Access::Owners,
                Some(_) if mesh.objects.count > 1 => Access::Table,
                Some(_) if mesh.is_small() && recording.regroup && has_neighbour() => Access::Table,
                _ => Access::First,
            };
            let key = &self.keys[state.pipeline as usize];
            let variant = &mut self.variants[state.pipeline as usize][access as usize];
            state.pipeline = *variant.get_or_insert_with(|| {
                recording.pipelines.push(match access {
                    Access::First => *key,
                    Access::Table => key.with_table(key.layout),
                    Access::Owners => key.with_table(VertexLayout::Owned(packed_layout(key))),
                });
                recording.pipelines.len() as u32 - 1
            });
            let (table, layout) = (&mut recording.objects, ObjectLayout::of(&key.shader));
            let first_row = match access {
                Access::First => windows.starting_with(table, layout, mesh.objects.first),
                _ => windows.around(layout, &mut mesh.objects),
            };
            state.uniforms[Block::Objects as usize] = (first_row * size_of::<Vec4>()) as u32;
            if key.shader.topology.is_expanded() {
                // The layers of one mesh share their counts of the stipple.
                last_pull.take_if(|(items, _)| mesh.corners.is_none() || *items != mesh.items);
                let pull = || (mesh.items.clone(), pull_block(recording, key, state, mesh));
                state.uniforms[Block::Pull as usize] = last_pull.get_or_insert_with(pull).1;
            }
        }
        recording.commands = commands;
    }
}

/// Whether draws with these states and first objects spare a binding by reading one window on the table.
fn can_share_window((one, object): (DrawState, u32), (mut other, other_object): (DrawState, u32)) -> bool {
    if object != other_object {
        other.uniforms[Block::Program as usize] = one.uniforms[Block::Program as usize];
    }
    one == other
}

/// The last windows on the table of objects, which draws share while they can.
#[derive(Default)]
struct Windows {
    /// The rows of an object, its number, and the first row of its copy.
    copy: Option<(usize, u32, usize)>,
    /// The rows of an object, and the objects in sight.
    shared: (usize, Range<u32>),
}

impl Windows {
    /// The first row of a window that starts with `object`.
    fn starting_with(&mut self, table: &mut Vec<Vec4>, layout: ObjectLayout, object: u32) -> usize {
        let (rows, own) = (layout.rows(), object as usize * layout.rows());
        self.copy.take_if(|&mut (last_rows, last, _)| (last_rows, last) != (rows, object));
        let copy = self.copy.get_or_insert_with(|| {
            let start = table.len().next_multiple_of(WINDOW_STEP as usize);
            table.resize(start, Vec4::ZERO);
            table.extend_from_within(own..own + rows);
            (rows, object, start)
        });
        copy.2
    }

    /// The first row of a window that holds `objects`, which are then numbered from there.
    fn around(&mut self, layout: ObjectLayout, objects: &mut Objects) -> usize {
        let (rows, sight) = &mut self.shared;
        if *rows != layout.rows() || objects.first < sight.start || objects.first + objects.count > sight.end
        {
            let start = objects.first - objects.first % WINDOW_STEP;
            (*rows, *sight) = (layout.rows(), start..start + layout.in_window());
        }
        objects.first -= sight.start;
        sight.start as usize * *rows
    }
}

fn draw_batch(recording: &mut Recording, state: DrawState, runs: impl Iterator<Item = u32>) {
    let mut runs = runs.peekable();
    while runs.peek().is_some() {
        let mesh = mesh_of(recording, &state, &mut runs);
        if !mesh.items.words.is_empty() {
            recording.commands.push(Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }));
        }
    }
}

/// Takes as many of a batch's runs as one draw has room for the objects of. It lists their items and, if
/// their vertices are not all one object's, their owners.
fn mesh_of(
    recording: &mut Recording,
    state: &DrawState,
    runs: &mut Peekable<impl Iterator<Item = u32>>,
) -> Mesh {
    let key = &recording.pipelines[state.pipeline as usize];
    let (topology, stride, start) = (key.shader.topology, packed_layout(key).len(), recording.indices.len());
    let (most, mut ends, mut end) = (ObjectLayout::of(&key.shader).most_in_draw(), None::<[u32; 2]>, 0);
    let mut stretch = 0;
    while let Some(run) = runs.peek().map(|&run| recording.runs[run as usize]) {
        stretch = recording.ownership_near(stretch, run.first * stride);
        let stretches = &recording.ownership[stretch..];
        let own = stretches.iter().take_while(|(from, _)| (*from as usize) < run.vertices().end * stride);
        let [low, high] = own.fold(ends.unwrap_or([u32::MAX, 0]), |[low, high], &(_, object)| {
            [low.min(object), high.max(object)]
        });
        if ends.is_some() && high - low >= most {
            break;
        }
        (ends, end) = (runs.next().and(Some([low, high])), end.max(run.vertices().end * stride));
        topology.append(run.part, |n| run.first as u32 + n, &mut recording.indices);
    }
    let [low, high] = ends.unwrap_or_default();
    if high > low {
        list_owners(recording, end);
    }
    let items = Items { buffer: BufferId::Indices, words: start as u32..recording.indices.len() as u32 };
    let objects = Objects { count: high - low + 1, ..Objects::one(low, low) };
    Mesh { streams: None, items, base_vertex: 0, objects, corners: None }
}

/// Gives each packed vector up to `end` its owner.
fn list_owners(recording: &mut Recording, end: usize) {
    let mut stretch = recording.ownership_at(recording.owners.len());
    while recording.owners.len() < end {
        let until = recording.ownership.get(stretch + 1).map_or(end, |&(next, _)| end.min(next as usize));
        recording.owners.resize(until.max(recording.owners.len()), recording.ownership[stretch].1 as f32);
        stretch += 1;
    }
}

/// Also notes the draw for the pass that counts stipples, if it needs that.
fn pull_block(recording: &mut Recording, key: &PipelineKey, state: &DrawState, mesh: &Mesh) -> u32 {
    let mut pull = Pull {
        first_word: mesh.items.words.start,
        base_vertex: mesh.base_vertex,
        instance: mesh.objects.first_instance(),
        quads: key.shader.quads(mesh.items.words.len()),
        first_count: recording.stipple_counts + 1,
        ..Pull::zeroed()
    };
    for (start, stream) in pull.starts.iter_mut().zip(recording.streams_of(mesh)) {
        *start = stream.offset / size_of::<u32>() as u32;
    }
    let offset = uniforms::append(&mut recording.uniforms, bytemuck::bytes_of(&pull));
    recording.most_quads = recording.most_quads.max(pull.quads);
    if key.shader.features.contains(Features::COUNTED_STIPPLE) {
        let mut state = *state;
        state.uniforms[Block::Pull as usize] = offset;
        recording.stipple_counts += pull.quads;
        recording.stippled.push((state, mesh.clone()));
    }
    offset
}
