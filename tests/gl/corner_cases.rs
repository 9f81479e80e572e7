//! Rare combinations of state, which random programs reach and the tests of single features do not.

use relicgl::*;

use crate::support::*;

#[test]
fn a_dot_product_in_alpha_takes_the_alpha_scale() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, InternalFormat::Rgba, [1, 1], &[WHITE])?;
    gl.tex_env(EnvParam::Mode, EnvMode::Combine)?;
    gl.tex_env(EnvParam::CombineRgb, CombineFunc::Dot3Rgba)?;
    gl.tex_env(EnvParam::AlphaScale, 4)?;
    gl.color([0.6, 0.5, 0.5]);
    cover(&mut gl)?;
    let dot = 4.0 * 0.5 * 0.1;
    assert_near(pixel(&mut gl, 1, 1), [dot, dot, dot, 4.0 * dot], "scaled");
    Ok(())
}

#[test]
fn a_polygon_of_no_area_faces_back() -> Result<()> {
    for (outlined, color) in [(Face::Front, BLANK), (Face::Back, WHITE)] {
        for winding in [Winding::Ccw, Winding::Cw] {
            let mut gl = context();
            gl.front_face(winding)?;
            gl.polygon_mode(outlined, PolygonMode::Line)?;
            draw(&mut gl, Mode::Triangles, &[[0.5, 4.5], [16.5, 4.5], [16.5, 4.5]])?;
            assert_eq!(pixel(&mut gl, 8, 4), color, "{outlined:?}, {winding:?}");
        }
    }
    Ok(())
}
