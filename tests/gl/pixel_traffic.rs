//! What stays on the GPU, and what is never waited for. The statistics show it.

use relicgl::ImageTarget::*;
use relicgl::*;

use crate::support::*;

const TARGET: TextureTarget = TextureTarget::Texture2D;

#[track_caller]
fn on_gpu(gl: &mut Context, commands: impl FnOnce(&mut Context) -> Result<()>) {
    let work = cost(gl, commands).unwrap();
    assert_eq!((work.readbacks, work.image_bytes), (0, 0), "pixels left the GPU");
}

fn configs() -> [Config; 2] {
    [Config::new(), Config::new().multisampled(true)]
}

fn draw_cells(gl: &mut Context) -> Result<()> {
    let (corners, colors) = (cell_corners(), cell_colors());
    gl.draw_arrays(&colored(Array::new(&corners), Array::new(&colors)), Mode::Quads, 0, CELL_VERTICES)?;
    gl.color(WHITE);
    Ok(())
}

fn texels_of(gl: &mut Context, target: ImageTarget, level: usize, count: usize) -> Result<Vec<[u8; 4]>> {
    let mut texels = vec![BLANK; count];
    gl.get_tex_image(target, level, PixelsMut::rgba(&mut texels)).map(|()| texels)
}

#[test]
fn a_copy_to_a_depth_texture_stays_on_the_gpu() -> Result<()> {
    for config in configs() {
        let mut gl = context_with(config);
        gl.enable(Capability::DepthTest)?;
        gl.translate([0.0, 0.0, 0.6])?;
        gl.rect([0, 0], [5, 32])?;
        gl.disable(Capability::DepthTest)?;
        on_gpu(&mut gl, |gl| {
            gl.copy_tex_image(Texture2D, 0, InternalFormat::DepthComponent, [4, 0], [3, 1], 0)?;
            gl.pixel_transfer(TransferParam::DepthScale, 0.6)?;
            gl.copy_tex_sub_image(Texture2D, 0, [2, 0], [9, 9], [1, 1])?;
            enable_unfiltered(gl, TARGET)?;
            cover(gl)
        });
        let mut depths = [0.0_f32; 3];
        let room = PixelsMut::new(PixelFormat::DepthComponent, PixelType::Float, &mut depths);
        gl.get_tex_image(Texture2D, 0, room)?;
        for (n, depth) in [0.2, 1.0, 0.6].into_iter().enumerate() {
            assert!((depths[n] - depth).abs() < 2e-7, "{depths:?} in {config:?}");
            assert_near(sample(&mut gl, [(n as f32 + 0.5) / 3.0]), [depth, depth, depth, 1.0], config);
        }
    }
    Ok(())
}

#[test]
fn a_copy_from_a_buffer_with_no_alpha_is_opaque_and_stays_on_the_gpu() -> Result<()> {
    for config in configs() {
        let mut gl = context_with(config.alpha(false));
        gl.color([10_u8, 20, 30, 40]);
        gl.rect([0, 0], [1, 1])?;
        on_gpu(&mut gl, |gl| gl.copy_tex_image(Texture2D, 0, InternalFormat::Rgba, [0, 0], [2, 1], 0));
        assert_eq!(texels_of(&mut gl, Texture2D, 0, 2)?, [[10, 20, 30, 255], [0, 0, 0, 255]]);
    }
    Ok(())
}

#[test]
fn mipmaps_of_a_copy_are_made_on_the_gpu() -> Result<()> {
    for config in configs() {
        let mut gl = context_with(config);
        draw_cells(&mut gl)?;
        gl.tex_parameter(TARGET, TexParam::GenerateMipmap, true)?;
        gl.tex_parameter(TARGET, TexParam::MinFilter, Filter::NearestMipmapNearest)?;
        gl.tex_parameter(TARGET, TexParam::MinLod, 2)?;
        on_gpu(&mut gl, |gl| {
            gl.copy_tex_image(Texture2D, 0, InternalFormat::Rgba, [0, 0], [SIDE; 2], 0)?;
            gl.enable(Capability::Texture2D)?;
            gl.rect([0, 0], [1, 1])?;
            gl.copy_tex_sub_image(Texture2D, 0, [0, 0], [28, 28], [4, 4])?;
            gl.rect([0, 0], [1, 1])
        });
        let cells = Vec::from_iter([63].into_iter().chain(1..64).map(color_number));
        assert_eq!(texels_of(&mut gl, Texture2D, 2, 64)?, cells);
        assert_eq!(sample(&mut gl, [0.2, 0.3]), cells[17]);
        let mean = |k: usize| cells.iter().map(|cell| f32::from(cell[k])).sum::<f32>() / 64.0 / 255.0;
        assert_near(texels_of(&mut gl, Texture2D, 5, 1)?[0], [0, 1, 2, 3].map(mean), config);
    }
    Ok(())
}

#[test]
fn mipmaps_are_the_same_from_the_host_and_from_the_gpu() -> Result<()> {
    let texels: Vec<_> = (0..7 * 6 * 5).map(color_number).collect();
    let levels = |is_resident: bool| {
        let mut gl = context();
        gl.tex_parameter(TextureTarget::Texture3D, TexParam::GenerateMipmap, true)?;
        gl.tex_image(Texture3D, 0, InternalFormat::Rgba, [7, 6, 5], 0, Pixels::rgba(&[RED; 210]))?;
        if is_resident {
            gl.enable(Capability::Texture3D)?;
            cover(&mut gl)?;
        }
        gl.tex_sub_image(Texture3D, 0, [0; 3], [7, 6, 5], Pixels::rgba(&texels))?;
        Ok::<_, Error>([texels_of(&mut gl, Texture3D, 1, 18)?, texels_of(&mut gl, Texture3D, 2, 1)?])
    };
    assert_eq!(levels(true)?, levels(false)?);
    Ok(())
}

#[test]
fn copies_make_a_cube_map_on_the_gpu() -> Result<()> {
    let mut gl = context();
    draw_cells(&mut gl)?;
    let faces = [(CubeMapPositiveX, 0), (CubeMapNegativeX, 1), (CubeMapPositiveY, 2)];
    let others = [(CubeMapNegativeY, 3), (CubeMapPositiveZ, 4), (CubeMapNegativeZ, 5)];
    on_gpu(&mut gl, |gl| {
        for (face, n) in faces.into_iter().chain(others) {
            gl.copy_tex_image(face, 0, InternalFormat::Rgb, [4 * n, 0], [4, 4], 0)?;
        }
        enable_unfiltered(gl, TextureTarget::CubeMap)?;
        cover(gl)
    });
    for n in 0..6 {
        let direction = [0, 1, 2].map(|axis| if axis == n / 2 { [1.0, -1.0][n % 2] } else { 0.0 });
        assert_eq!(sample(&mut gl, direction), color_number(n));
    }
    Ok(())
}

#[test]
fn copied_colours_stay_on_the_gpu_through_transfer_zoom_and_overlap() -> Result<()> {
    for config in configs() {
        let mut gl = context_with(config);
        draw_cells(&mut gl)?;
        on_gpu(&mut gl, |gl| {
            gl.window_pos([0, 32])?;
            gl.pixel_zoom(2.0, -1.0)?;
            gl.pixel_transfer(TransferParam::GreenScale, 0)?;
            gl.copy_pixels([8, 0], [16, 32], CopyType::Color)
        });
        let expected = |x: u32, y: u32| {
            let [red, _, blue, alpha] = color_number(cell_at(8 + x / 2, 31 - y));
            [red, 0, blue, alpha]
        };
        assert_picture(&mut gl, expected, config);
    }
    Ok(())
}

#[test]
fn each_copy_sees_the_last_and_obeys_the_logic_operation() -> Result<()> {
    for config in configs() {
        let mut gl = context_with(config);
        gl.color([0x0f_u8; 4]);
        gl.rect([0, 0], [1, 32])?;
        gl.color([0x3c_u8; 4]);
        gl.rect([1, 0], [32, 32])?;
        gl.enable(Capability::ColorLogicOp)?;
        gl.logic_op(LogicOp::Xor)?;
        on_gpu(&mut gl, |gl| {
            (0..31).try_for_each(|x| {
                gl.window_pos([x + 1, 0]).and(gl.copy_pixels([x, 0], [1, 32], CopyType::Color))
            })
        });
        assert_picture(&mut gl, |x, _| [[0x0f; 4], [0x33; 4]][x as usize % 2], config);
    }
    Ok(())
}

#[test]
fn copied_depths_and_indices_stay_on_the_gpu() -> Result<()> {
    let mut gl = context_with(Config::new().color_index(true));
    gl.enable(Capability::DepthTest)?;
    gl.index(7.0);
    gl.rect([0, 0], [1, 1])?;
    gl.pixel_transfer(TransferParam::IndexOffset, 2)?;
    on_gpu(&mut gl, |gl| {
        gl.window_pos([3, 0])?;
        gl.copy_pixels([0, 0], [1, 1], CopyType::Color)?;
        gl.window_pos([5, 0])?;
        gl.copy_pixels([0, 0], [1, 1], CopyType::Depth)
    });
    assert_eq!(pixel(&mut gl, 3, 0), [9, 9, 9, 255]);
    assert!((depth_at(&mut gl, 5, 0) - 0.5).abs() < 1e-6);
    Ok(())
}

#[test]
fn a_logic_operation_works_on_each_sample() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true));
    let triangle = [[1, 2], [31, 9], [7, 30]];
    draw(&mut gl, Mode::Triangles, &triangle)?;
    gl.enable(Capability::ColorLogicOp)?;
    gl.logic_op(LogicOp::Xor)?;
    // Were the samples of an edge averaged on the way, the triangle would not cancel itself.
    gl.color([0x55_u8; 4]);
    cover(&mut gl)?;
    gl.color(WHITE);
    draw(&mut gl, Mode::Triangles, &triangle)?;
    assert_picture(&mut gl, |_, _| [0x55; 4], "twice the triangle");
    Ok(())
}

#[test]
fn a_part_of_a_multisampled_buffer_reads_as_it_is_shown() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true));
    draw(&mut gl, Mode::Triangles, &[[1, 2], [31, 9], [7, 30]])?;
    let (shown, mut part) = (picture(&mut gl), [BLANK; 11 * 9]);
    gl.read_pixels([13, 3], [11, 9], PixelsMut::rgba(&mut part))?;
    assert!(part.iter().any(|color| (1..255).contains(&color[0])), "the part holds an edge");
    for (n, color) in (0..).zip(part) {
        assert_near(color, fractions(shown.pixel(13 + n % 11, 3 + n / 11)), n);
    }
    Ok(())
}

#[test]
fn a_small_update_uploads_only_itself() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, InternalFormat::Rgba, [64, 64], &[RED; 64 * 64])?;
    cover(&mut gl)?;
    let work = cost(&mut gl, |gl| {
        gl.tex_sub_image(Texture2D, 0, [31, 31], [3, 2], Pixels::rgba(&[GREEN; 6])).and(cover(gl))
    })?;
    assert_eq!(work.image_bytes, 24);
    assert_eq!([[0.5, 0.5], [0.5, 0.6]].map(|at| sample(&mut gl, at)), [GREEN, RED]);
    Ok(())
}

#[test]
fn updates_of_several_textures_keep_their_order_among_draws() -> Result<()> {
    let mut gl = context();
    for name in 1..=5 {
        gl.bind_texture(TARGET, name)?;
        texture_2d(&mut gl, InternalFormat::Rgba, [1, 1], &[RED])?;
        cover(&mut gl)?;
    }
    for (cell, corners) in cell_corners().chunks(4).enumerate() {
        gl.bind_texture(TARGET, 1 + (cell * cell % 7 % 5) as u32)?;
        gl.tex_sub_image(Texture2D, 0, [0, 0], [1, 1], Pixels::rgba(&[color_number(cell)]))?;
        draw(&mut gl, Mode::Quads, corners)?;
    }
    assert_cells(&mut gl, |_| true, "an update before each draw");
    Ok(())
}

/// A large image, in BGR. Each of its rows and columns differs from the next.
fn picture_number(frame: usize) -> Vec<[u8; 3]> {
    (0..300 * 200).map(|n| [frame, n / 300, n % 300].map(|it| it as u8)).collect()
}

fn shown_at(frame: usize, x: usize, y: usize) -> [u8; 4] {
    [x as u8, y as u8, frame as u8, 255]
}

#[test]
fn each_picture_of_a_video_shows_in_its_own_draw() -> Result<()> {
    let mut gl = context_on(&Device::baseline()?, Config::new());
    texture_2d(&mut gl, InternalFormat::Rgb, [512, 256], &vec![RED; 512 * 256])?;
    let pictures = Vec::from_iter((0..32).map(picture_number));
    gl.tex_coord([(10.0 + 290.5) / 512.0, (20.0 + 199.5) / 256.0]);
    for (frame, picture) in pictures.iter().enumerate() {
        let pixels = Pixels::new(PixelFormat::Bgr, PixelType::UnsignedByte, picture);
        gl.tex_sub_image(Texture2D, 0, [10, 20], [300, 200], pixels)?;
        gl.rect([frame as u32, 0], [frame as u32 + 1, 32])?;
        if frame % 3 == 0 {
            gl.finish()?;
        }
    }
    assert_picture(&mut gl, |x, _| shown_at(x as usize, 290, 199), "a column for each picture");
    gl.tex_sub_image(Texture2D, 0, [11, 20], [1, 1], Pixels::rgba(&[GREEN]))?;
    let texels = texels_of(&mut gl, Texture2D, 0, 512 * 256)?;
    assert_eq!(texels[20 * 512 + 9..][..4], [RED, shown_at(31, 0, 0), GREEN, shown_at(31, 2, 0)]);
    Ok(())
}

#[test]
fn a_large_image_draws_alike_before_and_after_memory_is_ready_for_it() -> Result<()> {
    let mut gl = context_on(&Device::baseline()?, Config::new());
    gl.pixel_zoom(1.0, -2.0)?;
    for frame in 0..8 {
        let picture = picture_number(frame);
        gl.window_pos([-268, 400])?;
        let pixels = Pixels::new(PixelFormat::Bgr, PixelType::UnsignedByte, &picture);
        let work = cost(&mut gl, |gl| gl.draw_pixels([300, 200], pixels))?;
        assert_eq!(work.image_bytes, 300 * 200 * 4);
        assert_picture(&mut gl, |x, y| shown_at(frame, 268 + x as usize, 199 - y as usize / 2), frame);
    }
    Ok(())
}
