//! Images to and from buffer objects.

use relicgl::*;

use crate::support::*;

const PACK: BufferTarget = BufferTarget::PixelPack;

#[test]
fn reads_arrive_in_order_however_many_are_on_their_way() -> Result<()> {
    let (mut gl, mut pixels) = (context(), [[0_u8; 4]; 21]);
    gl.bind_buffer(PACK, 1).and(gl.buffer_data_zeroed(
        PACK,
        size_of_val(&pixels),
        BufferUsage::StreamRead,
    ))?;
    for number in 0..20 {
        gl.color(color_number(number));
        cover(&mut gl)?;
        gl.read_pixels_to_buffer([0, 0], [2, 1], PixelFormat::Rgba, PixelType::UnsignedByte, 4 * number)?;
    }
    gl.get_buffer_sub_data(PACK, 0, &mut pixels)?;
    assert_eq!(pixels, std::array::from_fn(|at| color_number(at.min(19))));
    Ok(())
}

#[test]
fn a_read_into_a_buffer_is_the_read_into_memory() -> Result<()> {
    let mut gl = context_with(Config::new().alpha(false));
    gl.enable(Capability::DepthTest).and(gl.draw_arrays(
        &colored(Array::new(&cell_corners()), Array::new(&cell_colors())),
        Mode::Quads,
        0,
        8,
    ))?;
    gl.bind_buffer(PACK, 1)?;
    for (format, component, scale) in [
        (PixelFormat::Bgra, PixelType::UnsignedByte, 1.0),
        (PixelFormat::Rgb, PixelType::UnsignedShort565, 1.0),
        (PixelFormat::Luminance, PixelType::Float, 1.0),
        (PixelFormat::Rgba, PixelType::Float, 0.3),
        (PixelFormat::DepthComponent, PixelType::UnsignedShort, 1.0),
    ] {
        let ([mut direct, mut stored], from, size) = ([[9_u8; 512]; 2], [-1, 2], [7, 3]);
        gl.pixel_transfer(TransferParam::RedScale, scale).and(gl.buffer_data(
            PACK,
            &stored,
            BufferUsage::StreamRead,
        ))?;
        gl.read_pixels(from, size, PixelsMut::new(format, component, &mut direct[8..]))?;
        gl.read_pixels_to_buffer(from, size, format, component, 8).and(gl.get_buffer_sub_data(
            PACK,
            0,
            &mut stored,
        ))?;
        assert_eq!(stored, direct, "{format:?}");
    }
    Ok(())
}

#[test]
fn a_read_needs_room_in_a_buffer_that_is_not_mapped() -> Result<()> {
    let mut gl = context();
    let read = |gl: &mut Context, offset| {
        code(gl.read_pixels_to_buffer([0, 0], [1, 1], PixelFormat::Rgba, PixelType::UnsignedByte, offset))
    };
    assert_eq!(read(&mut gl, 0), INVALID_OPERATION);
    gl.bind_buffer(PACK, 1).and(gl.buffer_data_zeroed(PACK, 8, BufferUsage::StreamRead))?;
    assert_eq!(
        [4, 5, usize::MAX].map(|offset| read(&mut gl, offset)),
        [0, INVALID_OPERATION, INVALID_OPERATION]
    );
    gl.map_buffer(PACK, BufferAccess::ReadOnly)?;
    assert_eq!(read(&mut gl, 0), INVALID_OPERATION);
    Ok(())
}

#[test]
fn pixels_that_were_read_into_a_buffer_can_be_drawn_as_an_array() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    gl.bind_buffer(PACK, 1).and(gl.bind_buffer(BufferTarget::Array, 1)).and(gl.buffer_data_zeroed(
        PACK,
        16,
        BufferUsage::StaticDraw,
    ))?;
    let colors = gl.bound_data(BufferTarget::Array, 0).expect("a buffer is bound");
    let arrays = colored(
        Array::new(&corners).static_count(4),
        Array::with_format(4, DataType::UnsignedByte, 0, colors),
    );
    for color in [RED, GREEN, BLUE, WHITE] {
        gl.color(color);
        cover(&mut gl).and(gl.read_pixels_to_buffer(
            [0, 0],
            [4, 1],
            PixelFormat::Rgba,
            PixelType::UnsignedByte,
            0,
        ))?;
        for _ in 0..3 {
            gl.clear(Buffers::COLOR).and(gl.draw_arrays(&arrays, Mode::Quads, 0, 4))?;
            assert_eq!(pixel(&mut gl, 1, 1), color);
        }
    }
    Ok(())
}
