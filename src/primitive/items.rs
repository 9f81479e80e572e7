//! Primitives as the lists of words that the GPU draws from.
//!
//! A polygon becomes a fan around the vertex that gives its flat colour, as wgpu takes that colour
//! from a triangle's first vertex. Smooth polygons are cut the same way, so that their depths do
//! not depend on the shade model.

use super::Part;
use crate::Mode;

/// Flags beside the first vertex of a line or an edge. `shaders/lines.wgsl` has the same.
const RESTARTS_STIPPLE: u32 = 1 << 31;
const IGNORES_EDGE_FLAG: u32 = 1 << 30;
const HIDDEN: u32 = 1 << 29;
/// Vertices in an item are numbered below this.
pub(crate) const VERTEX_NUMBERS: u32 = HIDDEN;

/// What an item is, and how the GPU draws it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Topology {
    /// A vertex, drawn as the GPU's own point of one pixel.
    Dots,
    /// Three vertices, drawn as the GPU's own triangle.
    #[default]
    Triangles,
    /// A vertex, expanded to a square.
    Points,
    /// Two vertices, expanded to a band.
    Lines,
    /// One edge of a polygon: its two vertices, its number in the polygon, and the polygon's count of
    /// edges. The first edge starts at the vertex that gives a flat colour.
    Edges,
}

impl Topology {
    /// The words in an item.
    pub fn words(self) -> usize {
        match self {
            Self::Dots | Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
            Self::Edges => 4,
        }
    }

    /// Whether the vertex shader makes a quadrilateral of each item, pulling the vertices itself.
    #[inline]
    pub fn is_expanded(self) -> bool {
        !matches!(self, Self::Dots | Self::Triangles)
    }

    /// The vertices that an item names.
    pub fn vertices(self, item: &[u32]) -> impl Iterator<Item = u32> + '_ {
        item[..if self == Self::Edges { 2 } else { item.len() }].iter().map(|word| word % VERTEX_NUMBERS)
    }

    /// Whether the items of fewer vertices are the start of those of more.
    pub fn grows_in_place(self, mode: Mode) -> bool {
        mode != Mode::LineLoop && (self, mode) != (Self::Edges, Mode::Polygon)
    }

    /// The words that `append` adds.
    pub fn length(self, part: Part) -> usize {
        let polygons = part.polygon_count();
        let corners = || if polygons == 0 { 0 } else { part.polygon(0).0.len() };
        self.words()
            * match self {
                Self::Dots | Self::Points => part.count,
                Self::Lines => part.line_count(),
                Self::Triangles => polygons * corners().saturating_sub(2),
                Self::Edges => polygons * corners(),
            }
    }

    /// Appends the items of `part`, each vertex's number passed through `index`. Incomplete
    /// primitives are dropped.
    #[inline]
    pub fn append(self, part: Part, index: impl Fn(u32) -> u32, list: &mut Vec<u32>) {
        match self {
            Self::Dots | Self::Points => list.extend((0..part.count as u32).map(index)),
            Self::Triangles => append_triangles(part.mode, part.count as u32, index, list),
            Self::Lines => part.lines().for_each(|([from, to], restarts)| {
                list.extend([index(from as u32) | flag(restarts, RESTARTS_STIPPLE), index(to as u32)]);
            }),
            Self::Edges => (0..part.polygon_count()).for_each(|n| append_edges(part, n, &index, list)),
        }
    }
}

fn flag(on: bool, flag: u32) -> u32 {
    if on { flag } else { 0 }
}

#[inline]
fn append_triangles(mode: Mode, count: u32, index: impl Fn(u32) -> u32, list: &mut Vec<u32>) {
    let in_strip = count.saturating_sub(2);
    match mode {
        Mode::Triangles => append(list, count / 3, &index, |n| [2, 0, 1].map(|k| 3 * n + k)),
        Mode::TriangleStrip => append(list, in_strip, &index, |n| [n + 2, n + n % 2, n + 1 - n % 2]),
        Mode::TriangleFan => append(list, in_strip, &index, |n| [n + 2, 0, n + 1]),
        Mode::Quads => append(list, count / 4, &index, |n| [3, 0, 1, 3, 1, 2].map(|k| 4 * n + k)),
        Mode::QuadStrip => append(list, in_strip / 2, &index, |n| [3, 2, 0, 3, 0, 1].map(|k| 2 * n + k)),
        _ => append(list, in_strip, &index, |n| [0, n + 1, n + 2]),
    }
}

#[inline]
fn append<const N: usize>(
    list: &mut Vec<u32>,
    primitives: u32,
    index: &impl Fn(u32) -> u32,
    corners: impl Fn(u32) -> [u32; N],
) {
    list.extend((0..primitives).flat_map(|n| corners(n).map(index)));
}

fn append_edges(part: Part, polygon: usize, index: &impl Fn(u32) -> u32, list: &mut Vec<u32>) {
    let (corners, flat) = part.polygon(polygon);
    let count = corners.len();
    let vertex = |edge: usize| {
        let corner = flat + edge;
        index(corners.get(if corner < count { corner } else { corner - count }) as u32)
    };
    for edge in 0..count {
        let flags = flag(edge == 0, RESTARTS_STIPPLE)
            | flag(!part.mode.has_edge_flags(), IGNORES_EDGE_FLAG)
            | flag(part.is_cut(edge), HIDDEN);
        list.extend([vertex(edge) | flags, vertex(edge + 1), edge as u32, count as u32]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitive::{Class, split};

    fn items(topology: Topology, part: Part, first: usize) -> Vec<u32> {
        let mut list = Vec::new();
        topology.append(part, |n| n + first as u32, &mut list);
        assert_eq!(list.len(), topology.length(part), "{topology:?} of {part:?}");
        list
    }

    fn every_kind() -> impl Iterator<Item = (Topology, Mode)> {
        Mode::ALL.iter().flat_map(|&mode| {
            let topologies: &[_] = match mode.class() {
                Class::Point => &[Topology::Dots, Topology::Points],
                Class::Line => &[Topology::Lines],
                Class::Polygon => &[Topology::Triangles, Topology::Edges],
            };
            topologies.iter().map(move |&topology| (topology, mode))
        })
    }

    #[test]
    fn triangles_fan_out_from_each_polygons_flat_vertex() {
        for &mode in Mode::ALL.iter().filter(|mode| mode.class() == Class::Polygon) {
            for count in 0..14 {
                let part = Part::whole(mode, count);
                let fans = (0..part.polygon_count()).flat_map(|n| {
                    let (corners, flat) = part.polygon(n);
                    let mut corners: Vec<_> = corners.iter().map(|corner| corner as u32).collect();
                    corners.rotate_left(flat);
                    (2..corners.len()).flat_map(move |k| [corners[0], corners[k - 1], corners[k]])
                });
                assert_eq!(items(Topology::Triangles, part, 0), fans.collect::<Vec<_>>(), "{part:?}");
            }
        }
    }

    #[test]
    fn a_split_draw_has_the_same_items() {
        for (topology, mode) in every_kind().filter(|(_, mode)| !mode.has_hub()) {
            for count in 0..60 {
                let parts =
                    split(mode, 5..5 + count, 12).flat_map(|run| items(topology, run.part, run.first));
                let whole = items(topology, Part::whole(mode, count), 5);
                assert_eq!(parts.collect::<Vec<_>>(), whole, "{topology:?} of {count} in {mode:?}");
            }
        }
    }

    #[test]
    fn items_that_grow_in_place_start_with_those_of_fewer_vertices() {
        for (topology, mode) in every_kind() {
            let of = |count| items(topology, Part::whole(mode, count), 0);
            let grows = (0..16).all(|count| of(16).starts_with(&of(count)));
            assert_eq!(grows, topology.grows_in_place(mode), "{topology:?} in {mode:?}");
        }
    }
}
