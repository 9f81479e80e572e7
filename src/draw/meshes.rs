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
use crate::memory::reserve;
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

/// What indices in a buffer object are kept by, if they have been drawn before.
fn key_to_keep(list: &IndexList, mode: Mode) -> Option<IndexKey> {
    let Bytes::Shared(contents, bytes) = &list.bytes else { return None };
    let seen = contents.identity.has_drawn(bytes);
    contents.identity.note_drawn(bytes.clone());
    seen.then(|| IndexKey {
        tag: contents.identity.tag(),
        bytes: bytes.clone(),
        component: list.component,
        mode,
    })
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
            self.draw_run_as_meshes(arrays, &sources, mode, elements)?;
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
    ) -> Result<()> {
        self.recorder.recording.statistics.draws_asked += 1;
        let streams = streams::plan(arrays, sources, &elements, self.static_cache);
        let key = self.stream_key(mode, &streams);
        for part in split(mode, elements, MESH_VERTICES) {
            if self.attach_for_native() {
                let indices = MeshIndices::Resident(self.pattern(mode, part.len())?);
                self.draw_streams(&key, &streams, part.clone(), indices, mode.index_count(part.len()))?;
            }
        }
        Ok(())
    }

    /// Draws the elements of `list`, which is not empty.
    pub(crate) fn draw_listed(&mut self, arrays: &ClientArrays, mode: Mode, list: &IndexList) -> Result<()> {
        self.prepare();
        let is_mesh = self.is_mesh(mode, list.len()) && list.len() <= MESH_INDICES;
        let index_key = is_mesh.then(|| key_to_keep(list, mode)).flatten();
        let kept = index_key.as_ref().and_then(|key| self.cache.indices(key));
        let span = kept.as_ref().map_or_else(|| list.span(), |(_, span)| span.clone());
        let mut sources = Sources::new();
        arrays.read(self.prepared.needed, &span, &mut sources)?;

        let elements = Elements::Listed(list, span.start);
        if !is_mesh || !self.can_upload_span(arrays, &sources, list, &span)? {
            self.gather(mode, &sources, elements);
            return Ok(());
        }
        self.recorder.recording.statistics.draws_asked += 1;
        if self.attach_for_native() {
            let indices = match kept {
                Some((buffer, _)) => MeshIndices::Resident(buffer),
                None => self.record_indices(mode, elements, index_key.map(|key| (key, span.clone())))?,
            };
            let streams = streams::plan(arrays, &sources, &span, self.static_cache);
            let key = self.stream_key(mode, &streams);
            self.draw_streams(&key, &streams, span, indices, mode.index_count(list.len()))?;
        }
        Ok(())
    }

    /// Whether all of `span` fits in a buffer, is worth uploading for `list`, and is safe to read.
    fn can_upload_span(
        &mut self,
        arrays: &ClientArrays,
        sources: &[Source],
        list: &IndexList,
        span: &Range<usize>,
    ) -> Result<bool> {
        // A block is at most twice its attributes, each of which is at most a vector.
        let fits = span.len().saturating_mul(2 * sources.len() * size_of::<Vec4>()) <= MESH_BYTES;
        let positions = arrays.pointer_of(Attribute::Position);
        let is_dynamic = positions.data.buffer().is_none() && positions.unchanging.is_empty();
        if !fits || (is_dynamic && span.len() > SPARSE * list.len()) {
            return Ok(false);
        }
        let Some(step) = arrays.largest_foreign_step(sources) else { return Ok(true) };
        Ok(!list.may_skip_a_page(span, step, &mut self.patterns.numbers)?)
    }

    /// Puts the indices of `elements` in the recording, or in the cache if there is a key to `keep` them by.
    fn record_indices(
        &mut self,
        mode: Mode,
        elements: Elements,
        keep: Option<(IndexKey, Range<usize>)>,
    ) -> Result<MeshIndices> {
        let (numbers, recording) = (&mut self.patterns.numbers, &mut self.recorder.recording);
        numbers.clear();
        reserve(numbers, elements.len(), "indices")?;
        elements.numbers(0..elements.len(), numbers);
        let (first, mut kept) = (recording.indices.len() as u32, Vec::new());
        let indices = if keep.is_some() { &mut kept } else { &mut recording.indices };
        reserve(indices, mode.index_count(numbers.len()), "indices")?;
        append_indices(mode, numbers.len(), |n| numbers[n as usize], indices);
        let Some((key, span)) = keep else { return Ok(MeshIndices::Recorded(first)) };
        let buffer = recording.resident_indices(&kept)?;
        self.cache.keep_indices(key, (buffer.clone(), span));
        Ok(MeshIndices::Resident(buffer))
    }

    fn pattern(&mut self, mode: Mode, count: usize) -> Result<Arc<ResidentBuffer>> {
        let (slot, bytes) =
            (&mut self.patterns.buffers[mode as usize], mode.index_count(count) * size_of::<u32>());
        if let Some(buffer) = slot.as_ref().filter(|buffer| buffer.size >= bytes) {
            return Ok(buffer.clone());
        }
        let mut indices = Vec::new();
        append_indices(mode, count.next_power_of_two().min(MESH_VERTICES), |n| n, &mut indices);
        Ok(slot.insert(self.recorder.recording.resident_indices(&indices)?).clone())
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
    ) -> Result<()> {
        let upload =
            |stream: &Stream| stream.upload(elements.clone(), &mut self.cache, &mut self.recorder.recording);
        let streams = streams.iter().map(upload).collect::<Result<_>>()?;
        self.draw_mesh(key, Mesh { streams, indices, index_count: count as u32 });
        Ok(())
    }

    fn draw_mesh(&mut self, key: &PipelineKey, mesh: Mesh) {
        if mesh.index_count > 0 {
            let state = self.native_state(key);
            self.recorder.mesh(state, mesh);
        }
    }

    pub(crate) fn draw_list_mesh(&mut self, mesh: &ListMesh) -> Result<()> {
        self.prepare();
        if self.is_mesh(mesh.runs[0].0, mesh.count()) && size_of_val(&mesh.vertices[..]) <= MESH_BYTES {
            return self.draw_resident(mesh);
        }
        let stride = mesh.layout.len();
        for (mode, run) in &mesh.runs {
            let vertices = &mesh.vertices[run.start * stride..run.end * stride];
            let slots =
                mesh.layout.into_iter().enumerate().filter(|(_, it)| self.prepared.needed.contains(*it));
            let sources: Sources =
                slots.map(|(slot, it)| Source::packed(it, vertices, slot, stride)).collect();
            self.gather(*mode, &sources, Elements::Run(run.len()));
        }
        Ok(())
    }

    fn draw_resident(&mut self, mesh: &ListMesh) -> Result<()> {
        self.recorder.recording.statistics.draws_asked += mesh.runs.len() as u64;
        if !self.attach_for_native() {
            return Ok(());
        }
        let [vertices, indices] = mesh.resident(&mut self.recorder.recording)?.clone();
        let inputs = (mesh.layout & self.prepared.needed) - AttributeSet::EDGE_FLAG;
        let key = self.prepared.native_key(mesh.runs[0].0.class(), VertexLayout::Packed(mesh.layout), inputs);
        let streams = [Location::Resident(vertices, 0)].into_iter().collect();
        let index_count = (indices.size / size_of::<u32>()) as u32;
        self.draw_mesh(&key, Mesh { streams, indices: MeshIndices::Resident(indices), index_count });
        Ok(())
    }
}
