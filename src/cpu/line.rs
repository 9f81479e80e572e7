//! The quadrilateral that covers a line's fragments.

use glam::Vec2;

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

/// Rounds down. `f32::floor` is a library call on the x86-64 baseline.
fn floor(number: f32) -> f32 {
    let truncated = number as i32 as f32;
    truncated - f32::from(truncated > number)
}

/// Covers the centres of just those pixels that the diamond-exit rule picks, `width` to a column.
#[inline]
pub(super) fn aliased(ends: [Vec2; 2], width: f32) -> Option<Band> {
    let [from, to] = ends.map(|end| end.map(|at| floor(at * SUBPIXELS + 0.5)) / SUBPIXELS);
    let delta = to - from;
    let (major, across) =
        if delta.x.abs() >= delta.y.abs() { (Vec2::X, Vec2::Y) } else { (Vec2::Y, Vec2::X) };
    let extent = delta.dot(major);
    // The edge between the columns before an end and those from it on. An end within a diamond has
    // not left it yet; any other has passed the centres behind it.
    let edge = |end: Vec2| {
        // An end between two columns stays there. Perturbed into the tip of a diamond, it would leave a
        // clipped line a pixel short of the viewport's side.
        if floor(end.dot(major)) == end.dot(major) {
            return end.dot(major);
        }
        let end = end - across * ((width - 1.0) / 2.0);
        let centre = (end + PERTURBATION).map(floor) + 0.5;
        let offset = end - centre + PERTURBATION;
        let ahead = offset.abs().element_sum() < 0.5 || offset.dot(major) * extent < 0.0;
        centre.dot(major) + 0.5_f32.copysign(if ahead { -extent } else { extent })
    };
    let edges = [edge(from), edge(to)];
    let length = (edges[1] - edges[0]) * extent.signum();
    let fractions = edges.map(|edge| (edge - from.dot(major)) / extent);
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
    fn a_line_that_leaves_no_diamond_has_no_fragment() {
        assert_eq!(columns([0.3, 0.5], [0.7, 0.5]), None);
        assert_eq!(columns([0.7, 0.5], [1.2, 0.5]), Some([0.0, 1.0]));
    }
}
