//! Palette cycling in a colour-index context. The picture is drawn once for each size and turn,
//! and after that only the palette changes.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Vec2, Vec3};
use relicgl::{Array, Buffers, Capability, ClientArray, Config, Context, Mode, Result};

use crate::shapes::{ease, gradient, grid, grid_quads};
use crate::stage::{self, Draw, Scene, View};

pub const SCENE: Scene = Scene {
    name: "palette",
    title: "palette cycling, with nothing redrawn",
    config: Config::new().double_buffered(true).color_index(true),
    start,
};

/// Seeds set at the golden angle line up in a Fibonacci number of arms. Each has a ramp of indices.
const ARMS: usize = 13;
const SHADES: usize = 19;
const GOLDEN_ANGLE: f32 = 2.399_963;
/// Index 0 is the background.
const FIRST_INDEX: usize = 1;
const NIGHT: [u8; 3] = [10, 6, 24];
const HUES: [[u8; 3]; 8] = [
    [60, 40, 170],
    [170, 40, 170],
    [250, 60, 100],
    [255, 140, 50],
    [255, 215, 90],
    [50, 205, 180],
    [30, 120, 220],
    [60, 40, 170],
];

fn start(_: &mut Context) -> Result<Draw> {
    Ok(Box::new(|gl, view| {
        if view.has_moved {
            draw_seeds(gl, view)?;
        }
        gl.framebuffer().map_or(Ok(()), |framebuffer| framebuffer.set_palette(0, &palette(view.seconds)))
    }))
}

fn palette(seconds: f32) -> Vec<[u8; 3]> {
    let ramp = |arm: usize| {
        // Arms that lie side by side are five apart in number.
        let turn = (arm * 5 % ARMS) as f32 / ARMS as f32;
        let hue = gradient(&HUES, (turn + 0.15 * seconds).fract());
        (0..SHADES).map(move |shade| {
            let light = shade as f32 / (SHADES - 1) as f32;
            let color = (hue * (0.12 + 1.1 * light).min(1.0)).lerp(Vec3::ONE, 0.85 * ease(0.72, 1.0, light));
            color.to_array().map(|part| (255.0 * part) as u8)
        })
    };
    std::iter::once(NIGHT).chain((0..ARMS).flat_map(ramp)).collect()
}

fn draw_seeds(gl: &mut Context, view: View) -> Result<()> {
    const RINGS: u32 = 8;
    const SPOKES: u32 = 24;
    let dome = grid(RINGS, SPOKES, |out, around| {
        let (radius, z) = (FRAC_PI_2 * out).sin_cos();
        (Vec2::from_angle(TAU * around) * radius).extend(z)
    });
    let (quads, towards_light) = (grid_quads(RINGS, SPOKES), Vec3::new(-0.4, 0.5, 0.77));
    let shade = |normal: &Vec3| {
        let lit = normal.dot(towards_light).clamp(0.0, 1.0);
        (0.72 * lit + 0.28 * lit.powi(16)) * (SHADES - 1) as f32
    };

    gl.disable(Capability::Dither)?;
    gl.clear(Buffers::COLOR)?;
    stage::flat_camera(gl, view)?;
    for seed in 1.. {
        let distance = 0.0125 * (seed as f32).powf(0.8);
        let radius = 1.32 * distance / (seed as f32).sqrt();
        if distance - radius > view.extent().length() {
            break;
        }
        let ramp = (FIRST_INDEX + seed % ARMS * SHADES) as f32;
        let indices: Vec<f32> = dome.iter().map(|normal| ramp + shade(normal)).collect();
        let arrays = stage::arrays([
            (ClientArray::Vertex, Array::new(bytemuck::cast_slice::<_, [f32; 3]>(&dome))),
            (ClientArray::Index, Array::new(&indices)),
        ])?;
        gl.load_identity()?;
        gl.translate(
            (Vec2::from_angle(GOLDEN_ANGLE * seed as f32 - view.turn.x) * distance).extend(0.0).into(),
        )?;
        gl.scale([radius, radius, 0.0])?;
        gl.draw_elements(&arrays, Mode::Quads, &quads)?;
    }
    Ok(())
}
