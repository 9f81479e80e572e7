//! A ringed planet in hidden-line wireframe. It is all triangles: the edge flag array hides the
//! edges inside each hexagon, wall and ring.

use std::collections::BTreeMap;
use std::f32::consts::TAU;

use glam::{IVec3, Vec2, Vec3};
use relicgl::Capability::{DepthTest, PolygonOffsetFill};
use relicgl::{Array, ClientArray, Context, Face, Mode, PolygonMode, Result};

use crate::noise::{noise, scatter};
use crate::shapes::gradient;
use crate::stage::{self, Draw, Scene, View};

pub const SCENE: Scene =
    Scene { name: "wireframe", title: "a wireframe with edge flags", config: stage::SMOOTH, start };

const SEA: [[u8; 3]; 3] = [[40, 80, 210], [40, 150, 240], [90, 230, 250]];
const LAND: [[u8; 3]; 3] = [[255, 220, 120], [255, 140, 90], [255, 90, 150]];
const RINGS: [[u8; 3]; 3] = [[255, 210, 140], [240, 100, 170], [110, 90, 240]];

/// Triangles, as parallel arrays. A flag says whether the edge that starts at its vertex is drawn.
#[derive(Default)]
struct Model {
    positions: Vec<[f32; 3]>,
    line_colors: Vec<[f32; 3]>,
    fill_colors: Vec<[f32; 3]>,
    flags: Vec<bool>,
}

impl Model {
    /// Adds a convex polygon as a fan, in which only the polygon's own edges are flagged.
    fn polygon(&mut self, corners: &[Vec3], color: Vec3, fill: f32) {
        let last = corners.len() - 1;
        for corner in 1..last {
            self.positions.extend([0, corner, corner + 1].map(|index| corners[index].to_array()));
            self.flags.extend([corner == 1, true, corner + 1 == last]);
            self.line_colors.extend([color.to_array(); 3]);
            self.fill_colors.extend([(color * fill).to_array(); 3]);
        }
    }

    /// Adds a polygon with no edge flagged, which only hides what is behind it.
    fn blank(&mut self, corners: &[Vec3]) {
        let first = self.flags.len();
        self.polygon(corners, Vec3::ZERO, 0.0);
        self.flags[first..].fill(false);
    }

    /// A column that stands on one cell of the globe.
    fn column(&mut self, centre: Vec3, corners: &[Vec3]) {
        let land = noise(centre * 1.7 + 4.2) + 0.4 * noise(centre * 3.9) - 0.04;
        let (color, top) = match land > 0.0 {
            true => (gradient(&LAND, 2.2 * land), 1.04 + 0.3 * land),
            false => (gradient(&SEA, 1.0 + 2.4 * land), 1.0),
        };
        self.blank(&Vec::from_iter(corners.iter().map(|&corner| corner * 0.98)));
        let outline: Vec<Vec3> = corners.iter().map(|corner| corner.lerp(centre, 0.16)).collect();
        self.polygon(&Vec::from_iter(outline.iter().map(|&corner| corner * top)), color, 0.26);
        for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)).filter(|_| land > 0.0) {
            self.polygon(&[from, to, to * top, from * top], color * 0.7, 0.12);
        }
    }

    fn ring(&mut self, inner: f32, outer: f32, panels: u32, color: Vec3) {
        for panel in 0..panels {
            let corner = |(radius, part): (f32, f32)| {
                let at = Vec2::from_angle(TAU * (panel as f32 + part) / panels as f32) * radius;
                Vec3::new(at.x, 0.0, at.y)
            };
            self.polygon(&[(inner, 0.0), (outer, 0.0), (outer, 0.8), (inner, 0.8)].map(corner), color, 0.16);
        }
    }
}

fn start(gl: &mut Context) -> Result<Draw> {
    let mut model = Model::default();
    cells().iter().for_each(|(centre, corners)| model.column(*centre, corners));
    for (inner, outer, panels) in [(1.42, 1.46, 120), (1.52, 1.72, 72), (1.78, 1.88, 96), (1.95, 1.98, 160)] {
        model.ring(inner, outer, panels, gradient(&RINGS, (inner - 1.42) / 0.53));
    }
    gl.polygon_offset(1.5, 2.0)?;
    stage::enable(gl, &[PolygonOffsetFill])?;

    Ok(Box::new(move |gl, view| {
        stage::backdrop(gl, view, [0.1, 0.08, 0.26], [0.01, 0.01, 0.04])?;
        draw_stars(gl, view)?;
        stage::camera(gl, view, 27.0, [0.0, 2.15, 5.75], [0.0, -0.04, 0.0])?;
        gl.rotate(17.0, [0.0, 0.0, 1.0])?;
        gl.rotate(8.0 * view.seconds, [0.0, 1.0, 0.0])?;
        gl.line_width(view.pixels(1.6))?;
        gl.enable(DepthTest)?;
        // The solid model hides the lines behind it.
        for (mode, colors) in
            [(PolygonMode::Fill, &model.fill_colors), (PolygonMode::Line, &model.line_colors)]
        {
            let arrays = stage::arrays([
                (ClientArray::Vertex, Array::new(&model.positions)),
                (ClientArray::Color, Array::new(colors)),
                (ClientArray::EdgeFlag, Array::new(&model.flags)),
            ])?;
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            gl.draw_arrays(&arrays, Mode::Triangles, 0, model.positions.len())?;
        }
        gl.disable(DepthTest)?;
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Fill)
    }))
}

fn draw_stars(gl: &mut Context, view: View) -> Result<()> {
    let star = |number| {
        let Vec3 { x, y, z } = scatter(IVec3::new(number, 3, 5));
        (
            (Vec2::new(x, y) * view.extent()).to_array(),
            [0.8, 0.85, 1.0].map(|part| part * (0.25 + 0.75 * z.powi(4))),
        )
    };
    let (places, colors): (Vec<_>, Vec<_>) = (0..260).map(star).unzip();
    let arrays = stage::arrays([
        (ClientArray::Vertex, Array::new(&places)),
        (ClientArray::Color, Array::new(&colors)),
    ])?;
    gl.point_size(view.pixels(1.8))?;
    gl.draw_arrays(&arrays, Mode::Points, 0, places.len())
}

/// The hexagons and twelve pentagons of a globe, each as its centre and its corners in order.
/// There is one round each vertex of a subdivided icosahedron.
fn cells() -> Vec<(Vec3, Vec<Vec3>)> {
    let triangles =
        (0..3).fold(icosahedron(), |triangles, _| triangles.into_iter().flat_map(quarter).collect());
    let mut cells = BTreeMap::new();
    for triangle in triangles {
        let middle = triangle.iter().sum::<Vec3>().normalize();
        for vertex in triangle {
            let key = vertex.to_array().map(f32::to_bits);
            cells.entry(key).or_insert((vertex, Vec::new())).1.push(middle);
        }
    }
    for (centre, corners) in cells.values_mut() {
        let (east, north) = centre.any_orthonormal_pair();
        let bearing = |corner: &Vec3| corner.dot(north).atan2(corner.dot(east));
        corners.sort_by(|one, other| bearing(one).total_cmp(&bearing(other)));
    }
    cells.into_values().collect()
}

fn icosahedron() -> Vec<[Vec3; 3]> {
    let ring = |step: u32| {
        let at = Vec2::from_angle(TAU * (step % 10) as f32 / 10.0);
        Vec3::new(at.x, if step.is_multiple_of(2) { 0.5 } else { -0.5 }, at.y).normalize()
    };
    let pole = |step: u32| Vec3::new(0.0, ring(step).y.signum(), 0.0);
    (0..10)
        .flat_map(|step| [ring(step + 1), pole(step)].map(|apex| [ring(step), apex, ring(step + 2)]))
        .collect()
}

fn quarter([a, b, c]: [Vec3; 3]) -> [[Vec3; 3]; 4] {
    let [ab, bc, ca] = [a + b, b + c, c + a].map(Vec3::normalize);
    [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
}
