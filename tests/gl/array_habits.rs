//! What real programs do with arrays, and get away with on other drivers.

use relicgl::*;

use crate::support::*;

/// Memory that has been freed: reading any of it would crash a C program.
struct Freed;

impl AddressSpace for Freed {
    fn bytes(&self, _: usize, _: usize) -> Option<&[u8]> {
        panic!("an array with no effect was read")
    }
}

#[test]
fn an_array_that_cannot_affect_the_picture_is_not_read() -> Result<()> {
    fn white_texture(gl: &mut Context) -> Result<()> {
        texture_2d(gl, InternalFormat::Rgba, [1, 1], &[WHITE])
    }
    fn white_light(gl: &mut Context) -> Result<()> {
        gl.material(Face::Front, MaterialParam::Emission, [1.0; 4]).and(gl.enable(Capability::Lighting))
    }
    type Setting = fn(&mut Context) -> Result<()>;
    let cases: [(ClientArray, usize, Setting); 10] = [
        (ClientArray::TexCoord, 2, |_| Ok(())),
        (ClientArray::TexCoord, 2, |gl| gl.enable(Capability::Texture2D)),
        (ClientArray::TexCoord, 2, |gl| {
            white_texture(gl).and(gl.enable(Capability::TextureGenS)).and(gl.enable(Capability::TextureGenT))
        }),
        (ClientArray::Normal, 3, |_| Ok(())),
        (ClientArray::Normal, 3, white_light),
        (ClientArray::Color, 4, white_light),
        (ClientArray::Color, 4, |gl| white_texture(gl).and(gl.tex_env(EnvParam::Mode, EnvMode::Replace))),
        (ClientArray::SecondaryColor, 3, |_| Ok(())),
        (ClientArray::FogCoord, 1, |_| Ok(())),
        (ClientArray::Index, 1, |_| Ok(())),
    ];
    let (corners, indices) = (cell_corners(), Vec::from_iter(0..CELL_VERTICES as u16));
    for (number, (which, size, setting)) in cases.into_iter().enumerate() {
        for (address, count) in [(0, 4), (0, CELL_VERTICES), (4096, 4), (4096, CELL_VERTICES)] {
            let (mut gl, unused) = (context(), ArrayData::foreign(&Freed, address));
            let arrays = enabled([
                (ClientArray::Vertex, Array::new(&corners)),
                (which, Array::with_format(size, DataType::Float, 0, unused)),
            ]);
            setting(&mut gl)?;
            let expected = |x, y| only(cell_at(x, y) < count / 4, WHITE);
            gl.draw_arrays(&arrays, Mode::Quads, 0, count)?;
            assert_picture(&mut gl, expected, (number, address, count));
            gl.clear(Buffers::COLOR).and(gl.draw_elements(&arrays, Mode::Quads, &indices[..count]))?;
            assert_picture(&mut gl, expected, (number, address, count, "indexed"));
        }
    }
    Ok(())
}

#[test]
fn elements_read_by_address_follow_the_pointers_and_the_enables() -> Result<()> {
    struct Memory(Vec<u8>);
    impl AddressSpace for Memory {
        fn bytes(&self, address: usize, length: usize) -> Option<&[u8]> {
            self.0.get(address..)?.get(..length)
        }
    }
    let memory =
        Memory([&[0; 8], bytemuck::cast_slice(&cell_corners()), cell_colors().as_flattened()].concat());
    let array = |size, component, address| {
        Array::with_format(size, component, 0, ArrayData::foreign(&memory, address))
    };
    let colors = |skipped: usize| array(4, DataType::UnsignedByte, 8 + 8 * CELL_VERTICES + 16 * skipped);
    let (mut gl, mut arrays) = (context(), colored(array(2, DataType::Float, 8), colors(0)));
    gl.begin(Mode::Quads)?;
    for index in 0..12 {
        match index {
            4 => arrays.color_pointer(colors(9))?,
            8 => arrays.disable(ClientArray::Color),
            _ => {}
        }
        gl.array_element_in(&memory, &arrays, index)?;
    }
    assert_eq!(code(gl.array_element_in(&memory, &arrays, u32::MAX)), INVALID_OPERATION);
    gl.end()?;
    assert_picture(&mut gl, |x, y| [0, 10, 10].get(cell_at(x, y)).map(|&number| color_number(number)), ());
    Ok(())
}

#[test]
fn a_null_array_is_left_out_of_lists_and_elements() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let mut arrays = enabled([(ClientArray::Vertex, Array::new(&corners))]);
    arrays.enable(ClientArray::Normal);
    let first = list(&mut gl, |gl| gl.draw_arrays(&arrays, Mode::Quads, 0, 4))?;
    gl.call_list(first).and(gl.begin(Mode::Quads))?;
    (4..8).try_for_each(|index| gl.array_element(&arrays, index)).and(gl.end())?;
    assert_picture(&mut gl, |x, y| only(cell_at(x, y) < 2, WHITE), ());
    Ok(())
}

#[test]
fn a_draw_past_a_buffer_object_draws_what_lies_inside() -> Result<()> {
    let (mut gl, colors) = (context(), cell_colors());
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &cell_corners()[..42], BufferUsage::StaticDraw)?;
    let corners = gl.bound_data(BufferTarget::Array, 0).expect("a buffer is bound");
    let arrays = colored(Array::with_format(2, DataType::Float, 0, corners), Array::new(&colors));
    let backwards = Vec::from_iter((0..CELL_VERTICES as u32).rev());
    let draws: [Commands; 2] = [&|gl| gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES), &|gl| {
        gl.draw_elements(&arrays, Mode::Quads, &backwards)
    }];
    for (number, draw) in draws.into_iter().enumerate() {
        draw(&mut gl)?;
        assert_cells(&mut gl, |cell| cell < 10, number);
        list(&mut gl, draw).and_then(|name| gl.call_list(name))?;
        assert_cells(&mut gl, |cell| cell < 10, (number, "from a list"));
    }
    Ok(())
}

#[test]
fn arrays_drawn_from_a_list_leave_the_current_values_alone() -> Result<()> {
    let (corners, colors) = (cell_corners(), cell_colors());
    let arrays = colored(Array::new(&corners), Array::new(&colors));
    for mode in [ListMode::Compile, ListMode::CompileAndExecute] {
        let mut gl = context();
        gl.color(GREEN);
        gl.new_list(1, mode)?;
        gl.draw_arrays(&arrays, Mode::Quads, 0, 4).and(gl.draw_elements(
            &arrays,
            Mode::Quads,
            &[4_u8, 5, 6, 7],
        ))?;
        gl.rect([8, 0], [12, 4]).and(gl.end_list()).and(gl.call_list(1))?;
        gl.rect([12, 0], [16, 4])?;
        let expected = [color_number(0), color_number(1), GREEN, GREEN];
        assert_picture(&mut gl, |x, y| expected.get(cell_at(x, y)).copied(), mode);
    }
    Ok(())
}
