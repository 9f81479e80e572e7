//! The bind groups through which a draw's shader reads a recording's data.

use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferSize, ShaderStages as Stages};

use super::{Gpu, needs};
use crate::record::key::MAX_PULLED_STREAMS;
use crate::record::uniforms::{Block, FEW_ROWS};

/// Baseline WebGPU's limit on a storage binding. Pictures lie near the start of their buffer.
const STORAGE_BINDING: u64 = 128 << 20;

/// What a binding holds.
#[derive(Clone, Copy)]
enum Kind {
    Block(Block),
    /// The first `FEW_ROWS` of a program's block.
    FewRows,
    Read,
    Written,
}

/// The table of objects, and the other blocks.
type Blocks<'a> = [&'a Buffer; 2];

type Slot = (u32, Stages, Kind);

const GEOMETRY: Stages = Stages::VERTEX.union(Stages::COMPUTE);
const fn block(block: Block) -> Slot {
    (block as u32, GEOMETRY, Kind::Block(block))
}
const fn storage(binding: u32) -> Slot {
    (binding, GEOMETRY, Kind::Read)
}

const FETCHING: [Slot; 3] = [block(Block::Objects), block(Block::View), block(Block::Lights)];
/// The blocks, the items and the streams.
const PULLING: [Slot; 6 + MAX_PULLED_STREAMS] = [
    block(Block::Objects),
    block(Block::View),
    block(Block::Lights),
    block(Block::Expansion),
    block(Block::Pull),
    storage(6),
    storage(7),
    storage(8),
    storage(9),
    storage(10),
];
/// The block, the words of pictures, and the stipple's counts.
const DRAWING: [Slot; 3] = [
    (0, Stages::VERTEX_FRAGMENT, Kind::Block(Block::Fragment)),
    (1, Stages::FRAGMENT, Kind::Read),
    (2, Stages::VERTEX, Kind::Read),
];
const PROGRAM: Slot = (4, Stages::VERTEX_FRAGMENT.union(Stages::COMPUTE), Kind::Block(Block::Program));
const PROGRAMMED: [Slot; 4] = [DRAWING[0], DRAWING[1], DRAWING[2], PROGRAM];
const FEW: [Slot; 1] = [(0, Stages::VERTEX_FRAGMENT, Kind::FewRows)];
const FEW_BYTES: usize = FEW_ROWS * size_of::<glam::Vec4>();
const COUNTING: [Slot; 3] =
    [(0, Stages::COMPUTE, Kind::Block(Block::Fragment)), (3, Stages::COMPUTE, Kind::Written), PROGRAM];

pub(super) struct Layouts {
    /// Group 0, for vertices that come from vertex buffers and for those that are pulled.
    pub fetching: BindGroupLayout,
    pub pulling: BindGroupLayout,
    /// Group 1, for a draw, for one with a program, and for the pass that counts stipples.
    pub drawing: BindGroupLayout,
    pub programmed: BindGroupLayout,
    pub counting: BindGroupLayout,
    /// Group 3, for `Features::FEW_UNIFORMS`.
    pub few: BindGroupLayout,
}

/// The groups that all draws share.
pub(super) struct Groups {
    pub fetching: BindGroup,
    pub drawing: BindGroup,
    pub programmed: BindGroup,
    pub counting: BindGroup,
    pub few: BindGroup,
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let [fetching, pulling, drawing, programmed, counting, few] =
            [&FETCHING[..], &PULLING, &DRAWING, &PROGRAMMED, &COUNTING, &FEW].map(|slots| layout(gpu, slots));
        Self { fetching, pulling, drawing, programmed, counting, few }
    }

    pub fn groups(&self, gpu: &Gpu, blocks: Blocks, [pictures, counts]: [&Buffer; 2]) -> Groups {
        Groups {
            fetching: group(gpu, &self.fetching, &FETCHING, blocks, []),
            drawing: group(gpu, &self.drawing, &DRAWING, blocks, [pictures, counts]),
            programmed: group(gpu, &self.programmed, &PROGRAMMED, blocks, [pictures, counts]),
            few: group(gpu, &self.few, &FEW, blocks, []),
            counting: group(gpu, &self.counting, &COUNTING, blocks, [counts]),
        }
    }

    /// `pulled` holds the items, and then each stream.
    pub fn pulling_group(&self, gpu: &Gpu, blocks: Blocks, pulled: &[&Buffer]) -> BindGroup {
        let unused = std::iter::repeat(pulled[0]);
        group(gpu, &self.pulling, &PULLING, blocks, pulled.iter().copied().chain(unused))
    }
}

/// Whether a window on the table of objects is bound as storage, being too large for a uniform block.
pub(super) fn stores_objects(gpu: &Gpu) -> bool {
    gpu.device.limits().max_uniform_buffer_binding_size < Block::SIZES[Block::Objects as usize] as u64
}

fn size_of_block(gpu: &Gpu, block: Block) -> usize {
    match block {
        Block::Program => needs::program_window(&gpu.device.limits()),
        _ => Block::SIZES[block as usize],
    }
}

fn layout(gpu: &Gpu, slots: &[Slot]) -> BindGroupLayout {
    let entry = |&(binding, visibility, kind): &Slot| {
        let (ty, size) = match kind {
            Kind::Block(block @ Block::Objects) if stores_objects(gpu) => {
                (wgpu::BufferBindingType::Storage { read_only: true }, Block::SIZES[block as usize])
            }
            Kind::Block(block) => (wgpu::BufferBindingType::Uniform, size_of_block(gpu, block)),
            Kind::FewRows => (wgpu::BufferBindingType::Uniform, FEW_BYTES),
            _ => (
                wgpu::BufferBindingType::Storage { read_only: matches!(kind, Kind::Read) },
                size_of::<glam::Vec4>(),
            ),
        };
        let (has_dynamic_offset, min_binding_size) =
            (matches!(kind, Kind::Block(_) | Kind::FewRows), BufferSize::new(size as u64));
        let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size };
        wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
    };
    let entries = &Vec::from_iter(slots.iter().map(entry));
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

/// The slots that are no blocks take `storage` in order.
fn group<'a>(
    gpu: &Gpu,
    layout: &BindGroupLayout,
    slots: &[Slot],
    [objects, uniforms]: Blocks<'a>,
    storage: impl IntoIterator<Item = &'a Buffer>,
) -> BindGroup {
    let mut storage = storage.into_iter();
    let resource = |&(binding, _, kind): &Slot| {
        let (buffer, size) = match kind {
            Kind::Block(block @ Block::Objects) => (objects, Block::SIZES[block as usize] as u64),
            Kind::Block(block) => (uniforms, size_of_block(gpu, block) as u64),
            Kind::FewRows => (uniforms, FEW_BYTES as u64),
            _ => storage.next().map(|buffer| (buffer, buffer.size().min(STORAGE_BINDING)))?,
        };
        let part = wgpu::BufferBinding { buffer, offset: 0, size: BufferSize::new(size) };
        Some((binding, wgpu::BindingResource::Buffer(part)))
    };
    gpu.bind_group(layout, slots.iter().filter_map(resource))
}
