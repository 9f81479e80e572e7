//! Display lists and buffer objects.

use relicgl::*;

use crate::support::*;

#[test]
fn a_list_runs_when_called_and_also_when_compiled_if_asked() -> Result<()> {
    let mut gl = context();
    for (mode, at_first) in [(ListMode::Compile, BLANK), (ListMode::CompileAndExecute, RED)] {
        gl.clear(Buffers::COLOR)?;
        gl.new_list(1, mode)?;
        gl.color(RED);
        cover(&mut gl)?;
        gl.color(GREEN);
        gl.end_list()?;
        assert_eq!(pixel(&mut gl, 0, 0), at_first);
        gl.color(BLUE);
        gl.call_list(1)?;
        gl.rect([0, 0], [32, 8])?;
        assert_picture(&mut gl, |_, y| if y < 8 { GREEN } else { RED }, mode);
    }
    Ok(())
}

#[test]
fn vertices_before_a_lists_first_colour_take_the_callers() -> Result<()> {
    let mut gl = context();
    let vertices = list(&mut gl, |gl| {
        for (n, corner) in cell_corners().into_iter().enumerate() {
            gl.vertex(corner);
            if n == 127 {
                gl.color(RED);
            }
        }
        Ok(())
    })?;
    let nested = list(&mut gl, |gl| gl.begin(Mode::Quads).and(gl.call_list(vertices)).and(gl.end()))?;
    for color in [GREEN, BLUE] {
        gl.color(color);
        gl.call_list(nested)?;
        assert_picture(&mut gl, |_, y| if y < 16 { color } else { RED }, color);
    }
    Ok(())
}

#[test]
fn a_list_keeps_its_errors_for_when_it_is_called_and_its_images_as_they_were_unpacked() -> Result<()> {
    let mut gl = context();
    gl.pixel_store(StoreParam::UnpackSkipPixels, 1)?;
    let name =
        list(&mut gl, |gl| gl.line_width(-1.0).and(gl.draw_pixels([1, 1], Pixels::rgba(&[RED, GREEN]))))?;
    gl.pixel_store(StoreParam::UnpackSkipPixels, 0)?;
    assert_eq!(code(gl.call_list(name)), INVALID_VALUE);
    assert_eq!(pixel(&mut gl, 0, 0), GREEN);
    Ok(())
}

#[test]
fn lists_are_called_by_offsets_from_the_base_and_nest_only_so_deep() -> Result<()> {
    let mut gl = context();
    gl.new_list(0x0207, ListMode::Compile)?;
    gl.translate([1, 0, 0])?;
    gl.call_list(0x0207)?;
    gl.end_list()?;
    gl.list_base(0x0105)?;
    gl.call_lists(ListNameType::TwoBytes.decode(&[1, 2, 9, 9]))?;
    gl.delete_lists(0x0200, 8)?;
    gl.call_list(0x0207)?;
    assert_eq!(gl.get(StateParam::ModelviewMatrix)?.doubles()[12], limits::LIST_NESTING as f64);
    Ok(())
}

/// Cells whose corners, colours and indices are all in buffer objects. That of the colours stays bound.
fn buffered_cells(gl: &mut Context, usage: BufferUsage) -> Result<(ClientArrays<'static>, Indices<'static>)> {
    let mut fill = |target, name, bytes: &[u8]| -> Result<_> {
        gl.bind_buffer(target, name)?;
        gl.buffer_data(target, &[&[0; 6], bytes].concat(), usage)?;
        Ok(gl.bound_data(target, 6).unwrap())
    };
    let corners = fill(BufferTarget::Array, 1, bytemuck::cast_slice(&cell_corners()))?;
    let colors = fill(BufferTarget::Array, 2, cell_colors().as_flattened())?;
    let indices = fill(BufferTarget::ElementArray, 3, &Vec::from_iter(0..=255))?;
    let arrays = colored(
        Array::with_format(2, DataType::Float, 0, corners),
        Array::with_format(4, DataType::UnsignedByte, 0, colors),
    );
    Ok((arrays, Indices::new(CELL_VERTICES, DataType::UnsignedByte, indices)?))
}

#[test]
fn buffers_of_every_usage_settle_on_the_gpu_with_their_indices() -> Result<()> {
    let mut gl = context();
    for &usage in BufferUsage::ALL {
        let (arrays, indices) = buffered_cells(&mut gl, usage)?;
        (0..2).try_for_each(|_| gl.draw_elements(&arrays, Mode::Quads, indices.clone()))?;
        gl.clear(Buffers::COLOR)?;
        let work = cost(&mut gl, |gl| gl.draw_elements(&arrays, Mode::Quads, indices))?;
        assert_eq!((work.vertex_bytes, work.index_bytes), (0, 0), "{usage:?}");
        assert_cells(&mut gl, |_| true, usage);
    }
    Ok(())
}

#[test]
fn a_change_to_a_buffer_reaches_later_draws_and_not_earlier_ones() -> Result<()> {
    let mut gl = context();
    let (arrays, indices) = buffered_cells(&mut gl, BufferUsage::StaticDraw)?;
    (0..3).try_for_each(|_| gl.draw_elements(&arrays, Mode::Quads, indices.clone()))?;
    gl.buffer_sub_data(BufferTarget::Array, 6, &[RED; CELL_VERTICES])?;
    gl.draw_arrays(&arrays, Mode::Quads, 0, 224)?;
    gl.map_buffer(BufferTarget::Array, BufferAccess::WriteOnly)?;
    gl.with_mapped_buffer(BufferTarget::Array, |bytes| bytes.fill(255))?;
    assert_eq!(code(gl.draw_arrays(&arrays, Mode::Quads, 0, 4)), INVALID_OPERATION);
    assert_eq!(code(gl.buffer_sub_data(BufferTarget::Array, 0, &[0_u8])), INVALID_OPERATION);
    gl.unmap_buffer(BufferTarget::Array)?;
    gl.buffer_sub_data(BufferTarget::ElementArray, 6 + 192, &[0_u8; 64])?;
    gl.draw_elements(&arrays, Mode::Quads, indices)?;
    assert_picture(
        &mut gl,
        |x, y| {
            if y < 24 {
                WHITE
            } else if y < 28 {
                RED
            } else {
                color_number(cell_at(x, y))
            }
        },
        "in order",
    );
    Ok(())
}

#[test]
fn a_buffer_is_read_back_within_its_size_and_deleting_it_unbinds_it() -> Result<()> {
    let mut gl = context();
    let (mut arrays, _) = buffered_cells(&mut gl, BufferUsage::DynamicDraw)?;
    let mut last = [BLANK];
    gl.get_buffer_sub_data(BufferTarget::Array, 1026, &mut last)?;
    assert_eq!(last, [color_number(63)]);
    assert_eq!(code(gl.get_buffer_sub_data(BufferTarget::Array, 1027, &mut last)), INVALID_VALUE);
    assert_eq!(gl.get_buffer_parameter(BufferTarget::Array, BufferParam::Size)?.int(), 1030);
    assert_eq!(
        (arrays.get(ArrayParam::ColorBufferBinding).int(), arrays.get_pointer(ClientArray::Color)),
        (2, 6)
    );
    gl.delete_buffers(&mut arrays, &[2])?;
    assert_eq!(
        [arrays.get(ArrayParam::ColorBufferBinding), gl.get(StateParam::ArrayBufferBinding)?]
            .map(|it| it.int()),
        [0, 0]
    );
    assert_eq!(code(gl.draw_arrays(&arrays, Mode::Quads, 0, 4)), INVALID_OPERATION);
    Ok(())
}
