//! Colour-index contexts: the framebuffer holds indices, and the palette is applied when it is shown.

use relicgl::*;

use crate::support::*;

fn indexed() -> Context {
    context_with(Config::new().color_index(true))
}

fn index_at(gl: &mut Context, x: i32, y: i32) -> u8 {
    read_at(gl, [x, y], PixelFormat::ColorIndex, PixelType::UnsignedByte)
}

#[test]
fn changing_the_palette_recolours_the_picture_with_no_redraw() -> Result<()> {
    let mut gl = indexed();
    gl.clear_index(6.0)?;
    gl.clear(Buffers::COLOR)?;
    gl.index(7);
    gl.rect([0, 0], [32, 16])?;
    for colors in [[RED, GREEN], [BLUE, RED]] {
        let work = cost(&mut gl, |gl| {
            gl.framebuffer()
                .unwrap()
                .set_palette(6, &colors.map(|[red, green, blue, _]| [red, green, blue]))?;
            assert_picture(gl, |_, y| colors[usize::from(y < 16)], colors);
            Ok(())
        })?;
        assert_eq!(work.draws_issued, 0);
    }
    assert_eq!(code(gl.framebuffer().unwrap().set_palette(255, &[[0; 3]; 2])), INVALID_VALUE);
    Ok(())
}

#[test]
fn indices_are_interpolated_and_then_masked_to_8_bits() -> Result<()> {
    let mut gl = indexed();
    let corners = Array::new(&[[0, 0], [32, 0], [32, 32], [0, 32]]);
    let arrays =
        enabled([(ClientArray::Vertex, corners), (ClientArray::Index, Array::new(&[200, 328, 328, 200]))]);
    gl.draw_arrays(&arrays, Mode::Quads, 0, 4)?;
    assert_eq!([0, 13, 14, 31].map(|x| index_at(&mut gl, x, 9)), [202, 254, 2, 70]);
    Ok(())
}

#[test]
fn lighting_moves_between_the_materials_three_indices() -> Result<()> {
    let mut gl = indexed();
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.material(Face::Front, MaterialParam::ColorIndexes, [20, 120, 220])?;
    gl.material(Face::Front, MaterialParam::Shininess, 1)?;
    // With d and s the weighed diffuse and specular light: 20 + d (1 - s) 100 + s 200.
    for (diffuse, specular, normal_z, expected) in [
        ([1.0; 4], [0.0; 4], 0.5, 70),
        ([1.0, 0.0, 0.0, 1.0], [0.0; 4], 1.0, 50),
        ([1.0; 4], [1.0; 4], 0.5, 145),
        ([9.0; 4], [0.0; 4], 1.0, 220),
        ([1.0; 4], [1.0; 4], -1.0, 20),
    ] {
        gl.light(0, LightParam::Diffuse, diffuse)?;
        gl.light(0, LightParam::Specular, specular)?;
        gl.normal([0.0, 0.0, normal_z]);
        gl.rect([0, 0], [8, 8])?;
        draw(&mut gl, Mode::Lines, &[[0.0, 20.5], [8.0, 20.5]])?;
        assert_eq!([4, 20].map(|y| index_at(&mut gl, 4, y)), [expected; 2], "{diffuse:?}, {specular:?}");
    }
    Ok(())
}

#[test]
fn the_index_mask_logic_operation_and_fog_work_on_indices() -> Result<()> {
    let mut gl = indexed();
    gl.clear_index(f32::from(0x5a_u8))?;
    gl.clear(Buffers::COLOR)?;
    gl.index(0x33);
    gl.index_mask(0x0f)?;
    cover(&mut gl)?;
    assert_eq!(index_at(&mut gl, 1, 1), 0x53);
    gl.index_mask(!0)?;
    gl.enable(Capability::IndexLogicOp)?;
    gl.logic_op(LogicOp::Xor)?;
    cover(&mut gl)?;
    assert_eq!(index_at(&mut gl, 1, 1), 0x60);
    gl.disable(Capability::IndexLogicOp)?;
    gl.enable(Capability::Fog)?;
    gl.fog(FogParam::Mode, FogMode::Linear)?;
    gl.fog(FogParam::Index, 40)?;
    gl.translate([0.0, 0.0, -0.25])?;
    cover(&mut gl)?;
    assert_eq!(index_at(&mut gl, 1, 1), 0x33 + 10);
    Ok(())
}

#[test]
fn images_of_indices_are_shifted_and_offset_and_those_of_colours_refused() -> Result<()> {
    let mut gl = indexed();
    gl.pixel_transfer(TransferParam::IndexShift, 1)?;
    gl.pixel_transfer(TransferParam::IndexOffset, 3)?;
    gl.draw_pixels([1, 1], Pixels::new(PixelFormat::ColorIndex, PixelType::UnsignedByte, &[10_u8]))?;
    assert_eq!(code(gl.draw_pixels([1, 1], Pixels::rgba(&[RED]))), INVALID_OPERATION);
    assert_eq!(pixel(&mut gl, 0, 0), [23, 23, 23, 255]);
    Ok(())
}
