//! A vertex, from object coordinates to the window.

use glam::{Vec4, Vec4Swizzles};

use crate::Capability;
use crate::limits::CLIP_PLANES;
use crate::state::State;
use crate::state::enables::set_bits;
use crate::state::transform::Matrices;

/// Planes 0 to 2 are the view volume's low sides, 3 to 5 its high sides, and the user's follow.
pub(super) const FIRST_USER_PLANE: usize = 6;
/// Marks a vertex that is not a number, or has no place in the window. Its primitive is dropped.
pub(super) const UNUSABLE: u16 = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Vertex<S> {
    pub eye: Vec4,
    pub clip: Vec4,
    /// A bit for each clip plane that the vertex is beyond.
    pub outside: u16,
    /// Whether the polygon's edge that starts here is drawn.
    pub edge: bool,
    pub shade: S,
}

/// What a vertex carries beside its place. Selection has none.
pub(super) trait Shading: Copy {
    fn towards(&self, _other: &Self, _t: f32) -> Self {
        *self
    }

    /// Shows the colours that `other` has on one side.
    fn take_colors(&mut self, _other: &Self, _side: usize) {}
}

impl Shading for () {}

impl<S: Shading> Vertex<S> {
    /// The vertex `t` of the way to `other` in clip coordinates.
    pub fn towards(&self, other: &Self, t: f32) -> Self {
        let shade = self.shade.towards(&other.shade, t);
        Self { eye: mix(self.eye, other.eye, t), clip: mix(self.clip, other.clip, t), shade, ..*self }
    }
}

pub(super) fn mix(from: Vec4, to: Vec4, t: f32) -> Vec4 {
    from + (to - from) * t
}

/// What placing vertices needs of the state.
pub(super) struct Placer<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
    /// A bit for each of the user's that is on.
    planes: u8,
    viewport: (Vec4, Vec4),
}

impl<'a> Placer<'a> {
    #[inline]
    pub fn new(state: &'a State, matrices: &'a Matrices) -> Self {
        let planes = state.enables.series(Capability::ClipPlane0, 0, CLIP_PLANES);
        Self { state, matrices, planes, viewport: state.viewport.mapping() }
    }

    #[inline]
    pub fn place(&self, position: Vec4, edge_flag: Vec4) -> Vertex<()> {
        let eye = self.matrices.modelview.top * position;
        self.classify(eye, self.matrices.projection.top * eye, edge_flag)
    }

    #[inline]
    pub fn classify(&self, eye: Vec4, clip: Vec4, edge_flag: Vec4) -> Vertex<()> {
        let (low, high) = (clip.cmplt(-clip.wwww()).bitmask() & 7, clip.cmpgt(clip.wwww()).bitmask() & 7);
        let mut outside = (low | high << 3) as u16;
        for plane in set_bits(self.planes) {
            outside |= u16::from(self.state.transform.clip_planes[plane].dot(eye) < 0.0)
                << (FIRST_USER_PLANE + plane);
        }
        let outside = if clip.is_finite() && clip != Vec4::ZERO { outside } else { UNUSABLE };
        Vertex { eye, clip, outside, edge: edge_flag.x != 0.0, shade: () }
    }

    /// Window x, y and z, and clip w.
    pub fn to_window(&self, clip: Vec4) -> Vec4 {
        let (scale, offset) = self.viewport;
        (clip / clip.w * scale + offset).with_w(clip.w)
    }
}
