//! A first program: a turning triangle in a window, from client arrays. Escape quits. It also runs in a browser.
//!
//! `cargo run --release --example triangle`

use relicgl::window::{Key, Window};
use relicgl::{Array, Buffers, ClientArray, ClientArrays, Mode};

const CORNERS: &[[f32; 2]] = &[[0.0, 0.8], [-0.7, -0.4], [0.7, -0.4]];
const COLORS: &[[u8; 3]] = &[[255, 0, 0], [0, 255, 0], [0, 0, 255]];

fn main() -> relicgl::Result<()> {
    let mut arrays = ClientArrays::new();
    arrays.vertex_pointer(Array::new(CORNERS))?;
    arrays.color_pointer(Array::new(COLORS))?;
    arrays.enable(ClientArray::Vertex);
    arrays.enable(ClientArray::Color);

    Window::new("Triangle", 600, 600).run(move |gl, frame| {
        if frame.keys().contains(&Key::Escape) {
            frame.quit();
        }
        gl.clear(Buffers::COLOR)?;
        gl.load_identity()?;
        gl.rotate(frame.time().as_secs_f32() * 30.0, [0.0, 0.0, 1.0])?;
        gl.draw_arrays(&arrays, Mode::Triangles, 0, CORNERS.len())
    })
}
