//! Records triangles that are given in window coordinates.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::Vertex;
use crate::draw::WindowState;
use crate::record::Recorder;
use crate::rect::Rect;
use crate::state::attribute::Attribute;

pub(crate) struct Painter<'a> {
    recorder: &'a mut Recorder,
    state: &'a WindowState,
    scissor: Rect,
    stride: usize,
    /// The index of the first corner of the shape in hand.
    first: u32,
}

impl<'a> Painter<'a> {
    #[inline]
    pub fn new(recorder: &'a mut Recorder, state: &'a WindowState, scissor: Rect) -> Self {
        let stride = state.layout.len();
        Self { first: recorder.vertices(&[], stride), recorder, state, scissor, stride }
    }

    /// Adds a corner at `window` (x, y, z and clip w), whose other attributes `value` gives.
    #[inline]
    pub(super) fn corner(&mut self, window: Vec4, value: impl Fn(Attribute) -> Vec4) {
        // Within the depth range, where no GPU clips it again.
        let position =
            window.max(Vec4::NEG_INFINITY.with_z(0.0)).min(Vec4::INFINITY.with_z(1.0)).with_w(1.0) * window.w;
        let vertices = &mut self.recorder.recording.vertices;
        vertices.push(position);
        self.state.layout.into_iter().skip(1).for_each(|attribute| vertices.push(value(attribute)));
    }

    /// Draws the `count` corners in hand as a fan.
    #[inline]
    pub(super) fn fan(&mut self, count: u32) {
        let first = self.first;
        self.first += count;
        if self.state.reads_destination && !self.snapshot(first) {
            return;
        }
        let triangles = (first + 2..first + count).flat_map(|corner| [first, corner - 1, corner]);
        self.recorder.batch(&self.state.state, self.stride, |indices| indices.extend(triangles));
    }

    /// Takes a snapshot under the corners from `first` on, and says whether they can touch anything.
    fn snapshot(&mut self, first: u32) -> bool {
        let positions =
            self.recorder.recording.vertices[first as usize * self.stride..].iter().step_by(self.stride);
        let corners = positions.map(|position| position.xy() / position.w);
        let (low, high) =
            corners.fold((Vec2::INFINITY, Vec2::NEG_INFINITY), |(low, high), at| (low.min(at), high.max(at)));
        let area = Rect::between(low.floor().as_ivec2().into(), high.ceil().as_ivec2().into())
            .intersection(self.scissor);
        if !area.is_empty() {
            self.recorder.snapshot(area);
        }
        !area.is_empty()
    }

    /// A rectangle between opposite corners, with `raster` giving that attribute at each.
    pub fn rectangle(&mut self, vertex: &Vertex, [from, to]: [Vec2; 2], raster: impl Fn(Vec2) -> Vec4) {
        for at in [from, Vec2::new(to.x, from.y), to, Vec2::new(from.x, to.y)] {
            let raster = raster(at);
            self.corner(at.extend(vertex.window.z).extend(1.0), |attribute| vertex.value(attribute, raster));
        }
        self.fan(4);
    }
}

impl Vertex {
    /// An attribute of a corner that is made from this vertex.
    #[inline]
    pub(super) fn value(&self, attribute: Attribute, raster: Vec4) -> Vec4 {
        match attribute {
            Attribute::Color | Attribute::Index => self.colors[0][0],
            Attribute::SecondaryColor => self.colors[0][1],
            Attribute::FogCoord => Vec4::splat(self.fog),
            Attribute::TexCoord0 | Attribute::TexCoord1 | Attribute::TexCoord2 | Attribute::TexCoord3 => {
                self.tex_coords[attribute as usize - Attribute::TexCoord0 as usize]
            }
            _ => raster,
        }
    }
}
