//! GL's ten modes as points, lines and triangles.
//!
//! - this file: which vertices make each primitive, and how a long run of vertices is cut up
//! - `items`: the lists of words that the GPU draws them from

mod items;

use std::ops::Range;

pub(crate) use items::{Topology, VERTEX_NUMBERS};

use crate::Mode;

/// What a mode draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Point,
    Line,
    Polygon,
}

/// Vertices of one mode: all those between a Begin and an End, or a part of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part {
    pub mode: Mode,
    pub count: usize,
    /// It starts with vertices that the part before ended with.
    pub continues: bool,
    /// Another part follows.
    pub unfinished: bool,
}

/// A part whose vertices follow one another from `first` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub first: usize,
    pub part: Part,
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

    /// Whether `count` vertices are whole primitives that share none, so that more can follow them.
    #[inline]
    pub(crate) fn is_complete(self, count: usize) -> bool {
        match self {
            Self::Points => true,
            Self::Lines => count.is_multiple_of(2),
            Self::Triangles => count.is_multiple_of(3),
            Self::Quads => count.is_multiple_of(4),
            _ => false,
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

impl Run {
    pub fn vertices(self) -> Range<usize> {
        self.first..self.first + self.part.count
    }

    /// Takes `next` in, if the two draw what one longer run does.
    #[inline]
    pub fn absorb(&mut self, next: Self) -> bool {
        let Part { mode, count, .. } = self.part;
        let follows = next.first == self.first + count && next.part.mode == mode && mode.is_complete(count);
        if follows {
            self.part.count += next.part.count;
        }
        follows
    }
}

impl Part {
    #[inline]
    pub fn whole(mode: Mode, count: usize) -> Self {
        Self { mode, count, continues: false, unfinished: false }
    }

    pub fn line_count(self) -> usize {
        match self.mode {
            Mode::Lines => self.count / 2,
            Mode::LineLoop if self.count > 1 => {
                self.count - usize::from(self.continues) - usize::from(self.unfinished)
            }
            _ => self.count.saturating_sub(1),
        }
    }

    /// Whether the edge that starts at `corner` is a cut between the parts of a long polygon.
    pub fn is_cut(self, corner: usize) -> bool {
        self.mode == Mode::Polygon
            && ((self.continues && corner == 0) || (self.unfinished && corner + 1 == self.count))
    }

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

/// Cuts `range` into overlapping runs of at most `size` vertices, a multiple of 12, that together
/// draw the same. A mode with a hub cannot be cut so, and stays whole.
#[inline]
pub(crate) fn split(mode: Mode, range: Range<usize>, size: usize) -> impl Iterator<Item = Run> {
    let size = if mode.has_hub() { usize::MAX } else { size };
    let mut first = range.start;
    std::iter::from_fn(move || {
        let count =
            Some(size.min(range.end.saturating_sub(first))).filter(|&count| count > mode.overlap())?;
        let continues = first > range.start && mode.overlap() > 0;
        let run = Run { first, part: Part { continues, ..Part::whole(mode, count) } };
        first += count - mode.overlap();
        Some(run)
    })
}

/// Cuts a list of vertices into lists that draw just its primitives whose vertices are all `present`.
pub(crate) fn present_primitives(
    mode: Mode,
    numbers: &[u32],
    present: impl Fn(u32) -> bool,
) -> Vec<(Mode, Vec<u32>)> {
    let all = |vertices: &&[u32]| vertices.iter().all(|&number| present(number));
    if let Some(size) = mode.independent_size() {
        return vec![(mode, numbers.chunks_exact(size).filter(all).flatten().copied().collect())];
    }
    let (mut lists, mut start) = (Vec::new(), 0);
    for stretch in numbers.split(|&number| !present(number)) {
        let is_odd = start % 2 == 1 && !stretch.is_empty();
        lists.push(match mode {
            Mode::TriangleFan if start > 0 && present(numbers[0]) => {
                (mode, [&numbers[..1], stretch].concat())
            }
            Mode::TriangleFan | Mode::Polygon if start > 0 => break,
            // A triangle of no area keeps the winding.
            Mode::TriangleStrip if is_odd => (mode, [&stretch[..1], stretch].concat()),
            Mode::QuadStrip if is_odd => (mode, stretch[1..].to_vec()),
            Mode::LineLoop => (Mode::LineStrip, stretch.to_vec()),
            _ => (mode, stretch.to_vec()),
        });
        start += stretch.len() + 1;
    }
    if let (Mode::LineLoop, &[first, .., last]) = (mode, numbers) {
        lists.extend(all(&&[last, first][..]).then(|| (Mode::Lines, vec![last, first])));
    }
    lists
}
