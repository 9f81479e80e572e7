//! GL's ten modes as points, lines and triangles.
//!
//! - this file: which vertices make each primitive, and how a long run of vertices is cut up
//! - `indices`: index lists for the GPU

mod indices;

use std::ops::Range;

pub(crate) use indices::append_indices;

use crate::Mode;

/// What a mode draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Point,
    Line,
    Polygon,
}

/// Vertices of one mode: all those between a Begin and an End, or a part of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub mode: Mode,
    pub count: usize,
    /// It starts with vertices that the part before ended with.
    pub continues: bool,
    /// Another part follows.
    pub unfinished: bool,
}

/// A polygon's vertices in order around it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Corners {
    Triangle([usize; 3]),
    Quad([usize; 4]),
    /// This many, from the first on.
    Polygon(usize),
}

impl Mode {
    #[inline]
    pub(crate) fn class(self) -> Class {
        match self {
            Self::Points => Class::Point,
            Self::Lines | Self::LineLoop | Self::LineStrip => Class::Line,
            _ => Class::Polygon,
        }
    }

    /// The vertices in each primitive, for the modes whose primitives share none.
    pub(crate) fn independent_size(self) -> Option<usize> {
        match self {
            Self::Points => Some(1),
            Self::Lines => Some(2),
            Self::Triangles => Some(3),
            Self::Quads => Some(4),
            _ => None,
        }
    }

    /// Whether the first vertex is needed to the end.
    pub(crate) fn has_hub(self) -> bool {
        matches!(self, Self::LineLoop | Self::TriangleFan | Self::Polygon)
    }

    /// How many of a part's last vertices the next part starts with, after the hub. This holds for
    /// parts of a multiple of 12 vertices, which end on a whole primitive and keep a strip's winding.
    pub(crate) fn overlap(self) -> usize {
        match self {
            Self::TriangleStrip | Self::QuadStrip => 2,
            _ => usize::from(self.independent_size().is_none()),
        }
    }

    /// Whether edge flags apply. Every edge of a strip's or a fan's polygons is drawn.
    pub(crate) fn has_edge_flags(self) -> bool {
        matches!(self, Self::Triangles | Self::Quads | Self::Polygon)
    }
}

impl Part {
    /// Each line's ends, and whether it starts the stipple afresh. The second end gives a flat colour.
    pub fn lines(self) -> impl Iterator<Item = ([usize; 2], bool)> {
        let separate = self.mode == Mode::Lines;
        let looped = self.mode == Mode::LineLoop;
        let first = usize::from(looped && self.continues);
        let open = (first..self.count.saturating_sub(1))
            .step_by(if separate { 2 } else { 1 })
            .map(move |start| ([start, start + 1], separate || (start == 0 && !self.continues)));
        let closing = (looped && !self.unfinished && self.count > 1).then(|| ([self.count - 1, 0], false));
        open.chain(closing)
    }

    pub fn polygon_count(self) -> usize {
        match self.mode {
            Mode::Triangles => self.count / 3,
            Mode::TriangleStrip | Mode::TriangleFan => self.count.saturating_sub(2),
            Mode::Quads => self.count / 4,
            Mode::QuadStrip => self.count.saturating_sub(2) / 2,
            Mode::Polygon => usize::from(self.count >= 3),
            _ => 0,
        }
    }

    /// Polygon `n`'s corners, and which of them gives a flat colour.
    pub fn polygon(self, n: usize) -> (Corners, usize) {
        match self.mode {
            Mode::Triangles => (Corners::Triangle([3 * n, 3 * n + 1, 3 * n + 2]), 2),
            Mode::TriangleStrip => (Corners::Triangle([n + n % 2, n + 1 - n % 2, n + 2]), 2),
            Mode::TriangleFan => (Corners::Triangle([0, n + 1, n + 2]), 2),
            Mode::Quads => (Corners::Quad([4 * n, 4 * n + 1, 4 * n + 2, 4 * n + 3]), 3),
            Mode::QuadStrip => (Corners::Quad([2 * n, 2 * n + 1, 2 * n + 3, 2 * n + 2]), 2),
            _ => (Corners::Polygon(self.count), 0),
        }
    }
}

impl Corners {
    pub fn len(&self) -> usize {
        match self {
            Self::Triangle(_) => 3,
            Self::Quad(_) => 4,
            Self::Polygon(count) => *count,
        }
    }

    /// The vertex at corner `n`.
    pub fn get(&self, n: usize) -> usize {
        match self {
            Self::Triangle(corners) => corners[n],
            Self::Quad(corners) => corners[n],
            Self::Polygon(_) => n,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len()).map(|n| self.get(n))
    }
}

/// Cuts `range` into overlapping ranges of at most `size` vertices, a multiple of 12, that together
/// draw the same. A mode with a hub cannot be cut so.
pub(crate) fn split(mode: Mode, range: Range<usize>, size: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = range.start..range.end.saturating_sub(mode.overlap());
    starts.step_by(size - mode.overlap()).map(move |start| start..range.end.min(start + size))
}
