//! Points, lines and polygons as triangles in window coordinates.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::{Painter, Sink, Vertex, line};
use crate::Capability;
use crate::draw::WindowState;
use crate::primitive::Class;
use crate::record::Recorder;
use crate::record::key::Features;
use crate::rect::Rect;
use crate::state::State;
use crate::state::attribute::Attribute;
use crate::state::raster::whole_size;

/// How far beyond its edge a smooth line still covers part of a pixel.
const FRINGE: f32 = 0.5;
/// The least size of a smooth point. A smaller disc can fall between pixel centres and vanish.
const LEAST_DISC: f32 = 2.0;

pub(super) struct Expander<'a> {
    pub recorder: &'a mut Recorder,
    /// For each `Class` that the draw can make.
    pub states: &'a [Option<WindowState>; 3],
    pub state: &'a State,
    pub scissor: Rect,
    pub multisampling: bool,
    pub stipple: &'a mut f32,
}

impl Sink for Expander<'_> {
    fn point(&mut self, vertex: &Vertex) {
        let Some(recorded) = &self.states[Class::Point as usize] else { return };
        let settings = &self.state.point;
        let mut size = settings.size_at(if settings.is_attenuated() {
            (vertex.eye.xyz() / vertex.eye.w).length()
        } else {
            0.0
        });
        let mut vertex = *vertex;
        if self.multisampling && size < settings.fade_threshold {
            vertex.colors[0][0].w *= (size / settings.fade_threshold).powi(2);
            size = settings.fade_threshold;
        }
        size = size.max(if recorded.features.contains(Features::SMOOTH_POINT) { LEAST_DISC } else { 1.0 });
        let (mut centre, is_sprite) = (vertex.window.xy(), self.state.on(Capability::PointSprite));
        if !is_sprite && !recorded.features.contains(Features::ROUND_POINT) {
            // A square of whole pixels. The small addition keeps float noise from tipping a whole number.
            size = whole_size(size);
            centre = (centre + (1.0 - size) / 2.0 + 1.0 / 512.0).floor() + size / 2.0;
        }
        let mut painter = Painter::new(self.recorder, recorded, self.scissor);
        for corner in [Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::ONE, Vec2::new(-1.0, 1.0)] {
            for (coordinates, unit) in vertex.tex_coords.iter_mut().zip(&self.state.texturing.units) {
                if is_sprite && unit.environment.coord_replace {
                    *coordinates = Vec4::new(0.5 + corner.x / 2.0, 0.5 - corner.y / 2.0, 0.0, 1.0);
                }
            }
            let offset = corner * (size / 2.0);
            let raster = offset.extend(size / 2.0).extend(0.0);
            painter.corner((centre + offset).extend(vertex.window.z).extend(1.0), |attribute| {
                vertex.value(attribute, raster)
            });
        }
        painter.fan(4);
    }

    #[inline]
    fn line(&mut self, [from, to]: [&Vertex; 2], restarts_stipple: bool) {
        let Some(recorded) = &self.states[Class::Line as usize] else { return };
        if restarts_stipple {
            *self.stipple = 0.0;
        }
        let (ends, width) = ([from.window.xy(), to.window.xy()], self.state.line.exact_width());
        let fringe = if recorded.features.contains(Features::SMOOTH_LINE) { FRINGE } else { 0.0 };
        let band = match fringe > 0.0 || self.multisampling {
            true => line::rectangular(ends, width, fringe),
            false => line::aliased(ends, (width + 0.5) as u32 as f32),
        };
        let Some(band) = band else { return };

        let mut painter = Painter::new(self.recorder, recorded, self.scissor);
        let inverse_ws = [from.window.w.recip(), to.window.w.recip()];
        for (end, sides) in [(0, [-1.0, 1.0]), (1, [1.0, -1.0])] {
            // The band's ends lie a little off the line's, so attributes are carried on to there,
            // unless that would pass the horizon.
            let inverse_w_at = |fraction: f32| inverse_ws[0] + (inverse_ws[1] - inverse_ws[0]) * fraction;
            let fraction =
                Some(band.fractions[end]).filter(|&it| inverse_w_at(it) > 0.0).unwrap_or(end as f32);
            let (z, w) =
                (from.window.z + (to.window.z - from.window.z) * fraction, inverse_w_at(fraction).recip());
            let weight = fraction * inverse_ws[1] * w;
            for side in sides {
                let along = [-fringe, band.length + fringe][end];
                let raster = Vec4::new(along, side * (width / 2.0 + fringe), band.length, *self.stipple);
                painter.corner((band.ends[end] + band.half_width * side).extend(z).extend(w), |attribute| {
                    let (first, second) = (from.value(attribute, raster), to.value(attribute, raster));
                    first + (second - first) * weight
                });
            }
        }
        painter.fan(4);
        if recorded.features.contains(Features::LINE_STIPPLE) {
            *self.stipple =
                (*self.stipple + band.length) % (u16::BITS * self.state.line.stipple_repeat) as f32;
        }
    }

    fn polygon(&mut self, corners: &[Vertex], hub: usize) {
        let Some(recorded) = &self.states[Class::Polygon as usize] else { return };
        let mut painter = Painter::new(self.recorder, recorded, self.scissor);
        for corner in corners[hub..].iter().chain(&corners[..hub]) {
            painter.corner(corner.window, |attribute: Attribute| corner.value(attribute, Vec4::ZERO));
        }
        painter.fan(corners.len() as u32);
    }
}
