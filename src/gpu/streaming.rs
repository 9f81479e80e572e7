//! The buffers that a recording's data goes to, and those that stay.

use wgpu::util::StagingBelt;
use wgpu::{BufferSize, BufferUsages as Usage};

use super::Gpu;
use crate::record::Recording;
use crate::record::resource::ResidentBuffer;
use crate::record::uniforms::Block;
use crate::sync::lock;

const SMALLEST: usize = 64 << 10;
/// Staging memory comes in pieces of this size, so that a light program keeps little.
const CHUNK: usize = 512 << 10;
/// More than a recording of ordinary size holds.
const LARGE: usize = 8 << 20;
/// Baseline WebGPU's limit on a storage binding. Pictures lie near the start of `bytes`.
const STORAGE_BINDING: u64 = 128 << 20;
/// Submissions after which staging memory that a large upload left behind is given back.
const TRIM_PERIOD: u32 = 256;

pub(super) struct Streaming {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    pub bytes: wgpu::Buffer,
    pub spliced: wgpu::Buffer,
    uniforms: wgpu::Buffer,
    /// The vertex stage's blocks; and the fragment stage's, with `bytes` for pictures.
    pub layouts: [wgpu::BindGroupLayout; 2],
    pub groups: [wgpu::BindGroup; 2],
    belt: StagingBelt,
    /// Counts submissions from the first large upload.
    oversized: Option<u32>,
}

/// The GPU's copy of a resident buffer, made at first use.
pub(super) fn resident_buffer<'a>(gpu: &Gpu, resident: &'a ResidentBuffer) -> &'a wgpu::Buffer {
    resident.backing.get_or_create(|| {
        let buffer = gpu.buffer("resident", resident.size, Usage::VERTEX | Usage::INDEX | Usage::COPY_SRC);
        gpu.queue.write_buffer(&buffer, 0, &std::mem::take(&mut *lock(&resident.contents)));
        buffer
    })
}

fn groups(
    gpu: &Gpu,
    layouts: &[wgpu::BindGroupLayout; 2],
    uniforms: &wgpu::Buffer,
    bytes: &wgpu::Buffer,
) -> [wgpu::BindGroup; 2] {
    let part = |buffer, size| {
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size: BufferSize::new(size) })
    };
    let [vertex @ .., fragment] = Block::SIZES.map(|size| part(uniforms, size as u64));
    let pictures = part(bytes, bytes.size().min(STORAGE_BINDING));
    [
        gpu.bind_group(&layouts[0], (0..).zip(vertex)),
        gpu.bind_group(&layouts[1], [(0, fragment), (1, pictures)]),
    ]
}

/// Replaces a buffer that is smaller than `size`, and says whether it did.
fn grow(gpu: &Gpu, buffer: &mut wgpu::Buffer, size: usize) -> bool {
    let too_small = size as u64 > buffer.size();
    if too_small {
        *buffer = gpu.buffer("stream", (size + size / 4).next_multiple_of(SMALLEST), buffer.usage());
    }
    too_small
}

impl Streaming {
    pub fn new(gpu: &Gpu) -> Self {
        let binding = |ty, has_dynamic_offset, size: usize| wgpu::BindingType::Buffer {
            ty,
            has_dynamic_offset,
            min_binding_size: BufferSize::new(size as u64),
        };
        let [vertex @ .., fragment] =
            Block::SIZES.map(|size| binding(wgpu::BufferBindingType::Uniform, true, size));
        let pictures = binding(wgpu::BufferBindingType::Storage { read_only: true }, false, size_of::<u32>());
        let layouts = [
            gpu.bind_group_layout(wgpu::ShaderStages::VERTEX, (0..).zip(vertex)),
            gpu.bind_group_layout(wgpu::ShaderStages::FRAGMENT, [(0, fragment), (1, pictures)]),
        ];
        let [vertices, indices, bytes, spliced, uniforms] = [
            Usage::VERTEX,
            Usage::INDEX,
            Usage::VERTEX | Usage::STORAGE | Usage::COPY_SRC,
            Usage::VERTEX,
            Usage::UNIFORM,
        ]
        .map(|usage| gpu.buffer("stream", SMALLEST, usage));
        let (groups, belt) =
            (groups(gpu, &layouts, &uniforms, &bytes), StagingBelt::new(gpu.device.clone(), CHUNK as u64));
        Self { vertices, indices, bytes, spliced, uniforms, layouts, groups, belt, oversized: None }
    }

    /// Copies the recording's data to the start of each buffer.
    pub fn upload(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, recording: &mut Recording) {
        let Recording { vertices, indices, bytes, uniforms, splices, statistics, .. } = recording;
        let (vertices, indices) = (bytemuck::cast_slice(vertices), bytemuck::cast_slice(indices));
        grow(gpu, &mut self.vertices, vertices.len());
        grow(gpu, &mut self.indices, indices.len());
        grow(gpu, &mut self.spliced, splices.last().map_or(0, |splice| splice.end() as usize));
        if grow(gpu, &mut self.bytes, bytes.len()) | grow(gpu, &mut self.uniforms, uniforms.len()) {
            self.groups = groups(gpu, &self.layouts, &self.uniforms, &self.bytes);
        }
        for (buffer, data) in [
            (&self.vertices, vertices),
            (&self.indices, indices),
            (&self.bytes, bytes),
            (&self.uniforms, uniforms),
        ] {
            for (offset, piece) in (0..).step_by(CHUNK).zip(data.chunks(CHUNK)) {
                let Some(size) = BufferSize::new(piece.len() as u64) else { continue };
                self.belt.write_buffer(encoder, buffer, offset, size).copy_from_slice(piece);
            }
            self.oversized = self.oversized.or((data.len() > LARGE).then_some(0));
        }
        for splice in splices {
            let mut destination = u64::from(splice.destination);
            for (source, range) in
                [(resident_buffer(gpu, &splice.resident), &splice.head), (&self.bytes, &splice.tail)]
            {
                encoder.copy_buffer_to_buffer(
                    source,
                    range.start.into(),
                    &self.spliced,
                    destination,
                    range.len() as u64,
                );
                destination += range.len() as u64;
            }
        }
        statistics.vertex_bytes += vertices.len() as u64;
        statistics.index_bytes += indices.len() as u64;
        statistics.uniform_bytes += uniforms.len() as u64;
    }

    /// Staging memory for texels, which the encoder can copy from.
    pub fn stage(&mut self, size: BufferSize) -> wgpu::BufferSlice<'_> {
        const ALIGNMENT: BufferSize = BufferSize::new(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as u64).unwrap();
        self.oversized = self.oversized.or((size.get() as usize > CHUNK).then_some(0));
        self.belt.allocate(size, ALIGNMENT)
    }

    pub fn finish(&mut self, encoder: &wgpu::CommandEncoder) {
        self.belt.finish_and_recall_on_submit(encoder);
        self.oversized = self.oversized.map(|submissions| submissions + 1);
        if self.oversized.take_if(|submissions| *submissions >= TRIM_PERIOD).is_some() {
            self.belt.discard_free_chunks();
        }
    }
}
