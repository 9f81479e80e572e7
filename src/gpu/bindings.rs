//! The two bind groups through which a draw's shader reads a recording's data.

use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferSize, ShaderStages as Stages};

use super::Gpu;
use crate::record::key::MAX_PULLED_STREAMS;
use crate::record::uniforms::Block;

/// Baseline WebGPU's limit on a storage binding. Pictures lie near the start of their buffer.
const STORAGE_BINDING: u64 = 128 << 20;

/// What a binding holds.
#[derive(Clone, Copy)]
enum Kind {
    Block(Block),
    Read,
    Written,
}

type Slot = (u32, Stages, Kind);

const GEOMETRY: Stages = Stages::VERTEX.union(Stages::COMPUTE);
const fn block(block: Block) -> Slot {
    (block as u32, GEOMETRY, Kind::Block(block))
}
const fn storage(binding: u32) -> Slot {
    (binding, GEOMETRY, Kind::Read)
}

/// The blocks, and the table of objects.
const FETCHING: [Slot; 4] = [block(Block::Object), block(Block::View), block(Block::Lights), storage(5)];
/// Those and more blocks, and then the items and the streams.
const PULLING: [Slot; 7 + MAX_PULLED_STREAMS] = [
    block(Block::Object),
    block(Block::View),
    block(Block::Lights),
    block(Block::Expansion),
    block(Block::Pull),
    storage(5),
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
const COUNTING: [Slot; 2] =
    [(0, Stages::COMPUTE, Kind::Block(Block::Fragment)), (3, Stages::COMPUTE, Kind::Written)];

pub(super) struct Layouts {
    /// Group 0, for vertices that come from vertex buffers and for those that are pulled.
    pub fetching: BindGroupLayout,
    pub pulling: BindGroupLayout,
    /// Group 1, for a draw and for the pass that counts stipples.
    pub drawing: BindGroupLayout,
    pub counting: BindGroupLayout,
}

/// The groups that all draws share.
pub(super) struct Groups {
    pub fetching: BindGroup,
    pub drawing: BindGroup,
    pub counting: BindGroup,
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let [fetching, pulling, drawing, counting] =
            [&FETCHING[..], &PULLING, &DRAWING, &COUNTING].map(|slots| layout(gpu, slots));
        Self { fetching, pulling, drawing, counting }
    }

    pub fn groups(&self, gpu: &Gpu, [uniforms, objects, pictures, counts]: [&Buffer; 4]) -> Groups {
        Groups {
            fetching: group(gpu, &self.fetching, &FETCHING, uniforms, [objects]),
            drawing: group(gpu, &self.drawing, &DRAWING, uniforms, [pictures, counts]),
            counting: group(gpu, &self.counting, &COUNTING, uniforms, [counts]),
        }
    }

    /// `pulled` holds the items, and then each stream.
    pub fn pulling_group(
        &self,
        gpu: &Gpu,
        [uniforms, objects]: [&Buffer; 2],
        pulled: &[&Buffer],
    ) -> BindGroup {
        let unused = std::iter::repeat(objects);
        group(gpu, &self.pulling, &PULLING, uniforms, [objects].iter().chain(pulled).copied().chain(unused))
    }
}

fn layout(gpu: &Gpu, slots: &[Slot]) -> BindGroupLayout {
    let entry = |&(binding, visibility, kind): &Slot| {
        let (ty, size) = match kind {
            Kind::Block(block) => (wgpu::BufferBindingType::Uniform, Block::SIZES[block as usize]),
            _ => (
                wgpu::BufferBindingType::Storage { read_only: matches!(kind, Kind::Read) },
                size_of::<glam::Vec4>(),
            ),
        };
        let (has_dynamic_offset, min_binding_size) =
            (matches!(kind, Kind::Block(_)), BufferSize::new(size as u64));
        let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size };
        wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
    };
    let entries = &Vec::from_iter(slots.iter().map(entry));
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

/// Blocks lie in `uniforms`, and the other slots take `storage` in order.
fn group<'a>(
    gpu: &Gpu,
    layout: &BindGroupLayout,
    slots: &[Slot],
    uniforms: &'a Buffer,
    storage: impl IntoIterator<Item = &'a Buffer>,
) -> BindGroup {
    let mut storage = storage.into_iter();
    let resource = |&(binding, _, kind): &Slot| {
        let (buffer, size) = match kind {
            Kind::Block(block) => (uniforms, Block::SIZES[block as usize] as u64),
            _ => storage.next().map(|buffer| (buffer, buffer.size().min(STORAGE_BINDING)))?,
        };
        let part = wgpu::BufferBinding { buffer, offset: 0, size: BufferSize::new(size) };
        Some((binding, wgpu::BindingResource::Buffer(part)))
    };
    gpu.bind_group(layout, slots.iter().filter_map(resource))
}
