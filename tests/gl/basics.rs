//! The conventions that everything else rests on.

use relicgl::{Capability, Mode, Result};

use crate::support::{BLANK, GREEN, RED, context, pixel};

#[test]
fn the_origin_is_at_the_bottom_left() -> Result<()> {
    let mut gl = context();
    gl.color(RED);
    gl.rect([0, 0], [4, 2])?;
    assert_eq!([(3, 1), (4, 1), (3, 2)].map(|(x, y)| pixel(&mut gl, x, y)), [RED, BLANK, BLANK]);
    Ok(())
}

#[test]
fn anticlockwise_is_the_front() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::CullFace)?;
    gl.color(GREEN);
    gl.rect([0, 0], [4, 4])?;
    gl.rect([8, 0], [4, 4])?;
    assert_eq!([pixel(&mut gl, 2, 2), pixel(&mut gl, 6, 2)], [GREEN, BLANK]);
    Ok(())
}

#[test]
fn points_and_lines_at_whole_coordinates_follow_gls_rounding() -> Result<()> {
    let mut gl = context();
    gl.color(RED);
    gl.begin(Mode::Points)?;
    gl.vertex([5, 5]);
    gl.end()?;
    gl.begin(Mode::Lines)?;
    gl.vertex([10.5, 10.5]);
    gl.vertex([14.5, 10.5]);
    gl.end()?;
    assert_eq!([(5, 5), (4, 4)].map(|(x, y)| pixel(&mut gl, x, y)), [RED, BLANK]);
    assert_eq!([9, 10, 13, 14].map(|x| pixel(&mut gl, x, 10)), [BLANK, RED, RED, BLANK]);
    Ok(())
}
