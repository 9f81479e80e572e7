//! Shaded vertices into primitives: flat shading, clipping, facing, polygon modes and offset.

use glam::{Vec3, Vec4Swizzles};

use super::clip::UNUSABLE;
use super::{Shader, Sink, Vertex};
use crate::primitive::{Class, Corners, Part};
use crate::record::key::Features;
use crate::state::State;
use crate::{Capability, Face, Mode, PolygonMode, Winding};

/// The least difference that depths near 1 are sure to keep, as floats and in 24 bits.
const DEPTH_RESOLUTION: f32 = f32::EPSILON;

pub(super) struct Assembler<'a> {
    pub state: &'a State,
    pub shader: &'a Shader<'a>,
    pub culled: Option<Face>,
    pub polygons: &'a mut [Vec<Vertex>; 2],
}

impl Assembler<'_> {
    pub fn assemble(&mut self, part: Part, vertices: &[Vertex], sink: &mut impl Sink) {
        match part.mode.class() {
            Class::Point => {
                vertices.iter().filter(|vertex| vertex.outside == 0).for_each(|vertex| sink.point(vertex))
            }
            Class::Line => {
                // A line that is clipped away passes its fresh start on to the next.
                let mut restarts = false;
                for (ends, fresh) in part.lines() {
                    restarts |= fresh;
                    restarts &= !self.line(ends.map(|end| &vertices[end]), restarts, sink);
                }
            }
            Class::Polygon => (0..part.polygon_count()).for_each(|n| self.polygon(part, n, vertices, sink)),
        }
    }

    fn is_flat(&self) -> bool {
        self.shader.features().contains(Features::FLAT)
    }

    /// Says whether any of the line was left to draw.
    #[inline]
    fn line(&self, [from, to]: [&Vertex; 2], restarts: bool, sink: &mut impl Sink) -> bool {
        let outside = from.outside | to.outside;
        if outside == 0 && !self.is_flat() {
            sink.line([from, to], restarts);
            return true;
        }
        if from.outside & to.outside != 0 || outside & UNUSABLE != 0 {
            return false;
        }
        let from = &Vertex { colors: if self.is_flat() { to.colors } else { from.colors }, ..*from };
        let Some(mut ends) = self.shader.planes.clip_line([from, to]) else { return false };
        ends.iter_mut().for_each(|end| end.window = self.shader.to_window(end.clip, end.eye));
        sink.line(ends.each_ref(), restarts);
        true
    }

    fn polygon(&mut self, part: Part, n: usize, vertices: &[Vertex], sink: &mut impl Sink) {
        let ((corners, flat_corner), is_flat) = (part.polygon(n), self.is_flat());
        let Some(hub) = self.collect(part, &corners, flat_corner, vertices) else { return };
        let (polygon, settings) = (&mut self.polygons[0], &self.state.polygon);
        // Newell's normal of the polygon in window coordinates. Its z is twice the signed area.
        let origin = polygon[0].window.xyz();
        let normal: Vec3 = polygon
            .windows(2)
            .map(|pair| (pair[0].window.xyz() - origin).cross(pair[1].window.xyz() - origin))
            .sum();
        let side =
            usize::from(if settings.front_face == Winding::Ccw { normal.z <= 0.0 } else { normal.z >= 0.0 });
        if self.culled.is_some_and(|face| face.sides().contains(&side)) {
            return;
        }
        let mode = settings.modes[side];
        let mut offset = 0.0;
        if self.state.on(Capability::PolygonOffsetPoint.plus(mode as usize)) {
            let slope =
                if normal.z == 0.0 { 0.0 } else { normal.x.abs().max(normal.y.abs()) / normal.z.abs() };
            offset = settings.offset_factor * slope + settings.offset_units * DEPTH_RESOLUTION;
        }
        for corner in polygon.iter_mut() {
            corner.colors[0] = corner.colors[side];
            corner.window.z += offset;
        }
        // GL leaves the order of edges open. As in Mesa, an outline starts at the hub.
        let from = |corner| polygon.iter().cycle().skip(corner).take(polygon.len());
        match mode {
            PolygonMode::Point => {
                polygon.iter().filter(|corner| corner.edge).for_each(|corner| sink.point(corner))
            }
            PolygonMode::Line => {
                let edges = from(hub).zip(from(hub + 1)).filter(|(from, _)| from.edge);
                edges.enumerate().for_each(|(number, (from, to))| sink.line([from, to], number == 0));
            }
            PolygonMode::Fill => {
                let corner = |n: usize| &vertices[corners.get((flat_corner + n) % corners.len())];
                let colors = |n| [corner(if is_flat { 0 } else { n }).colors[side]; 2];
                sink.polygon(polygon, (0..corners.len()).map(|n| Vertex { colors: colors(n), ..*corner(n) }));
            }
        }
    }

    /// Puts what is left of a polygon in `polygons[0]`, and returns the corner to fan out from.
    fn collect(
        &mut self,
        part: Part,
        corners: &Corners,
        flat_corner: usize,
        vertices: &[Vertex],
    ) -> Option<usize> {
        let outside = corners.iter().map(|corner| vertices[corner].outside);
        let (any, all) = outside.fold((0, u16::MAX), |(any, all), outside| (any | outside, all & outside));
        if all != 0 || any & UNUSABLE != 0 {
            return None;
        }
        let is_flat = self.is_flat();
        let [polygon, spare] = &mut *self.polygons;
        polygon.clear();
        polygon.extend(corners.iter().map(|corner| vertices[corner]));
        let flat_colors = polygon[flat_corner].colors;
        for corner in polygon.iter_mut() {
            corner.edge |= !part.mode.has_edge_flags();
            if is_flat {
                corner.colors = flat_colors;
            }
        }
        if part.mode == Mode::Polygon {
            // The cuts between the parts of a long polygon are no edges of it.
            polygon[0].edge &= !part.continues;
            polygon[part.count - 1].edge &= !part.unfinished;
        }
        if any == 0 {
            return Some(flat_corner);
        }
        polygon.rotate_left(flat_corner);
        self.shader.planes.clip_polygon(any, polygon, spare);
        polygon.iter_mut().for_each(|corner| corner.window = self.shader.to_window(corner.clip, corner.eye));
        (polygon.len() >= 3).then_some(0)
    }
}
