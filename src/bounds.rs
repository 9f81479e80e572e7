//! A box around vertices, by which selection and feedback skip what is out of view.

use glam::{Mat4, Vec4, Vec4Swizzles};

/// How far a transformed coordinate may be off, as a share of the sum of its terms' sizes.
const ROUNDING: f32 = 16.0 * f32::EPSILON;

/// In homogeneous object coordinates.
pub(crate) struct Bounds {
    low: Vec4,
    high: Vec4,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: Vec4::INFINITY, high: Vec4::NEG_INFINITY };

    /// A position that is not a number draws nothing, and is left out.
    pub fn take_in(&mut self, position: Vec4) {
        if !position.is_nan() {
            (self.low, self.high) = (self.low.min(position), self.high.max(position));
        }
    }

    /// Whether all of the box is surely beyond one side of the view volume.
    pub fn is_out_of_view(&self, modelview: &Mat4, projection: &Mat4) -> bool {
        let (centre, half) = ((self.low + self.high) / 2.0, (self.high - self.low) / 2.0);
        let matrix = *projection * *modelview;
        let sizes = projection.abs() * (modelview.abs() * (centre.abs() + half));
        let slack = (sizes + sizes.wwww()) * ROUNDING;
        [1.0, -1.0].into_iter().any(|sign: f32| {
            let inside = |clip: Vec4| clip.wwww() + clip * sign;
            let reach: Vec4 = (0..4).map(|axis| inside(matrix.col(axis)).abs() * half[axis]).sum();
            (inside(matrix * centre) + reach + slack).xyz().cmplt(glam::Vec3::ZERO).any()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_is_out_of_view_only_if_all_of_it_is_beyond_one_side() {
        let mut bounds = Bounds::EMPTY;
        [[-1.0, -1.0, 0.0, 1.0], [1.0, 1.0, 0.0, 1.0]].into_iter().for_each(|at| bounds.take_in(at.into()));
        let projection = Mat4::perspective_rh_gl(90_f32.to_radians(), 1.0, 1.0, 10.0);
        for (offset, is_out) in [
            ([0.0, 0.0, -2.0], false),
            ([3.0, 0.0, -2.0], false),
            ([3.1, 0.0, -2.0], true),
            ([0.0, -3.1, -2.0], true),
            ([0.0, 0.0, -0.9], true),
            ([0.0, 0.0, -10.1], true),
        ] {
            assert_eq!(
                bounds.is_out_of_view(&Mat4::from_translation(offset.into()), &projection),
                is_out,
                "{offset:?}"
            );
        }
    }
}
