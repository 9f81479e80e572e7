//! Clipping to the view volume and the user's planes.

use glam::Vec4;

use super::vertex::{FIRST_USER_PLANE, Shading, Vertex};
use crate::limits::CLIP_PLANES;

/// The user's planes, and with them the view volume's.
pub(super) struct Planes<'a>(pub &'a [Vec4; CLIP_PLANES]);

impl Planes<'_> {
    /// Negative outside the plane.
    fn distance<S>(&self, plane: usize, vertex: &Vertex<S>) -> f32 {
        match plane {
            0..3 => vertex.clip.w + vertex.clip[plane],
            3..FIRST_USER_PLANE => vertex.clip.w - vertex.clip[plane - 3],
            _ => self.0[plane - FIRST_USER_PLANE].dot(vertex.eye),
        }
    }

    /// The ends of what is left of a line.
    pub fn clip_line<S: Shading>(&self, [from, to]: [&Vertex<S>; 2]) -> Option<[Vertex<S>; 2]> {
        let (mut enter, mut leave) = (0.0_f32, 1.0_f32);
        for plane in crossed(from.outside | to.outside) {
            let (first, second) = (self.distance(plane, from), self.distance(plane, to));
            let crossing = first / (first - second);
            if first < second { enter = enter.max(crossing) } else { leave = leave.min(crossing) }
        }
        let end = if to.outside == 0 { *to } else { from.towards(to, leave) };
        (enter < leave).then(|| [from.towards(to, enter), end])
    }

    /// Cuts `polygon` down by the planes in `outside`. `spare` is room to work in.
    pub fn clip_polygon<S: Shading>(
        &self,
        outside: u16,
        polygon: &mut Vec<Vertex<S>>,
        spare: &mut Vec<Vertex<S>>,
    ) {
        for plane in crossed(outside) {
            spare.clear();
            for (here, next) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                let (first, second) = (self.distance(plane, here), self.distance(plane, next));
                // A cut always runs from the inside, so that neighbours agree on it.
                match (first >= 0.0, second >= 0.0) {
                    (true, true) => spare.push(*here),
                    (true, false) => {
                        // The new edge shows along a user's plane, but would frame the viewport.
                        let edge = plane >= FIRST_USER_PLANE;
                        spare
                            .extend([*here, Vertex { edge, ..here.towards(next, first / (first - second)) }]);
                    }
                    (false, true) => spare
                        .push(Vertex { edge: here.edge, ..next.towards(here, second / (second - first)) }),
                    (false, false) => {}
                }
            }
            std::mem::swap(polygon, spare);
        }
    }
}

fn crossed(outside: u16) -> impl Iterator<Item = usize> {
    (0..FIRST_USER_PLANE + CLIP_PLANES).filter(move |plane| outside >> plane & 1 == 1)
}
