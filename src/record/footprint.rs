//! Where packed vertices fall in the window. This only bounds a draw: the GPU places it.

use std::cell::RefCell;
use std::mem::offset_of;
use std::ops::Range;

use glam::{Mat4, Vec4, Vec4Swizzles};

use super::key::{Features, PipelineKey, VertexLayout};
use super::object::ObjectLayout;
use super::uniforms::{self, Block, Expansion, View};
use super::{DrawState, Recording};
use crate::rect::Rect;
use crate::state::attribute::{Attribute, AttributeSet};

/// Cells along each side of a grid.
const CELLS: usize = 128;
/// A dot reaches half a pixel beyond its vertex.
const LEAST_REACH: f32 = 0.51;

/// The packed vertices of a recording, as one state draws them.
pub(super) struct Footprints<'a> {
    recording: &'a Recording,
    layout: AttributeSet,
    stride: usize,
    objects: ObjectLayout,
    /// The places of the last vertex's object, and its matrix to clip coordinates.
    known: RefCell<(Range<usize>, Mat4)>,
    projection: Mat4,
    to_window: Vec4,
    reach: f32,
    scissor: Rect,
    /// A program may put a vertex anywhere.
    is_programmed: bool,
}

/// The attributes of a batch's vertices.
pub(super) fn packed_layout(key: &PipelineKey) -> AttributeSet {
    match key.layout {
        VertexLayout::Packed(layout) | VertexLayout::Owned(layout) => layout,
        VertexLayout::Streams { .. } => unreachable!("a batch's vertices are packed"),
    }
}

impl<'a> Footprints<'a> {
    #[inline(always)]
    pub fn new(recording: &'a Recording, state: &DrawState) -> Self {
        let (key, dynamic) =
            (&recording.pipelines[state.pipeline as usize], &recording.dynamics[state.dynamic as usize]);
        let block = |block: Block| state.uniforms[block as usize];
        let (to_window, reach) = if key.shader.topology.is_expanded() {
            let expansion: Expansion = uniforms::read(&recording.uniforms, block(Block::Expansion));
            (expansion.to_window, expansion.reach)
        } else {
            (uniforms::to_window(dynamic.viewport), LEAST_REACH)
        };
        Self {
            recording,
            layout: packed_layout(key),
            stride: packed_layout(key).len(),
            known: RefCell::default(),
            objects: ObjectLayout::of(&key.shader),
            projection: uniforms::read(
                &recording.uniforms,
                block(Block::View) + offset_of!(View, projection) as u32,
            ),
            to_window,
            reach,
            scissor: dynamic.scissor,
            is_programmed: key.shader.features.contains(Features::VERTEX_PROGRAM),
        }
    }

    #[inline]
    pub fn attribute(&self, vertex: u32, attribute: Attribute) -> Option<Vec4> {
        Some(self.recording.vertices[vertex as usize * self.stride + self.layout.slot(attribute)?])
    }

    #[inline(always)]
    pub fn clip(&self, vertex: u32) -> Vec4 {
        let at = vertex as usize * self.stride;
        let mut known = self.known.borrow_mut();
        if !known.0.contains(&at) {
            let Recording { ownership, objects, .. } = self.recording;
            let stretch = self.recording.ownership_at(at);
            let ((start, object), next) = (ownership[stretch], ownership.get(stretch + 1));
            let places = start as usize..next.map_or(usize::MAX, |&(next, _)| next as usize);
            *known = (places, self.projection * self.objects.modelview(objects, object));
        }
        known.1 * self.recording.vertices[at]
    }

    /// The pixels that a convex primitive with these vertices may touch.
    #[inline]
    pub fn area(&self, vertices: impl Iterator<Item = u32>) -> Rect {
        if self.is_programmed {
            return self.scissor;
        }
        let (mut low, mut high, mut is_bounded) = (Vec4::INFINITY, Vec4::NEG_INFINITY, true);
        for vertex in vertices {
            let clip = self.attribute(vertex, Attribute::Corner).unwrap_or_else(|| self.clip(vertex));
            let window = clip.xyxy() / clip.wwww() * self.to_window.xyxy() + self.to_window.zwzw();
            is_bounded &= clip.w > 0.0 && window.is_finite();
            (low, high) = (low.min(window), high.max(window));
        }
        if !is_bounded {
            return self.scissor;
        }
        let [low, high] =
            [(low - self.reach).floor(), (high + self.reach).ceil()].map(|end| end.xy().as_ivec2());
        let corner = [self.scissor.x, self.scissor.y].into();
        Rect::between(low.max(corner).into(), high.into()).intersection(self.scissor)
    }
}

/// Something for each small square of a framebuffer.
#[derive(Default)]
pub(super) struct Grid<T> {
    cells: Vec<T>,
    /// A cell's side is 2 to this power.
    shift: u32,
}

impl<T: Copy + Default> Grid<T> {
    pub fn reset(&mut self, [width, height]: [u32; 2]) {
        self.shift = width.max(height).div_ceil(CELLS as u32).next_power_of_two().ilog2();
        self.cells.clear();
        self.cells.resize(CELLS * CELLS, T::default());
    }

    /// The cells under `area`, which lies in the framebuffer, row by row.
    pub fn rows(&mut self, area: Rect) -> impl Iterator<Item = &mut [T]> {
        let span = |first: i32, end: i32| -> Range<usize> {
            if area.is_empty() {
                0..0
            } else {
                first as usize >> self.shift..((end - 1) as usize >> self.shift) + 1
            }
        };
        let (columns, rows) = (span(area.x, area.right()), span(area.y, area.top()));
        self.cells.as_chunks_mut::<CELLS>().0[rows].iter_mut().map(move |row| &mut row[columns.clone()])
    }
}
