//! A trefoil knot in glazed tiles: one interleaved array, a mipmapped texture, and highlights that
//! are added after texturing.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use relicgl::Capability::{CullFace, DepthTest, Lighting, Texture2D};
use relicgl::{
    ClientArrays, ColorControl, Context, Face, Filter, Image, ImageTarget, InterleavedFormat, InternalFormat,
    LightModelParam, MaterialParam, Mode, Pixels, Result, TexParam, TextureTarget,
};

use crate::shapes::{grid, grid_quads};
use crate::stage::{self, Draw, Scene};

pub const SCENE: Scene =
    Scene { name: "knot", title: "a textured, interleaved knot", config: stage::SMOOTH, start };

const ALONG: u32 = 360;
const AROUND: u32 = 48;
const TILES: Vec2 = Vec2::new(26.0, 3.0);
const THICKNESS: f32 = 0.62;

/// `GL_T2F_N3F_V3F`
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Vertex {
    tex_coord: Vec2,
    normal: Vec3,
    position: Vec3,
}

fn start(gl: &mut Context) -> Result<Draw> {
    let tile = Image::from_png(include_bytes!("../../assets/tile.png"))?;
    let (size, pixels) = ([tile.width(), tile.height()], Pixels::rgba(tile.pixels()));
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::GenerateMipmap, 1)?;
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter, Filter::LinearMipmapLinear)?;
    gl.tex_image(ImageTarget::Texture2D, 0, InternalFormat::Rgb, size, 0, pixels)?;

    stage::enable(gl, &[DepthTest, CullFace, Lighting, Texture2D])?;
    gl.light_model(LightModelParam::ColorControl, ColorControl::SeparateSpecularColor)?;
    gl.light_model(LightModelParam::Ambient, [0.13, 0.13, 0.18, 1.0])?;
    gl.material(Face::Front, MaterialParam::AmbientAndDiffuse, [1.0; 4])?;
    gl.material(Face::Front, MaterialParam::Specular, [0.7; 4])?;
    gl.material(Face::Front, MaterialParam::Shininess, 70.0)?;

    let (vertices, quads) = (grid(ALONG, AROUND, vertex), grid_quads(ALONG, AROUND));
    Ok(Box::new(move |gl, view| {
        stage::backdrop(gl, view, [0.62, 0.27, 0.17], [0.1, 0.03, 0.05])?;
        stage::camera(gl, view, 32.0, [0.0, 0.0, 14.0], [0.0; 3])?;
        stage::light(gl, 0, [-0.6, 0.7, 0.7, 0.0], [1.0, 0.96, 0.88])?;
        stage::light(gl, 1, [0.8, -0.5, -0.2, 0.0], [0.7, 0.36, 0.22])?;
        gl.rotate(-18.0, [1.0, (0.4 * view.seconds).sin(), 0.0])?;
        gl.rotate(70.0 + 10.0 * view.seconds, [0.0, 0.0, 1.0])?;

        let mut arrays = ClientArrays::new();
        arrays.interleaved_arrays(InterleavedFormat::T2fN3fV3f, 0, &vertices)?;
        gl.draw_elements(&arrays, Mode::Quads, &quads)
    }))
}

fn curve(along: f32) -> Vec3 {
    let angle = TAU * along;
    (Vec2::from_angle(angle) + 2.0 * Vec2::from_angle(-2.0 * angle)).extend(1.1 * (3.0 * angle).sin())
}

fn vertex(along: f32, around: f32) -> Vertex {
    let forward = (curve(along + 1e-3) - curve(along - 1e-3)).normalize();
    let side = forward.cross(Vec3::Z).normalize();
    let (sine, cosine) = (TAU * around).sin_cos();
    let normal = side * cosine + side.cross(forward) * sine;
    Vertex {
        tex_coord: Vec2::new(along, around) * TILES,
        normal,
        position: curve(along) + normal * THICKNESS,
    }
}
