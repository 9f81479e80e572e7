//! Array draws and display list geometry. Small ones are gathered and merged; large ones get vertex
//! buffers of their own and are transformed on the GPU.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;

use super::{Elements, MERGED_VERTICES, MESH_BYTES, MESH_INDICES, MESH_VERTICES};
use crate::arrays::cache::IndexKey;
use crate::arrays::streams::{self, Stream};
use crate::arrays::{Bytes, IndexList, Source, Sources};
use crate::list::ListMesh;
use crate::primitive::{append_indices, split};
use crate::record::key::{PipelineKey, VertexLayout};
use crate::record::resource::ResidentBuffer;
use crate::record::{Location, Mesh, MeshIndices};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{ClientArrays, Context, Mode, Result};

/// Dynamic elements are gathered one by one if there are this many in their span for each index.
const SPARSE: usize = 4;

/// For each mode, the indices of a run of vertices. Shorter runs use the start.
#[derive(Default)]
pub(crate) struct Patterns {
    buffers: [Option<Arc<ResidentBuffer>>; Mode::ALL.len()],
    numbers: Vec<u32>,
}

impl Context {
    #[inline]
    fn is_mesh(&self, mode: Mode, count: usize) -> bool {
        count > MERGED_VERTICES && self.prepared.is_native(mode.class())
    }

    /// Draws `elements`, which is not empty, in order.
    pub(crate) fn draw_run(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        elements: Range<usize>,
    ) -> Result<()> {
        self.prepare();
        let mut sources = Sources::new();
        arrays.read(self.prepared.needed, &elements, &mut sources)?;
        if self.is_mesh(mode, elements.len()) && !(mode.has_hub() && elements.len() > MESH_VERTICES) {
            self.draw_run_as_meshes(arrays, &sources, mode, elements);
        } else {
            self.gather(mode, &sources, Elements::Run(elements.len()));
        }
        Ok(())
    }

    #[inline(never)]
    fn draw_run_as_meshes(
        &mut self,
        arrays: &ClientArrays,
        sources: &[Source],
        mode: Mode,
        elements: Range<usize>,
    ) {
        self.recorder.recording.statistics.draws_asked += 1;
        let streams = streams::plan(arrays, sources, &elements, self.static_cache);
        let key = self.stream_key(mode, &streams);
        for part in split(mode, elements, MESH_VERTICES) {
            if self.attach_for_native() {
                let indices = MeshIndices::Resident(self.pattern(mode, part.len()));
                self.draw_streams(&key, &streams, part.clone(), indices, mode.index_count(part.len()));
            }
        }
    }

    /// Draws the elements of `list`, which is not empty.
    pub(crate) fn draw_listed(&mut self, arrays: &ClientArrays, mode: Mode, list: &IndexList) -> Result<()> {
        self.prepare();
        let is_mesh = self.is_mesh(mode, list.len()) && list.len() <= MESH_INDICES;
        let index_key = match &list.bytes {
            Bytes::Shared(contents, bytes) if is_mesh => {
                let seen = contents.identity.has_drawn(bytes);
                contents.identity.note_drawn(bytes.clone());
                seen.then(|| IndexKey {
                    tag: contents.identity.tag(),
                    bytes: bytes.clone(),
                    component: list.component,
                    mode,
                })
            }
            _ => None,
        };
        let kept = index_key.as_ref().and_then(|key| self.cache.indices(key));
        let span = kept.as_ref().map_or_else(|| list.span(), |(_, span)| span.clone());
        let mut sources = Sources::new();
        arrays.read(self.prepared.needed, &span, &mut sources)?;

        let elements = Elements::Listed(list, span.start);
        let positions = arrays.pointer_of(Attribute::Position);
        let is_dynamic = positions.data.buffer().is_none() && positions.unchanging.is_empty();
        // A block is at most twice its attributes, each of which is at most a vector.
        let too_large = span.len().saturating_mul(2 * sources.len() * size_of::<Vec4>()) > MESH_BYTES;
        let mut has_holes = |step| list.may_skip_a_page(&span, step, &mut self.patterns.numbers);
        let is_sparse = is_dynamic && span.len() > SPARSE * list.len();
        if !is_mesh
            || too_large
            || is_sparse
            || arrays.largest_foreign_step(&sources).is_some_and(&mut has_holes)
        {
            self.gather(mode, &sources, elements);
            return Ok(());
        }
        self.recorder.recording.statistics.draws_asked += 1;
        if self.attach_for_native() {
            let indices = match kept {
                Some((buffer, _)) => MeshIndices::Resident(buffer),
                None => self.record_indices(mode, elements, index_key.map(|key| (key, span.clone()))),
            };
            let streams = streams::plan(arrays, &sources, &span, self.static_cache);
            self.draw_streams(
                &self.stream_key(mode, &streams),
                &streams,
                span,
                indices,
                mode.index_count(list.len()),
            );
        }
        Ok(())
    }

    /// Puts the indices of `elements` in the recording, or in the cache if there is a key to `keep` them by.
    fn record_indices(
        &mut self,
        mode: Mode,
        elements: Elements,
        keep: Option<(IndexKey, Range<usize>)>,
    ) -> MeshIndices {
        let (numbers, indices) = (&mut self.patterns.numbers, &mut self.recorder.recording.indices);
        let first = indices.len();
        elements.numbers(0..elements.len(), numbers);
        append_indices(mode, numbers.len(), |n| numbers[n as usize], indices);
        let Some((key, span)) = keep else { return MeshIndices::Recorded(first as u32) };
        let indices = indices.split_off(first);
        let buffer = self.resident_indices(&indices);
        self.cache.keep_indices(key, (buffer.clone(), span));
        MeshIndices::Resident(buffer)
    }

    fn resident_indices(&mut self, indices: &[u32]) -> Arc<ResidentBuffer> {
        self.recorder.recording.statistics.index_bytes += size_of_val(indices) as u64;
        self.recorder.recording.held += size_of_val(indices);
        ResidentBuffer::new(bytemuck::cast_slice(indices).to_vec())
    }

    fn pattern(&mut self, mode: Mode, count: usize) -> Arc<ResidentBuffer> {
        let bytes = mode.index_count(count) * size_of::<u32>();
        if let Some(buffer) =
            self.patterns.buffers[mode as usize].as_ref().filter(|buffer| buffer.size >= bytes)
        {
            return buffer.clone();
        }
        let mut indices = Vec::new();
        append_indices(mode, count.next_power_of_two().min(MESH_VERTICES), |n| n, &mut indices);
        let buffer = self.resident_indices(&indices);
        self.patterns.buffers[mode as usize].insert(buffer).clone()
    }

    fn stream_key(&self, mode: Mode, streams: &[Stream]) -> PipelineKey {
        let layout = streams::layout(streams);
        let mut key = self.prepared.native_key(mode.class(), layout, AttributeSet::EMPTY);
        for (attribute, fetch) in layout.fetches().filter(|(attribute, _)| *attribute != Attribute::EdgeFlag)
        {
            key.shader.inputs.set(attribute, true);
            key.shader.integer_inputs.set(attribute, fetch.format.is_integer());
        }
        key
    }

    fn draw_streams(
        &mut self,
        key: &PipelineKey,
        streams: &[Stream],
        elements: Range<usize>,
        indices: MeshIndices,
        count: usize,
    ) {
        if count == 0 {
            return;
        }
        let upload =
            |stream: &Stream| stream.upload(elements.clone(), &mut self.cache, &mut self.recorder.recording);
        let mesh = Mesh { streams: streams.iter().map(upload).collect(), indices, index_count: count as u32 };
        let state = self.native_state(key);
        self.recorder.mesh(state, mesh);
    }

    pub(crate) fn draw_list_mesh(&mut self, mesh: &ListMesh) {
        self.prepare();
        let (mode, stride) = (mesh.runs[0].0, mesh.layout.len());
        if self.is_mesh(mode, mesh.count()) && size_of_val(&mesh.vertices[..]) <= MESH_BYTES {
            self.draw_resident(mesh);
        } else {
            for (mode, run) in &mesh.runs {
                let vertices = &mesh.vertices[run.start * stride..run.end * stride];
                let mut sources = Sources::new();
                for (slot, attribute) in
                    mesh.layout.into_iter().enumerate().filter(|(_, it)| self.prepared.needed.contains(*it))
                {
                    sources.push(Source::packed(attribute, vertices, slot, stride));
                }
                self.gather(*mode, &sources, Elements::Run(run.len()));
            }
        }
    }

    fn draw_resident(&mut self, mesh: &ListMesh) {
        self.recorder.recording.statistics.draws_asked += mesh.runs.len() as u64;
        if !self.attach_for_native() {
            return;
        }
        let [vertices, indices] = mesh.resident.get_or_init(|| {
            let (vertices, indices) = mesh.indexed();
            self.recorder.recording.statistics.vertex_bytes += vertices.len() as u64;
            self.recorder.recording.held += vertices.len();
            [ResidentBuffer::new(vertices), self.resident_indices(&indices)]
        });
        if indices.size == 0 {
            return;
        }
        let inputs = (mesh.layout & self.prepared.needed) - AttributeSet::EMPTY.with(Attribute::EdgeFlag);
        let key = self.prepared.native_key(mesh.runs[0].0.class(), VertexLayout::Packed(mesh.layout), inputs);
        let state = self.native_state(&key);
        let streams = [Location::Resident(vertices.clone(), 0)].into_iter().collect();
        let index_count = (indices.size / size_of::<u32>()) as u32;
        self.recorder
            .mesh(state, Mesh { streams, indices: MeshIndices::Resident(indices.clone()), index_count });
    }
}
