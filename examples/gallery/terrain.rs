//! Mountains round a lake, in fog. The arrays are doubles, given once with a static count, so they
//! are narrowed once and stay on the GPU.

use std::sync::LazyLock;

use glam::{Vec2, Vec3, Vec3Swizzles};
use relicgl::Capability::{Blend, ClipPlane0, ColorMaterial, DepthTest, Fog, Lighting};
use relicgl::{
    Array, Attribs, BlendFactor, Buffers, ClientArray, ClientArrays, Context, FogParam, InterleavedFormat,
    LightModelParam, Mode, Result,
};

use crate::noise::noise;
use crate::shapes::{ease, gradient, grid, grid_quads};
use crate::stage::{self, Draw, Scene, View};

pub const SCENE: Scene =
    Scene { name: "terrain", title: "a static terrain of doubles", config: stage::SMOOTH, start };

const ROWS: u32 = 220;
const COLUMNS: u32 = 280;
const SUN: Vec3 = Vec3::new(0.93, 0.27, -0.12);
const HAZE: [f32; 4] = [0.86, 0.68, 0.66, 1.0];
const SKY: [[u8; 3]; 5] = [[255, 205, 160], [246, 186, 160], [176, 150, 180], [92, 112, 172], [44, 72, 140]];

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Vertex {
    position: [f64; 3],
    normal: [f64; 3],
    color: [f64; 3],
}

static LAND: LazyLock<Vec<Vertex>> = LazyLock::new(|| grid(COLUMNS, ROWS, vertex));

fn start(gl: &mut Context) -> Result<Draw> {
    let land = stage::arrays([
        (ClientArray::Vertex, Array::field(&LAND, |vertex| &vertex.position).static_count(LAND.len())),
        (ClientArray::Normal, Array::field(&LAND, |vertex| &vertex.normal).static_count(LAND.len())),
        (ClientArray::Color, Array::field(&LAND, |vertex| &vertex.color).static_count(LAND.len())),
    ])?;
    let quads = grid_quads(COLUMNS, ROWS);
    let (sky, water) = (Sheet::new(64, 24, sky_vertex), Sheet::new(1, 24, water_vertex));
    gl.fog(FogParam::Color, HAZE)?;
    gl.fog(FogParam::Density, 0.0075)?;
    gl.light_model(LightModelParam::Ambient, [0.12, 0.15, 0.27, 1.0])?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;

    Ok(Box::new(move |gl, view| {
        gl.clear(Buffers::COLOR | Buffers::DEPTH)?;
        // The land ends at the sides, so a wider window shows less of the sky instead.
        let degrees = 40.0 * (1.5 / view.extent().x);
        let sway = (0.2 * view.seconds).sin();
        // For the same reason a turn only sways the gaze.
        let gaze = [-6.0 * view.turn.x.sin(), 4.4 - 4.0 * view.turn.y.sin(), -50.0];
        stage::camera(gl, View { turn: Default::default(), ..view }, degrees, [2.5 * sway, 1.6, -2.0], gaze)?;
        // The lake is the world upside down, seen through a sheet of water.
        for upright in [-1.0, 1.0] {
            gl.push_matrix()?;
            gl.scale([1.0, upright, 1.0])?;
            sky.draw(gl)?;
            draw_land(gl, &land, &quads)?;
            gl.pop_matrix()?;
            if upright < 0.0 {
                water.draw(gl)?;
            }
        }
        Ok(())
    }))
}

fn draw_land(gl: &mut Context, land: &ClientArrays, quads: &[u32]) -> Result<()> {
    gl.push_attrib(Attribs::ENABLE)?;
    stage::enable(gl, &[DepthTest, Lighting, ColorMaterial, Fog, ClipPlane0])?;
    gl.clip_plane(0, [0.0, 1.0, 0.0, 0.0])?;
    stage::light(gl, 0, SUN.extend(0.0).into(), [1.6, 1.0, 0.52])?;
    stage::light(gl, 1, [-0.4, 0.9, 0.2, 0.0], [0.22, 0.32, 0.44])?;
    gl.draw_elements(land, Mode::Quads, quads)?;
    gl.pop_attrib()
}

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Painted {
    color: [u8; 4],
    position: Vec3,
}

impl Painted {
    fn new(color: Vec3, alpha: f32, position: Vec3) -> Self {
        Self { color: color.extend(alpha).to_array().map(|part| (part * 255.0) as u8), position }
    }
}

/// A grid that is blended over all that is drawn before it.
struct Sheet {
    vertices: Vec<Painted>,
    quads: Vec<u32>,
}

impl Sheet {
    fn new(rows: u32, columns: u32, vertex: fn(f32, f32) -> Painted) -> Self {
        Self { vertices: grid(rows, columns, vertex), quads: grid_quads(rows, columns) }
    }

    fn draw(&self, gl: &mut Context) -> Result<()> {
        let mut arrays = ClientArrays::new();
        arrays.interleaved_arrays(InterleavedFormat::C4ubV3f, 0, &self.vertices)?;
        gl.enable(Blend)?;
        gl.draw_elements(&arrays, Mode::Quads, &self.quads)?;
        gl.disable(Blend)
    }
}

fn sky_vertex(across: f32, up: f32) -> Painted {
    // The last row is far overhead, for tall windows.
    let position = Vec3::new(520.0 * (across - 0.5), if up < 1.0 { 150.0 * up } else { 3000.0 }, -300.0);
    let streaks = noise(Vec3::new(7.0 * across, 13.0 * up - 3.0 * across, 0.5));
    let cloud = 0.55 * ease(0.0, 0.6, streaks) * ease(1.0, 0.4, up);
    let clear = gradient(&SKY, up + 0.35 * (0.55 - across));
    Painted::new(clear.lerp(Vec3::new(1.0, 0.78, 0.68), cloud), 1.0, position)
}

/// Water reflects less where it is looked at more steeply.
fn water_vertex(across: f32, away: f32) -> Painted {
    let position = Vec3::new(600.0 * (across - 0.5), 0.0, -2.0 * 150_f32.powf(away));
    Painted::new(Vec3::new(0.03, 0.17, 0.28), 0.12 + 0.45 * ease(0.55, 0.0, away), position)
}

/// The grid fans out from the camera, so that its cells look about the same size.
fn vertex(across: f32, away: f32) -> Vertex {
    let distance = 12.0 * 10.5_f32.powf(away);
    let at = Vec2::new((across - 0.5) * (1.25 * distance + 8.0), -distance);
    let position = Vec3::new(at.x, height(at, 7), at.y);
    let step = 0.005 * distance;
    let rise = |along: Vec2| height(at + step * along, 7) - position.y;
    let normal = Vec3::new(-rise(Vec2::X), step, -rise(Vec2::Y)).normalize();

    let patchy = 0.8 * noise(position * 0.7) + 0.6 * noise(position * 3.1);
    let forest = Vec3::new(0.1, 0.2, 0.1).lerp(Vec3::new(0.34, 0.38, 0.14), ease(-0.3, 0.4, patchy));
    let rock = ease(1.5, 5.0, position.y + 6.0 * (0.8 - normal.y) + 2.0 * patchy);
    let snow = ease(7.0, 9.0, position.y + 12.0 * (normal.y - 0.7) + 2.0 * patchy);
    let color = forest.lerp(Vec3::new(0.42, 0.34, 0.32), rock).lerp(Vec3::new(0.95, 0.95, 1.0), snow);

    // GL casts no shadows, but a normal that leans away from the sun gets none of its light.
    let normal = normal - SUN * normal.dot(SUN).max(0.0) * shadow(position);
    let [position, normal, color] = [position, normal, color].map(|vector| vector.as_dvec3().into());
    Vertex { position, normal, color }
}

fn shadow(position: Vec3) -> f32 {
    let hidden = |distance: f32| {
        let ray = position + SUN * distance;
        ease(-0.05, 0.08, (height(ray.xz(), 3) - ray.y) / distance)
    };
    [2.5, 5.0, 9.0, 15.0, 24.0].map(hidden).into_iter().fold(0.0, f32::max)
}

/// Ridged noise, with a valley for the lake.
fn height(at: Vec2, octaves: u32) -> f32 {
    let (mut place, mut weight, mut ridges) = (at * 0.036 + Vec2::new(3.3, 7.1), 1.0, 0.0);
    for _ in 0..octaves {
        let ridge = (1.0 - 1.6 * noise(place.extend(0.5)).abs()).powi(2);
        ridges += weight * ridge;
        weight *= 0.28 + 0.2 * ridge;
        place = place.rotate(Vec2::new(1.7, 1.2));
    }
    let from_shore = (at.x + 4.0 * (0.11 * at.y).sin()).abs() + 0.22 * (-at.y - 52.0).max(0.0) - 3.0;
    let grandeur = 1.6 * ease(11.0, 24.0, -at.y) + 14.0 * ease(10.0, 100.0, -at.y);
    (0.15 + ridges) * grandeur * ease(-3.0, 17.0, from_shore) - 0.7
}
