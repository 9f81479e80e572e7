//! Stencil state for each face, blend equations for colour and alpha, and all eight texture units.

use relicgl::*;

use crate::support::*;

/// A front face on the left, a back face on the right, and a line and a point above them.
fn both_faces(gl: &mut Context) -> Result<[u8; 4]> {
    gl.clear(Buffers::STENCIL)?;
    gl.rect([2.5, 2.5], [8.5, 8.5]).and(gl.rect([22.5, 2.5], [16.5, 8.5]))?;
    draw(gl, Mode::Lines, &[[9.0, 20.5], [0.0, 20.5]]).and(draw(gl, Mode::Points, &[[20.5, 20.5]]))?;
    let drawn = |gl: &mut Context, left: i32| {
        (left..left + 7).flat_map(|x| [2, 3].map(|y| stencil_at(gl, x, y))).max()
    };
    Ok([drawn(gl, 2).unwrap(), drawn(gl, 16).unwrap(), stencil_at(gl, 4, 20), stencil_at(gl, 20, 20)])
}

#[test]
fn each_face_has_its_own_stencil_operations_in_every_polygon_mode() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::StencilTest).and(gl.point_size(2.0))?;
    gl.stencil_func(CompareFunc::Always, 5, !0)?;
    gl.stencil_op_separate(Face::Front, StencilOp::Keep, StencilOp::Keep, StencilOp::Replace)?;
    gl.stencil_op_separate(Face::Back, StencilOp::Keep, StencilOp::Keep, StencilOp::Invert)?;
    for &mode in PolygonMode::ALL {
        gl.polygon_mode(Face::FrontAndBack, mode).and(gl.front_face(Winding::Ccw))?;
        assert_eq!(both_faces(&mut gl)?, [5, 255, 5, 5], "{mode:?}");
        gl.front_face(Winding::Cw)?;
        assert_eq!(both_faces(&mut gl)?, [255, 5, 5, 5], "{mode:?}, clockwise");
    }
    Ok(())
}

#[test]
fn faces_can_differ_in_their_references_and_masks() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::StencilTest)?;
    for (face, reference, mask) in [(Face::Back, 0x77, 0xf0), (Face::Front, 3, 0xff)] {
        gl.active_stencil_face(face)
            .and(gl.stencil_func(CompareFunc::Always, reference, !0))
            .and(gl.stencil_mask(mask))?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace)?;
        assert_eq!(gl.get(StateParam::StencilRef)?.int(), reference);
    }
    assert_eq!(both_faces(&mut gl)?, [3; 4]);
    gl.enable(Capability::StencilTestTwoSide)?;
    assert_eq!(both_faces(&mut gl)?, [3, 0x70, 3, 3]);
    gl.cull_face(Face::Front).and(gl.enable(Capability::CullFace))?;
    assert_eq!(both_faces(&mut gl)?, [0, 0x70, 3, 3]);
    Ok(())
}

#[test]
fn colour_and_alpha_have_their_own_blend_equations() -> Result<()> {
    use BlendEquation::*;
    for (rgb, alpha, expected) in [(ReverseSubtract, Max, [0.4, 0.8]), (Min, Add, [0.2, 0.6])] {
        let mut gl = context();
        gl.clear_color([0.6, 0.6, 0.6, 0.8])
            .and(gl.clear(Buffers::COLOR))
            .and(gl.enable(Capability::Blend))?;
        gl.blend_func_separate(BlendFactor::One, BlendFactor::One, BlendFactor::One, BlendFactor::Zero)?;
        gl.blend_equation_separate(rgb, alpha)?;
        gl.color([0.2, 0.2, 0.2, 0.6]);
        cover(&mut gl)?;
        assert_near(pixel(&mut gl, 9, 9), [expected[0], expected[0], expected[0], expected[1]], (rgb, alpha));
        assert_eq!(gl.get(StateParam::BlendEquationAlpha)?.int() as u32, alpha.to_gl());
    }
    Ok(())
}

#[test]
fn eight_units_work_beside_every_other_varying() -> Result<()> {
    let mut gl = context_with(Config::new().multisampled(true));
    gl.enable(Capability::Lighting)
        .and(gl.enable(Capability::Light0))
        .and(gl.enable(Capability::SampleCoverage))?;
    gl.light_model(LightModelParam::TwoSide, true)?;
    gl.light_model(LightModelParam::ColorControl, ColorControl::SeparateSpecularColor)?;
    for (parameter, color) in [
        (MaterialParam::AmbientAndDiffuse, [0.0, 0.0, 0.0, 1.0]),
        (MaterialParam::Specular, [0.0, 0.0, 1.0, 1.0]),
    ] {
        gl.material(Face::FrontAndBack, parameter, color)?;
    }
    gl.enable(Capability::Fog)?;
    for plane in 0..6 {
        gl.clip_plane(plane, [-1.0, 0.0, 0.0, 30.0 - 2.0 * plane as f32])?;
        gl.enable(Capability::from_gl(Capability::ClipPlane0.to_gl() + plane as u32)?)?;
    }
    for unit in 0..8 {
        gl.active_texture(unit).and(gl.bind_texture(TextureTarget::Texture2D, 1 + unit as u32))?;
        texture_2d(&mut gl, InternalFormat::Rgba, [2, 1], &[GREEN, [1 << unit, 0, 0, 255]])?;
        gl.tex_env(EnvParam::Mode, EnvMode::Add).and(gl.multi_tex_coord(unit, [0.75, 0.5]))?;
    }
    for back in [PolygonMode::Fill, PolygonMode::Line] {
        gl.clear(Buffers::COLOR).and(gl.polygon_mode(Face::Back, back)).and(cover(&mut gl))?;
        assert_picture(&mut gl, |x, _| only(x < 20, [255, 0, 255, 255]), back);
    }
    Ok(())
}
