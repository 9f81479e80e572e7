//! The per-fragment operations: tests, blending, logic operations and masks; and occlusion queries.

use glam::Vec4;
use relicgl::*;

use crate::support::*;

const SOURCE: [u8; 4] = [200, 90, 30, 170];
const DESTINATION: [u8; 4] = [60, 140, 220, 110];
const CONSTANT: [f32; 4] = [0.2, 0.9, 0.5, 0.3];

/// What `SOURCE` drawn over `DESTINATION` gives.
fn combined(gl: &mut Context) -> Result<[u8; 4]> {
    gl.clear_color(fractions(DESTINATION))?;
    gl.clear(Buffers::COLOR)?;
    gl.color(SOURCE);
    cover(gl)?;
    Ok(pixel(gl, 9, 9))
}

/// Whether a comparison passes a value that is less, equal and greater. Its token's low bits say.
fn passes(function: CompareFunc) -> [bool; 3] {
    [1, 2, 4].map(|bit| function.to_gl() & bit != 0)
}

#[test]
fn the_alpha_depth_and_stencil_tests_have_all_eight_comparisons() -> Result<()> {
    let mut gl = context();
    gl.clear_depth(0.5)?;
    gl.clear_stencil(0x75)?;
    for &function in CompareFunc::ALL {
        gl.clear(Buffers::all())?;
        gl.alpha_func(function, 0.4)?;
        gl.depth_func(function)?;
        for (y, test) in (0..).zip([Capability::AlphaTest, Capability::DepthTest, Capability::StencilTest]) {
            gl.enable(test)?;
            for x in 0..3 {
                gl.color([255, 255, 255, 101 + x as u8]);
                gl.stencil_func(function, 0x14 + x, 0x0f)?;
                gl.load_identity()?;
                gl.translate([x as f32, y as f32, (1 - x) as f32 / 4.0])?;
                gl.rect([0, 0], [1, 1])?;
            }
            gl.disable(test)?;
            assert_eq!(
                [0, 1, 2].map(|x| pixel(&mut gl, x, y) != BLANK),
                passes(function),
                "{test:?}, {function:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn each_stencil_operation_saturates_or_wraps() -> Result<()> {
    use StencilOp::*;
    let mut gl = context();
    gl.enable(Capability::StencilTest)?;
    gl.stencil_func(CompareFunc::Always, 9, !0)?;
    for (operation, expected) in [
        (Keep, [0, 255]),
        (Zero, [0, 0]),
        (Replace, [9, 9]),
        (Incr, [1, 255]),
        (Decr, [0, 254]),
        (Invert, [255, 0]),
        (IncrWrap, [1, 0]),
        (DecrWrap, [255, 254]),
    ] {
        gl.stencil_op(Keep, Keep, operation)?;
        for (start, expected) in [0, 255].into_iter().zip(expected) {
            gl.clear_stencil(start)?;
            gl.clear(Buffers::STENCIL)?;
            cover(&mut gl)?;
            assert_eq!(stencil_at(&mut gl, 3, 3), expected, "{operation:?} on {start}");
        }
    }
    Ok(())
}

#[test]
fn the_stencil_operation_is_chosen_by_which_test_fails() -> Result<()> {
    use CompareFunc::{Always, Never};
    let mut gl = context();
    gl.enable(Capability::StencilTest)?;
    gl.enable(Capability::DepthTest)?;
    gl.stencil_op(StencilOp::Replace, StencilOp::Incr, StencilOp::Invert)?;
    for (stencil, depth, expected) in [(Never, Always, 255), (Always, Never, 5), (Always, Always, 251)] {
        gl.clear_stencil(4)?;
        gl.clear(Buffers::STENCIL)?;
        gl.stencil_func(stencil, 300, !0)?;
        gl.depth_func(depth)?;
        cover(&mut gl)?;
        assert_eq!(stencil_at(&mut gl, 3, 3), expected);
    }
    Ok(())
}

#[test]
fn tests_of_absent_buffers_pass_and_a_disabled_depth_test_writes_nothing() -> Result<()> {
    let mut gl = context();
    cover(&mut gl)?;
    assert_eq!(depth_at(&mut gl, 3, 3), 1.0);
    let mut gl = context_with(Config::new().depth(false).stencil(false));
    gl.enable(Capability::DepthTest)?;
    gl.enable(Capability::StencilTest)?;
    gl.depth_func(CompareFunc::Never)?;
    gl.stencil_func(CompareFunc::Never, 0, 0)?;
    assert_eq!(combined(&mut gl)?, SOURCE);
    Ok(())
}

fn weighed(color: [u8; 4], factor: BlendFactor) -> Vec4 {
    use BlendFactor::*;
    let [source, destination, constant] =
        [fractions(SOURCE), fractions(DESTINATION), CONSTANT].map(Vec4::from);
    let weight = match factor {
        Zero | One => Vec4::splat(f32::from(factor == One)),
        SrcColor | OneMinusSrcColor => source,
        DstColor | OneMinusDstColor => destination,
        ConstantColor | OneMinusConstantColor => constant,
        SrcAlpha | OneMinusSrcAlpha => Vec4::splat(source.w),
        DstAlpha | OneMinusDstAlpha => Vec4::splat(destination.w),
        ConstantAlpha | OneMinusConstantAlpha => Vec4::splat(constant.w),
        _ => Vec4::splat(source.w.min(1.0 - destination.w)).with_w(1.0),
    };
    Vec4::from(fractions(color))
        * if format!("{factor:?}").starts_with("OneMinus") { 1.0 - weight } else { weight }
}

#[test]
fn every_blend_factor_weighs_the_source_and_the_destination() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::Blend)?;
    gl.blend_color(CONSTANT)?;
    // Two apart, so that the constant's colour and its alpha meet in one function.
    for (&source, &destination) in BlendFactor::ALL.iter().zip(BlendFactor::ALL[..14].iter().cycle().skip(2))
    {
        gl.blend_func(source, destination)?;
        assert_near(
            combined(&mut gl)?,
            weighed(SOURCE, source) + weighed(DESTINATION, destination),
            (source, destination),
        );
    }
    assert_eq!(code(gl.blend_func(BlendFactor::One, BlendFactor::SrcAlphaSaturate)), INVALID_ENUM);
    Ok(())
}

#[test]
fn every_blend_equation_works_with_separate_factors_for_alpha() -> Result<()> {
    use BlendFactor::{DstAlpha, One, SrcAlpha, SrcColor};
    let mut gl = context();
    gl.enable(Capability::Blend)?;
    gl.blend_func_separate(SrcAlpha, SrcColor, One, DstAlpha)?;
    let [source, destination] = [SOURCE, DESTINATION].map(|color| weighed(color, One));
    let incoming = weighed(SOURCE, SrcAlpha).with_w(source.w);
    let stored = weighed(DESTINATION, SrcColor).with_w(weighed(DESTINATION, DstAlpha).w);
    for (equation, expected) in [
        (BlendEquation::Add, incoming + stored),
        (BlendEquation::Subtract, incoming - stored),
        (BlendEquation::ReverseSubtract, stored - incoming),
        (BlendEquation::Min, source.min(destination)),
        (BlendEquation::Max, source.max(destination)),
    ] {
        gl.blend_equation(equation)?;
        assert_near(combined(&mut gl)?, expected, equation);
    }
    Ok(())
}

#[test]
fn alpha_that_is_not_stored_blends_as_1() -> Result<()> {
    let mut gl = context_with(Config::new().alpha(false));
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::DstAlpha, BlendFactor::OneMinusDstAlpha)?;
    assert_eq!(combined(&mut gl)?, [200, 90, 30, 255]);
    Ok(())
}

#[test]
fn all_16_logic_operations_follow_their_truth_tables_and_override_blending() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::ColorLogicOp)?;
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::Zero, BlendFactor::Zero)?;
    for &operation in LogicOp::ALL {
        gl.logic_op(operation)?;
        // The low four bits of the token are the truth table.
        let expected = [0, 1, 2, 3].map(|k| {
            let (s, d) = (SOURCE[k], DESTINATION[k]);
            let rows = [s & d, s & !d, !s & d, !s & !d].into_iter().enumerate();
            rows.filter(|(row, _)| operation.to_gl() >> row & 1 == 1).map(|(_, bits)| bits).sum::<u8>()
        });
        assert_eq!(combined(&mut gl)?, expected, "{operation:?}");
    }
    Ok(())
}

#[test]
fn a_logic_operation_sees_earlier_primitives_of_the_same_draw() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::ColorLogicOp)?;
    gl.logic_op(LogicOp::Xor)?;
    draw(&mut gl, Mode::Quads, &[[0, 0], [20, 0], [20, 32], [0, 32], [10, 0], [32, 0], [32, 32], [10, 32]])?;
    draw(&mut gl, Mode::Lines, &[[0.5, 4.5], [32.5, 4.5]])?;
    assert_picture(&mut gl, |x, y| only((10..20).contains(&x) == (y == 4), WHITE), "overlaps cancel");
    Ok(())
}

#[test]
fn masks_and_the_scissor_box_limit_draws_and_clears() -> Result<()> {
    for clears in [false, true] {
        let mut gl = context();
        for capability in [Capability::ScissorTest, Capability::StencilTest, Capability::DepthTest] {
            gl.enable(capability)?;
        }
        gl.scissor(-4, 8, 12, 100)?;
        gl.color_mask([true, false, true, false])?;
        gl.depth_mask(false)?;
        gl.stencil_mask(0x3c)?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Invert)?;
        gl.clear_color([1.0; 4])?;
        gl.clear_depth(0.5)?;
        gl.clear_stencil(0xff)?;
        if clears {
            gl.clear(Buffers::all())?
        } else {
            cover(&mut gl)?
        }
        assert_picture(&mut gl, |x, y| only(x < 8 && y >= 8, [255, 0, 255, 0]), clears);
        assert_eq!(
            (stencil_at(&mut gl, 7, 8), stencil_at(&mut gl, 8, 8), depth_at(&mut gl, 7, 8)),
            (0x3c, 0, 1.0)
        );
    }
    Ok(())
}

#[test]
fn an_occlusion_query_counts_the_samples_that_pass() -> Result<()> {
    const TARGET: QueryTarget = QueryTarget::SamplesPassed;
    let (mut gl, mut names) = (context(), [0; 3]);
    gl.gen_queries(&mut names)?;
    gl.enable(Capability::DepthTest)?;
    gl.begin_query(TARGET, names[0])?;
    gl.rect([0, 0], [10, 10])?;
    gl.end_query(TARGET)?;
    gl.begin_query(TARGET, names[1])?;
    assert_eq!(gl.get_query(TARGET, QueryParam::CurrentQuery)?, names[1]);
    assert_eq!(code(gl.begin_query(TARGET, names[2])), INVALID_OPERATION);
    assert_eq!(code(gl.get_query_object(names[1], QueryObjectParam::Result)), INVALID_OPERATION);
    gl.rect([5, 0], [12, 10])?;
    // Neither a flush nor a clear that takes a draw disturbs the count.
    gl.flush()?;
    gl.color_mask([true, false, false, false])?;
    gl.clear(Buffers::COLOR)?;
    gl.rect([0, 20], [3, 21])?;
    gl.end_query(TARGET)?;
    cover(&mut gl)?;
    gl.begin_query(TARGET, names[2])?;
    gl.end_query(TARGET)?;
    assert_eq!(names.map(|name| gl.get_query_object(name, QueryObjectParam::Result)), [100, 23, 0].map(Ok));
    assert_eq!(gl.get_query_object(names[1], QueryObjectParam::ResultAvailable)?, 1);
    assert_eq!(code(gl.end_query(TARGET)), INVALID_OPERATION);
    Ok(())
}
