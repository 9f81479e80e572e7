//! Formats beyond 8-bit RGBA: 16 bits, floats, red and green alone, and sRGB, in textures and in colour buffers.

use std::sync::LazyLock;

use relicgl::AttachmentPoint::*;
use relicgl::FramebufferTarget::{Draw, DrawAndRead, Read};
use relicgl::ImageTarget::*;
use relicgl::InternalFormat::*;
use relicgl::*;

use crate::framebuffer_objects::{color_at, renderbuffer};
use crate::support::*;

/// With the adapter's optional features, where `DEVICE` has none.
static CAPABLE: LazyLock<Device> = LazyLock::new(|| Device::new().expect("the tests need an adapter"));

/// Half floats hold these exactly, and no byte does.
const BEYOND: [f32; 4] = [-2.5, 1000.0, 0.000_976_562_5, 3.0];
/// sRGB's numbers for half the light, and the light of half its numbers.
const ENCODED_HALF: f32 = 0.735_357;
const DECODED_128: f32 = 0.215_861;

fn floats(colors: &[[f32; 4]]) -> Pixels<'_> {
    Pixels::new(PixelFormat::Rgba, PixelType::Float, colors)
}

fn floats_at(gl: &mut Context, x: i32) -> [f32; 4] {
    read_at(gl, [x, 0], PixelFormat::Rgba, PixelType::Float)
}

fn first_texel(gl: &mut Context, level: usize) -> Result<[f32; 4]> {
    let mut texels = vec![[0.0_f32; 4]; 1024];
    gl.get_tex_image(Texture2D, level, PixelsMut::new(PixelFormat::Rgba, PixelType::Float, &mut texels))?;
    Ok(texels[0])
}

fn drawing_into(device: &Device, format: InternalFormat, samples: u32) -> Result<Context> {
    let mut gl = context_on(device, Config::new());
    gl.bind_framebuffer(DrawAndRead, 1)?;
    renderbuffer(&mut gl, 1, Color0, format, samples)?;
    Ok(gl)
}

#[track_caller]
fn assert_close(actual: [f32; 4], expected: [f32; 4], within: f32, case: impl std::fmt::Debug) {
    let is_close = (0..4).all(|k| (actual[k] - expected[k]).abs() <= within);
    assert!(is_close, "{actual:?} is not {expected:?} in {case:?}");
}

#[test]
fn an_image_comes_back_with_its_precision_and_only_floats_are_unclamped() -> Result<()> {
    let fine = [1.0 / 65535.0, 0.5 + 3.0 / 65535.0, -1.0, 7.0];
    for device in [&DEVICE, &CAPABLE] {
        let gl = &mut context_on(device, Config::new());
        for (format, given, expected, bits) in [
            (Rgba16, fine, [fine[0], fine[1], 0.0, 1.0], 16),
            (Rg16, fine, [fine[0], fine[1], 0.0, 1.0], 16),
            (Rgba16F, BEYOND, BEYOND, 16),
            (R16F, BEYOND, [BEYOND[0], 0.0, 0.0, 1.0], 16),
            (Rgb32F, [1e20, fine[0], -0.1, 5.0], [1e20, fine[0], -0.1, 1.0], 32),
            (Rg8, [0.2, 1.0, 1.0, 0.0], [0.2, 1.0, 0.0, 1.0], 8),
            (Rgb565, [0.2, 0.4, 0.6, 0.0], [0.2, 0.4, 0.6, 1.0], 8),
        ] {
            gl.tex_image(Texture2D, 0, format, [1, 1], 0, floats(&[given]))?;
            assert_close(first_texel(gl, 0)?, expected, 0.51 / 65535.0, format);
            assert_eq!(gl.get_tex_level_parameter(Texture2D, 0, LevelParam::RedSize)?, bits.into());
        }
    }
    Ok(())
}

#[test]
fn half_floats_are_a_type_of_pixels_both_ways() -> Result<()> {
    let (mut gl, given, mut taken) = (context(), [0x3800_u16, 0xC100, 0x7BFF], [0_u16; 3]);
    let (format, half) = (PixelFormat::Rgb, PixelType::HalfFloat);
    gl.tex_image(Texture2D, 0, Rgba32F, [1, 1], 0, Pixels::new(format, half, &given))?;
    assert_eq!(first_texel(&mut gl, 0)?, [0.5, -2.5, 65504.0, 1.0]);
    gl.get_tex_image(Texture2D, 0, PixelsMut::new(format, half, &mut taken))?;
    assert_eq!(taken, given);
    gl.draw_pixels([1, 1], Pixels::new(format, half, &given))?;
    assert_eq!(pixel(&mut gl, 0, 0), [128, 0, 255, 255]);
    Ok(())
}

#[test]
fn floats_are_filtered_alike_whether_or_not_a_sampler_can() -> Result<()> {
    let texels =
        [0.0, 4.0, -2.0, 8.0].repeat(2).into_iter().map(|red| [red, 0.0, 0.0, 1.0]).collect::<Vec<_>>();
    // The first three are a quarter of the way from the first texel to the second, and midway to the next row.
    let cases = [
        (TextureTarget::Texture2D, Wrap::Repeat, [0.375, 0.5, 0.0], 0.75),
        (TextureTarget::Texture3D, Wrap::Repeat, [0.375, 0.5, 0.4], 0.75),
        (TextureTarget::CubeMap, Wrap::Repeat, [-0.25, 0.0, 1.0], 0.75),
        (TextureTarget::Texture2D, Wrap::Repeat, [0.125, 0.25, 0.0], 1.0),
        (TextureTarget::Texture2D, Wrap::ClampToBorder, [1.0, 0.25, 0.0], 2.0),
    ];
    for (device, (target, wrap, at, red)) in
        [&DEVICE, &CAPABLE].into_iter().flat_map(|it| cases.map(|case| (it, case)))
    {
        let gl = &mut drawing_into(device, Rgba16F, 0)?;
        match target {
            TextureTarget::Texture3D => gl.tex_image(Texture3D, 0, R32F, [2; 3], 0, floats(&texels))?,
            TextureTarget::CubeMap => ImageTarget::ALL[4..10]
                .iter()
                .try_for_each(|&face| gl.tex_image(face, 0, R32F, [2; 2], 0, floats(&texels)))?,
            _ => gl.tex_image(Texture2D, 0, R32F, [2; 2], 0, floats(&texels))?,
        }
        enable_unfiltered(gl, target)?;
        gl.tex_parameter(target, TexParam::MagFilter, Filter::Linear)?;
        gl.tex_parameter(target, TexParam::WrapS, wrap)?;
        gl.tex_coord(at);
        cover(gl)?;
        assert_close(floats_at(gl, 3), [red, 0.0, 0.0, 1.0], 0.05, (target, at));
    }
    Ok(())
}

#[test]
fn a_buffer_of_floats_keeps_what_each_command_gives_it() -> Result<()> {
    for (device, format) in [(&DEVICE, Rgba16F), (&CAPABLE, Rgba32F)] {
        let gl = &mut drawing_into(device, format, 0)?;
        gl.clear_color([4.0; 4])?;
        gl.clear(Buffers::COLOR)?;
        gl.draw_pixels([1, 1], floats(&[BEYOND]))?;
        gl.raster_pos([1, 0])?;
        gl.copy_pixels([0, 0], [1, 1], CopyType::Color)?;
        gl.blit_framebuffer([0, 0, 1, 1], [2, 0, 4, 1], Buffers::COLOR, Filter::Linear)?;
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::One, BlendFactor::One)?;
        gl.rect([5, 0], [6, 1])?;
        gl.scissor(6, 0, 1, 1)?;
        gl.enable(Capability::ScissorTest)?;
        gl.clear_color([-8.0; 4])?;
        gl.clear(Buffers::COLOR)?;
        assert_eq!(
            [0, 1, 5, 6, 7].map(|x| floats_at(gl, x)),
            [BEYOND, BEYOND, [5.0; 4], [-8.0; 4], [4.0; 4]]
        );
        assert_eq!(floats_at(gl, 2), BEYOND);
        assert_eq!(color_at(gl, 0, 0), [0, 255, 0, 255]);
        for (copy, expected) in [(Rgba32F, BEYOND), (Rgba16F, BEYOND), (Rgba16, [0.0, 1.0, BEYOND[2], 1.0])] {
            gl.copy_tex_image(Texture2D, 0, copy, [0, 0], [1, 1], 0)?;
            assert_close(first_texel(gl, 0)?, expected, 1.0 / 65535.0, (format, copy));
        }
    }
    Ok(())
}

#[test]
fn what_a_device_cannot_draw_into_is_unsupported_and_the_rest_keeps_16_bits() -> Result<()> {
    let status = |gl: Context| gl.check_framebuffer_status(Draw);
    for (device, format, samples) in [(&DEVICE, Rgba32F, 0), (&DEVICE, Rgba16, 0), (&CAPABLE, R32F, 4)] {
        assert_eq!(status(drawing_into(device, format, samples)?)?, FramebufferStatus::Unsupported);
    }
    let gl = &mut drawing_into(&CAPABLE, Rgba16, 0)?;
    // Not every adapter has the format.
    if gl.check_framebuffer_status(Draw)? == FramebufferStatus::Complete {
        gl.color([0x1234_u16, 0x00FF, 0xFF00, 1]);
        cover(gl)?;
        gl.enable(Capability::ColorLogicOp)?;
        gl.logic_op(LogicOp::Invert)?;
        cover(gl)?;
        let read: [u16; 4] = read_at(gl, [0, 0], PixelFormat::Rgba, PixelType::UnsignedShort);
        assert_eq!(read, [!0x1234, 0xFF00, 0x00FF, !1]);
    } else {
        assert_eq!(gl.check_framebuffer_status(Draw)?, FramebufferStatus::Unsupported);
    }
    Ok(())
}

#[test]
fn a_buffer_has_only_the_components_of_its_format() -> Result<()> {
    for (format, read, blended) in [
        (R8, [51, 0, 0, 255], 255),
        (Rg16F, [51, 102, 0, 255], 255),
        (Alpha8, [0, 0, 0, 204], 0),
        (Luminance8Alpha8, [51, 0, 0, 204], 204),
        (Intensity8, [51, 0, 0, 255], 51),
    ] {
        let gl = &mut drawing_into(&DEVICE, format, 0)?;
        gl.clear_color([0.2, 0.4, 0.6, 0.8])?;
        gl.clear(Buffers::COLOR)?;
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::DstAlpha, BlendFactor::Zero)?;
        gl.rect([1, 0], [2, 1])?;
        assert_eq!((color_at(gl, 0, 0), color_at(gl, 1, 0)[0]), (read, blended), "{format:?}");
        gl.bind_framebuffer(Draw, 0)?;
        gl.blit_framebuffer([0, 0, 1, 1], [0, 0, 1, 1], Buffers::COLOR, Filter::Nearest)?;
        assert_eq!(pixel(gl, 0, 0), read, "{format:?}");
    }
    Ok(())
}

#[test]
fn srgb_texels_are_decoded_when_sampled_and_read_back_as_they_are() -> Result<()> {
    for (device, format) in [
        (&DEVICE, Srgb8Alpha8),
        (&DEVICE, CompressedSrgbAlpha),
        (&DEVICE, SrgbAlphaDxt5),
        (&CAPABLE, SrgbAlphaDxt5),
    ] {
        let gl = &mut context_on(device, Config::new());
        texture_2d(gl, format, [4, 4], &[[132, 130, 132, 128]; 16])?;
        assert_near(sample(gl, [0.5; 2]), [0.230_740, 0.223_228, 0.230_740, 0.502], format);
        assert_close(first_texel(gl, 0)?, fractions([132, 130, 132, 128]), 0.0001, format);
    }
    let gl = &mut context();
    for (format, alpha) in [(Sluminance8, 1.0), (Sluminance8Alpha8, 0.2), (Srgb, 1.0)] {
        texture_2d(gl, format, [1, 1], &[[128, 128, 128, 51]])?;
        assert_near(sample(gl, [0.5; 2]), [DECODED_128, DECODED_128, DECODED_128, alpha], format);
    }
    Ok(())
}

#[test]
fn an_srgb_buffer_converts_only_while_that_is_enabled_and_blends_light() -> Result<()> {
    let own = context_with(Config::new().srgb(true));
    for mut gl in [own, drawing_into(&DEVICE, Srgb8Alpha8, 0)?] {
        assert_eq!(gl.get(StateParam::FramebufferSrgbCapable)?, true.into());
        gl.enable(Capability::FramebufferSrgb)?;
        gl.clear_color([0.5; 4])?;
        gl.clear(Buffers::COLOR)?;
        gl.color([0.25_f32; 4]);
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::One, BlendFactor::One)?;
        gl.rect([1, 0], [2, 1])?;
        gl.disable(Capability::FramebufferSrgb)?;
        gl.rect([2, 0], [3, 1])?;
        for (x, grey, alpha) in [(0, ENCODED_HALF, 0.5), (1, 0.880_825, 0.75), (2, ENCODED_HALF + 0.25, 0.75)]
        {
            assert_near(color_at(&mut gl, x, 0), [grey, grey, grey, alpha], x);
        }
    }
    let gl = &mut drawing_into(&DEVICE, Srgb8, 0)?;
    gl.clear_color([128.0 / 255.0; 4])?;
    gl.clear(Buffers::COLOR)?;
    gl.bind_framebuffer(Draw, 0)?;
    assert_eq!(gl.get(StateParam::FramebufferSrgbCapable)?, false.into());
    gl.enable(Capability::FramebufferSrgb)?;
    gl.blit_framebuffer([0, 0, 1, 1], [0, 0, 1, 1], Buffers::COLOR, Filter::Nearest)?;
    assert_near(pixel(gl, 0, 0), [DECODED_128, DECODED_128, DECODED_128, 1.0], "a blit");
    Ok(())
}

#[test]
fn mipmaps_average_light_on_the_host_and_on_the_gpu() -> Result<()> {
    let cases =
        [(Srgb8, 1.0, ENCODED_HALF), (Rgb16, 0.001, 0.0005), (Rgb16F, -6.0, -3.0), (Rgb32F, 3e38, 1.5e38)];
    for device in [&DEVICE, &CAPABLE] {
        for ((format, value, mean), is_on_gpu) in cases.into_iter().flat_map(|it| [(it, false), (it, true)]) {
            let gl = &mut context_on(device, Config::new());
            gl.tex_image(Texture2D, 0, format, [2, 1], 0, floats(&[[value; 4], [0.0; 4]]))?;
            if is_on_gpu {
                enable_unfiltered(gl, TextureTarget::Texture2D)?;
                cover(gl)?;
            }
            gl.generate_mipmap(TextureTarget::Texture2D)?;
            assert_close(
                first_texel(gl, 1)?,
                [mean, mean, mean, 1.0],
                mean.abs() / 50.0,
                (format, is_on_gpu),
            );
        }
    }
    Ok(())
}

#[test]
fn mipmaps_of_an_image_too_large_for_one_pass_are_whole() -> Result<()> {
    let (mut gl, [width, height]) = (context(), [4096, 2060]);
    let texels =
        Vec::from_iter((0..height).flat_map(|row| vec![color_number(row as usize / 2); width as usize]));
    texture_2d(&mut gl, Rgba, [width, height], &texels)?;
    cover(&mut gl)?;
    gl.generate_mipmap(TextureTarget::Texture2D)?;
    let mut halved = vec![BLANK; texels.len() / 4];
    gl.get_tex_image(Texture2D, 1, PixelsMut::rgba(&mut halved))?;
    for (row, texels) in halved.chunks(width as usize / 2).enumerate() {
        assert_eq!([texels[0], texels[texels.len() - 1]], [color_number(row); 2], "{row}");
    }
    Ok(())
}

#[test]
fn an_image_of_too_many_bytes_is_refused_at_once() -> Result<()> {
    let (mut gl, none) = (context(), Pixels::none(PixelFormat::Rgba, PixelType::Float));
    assert_eq!(gl.get(StateParam::MaxTextureSize)?, DEVICE.largest_side().into());
    assert_eq!(code(gl.tex_image(Texture3D, 0, Rgba, [2048; 3], 0, none)), OUT_OF_MEMORY);
    gl.tex_image(Proxy3D, 0, Rgba, [2048; 3], 0, none)?;
    assert_eq!(gl.get_tex_level_parameter(Proxy3D, 0, LevelParam::Width)?, 0.into());
    gl.bind_renderbuffer(1)?;
    assert_eq!(code(gl.renderbuffer_storage(4, Rgba32F, [4096; 2])), OUT_OF_MEMORY);
    Ok(())
}

#[test]
fn one_draw_goes_to_several_buffers_each_by_its_own_format() -> Result<()> {
    use ColorBuffer::{ColorAttachment0, ColorAttachment1, ColorAttachment3, Front};
    let gl = &mut drawing_into(&DEVICE, Rgba8, 0)?;
    renderbuffer(gl, 2, Color1, Rgba8, 0)?;
    renderbuffer(gl, 3, Color3, Rgb16F, 0)?;
    gl.draw_buffers(&[ColorAttachment3, ColorBuffer::None, ColorAttachment0])?;
    gl.clear_color([0.0, 0.0, 0.0, 0.2])?;
    gl.clear(Buffers::COLOR)?;
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::DstAlpha, BlendFactor::Zero)?;
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    cover(gl)?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    assert_eq!(gl.get_query_object(1, QueryObjectParam::Result)?, SIDE * SIDE);
    for (buffer, expected) in
        [(ColorAttachment0, [51; 4]), (ColorAttachment1, BLANK), (ColorAttachment3, WHITE)]
    {
        gl.read_buffer(buffer)?;
        assert_eq!(color_at(gl, 1, 1), expected, "{buffer:?}");
    }
    assert_eq!(code(gl.draw_buffers(&[ColorAttachment0; 2])), INVALID_OPERATION);
    assert_eq!(code(gl.draw_buffers(&[Front])), INVALID_OPERATION);
    assert_eq!(code(gl.draw_buffers(&[ColorBuffer::None; 5])), INVALID_VALUE);
    assert_eq!(gl.get(StateParam::DrawBuffer2)?, ColorAttachment0.into());
    gl.bind_framebuffer(Read, 0)?;
    gl.draw_buffers(&[ColorAttachment0, ColorBuffer::ColorAttachment2])?;
    assert_eq!(gl.check_framebuffer_status(Draw)?, FramebufferStatus::IncompleteDrawBuffer);
    Ok(())
}
