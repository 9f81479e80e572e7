//! Compressed and paletted textures.

use relicgl::*;

use crate::support::*;

const IMAGE: ImageTarget = ImageTarget::Texture2D;

/// A DXT1 block of red and blue whose rows have the codes 0 to 3. With red first, those are the two colours and
/// their thirds; otherwise the two, their mean, and clear black.
fn colors(is_red_first: bool) -> [u8; 8] {
    let [a, b, c, d] = if is_red_first { [0x00, 0xf8, 0x1f, 0x00] } else { [0x1f, 0x00, 0x00, 0xf8] };
    [a, b, c, d, 0x00, 0x55, 0xaa, 0xff]
}

#[test]
fn blocks_give_their_colours_whether_or_not_the_device_takes_them() -> Result<()> {
    let thirds = |alpha| {
        [
            [1.0, 0.0, 0.0, alpha],
            [0.0, 0.0, 1.0, alpha],
            [0.667, 0.0, 0.333, alpha],
            [0.333, 0.0, 0.667, alpha],
        ]
    };
    let halves =
        |last| [[0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 0.0, 1.0], [0.5, 0.0, 0.5, 1.0], [0.0, 0.0, 0.0, last]];
    let cases = [
        (InternalFormat::RgbDxt1, colors(true).to_vec(), thirds(1.0)),
        (InternalFormat::RgbDxt1, colors(false).to_vec(), halves(1.0)),
        (InternalFormat::RgbaDxt1, colors(false).to_vec(), halves(0.0)),
        (InternalFormat::RgbaDxt3, [[0x33; 8], colors(true)].concat(), thirds(0.2)),
        (InternalFormat::RgbaDxt5, [[102, 0, 0, 0, 0, 0, 0, 0], colors(true)].concat(), thirds(0.4)),
    ];
    for device in [&*DEVICE, &Device::new()?] {
        let mut gl = context_on(device, Config::new());
        for (format, block, rows) in &cases {
            gl.compressed_tex_image(IMAGE, 0, *format, [4, 4], Some(block))
                .and(enable_unfiltered(&mut gl, TextureTarget::Texture2D))?;
            let (mut back, mut texels) = (vec![0; block.len()], [BLANK; 16]);
            gl.get_compressed_tex_image(IMAGE, 0, &mut back).and(gl.get_tex_image(
                IMAGE,
                0,
                PixelsMut::rgba(&mut texels),
            ))?;
            assert_eq!(back, *block);
            for (row, &expected) in rows.iter().enumerate() {
                assert_near(sample(&mut gl, [0.5, (row as f32 + 0.5) / 4.0]), expected, (format, row));
                assert_near(texels[4 * row], expected, (format, row, "read back"));
            }
        }
    }
    Ok(())
}

#[test]
fn a_device_that_takes_blocks_is_sent_only_those() -> Result<()> {
    for (device, bytes) in [(&*DEVICE, 64 * 64 * 4), (&Device::new()?, 64 * 64 / 2)] {
        let mut gl = context_on(device, Config::new());
        gl.compressed_tex_image(
            IMAGE,
            0,
            InternalFormat::RgbDxt1,
            [64, 64],
            Some(&colors(true).repeat(256)),
        )?;
        assert_eq!(
            cost(&mut gl, |gl| enable_unfiltered(gl, TextureTarget::Texture2D).and(cover(gl)))?.image_bytes,
            bytes
        );
    }
    Ok(())
}

#[test]
fn a_compressed_image_takes_plain_pixels_copies_and_mipmaps_in_whole_blocks() -> Result<()> {
    for (device, width) in [(&*DEVICE, 16), (&Device::new()?, 16), (&Device::new()?, 14)] {
        let mut gl = context_on(device, Config::new());
        gl.tex_parameter(TextureTarget::Texture2D, TexParam::GenerateMipmap, true)?;
        gl.tex_image(IMAGE, 0, InternalFormat::RgbaDxt5, [width, 4], 0, Pixels::rgba(&[RED; 64]))?;
        gl.enable(Capability::Texture2D)?;
        let at = |gl: &mut Context, x: f32| sample(gl, [x / width as f32, 0.5]);
        assert_eq!(at(&mut gl, 2.0), RED);
        gl.tex_sub_image(IMAGE, 0, [4, 0], [4, 4], Pixels::rgba(&[GREEN; 16]))?;
        gl.clear_color([0.0, 0.0, 1.0, 1.0]).and(gl.clear(Buffers::COLOR))?;
        gl.copy_tex_sub_image(IMAGE, 0, [8, 0], [0, 0], [width - 8, 4])?;
        assert_eq!([2.0, 6.0, 10.0].map(|x| at(&mut gl, x)), [RED, GREEN, BLUE], "{width}");
        assert_eq!(gl.get_tex_level_parameter(IMAGE, 3, LevelParam::CompressedImageSize)?.int(), 16);
        assert_eq!(
            code(gl.tex_sub_image(IMAGE, 0, [2, 0], [4, 4], Pixels::rgba(&[GREEN; 16]))),
            INVALID_OPERATION
        );
        assert_eq!(
            code(gl.compressed_tex_sub_image(IMAGE, 0, [0, 0], [4, 4], InternalFormat::RgbDxt1, &[0; 8])),
            INVALID_OPERATION
        );
        assert_eq!(
            code(gl.compressed_tex_sub_image(IMAGE, 0, [0, 0], [4, 4], InternalFormat::RgbaDxt5, &[0; 8])),
            INVALID_VALUE
        );
    }
    Ok(())
}

#[test]
fn a_paletted_texture_follows_its_own_palette_or_the_shared_one() -> Result<()> {
    let (mut gl, own) = (context(), ColorTableTarget::Texture2D);
    let indices =
        |indices: &'static [u8]| Pixels::new(PixelFormat::ColorIndex, PixelType::UnsignedByte, indices);
    let shown = |gl: &mut Context| [0.25, 0.75].map(|s| sample(gl, [s, 0.5]));
    assert_eq!(
        code(gl.tex_image(IMAGE, 0, InternalFormat::ColorIndex8, [1, 1], 0, Pixels::rgba(&[RED]))),
        INVALID_OPERATION
    );
    gl.tex_image(IMAGE, 0, InternalFormat::ColorIndex8, [2, 1], 0, indices(&[0, 3]))
        .and(enable_unfiltered(&mut gl, TextureTarget::Texture2D))?;
    assert_eq!(shown(&mut gl), [WHITE; 2]);
    gl.color_table(own, InternalFormat::Rgb, 2, Pixels::rgba(&[RED, [0, 255, 0, 0]]))?;
    assert_eq!(shown(&mut gl), [RED, GREEN]);
    gl.color_sub_table(own, 1, 1, Pixels::rgba(&[BLUE]))?;
    assert_eq!(shown(&mut gl), [RED, BLUE]);
    gl.color_table(
        ColorTableTarget::Shared,
        InternalFormat::Rgba,
        4,
        Pixels::rgba(&[GREEN, RED, BLUE, BLANK]),
    )?;
    gl.enable(Capability::SharedTexturePalette)?;
    assert_eq!(shown(&mut gl), [GREEN, BLANK]);
    gl.tex_sub_image(IMAGE, 0, [0, 0], [1, 1], indices(&[1]))
        .and(gl.disable(Capability::SharedTexturePalette))?;
    assert_eq!(shown(&mut gl), [BLUE; 2]);

    let (mut kept, mut colors) = ([0_u8; 4], [BLANK; 2]);
    gl.get_tex_image(IMAGE, 0, PixelsMut::new(PixelFormat::ColorIndex, PixelType::UnsignedByte, &mut kept))?;
    gl.get_color_table(own, PixelsMut::rgba(&mut colors))?;
    assert_eq!((kept, colors), ([1, 3, 0, 0], [RED, BLUE]));
    assert_eq!(
        [3, 512].map(|width| code(gl.color_table(
            own,
            InternalFormat::Rgb,
            width,
            Pixels::rgba(&[RED; 512])
        ))),
        [INVALID_VALUE; 2]
    );
    Ok(())
}

#[test]
fn a_compressed_image_reports_the_bits_that_its_blocks_have() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, InternalFormat::RgbaDxt3, [4, 4], &[RED; 16])?;
    let bits = |size| gl.get_tex_level_parameter(ImageTarget::Texture2D, 0, size).unwrap().int();
    assert_eq!([LevelParam::RedSize, LevelParam::GreenSize, LevelParam::AlphaSize].map(bits), [5, 6, 4]);
    Ok(())
}
