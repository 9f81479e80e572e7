//! Clipping to the view volume and the user's planes.

use glam::{Vec4, Vec4Swizzles};

use super::Vertex;
use crate::Capability;
use crate::limits::CLIP_PLANES;
use crate::state::State;
use crate::state::enables::set_bits;

/// Planes 0 to 2 are the view volume's low sides, 3 to 5 its high sides, and the user's follow.
const FIRST_USER_PLANE: usize = 6;
/// Marks a vertex that is not a number, or has no place in the window. Its primitive is dropped.
pub(super) const UNUSABLE: u16 = 1 << 15;

pub(super) struct Planes<'a> {
    user: &'a [Vec4; CLIP_PLANES],
    enabled: u8,
}

impl<'a> Planes<'a> {
    pub fn new(state: &'a State) -> Self {
        Self {
            user: &state.transform.clip_planes,
            enabled: state.enables.series(Capability::ClipPlane0, 0, CLIP_PLANES),
        }
    }

    #[inline]
    pub fn outside(&self, clip: Vec4, eye: Vec4) -> u16 {
        let (low, high) = (clip.cmplt(-clip.wwww()).bitmask() & 7, clip.cmpgt(clip.wwww()).bitmask() & 7);
        let mut outside = (low | high << 3) as u16;
        for plane in set_bits(self.enabled) {
            outside |= u16::from(self.user[plane].dot(eye) < 0.0) << (FIRST_USER_PLANE + plane);
        }
        if clip.is_finite() && clip != Vec4::ZERO { outside } else { UNUSABLE }
    }

    /// Negative outside the plane.
    fn distance(&self, plane: usize, vertex: &Vertex) -> f32 {
        match plane {
            0..3 => vertex.clip.w + vertex.clip[plane],
            3..FIRST_USER_PLANE => vertex.clip.w - vertex.clip[plane - 3],
            _ => self.user[plane - FIRST_USER_PLANE].dot(vertex.eye),
        }
    }

    /// The ends of what is left of a line.
    pub fn clip_line(&self, [from, to]: [&Vertex; 2]) -> Option<[Vertex; 2]> {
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
    pub fn clip_polygon(&self, outside: u16, polygon: &mut Vec<Vertex>, spare: &mut Vec<Vertex>) {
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
