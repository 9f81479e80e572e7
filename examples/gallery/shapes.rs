//! Grids and ramps, from which scenes make their vertices and colours.

use glam::Vec3;

/// The corners of `rows` by `columns` cells, each made from two coordinates of 0 to 1.
pub fn grid<V>(rows: u32, columns: u32, vertex: impl Fn(f32, f32) -> V) -> Vec<V> {
    let fractions = |count: u32| (0..=count).map(move |step| step as f32 / count as f32);
    fractions(rows).flat_map(|u| fractions(columns).map(move |v| (u, v))).map(|(u, v)| vertex(u, v)).collect()
}

/// The indices of a [`grid`]'s cells, anticlockwise if its coordinates are x and y.
pub fn grid_quads(rows: u32, columns: u32) -> Vec<u32> {
    let pitch = columns + 1;
    let corners = (0..rows).flat_map(|row| (0..columns).map(move |column| row * pitch + column));
    corners.flat_map(|first| [first, first + pitch, first + pitch + 1, first + 1]).collect()
}

/// The colour at 0 to 1 along evenly spaced `stops`.
pub fn gradient(stops: &[[u8; 3]], at: f32) -> Vec3 {
    let place = at.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let stop = |index: f32| Vec3::from(stops[index as usize].map(f32::from)) / 255.0;
    stop(place.floor()).lerp(stop(place.ceil()), place.fract())
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
pub fn ease(from: f32, to: f32, at: f32) -> f32 {
    let part = ((at - from) / (to - from)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}
