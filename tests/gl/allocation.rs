//! A steady frame allocates nothing on the thread that draws it.

use relicgl::*;

use crate::allocator::ALLOCATIONS;

/// One of each kind of draw, with the state changes that programs make between them.
fn draw_everything(
    gl: &mut Context,
    dynamic: &ClientArrays,
    kept: &ClientArrays,
    indices: &[u16],
) -> Result<()> {
    gl.push_matrix()?;
    gl.rotate(10.0, [0.0, 0.0, 1.0])?;
    gl.material(Face::Front, MaterialParam::Diffuse, [0.5, 0.5, 0.5, 1.0])?;
    gl.bind_texture(TextureTarget::Texture2D, 1)?;
    gl.enable(Capability::Blend)?;
    for mode in [Mode::Quads, Mode::LineStrip, Mode::Points] {
        for (arrays, count) in [(dynamic, 4), (dynamic, 200), (kept, 200)] {
            gl.draw_arrays(arrays, mode, 0, count)?;
            gl.draw_elements(arrays, mode, &indices[..count])?;
        }
    }
    gl.disable(Capability::Blend)?;
    gl.begin(Mode::Triangles)?;
    gl.color([1.0, 0.0, 0.0]);
    (0..3).try_for_each(|index| gl.array_element(dynamic, index))?;
    gl.end()?;
    gl.call_list(1)?;
    gl.bitmap([8, 2], [0.0; 2], [0.0; 2], Some(&[0xAA; 8]))?;
    gl.pop_matrix()
}

#[test]
fn a_steady_frame_allocates_nothing() -> Result<()> {
    let positions: Vec<[f64; 2]> =
        (0..200).map(|n| [f64::from(n % 7) / 9.0, f64::from(n % 5) / 9.0]).collect();
    let indices: Vec<u16> = (0..200).collect();
    let [dynamic, kept] = [0, 200].map(|count| {
        let mut arrays = ClientArrays::new();
        arrays.vertex_pointer(Array::new(&positions).static_count(count)).unwrap();
        arrays.enable(ClientArray::Vertex);
        arrays
    });
    // A device of its own, whose spare recordings no other test takes.
    let mut gl = Context::headless(16, 16)?;
    gl.enable(Capability::Lighting)?;
    gl.new_list(1, ListMode::Compile)?;
    gl.draw_arrays(&dynamic, Mode::Quads, 0, 200)?;
    gl.end_list()?;

    // Several recordings take turns, and each must grow once.
    let mut counts = Vec::with_capacity(20);
    for _ in 0..20 {
        let before = ALLOCATIONS.get();
        draw_everything(&mut gl, &dynamic, &kept, &indices)?;
        counts.push(ALLOCATIONS.get() - before);
        gl.finish()?;
    }
    assert!(
        counts[0] > 0 && counts[10..].iter().all(|&count| count == 0),
        "allocations by frame: {counts:?}"
    );
    Ok(())
}
