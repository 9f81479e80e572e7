//! A device that is lost is opened again. The imitated GPU resets at a texture of one odd width.

#![cfg(target_os = "linux")]

use std::time::Duration;

use relicgl::*;

use crate::child::{imitating, in_child};
use crate::support::*;

const TARGET: TextureTarget = TextureTarget::Texture2D;

fn on_resetting_gpu(test: impl FnOnce(&Device) -> Result<()>) {
    in_child(imitating("resets"), || test(&Device::new().unwrap()).unwrap());
}

/// Loses the device, through a context of its own. It then fails to open `failures` times.
fn reset(device: &Device, failures: u32) -> Result<()> {
    let (mut gl, size) = (context_on(device, Config::new()), [1313, 1 + failures]);
    texture_2d(&mut gl, InternalFormat::Rgba, size, &vec![RED; (size[0] * size[1]) as usize])?;
    cover(&mut gl)?;
    assert_lost(gl.finish());
    Ok(())
}

#[track_caller]
fn assert_lost<T: std::fmt::Debug>(result: Result<T>) {
    assert!(matches!(result, Err(Error::DeviceLost(_))), "{result:?}");
}

/// Runs `frame` until all is on the GPU, and again after each of two losses.
fn outlives_losses(gl: &mut Context, mut frame: impl FnMut(&mut Context) -> Result<()>) -> Result<()> {
    (0..3).try_for_each(|_| frame(gl))?;
    for _ in 0..2 {
        reset(&gl.device().clone(), 0)?;
        assert_lost(gl.flush());
        (0..3).try_for_each(|_| frame(gl))?;
    }
    Ok(())
}

#[test]
fn buffers_lists_and_static_arrays_come_back() {
    on_resetting_gpu(|device| {
        let (mut gl, corners, colors) = (context_on(device, Config::new()), cell_corners(), cell_colors());
        let arrays = colored(
            Array::new(&corners).static_count(CELL_VERTICES),
            Array::new(&colors).static_count(CELL_VERTICES),
        );
        let name = list(&mut gl, |gl| gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES))?;
        gl.bind_buffer(BufferTarget::Array, 1)?;
        gl.buffer_data(BufferTarget::Array, &corners, BufferUsage::StaticDraw)?;
        let buffered = colored(
            Array::with_format(2, DataType::Float, 0, gl.bound_data(BufferTarget::Array, 0).unwrap()),
            Array::new(&colors),
        );
        outlives_losses(&mut gl, |gl| {
            for arrays in [&arrays, &buffered] {
                gl.draw_arrays(arrays, Mode::Quads, 0, CELL_VERTICES)?;
                assert_cells(gl, |_| true, "arrays");
            }
            gl.call_list(name)?;
            assert_cells(gl, |_| true, "a list");
            Ok(())
        })
    });
}

#[test]
fn a_texture_comes_back_with_its_updates_and_generated_levels() {
    on_resetting_gpu(|device| {
        let mut gl = context_on(device, Config::new());
        gl.tex_parameter(TARGET, TexParam::GenerateMipmap, true)?;
        texture_2d(&mut gl, InternalFormat::Rgba, [2, 2], &[RED; 4])?;
        gl.tex_parameter(TARGET, TexParam::MinFilter, Filter::NearestMipmapNearest)?;
        cover(&mut gl)?;
        gl.tex_sub_image(ImageTarget::Texture2D, 0, [0, 1], [2, 1], Pixels::rgba(&[BLUE; 2]))?;
        outlives_losses(&mut gl, |gl| {
            gl.tex_parameter(TARGET, TexParam::MinLod, 0)?;
            assert_eq!([[0.2, 0.2], [0.2, 0.8]].map(|at| sample(gl, at)), [RED, BLUE]);
            gl.tex_parameter(TARGET, TexParam::MinLod, 1)?;
            assert_near(sample(gl, [0.0]), [0.5, 0.0, 0.5, 1.0], "the generated level");
            Ok(())
        })
    });
}

#[test]
fn queries_stipples_and_large_images_work_on_the_new_device() {
    on_resetting_gpu(|device| {
        let (mut gl, image) = (context_on(device, Config::new().multisampled(true)), vec![GREEN; 256 * 256]);
        gl.enable(Capability::LineStipple)?;
        outlives_losses(&mut gl, |gl| {
            gl.draw_pixels([256; 2], Pixels::rgba(&image))?;
            draw(gl, Mode::LineStrip, &[[0.0, 9.5], [9.0, 9.5], [30.0, 9.5]])?;
            gl.begin_query(QueryTarget::SamplesPassed, 1)?;
            gl.rect([0, 0], [3, 2]).and(gl.end_query(QueryTarget::SamplesPassed))?;
            assert_eq!(gl.get_query_object(1, QueryObjectParam::Result), Ok(24));
            assert_eq!([20, 9].map(|y| pixel(gl, 20, y)), [GREEN, WHITE]);
            Ok(())
        })
    });
}

#[test]
fn a_context_that_has_not_heard_yet_spoils_nothing_that_it_shares() {
    on_resetting_gpu(|device| {
        let mut first = context_on(device, Config::new());
        let mut second = Context::unattached(device, Config::new(), &first.shared_objects())?;
        let framebuffer = Framebuffer::new(device, Config::new(), 4, 4)?;
        second.set_framebuffers(&framebuffer, &framebuffer)?;
        first.bind_texture(TARGET, 1)?;
        texture_2d(&mut first, InternalFormat::Rgba, [1, 1], &[RED])?;
        assert_eq!(sample(&mut first, [0.0]), RED);
        reset(device, 0)?;
        assert_lost(first.image());
        assert_eq!(sample(&mut first, [0.0]), RED);
        second.bind_texture(TARGET, 1)?;
        second.enable(Capability::Texture2D)?;
        second.tex_sub_image(ImageTarget::Texture2D, 0, [0, 0], [1, 1], Pixels::rgba(&[GREEN]))?;
        second.rect([-1, -1], [1, 1])?;
        assert_lost(second.finish());
        second.rect([-1, -1], [1, 1])?;
        assert_eq!(pixel(&mut second, 1, 1), GREEN);
        first.bind_texture(TARGET, 0).and(first.bind_texture(TARGET, 1))?;
        assert_eq!(sample(&mut first, [0.0]), GREEN);
        device.wait_idle()
    });
}

#[test]
fn a_device_that_will_not_open_gives_errors_until_it_does() {
    on_resetting_gpu(|device| {
        let mut gl = context_on(device, Config::new());
        texture_2d(&mut gl, InternalFormat::Rgba, [1, 1], &[RED])?;
        assert_eq!(sample(&mut gl, [0.0]), RED);
        reset(device, Device::adapters().len() as u32)?;
        let mut errors = 0;
        while let Err(error) = cover(&mut gl).and(gl.image()) {
            assert_lost::<()>(Err(error));
            errors += 1;
            assert!(errors < 1000, "it is never opened");
            std::thread::sleep(Duration::from_millis(20));
        }
        assert!(errors >= 1);
        assert_eq!(pixel(&mut gl, 1, 1), RED);
        Ok(())
    });
}
