//! The quadrilateral that covers a line's fragments.

use glam::{Vec2, Vec2Swizzles, Vec4, Vec4Swizzles};

/// A rasteriser's subpixel steps. Ends are rounded to them, so that float noise breaks no tie.
const SUBPIXELS: f32 = 256.0;
/// GL breaks ties by moving a line a little to the left, and far less down.
const PERTURBATION: Vec2 = Vec2::new(-1.0 / 1024.0, -1.0 / 4096.0);

/// A band along a line.
#[derive(Debug, PartialEq)]
pub(super) struct Band {
    /// The middle of each end.
    pub ends: [Vec2; 2],
    /// How far along the line each end is, from 0 at its start to 1 at its end.
    pub fractions: [f32; 2],
    /// From the middle to one side.
    pub half_width: Vec2,
    /// In pixels, as the stipple counts them.
    pub length: f32,
}

/// Covers the centres of just those pixels that the diamond-exit rule picks, `width` to a column.
#[inline]
pub(super) fn aliased([from, to]: [Vec2; 2], width: f32) -> Option<Band> {
    // Both ends are in one vector.
    let ends = (Vec4::from((from, to)) * SUBPIXELS + 0.5).floor() / SUBPIXELS;
    let (from, delta) = (ends.xy(), ends.zw() - ends.xy());
    let is_x_major = delta.x.abs() >= delta.y.abs();
    let (across, extent) = if is_x_major { (Vec2::Y, delta.x) } else { (Vec2::X, delta.y) };
    let along = |ends: Vec4| if is_x_major { ends.xzxz() } else { ends.ywyw() };

    // The edge between the columns before an end and those from it on. An end within a diamond has
    // not left it yet; any other has passed the centres behind it.
    // A wide line has the columns of the thin one, as in Mesa, so its ends do not move with its width.
    let centres = (ends + PERTURBATION.xyxy()).floor() + 0.5;
    let offsets = ends - centres + PERTURBATION.xyxy();
    let in_diamond = (offsets.abs().xzxz() + offsets.abs().ywyw()).cmplt(Vec4::splat(0.5));
    let is_ahead = in_diamond | (along(offsets) * extent).cmplt(Vec4::ZERO);
    let forward = Vec4::splat(0.5_f32.copysign(extent));
    let edges = along(centres) + Vec4::select(is_ahead, -forward, forward);
    // An end between two columns stays there. Perturbed into the tip of a diamond, it would leave a
    // clipped line a pixel short of the viewport's side.
    let edges = Vec4::select(along(ends).floor().cmpeq(along(ends)), along(ends), edges);

    let length = (edges.y - edges.x) * extent.signum();
    let fractions: [f32; 2] = ((edges - along(ends).xxxx()) / extent).xy().into();
    let ends = fractions.map(|fraction| from + delta * fraction);
    (length > 0.0 && extent != 0.0).then_some(Band {
        ends,
        fractions,
        half_width: across * (width / 2.0),
        length,
    })
}

/// The line's rectangle, grown by `fringe` on every side.
pub(super) fn rectangular([from, to]: [Vec2; 2], width: f32, fringe: f32) -> Option<Band> {
    let (direction, length) = ((to - from).try_normalize()?, from.distance(to));
    let ends = [from - direction * fringe, to + direction * fringe];
    Some(Band { ends, fractions: [0.0, 1.0], half_width: direction.perp() * (width / 2.0 + fringe), length })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn columns(from: [f32; 2], to: [f32; 2]) -> Option<[f32; 2]> {
        aliased([from.into(), to.into()], 1.0).map(|band| band.ends.map(|end| end.x.round()))
    }

    #[test]
    fn a_line_takes_its_first_pixel_and_leaves_its_last_either_way() {
        assert_eq!(columns([0.5, 0.5], [10.5, 0.5]), Some([0.0, 10.0]));
        assert_eq!(columns([10.5, 0.5], [0.5, 0.5]), Some([11.0, 1.0]));
        assert_eq!(columns([0.0, 3.0], [10.0, 3.0]), Some([0.0, 10.0]));
    }

    #[test]
    fn a_line_along_pixel_centres_fills_the_columns_between_whole_ends() {
        assert_eq!(columns([4.0, 0.5], [8.0, 0.5]), Some([4.0, 8.0]));
        assert_eq!(columns([8.0, 0.5], [4.0, 0.5]), Some([8.0, 4.0]));
    }

    #[test]
    fn a_wide_line_has_the_columns_of_the_thin_one() {
        let band = aliased([[0.7, 0.5].into(), [3.7, 0.5].into()], 2.0).unwrap();
        assert_eq!(band.ends.map(|end| end.x.round()), [0.0, 3.0]);
    }

    #[test]
    fn a_line_that_leaves_no_diamond_has_no_fragment() {
        assert_eq!(columns([0.3, 0.5], [0.7, 0.5]), None);
        assert_eq!(columns([0.7, 0.5], [1.2, 0.5]), Some([0.0, 1.0]));
    }
}
