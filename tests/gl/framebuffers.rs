//! Colour buffers and swaps, accumulation, multisampling, shared objects and a lost device.

use relicgl::*;

use crate::support::*;

fn front_and_back(gl: &mut Context) -> [[u8; 4]; 2] {
    [ColorBuffer::Front, ColorBuffer::Back].map(|buffer| {
        gl.read_buffer(buffer).unwrap();
        read_at(gl, [3, 3], PixelFormat::Rgba, PixelType::UnsignedByte)
    })
}

#[test]
fn draws_go_to_the_buffers_named_and_a_swap_brings_the_back_to_the_front() -> Result<()> {
    let mut gl = context_with(Config::new().double_buffered(true));
    for (buffer, color, expected) in [
        (ColorBuffer::FrontAndBack, RED, [RED, RED]),
        (ColorBuffer::Front, GREEN, [GREEN, RED]),
        (ColorBuffer::None, WHITE, [GREEN, RED]),
        (ColorBuffer::Back, BLUE, [GREEN, BLUE]),
    ] {
        gl.draw_buffer(buffer)?;
        gl.color(color);
        cover(&mut gl)?;
        assert_eq!(front_and_back(&mut gl), expected, "{buffer:?}");
    }
    gl.swap_buffers()?;
    gl.color(RED);
    cover(&mut gl)?;
    assert_eq!(front_and_back(&mut gl), [BLUE, RED]);
    Ok(())
}

#[test]
fn absent_buffers_are_refused() {
    let mut gl = context_with(Config::new().accum(false));
    for buffer in [ColorBuffer::Back, ColorBuffer::Right, ColorBuffer::Aux0] {
        assert_eq!([code(gl.draw_buffer(buffer)), code(gl.read_buffer(buffer))], [INVALID_OPERATION; 2]);
    }
    assert_eq!(code(gl.accum(AccumOp::Load, 1.0)), INVALID_OPERATION);
}

#[test]
fn the_accumulation_buffer_holds_signed_sums_within_the_scissor_box() -> Result<()> {
    let mut gl = context();
    gl.clear_color([0.8, 0.4, 0.0, 1.0])?;
    gl.clear_accum([-0.5, 0.0, 0.25, 0.0])?;
    gl.clear(Buffers::ACCUM)?;
    for (operation, value, held) in [
        (AccumOp::Accum, 0.5, [-0.1, 0.2, 0.25, 0.5]),
        (AccumOp::Add, 0.2, [0.1, 0.4, 0.45, 0.7]),
        (AccumOp::Mult, 0.5, [0.05, 0.2, 0.225, 0.35]),
        (AccumOp::Load, 0.25, [0.2, 0.1, 0.0, 0.25]),
    ] {
        gl.clear(Buffers::COLOR)?;
        gl.accum(operation, value)?;
        gl.accum(AccumOp::Return, 2.0)?;
        assert_near(pixel(&mut gl, 3, 3), held.map(|it| 2.0 * it), operation);
    }
    gl.clear(Buffers::COLOR)?;
    gl.enable(Capability::ScissorTest)?;
    gl.scissor(0, 0, 4, 4)?;
    gl.color_mask([true, false, true, true])?;
    gl.accum(AccumOp::Return, 0.0)?;
    assert_picture(
        &mut gl,
        |x, y| if x < 4 && y < 4 { [0, 102, 0, 0] } else { [204, 102, 0, 255] },
        "masked",
    );
    Ok(())
}

#[test]
fn multisampling_averages_an_edge() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true));
    assert_eq!(
        [StateParam::SampleBuffers, StateParam::Samples].map(|query| gl.get(query).unwrap().int()),
        [1, 4]
    );
    gl.enable(Capability::DepthTest)?;
    gl.rect([0.0, 0.0], [8.5, 32.0])?;
    for (x, share) in [(7, 1.0), (8, 0.5), (9, 0.0)] {
        assert_near(pixel(&mut gl, x, 5), [share; 4], x);
    }
    assert!((depth_at(&mut gl, 3, 3) - 0.5).abs() < 1e-6);
    Ok(())
}

#[test]
fn a_swap_leaves_each_sample_in_the_back_buffer() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true).double_buffered(true));
    gl.rect([0.0, 0.0], [8.5, 32.0]).and(gl.swap_buffers())?;
    // Had the samples been made equal, the other half would leave this pixel at three quarters.
    gl.rect([8.5, 0.0], [16.0, 32.0])?;
    assert_near(pixel(&mut gl, 8, 5), [1.0; 4], "both halves");
    Ok(())
}

#[test]
fn a_multisampled_point_covers_the_samples_in_its_disc() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true));
    // It is at the corner of four pixels, none of whose centres it reaches.
    draw(&mut gl, Mode::Points, &[[8, 8]])?;
    gl.point_size(8.0)?;
    draw(&mut gl, Mode::Points, &[[20, 20]])?;
    let image = picture(&mut gl);
    let area = |left: bool| -> f32 {
        everywhere().filter(|&(x, _)| (x < 12) == left).map(|(x, y)| fractions(image.pixel(x, y))[0]).sum()
    };
    assert!((0.4..=1.1).contains(&area(true)), "{}", area(true));
    assert!((area(false) - 16.0 * std::f32::consts::PI).abs() < 2.0, "{}", area(false));
    assert!((64..=192).contains(&image.pixel(23, 21)[0]), "{:?} on the rim", image.pixel(23, 21));
    Ok(())
}

#[test]
fn coverage_comes_from_alpha_or_from_a_value_and_its_inverse() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true));
    gl.enable(Capability::SampleCoverage)?;
    for (color, invert, expected) in
        [(RED, false, [0.25, 0.0, 0.0, 0.25]), (GREEN, true, [0.25, 0.75, 0.0, 1.0])]
    {
        gl.sample_coverage(0.25, invert)?;
        gl.color(color);
        cover(&mut gl)?;
        assert_near(pixel(&mut gl, 5, 5), expected, invert);
    }
    gl.disable(Capability::SampleCoverage)?;
    gl.enable(Capability::SampleAlphaToCoverage)?;
    gl.enable(Capability::SampleAlphaToOne)?;
    gl.clear(Buffers::COLOR)?;
    gl.color([1.0, 1.0, 1.0, 0.5]);
    cover(&mut gl)?;
    assert_near(pixel(&mut gl, 5, 5), [0.5; 4], "half of the samples, each with alpha 1");
    Ok(())
}

#[test]
fn resizing_keeps_the_picture_at_the_bottom_left() -> Result<()> {
    let mut gl = context();
    gl.rect([0, 0], [4, 4])?;
    gl.resize(48, 40)?;
    assert_eq!(picture(&mut gl).width(), 48);
    assert_picture(&mut gl, |x, y| only(x < 4 && y < 4, WHITE), "resized");
    Ok(())
}

#[test]
fn a_context_can_read_one_framebuffer_and_draw_into_another() -> Result<()> {
    let (mut gl, other) = (context(), Framebuffer::new(&DEVICE, Config::new(), SIDE, SIDE)?);
    let first = gl.framebuffer().unwrap().clone();
    cover(&mut gl)?;
    gl.set_framebuffers(&other, &first)?;
    gl.clear(Buffers::COLOR)?;
    gl.copy_pixels([8, 8], [4, 2], CopyType::Color)?;
    assert_picture(&mut gl, |x, y| only(x < 4 && y < 2, WHITE), "copied");
    Ok(())
}

#[test]
fn shared_lists_textures_and_buffers_outlive_the_context_that_made_them() -> Result<()> {
    let mut maker = context();
    maker.bind_texture(TextureTarget::Texture2D, 5)?;
    maker.tex_image(ImageTarget::Texture2D, 0, InternalFormat::Rgba, [1, 1], 0, Pixels::rgba(&[GREEN]))?;
    maker.bind_buffer(BufferTarget::Array, 6)?;
    let name = list(&mut maker, |gl| {
        gl.bind_texture(TextureTarget::Texture2D, 5)?;
        gl.enable(Capability::Texture2D)?;
        gl.rect([-1, -1], [1, 1])
    })?;
    maker.call_list(name)?;
    let mut gl = Context::unattached(&DEVICE, Config::new(), &maker.shared_objects())?;
    drop(maker);
    let framebuffer = Framebuffer::new(&DEVICE, Config::new(), SIDE, SIDE)?;
    gl.set_framebuffers(&framebuffer, &framebuffer)?;
    match cfg!(target_arch = "wasm32") {
        true => gl.call_list(name)?,
        false => std::thread::scope(|scope| scope.spawn(|| gl.call_list(name)).join().unwrap())?,
    }
    assert_picture(&mut gl, |_, _| GREEN, "drawn on another thread");
    assert!(gl.is_buffer(6)? && !context().is_list(name)?);
    Ok(())
}

#[cfg(feature = "wgpu-31")]
#[test]
fn a_lost_device_gives_errors_and_neither_crashes_nor_hangs() -> Result<()> {
    let adapter = pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default())).unwrap();
    let wishes = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&wishes)).unwrap();
    let mut gl = context_on(&Device::from_wgpu(&device, &queue)?, Config::new());
    cover(&mut gl)?;
    assert_eq!(pixel(&mut gl, 3, 3), WHITE);
    device.destroy();
    for _ in 0..3 {
        gl.begin_query(QueryTarget::SamplesPassed, 1)?;
        show_tex_coords(&mut gl)?;
        cover(&mut gl)?;
        gl.end_query(QueryTarget::SamplesPassed)?;
        gl.get_query_object(1, QueryObjectParam::Result).ok();
        assert!(matches!(gl.image(), Err(Error::DeviceLost(_))), "{:?}", gl.image());
        cover(&mut gl)?;
        assert!(matches!(gl.finish(), Err(Error::DeviceLost(_))));
    }
    Ok(())
}
