//! The buffers that a recording's data goes to, and those that stay.

use wgpu::util::StagingBelt;
use wgpu::{BufferSize, BufferUsages as Usage};

use super::Gpu;
use crate::record::Recording;
use crate::record::resource::ResidentBuffer;
use crate::record::uniforms::Block;
use crate::sync::lock;
use crate::{Error, Result};

const WHAT: &str = "vertices on the device";
const SMALLEST: usize = 64 << 10;
/// Staging memory comes in pieces of this size, so that a light program keeps little.
const CHUNK: usize = 512 << 10;
/// More than a recording of ordinary size holds.
const LARGE: usize = 8 << 20;
/// Baseline WebGPU's limit on a storage binding. Pictures lie near the start of `bytes`.
const STORAGE_BINDING: u64 = 128 << 20;
/// Submissions after which the memory that a large upload left behind is given back.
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
pub(super) fn resident_buffer<'a>(gpu: &Gpu, resident: &'a ResidentBuffer) -> Result<&'a wgpu::Buffer> {
    resident.backing.get_or_create(|| {
        let buffer = gpu.buffer(WHAT, resident.size, Usage::VERTEX | Usage::INDEX | Usage::COPY_SRC)?;
        gpu.queue.write_buffer(&buffer, 0, &std::mem::take(&mut *lock(&resident.contents)));
        Ok(buffer)
    })
}

fn belt(gpu: &Gpu) -> StagingBelt {
    StagingBelt::new(gpu.device.clone(), CHUNK as u64)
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

/// Replaces a buffer that is smaller than `size` or, with `trim`, needlessly large. Says whether it did.
fn fit(gpu: &Gpu, buffer: &mut wgpu::Buffer, size: usize, trim: bool) -> Result<bool> {
    let (present, wanted) =
        (buffer.size() as usize, (size + size / 4).next_multiple_of(SMALLEST).max(SMALLEST));
    let unfit = size > present || (trim && present > LARGE.max(2 * wanted));
    if unfit {
        *buffer = gpu.buffer(WHAT, wanted, buffer.usage())?;
    }
    Ok(unfit)
}

/// Memory that the CPU fills and an encoder copies from.
pub(super) struct Staged {
    pub buffer: wgpu::Buffer,
    pub offset: u64,
    pub memory: wgpu::BufferViewMut,
}

impl Streaming {
    pub fn new(gpu: &Gpu) -> Result<Self> {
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
        .map(|usage| gpu.buffer(WHAT, SMALLEST, usage));
        let (vertices, indices, bytes, spliced, uniforms) =
            (vertices?, indices?, bytes?, spliced?, uniforms?);
        let (groups, belt) = (groups(gpu, &layouts, &uniforms, &bytes), belt(gpu));
        Ok(Self { vertices, indices, bytes, spliced, uniforms, layouts, groups, belt, oversized: None })
    }

    /// Copies the recording's data to the start of each buffer.
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        recording: &mut Recording,
    ) -> Result<()> {
        let Recording { vertices, indices, bytes, uniforms, splices, statistics, .. } = recording;
        let (vertices, indices) = (bytemuck::cast_slice(vertices), bytemuck::cast_slice(indices));
        let trim = self.oversized == Some(TRIM_PERIOD);
        fit(gpu, &mut self.vertices, vertices.len(), trim)?;
        fit(gpu, &mut self.indices, indices.len(), trim)?;
        fit(gpu, &mut self.spliced, splices.last().map_or(0, |splice| splice.end() as usize), trim)?;
        let bound = [
            fit(gpu, &mut self.bytes, bytes.len(), trim),
            fit(gpu, &mut self.uniforms, uniforms.len(), trim),
        ];
        if bound.contains(&Ok(true)) {
            self.groups = groups(gpu, &self.layouts, &self.uniforms, &self.bytes);
        }
        bound.into_iter().try_for_each(|outcome| outcome.map(drop))?;
        let buffers = [&self.vertices, &self.indices, &self.bytes, &self.uniforms].map(Clone::clone);
        for (buffer, data) in buffers.iter().zip([vertices, indices, bytes, uniforms]) {
            self.oversized = self.oversized.or((data.len() > LARGE).then_some(0));
            for (offset, piece) in (0..).step_by(CHUNK).zip(data.chunks(CHUNK)) {
                let mut staged = self.stage(gpu, piece.len())?;
                staged.memory.copy_from_slice(piece);
                encoder.copy_buffer_to_buffer(
                    &staged.buffer,
                    staged.offset,
                    buffer,
                    offset,
                    piece.len() as u64,
                );
            }
        }
        for splice in splices {
            let mut destination = u64::from(splice.destination);
            for (source, range) in
                [(resident_buffer(gpu, &splice.resident)?, &splice.head), (&self.bytes, &splice.tail)]
            {
                let length = range.len() as u64;
                encoder.copy_buffer_to_buffer(source, range.start.into(), &self.spliced, destination, length);
                destination += length;
            }
        }
        statistics.vertex_bytes += vertices.len() as u64;
        statistics.index_bytes += indices.len() as u64;
        statistics.uniform_bytes += uniforms.len() as u64;
        Ok(())
    }

    /// `size` bytes, which are not 0, aligned for a copy to a buffer or a texture.
    pub fn stage(&mut self, gpu: &Gpu, size: usize) -> Result<Staged> {
        const ALIGNMENT: BufferSize = BufferSize::new(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as u64).unwrap();
        self.oversized = self.oversized.or((size > CHUNK).then_some(0));
        let size = BufferSize::new(size as u64).expect("nothing empty is staged");
        let staged = gpu.allocate("an upload", |_| {
            let slice = self.belt.allocate(size, ALIGNMENT);
            let memory =
                slice.get_mapped_range_mut().map_err(|error| Error::DeviceLost(error.to_string()))?;
            Ok(Staged { buffer: slice.buffer().clone(), offset: slice.offset(), memory })
        });
        staged.and_then(|staged| staged).inspect_err(|_| {
            // The belt would go on handing out the buffer that it failed to make.
            let _refusal_to_unmap_it = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
            std::mem::replace(&mut self.belt, belt(gpu)).finish();
        })
    }

    pub fn finish(&mut self, gpu: &Gpu, encoder: &wgpu::CommandEncoder) {
        self.belt.finish_and_recall_on_submit(encoder);
        self.oversized = self.oversized.map(|submissions| submissions + 1);
        // `discard_free_chunks` frees nothing unless the belt has grown since it was last called.
        if self.oversized.take_if(|submissions| *submissions > TRIM_PERIOD).is_some() {
            self.belt = belt(gpu);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Array, ClientArray, ClientArrays, Context, Mode};

    #[test]
    fn the_memory_of_a_large_upload_is_given_back() -> Result<()> {
        let size =
            |gl: &Context| gl.device.try_call(|executor| Ok(executor.streaming().bytes.size() as usize));
        let (corners, indices) = (vec![[0.0_f32; 3]; 1 << 20], Vec::from_iter(0..1_u32 << 20));
        let (mut gl, mut arrays) = (Context::headless(4, 4)?, ClientArrays::new());
        arrays.vertex_pointer(Array::new(&corners))?;
        arrays.enable(ClientArray::Vertex);
        gl.draw_elements(&arrays, Mode::Triangles, &indices).and(gl.flush())?;
        assert!(size(&gl) > Some(LARGE));
        for _ in 0..=TRIM_PERIOD {
            gl.rect([-1, -1], [1, 1]).and(gl.flush())?;
        }
        assert_eq!(size(&gl), Some(SMALLEST));
        assert_eq!(gl.image()?.pixel(1, 1), [255; 4]);
        Ok(())
    }
}
