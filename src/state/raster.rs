//! How points, lines and polygons are rasterised, and where images go.

use glam::{Mat4, Vec3, Vec4};

use super::table::{NOT_NEGATIVE, Rule, parameters};
use crate::limits::{LINE_WIDTH, POINT_SIZE, TEXTURE_UNITS};
use crate::{Face, PolygonMode, SpriteOrigin, Winding};

#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub size: f32,
    pub min_size: f32,
    pub max_size: f32,
    pub fade_threshold: f32,
    pub attenuation: Vec3,
    pub sprite_origin: SpriteOrigin,
}

parameters! {
    /// A parameter of points.
    pub enum PointParam("point parameter") for point: Point {
        SizeMin = POINT_SIZE_MIN: point.min_size, NOT_NEGATIVE;
        SizeMax = POINT_SIZE_MAX: point.max_size, NOT_NEGATIVE;
        FadeThresholdSize = POINT_FADE_THRESHOLD_SIZE: point.fade_threshold, NOT_NEGATIVE;
        DistanceAttenuation = POINT_DISTANCE_ATTENUATION: point.attenuation, Rule::Any;
        SpriteCoordOrigin = POINT_SPRITE_COORD_ORIGIN: point.sprite_origin, Rule::Any;
    }
}

impl Default for Point {
    fn default() -> Self {
        Self {
            size: 1.0,
            min_size: 0.0,
            max_size: POINT_SIZE,
            fade_threshold: 1.0,
            attenuation: Vec3::X,
            sprite_origin: SpriteOrigin::UpperLeft,
        }
    }
}

impl Point {
    pub fn is_attenuated(&self) -> bool {
        self.attenuation != Vec3::X
    }

    /// The size of a point that is not attenuated.
    pub fn clamped_size(&self) -> f32 {
        self.size.max(self.min_size).min(self.max_size).min(POINT_SIZE)
    }
}

/// The side of an aliased point. GL says only "the nearest integer"; a half rounds down, as in Mesa.
pub(crate) fn whole_size(size: f32) -> f32 {
    (size - 0.5).ceil().max(1.0)
}

#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub width: f32,
    pub stipple_pattern: u16,
    pub stipple_repeat: u32,
}

impl Default for Line {
    fn default() -> Self {
        Self { width: 1.0, stipple_pattern: u16::MAX, stipple_repeat: 1 }
    }
}

impl Line {
    /// The width of a smooth or multisampled line. Others round it.
    pub fn exact_width(&self) -> f32 {
        self.width.clamp(1.0, LINE_WIDTH)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Polygon {
    pub cull_face: Face,
    pub front_face: Winding,
    /// Front and back.
    pub modes: [PolygonMode; 2],
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Polygon {
    /// What an offset adds to a depth, apart from the slope's share.
    pub fn constant_offset(&self) -> f32 {
        // The least difference that depths near 1 are sure to keep, as floats and in 24 bits.
        self.offset_units * f32::EPSILON
    }
}

impl Default for Polygon {
    fn default() -> Self {
        Self {
            cull_face: Face::Back,
            front_face: Winding::Ccw,
            modes: [PolygonMode::Fill; 2],
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Multisample {
    pub coverage: f32,
    pub invert: bool,
}

impl Default for Multisample {
    fn default() -> Self {
        Self { coverage: 1.0, invert: false }
    }
}

/// What the GPU works an image's depth out from, as it does a vertex's. So an image has just the depth
/// of a polygon that it lies in, however the GPU rounds.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub position: Vec4,
    pub modelview: Mat4,
    pub projection: Mat4,
    pub depth_range: [f32; 2],
}

impl Anchor {
    /// For depths that are given in window coordinates: all of `depth_range`, or the one value of its ends.
    pub const fn in_window(depth_range: [f32; 2]) -> Self {
        Self { position: Vec4::W, modelview: Mat4::IDENTITY, projection: Mat4::IDENTITY, depth_range }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct RasterPosition {
    pub valid: bool,
    /// Window x, y and z, and clip w.
    pub window: Vec4,
    pub anchor: Anchor,
    pub distance: f32,
    pub color: Vec4,
    pub secondary_color: Vec4,
    pub index: f32,
    pub tex_coords: [Vec4; TEXTURE_UNITS],
}

impl Default for RasterPosition {
    fn default() -> Self {
        Self {
            valid: true,
            window: Vec4::W,
            anchor: Anchor::in_window([0.0; 2]),
            distance: 0.0,
            color: Vec4::ONE,
            secondary_color: Vec4::W,
            index: 1.0,
            tex_coords: [Vec4::W; TEXTURE_UNITS],
        }
    }
}
