//! Testing drawing code with no window: a context in one line, and its picture in another.
//!
//! `cargo test --example headless_test` checks the pixels, and `cargo run --example headless_test`
//! saves them.

use relicgl::{Array, Buffers, ClientArray, ClientArrays, Context, Image, Mode, Result};

/// The code under test: a red cross on white.
fn draw_flag(gl: &mut Context) -> Result<()> {
    let upright = [[-0.25_f32, -1.0], [0.25, -1.0], [0.25, 1.0], [-0.25, 1.0]];
    let corners = [upright, upright.map(|[x, y]| [y, x])].concat();
    let mut arrays = ClientArrays::new();
    arrays.vertex_pointer(Array::new(&corners))?;
    arrays.enable(ClientArray::Vertex);

    gl.clear_color([1.0; 4])?;
    gl.clear(Buffers::COLOR)?;
    gl.color([1.0, 0.0, 0.0]);
    gl.draw_arrays(&arrays, Mode::Quads, 0, corners.len())
}

fn picture() -> Result<Image> {
    let mut gl = Context::headless(64, 64)?;
    draw_flag(&mut gl)?;
    gl.image()
}

fn main() -> Result<()> {
    picture()?.save_png("flag.png")?;
    println!("Wrote flag.png");
    Ok(())
}

#[test]
fn the_cross_covers_the_middle_quarter_each_way() -> Result<()> {
    let image = picture()?;
    for (x, y) in (0..64).flat_map(|x| (0..64).map(move |y| (x, y))) {
        let on_the_cross = (24..40).contains(&x) || (24..40).contains(&y);
        assert_eq!(image.pixel(x, y), if on_the_cross { [255, 0, 0, 255] } else { [255; 4] }, "at {x}, {y}");
    }
    Ok(())
}
