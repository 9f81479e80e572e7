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
