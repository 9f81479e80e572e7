//! Points, lines and polygons as triangles.

use glam::{Mat4, Vec2, Vec2Swizzles, Vec4, Vec4Swizzles};

use super::{Painter, Sink, Vertex, line};
use crate::Capability;
use crate::draw::ShadedState;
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
    pub states: &'a [Option<ShadedState>; 3],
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
        const CORNERS: [Vec2; 4] = [Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::ONE, Vec2::new(-1.0, 1.0)];
        let radius = size / 2.0;
        let place = CORNERS.map(|corner| (centre + corner * radius).extend(vertex.window.z).extend(1.0));
        let is_replaced = |attribute| {
            let mut units = (0..).zip(&self.state.texturing.units);
            is_sprite
                && units.any(|(index, unit)| {
                    attribute == Attribute::tex_coord(index) && unit.environment.coord_replace
                })
        };
        Painter::new(self.recorder, recorded, self.scissor).quad(place, |attribute| match attribute {
            Attribute::Raster => CORNERS.map(|corner| (corner * radius).extend(radius).extend(0.0)),
            _ if is_replaced(attribute) => {
                CORNERS.map(|it| Vec4::new(0.5 + it.x / 2.0, 0.5 - it.y / 2.0, 0.0, 1.0))
            }
            _ => [vertex.value(attribute); 4],
        });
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

        // The band's ends lie a little off the line's, so attributes are carried on to there, unless
        // that would pass the horizon. Each vector here has a lane for each corner.
        let (start, end) = match from.window.w == to.window.w {
            // With no perspective along the line, a w of 1 hands the GPU its depths unrounded.
            true => (from.window.with_w(1.0), to.window.with_w(1.0)),
            false => (from.window, to.window),
        };
        let inverse_w =
            |fractions: Vec4| (end.wwww() + (start.wwww() - end.wwww()) * fractions) / (start.w * end.w);
        let fractions = Vec2::from(band.fractions).xxyy();
        let fractions =
            Vec4::select(inverse_w(fractions).cmpgt(Vec4::ZERO), fractions, Vec4::new(0.0, 0.0, 1.0, 1.0));
        let (z, w) = (start.zzzz() + (end.zzzz() - start.zzzz()) * fractions, inverse_w(fractions).recip());
        let weights = fractions * w / end.wwww();
        const SIDES: Vec4 = Vec4::new(-1.0, 1.0, 1.0, -1.0);
        let [x, y] = [0, 1].map(|axis| {
            Vec2::new(band.ends[0][axis], band.ends[1][axis]).xxyy() + SIDES * band.half_width[axis]
        });
        let corners = |x, y, z, w| {
            let corners = Mat4::from_cols(x, y, z, w).transpose();
            [corners.x_axis, corners.y_axis, corners.z_axis, corners.w_axis]
        };
        let stipple = *self.stipple;
        Painter::new(self.recorder, recorded, self.scissor).quad(corners(x, y, z, w), |attribute| {
            if attribute == Attribute::Raster {
                let along = Vec2::new(-fringe, band.length + fringe).xxyy();
                return corners(
                    along,
                    SIDES * (width / 2.0 + fringe),
                    Vec4::splat(band.length),
                    Vec4::splat(stipple),
                );
            }
            let (first, change) = (from.value(attribute), to.value(attribute) - from.value(attribute));
            let (near, far) = (first + change * weights.xxxx(), first + change * weights.wwww());
            [near, near, far, far]
        });
        if recorded.features.contains(Features::LINE_STIPPLE) {
            *self.stipple =
                (*self.stipple + band.length) % (u16::BITS * self.state.line.stipple_repeat) as f32;
        }
    }

    fn polygon(&mut self, corners: &[Vertex], whole: impl ExactSizeIterator<Item = Vertex>) {
        let Some(recorded) = &self.states[Class::Polygon as usize] else { return };
        Painter::new(self.recorder, recorded, self.scissor).polygon(whole, corners);
    }
}
