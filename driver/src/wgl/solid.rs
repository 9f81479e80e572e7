//! A glyph's contours as lines or polygons, with their front at z = 0 and their back at z = -`depth`.

use lyon_tessellation::{
    FillOptions, FillTessellator, VertexBuffers,
    geometry_builder::{BuffersBuilder, Positions},
    math::{Point, Vector},
    path::{Path, Polygon},
};
use relicgl::{Context, Mode, Result};

/// Two walls that meet at less than 30 degrees are parts of a curve, and share a normal.
const SMOOTH_COSINE: f32 = 0.866;

fn levels(depth: f32) -> impl Iterator<Item = (f32, f32)> {
    [(0.0, 1.0), (-depth, -1.0)].into_iter().take(if depth > 0.0 { 2 } else { 1 })
}

pub fn draw_lines(gl: &mut Context, contours: &[Vec<Point>], depth: f32) -> Result<()> {
    for (z, _) in levels(depth) {
        for contour in contours {
            gl.begin(Mode::LineLoop)?;
            contour.iter().for_each(|point| gl.vertex([point.x, point.y, z]));
            gl.end()?;
        }
    }
    if depth > 0.0 {
        gl.begin(Mode::Lines)?;
        for point in contours.iter().flatten() {
            [0.0, -depth].into_iter().for_each(|z| gl.vertex([point.x, point.y, z]));
        }
        gl.end()?;
    }
    Ok(())
}

/// Each polygon runs anticlockwise as seen from outside, and its normal points that way.
pub fn draw_polygons(gl: &mut Context, contours: &[Vec<Point>], depth: f32) -> Result<()> {
    let triangles = triangles(contours);
    gl.begin(Mode::Triangles)?;
    for (z, facing) in levels(depth) {
        gl.normal([0.0, 0.0, facing]);
        for &[a, b, c] in &triangles {
            let corners = if (b - a).cross(c - a) * facing > 0.0 { [a, b, c] } else { [a, c, b] };
            corners.into_iter().for_each(|corner| gl.vertex([corner.x, corner.y, z]));
        }
    }
    gl.end()?;
    if depth > 0.0 { draw_walls(gl, contours, depth) } else { Ok(()) }
}

fn triangles(contours: &[Vec<Point>]) -> Vec<[Point; 3]> {
    let (mut path, mut mesh) = (Path::builder(), VertexBuffers::<Point, u32>::new());
    contours.iter().for_each(|points| path.add_polygon(Polygon { points, closed: true }));
    let mut output = BuffersBuilder::new(&mut mesh, Positions);
    if let Err(error) = FillTessellator::new().tessellate_path(
        &path.build(),
        &FillOptions::non_zero().with_tolerance(1e-6),
        &mut output,
    ) {
        log::warn!("a glyph cannot be filled: {error:?}");
    }
    mesh.indices.as_chunks().0.iter().map(|corners| corners.map(|at| mesh.vertices[at as usize])).collect()
}

fn draw_walls(gl: &mut Context, contours: &[Vec<Point>], depth: f32) -> Result<()> {
    let around = |contour: &[Point], at: usize| contour[at % contour.len()];
    let edges = contours.iter().flat_map(|contour| (0..contour.len()).map(move |at| (contour, at)));
    // TrueType's outer contours run clockwise, and PostScript's the other way.
    let area = |(contour, at): (&Vec<Point>, usize)| {
        contour[at].to_vector().cross(around(contour, at + 1).to_vector())
    };
    let is_clockwise = edges.clone().map(area).sum::<f32>() < 0.0;
    gl.begin(Mode::Quads)?;
    for (contour, at) in edges {
        let mut points = [0, 1, 2, 3].map(|step| around(contour, at + step));
        if is_clockwise {
            points.reverse();
        }
        let [before, own, after] = [0, 1, 2].map(|edge| {
            let along = (points[edge + 1] - points[edge]).normalize();
            Vector::new(along.y, -along.x)
        });
        for (point, neighbour, levels) in
            [(points[1], before, [0.0, -depth]), (points[2], after, [-depth, 0.0])]
        {
            let normal = if own.dot(neighbour) > SMOOTH_COSINE { (own + neighbour).normalize() } else { own };
            gl.normal([normal.x, normal.y, 0.0]);
            levels.into_iter().for_each(|z| gl.vertex([point.x, point.y, z]));
        }
    }
    gl.end()
}
