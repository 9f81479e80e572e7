//! Vertices into primitives: flat shading, clipping, facing, polygon modes and offset.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::clip::Planes;
use super::vertex::{Placer, Shading, UNUSABLE, Vertex};
use crate::primitive::{Class, Corners, Part};
use crate::{Capability, PolygonMode, ShadeModel, Winding};

/// A vertex in window coordinates, with its colours in the front's place.
pub(super) type Corner<'a, S> = (Vec4, &'a S);

/// Takes primitives that have been clipped.
pub(super) trait Sink<S> {
    fn point(&mut self, vertex: Corner<S>);
    fn line(&mut self, ends: [Corner<S>; 2], restarts_stipple: bool);
    fn polygon<'a>(&mut self, corners: impl ExactSizeIterator<Item = Corner<'a, S>>)
    where
        S: 'a;
}

pub(super) struct Assembler<'a, S> {
    placer: &'a Placer<'a>,
    planes: Planes<'a>,
    is_flat: bool,
    polygons: &'a mut [Vec<Vertex<S>>; 2],
}

impl<'a, S: Shading> Assembler<'a, S> {
    /// `polygons` is room to work in.
    pub fn new(placer: &'a Placer<'a>, polygons: &'a mut [Vec<Vertex<S>>; 2]) -> Self {
        let is_flat = placer.state.lighting.shade_model == ShadeModel::Flat;
        Self { placer, planes: Planes(&placer.state.transform.clip_planes), is_flat, polygons }
    }

    pub fn assemble<'v>(
        mut self,
        part: Part,
        vertex: impl Fn(usize) -> &'v Vertex<S>,
        sink: &mut impl Sink<S>,
    ) where
        S: 'v,
    {
        match part.mode.class() {
            Class::Point => {
                let inside = (0..part.count).map(vertex).filter(|vertex| vertex.outside == 0);
                inside.for_each(|vertex| sink.point((self.placer.to_window(vertex.clip), &vertex.shade)));
            }
            Class::Line => {
                // A line that is clipped away passes its fresh start on to the next.
                let mut restarts = false;
                for (ends, fresh) in part.lines() {
                    restarts |= fresh;
                    restarts &= !self.line(ends.map(&vertex), restarts, sink);
                }
            }
            Class::Polygon => {
                for (corners, flat) in (0..part.polygon_count()).map(|n| part.polygon(n)) {
                    let outside = corners.iter().map(|corner| vertex(corner).outside);
                    let (any, all) =
                        outside.fold((0, u16::MAX), |(any, all), outside| (any | outside, all & outside));
                    if all == 0 && any & UNUSABLE == 0 {
                        self.collect(part, &corners, &vertex);
                        self.polygon(flat, any, sink);
                    }
                }
            }
        }
    }

    /// Says whether any of the line was left.
    #[inline]
    fn line(&self, [from, to]: [&Vertex<S>; 2], restarts: bool, sink: &mut impl Sink<S>) -> bool {
        if from.outside & to.outside != 0 || (from.outside | to.outside) & UNUSABLE != 0 {
            return false;
        }
        let mut from = *from;
        if self.is_flat {
            from.shade.take_colors(&to.shade, 0);
        }
        let Some(ends) = self.planes.clip_line([&from, to]) else { return false };
        sink.line(ends.each_ref().map(|end| (self.placer.to_window(end.clip), &end.shade)), restarts);
        true
    }

    /// Puts a polygon in `polygons[0]`.
    fn collect<'v>(&mut self, part: Part, corners: &Corners, vertex: impl Fn(usize) -> &'v Vertex<S>)
    where
        S: 'v,
    {
        self.polygons[0].clear();
        self.polygons[0].extend(corners.iter().enumerate().map(|(corner, number)| {
            let vertex = vertex(number);
            Vertex { edge: (vertex.edge || !part.mode.has_edge_flags()) && !part.is_cut(corner), ..*vertex }
        }));
    }

    /// Clips the polygon in `polygons[0]` by the planes in `outside`, and hands on what is left.
    #[inline(never)]
    fn polygon(&mut self, flat_corner: usize, outside: u16, sink: &mut impl Sink<S>) {
        let ([polygon, spare], placer) = (&mut *self.polygons, self.placer);
        let (flat, mut hub) = (polygon[flat_corner].shade, flat_corner);
        if outside != 0 {
            polygon.rotate_left(std::mem::take(&mut hub));
            self.planes.clip_polygon(outside, polygon, spare);
        }
        if polygon.len() < 3 {
            return;
        }
        // Newell's normal of the polygon in window coordinates. Its z is twice the signed area.
        let (origin, settings) = (placer.to_window(polygon[0].clip), &placer.state.polygon);
        let from_origin = |corner: &Vertex<S>| (placer.to_window(corner.clip) - origin).xyz();
        let normal: Vec3 =
            polygon.windows(2).map(|pair| from_origin(&pair[0]).cross(from_origin(&pair[1]))).sum();
        let side =
            usize::from(if settings.front_face == Winding::Ccw { normal.z <= 0.0 } else { normal.z >= 0.0 });
        let Some(mode) = placer.state.shown_modes()[side] else { return };
        let mut offset = 0.0;
        if placer.state.on(Capability::PolygonOffsetPoint.plus(mode as usize)) {
            let slope =
                if normal.z == 0.0 { 0.0 } else { normal.x.abs().max(normal.y.abs()) / normal.z.abs() };
            offset = settings.offset_factor * slope + settings.constant_offset();
        }
        for corner in polygon.iter_mut() {
            let colored = if self.is_flat { flat } else { corner.shade };
            corner.shade.take_colors(&colored, side);
        }
        let corner = |n: usize| {
            let Vertex { clip, shade, .. } = &polygon[n % polygon.len()];
            (placer.to_window(*clip) + Vec4::Z * offset, shade)
        };
        let flagged =
            |first: usize| (first..first + polygon.len()).filter(|n| polygon[n % polygon.len()].edge);
        match mode {
            PolygonMode::Point => flagged(0).for_each(|n| sink.point(corner(n))),
            // GL leaves the order of edges open. As in Mesa, an outline starts at the hub.
            PolygonMode::Line => {
                flagged(hub)
                    .enumerate()
                    .for_each(|(number, n)| sink.line([corner(n), corner(n + 1)], number == 0));
            }
            PolygonMode::Fill => sink.polygon((0..polygon.len()).map(corner)),
        }
    }
}
