//! What a scene is, and the camera, lights and backdrop that scenes share.

use std::f32::consts::TAU;

use glam::{Mat4, Vec2, Vec3};
use relicgl::{
    Array, Attribs, Buffers, Capability, ClientArray, ClientArrays, Config, Context, InterleavedFormat,
    LightParam, MatrixMode, Mode, Result,
};

use crate::shapes::{grid, grid_quads};

pub struct Scene {
    /// For its picture's file.
    pub name: &'static str,
    pub title: &'static str,
    pub config: Config,
    /// Sets up a new context.
    pub start: fn(&mut Context) -> Result<Draw>,
}

/// Draws a frame.
pub type Draw = Box<dyn FnMut(&mut Context, View) -> Result<()>>;

pub const SMOOTH: Config = Config::new().double_buffered(true).multisampled(true);

/// Scenes are laid out for this shape of window. One of another shape shows more.
const ASPECT: Vec2 = Vec2::new(1.5, 1.0);

#[derive(Clone, Copy)]
pub struct View {
    pub seconds: f32,
    pub size: (u32, u32),
    /// Radians to the right and up, by which the viewer has turned the scene.
    pub turn: Vec2,
    /// Whether the size or the turn is new.
    pub has_moved: bool,
}

impl View {
    /// Half the window, in units that make the layout's half height 1.
    pub fn extent(self) -> Vec2 {
        let size = Vec2::new(self.size.0 as f32, self.size.1 as f32);
        size / (size / ASPECT).min_element()
    }

    /// A line width or point size that is `pixels` when the layout is 640 pixels high.
    pub fn pixels(self, pixels: f32) -> f32 {
        (pixels * self.size.1 as f32 / self.extent().y / 640.0).max(1.0)
    }
}

fn set_matrices(gl: &mut Context, projection: Mat4, modelview: Mat4) -> Result<()> {
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_matrix(&projection.to_cols_array())?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.load_matrix(&modelview.to_cols_array())
}

/// Looks at the plane of [`View::extent`].
pub fn flat_camera(gl: &mut Context, view: View) -> Result<()> {
    let Vec2 { x, y } = view.extent();
    set_matrices(gl, Mat4::orthographic_rh_gl(-x, x, -y, y, -1.0, 1.0), Mat4::IDENTITY)
}

/// `gluPerspective` and `gluLookAt`, with the scene turned about the target.
pub fn camera(gl: &mut Context, view: View, degrees: f32, eye: [f32; 3], target: [f32; 3]) -> Result<()> {
    let lens = Mat4::perspective_rh_gl(degrees.to_radians(), 1.0, 0.5, 400.0);
    let fit = Mat4::from_scale(view.extent().recip().extend(1.0));
    let (look, target) = (Mat4::look_at_rh(eye.into(), target.into(), Vec3::Y), Vec3::from(target));
    let turn = Mat4::from_rotation_x(-view.turn.y) * Mat4::from_rotation_y(view.turn.x);
    set_matrices(
        gl,
        fit * lens,
        look * Mat4::from_translation(target) * turn * Mat4::from_translation(-target),
    )
}

/// Clears, with a glow in the middle of the window. It leaves the flat camera.
pub fn backdrop(gl: &mut Context, view: View, glow: [f32; 3], dark: [f32; 3]) -> Result<()> {
    const RINGS: u32 = 12;
    const SPOKES: u32 = 32;
    gl.clear(Buffers::DEPTH | Buffers::STENCIL)?;
    flat_camera(gl, view)?;
    let vertices = grid(RINGS, SPOKES, |out, around| {
        let color = Vec3::from(dark).lerp(glow.into(), (-4.0 * out * out).exp());
        let position = Vec2::from_angle(TAU * around) * out * view.extent() * 1.5;
        [color, position.extend(0.0)]
    });
    let mut arrays = ClientArrays::new();
    arrays.interleaved_arrays(InterleavedFormat::C3fV3f, 0, &vertices)?;
    gl.push_attrib(Attribs::ENABLE)?;
    for capability in
        [Capability::Lighting, Capability::DepthTest, Capability::Texture2D, Capability::CullFace]
    {
        gl.disable(capability)?;
    }
    gl.draw_elements(&arrays, Mode::Quads, &grid_quads(RINGS, SPOKES))?;
    gl.pop_attrib()
}

/// Enables a light, at a place in the present coordinates.
pub fn light(
    gl: &mut Context,
    number: usize,
    position: [f32; 4],
    [red, green, blue]: [f32; 3],
) -> Result<()> {
    gl.light(number, LightParam::Position, position)?;
    gl.light(number, LightParam::Diffuse, [red, green, blue, 1.0])?;
    gl.light(number, LightParam::Specular, [red, green, blue, 1.0])?;
    gl.enable([Capability::Light0, Capability::Light1, Capability::Light2][number])
}

pub fn enable(gl: &mut Context, capabilities: &[Capability]) -> Result<()> {
    capabilities.iter().try_for_each(|&capability| gl.enable(capability))
}

/// Client state with just these arrays given and enabled.
pub fn arrays<'a>(given: impl IntoIterator<Item = (ClientArray, Array<'a>)>) -> Result<ClientArrays<'a>> {
    let mut arrays = ClientArrays::new();
    for (which, array) in given {
        arrays.set_pointer(which, array)?;
        arrays.enable(which);
    }
    Ok(arrays)
}
