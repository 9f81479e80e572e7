//! The work on draws that is left to whoever runs a recording: batches become meshes, and each mesh is
//! given the way to its objects.

use bytemuck::Zeroable;

use super::footprint::packed_layout;
use super::key::{Features, PipelineKey, VertexLayout};
use super::layers::Layers;
use super::object::ObjectLayout;
use super::regroup::Groups;
use super::uniforms::{self, Block, Object, Pull};
use super::{BufferId, Command, Draw, DrawState, Geometry, Items, Mesh, Objects, Recording};

/// Fewer commands than this are not worth regrouping.
const WORTHWHILE: usize = 16;

/// Memory that is reused from one recording to the next.
#[derive(Default)]
pub(crate) struct Assembler {
    groups: Groups,
    layers: Layers,
    commands: Vec<Command>,
    keys: Vec<PipelineKey>,
    /// For each of `keys` and each `Access`, its place among the recording's.
    variants: Vec<[Option<u32>; 3]>,
}

/// How a shader gets at objects.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    /// The only one is in a uniform block, which is the quickest to read.
    Block,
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
                let mesh = mesh_of(recording, &state, runs.clone());
                self.layers.draw(recording, state, mesh, runs, size);
            } else if regroups {
                self.groups.add(recording, state, runs, size);
            } else {
                draw_batch(recording, state, runs);
            }
        }
        self.groups.drain(|state, runs| draw_batch(recording, state, runs));
        self.commands = commands;
    }

    fn bind_meshes(&mut self, recording: &mut Recording) {
        self.keys.clear();
        std::mem::swap(&mut self.keys, &mut recording.pipelines);
        self.variants.clear();
        self.variants.resize(self.keys.len(), [None; 3]);
        let mut commands = std::mem::take(&mut recording.commands);
        let (mut previous, mut last_object, mut last_pull) = (None, None, None::<(Items, u32)>);
        let mut rest = &mut commands[..];
        while let Some((command, later)) = rest.split_first_mut() {
            rest = later;
            let Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }) = command else { continue };
            let has_neighbour = previous.replace(*state) == Some(*state)
                || matches!(rest.first(), Some(Command::Draw(next)) if next.state == *state);
            let access = match mesh.streams {
                None if mesh.objects.is_shared => Access::Owners,
                Some(_) if mesh.objects.are_several() => Access::Table,
                Some(_) if has_neighbour && mesh.is_small() && recording.regroup => Access::Table,
                _ => Access::Block,
            };
            let key = &self.keys[state.pipeline as usize];
            let variant = &mut self.variants[state.pipeline as usize][access as usize];
            state.pipeline = *variant.get_or_insert_with(|| {
                recording.pipelines.push(match access {
                    Access::Block => *key,
                    Access::Table => key.with_table(key.layout),
                    Access::Owners => key.with_table(VertexLayout::Owned(packed_layout(key))),
                });
                recording.pipelines.len() as u32 - 1
            });
            if access == Access::Block {
                let object = (ObjectLayout::of(&key.shader).rows(), mesh.objects.first);
                last_object.take_if(|(last, _)| *last != object);
                state.uniforms[Block::Object as usize] =
                    last_object.get_or_insert_with(|| (object, object_block(recording, object))).1;
            }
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

fn draw_batch(recording: &mut Recording, state: DrawState, runs: impl Iterator<Item = u32>) {
    let mesh = mesh_of(recording, &state, runs);
    if !mesh.items.words.is_empty() {
        recording.commands.push(Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }));
    }
}

/// Lists the items of a batch's runs and, if its vertices are not all one object's, their owners.
fn mesh_of(recording: &mut Recording, state: &DrawState, runs: impl Iterator<Item = u32>) -> Mesh {
    let key = &recording.pipelines[state.pipeline as usize];
    let (topology, stride, start) = (key.shader.topology, packed_layout(key).len(), recording.indices.len());
    let (mut object, mut is_shared, mut end) = (None, false, 0);
    for run in runs {
        let run = recording.runs[run as usize];
        topology.append(run.part, |n| run.first as u32 + n, &mut recording.indices);
        end = end.max(run.vertices().end * stride);
        let [first, last] =
            [run.first, run.vertices().end - 1].map(|vertex| recording.ownership_at(vertex * stride));
        let (_, owner) = recording.ownership[first];
        is_shared |= first != last || *object.get_or_insert(owner) != owner;
    }
    let mut objects = Objects::one(object.unwrap_or(0), 0);
    if is_shared {
        objects = Objects { is_shared, ..Objects::one(0, 0) };
        list_owners(recording, end);
    }
    let items = Items { buffer: BufferId::Indices, words: start as u32..recording.indices.len() as u32 };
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

fn object_block(recording: &mut Recording, (rows, object): (usize, u32)) -> u32 {
    let mut block = Object::zeroed();
    block[..rows].copy_from_slice(&recording.objects[object as usize * rows..][..rows]);
    uniforms::append(&mut recording.uniforms, &block)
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
    let offset = uniforms::append(&mut recording.uniforms, &pull);
    recording.most_quads = recording.most_quads.max(pull.quads);
    if key.shader.features.contains(Features::COUNTED_STIPPLE) {
        let mut state = *state;
        state.uniforms[Block::Pull as usize] = offset;
        recording.stipple_counts += pull.quads;
        recording.stippled.push((state, mesh.clone()));
    }
    offset
}
