//! Depth and stencil packed in one word, in the framebuffer and in textures.

use relicgl::PixelFormat::*;
use relicgl::PixelType::*;
use relicgl::*;

use crate::support::*;

const WORDS: [u32; 2] = [0x4000_00a5, 0xc000_005a];
const FLAT: ImageTarget = ImageTarget::Texture2D;

fn packed(words: &[u32]) -> Pixels<'_> {
    Pixels::new(DepthStencil, UnsignedInt248, words)
}

/// Depth goes through the GPU as a float, which can cost a step on each of a copy's two trips.
#[track_caller]
fn assert_word(actual: u32, expected: u32) {
    assert!(
        actual as u8 == expected as u8 && actual.abs_diff(expected) <= 2 << 8,
        "{actual:x} is not {expected:x}"
    );
}

fn word_at(gl: &mut Context, x: i32, y: i32) -> u32 {
    read_at(gl, [x, y], DepthStencil, UnsignedInt248)
}

fn texture_words(gl: &mut Context) -> Result<[u32; 2]> {
    let mut words = [0; 2];
    gl.get_tex_image(FLAT, 0, PixelsMut::new(DepthStencil, UnsignedInt248, &mut words)).map(|()| words)
}

#[test]
fn packed_pixels_skip_the_tests_and_the_colour_buffer() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(CompareFunc::Never)?;
    gl.window_pos([2, 3])?;
    gl.draw_pixels([2, 1], packed(&WORDS))?;
    gl.window_pos([8, 9])?;
    gl.copy_pixels([2, 3], [2, 1], CopyType::DepthStencil)?;
    for (x, word) in (0..).zip(WORDS) {
        assert_word(word_at(&mut gl, 2 + x, 3), word);
        assert_word(word_at(&mut gl, 8 + x, 9), word);
    }
    assert_eq!(stencil_at(&mut gl, 2, 3), 0xa5);
    assert!((depth_at(&mut gl, 2, 3) - 0.25).abs() < 1e-6);
    assert_picture(&mut gl, |_, _| BLANK, "colours");
    Ok(())
}

#[test]
fn packed_pixels_heed_transfer_and_the_write_masks() -> Result<()> {
    let mut gl = context();
    gl.pixel_transfer(TransferParam::DepthScale, 0.5)?;
    gl.pixel_transfer(TransferParam::IndexOffset, 1)?;
    gl.window_pos([0, 0])?;
    gl.draw_pixels([1, 1], packed(&WORDS))?;
    gl.depth_mask(false)?;
    gl.stencil_mask(0x0f)?;
    gl.window_pos([1, 0])?;
    gl.draw_pixels([1, 1], packed(&WORDS))?;
    gl.pixel_transfer(TransferParam::DepthScale, 1)?;
    gl.pixel_transfer(TransferParam::IndexOffset, 0)?;
    assert_word(word_at(&mut gl, 0, 0), 0x2000_00a6);
    assert_word(word_at(&mut gl, 1, 0), 0xffff_ff06);
    Ok(())
}

#[test]
fn a_packed_texture_keeps_its_stencil_and_samples_its_depth() -> Result<()> {
    let mut gl = context();
    gl.tex_image(FLAT, 0, InternalFormat::Depth24Stencil8, [2, 1], 0, packed(&WORDS))?;
    assert_eq!(gl.get_tex_level_parameter(FLAT, 0, LevelParam::StencilSize)?.int(), 8);
    assert_eq!(texture_words(&mut gl)?, WORDS);
    gl.window_pos([0, 0])?;
    gl.draw_pixels([1, 1], packed(&WORDS))?;
    gl.copy_tex_sub_image(FLAT, 0, [1, 0], [0, 0], [1, 1])?;
    assert_word(texture_words(&mut gl)?[1], WORDS[0]);
    enable_unfiltered(&mut gl, TextureTarget::Texture2D)?;
    assert_eq!(sample(&mut gl, [0.25, 0.5]), [64, 64, 64, 255]);

    gl.tex_image(FLAT, 0, InternalFormat::DepthComponent, [2, 1], 0, packed(&WORDS))?;
    assert_eq!(gl.get_tex_level_parameter(FLAT, 0, LevelParam::StencilSize)?.int(), 0);
    assert_eq!(code(texture_words(&mut gl)), INVALID_OPERATION);
    Ok(())
}

#[test]
fn packed_pixels_need_their_own_type_and_both_buffers() {
    let mut gl = context();
    for (format, component, error) in [
        (DepthStencil, UnsignedInt, INVALID_ENUM),
        (DepthComponent, UnsignedInt248, INVALID_OPERATION),
        (LuminanceAlpha, UnsignedInt248, INVALID_OPERATION),
        (Rg, UnsignedInt248, INVALID_OPERATION),
    ] {
        assert_eq!(code(gl.draw_pixels([1, 1], Pixels::new(format, component, &WORDS))), error, "{format:?}");
    }
    for (format, pixels) in [
        (InternalFormat::Rgba, packed(&WORDS)),
        (InternalFormat::DepthStencil, Pixels::none(StencilIndex, Int)),
    ] {
        assert_eq!(code(gl.tex_image(FLAT, 0, format, [1, 1], 0, pixels)), INVALID_OPERATION);
    }
    let mut gl = context_with(Config::new().stencil(false));
    assert_eq!(code(gl.draw_pixels([1, 1], packed(&WORDS))), INVALID_OPERATION);
    assert_eq!(code(gl.copy_pixels([0, 0], [1, 1], CopyType::DepthStencil)), INVALID_OPERATION);
}

#[test]
fn a_cube_map_holds_depth_and_compares_it_with_q() -> Result<()> {
    let (mut gl, cube) = (context(), TextureTarget::CubeMap);
    for face in 0..6_u8 {
        let (target, depth) = (ImageTarget::from_gl(0x8515 + u32::from(face))?, [face * 51]);
        let pixels = Pixels::new(DepthComponent, UnsignedByte, &depth);
        gl.tex_image(target, 0, InternalFormat::DepthComponent, [1, 1], 0, pixels)?;
    }
    enable_unfiltered(&mut gl, cube)?;
    assert_eq!(sample(&mut gl, [0.0, 1.0, 0.0]), [102, 102, 102, 255]);
    gl.tex_parameter(cube, TexParam::CompareMode, CompareMode::CompareRToTexture)?;
    assert_eq!(sample(&mut gl, [0.0, 1.0, 0.0, 0.3]), WHITE);
    assert_eq!(sample(&mut gl, [0.0, 1.0, 0.0, 0.5]), [0, 0, 0, 255]);
    Ok(())
}
