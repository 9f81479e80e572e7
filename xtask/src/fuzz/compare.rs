//! Judges whether two drivers gave the same answers and pictures.

use super::Fault;
use super::player::Playback;
use super::program::Program;
use crate::picture::{Picture, Pixel};

/// How far two pictures may differ.
pub struct Tolerance {
    /// A pixel differs when a channel is off by more than this, of 255.
    channel: u8,
    /// This share of the pixels may differ,
    differing: f64,
    /// and this share by more than an edge that moved by one pixel would explain.
    unexplained: f64,
}

pub const MESA: Tolerance = Tolerance { channel: 8, differing: 0.03, unexplained: 0.003 };
pub const UNMERGED: Tolerance = Tolerance { channel: 3, differing: 0.01, unexplained: 0.003 };

/// The first call that returned other values to us than to the peer.
pub fn answers(program: &Program, ours: &Playback, theirs: &Playback) -> Option<Fault> {
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 0.005 + b.abs() * 1e-5;
    let ((line, ours), (_, theirs)) =
        ours.answers.iter().zip(&theirs.answers).find(|((_, a), (_, b))| !a.iter().zip(*b).all(close))?;
    let text = program.to_string();
    let call = text.lines().nth(line - 1).unwrap_or_default();
    let kind = if call == "glGetError()" { "error" } else { "query" };
    Some(Fault { kind, detail: format!("line {line}, {call} gives {ours:?}, not {theirs:?}") })
}

pub fn pictures(ours: &Picture, theirs: &Picture, tolerance: &Tolerance) -> Option<Fault> {
    let differing = ours.differing(theirs, tolerance.channel);
    if differing == 0 {
        return None;
    }
    let strays =
        |one: &Picture, other, index: usize| !is_near(one.pixels[index], other, index, tolerance.channel);
    let all = 0..ours.pixels.len();
    let unexplained = all.filter(|&index| strays(ours, theirs, index) || strays(theirs, ours, index)).count();
    let exceeds = |count: usize, share: f64| count as f64 > share * ours.pixels.len() as f64;
    (exceeds(differing, tolerance.differing) || exceeds(unexplained, tolerance.unexplained)).then(|| Fault {
        kind: "picture",
        detail: format!("{differing} pixels differ, {unexplained} of them by more than a moved edge"),
    })
}

/// Whether each channel of `pixel` is within the range of the nine pixels around `index`.
fn is_near(pixel: Pixel, picture: &Picture, index: usize, slack: u8) -> bool {
    let around = |centre: usize, end: usize| centre.saturating_sub(1)..(centre + 2).min(end);
    let (width, height) = (picture.width, picture.pixels.len() / picture.width);
    let neighbours = || {
        let rows = around(index / width, height);
        rows.flat_map(move |y| around(index % width, width).map(move |x| picture.pixels[y * width + x]))
    };
    pixel == picture.pixels[index]
        || (0..3).all(|channel| {
            neighbours().any(|other| other[channel] <= pixel[channel].saturating_add(slack))
                && neighbours().any(|other| other[channel] >= pixel[channel].saturating_sub(slack))
        })
}

/// Our picture, the peer's and their difference, enlarged.
pub fn side_by_side(ours: &Picture, theirs: &Picture) -> Picture {
    const ZOOM: usize = 4;
    let mut pixels = Vec::new();
    for (ours, theirs) in ours.pixels.chunks(ours.width).zip(theirs.pixels.chunks(theirs.width)) {
        let difference = |(a, b): (&Pixel, &Pixel)| [0, 1, 2].map(|i| a[i].abs_diff(b[i]).saturating_mul(8));
        let row = ours.iter().chain(theirs).copied().chain(ours.iter().zip(theirs).map(difference));
        pixels.extend(row.flat_map(|pixel| [pixel; ZOOM]).collect::<Vec<_>>().repeat(ZOOM));
    }
    Picture { width: ours.width * 3 * ZOOM, pixels }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A white square of 12 pixels a side, `left` pixels from the edge of a black picture.
    fn square(left: usize, white: u8) -> Picture {
        let is_inside = |index: usize| (left..left + 12).contains(&(index % 64)) && index / 64 < 12;
        Picture {
            width: 64,
            pixels: (0..64 * 96).map(|i| [if is_inside(i) { white } else { 0 }; 3]).collect(),
        }
    }

    #[test]
    fn an_edge_may_move_one_pixel_but_not_two() {
        assert!(pictures(&square(10, 255), &square(11, 255), &MESA).is_none());
        assert!(pictures(&square(10, 255), &square(12, 255), &MESA).is_some());
    }

    #[test]
    fn a_small_area_of_the_wrong_shade_is_a_fault() {
        assert!(pictures(&square(10, 255), &square(10, 247), &MESA).is_none());
        assert!(pictures(&square(10, 255), &square(10, 246), &MESA).is_some());
    }
}
