//! Repeatable noise, for landscapes.

use glam::{IVec3, Vec3};

/// A vector of -1 to 1 that looks random.
pub fn scatter(cell: IVec3) -> Vec3 {
    let mix = |bits: u32, more: i32| {
        let bits = (bits ^ more as u32).wrapping_mul(0x9e37_79b1);
        (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d).rotate_left(13)
    };
    let bits = cell.to_array().into_iter().fold(7, mix);
    Vec3::from([0, 10, 20].map(|shift| (bits >> shift & 1023) as f32 / 511.5 - 1.0))
}

/// Gradient noise, within -1 to 1, with features about 1 apart.
pub fn noise(at: Vec3) -> f32 {
    let (cell, within) = (at.floor().as_ivec3(), at - at.floor());
    let fade = within * within * (3.0 - 2.0 * within);
    let from_corner = |bits: i32| {
        let corner = IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2);
        let weight = (1.0 - (corner.as_vec3() - fade).abs()).element_product();
        weight * scatter(cell + corner).dot(within - corner.as_vec3())
    };
    (0..8).map(from_corner).sum()
}
