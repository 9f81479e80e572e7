//! Packed vertices on their way to a batch. A long run goes on in parts, so memory stays bounded.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use glam::Vec4;

use crate::arrays::{IndexList, Source};
use crate::cpu::MaterialChanges;
use crate::primitive::{Class, Part, append_indices};
use crate::record::key::{Features, VertexLayout};
use crate::record::{DrawState, Normals};
use crate::state::attribute::{Attribute, AttributeSet, Current};
use crate::{Capability, Context, Mode, TexGenMode};

/// Vertices in a part: a multiple of 12, and few enough to stay in the processor's cache.
const PART: usize = 480;

pub(crate) struct Staging {
    /// Set between Begin and End.
    pub mode: Option<Mode>,
    /// Room for the values of one array element.
    pub element: Current,
    layout: AttributeSet,
    stride: usize,
    count: usize,
    continues: bool,
    vertices: Box<[Vec4]>,
    materials: MaterialChanges,
    numbers: Vec<u32>,
}

impl Default for Staging {
    fn default() -> Self {
        Self {
            mode: None,
            element: Current::default(),
            layout: AttributeSet::POSITION,
            stride: 1,
            count: 0,
            continues: false,
            vertices: bytemuck::zeroed_slice_box(PART * Attribute::COUNT),
            materials: Vec::new(),
            numbers: Vec::new(),
        }
    }
}

/// The elements of a draw, numbered from the lowest that its sources hold.
#[derive(Clone, Copy)]
pub(crate) enum Elements<'a> {
    /// This many, in order.
    Run(usize),
    /// Those in the list, whose lowest index is given.
    Listed(&'a IndexList<'a>, usize),
}

impl Elements<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Run(count) => count,
            Self::Listed(list, _) => list.len(),
        }
    }

    /// Puts the numbers of the elements at `positions` in `numbers`.
    pub fn numbers(self, positions: Range<usize>, numbers: &mut Vec<u32>) {
        numbers.clear();
        match self {
            Self::Run(_) => numbers.extend(positions.map(|position| position as u32)),
            Self::Listed(list, lowest) => {
                list.widen(positions, numbers);
                numbers.iter_mut().for_each(|number| *number -= lowest as u32);
            }
        }
    }
}

impl Context {
    #[inline]
    pub(crate) fn begin_primitives(&mut self, mode: Mode) {
        self.prepare();
        self.recorder.recording.statistics.draws_asked += 1;
        let staging = &mut self.staging;
        if staging.layout != self.prepared.needed {
            (staging.layout, staging.stride) = (self.prepared.needed, self.prepared.needed.len());
        }
        (staging.mode, staging.count, staging.continues) = (Some(mode), 0, false);
    }

    #[inline]
    pub(crate) fn end_primitives(&mut self) {
        self.draw_staged(false);
        self.staging.mode = None;
        self.staging.materials.clear();
    }

    /// Adds a vertex with the current values.
    #[inline]
    pub(crate) fn stage_vertex(&mut self, position: Vec4) {
        if self.staging.mode.is_none() {
            return;
        }
        if self.staging.count == PART {
            crate::shield::shielded(|| self.spill());
        }
        let Staging { layout, stride, count, vertices, .. } = &mut self.staging;
        let vertex = &mut vertices[*count * *stride..][..*stride];
        vertex[0] = position;
        for (slot, attribute) in vertex[1..].iter_mut().zip(*layout - AttributeSet::POSITION) {
            *slot = self.state.current[attribute];
        }
        *count += 1;
    }

    /// Draws elements of `sources`, which are in the order of their attributes.
    pub(super) fn gather(&mut self, mode: Mode, sources: &[Source], elements: Elements) {
        self.begin_primitives(mode);
        let mut done = 0;
        loop {
            let end = elements.len().min(done + PART - self.staging.count);
            self.stage_elements(sources, elements, done..end);
            if end == elements.len() {
                return self.end_primitives();
            }
            self.spill();
            done = end;
        }
    }

    #[inline]
    fn stage_elements(&mut self, mut sources: &[Source], elements: Elements, positions: Range<usize>) {
        let Staging { layout, stride, count, vertices, numbers, .. } = &mut self.staging;
        let room = &mut vertices[*count * *stride..(*count + positions.len()) * *stride];
        let listed = matches!(elements, Elements::Listed(..));
        if listed {
            elements.numbers(positions.clone(), numbers);
        }
        for (slot, attribute) in layout.into_iter().enumerate() {
            let room = &mut room[slot..];
            let source = sources.split_first().filter(|(source, _)| source.attribute == attribute);
            match source {
                Some((source, _)) if listed => {
                    (0..)
                        .zip(&*numbers)
                        .for_each(|(n, &number)| room[n * *stride] = source.element(number as usize));
                }
                Some((source, _)) => source.spread(positions.start, room, *stride),
                None => (0..positions.len()).for_each(|n| room[n * *stride] = self.state.current[attribute]),
            }
            sources = source.map_or(sources, |(_, rest)| rest);
        }
        *count += positions.len();
    }

    /// Draws what is staged, and keeps the vertices that the rest of the run shares with it.
    #[inline(never)]
    fn spill(&mut self) {
        self.draw_staged(true);
        let Staging { mode: Some(mode), stride, count, continues, vertices, materials, .. } =
            &mut self.staging
        else {
            return;
        };
        let (hub, first_kept) = (usize::from(mode.has_hub()), *count - mode.overlap());
        vertices.copy_within(first_kept * *stride..*count * *stride, hub * *stride);
        for (until, _) in materials.iter_mut() {
            *until = hub + until.saturating_sub(first_kept);
        }
        materials.dedup_by_key(|(until, _)| *until);
        materials.retain(|(until, _)| *until > 0);
        (*count, *continues) = (hub + mode.overlap(), true);
    }

    /// Lets the vertices that are staged keep the materials that they were given with.
    pub(crate) fn before_material_change(&mut self) {
        let Staging { mode: Some(mode), count, .. } = self.staging else { return };
        if count == 0 || !self.state.on(Capability::Lighting) {
            return;
        }
        if mode.independent_size().is_some_and(|size| count % size == 0) {
            self.spill();
        } else if self.staging.materials.last().is_none_or(|(until, _)| *until < count) {
            self.staging.materials.push((count, self.state.lighting.materials));
        }
    }

    /// A context outlives a panic in the driver, so a panic ends the run and renews its buffers.
    #[inline]
    fn draw_staged(&mut self, unfinished: bool) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| self.take_and_draw(unfinished))) {
            self.staging = Staging::default();
            resume_unwind(panic);
        }
    }

    #[inline]
    fn take_and_draw(&mut self, unfinished: bool) {
        let Staging { mode: Some(mode), count, continues, layout, stride, .. } = self.staging else { return };
        // A material may have changed since Begin.
        self.prepare();
        let mut staged = std::mem::take(&mut self.staging.vertices);
        let vertices = &mut staged[..count * stride];
        if self.prepared.is_native(mode.class()) && self.staging.materials.is_empty() {
            self.merge(mode, vertices, count);
        } else {
            let materials = std::mem::take(&mut self.staging.materials);
            self.draw_on_cpu(Part { mode, count, continues, unfinished }, vertices, layout, &materials);
            self.staging.materials = materials;
        }
        self.staging.vertices = staged;
    }

    #[inline]
    fn merge(&mut self, mode: Mode, vertices: &mut [Vec4], count: usize) {
        if count == 0 || !self.attach_for_native() {
            return;
        }
        let Staging { layout, stride, .. } = self.staging;
        let class = mode.class();
        let state = match self.prepared.recorded.batches[usize::from(class == Class::Point)] {
            Some(state) => state,
            None => self.batch_state(class),
        };
        if !self.recorder.unmerged && self.prepared.shader.units.iter().any(Option::is_some) {
            self.generate_from_object_coordinates(vertices);
        }
        let first = self.recorder.vertices(vertices, count, stride);
        if !self.recorder.unmerged {
            let normals = match layout.contains(Attribute::Normal) {
                false => Normals::Absent,
                true if self.state.on(Capability::RescaleNormal) => Normals::Rescaled,
                true => Normals::Transformed,
            };
            self.recorder.transform_last(vertices.len(), stride, &self.matrices.modelview.top, normals);
        }
        self.recorder.batch(&state, stride, |indices| append_indices(mode, count, |n| first + n, indices));
    }

    #[inline(never)]
    fn batch_state(&mut self, class: Class) -> DrawState {
        let layout = self.staging.layout;
        let inputs = layout - AttributeSet::EDGE_FLAG;
        let mut key = self.prepared.native_key(class, VertexLayout::Packed(layout), inputs);
        if self.recorder.unmerged {
            return self.native_state(&key);
        }
        key.shader.features -= Features::OBJECT_SPACE;
        for generator in key.shader.units.iter_mut().flatten().flat_map(|unit| &mut unit.generators) {
            generator.take_if(|mode| *mode == TexGenMode::ObjectLinear);
        }
        let state = self.native_state(&key);
        *self.prepared.recorded.batches[usize::from(class == Class::Point)].insert(state)
    }

    /// The shader sees only eye coordinates of a merged vertex, so this generation is done here.
    fn generate_from_object_coordinates(&self, vertices: &mut [Vec4]) {
        for (index, unit) in self.prepared.shader.units.iter().enumerate() {
            let Some(unit) = unit.as_ref().filter(|unit| unit.generators != [None; 4]) else { continue };
            let Some(slot) = self.staging.layout.slot(Attribute::tex_coord(index)) else { continue };
            for coord in (0..4).filter(|&coord| unit.generators[coord] == Some(TexGenMode::ObjectLinear)) {
                let plane = self.state.texturing.units[index].generators[coord].object_plane;
                for vertex in vertices.chunks_exact_mut(self.staging.stride) {
                    vertex[slot][coord] = plane.dot(vertex[0]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_context_draws_again_after_a_panic_in_a_draw() {
        let mut gl = Context::headless(4, 4).unwrap();
        gl.begin(Mode::Triangles).unwrap();
        gl.staging.count = gl.staging.vertices.len() + 1;
        assert!(catch_unwind(AssertUnwindSafe(|| gl.end())).is_err());
        gl.rect([-1.0, -1.0], [1.0, 1.0]).unwrap();
        assert_eq!(gl.image().unwrap().pixel(2, 2), [255; 4]);
    }
}
