//! The ten modes of `glDrawArraysEXT`, each drawing its own range of one pair of arrays.

use std::f32::consts::TAU;

use glam::Vec2;
use relicgl::Capability::{Blend, Multisample, PointSmooth};
use relicgl::{Array, BlendFactor, ClientArray, Context, Face, Mode, PolygonMode, Result};

use crate::font;
use crate::shapes::gradient;
use crate::stage::{self, Draw, Scene, View};

pub const SCENE: Scene =
    Scene { name: "modes", title: "the ten primitive modes", config: stage::SMOOTH, start };

const COLORS: [[u8; 3]; 5] = [[255, 214, 90], [255, 128, 80], [240, 64, 140], [130, 90, 240], [50, 200, 230]];

/// A mode, its name, and a figure for it: how many vertices, and where each is, within -1 to 1.
type Figure = (Mode, &'static str, u32, fn(f32) -> Vec2);

const FIGURES: [Figure; 10] = [
    (Mode::Points, "POINTS", 70, |n| polar(2.399_963 * n, ((n + 0.5) / 70.0).sqrt())),
    (Mode::Lines, "LINES", 48, |n| {
        polar(TAU * (n / 2.0).floor() / 24.0 + 0.9 * (n % 2.0), 0.4 + 0.6 * (n % 2.0))
    }),
    (Mode::LineStrip, "LINE_STRIP", 26, |n| polar(1.16 * n, 0.08 + n / 27.0)),
    (Mode::LineLoop, "LINE_LOOP", 11, |n| polar(TAU * 4.0 * n / 11.0, 1.0)),
    (Mode::Triangles, "TRIANGLES", 21, |n| blade(n, 7.0, &[(0.0, 0.2), (0.0, 1.0), (0.7, 0.75)])),
    (Mode::TriangleStrip, "TRIANGLE_STRIP", 22, |n| polar(0.265 * n, 1.0 - 0.5 * (n % 2.0))),
    (Mode::TriangleFan, "TRIANGLE_FAN", 18, |n| polar(TAU * n / 16.0, n.min(1.0) * (1.0 - 0.4 * (n % 2.0)))),
    (Mode::Quads, "QUADS", 24, |n| blade(n, 6.0, &[(0.0, 0.14), (-0.42, 0.64), (0.0, 1.05), (0.42, 0.64)])),
    (Mode::QuadStrip, "QUAD_STRIP", 40, |n| {
        polar(0.5 * (n / 2.0).floor(), 0.1 + 0.034 * (n / 2.0).floor() + 0.3 * (n % 2.0))
    }),
    (Mode::Polygon, "POLYGON", 7, |n| polar(TAU * n / 7.0, 1.0)),
];

fn polar(angle: f32, radius: f32) -> Vec2 {
    Vec2::from_angle(angle) * radius
}

/// Vertex `n` of a rosette of `blades`, whose `corners` are angles and radii.
fn blade(n: f32, blades: f32, corners: &[(f32, f32)]) -> Vec2 {
    let (angle, radius) = corners[n as usize % corners.len()];
    polar(TAU * (n / corners.len() as f32).floor() / blades + angle, radius)
}

fn start(gl: &mut Context) -> Result<Draw> {
    font::compile(gl)?;
    stage::enable(gl, &[Blend, PointSmooth])?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
    let (mut positions, mut colors) = (Vec::new(), Vec::new());
    for (_, _, count, place) in FIGURES {
        positions.extend((0..count).map(|n| place(n as f32).to_array()));
        colors.extend((0..count).map(|n| gradient(&COLORS, n as f32 / (count - 1) as f32).to_array()));
    }
    Ok(Box::new(move |gl, view| draw(gl, view, &positions, &colors)))
}

fn draw(gl: &mut Context, view: View, positions: &[[f32; 2]], colors: &[[f32; 3]]) -> Result<()> {
    stage::backdrop(gl, view, [0.1, 0.13, 0.21], [0.04, 0.05, 0.09])?;
    let mut arrays = stage::arrays([(ClientArray::Vertex, Array::new(positions))])?;
    arrays.color_pointer(Array::new(colors))?;
    gl.point_size(view.pixels(11.0))?;
    let mut first = 0;
    for (number, (mode, name, count, _)) in FIGURES.into_iter().enumerate() {
        // Rows of three, four and three.
        let (row, column) = match number {
            0..3 => (1.0, number as f32 - 1.0),
            3..7 => (0.0, number as f32 - 4.5),
            _ => (-1.0, number as f32 - 8.0),
        };
        gl.load_identity()?;
        gl.translate([0.73 * column, 0.62 * row + 0.04, 0.0])?;
        gl.line_width(view.pixels(1.7))?;
        gl.color([0.8, 0.85, 0.95]);
        font::write(gl, name, [0.0, -0.32], 0.048)?;

        gl.scale([0.225; 3])?;
        gl.rotate(9.0 * view.seconds - view.turn.x.to_degrees(), [0.0, 0.0, 1.0])?;
        gl.line_width(view.pixels(2.6))?;
        // Multisampling would override the smoothing of points.
        gl.set_enabled(Multisample, mode != Mode::Points)?;
        arrays.enable(ClientArray::Color);
        gl.draw_arrays(&arrays, mode, first, count as usize)?;

        // Outlines show how the vertices were grouped.
        if !matches!(mode, Mode::Points | Mode::Lines | Mode::LineStrip | Mode::LineLoop) {
            arrays.disable(ClientArray::Color);
            gl.color([1.0, 1.0, 1.0]);
            gl.line_width(view.pixels(1.2))?;
            gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
            gl.draw_arrays(&arrays, mode, first, count as usize)?;
            gl.polygon_mode(Face::FrontAndBack, PolygonMode::Fill)?;
        }
        first += count as usize;
    }
    Ok(())
}
