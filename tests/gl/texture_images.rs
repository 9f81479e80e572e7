//! Texture images and objects: targets, formats, completeness, updates, copies and readback.

use relicgl::ImageTarget::*;
use relicgl::*;

use crate::support::*;

const RGBA: InternalFormat = InternalFormat::Rgba;

fn texels_of(gl: &mut Context, target: ImageTarget, level: usize, count: usize) -> Vec<[u8; 4]> {
    let mut texels = vec![BLANK; count];
    gl.get_tex_image(target, level, PixelsMut::rgba(&mut texels)).unwrap();
    texels
}

#[test]
fn the_enabled_target_with_most_dimensions_is_sampled() -> Result<()> {
    let mut gl = context();
    let texels: Vec<_> = (0..12).map(color_number).collect();
    gl.tex_image(Texture1D, 0, RGBA, [3], 0, Pixels::rgba(&texels))?;
    gl.tex_image(Texture2D, 0, RGBA, [3, 2], 0, Pixels::rgba(&texels))?;
    gl.tex_image(Texture3D, 0, RGBA, [3, 2, 2], 0, Pixels::rgba(&texels))?;
    gl.tex_image(ImageTarget::Rectangle, 0, RGBA, [3, 2], 0, Pixels::rgba(&texels))?;
    for (&target, texel) in TextureTarget::ALL.iter().zip([1, 4, 0, 10]) {
        enable_unfiltered(&mut gl, target)?;
        assert_eq!(sample(&mut gl, [0.5, 0.75, 0.75]), texels[texel], "{target:?}");
    }
    Ok(())
}

#[test]
fn a_cube_map_needs_six_faces_and_turns_each_as_the_table_says() -> Result<()> {
    let mut gl = context();
    enable_unfiltered(&mut gl, TextureTarget::CubeMap)?;
    // For each face, the direction in which s is 0.75 and t is 0.25.
    let faces = [
        (CubeMapPositiveX, [2.0, 1.0, -1.0]),
        (CubeMapNegativeX, [-2.0, 1.0, 1.0]),
        (CubeMapPositiveY, [1.0, 2.0, -1.0]),
        (CubeMapNegativeY, [1.0, -2.0, 1.0]),
        (CubeMapPositiveZ, [1.0, 1.0, 2.0]),
        (CubeMapNegativeZ, [-1.0, 1.0, -2.0]),
    ];
    for (n, (face, _)) in faces.into_iter().enumerate() {
        assert_eq!(sample(&mut gl, faces[0].1), WHITE, "with {n} faces");
        gl.tex_image(face, 0, RGBA, [2, 2], 0, Pixels::rgba(&[RED, color_number(n), GREEN, BLUE]))?;
    }
    for (n, (face, direction)) in faces.into_iter().enumerate() {
        assert_eq!(sample(&mut gl, direction), color_number(n), "{face:?}");
    }
    assert_eq!(
        code(gl.tex_image(CubeMapPositiveX, 0, RGBA, [2, 1], 0, Pixels::rgba(&[RED; 2]))),
        INVALID_VALUE
    );
    Ok(())
}

#[test]
fn a_mipmapped_texture_is_ignored_until_its_levels_agree() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::Texture2D)?;
    for (level, format, size, expected) in [
        (0, RGBA, [4, 2], WHITE),
        (1, RGBA, [2, 1], WHITE),
        (2, RGBA, [2, 1], WHITE),
        (2, InternalFormat::Rgb, [1, 1], WHITE),
        (2, RGBA, [1, 1], RED),
        (0, RGBA, [0, 0], WHITE),
    ] {
        gl.tex_image(Texture2D, level, format, size, 0, Pixels::rgba(&[RED; 8]))?;
        assert_eq!(sample(&mut gl, [0.5, 0.5]), expected, "after level {level} of {format:?}, {size:?}");
    }
    Ok(())
}

#[test]
fn every_internal_format_keeps_the_components_of_its_base_format() -> Result<()> {
    let mut gl = context();
    gl.tex_env(EnvParam::Mode, EnvMode::Replace)?;
    gl.color([1_u8, 2, 3, 4]);
    for &format in InternalFormat::ALL {
        let name = format!("{format:?}");
        let has = |part| name.contains(part);
        let (drawn, read) = match () {
            // Other tests have these.
            () if ["Depth", "Dxt", "Index", "Srgb", "Sluminance"].into_iter().any(has) => continue,
            () if has("Luminance") && has("Alpha") => ([50, 50, 50, 200], [50, 0, 0, 200]),
            () if has("Luminance") => ([50, 50, 50, 4], [50, 0, 0, 255]),
            () if has("Alpha") => ([1, 2, 3, 200], [0, 0, 0, 200]),
            () if has("Intensity") => ([50; 4], [50, 0, 0, 255]),
            () if has("Rgba") || has("A1") || has("A2") => ([50, 100, 150, 200], [50, 100, 150, 200]),
            () if has("Rgb") || has("B2") => ([50, 100, 150, 4], [50, 100, 150, 255]),
            () if has("Rg") => ([50, 100, 0, 4], [50, 100, 0, 255]),
            () => ([50, 0, 0, 4], [50, 0, 0, 255]),
        };
        texture_2d(&mut gl, format, [1, 1], &[[50, 100, 150, 200]])?;
        assert_eq!(
            (sample(&mut gl, [0.5]), texels_of(&mut gl, Texture2D, 0, 1)[0]),
            (drawn, read),
            "{format:?}"
        );
        // With nothing to compress to, a generic compressed format becomes its base format.
        let kept = gl.get_tex_level_parameter(Texture2D, 0, LevelParam::InternalFormat)?.int();
        assert_eq!(format!("{:?}", InternalFormat::from_gl(kept as u32)?), name.replace("Compressed", ""));
    }
    Ok(())
}

#[test]
fn each_draw_sees_the_texture_as_it_was_then() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, RGBA, [2, 2], &[RED; 4])?;
    gl.tex_coord([0.75, 0.25]);
    for (cell, corners) in cell_corners().chunks(4).enumerate() {
        let color = color_number(cell);
        match cell % 8 {
            3 => texture_2d(&mut gl, RGBA, [2, 2], &[RED, color, RED, RED])?,
            6 => texture_2d(&mut gl, RGBA, [2, 1], &[RED, color])?,
            _ => gl.tex_sub_image(Texture2D, 0, [1, 0], [1, 1], Pixels::rgba(&[color]))?,
        }
        draw(&mut gl, Mode::Quads, corners)?;
    }
    assert_cells(&mut gl, |_| true, "a change before each draw");
    assert_eq!(code(gl.tex_sub_image(Texture2D, 0, [1, 0], [2, 1], Pixels::rgba(&[RED; 2]))), INVALID_VALUE);
    assert_eq!(code(gl.tex_sub_image(Texture2D, 1, [0, 0], [1, 1], Pixels::rgba(&[RED]))), INVALID_OPERATION);
    Ok(())
}

#[test]
fn copies_from_the_framebuffer_keep_their_rows_in_order() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    // The second time, the texture is on the GPU already.
    for (from, cells) in [([3, 3], [0, 1, 8, 63]), ([7, 11], [17, 18, 25, 63])] {
        gl.disable(Capability::Texture2D)?;
        gl.draw_arrays(&colored(Array::new(&corners), Array::new(&colors)), Mode::Quads, 0, CELL_VERTICES)?;
        gl.copy_tex_image(Texture2D, 0, RGBA, from, [2, 2], 0)?;
        gl.copy_tex_sub_image(Texture2D, 0, [1, 1], [31, 31], [1, 1])?;
        gl.copy_tex_image(Texture1D, 0, RGBA, from, [2], 0)?;
        enable_unfiltered(&mut gl, TextureTarget::Texture2D)?;
        let expected = cells.map(color_number);
        assert_eq!([[0.2, 0.2], [0.8, 0.2], [0.2, 0.8], [0.8, 0.8]].map(|at| sample(&mut gl, at)), expected);
        assert_eq!(texels_of(&mut gl, Texture2D, 0, 4), expected);
        assert_eq!(texels_of(&mut gl, Texture1D, 0, 2), expected[..2]);
    }
    Ok(())
}

#[test]
fn a_sub_image_and_a_copy_reach_one_slice_of_a_3d_texture() -> Result<()> {
    let mut gl = context();
    gl.tex_image(Texture3D, 0, RGBA, [1, 1, 4], 0, Pixels::rgba(&[RED; 4]))?;
    enable_unfiltered(&mut gl, TextureTarget::Texture3D)?;
    gl.tex_sub_image(Texture3D, 0, [0, 0, 1], [1; 3], Pixels::rgba(&[GREEN]))?;
    assert_eq!(sample(&mut gl, [0.5, 0.5, 0.3]), GREEN);
    gl.copy_tex_sub_image(Texture3D, 0, [0, 0, 3], [0, 0], [1, 1])?;
    gl.tex_sub_image(Texture3D, 0, [0, 0, 2], [1; 3], Pixels::rgba(&[BLUE]))?;
    assert_eq!(texels_of(&mut gl, Texture3D, 0, 4), [RED, GREEN, BLUE, GREEN]);
    Ok(())
}

#[test]
fn generated_mipmaps_average_the_base_level_and_follow_its_changes() -> Result<()> {
    let mut gl = context();
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::GenerateMipmap, true)?;
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinLod, 1)?;
    gl.enable(Capability::Texture2D)?;
    gl.tex_image(Texture2D, 0, RGBA, [2, 2], 0, Pixels::rgba(&[RED, RED, GREEN, BLUE]))?;
    assert_near(sample(&mut gl, [0.2, 0.2]), [0.5, 0.25, 0.25, 1.0], "as given");
    gl.tex_sub_image(Texture2D, 0, [0, 0], [2, 1], Pixels::rgba(&[BLUE; 2]))?;
    assert_near(sample(&mut gl, [0.2, 0.2]), [0.0, 0.25, 0.75, 1.0], "changed");
    Ok(())
}

#[test]
fn a_proxy_says_whether_an_image_would_fit() -> Result<()> {
    let (mut gl, none) = (context(), Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte));
    let side = DEVICE.largest_side();
    for (level, width, fits) in [(0, side, true), (0, 2 * side, false), (1, side, false)] {
        gl.tex_image(Proxy2D, level, RGBA, [width, 4], 0, none)?;
        assert_eq!(
            gl.get_tex_level_parameter(Proxy2D, level, LevelParam::Width)?.int() as u32,
            if fits { width } else { 0 }
        );
    }
    assert_eq!(gl.get_tex_level_parameter(Texture2D, 0, LevelParam::Width)?.int(), 0);
    Ok(())
}

#[test]
fn objects_keep_their_own_images_and_deleting_one_binds_the_default() -> Result<()> {
    let (mut gl, mut names) = (context(), [0; 2]);
    gl.gen_textures(&mut names)?;
    assert!(!gl.is_texture(names[0])?);
    for (name, color) in [(0, RED), (names[0], GREEN), (names[1], BLUE)] {
        gl.bind_texture(TextureTarget::Texture2D, name)?;
        texture_2d(&mut gl, RGBA, [1, 1], &[color])?;
    }
    assert_eq!(code(gl.bind_texture(TextureTarget::Texture1D, names[0])), INVALID_OPERATION);
    gl.bind_texture(TextureTarget::Texture2D, names[0])?;
    cover(&mut gl)?;
    gl.delete_textures(&names[..1])?;
    gl.rect([0, 0], [32, 8])?;
    assert_picture(&mut gl, |_, y| if y < 8 { RED } else { GREEN }, "deleted between draws");
    assert_eq!(names.map(|name| gl.is_texture(name)), [Ok(false), Ok(true)]);
    Ok(())
}

#[test]
fn a_texture_read_as_luminance_gives_its_red() -> Result<()> {
    let (mut gl, mut read) = (context(), [0_u8; 2]);
    texture_2d(&mut gl, InternalFormat::Rgba, [1, 1], &[[10, 20, 30, 40]])?;
    let room = PixelsMut::new(PixelFormat::LuminanceAlpha, PixelType::UnsignedByte, &mut read);
    gl.get_tex_image(ImageTarget::Texture2D, 0, room)?;
    assert_eq!(read, [10, 40]);
    Ok(())
}
