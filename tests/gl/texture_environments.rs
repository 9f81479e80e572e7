//! How texels change a fragment's colour, on one unit and on four.

use glam::Vec4;
use relicgl::*;

use crate::support::*;

const TEXEL: [u8; 4] = [204, 51, 153, 102];
const FRAGMENT: Vec4 = Vec4::new(0.7, 0.3, 0.9, 0.5);
const CONSTANT: Vec4 = Vec4::new(0.1, 1.0, 0.4, 0.8);

fn textured(format: InternalFormat) -> Result<Context> {
    let mut gl = context();
    texture_2d(&mut gl, format, [1, 1], &[TEXEL])?;
    gl.tex_env(EnvParam::Color, CONSTANT.to_array())?;
    gl.color(FRAGMENT.to_array());
    Ok(gl)
}

#[test]
fn each_environment_changes_only_the_components_that_the_format_has() -> Result<()> {
    use InternalFormat::*;
    let (f, texel) = (FRAGMENT, Vec4::from(fractions(TEXEL)));
    let grey = Vec4::splat(texel.x);
    for (format, t) in [
        (Alpha, texel),
        (Luminance, grey),
        (LuminanceAlpha, grey.with_w(texel.w)),
        (Intensity, grey),
        (Rgb, texel.with_w(1.0)),
        (Rgba, texel),
    ] {
        let mut gl = textured(format)?;
        let alpha_of = |result: Vec4| if format == Intensity { result } else { result.with_w(f.w * t.w) };
        for (mode, mut expected) in [
            (EnvMode::Replace, t),
            (EnvMode::Modulate, f * t),
            (EnvMode::Decal, f.lerp(t, t.w).with_w(f.w)),
            (EnvMode::Blend, alpha_of(f * (1.0 - t) + CONSTANT * t)),
            (EnvMode::Add, alpha_of(f + t)),
        ] {
            match format {
                _ if mode == EnvMode::Decal && !matches!(format, Rgb | Rgba) => continue,
                Alpha => expected = f.with_w(expected.w),
                Luminance | Rgb => expected.w = f.w,
                _ => {}
            }
            gl.tex_env(EnvParam::Mode, mode)?;
            assert_near(sample(&mut gl, [0.5]), expected, (format, mode));
        }
    }
    Ok(())
}

#[test]
fn each_combine_function_takes_its_sources_operands_and_scales() -> Result<()> {
    let mut gl = textured(InternalFormat::Rgba)?;
    gl.tex_env(EnvParam::Mode, EnvMode::Combine)?;
    gl.tex_env(EnvParam::Source1Rgb, CombineSource::PrimaryColor)?;
    gl.tex_env(EnvParam::Operand1Alpha, CombineOperand::OneMinusSrcAlpha)?;
    gl.tex_env(EnvParam::Source1Alpha, CombineSource::Constant)?;
    gl.tex_env(EnvParam::Operand2Rgb, CombineOperand::OneMinusSrcColor)?;
    gl.tex_env(EnvParam::AlphaScale, 2)?;
    let (a, b, c) = (
        Vec4::from(fractions(TEXEL)),
        FRAGMENT.with_w(1.0 - CONSTANT.w),
        (1.0 - CONSTANT).with_w(CONSTANT.w),
    );
    for (function, expected) in [
        (CombineFunc::Replace, a),
        (CombineFunc::Modulate, a * b),
        (CombineFunc::Add, a + b),
        (CombineFunc::AddSigned, a + b - 0.5),
        (CombineFunc::Subtract, a - b),
        (CombineFunc::Interpolate, a * c + b * (1.0 - c)),
    ] {
        gl.tex_env(EnvParam::CombineRgb, function)?;
        gl.tex_env(EnvParam::CombineAlpha, function)?;
        assert_near(sample(&mut gl, [0.5]), expected.with_w(2.0 * expected.w), function);
    }
    gl.tex_env(EnvParam::CombineAlpha, CombineFunc::Replace)?;
    gl.tex_env(EnvParam::AlphaScale, 1)?;
    let dot = 4.0 * (a - 0.5).truncate().dot((b - 0.5).truncate());
    for (function, alpha) in [(CombineFunc::Dot3Rgb, a.w), (CombineFunc::Dot3Rgba, dot)] {
        gl.tex_env(EnvParam::CombineRgb, function)?;
        assert_near(sample(&mut gl, [0.5]), [dot, dot, dot, alpha], function);
    }
    gl.tex_env(EnvParam::CombineRgb, CombineFunc::Subtract)?;
    gl.tex_env(EnvParam::RgbScale, 4)?;
    assert_near(sample(&mut gl, [0.5]), (4.0 * (a - b)).with_w(a.w), "scaled");
    assert_eq!(code(gl.tex_env(EnvParam::RgbScale, 3)), INVALID_VALUE);
    Ok(())
}

#[test]
fn four_units_apply_in_order_each_with_its_own_coordinates() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let units = [
        (EnvMode::Replace, [200, 0, 100, 255]),
        (EnvMode::Add, [100, 51, 0, 255]),
        (EnvMode::Modulate, [102, 255, 255, 255]),
        (EnvMode::Add, [0, 0, 53, 255]),
    ];
    let coordinates = [0.125_f32, 0.375, 0.625, 0.875].map(|s| [s; CELL_VERTICES]);
    let mut arrays = enabled([(ClientArray::Vertex, Array::new(&corners))]);
    for (unit, (mode, color)) in units.into_iter().enumerate() {
        gl.active_texture(unit)?;
        gl.bind_texture(TextureTarget::Texture2D, unit as u32 + 1)?;
        texture_2d(&mut gl, InternalFormat::Rgba, [4, 1], &[0, 1, 2, 3].map(|n| only(n == unit, color)))?;
        gl.tex_env(EnvParam::Mode, mode)?;
        arrays.client_active_texture(unit)?;
        arrays.tex_coord_pointer(Array::new(&coordinates[unit]))?;
        arrays.enable(ClientArray::TexCoord);
    }
    gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES)?;
    (0..4).try_for_each(|unit| gl.multi_tex_coord(unit, [coordinates[unit][0]]))?;
    gl.rect([0, 0], [8, 8])?;
    // Red is clamped after unit 1.
    assert_picture(&mut gl, |_, _| [102, 51, 153, 255], "arrays and current values");
    gl.tex_env(EnvParam::Mode, EnvMode::Combine)?;
    gl.tex_env(EnvParam::CombineRgb, CombineFunc::Replace)?;
    gl.tex_env(EnvParam::Source0Rgb, CombineSource::Texture1)?;
    assert_eq!(sample(&mut gl, [0.125]), units[1].1, "another unit's texel");
    Ok(())
}
