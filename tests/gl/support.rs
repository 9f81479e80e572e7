//! What the tests share.

use std::sync::LazyLock;

use relicgl::{Buffers, Config, Context, Device, Framebuffer, MatrixMode};

/// One device for most tests, so that they share its pipelines. With no adapter they fail.
static DEVICE: LazyLock<Device> = LazyLock::new(|| Device::new().expect("the tests need an adapter"));

pub const SIDE: u32 = 32;
pub const BLANK: [u8; 4] = [0; 4];
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];

/// A cleared context of `SIDE` by `SIDE`, whose object coordinates are window coordinates.
pub fn context() -> Context {
    context_with(Config::new())
}

pub fn context_with(config: Config) -> Context {
    let mut gl = Context::new(&Framebuffer::new(&DEVICE, config, SIDE, SIDE).unwrap());
    gl.matrix_mode(MatrixMode::Projection).unwrap();
    gl.ortho(0.0, SIDE.into(), 0.0, SIDE.into(), -1.0, 1.0).unwrap();
    gl.matrix_mode(MatrixMode::Modelview).unwrap();
    gl.clear(Buffers::all()).unwrap();
    gl
}

/// The finished picture's pixel. It also fails if wgpu refused any work.
#[track_caller]
pub fn pixel(gl: &mut Context, x: u32, y: u32) -> [u8; 4] {
    gl.finish().unwrap();
    gl.image().unwrap().pixel(x, y)
}
