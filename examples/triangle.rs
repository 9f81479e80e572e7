//! A first program: a turning triangle in a window, from client arrays. Escape quits.
//!
//! `cargo run --release --example triangle`

use relicgl::window::{Key, Window};
use relicgl::{Array, Buffers, ClientArray, ClientArrays, Mode};

fn main() -> relicgl::Result<()> {
    let corners = [[0.0_f32, 0.8], [-0.7, -0.4], [0.7, -0.4]];
    let colors = [[255_u8, 0, 0], [0, 255, 0], [0, 0, 255]];

    let mut arrays = ClientArrays::new();
    arrays.vertex_pointer(Array::new(&corners))?;
    arrays.color_pointer(Array::new(&colors))?;
    arrays.enable(ClientArray::Vertex);
    arrays.enable(ClientArray::Color);

    Window::new("Triangle", 600, 600).run(|gl, frame| {
        if frame.keys().contains(&Key::Escape) {
            frame.quit();
        }
        gl.clear(Buffers::COLOR)?;
        gl.load_identity()?;
        gl.rotate(frame.time().as_secs_f32() * 30.0, [0.0, 0.0, 1.0])?;
        gl.draw_arrays(&arrays, Mode::Triangles, 0, corners.len())
    })
}
