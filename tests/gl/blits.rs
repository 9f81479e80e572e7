//! Blits between framebuffers.

use relicgl::AttachmentPoint::{Color0, DepthStencil};
use relicgl::FramebufferTarget::{Draw, DrawAndRead};
use relicgl::*;

use crate::framebuffer_objects::{color_at, fill, renderbuffer};
use crate::support::*;

const WHOLE: [i32; 4] = [0, 0, 32, 32];

/// A context that draws into and reads from a cleared object.
fn with_source(format: InternalFormat, samples: u32) -> Result<Context> {
    let mut gl = context();
    gl.bind_framebuffer(DrawAndRead, 1)?;
    renderbuffer(&mut gl, 1, Color0, format, samples)?;
    renderbuffer(&mut gl, 2, DepthStencil, InternalFormat::DepthStencil, samples)?;
    gl.clear(Buffers::all()).map(|()| gl)
}

#[test]
fn a_blit_stretches_mirrors_and_is_clipped_at_both_ends() -> Result<()> {
    let (mut gl, corners, colors) = (with_source(InternalFormat::Rgba, 0)?, cell_corners(), cell_colors());
    gl.draw_arrays(&colored(Array::new(&corners), Array::new(&colors)), Mode::Quads, 0, CELL_VERTICES)?;
    gl.bind_framebuffer(Draw, 0)?;
    gl.scissor(0, 0, 32, 30).and(gl.enable(Capability::ScissorTest))?;
    gl.blit_framebuffer([-4, 0, 20, 32], [0, 32, 48, 0], Buffers::COLOR, Filter::Nearest)?;
    let expected =
        |x: u32, y: u32| only(x >= 8 && y < 30, color_number(cell_at((x / 2).saturating_sub(4), 31 - y)));
    assert_picture(&mut gl, expected, "stretched");
    gl.blit_framebuffer(
        [i32::MIN, 5, i32::MAX, 5],
        [i32::MAX, i32::MIN, i32::MIN, 0],
        Buffers::COLOR,
        Filter::Linear,
    )?;
    assert_picture(&mut gl, expected, "after a blit with no area");
    Ok(())
}

#[test]
fn a_linear_blit_mixes_neighbours_and_a_missing_alpha_is_one() -> Result<()> {
    let mut gl = with_source(InternalFormat::Rgb, 0)?;
    fill(&mut gl, [255, 0, 0, 0], [0, 0], [1, 1])?;
    gl.bind_framebuffer(Draw, 0)?;
    gl.blit_framebuffer([0, 0, 2, 1], [0, 0, 4, 1], Buffers::COLOR, Filter::Linear)?;
    for (x, red) in (0..).zip([1.0, 0.75, 0.25, 0.0]) {
        assert_near(pixel(&mut gl, x, 0), [red, 0.0, 0.0, 1.0], x);
    }
    assert_eq!(code(gl.blit_framebuffer(WHOLE, WHOLE, Buffers::DEPTH, Filter::Linear)), INVALID_OPERATION);
    assert_eq!(code(gl.blit_framebuffer(WHOLE, WHOLE, Buffers::ACCUM, Filter::Nearest)), INVALID_VALUE);
    Ok(())
}

#[test]
fn depth_and_stencil_are_blitted_together_or_alone() -> Result<()> {
    let cases = [
        (WHOLE, Buffers::DEPTH | Buffers::STENCIL),
        ([2, 2, 9, 9], Buffers::DEPTH),
        (WHOLE, Buffers::STENCIL),
    ];
    for (area, buffers) in cases {
        let mut gl = with_source(InternalFormat::Rgba, 0)?;
        gl.clear_depth(0.25).and(gl.clear_stencil(0x93)).and(gl.clear(Buffers::all()))?;
        gl.bind_framebuffer(Draw, 0)?;
        gl.clear_stencil(0x0e).and(gl.clear(Buffers::STENCIL))?;
        gl.blit_framebuffer(area, area, buffers, Filter::Nearest).and(gl.bind_framebuffer(DrawAndRead, 0))?;
        let depth = if buffers.contains(Buffers::DEPTH) { 0.25 } else { 1.0 };
        assert!((depth_at(&mut gl, 3, 3) - depth).abs() < 1e-6, "{buffers:?}");
        assert_eq!(stencil_at(&mut gl, 3, 3), if buffers.contains(Buffers::STENCIL) { 0x93 } else { 0x0e });
    }
    Ok(())
}

#[test]
fn samples_are_read_only_by_a_blit_of_their_own_size() -> Result<()> {
    let mut gl = with_source(InternalFormat::Rgba, 4)?;
    gl.rect([0.0, 0.0], [3.5, 32.0])?;
    assert_eq!(code(gl.read_pixels([0, 0], [1, 1], PixelsMut::rgba(&mut [BLANK]))), INVALID_OPERATION);
    gl.bind_framebuffer(Draw, 0)?;
    assert_eq!(
        code(gl.blit_framebuffer(WHOLE, [0, 0, 9, 9], Buffers::COLOR, Filter::Nearest)),
        INVALID_OPERATION
    );
    gl.blit_framebuffer(WHOLE, WHOLE, Buffers::COLOR, Filter::Nearest)
        .and(gl.bind_framebuffer(DrawAndRead, 0))?;
    for (x, share) in [(2, 1.0), (3, 0.5), (4, 0.0)] {
        assert_near(color_at(&mut gl, x, 9), [share; 4], x);
    }
    Ok(())
}
