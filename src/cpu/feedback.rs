//! Feedback: primitives as numbers, where they would have been rasterised.

use super::{Bounded, Sink, Vertex};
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

    pub fn primitive(&mut self, token: u32, vertices: &[&Vertex], indexed: bool) {
        self.values.extend([token as f32]);
        vertices.iter().for_each(|vertex| self.vertex(vertex, indexed));
    }

    fn vertex(&mut self, vertex: &Vertex, indexed: bool) {
        let color = if indexed { 1 } else { 4 };
        let counts = match self.kind {
            FeedbackType::Xy => [2, 0, 0],
            FeedbackType::Xyz => [3, 0, 0],
            FeedbackType::XyzColor => [3, color, 0],
            FeedbackType::XyzColorTexture => [3, color, 4],
            FeedbackType::XyzwColorTexture => [4, color, 4],
        };
        for (vector, count) in
            [vertex.window, vertex.colors[0][0], vertex.tex_coords[0]].into_iter().zip(counts)
        {
            self.values.extend(vector.to_array().into_iter().take(count));
        }
    }

    pub(super) fn sink(&mut self, indexed: bool) -> impl Sink {
        Writer { feedback: self, indexed }
    }
}

struct Writer<'a> {
    feedback: &'a mut Feedback,
    indexed: bool,
}

impl Sink for Writer<'_> {
    fn point(&mut self, vertex: &Vertex) {
        self.feedback.primitive(token::POINT_TOKEN, &[vertex], self.indexed);
    }

    fn line(&mut self, ends: [&Vertex; 2], restarts_stipple: bool) {
        let token = if restarts_stipple { token::LINE_RESET_TOKEN } else { token::LINE_TOKEN };
        self.feedback.primitive(token, &ends, self.indexed);
    }

    fn polygon(&mut self, corners: &[Vertex], _: impl ExactSizeIterator<Item = Vertex>) {
        self.feedback.values.extend([token::POLYGON_TOKEN as f32, corners.len() as f32]);
        corners.iter().for_each(|corner| self.feedback.vertex(corner, self.indexed));
    }
}
