//! Records triangles whose vertices are shaded already.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::Vertex;
use crate::Mode;
use crate::draw::ShadedState;
use crate::primitive::append_indices;
use crate::record::Recorder;
use crate::rect::Rect;
use crate::state::attribute::{Attribute, AttributeSet};

pub(crate) struct Painter<'a> {
    recorder: &'a mut Recorder,
    state: &'a ShadedState,
    scissor: Rect,
}

impl<'a> Painter<'a> {
    #[inline]
    pub fn new(recorder: &'a mut Recorder, state: &'a ShadedState, scissor: Rect) -> Self {
        Self { recorder, state, scissor }
    }

    /// Draws a quadrilateral. `place` gives each corner's window x, y and z and clip w, and `value`
    /// an attribute at all four.
    #[inline]
    pub(super) fn quad(&mut self, place: [Vec4; 4], value: impl Fn(Attribute) -> [Vec4; 4]) {
        let stride = self.state.stride;
        let (first, vertices) = self.recorder.room_for_vertices(4, stride);
        let mut put =
            |slot: usize, values: [Vec4; 4]| (0..4).for_each(|n| vertices[n * stride + slot] = values[n]);
        put(0, place.map(position));
        (1..)
            .zip(self.state.layout - AttributeSet::POSITION)
            .for_each(|(slot, attribute)| put(slot, value(attribute)));
        self.fan(first, 4, place.into_iter());
    }

    /// Draws a convex polygon in eye coordinates, as a fan around its first corner. `clipped` is
    /// what shows of it.
    pub(super) fn polygon(&mut self, corners: impl ExactSizeIterator<Item = Vertex>, clipped: &[Vertex]) {
        let count = corners.len();
        let (first, vertices) = self.recorder.room_for_vertices(count, self.state.stride);
        for (packed, corner) in vertices.chunks_exact_mut(self.state.stride).zip(corners) {
            packed
                .iter_mut()
                .zip(self.state.layout)
                .for_each(|(slot, attribute)| *slot = corner.value(attribute));
        }
        self.fan(first, count, clipped.iter().map(|corner| corner.window));
    }

    /// Draws `count` vertices from `first` on, which stay within `outline` in the window.
    #[inline]
    fn fan(&mut self, first: u32, count: usize, outline: impl Iterator<Item = Vec4>) {
        if !self.state.reads_destination || self.snapshot(outline) {
            let append = |indices: &mut _| append_indices(Mode::Polygon, count, |n| first + n, indices);
            self.recorder.batch(&self.state.state, self.state.stride, append);
        }
    }

    /// Takes a snapshot under `outline`, and says whether there is anything under it.
    fn snapshot(&mut self, outline: impl Iterator<Item = Vec4>) -> bool {
        let (low, high) = outline.fold((Vec2::INFINITY, Vec2::NEG_INFINITY), |(low, high), at| {
            (low.min(at.xy()), high.max(at.xy()))
        });
        let area = Rect::between(low.floor().as_ivec2().into(), high.ceil().as_ivec2().into())
            .intersection(self.scissor);
        if !area.is_empty() {
            self.recorder.snapshot(area);
        }
        !area.is_empty()
    }

    /// A rectangle between opposite corners, with `raster` giving that attribute at each.
    pub fn rectangle(&mut self, vertex: &Vertex, [from, to]: [Vec2; 2], raster: impl Fn(Vec2) -> Vec4) {
        let corners = [from, Vec2::new(to.x, from.y), to, Vec2::new(from.x, to.y)];
        self.quad(corners.map(|at| at.extend(vertex.window.z).extend(1.0)), |attribute| match attribute {
            Attribute::Raster => corners.map(&raster),
            _ => [vertex.value(attribute); 4],
        });
    }
}

/// Homogeneous window coordinates, within the depth range, where no GPU clips them again.
#[inline]
fn position(window: Vec4) -> Vec4 {
    const LOW: Vec4 = Vec4::new(f32::NEG_INFINITY, f32::NEG_INFINITY, 0.0, 1.0);
    const HIGH: Vec4 = Vec4::new(f32::INFINITY, f32::INFINITY, 1.0, 1.0);
    window.max(LOW).min(HIGH) * window.wwww()
}

impl Vertex {
    /// An attribute of a corner that is made from this vertex.
    #[inline]
    pub(super) fn value(&self, attribute: Attribute) -> Vec4 {
        match attribute {
            Attribute::Position => self.eye,
            Attribute::Color | Attribute::Index => self.colors[0][0],
            Attribute::SecondaryColor => self.colors[0][1],
            Attribute::FogCoord => Vec4::splat(self.fog),
            Attribute::TexCoord0 | Attribute::TexCoord1 | Attribute::TexCoord2 | Attribute::TexCoord3 => {
                self.tex_coords[attribute as usize - Attribute::TexCoord0 as usize]
            }
            _ => Vec4::ZERO,
        }
    }
}
