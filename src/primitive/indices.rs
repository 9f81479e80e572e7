//! Index lists for the GPU.
//!
//! A polygon becomes a fan around the vertex that gives its flat colour, as wgpu takes that colour
//! from a triangle's first vertex. Smooth polygons are cut the same way, so that their depths do
//! not depend on the shade model.

use crate::Mode;

/// Appends the point or triangle list of `count` vertices, each number passed through `index`.
/// Incomplete primitives are dropped. Lines have no list: `cpu` expands them.
///
/// The list of fewer vertices is a prefix of the list of more, so one buffer serves every count.
#[inline]
pub(crate) fn append_indices(mode: Mode, count: usize, index: impl Fn(u32) -> u32, list: &mut Vec<u32>) {
    let count = count as u32;
    let in_strip = count.saturating_sub(2);
    match mode {
        Mode::Points => append(list, count, &index, |n| [n]),
        Mode::Lines | Mode::LineLoop | Mode::LineStrip => {}
        Mode::Triangles => append(list, count / 3, &index, |n| [2, 0, 1].map(|k| 3 * n + k)),
        Mode::TriangleStrip => append(list, in_strip, &index, |n| [n + 2, n + n % 2, n + 1 - n % 2]),
        Mode::TriangleFan => append(list, in_strip, &index, |n| [n + 2, 0, n + 1]),
        Mode::Polygon => append(list, in_strip, &index, |n| [0, n + 1, n + 2]),
        Mode::Quads => append(list, count / 4, &index, |n| [3, 0, 1, 3, 1, 2].map(|k| 4 * n + k)),
        Mode::QuadStrip => append(list, in_strip / 2, &index, |n| [3, 2, 0, 3, 0, 1].map(|k| 2 * n + k)),
    }
}

#[inline]
fn append<const N: usize>(
    list: &mut Vec<u32>,
    primitives: u32,
    index: &impl Fn(u32) -> u32,
    corners: impl Fn(u32) -> [u32; N],
) {
    list.reserve(primitives as usize * N);
    (0..primitives).for_each(|n| list.extend_from_slice(&corners(n).map(index)));
}

impl Mode {
    /// The length of the list that `append_indices` makes.
    pub(crate) fn index_count(self, count: usize) -> usize {
        match self {
            Self::Points => count,
            Self::Lines | Self::LineLoop | Self::LineStrip => 0,
            Self::Triangles => count / 3 * 3,
            Self::TriangleStrip | Self::TriangleFan | Self::Polygon => count.saturating_sub(2) * 3,
            Self::Quads => count / 4 * 6,
            Self::QuadStrip => count.saturating_sub(2) / 2 * 6,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitive::{Class, Part, split};

    fn list(mode: Mode, first: usize, count: usize) -> Vec<u32> {
        let mut list = Vec::new();
        append_indices(mode, count, |n| n + first as u32, &mut list);
        assert_eq!(list.len(), mode.index_count(count));
        list
    }

    #[test]
    fn triangles_fan_out_from_each_polygons_flat_vertex() {
        for &mode in Mode::ALL.iter().filter(|mode| mode.class() == Class::Polygon) {
            for count in 0..14 {
                let part = Part { mode, count, continues: false, unfinished: false };
                let fans = (0..part.polygon_count()).flat_map(|n| {
                    let (corners, flat) = part.polygon(n);
                    let mut corners: Vec<_> = corners.iter().map(|corner| corner as u32).collect();
                    corners.rotate_left(flat);
                    (2..corners.len()).flat_map(move |k| [corners[0], corners[k - 1], corners[k]])
                });
                assert_eq!(list(mode, 0, count), fans.collect::<Vec<_>>(), "{mode:?} of {count}");
            }
        }
    }

    #[test]
    fn a_split_draw_has_the_same_triangles() {
        for &mode in Mode::ALL.iter().filter(|mode| !mode.has_hub()) {
            for count in 0..60 {
                let parts = split(mode, 5..5 + count, 12).flat_map(|part| list(mode, part.start, part.len()));
                assert_eq!(parts.collect::<Vec<_>>(), list(mode, 5, count), "{mode:?} of {count}");
            }
        }
    }
}
