//! What the tests share: contexts, simple drawing, and comparisons with expected pixels.

use std::fmt::Debug;
use std::sync::LazyLock;

use relicgl::*;
#[cfg(not(target_arch = "wasm32"))]
pub use {pollster::block_on, std::thread::yield_now};

#[cfg(target_arch = "wasm32")]
pub use crate::browser::{block_on, yield_now};

/// One device for most tests, so that they share its pipelines. It has only baseline WebGPU's
/// features. With no adapter they fail.
pub static DEVICE: LazyLock<Device> =
    LazyLock::new(|| Device::baseline().expect("the tests need an adapter"));

pub const SIDE: u32 = 32;
pub const BLANK: [u8; 4] = [0; 4];
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];
pub const WHITE: [u8; 4] = [255; 4];

pub const INVALID_ENUM: u32 = 0x500;
pub const INVALID_VALUE: u32 = 0x501;
pub const INVALID_OPERATION: u32 = 0x502;
pub const STACK_OVERFLOW: u32 = 0x503;
pub const STACK_UNDERFLOW: u32 = 0x504;
pub const OUT_OF_MEMORY: u32 = 0x505;

/// Each cell of 4 by 4 pixels is a quad. These many vertices are too many to be merged.
pub const CELL_VERTICES: usize = 256;

/// A cleared context of `SIDE` by `SIDE`, whose object coordinates are window coordinates.
pub fn context() -> Context {
    context_with(Config::new())
}

pub fn context_with(config: Config) -> Context {
    context_on(&DEVICE, config)
}

pub fn context_on(device: &Device, config: Config) -> Context {
    let mut gl = Context::new(&Framebuffer::new(device, config, SIDE, SIDE).unwrap());
    gl.matrix_mode(MatrixMode::Projection).unwrap();
    gl.ortho(0.0, SIDE.into(), 0.0, SIDE.into(), -1.0, 1.0).unwrap();
    gl.matrix_mode(MatrixMode::Modelview).unwrap();
    gl.clear(Buffers::all()).unwrap();
    gl
}

/// The finished picture. It also fails if wgpu refused any work.
#[track_caller]
pub fn picture(gl: &mut Context) -> Image {
    let image = gl.image().unwrap();
    gl.flush().unwrap();
    image
}

#[track_caller]
pub fn pixel(gl: &mut Context, x: u32, y: u32) -> [u8; 4] {
    picture(gl).pixel(x, y)
}

/// What `glGetError` would give.
pub fn code<T>(result: Result<T>) -> u32 {
    result.err().map_or(0, |error| error.code())
}

/// Every pixel's coordinates, in rows from the bottom.
pub fn everywhere() -> impl Iterator<Item = (u32, u32)> {
    (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y)))
}

/// Checks each pixel that `expected` has a colour for.
#[track_caller]
pub fn assert_picture<C>(gl: &mut Context, expected: impl Fn(u32, u32) -> C, case: impl Debug)
where
    C: Into<Option<[u8; 4]>>,
{
    let image = picture(gl);
    for (x, y) in everywhere() {
        if let Some(color) = expected(x, y).into() {
            assert_eq!(image.pixel(x, y), color, "at ({x}, {y}) in {case:?}");
        }
    }
}

/// `color` where `inside`, and nothing elsewhere.
pub fn only(inside: bool, color: [u8; 4]) -> [u8; 4] {
    if inside { color } else { BLANK }
}

/// Colours that differ for every `n` under 256.
pub fn color_number(n: usize) -> [u8; 4] {
    [(n * 37 + 20) as u8, (n * 101 + 60) as u8, (n * 11 + 130) as u8, 255]
}

/// The corners of the 64 cells, anticlockwise, in rows from the bottom.
pub fn cell_corners() -> Vec<[f32; 2]> {
    let corners = |cell: u8| {
        [[0, 0], [4, 0], [4, 4], [0, 4]].map(|[x, y]| [cell % 8 * 4 + x, cell / 8 * 4 + y].map(f32::from))
    };
    (0..64).flat_map(corners).collect()
}

/// For each of `cell_corners`, the colour with its cell's number.
pub fn cell_colors() -> Vec<[u8; 4]> {
    (0..CELL_VERTICES).map(|vertex| color_number(vertex / 4)).collect()
}

pub fn cell_at(x: u32, y: u32) -> usize {
    (y / 4 * 8 + x / 4) as usize
}

/// Checks that just these cells are drawn, in `cell_colors`, and clears the picture.
#[track_caller]
pub fn assert_cells(gl: &mut Context, drawn: impl Fn(usize) -> bool, case: impl Debug) {
    assert_picture(gl, |x, y| only(drawn(cell_at(x, y)), color_number(cell_at(x, y))), case);
    gl.clear(Buffers::COLOR).unwrap();
}

/// Client state with these arrays given and enabled.
pub fn enabled<'a>(given: impl IntoIterator<Item = (ClientArray, Array<'a>)>) -> ClientArrays<'a> {
    let mut arrays = ClientArrays::new();
    for (which, array) in given {
        arrays.set_pointer(which, array).unwrap();
        arrays.enable(which);
    }
    arrays
}

pub fn colored<'a>(vertices: Array<'a>, colors: Array<'a>) -> ClientArrays<'a> {
    enabled([(ClientArray::Vertex, vertices), (ClientArray::Color, colors)])
}

/// Begin, these vertices, End.
pub fn draw<T: Scalar, const N: usize>(gl: &mut Context, mode: Mode, vertices: &[[T; N]]) -> Result<()> {
    gl.begin(mode)?;
    vertices.iter().for_each(|&vertex| gl.vertex(vertex));
    gl.end()
}

/// Draws over the whole window.
pub fn cover(gl: &mut Context) -> Result<()> {
    gl.rect([0, 0], [SIDE; 2])
}

/// One of several ways to draw.
pub type Commands<'a> = &'a dyn Fn(&mut Context) -> Result<()>;

/// Compiles `commands` into a new list.
pub fn list(gl: &mut Context, commands: impl FnOnce(&mut Context) -> Result<()>) -> Result<u32> {
    let name = gl.gen_lists(1)?;
    gl.new_list(name, ListMode::Compile)?;
    commands(gl)?;
    gl.end_list().map(|()| name)
}

/// The work that `commands` cause.
pub fn cost(gl: &mut Context, commands: impl FnOnce(&mut Context) -> Result<()>) -> Result<Statistics> {
    let before = gl.statistics();
    commands(gl)?;
    Ok(gl.statistics() - before)
}

/// Lights surfaces so that their red, green and blue are their normal's x, y and z.
pub fn show_normals(gl: &mut Context) -> Result<()> {
    gl.enable(Capability::Lighting)?;
    gl.light_model(LightModelParam::Ambient, [0.0; 4])?;
    gl.material(Face::FrontAndBack, MaterialParam::Diffuse, [1.0; 4])?;
    for (light, enable) in
        [Capability::Light0, Capability::Light1, Capability::Light2].into_iter().enumerate()
    {
        let axis = [0, 1, 2, 3].map(|k| f32::from(k == light));
        gl.light(light, LightParam::Position, axis)?;
        gl.light(light, LightParam::Diffuse, axis)?;
        gl.enable(enable)?;
    }
    Ok(())
}

/// Makes red, green and blue 85 times the texture coordinates s, t and r, which are whole numbers to 3.
pub fn show_tex_coords(gl: &mut Context) -> Result<()> {
    let texels: Vec<_> = (0..64).map(|n| [n % 4 * 85, n / 4 % 4 * 85, n / 16 * 85, 255]).collect();
    gl.tex_image(ImageTarget::Texture3D, 0, InternalFormat::Rgba, [4; 3], 0, Pixels::rgba(&texels))?;
    enable_unfiltered(gl, TextureTarget::Texture3D)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.translate([0.125; 3])?;
    gl.scale([0.25; 3])?;
    gl.matrix_mode(MatrixMode::Modelview)
}

/// Enables a target, whose bound texture then gives its nearest texel.
pub fn enable_unfiltered(gl: &mut Context, target: TextureTarget) -> Result<()> {
    gl.tex_parameter(target, TexParam::MinFilter, Filter::Nearest)?;
    gl.tex_parameter(target, TexParam::MagFilter, Filter::Nearest)?;
    gl.enable(Capability::from_gl(target.to_gl())?)
}

pub fn fractions(color: [u8; 4]) -> [f32; 4] {
    color.map(|byte| f32::from(byte) / 255.0)
}

/// Whether `actual` is within `steps` of 255 of `expected`, once that is clamped to 0..=1.
pub fn is_within(steps: f32, actual: [u8; 4], expected: [f32; 4]) -> bool {
    (0..4).all(|k| (f32::from(actual[k]) - expected[k].clamp(0.0, 1.0) * 255.0).abs() <= steps)
}

/// Allows one step of 255 for the arithmetic's precision, and half of one for rounding.
#[track_caller]
pub fn assert_near(actual: [u8; 4], expected: impl Into<[f32; 4]>, case: impl Debug) {
    let expected = expected.into();
    assert!(
        is_within(1.5, actual, expected),
        "{actual:?} is not {:?} in {case:?}",
        expected.map(|it| it * 255.0)
    );
}

/// One pixel from `read_pixels`.
#[track_caller]
pub fn read_at<T: bytemuck::Pod>(
    gl: &mut Context,
    at: [i32; 2],
    format: PixelFormat,
    component: PixelType,
) -> T {
    let mut value = [T::zeroed()];
    gl.read_pixels(at, [1, 1], PixelsMut::new(format, component, &mut value)).unwrap();
    value[0]
}

pub fn depth_at(gl: &mut Context, x: i32, y: i32) -> f32 {
    read_at(gl, [x, y], PixelFormat::DepthComponent, PixelType::Float)
}

pub fn stencil_at(gl: &mut Context, x: i32, y: i32) -> u8 {
    read_at(gl, [x, y], PixelFormat::StencilIndex, PixelType::UnsignedByte)
}

/// Gives level 0 of the bound 2D texture, and enables it unfiltered.
pub fn texture_2d(
    gl: &mut Context,
    format: InternalFormat,
    size: [u32; 2],
    texels: &[[u8; 4]],
) -> Result<()> {
    gl.tex_image(ImageTarget::Texture2D, 0, format, size, 0, Pixels::rgba(texels))?;
    enable_unfiltered(gl, TextureTarget::Texture2D)
}

/// The colour of a polygon that has these texture coordinates all over.
#[track_caller]
pub fn sample<const N: usize>(gl: &mut Context, coordinates: [f32; N]) -> [u8; 4] {
    gl.tex_coord(coordinates);
    cover(gl).unwrap();
    pixel(gl, 9, 9)
}
