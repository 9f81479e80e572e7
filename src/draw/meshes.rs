//! Draws from vertex buffers of their own: large ones, and any whose vertices stay on the GPU.

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;
use glam::Vec4;

use super::pen::{Feed, Pen, Ready, Shaping};
use super::repeats::{Occasion, Repeats};
use super::route::{self, MESH_WORDS, PART_VERTICES};
use super::view::StateView;
use crate::arrays::cache::{Cache, IndexKey, Kept};
use crate::arrays::streams::{self, Placed, Stream};
use crate::arrays::{Bytes, IndexList, Source};
use crate::list::Shapes;
use crate::memory::{copy, reserve};
use crate::primitive::{Part, Run, Topology, VERTEX_NUMBERS, split};
use crate::record::key::{MAX_PULLED_STREAMS, MAX_STREAMS, VertexLayout};
use crate::record::object::ObjectLayout;
use crate::record::resident::{Pages, ResidentBuffer};
use crate::record::{BufferId, Items, Location, Mesh, Objects, RunSource, Streams};
use crate::state::attribute::AttributeSet;
use crate::{ClientArrays, Mode, Result};

/// Dynamic elements are gathered one by one if there are this many in their span for each index.
const SPARSE: usize = 4;

/// A draw from arrays that can be a mesh.
#[derive(Clone, Copy)]
pub(super) struct ArrayDraw<'a> {
    pub arrays: &'a ClientArrays<'a>,
    /// The arrays that it reads.
    pub read: AttributeSet,
    pub mode: Mode,
    pub topology: Topology,
}

/// An index list, and what is kept of it.
pub(super) struct Listed<'a> {
    pub list: &'a IndexList<'a>,
    /// From its lowest index to past its highest.
    pub span: Range<usize>,
    kept: Option<Kept>,
    /// What to keep its items by.
    key: Option<IndexKey>,
}

#[derive(Default)]
pub(super) struct Meshes {
    cache: Cache,
    distrusts_counts: bool,
    settled: Option<Settled>,
    repeats: Repeats,
    list_pages: Pages,
    numbers: Vec<u32>,
}

/// The last arrays that were all on the GPU. While they stay the same, a draw need not look at them.
struct Settled {
    version: [u64; 2],
    read: AttributeSet,
    is_pulled: bool,
    layout: VertexLayout,
    elements: Range<usize>,
    /// Where the first of `elements` is in each stream.
    streams: ArrayVec<(Arc<ResidentBuffer>, u32), MAX_STREAMS>,
    recorded: Option<(Circumstances, Ready, u32)>,
}

/// The pen's shaping, the mode, and the arrays that are enabled.
type Circumstances = (Shaping, Mode, AttributeSet);

/// Vertex buffers in the recording, ready to draw from.
struct Bound {
    source: RunSource,
    /// The element that they start at.
    base: usize,
}

impl ArrayDraw<'_> {
    fn feed(&self, pen: &Pen, layout: VertexLayout) -> Feed {
        let constants = pen.derived().shading.needs.attributes - self.arrays.state.enabled;
        Feed { inputs: self.read, constants, has_separate_lines: self.mode == Mode::Lines, layout }
    }
}

impl Meshes {
    pub fn forget_residents(&mut self) {
        *self = Self { distrusts_counts: self.distrusts_counts, ..Self::default() };
    }

    pub fn trust_counts(&mut self, trusts: bool) {
        (self.distrusts_counts, self.settled) = (!trusts, None);
    }

    /// Draws `elements` if they are known to be on the GPU, and says whether they are.
    #[inline]
    pub fn draw_settled_run(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        elements: &Range<usize>,
    ) -> bool {
        let Some(settled) = self.settled.as_mut().filter(|settled| settled.serves(draw, elements)) else {
            return false;
        };
        for run in split(draw.mode, elements.clone(), PART_VERTICES) {
            settled.bind(pen, view, draw).inspect(|bound| bound.draw_run(pen, run));
        }
        true
    }

    /// Draws `elements`, which `sources` hold, unless they are better packed. Says whether it did.
    #[inline]
    pub fn draw_run(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        sources: &[Source],
        elements: &Range<usize>,
    ) -> Result<bool> {
        let is_mesh = route::is_large(elements.len())
            || (streams::are_static(draw.arrays, sources, elements, !self.distrusts_counts)
                && streams::were_drawn(draw.arrays, sources, elements));
        if is_mesh {
            return self.draw_parts(pen, view, draw, sources, elements).map(|()| true);
        }
        if self.distrusts_counts || draw.topology.is_expanded() || !pen.attach(view) {
            return Ok(false);
        }
        let (enabled, address) = (draw.arrays.state.enabled, sources[0].bytes.as_ptr().addr());
        let occasion =
            Occasion { epoch: pen.epoch(), mode: draw.mode, enabled, address, count: elements.len() };
        let is_repeat = self.repeats.note(occasion, pen.recorder.recording.statistics.draws_asked, sources);
        if is_repeat {
            self.draw_repeat(pen, view, draw, sources, elements)?;
        }
        Ok(is_repeat)
    }

    /// Draws another instance of `elements`. They are uploaded for the first.
    #[inline(never)]
    fn draw_repeat(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        sources: &[Source],
        elements: &Range<usize>,
    ) -> Result<()> {
        if let Some((ready, mesh)) = self.repeats.kept() {
            let objects = Objects::one(pen.recorder.new_object(ready.objects, view.object()), 0);
            pen.recorder.mesh(&ready.state, Mesh { objects, ..mesh.clone() });
            return Ok(());
        }
        let streams = self.plan(draw, sources, elements);
        let Some(bound) = self.bind(pen, view, draw, &streams, elements.clone())? else { return Ok(()) };
        let (RunSource { object, streams, state }, recording) = (bound.source, &mut pen.recorder.recording);
        let start = recording.indices.len() as u32;
        draw.topology.append(Part::whole(draw.mode, elements.len()), |n| n, &mut recording.indices);
        let items = Items { buffer: BufferId::Indices, words: start..recording.indices.len() as u32 };
        let (base_vertex, objects) = ((elements.start - bound.base) as i32, Objects::one(object, 0));
        let mesh = Mesh { streams: Some(streams), items, base_vertex, objects, corners: None };
        let objects = ObjectLayout::of(&recording.pipelines[state.pipeline as usize].shader);
        *self.repeats.kept() = Some((Ready { state, objects }, mesh.clone()));
        pen.recorder.mesh(&state, mesh);
        Ok(())
    }

    #[inline(never)]
    fn draw_parts(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        sources: &[Source],
        elements: &Range<usize>,
    ) -> Result<()> {
        let streams = self.plan(draw, sources, elements);
        for run in split(draw.mode, elements.clone(), PART_VERTICES) {
            self.bind(pen, view, draw, &streams, run.vertices())?.inspect(|bound| bound.draw_run(pen, run));
        }
        Ok(())
    }

    /// Looks up an index list, which is not empty. Its items are kept if it lies in a buffer object that has
    /// been drawn before, or will be again.
    #[inline]
    pub fn look_up<'a>(&self, list: &'a IndexList<'a>, mode: Mode, topology: Option<Topology>) -> Listed<'a> {
        let (Bytes::Shared(contents, bytes), Some(topology)) = (&list.bytes, topology) else {
            return Listed { list, span: list.span(), kept: None, key: None };
        };
        let identity = &contents.identity;
        let key =
            IndexKey { tag: identity.tag(), bytes: bytes.clone(), component: list.component, mode, topology };
        match self.cache.items(&key) {
            Some(kept) => Listed { list, span: kept.elements.clone(), kept: Some(kept.clone()), key: None },
            None => {
                let is_kept = identity.is_lasting() || identity.note_drawn((0, 1), bytes).1;
                Listed { list, span: list.span(), kept: None, key: is_kept.then_some(key) }
            }
        }
    }

    /// Draws listed elements if they are known to be on the GPU, and says whether they are.
    #[inline]
    pub fn draw_settled_list(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        listed: &Listed,
    ) -> Result<bool> {
        let settled =
            self.settled.as_mut().filter(|settled| settled.serves(draw, &listed.span) && listed.fits(draw));
        let Some(settled) = settled else { return Ok(false) };
        if let Some(bound) = settled.bind(pen, view, draw) {
            self.draw_items(pen, draw, listed, &bound)?;
        }
        Ok(true)
    }

    /// Draws listed elements, which `sources` hold, unless they are better packed. Says whether it did.
    pub fn draw_list(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        sources: &[Source],
        listed: &Listed,
    ) -> Result<bool> {
        let (is_large, span) = (route::is_large(listed.list.len()), &listed.span);
        let is_mesh = (is_large || streams::are_static(draw.arrays, sources, span, !self.distrusts_counts))
            && self.can_upload_span(draw, sources, listed)?
            && (is_large || streams::were_drawn(draw.arrays, sources, span));
        if !is_mesh {
            return Ok(false);
        }
        let streams = self.plan(draw, sources, &listed.span);
        if let Some(bound) = self.bind(pen, view, draw, &streams, listed.span.clone())? {
            self.draw_items(pen, draw, listed, &bound)?;
        }
        Ok(true)
    }

    /// Whether all of the span fits in a buffer, is worth uploading for the list, and is safe to read.
    fn can_upload_span(&mut self, draw: &ArrayDraw, sources: &[Source], listed: &Listed) -> Result<bool> {
        let (Listed { list, span, .. }, positions) = (listed, draw.arrays.pointer_of(sources[0].attribute));
        // A block is at most twice its attributes, and each is repacked to at most a vector.
        let bytes: usize =
            sources.iter().map(|source| (2 * source.format.bytes()).max(size_of::<Vec4>())).sum();
        let fits = listed.fits(draw) && span.len().saturating_mul(bytes) <= route::mesh_bytes(draw.topology);
        let is_dynamic = positions.data.buffer().is_none() && positions.unchanging.is_empty();
        if !fits || (is_dynamic && span.len() > SPARSE * list.len()) {
            return Ok(false);
        }
        let Some(step) = draw.arrays.largest_foreign_step(sources) else { return Ok(true) };
        Ok(!list.may_skip_a_page(span, step, &mut self.numbers)?)
    }

    fn plan<'a>(
        &self,
        draw: &ArrayDraw<'a>,
        sources: &'a [Source<'a>],
        elements: &Range<usize>,
    ) -> streams::Streams<'a> {
        let most = if draw.topology.is_expanded() { MAX_PULLED_STREAMS } else { MAX_STREAMS };
        streams::plan(draw.arrays, sources, elements, !self.distrusts_counts, most)
    }

    /// Gets `elements` to the GPU, unless nothing of them can show.
    fn bind(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        draw: &ArrayDraw,
        streams: &[Stream],
        elements: Range<usize>,
    ) -> Result<Option<Bound>> {
        let layout = streams::layout(streams);
        let Some(ready) = pen.ready(view, draw.mode.class(), &draw.feed(pen, layout)) else {
            return Ok(None);
        };
        let ((recording, stager), mut placed, mut shared) =
            (pen.recording_and_stager(), ArrayVec::<_, MAX_STREAMS>::new(), Some(0..usize::MAX));
        for stream in streams {
            let place = stream.place(elements.clone(), &mut self.cache, recording, stager)?;
            shared = match (&place, shared) {
                (Placed::Kept(kept), Some(all)) => {
                    Some(all.start.max(kept.elements.start)..all.end.min(kept.elements.end))
                }
                _ => None,
            };
            placed.push(place);
        }
        let (base, mut locations, mut residents) =
            (shared.as_ref().unwrap_or(&elements).start, Streams::new(), ArrayVec::new());
        for (place, stream) in placed.into_iter().zip(streams) {
            locations.push(match place {
                Placed::Recorded(location) => location,
                Placed::Kept(kept) => {
                    let (buffer, offset) =
                        (recording.resident(&kept.resident.buffer), kept.offset_of(base, stream.stride()));
                    residents.push((kept.resident.buffer, offset));
                    Location { buffer, offset }
                }
            });
        }
        if let Some(elements) = shared {
            let (version, is_pulled) = (draw.arrays.version(draw.read), draw.topology.is_expanded());
            self.settled = Some(Settled {
                version,
                read: draw.read,
                is_pulled,
                layout,
                elements,
                streams: residents,
                recorded: None,
            });
        }
        let (streams, object) = (pen.recorder.streams(&locations), pen.object(view, ready.objects));
        Ok(Some(Bound { source: RunSource { object, streams, state: ready.state }, base }))
    }

    fn draw_items(&mut self, pen: &mut Pen, draw: &ArrayDraw, listed: &Listed, bound: &Bound) -> Result<()> {
        let (part, recording) = (Part::whole(draw.mode, listed.list.len()), &mut pen.recorder.recording);
        let length = draw.topology.length(part);
        let mut list_items = |words: &mut Vec<u32>| {
            self.numbers.clear();
            reserve(&mut self.numbers, part.count, "indices").and(reserve(words, length, "indices"))?;
            listed.list.widen(0..part.count, &mut self.numbers);
            draw.topology.append(part, |n| self.numbers[n as usize], words);
            Ok::<_, crate::Error>(words.len() as u32)
        };
        let items = match (&listed.kept, &listed.key) {
            (Some(kept), _) => recording.items(&kept.resident, 0..length as u32),
            (None, Some(key)) => {
                let mut words = Vec::new();
                list_items(&mut words)?;
                let kept = self.cache.keep_items(
                    key.clone(),
                    listed.span.clone(),
                    copy(bytemuck::cast_slice(&words), "indices")?,
                );
                recording.count_resident_items(&kept.resident);
                recording.items(&kept.resident, 0..length as u32)
            }
            (None, None) => Items {
                buffer: BufferId::Indices,
                words: recording.indices.len() as u32..list_items(&mut recording.indices)?,
            },
        };
        let RunSource { object, streams, state } = bound.source;
        let (base_vertex, objects) = (-(bound.base as i32), Objects::one(object, 0));
        pen.recorder
            .mesh(&state, Mesh { streams: Some(streams), items, base_vertex, objects, corners: None });
        Ok(())
    }

    /// Draws one of a display list's meshes, unless it is too large for a buffer. Says whether it did.
    #[inline]
    pub fn draw_shapes(
        &mut self,
        pen: &mut Pen,
        view: &StateView,
        shapes: &Shapes,
        mesh: u32,
        topology: Topology,
    ) -> Result<bool> {
        let (layout, needed) = (shapes.resident_layout(), pen.derived().shading.needs.attributes);
        // No vertex starts more than three items.
        let fits = shapes.count() * layout.len() * size_of::<Vec4>() <= route::mesh_bytes(topology)
            && (!topology.is_expanded() || shapes.count() * 3 * topology.words() <= MESH_WORDS);
        let (inputs, constants) = (needed & layout, needed - layout);
        let feed =
            Feed { inputs, constants, has_separate_lines: false, layout: VertexLayout::Packed(layout) };
        let Some(ready) = fits.then(|| pen.ready(view, shapes.class(), &feed)).flatten() else {
            return Ok(fits);
        };
        // A later mesh has an object of its own, so that it follows the one before in the table too.
        let object = match mesh {
            0 => pen.object(view, ready.objects),
            _ => pen.recorder.new_object(ready.objects, view.object()),
        };
        let recording = &mut pen.recorder.recording;
        let resident = shapes.resident(mesh, topology, &mut self.list_pages, recording)?;
        let vertices = Location { buffer: recording.resident(&resident.vertices.buffer), offset: 0 };
        let items = recording.items(resident.items, resident.words);
        let streams = Some(pen.recorder.streams(&Streams::from_iter([vertices])));
        let objects = Objects::one(object, mesh);
        pen.recorder.mesh(&ready.state, Mesh { streams, items, base_vertex: 0, objects, corners: None });
        Ok(true)
    }
}

impl Listed<'_> {
    fn fits(&self, draw: &ArrayDraw) -> bool {
        let words = draw.topology.length(Part::whole(draw.mode, self.list.len()));
        self.span.end <= VERTEX_NUMBERS as usize && words <= MESH_WORDS
    }
}

impl Settled {
    #[inline]
    fn serves(&self, draw: &ArrayDraw, elements: &Range<usize>) -> bool {
        (self.read, self.is_pulled) == (draw.read, draw.topology.is_expanded())
            && self.elements.start <= elements.start
            && elements.end <= self.elements.end
            && self.version == draw.arrays.version(draw.read)
    }

    #[inline]
    fn bind(&mut self, pen: &mut Pen, view: &StateView, draw: &ArrayDraw) -> Option<Bound> {
        let now = pen.attach(view).then(|| (pen.shaping(), draw.mode, draw.arrays.state.enabled))?;
        let (_, ready, streams) = match self.recorded {
            Some((then, ready, streams)) if then == now => (now, pen.renewed(view, ready), streams),
            _ => {
                let ready = pen.ready(view, draw.mode.class(), &draw.feed(pen, self.layout))?;
                let recording = &mut pen.recorder.recording;
                let locate = |(buffer, offset): &(_, u32)| Location {
                    buffer: recording.resident(buffer),
                    offset: *offset,
                };
                let locations = self.streams.iter().map(locate).collect();
                *self.recorded.insert((now, ready, pen.recorder.streams(&locations)))
            }
        };
        let source = RunSource { object: pen.object(view, ready.objects), streams, state: ready.state };
        Some(Bound { source, base: self.elements.start })
    }
}

impl Bound {
    #[inline]
    fn draw_run(&self, pen: &mut Pen, run: Run) {
        pen.recorder.run(self.source, Run { first: run.first - self.base, ..run });
    }
}
