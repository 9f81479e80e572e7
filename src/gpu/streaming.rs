//! The buffers that a recording's data goes to, and those that stay.

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;
use wgpu::util::StagingBelt;
use wgpu::{BufferSize, BufferUsages as Usage};

use super::bindings::{Groups, Layouts};
use super::{Gpu, stock};
use crate::record::key::MAX_PULLED_STREAMS;
use crate::record::resident::ResidentBuffer;
use crate::record::{BufferId, Mesh, QUAD_CORNERS, Recording, Splice, Spliced, uniforms};
use crate::wait::IS_BROWSER;
use crate::{Error, Result};

const WHAT: &str = "vertices on the device";
const SMALLEST: usize = 64 << 10;
/// Staging memory comes in pieces of this size, so that a light program keeps little.
const CHUNK: usize = 512 << 10;
/// More than a recording of ordinary size holds.
const LARGE: usize = 8 << 20;
/// A window on the table may start at its last object, and one on a program's uniforms at the last block.
const WINDOW: usize = size_of::<uniforms::Objects>();
/// The most quadrilaterals in one draw call.
pub(super) const CALL_QUADS: u32 = 1 << 18;
/// Submissions after which the memory that a large upload left behind is given back.
const TRIM_PERIOD: u32 = 256;

/// The buffers of an expanded mesh's items and streams.
type Pulled = ArrayVec<BufferId, { 1 + MAX_PULLED_STREAMS }>;

pub(super) struct Streaming {
    vertices: wgpu::Buffer,
    owners: wgpu::Buffer,
    indices: wgpu::Buffer,
    bytes: wgpu::Buffer,
    spliced: wgpu::Buffer,
    uniforms: wgpu::Buffer,
    objects: wgpu::Buffer,
    stipple_counts: wgpu::Buffer,
    /// The corners of quadrilaterals, and how many it has.
    quads: (wgpu::Buffer, u32),
    layouts: Layouts,
    groups: Groups,
    /// Those of the recording in hand.
    pulling_groups: FxHashMap<Pulled, wgpu::BindGroup>,
    belt: StagingBelt,
    /// Counts submissions from the first large upload.
    oversized: Option<u32>,
}

/// The GPU's copy of a resident buffer, made at first use and brought up to date.
pub(super) fn resident_buffer<'a>(gpu: &Gpu, resident: &'a ResidentBuffer) -> Result<&'a wgpu::Buffer> {
    const USAGE: Usage = Usage::VERTEX.union(Usage::INDEX).union(Usage::STORAGE).union(Usage::COPY_SRC);
    let size = resident.size().next_multiple_of(size_of::<glam::Vec4>());
    let buffer = resident.backing.get_or_create(|| gpu.buffer(WHAT, size, USAGE))?;
    resident.send(|offset, bytes| gpu.queue.write_buffer(buffer, offset as u64, bytes));
    Ok(buffer)
}

fn belt(gpu: &Gpu) -> StagingBelt {
    StagingBelt::new(gpu.device.clone(), CHUNK as u64)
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
        let buffer = |usage| gpu.buffer(WHAT, SMALLEST, usage);
        let vertex = Usage::VERTEX | Usage::STORAGE;
        let (bytes, uniforms) =
            (buffer(vertex | Usage::COPY_SRC)?, gpu.buffer(WHAT, 2 * WINDOW, Usage::UNIFORM)?);
        let (objects, stipple_counts) = (
            gpu.buffer(WHAT, 2 * WINDOW, Usage::UNIFORM | Usage::STORAGE)?,
            buffer(Usage::STORAGE | Usage::COPY_SRC)?,
        );
        let layouts = Layouts::new(gpu);
        Ok(Self {
            vertices: buffer(vertex)?,
            owners: buffer(vertex)?,
            indices: buffer(Usage::INDEX | Usage::STORAGE)?,
            spliced: buffer(vertex)?,
            quads: (buffer(Usage::INDEX)?, 0),
            groups: layouts.groups(gpu, [&objects, &uniforms], [&bytes, &stipple_counts]),
            pulling_groups: FxHashMap::default(),
            belt: belt(gpu),
            oversized: None,
            bytes,
            uniforms,
            objects,
            stipple_counts,
            layouts,
        })
    }

    pub fn layouts(&self) -> &Layouts {
        &self.layouts
    }

    pub fn groups(&self) -> &Groups {
        &self.groups
    }

    pub fn stipple_counts(&self) -> &wgpu::Buffer {
        &self.stipple_counts
    }

    /// The corners of as many quadrilaterals as any of the recording's calls draws.
    pub fn quad_corners(&self) -> &wgpu::Buffer {
        &self.quads.0
    }

    pub fn buffer<'a>(
        &'a self,
        gpu: &Gpu,
        recording: &'a Recording,
        id: BufferId,
    ) -> Result<&'a wgpu::Buffer> {
        Ok(match id {
            BufferId::Vertices => &self.vertices,
            BufferId::Owners => &self.owners,
            BufferId::Indices => &self.indices,
            BufferId::Bytes => &self.bytes,
            BufferId::Spliced => &self.spliced,
            BufferId::Resident(index) => resident_buffer(gpu, &recording.residents[index as usize])?,
        })
    }

    /// Group 0 for a mesh that is expanded.
    pub fn pulling_group(
        &mut self,
        gpu: &Gpu,
        recording: &Recording,
        mesh: &Mesh,
    ) -> Result<&wgpu::BindGroup> {
        let streams = recording.streams_of(mesh).iter().map(|stream| stream.buffer);
        let ids: Pulled = [mesh.items.buffer].into_iter().chain(streams).collect();
        if !self.pulling_groups.contains_key(&ids) {
            let pulled = ids.iter().map(|&id| self.buffer(gpu, recording, id)).collect::<Result<Vec<_>>>()?;
            let group = self.layouts.pulling_group(gpu, [&self.objects, &self.uniforms], &pulled);
            self.pulling_groups.insert(ids.clone(), group);
        }
        Ok(&self.pulling_groups[&ids])
    }

    /// Copies the recording's data to the start of each buffer.
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        recording: &mut Recording,
    ) -> Result<()> {
        use bytemuck::cast_slice;
        let Recording { vertices, owners, indices, bytes, uniforms, objects, splices, .. } = &*recording;
        let data: [&[u8]; 6] = [
            cast_slice(vertices),
            cast_slice(owners),
            cast_slice(indices),
            bytes,
            uniforms,
            cast_slice(objects),
        ];
        let [vertices, owners, indices, bytes, uniforms, objects] = data.map(<[u8]>::len);
        let trim = self.oversized == Some(TRIM_PERIOD);
        fit(gpu, &mut self.vertices, vertices, trim)?;
        fit(gpu, &mut self.owners, owners, trim)?;
        fit(gpu, &mut self.indices, indices, trim)?;
        fit(gpu, &mut self.spliced, splices.last().map_or(0, |splice| splice.end() as usize), trim)?;
        let bound = [
            fit(gpu, &mut self.bytes, bytes, trim),
            fit(gpu, &mut self.uniforms, uniforms + WINDOW, trim),
            fit(gpu, &mut self.objects, objects + WINDOW, trim),
            fit(
                gpu,
                &mut self.stipple_counts,
                (recording.stipple_counts as usize + 1) * size_of::<f32>(),
                trim,
            ),
        ];
        if bound.contains(&Ok(true)) {
            self.groups = self.layouts.groups(
                gpu,
                [&self.objects, &self.uniforms],
                [&self.bytes, &self.stipple_counts],
            );
        }
        bound.into_iter().try_for_each(|outcome| outcome.map(drop))?;
        self.list_quads(gpu, recording.most_quads.min(CALL_QUADS))?;
        let buffers =
            [&self.vertices, &self.owners, &self.indices, &self.bytes, &self.uniforms, &self.objects];
        for (buffer, data) in buffers.map(Clone::clone).iter().zip(data) {
            self.write(gpu, encoder, buffer, data)?;
        }
        for Splice { source, destination } in splices {
            let destination = u64::from(*destination);
            match source {
                Spliced::From(buffer, range) => {
                    let (source, length) = (self.buffer(gpu, recording, *buffer)?, range.len() as u64);
                    encoder.copy_buffer_to_buffer(
                        source,
                        range.start.into(),
                        &self.spliced,
                        destination,
                        length,
                    );
                }
                Spliced::Staged(staged) => stock::unload_bytes(encoder, staged, &self.spliced, destination),
            }
        }
        let statistics = &mut recording.statistics;
        statistics.vertex_bytes += (vertices + owners) as u64;
        statistics.index_bytes += indices as u64;
        statistics.uniform_bytes += (uniforms + objects) as u64;
        Ok(())
    }

    fn write(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        data: &[u8],
    ) -> Result<()> {
        self.oversized = self.oversized.or((data.len() > LARGE).then_some(0));
        // There, mapped memory is reached through a copy, and comes back only when the page is idle.
        if IS_BROWSER && !data.is_empty() {
            gpu.queue.write_buffer(buffer, 0, data);
            return Ok(());
        }
        for (offset, piece) in (0..).step_by(CHUNK).zip(data.chunks(CHUNK)) {
            let mut staged = self.stage(gpu, piece.len())?;
            staged.memory.copy_from_slice(piece);
            encoder.copy_buffer_to_buffer(&staged.buffer, staged.offset, buffer, offset, piece.len() as u64);
        }
        Ok(())
    }

    fn list_quads(&mut self, gpu: &Gpu, count: u32) -> Result<()> {
        if count > self.quads.1 {
            let count = count.next_power_of_two().max(1024);
            let corners =
                Vec::from_iter((0..count).flat_map(|quad| QUAD_CORNERS.map(|corner| 4 * quad + corner)));
            self.quads = (gpu.buffer(WHAT, size_of_val(&corners[..]), Usage::INDEX)?, count);
            gpu.queue.write_buffer(&self.quads.0, 0, bytemuck::cast_slice(&corners));
        }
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
        self.pulling_groups.clear();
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
            |gl: &Context| gl.device().try_call(|executor| Ok(executor.streaming().bytes.size() as usize));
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
