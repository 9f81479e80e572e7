//! The raster position, bitmaps, and drawing, copying and reading pixels.

use relicgl::PixelFormat::*;
use relicgl::PixelType::*;
use relicgl::*;

use crate::support::*;

#[test]
fn the_raster_position_is_transformed_and_clipped_and_the_window_position_is_not() -> Result<()> {
    let mut gl = context();
    gl.translate([2, 4, 0])?;
    gl.color(RED);
    gl.raster_pos([2.0, 4.0, 1.0, 2.0])?;
    gl.color(GREEN);
    assert_eq!(gl.get(StateParam::CurrentRasterPosition)?.doubles(), [3.0, 6.0, 0.25, 2.0]);
    gl.bitmap([1, 1], [0.0; 2], [0.0; 2], Some(&[0x80]))?;
    gl.raster_pos([-3, 0])?;
    assert_eq!(gl.get(StateParam::CurrentRasterPositionValid)?.int(), 0);
    gl.draw_pixels([8, 1], Pixels::rgba(&[WHITE; 8]))?;
    gl.window_pos([-1, 9])?;
    gl.bitmap([2, 1], [0.0; 2], [0.0; 2], Some(&[0xc0]))?;
    assert_picture(
        &mut gl,
        |x, y| if (x, y) == (3, 6) { RED } else { only((x, y) == (0, 9), GREEN) },
        "two pixels",
    );
    Ok(())
}

#[test]
fn glyphs_advance_and_batch_across_colours() -> Result<()> {
    let mut gl = context();
    gl.pixel_store(StoreParam::UnpackAlignment, 1)?;
    let glyph = |cell: usize| [0, 1, 2, 3].map(|row| color_number(cell + row)[1]);
    let work = cost(&mut gl, |gl| {
        for row in 0..8 {
            gl.color(color_number(row));
            gl.raster_pos([1, 4 * row as i32 + 2])?;
            (0..8).try_for_each(|column| {
                gl.bitmap([4, 4], [1.0, 2.0], [4.0, 0.0], Some(&glyph(8 * row + column)))
            })?;
        }
        Ok(())
    })?;
    assert_eq!((work.draws_asked, work.draws_issued), (64, 1));
    let is_set = |x: u32, y: u32| glyph(cell_at(x, y))[y as usize % 4] & 0x80 >> (x % 4) != 0;
    assert_picture(&mut gl, |x, y| only(is_set(x, y), color_number(y as usize / 4)), "glyphs");
    Ok(())
}

/// Checks that `bytes` draws as `color`, and that reading it back gives `bytes` again.
#[track_caller]
fn round_trip(gl: &mut Context, format: PixelFormat, component: PixelType, bytes: &[u8], color: [f32; 4]) {
    gl.draw_pixels([1, 1], Pixels::new(format, component, bytes)).unwrap();
    assert_near(pixel(gl, 0, 0), color, (format, component));
    let mut read = vec![0x5a_u8; bytes.len()];
    gl.read_pixels([0, 0], [1, 1], PixelsMut::new(format, component, &mut read)).unwrap();
    // Conversion goes through floats, which have 24 bits.
    let inexact = usize::from(matches!(component, Int | UnsignedInt));
    assert_eq!(read[inexact..], bytes[inexact..], "{format:?}, {component:?}");
}

#[test]
fn each_format_has_its_components_in_order() {
    let mut gl = context();
    let cases: [(_, &[u8], _); 9] = [
        (Red, &[10], [10, 0, 0, 255]),
        (Green, &[10], [0, 10, 0, 255]),
        (Blue, &[10], [0, 0, 10, 255]),
        (Alpha, &[10], [0, 0, 0, 10]),
        (Rgb, &[10, 20, 30], [10, 20, 30, 255]),
        (Bgr, &[10, 20, 30], [30, 20, 10, 255]),
        (Rgba, &[10, 20, 30, 40], [10, 20, 30, 40]),
        (Bgra, &[10, 20, 30, 40], [30, 20, 10, 40]),
        (Abgr, &[10, 20, 30, 40], [40, 30, 20, 10]),
    ];
    for (format, bytes, color) in cases {
        round_trip(&mut gl, format, UnsignedByte, bytes, fractions(color));
    }
    gl.draw_pixels([1, 1], Pixels::new(LuminanceAlpha, UnsignedByte, &[30_u8, 40])).unwrap();
    assert_eq!(pixel(&mut gl, 0, 0), [30, 30, 30, 40]);
    assert_eq!(read_at::<u8>(&mut gl, [0, 0], Luminance, UnsignedByte), 90, "luminance is read as a sum");
}

#[test]
fn each_type_spans_its_range() {
    let mut gl = context();
    let cases: [(_, &[u8]); 6] = [
        (Byte, &[25]),
        (Short, &6553_i16.to_ne_bytes()),
        (UnsignedShort, &13107_u16.to_ne_bytes()),
        (Int, &429_496_729_i32.to_ne_bytes()),
        (UnsignedInt, &858_993_459_u32.to_ne_bytes()),
        (Float, &0.2_f32.to_ne_bytes()),
    ];
    for (component, bytes) in cases {
        round_trip(&mut gl, Red, component, bytes, [0.2, 0.0, 0.0, 1.0]);
    }
}

#[test]
fn packed_types_start_at_the_high_bits_or_reversed_at_the_low() {
    let mut gl = context();
    let cases: [(_, &[u32]); 6] = [
        ([UnsignedByte332, UnsignedByte233Rev], &[3, 3, 2]),
        ([UnsignedShort565, UnsignedShort565Rev], &[5, 6, 5]),
        ([UnsignedShort4444, UnsignedShort4444Rev], &[4; 4]),
        ([UnsignedShort5551, UnsignedShort1555Rev], &[5, 5, 5, 1]),
        ([UnsignedInt8888, UnsignedInt8888Rev], &[8; 4]),
        ([UnsignedInt1010102, UnsignedInt2101010Rev], &[10, 10, 10, 2]),
    ];
    for ([forward, reversed], widths) in cases {
        let most = |k: usize| (1_u32 << widths[k]) - 1;
        let field = |k: usize| most(k) * [1, 3, 2, 0][k] / 3;
        let color =
            [0, 1, 2, 3].map(|k| if k < widths.len() { field(k) as f32 / most(k) as f32 } else { 1.0 });
        let append = |word: u32, k: usize| word << widths[k] | field(k);
        let fields = 0..widths.len();
        for (component, word) in
            [(forward, fields.clone().fold(0, append)), (reversed, fields.rev().fold(0, append))]
        {
            let bytes = &word.to_le_bytes()[..widths.iter().sum::<u32>() as usize / 8];
            let [suited, unsuited] = if widths.len() == 3 { [Rgb, Rgba] } else { [Rgba, Rgb] };
            round_trip(&mut gl, suited, component, bytes, color);
            assert_eq!(
                code(gl.draw_pixels([1, 1], Pixels::new(unsuited, component, &[word]))),
                INVALID_OPERATION
            );
        }
    }
}

#[test]
fn store_modes_choose_a_part_of_a_larger_image() -> Result<()> {
    use StoreParam::*;
    let mut gl = context();
    for (parameters, value) in [
        ([UnpackRowLength, PackRowLength], 5),
        ([UnpackAlignment, PackAlignment], 8),
        ([UnpackSkipPixels, PackSkipPixels], 2),
        ([UnpackSkipRows, PackSkipRows], 1),
        ([UnpackSwapBytes, PackSwapBytes], 1),
    ] {
        parameters.into_iter().try_for_each(|parameter| gl.pixel_store(parameter, value))?;
    }
    // Rows of 5 shorts are 8 apart. The high byte of each is its number.
    let shorts: Vec<u16> = (0..24).map(|n| (n * 256 + 60_u16).swap_bytes()).collect();
    gl.draw_pixels([2, 2], Pixels::new(Red, UnsignedShort, &shorts))?;
    assert_eq!([(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| pixel(&mut gl, x, y)[0]), [10, 11, 18, 19]);
    let mut read = [7_u16; 24];
    gl.read_pixels([0, 0], [2, 2], PixelsMut::new(Red, UnsignedShort, &mut read))?;
    assert_eq!(read, std::array::from_fn(|n| if [10, 11, 18, 19].contains(&n) { n as u16 * 257 } else { 7 }));
    gl.pixel_store(UnpackLsbFirst, true)?;
    gl.window_pos([0, 4])?;
    gl.bitmap([3, 1], [0.0; 2], [0.0; 2], Some(&[0, 0, 0, 0, 0, 0, 0, 0, 0b01100]))?;
    assert_eq!([0, 1, 2].map(|x| pixel(&mut gl, x, 4)), [WHITE, WHITE, BLANK]);
    assert_eq!(code(gl.pixel_store(PackAlignment, 3)), INVALID_VALUE);
    assert_eq!(
        code(gl.draw_pixels([2, 2], Pixels::new(Red, UnsignedShort, &shorts[..19]))),
        INVALID_OPERATION
    );
    Ok(())
}

#[test]
fn transfer_scales_biases_and_then_maps() -> Result<()> {
    let mut gl = context();
    gl.pixel_transfer(TransferParam::RedScale, 0.5)?;
    gl.pixel_transfer(TransferParam::GreenBias, 0.2)?;
    gl.draw_pixels([1, 1], Pixels::rgba(&[[200, 20, 30, 40]]))?;
    assert_eq!(pixel(&mut gl, 0, 0), [100, 71, 30, 40]);
    assert_eq!(read_at::<[u8; 4]>(&mut gl, [0, 0], Rgba, UnsignedByte), [50, 122, 30, 40]);
    gl.pixel_transfer(TransferParam::MapColor, true)?;
    gl.pixel_map(PixelMap::RToR, &[0.0, 0.2, 0.4, 0.6, 0.8])?;
    gl.pixel_map(PixelMap::AToA, &[u16::MAX, 0])?;
    gl.draw_pixels([1, 1], Pixels::rgba(&[[255, 20, 30, 40]]))?;
    assert_eq!(pixel(&mut gl, 0, 0), [102, 0, 0, 255]);
    gl.pixel_transfer(TransferParam::IndexOffset, 1)?;
    gl.pixel_map(PixelMap::IToB, &[0.0, 0.2, 0.4, 0.6])?;
    gl.pixel_transfer(TransferParam::MapColor, false)?;
    gl.draw_pixels([1, 1], Pixels::new(ColorIndex, UnsignedByte, &[6_u8]))?;
    assert_eq!(pixel(&mut gl, 0, 0), [0, 0, 153, 0], "an index is masked to its map's size");
    Ok(())
}

#[test]
fn zoom_stretches_and_flips_about_the_raster_position() -> Result<()> {
    let mut gl = context();
    gl.window_pos([0, 32])?;
    gl.pixel_zoom(4.0, -4.0)?;
    let image: Vec<_> = (0..64).map(|n| color_number((7 - n / 8) * 8 + n % 8)).collect();
    gl.draw_pixels([8, 8], Pixels::rgba(&image))?;
    assert_cells(&mut gl, |_| true, "zoomed");
    Ok(())
}

#[test]
fn drawn_pixels_are_fragments() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::DepthTest)?;
    gl.rect([0, 0], [1, 1])?;
    texture_2d(&mut gl, InternalFormat::Rgba, [1, 1], &[[255, 0, 255, 255]])?;
    gl.enable(Capability::AlphaTest)?;
    gl.alpha_func(CompareFunc::Greater, 0.5)?;
    gl.window_pos([0.0, 0.0, 0.75])?;
    gl.draw_pixels([3, 1], Pixels::rgba(&[RED, [255, 255, 0, 255], [255, 0, 0, 9]]))?;
    assert_eq!([0, 1, 2].map(|x| pixel(&mut gl, x, 0)), [WHITE, RED, BLANK]);
    Ok(())
}

#[test]
fn depth_and_stencil_are_drawn_copied_and_read() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::DepthTest)?;
    gl.draw_pixels([1, 2], Pixels::new(DepthComponent, Float, &[0.25_f32, 0.75]))?;
    gl.stencil_mask(0x7f)?;
    gl.draw_pixels([1, 2], Pixels::new(StencilIndex, UnsignedInt, &[0xc5_u32, 0x13a]))?;
    gl.window_pos([5, 0])?;
    gl.pixel_transfer(TransferParam::DepthScale, 0.5)?;
    gl.pixel_transfer(TransferParam::IndexShift, -1)?;
    gl.copy_pixels([0, 0], [1, 2], CopyType::Depth)?;
    gl.copy_pixels([0, 0], [1, 2], CopyType::Stencil)?;
    gl.pixel_transfer(TransferParam::DepthScale, 1)?;
    gl.pixel_transfer(TransferParam::IndexShift, 0)?;
    for (x, y, depth, stencil) in
        [(0, 0, 0.25, 0x45), (0, 1, 0.75, 0x3a), (5, 0, 0.125, 0x22), (5, 1, 0.375, 0x1d)]
    {
        assert!((depth_at(&mut gl, x, y) - depth).abs() < 1e-6, "at ({x}, {y})");
        assert_eq!(stencil_at(&mut gl, x, y), stencil);
    }
    assert_picture(
        &mut gl,
        |x, y| only([0, 5].contains(&x) && y < 2, WHITE),
        "depths take the raster colour",
    );
    Ok(())
}

#[test]
fn an_overlapping_copy_reads_before_it_writes() -> Result<()> {
    let mut gl = context();
    gl.draw_pixels([3, 1], Pixels::rgba(&[RED, GREEN, BLUE]))?;
    gl.window_pos([1, 0])?;
    gl.copy_pixels([0, 0], [3, 1], CopyType::Color)?;
    let mut row = [WHITE; 5];
    gl.read_pixels([-1, 0], [5, 1], PixelsMut::rgba(&mut row))?;
    assert_eq!(row[1..], [RED, RED, GREEN, BLUE]);
    Ok(())
}

#[test]
fn store_modes_are_rounded_before_they_are_checked() -> Result<()> {
    let mut gl = context();
    gl.pixel_store(StoreParam::UnpackSkipPixels, -0.4)?;
    gl.pixel_store(StoreParam::UnpackAlignment, 1.6)?;
    assert_eq!(code(gl.pixel_store(StoreParam::UnpackSkipPixels, -0.6)), INVALID_VALUE);
    assert_eq!(gl.unpacked_len(Red, UnsignedByte, [1, 2])?, 3);
    Ok(())
}

#[test]
fn red_and_green_pixels_have_no_blue_and_no_packed_type() -> Result<()> {
    let mut gl = context();
    gl.window_pos([0, 0])?;
    gl.draw_pixels([1, 1], Pixels::new(Rg, UnsignedByte, &[10_u8, 20]))?;
    assert_eq!(pixel(&mut gl, 0, 0), [10, 20, 0, 255]);
    assert_eq!(code(gl.draw_pixels([1, 1], Pixels::none(Rg, UnsignedShort565))), INVALID_OPERATION);
    Ok(())
}
