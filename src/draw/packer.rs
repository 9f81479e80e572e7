//! Begin/End and small draws, as packed vertices in the recording. A long run goes on in parts, so
//! that it flows through the recording's budget.

use std::ops::Range;

use arrayvec::ArrayVec;
use glam::Vec4;

use super::pen::{Feed, Pen};
use super::view::StateView;
use crate::arrays::{Elements, Source};
use crate::cpu::{MaterialChanges, Observer, Packed, Shader};
use crate::primitive::Part;
use crate::record::Recorder;
use crate::record::key::VertexLayout;
use crate::record::object::ObjectSource;
use crate::state::attribute::{Attribute, AttributeSet, Current};
use crate::state::lighting::Material;
use crate::{Mode, RenderMode};

/// Vertices in a part: a multiple of 12, and few enough for one draw to hold an object for each.
const PART: usize = 216;
/// The attributes of a vertex that is quick to add.
const QUICK: usize = 4;

pub(super) struct Packer {
    /// Set between Begin and End.
    mode: Option<Mode>,
    layout: AttributeSet,
    stride: usize,
    /// The first attributes after the position.
    quick: [Attribute; QUICK - 1],
    /// How many more vertices the part takes. Outside Begin and End it takes none.
    room: usize,
    continues: bool,
    materials: MaterialChanges,
    numbers: Vec<u32>,
}

impl Packer {
    pub fn new() -> Self {
        Self {
            mode: None,
            layout: AttributeSet::POSITION,
            stride: 1,
            quick: [Attribute::Position; QUICK - 1],
            room: 0,
            continues: false,
            materials: Vec::new(),
            numbers: Vec::new(),
        }
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.mode.is_some()
    }

    #[inline]
    fn count(&self) -> usize {
        PART - self.room
    }

    #[inline]
    pub fn begin(&mut self, pen: &mut Pen, mode: Mode) {
        let layout = pen.derived().shading.needs.attributes;
        if self.layout != layout {
            self.lay_out(layout);
        }
        pen.recorder.open_vertices(self.stride);
        (self.mode, self.room, self.continues) = (Some(mode), PART, false);
    }

    #[inline(never)]
    fn lay_out(&mut self, layout: AttributeSet) {
        (self.layout, self.stride) = (layout, layout.len());
        self.quick
            .iter_mut()
            .zip(layout - AttributeSet::POSITION)
            .for_each(|(slot, attribute)| *slot = attribute);
    }

    /// Adds a vertex with the `current` values if that takes only a few moves, and says whether it did.
    #[inline(always)]
    pub fn add_quickly(&mut self, recorder: &mut Recorder, position: Vec4, current: &Current) -> bool {
        let vertices = &mut recorder.recording.vertices;
        let length = vertices.len();
        if self.room == 0 || self.stride > QUICK || vertices.capacity() - length < QUICK {
            return false;
        }
        self.room -= 1;
        let [second, third, fourth] = self.quick;
        // Writing more than is needed is quicker than a loop.
        vertices.extend_from_slice(&[position, current[second], current[third], current[fourth]]);
        vertices.truncate(length + self.stride);
        true
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.is_open() && self.room == 0
    }

    /// Adds a vertex to a part that is not full.
    pub fn add(&mut self, recorder: &mut Recorder, position: Vec4, current: &Current) {
        if self.is_open() {
            self.room -= 1;
            let vertices = &mut recorder.recording.vertices;
            vertices.reserve(self.stride.max(QUICK));
            vertices.push(position);
            (self.layout - AttributeSet::POSITION)
                .into_iter()
                .for_each(|attribute| vertices.push(current[attribute]));
        }
    }

    /// Ends the run if it can go on where the last one stopped, and says whether it did.
    #[inline]
    pub fn end_quickly(&mut self, recorder: &mut Recorder) -> bool {
        let (Some(mode), count @ 1..) = (self.mode, self.count()) else { return false };
        let ends =
            !self.continues && self.materials.is_empty() && recorder.resume_batch(Part::whole(mode, count));
        if ends {
            (self.mode, self.room) = (None, 0);
        }
        ends
    }

    pub fn end(&mut self, pen: &mut Pen, observer: &mut Observer, view: &StateView) {
        // The run ends first, as a context outlives a panic in the driver.
        let (Some(mode), count) = (self.mode.take(), self.count()) else { return };
        let mut materials = std::mem::take(&mut self.materials);
        self.room = 0;
        self.draw(
            pen,
            observer,
            view,
            Part { continues: self.continues, ..Part::whole(mode, count) },
            &materials,
        );
        materials.clear();
        self.materials = materials;
    }

    /// Draws the full part, and starts the next with the vertices that the two share.
    #[inline(never)]
    pub fn spill(&mut self, pen: &mut Pen, observer: &mut Observer, view: &StateView) {
        let Some(mode) = self.mode else { return };
        let (hub, first_kept, open) =
            (usize::from(mode.has_hub()), PART - mode.overlap(), pen.recorder.open());
        let shared: ArrayVec<Vec4, { 2 * Attribute::COUNT }> =
            open[..hub * self.stride].iter().chain(&open[first_kept * self.stride..]).copied().collect();
        let is_joined = mode.overlap() > 0;
        let part = Part { mode, count: PART, continues: self.continues, unfinished: is_joined };
        self.draw(pen, observer, view, part, &self.materials);
        pen.recorder.open_vertices(self.stride);
        pen.recorder.recording.vertices.extend(shared);
        for (until, _) in &mut self.materials {
            *until = hub + until.saturating_sub(first_kept);
        }
        self.materials.dedup_by_key(|(until, _)| *until);
        self.materials.retain(|(until, _)| *until > 0);
        (self.room, self.continues) = (PART - hub - mode.overlap(), is_joined);
    }

    /// Lets the vertices so far keep `materials`, which are about to change.
    #[inline]
    pub fn keep_materials(&mut self, materials: &[Material; 2]) {
        if self.is_open() && self.materials.last().map_or(0, |(until, _)| *until) < self.count() {
            self.materials.push((self.count(), *materials));
        }
    }

    /// Draws elements of `sources`, which are in the order of their attributes. Another attribute takes its
    /// current value, unless it is among those `blank`.
    #[inline]
    pub fn gather(&mut self, pen: &mut Pen, observer: &mut Observer, view: &StateView, draw: &Gather) {
        self.begin(pen, draw.mode);
        let mut done = 0;
        loop {
            let end = draw.elements.len().min(done + self.room);
            self.add_elements(&mut pen.recorder.recording.vertices, draw, done..end, &view.state.current);
            if end == draw.elements.len() {
                break;
            }
            self.spill(pen, observer, view);
            done = end;
        }
        if !self.end_quickly(&mut pen.recorder) {
            self.end(pen, observer, view);
        }
    }

    #[inline]
    fn add_elements(
        &mut self,
        vertices: &mut Vec<Vec4>,
        draw: &Gather,
        positions: Range<usize>,
        current: &Current,
    ) {
        let (stride, start, mut sources) = (self.stride, vertices.len(), draw.sources);
        vertices.resize(start + positions.len() * stride, Vec4::W);
        let listed = matches!(draw.elements, Elements::Listed(..));
        if listed {
            draw.elements.numbers(positions.clone(), &mut self.numbers);
        }
        for (slot, attribute) in self.layout.into_iter().enumerate() {
            let room = &mut vertices[start + slot..];
            let source = sources.split_first().filter(|(source, _)| source.attribute == attribute);
            match source {
                Some((source, _)) if listed => {
                    (0..)
                        .zip(&self.numbers)
                        .for_each(|(n, &number)| room[n * stride] = source.element(number as usize));
                }
                Some((source, _)) => source.spread(positions.start, room, stride),
                None if draw.blank.contains(attribute) => {}
                None => (0..positions.len()).for_each(|n| room[n * stride] = current[attribute]),
            }
            sources = source.map_or(sources, |(_, rest)| rest);
        }
        self.room -= positions.len();
    }

    /// Draws the recorder's open vertices.
    fn draw(
        &self,
        pen: &mut Pen,
        observer: &mut Observer,
        view: &StateView,
        part: Part,
        materials: &MaterialChanges,
    ) {
        if view.render_mode != RenderMode::Render {
            let (derived, packed) =
                (pen.derived(), Packed { vertices: pen.recorder.open(), layout: self.layout, materials });
            let shader = Shader::new(
                view.state,
                view.matrices,
                view.programs,
                &derived.shading.shader,
                &derived.lights,
            );
            return observer.draw(view.render_mode, &shader, part, packed);
        }
        let (class, layout) = (part.mode.class(), VertexLayout::Packed(self.layout));
        let feed =
            Feed { inputs: self.layout, constants: AttributeSet::EMPTY, has_separate_lines: false, layout };
        let Some(ready) = (part.count > 0).then(|| pen.ready(view, class, &feed)).flatten() else { return };
        let mut position = 0;
        for (until, materials) in materials {
            let object = pen.recorder.object(ready.objects, ObjectSource { materials, ..view.object() });
            pen.recorder.own(std::mem::replace(&mut position, *until), object);
        }
        let object = match materials[..] {
            [] => pen.object(view, ready.objects),
            _ => pen.recorder.object(ready.objects, view.object()),
        };
        pen.recorder.own(position, object);
        pen.recorder.batch(&ready.state, part);
        pen.recorder.allow_resuming(class);
    }
}

/// Elements to pack.
pub(super) struct Gather<'a> {
    pub mode: Mode,
    pub sources: &'a [Source<'a>],
    pub elements: Elements<'a>,
    /// Attributes that are 0, 0, 0, 1 if no source has them.
    pub blank: AttributeSet,
}
