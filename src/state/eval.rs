//! Evaluator maps and grids.

use glam::Vec4;

use super::attribute::Attribute;
use crate::MapTarget;
use crate::limits::EVAL_ORDER;

/// Evenly spaced values of one evaluator coordinate.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub segments: i32,
    pub domain: [f32; 2],
}

impl Default for Grid {
    fn default() -> Self {
        Self { segments: 1, domain: [0.0, 1.0] }
    }
}

impl Grid {
    pub fn at(&self, step: i32) -> f32 {
        let [from, to] = self.domain;
        // The last point is exact, so that neighbouring patches meet.
        if step == self.segments { to } else { from + step as f32 * ((to - from) / self.segments as f32) }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Grids {
    pub curve: Grid,
    pub surface: [Grid; 2],
}

/// A Bézier patch. A curve is a patch of order 1 along v.
#[derive(Clone)]
pub(crate) struct Map {
    pub orders: [usize; 2],
    pub domains: [[f32; 2]; 2],
    /// v varies fastest. Missing components are 0, 0, 0, 1.
    pub points: Vec<Vec4>,
}

/// A value of a map, with its derivatives along u and v.
pub(crate) struct Sample {
    pub value: Vec4,
    pub tangents: [Vec4; 2],
}

impl Map {
    pub fn initial(target: MapTarget) -> Self {
        let point = super::attribute::Current::default()[target.attribute()];
        Self { orders: [1; 2], domains: [[0.0, 1.0]; 2], points: vec![point] }
    }

    pub fn sample(&self, at: [f32; 2]) -> Sample {
        let [u, v] = [0, 1].map(|axis| {
            let [from, to] = self.domains[axis];
            bernstein(self.orders[axis], (at[axis] - from) / (to - from))
        });
        let mut sample = Sample { value: Vec4::ZERO, tangents: [Vec4::ZERO; 2] };
        for (row, (weight, slope)) in self.points.chunks_exact(self.orders[1]).zip(u) {
            let value: Vec4 = row.iter().zip(&v).map(|(point, (weight, _))| *point * *weight).sum();
            let tangent: Vec4 = row.iter().zip(&v).map(|(point, (_, slope))| *point * *slope).sum();
            sample.value += value * weight;
            sample.tangents[0] += value * slope;
            sample.tangents[1] += tangent * weight;
        }
        sample
    }
}

/// The Bernstein polynomials of `order` at `t`, each with its derivative.
fn bernstein(order: usize, t: f32) -> [(f32, f32); EVAL_ORDER] {
    let mut basis = [(0.0, 0.0); EVAL_ORDER];
    basis[0].0 = 1.0;
    for degree in 1..order {
        for index in (0..=degree).rev() {
            let (here, before) = (basis[index].0, index.checked_sub(1).map_or(0.0, |index| basis[index].0));
            basis[index] = (here * (1.0 - t) + before * t, degree as f32 * (before - here));
        }
    }
    basis
}

impl MapTarget {
    /// How many maps there are for curves, and again for surfaces.
    pub(crate) const PER_DIMENSION: usize = 9;

    fn shape(self) -> (Attribute, usize) {
        use Attribute::*;
        let shapes: [_; Self::PER_DIMENSION] = [
            (Color, 4),
            (Index, 1),
            (Normal, 3),
            (TexCoord0, 1),
            (TexCoord0, 2),
            (TexCoord0, 3),
            (TexCoord0, 4),
            (Position, 3),
            (Position, 4),
        ];
        shapes[self as usize % Self::PER_DIMENSION]
    }

    pub(crate) fn attribute(self) -> Attribute {
        self.shape().0
    }

    /// The numbers in each control point.
    pub(crate) fn components(self) -> usize {
        self.shape().1
    }

    pub(crate) fn dimensions(self) -> usize {
        self as usize / Self::PER_DIMENSION + 1
    }
}
