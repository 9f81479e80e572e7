//! Feedback: primitives as numbers, where they would have been rasterised.

use glam::Vec4;

use super::assemble::{Corner, Sink};
use super::bounded::Bounded;
use super::shading::Shade;
use crate::state::raster::RasterPosition;
use crate::{FeedbackType, token};

pub(crate) struct Feedback {
    pub values: Bounded<f32>,
    pub kind: FeedbackType,
}

impl Default for Feedback {
    fn default() -> Self {
        Self { values: Bounded::default(), kind: FeedbackType::Xy }
    }
}

impl Feedback {
    pub fn new(capacity: usize, kind: FeedbackType) -> Self {
        Self { values: Bounded::new(capacity), kind }
    }

    /// Gives feedback on an image at the raster position.
    pub fn image(&mut self, token: u32, position: &RasterPosition, indexed: bool) {
        let color = if indexed { Vec4::splat(position.index) } else { position.color };
        let shade = Shade { colors: [[color; 2]; 2], tex_coord: position.tex_coords[0] };
        self.primitive(token, [(position.window, &shade)], indexed);
    }

    fn primitive<const N: usize>(&mut self, token: u32, vertices: [Corner<Shade>; N], indexed: bool) {
        self.values.extend([token as f32]);
        vertices.into_iter().for_each(|vertex| self.vertex(vertex, indexed));
    }

    fn vertex(&mut self, (window, shade): Corner<Shade>, indexed: bool) {
        let color = if indexed { 1 } else { 4 };
        let counts = match self.kind {
            FeedbackType::Xy => [2, 0, 0],
            FeedbackType::Xyz => [3, 0, 0],
            FeedbackType::XyzColor => [3, color, 0],
            FeedbackType::XyzColorTexture => [3, color, 4],
            FeedbackType::XyzwColorTexture => [4, color, 4],
        };
        for (vector, count) in [window, shade.colors[0][0], shade.tex_coord].into_iter().zip(counts) {
            self.values.extend(vector.to_array().into_iter().take(count));
        }
    }

    pub(super) fn sink(&mut self, indexed: bool) -> impl Sink<Shade> {
        Writer { feedback: self, indexed }
    }
}

struct Writer<'a> {
    feedback: &'a mut Feedback,
    indexed: bool,
}

impl Sink<Shade> for Writer<'_> {
    fn point(&mut self, vertex: Corner<Shade>) {
        self.feedback.primitive(token::POINT_TOKEN, [vertex], self.indexed);
    }

    fn line(&mut self, ends: [Corner<Shade>; 2], restarts_stipple: bool) {
        let token = if restarts_stipple { token::LINE_RESET_TOKEN } else { token::LINE_TOKEN };
        self.feedback.primitive(token, ends, self.indexed);
    }

    fn polygon<'a>(&mut self, corners: impl ExactSizeIterator<Item = Corner<'a, Shade>>) {
        self.feedback.values.extend([token::POLYGON_TOKEN as f32, corners.len() as f32]);
        corners.for_each(|corner| self.feedback.vertex(corner, self.indexed));
    }
}
