//! The same geometry gets the same depths, whichever route its draw takes.

use relicgl::*;

use crate::support::*;

type Step = fn(&mut Context) -> Result<()>;

/// A perspective view, whose arithmetic differs with `trial`.
fn in_perspective(trial: u8) -> Result<Context> {
    let (mut gl, step) = (context(), f64::from(trial));
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0 + step / 37.0, 9.0 + step / 3.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translate([0.0, 0.0, -2.1 - step / 11.0])?;
    let range = [[0.0, 1.0], [0.13, 0.87], [0.9, 0.2]][usize::from(trial) % 3];
    gl.depth_range(range[0], range[1])?;
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(CompareFunc::Always)?;
    Ok(gl)
}

/// How many pixels `draw` puts at a depth that is the one stored, and at another.
fn equal_and_unequal(gl: &mut Context, draw: impl Fn(&mut Context) -> Result<()>) -> Result<[u32; 2]> {
    gl.depth_mask(false)?;
    let count = |gl: &mut Context, function| {
        gl.depth_func(function)?;
        gl.begin_query(QueryTarget::SamplesPassed, 1)?;
        draw(gl)?;
        gl.end_query(QueryTarget::SamplesPassed)?;
        gl.get_query_object(1, QueryObjectParam::Result)
    };
    Ok([count(gl, CompareFunc::Equal)?, count(gl, CompareFunc::Notequal)?])
}

#[test]
fn a_second_pass_over_filled_polygons_has_the_depths_of_the_first() -> Result<()> {
    // It slants, and crosses the sides of the view volume.
    let strip = |gl: &mut Context| {
        gl.begin(Mode::TriangleStrip)?;
        for (n, corner) in
            [[-4.0, -1.3, 0.3], [1.1, -1.7, -0.9], [-1.2, 1.9, 0.1], [3.3, 3.4, -1.7]].into_iter().enumerate()
        {
            gl.material(Face::Front, MaterialParam::Shininess, n as f32)?;
            gl.vertex(corner);
        }
        gl.end()
    };
    let changes: [(_, Step); 3] = [
        ("a logic operation", |gl| gl.logic_op(LogicOp::Xor).and(gl.enable(Capability::ColorLogicOp))),
        ("outlined back faces", |gl| gl.polygon_mode(Face::Back, PolygonMode::Line)),
        ("materials at each vertex", |gl| gl.enable(Capability::Lighting)),
    ];
    for (name, change) in changes {
        for trial in 0..6 {
            let mut gl = in_perspective(trial)?;
            gl.polygon_offset(1.5, 3.0)?;
            gl.set_enabled(Capability::PolygonOffsetFill, trial % 2 == 1)?;
            strip(&mut gl)?;
            change(&mut gl)?;
            let counts = equal_and_unequal(&mut gl, strip)?;
            assert!(counts[0] > 0 && counts[1] == 0, "{counts:?} with {name}, trial {trial}");
        }
    }
    Ok(())
}

#[test]
fn lines_points_and_bitmaps_have_the_depth_of_a_panel_that_they_lie_on() -> Result<()> {
    let marks: [(_, Step); 3] = [
        ("lines", |gl| draw(gl, Mode::LineLoop, &[[-0.9, -0.7], [0.8, -0.3], [0.1, 0.9]])),
        ("points", |gl| gl.point_size(3.0).and(draw(gl, Mode::Points, &[[-0.9, -0.7], [0.8, 0.3]]))),
        ("a bitmap", |gl| {
            gl.raster_pos([0.1, 0.2]).and(gl.bitmap([4, 1], [0.0; 2], [0.0; 2], Some(&[0xff])))
        }),
    ];
    for (name, mark) in marks {
        for trial in 0..12 {
            let mut gl = in_perspective(trial)?;
            gl.rect([-1.5, -1.5], [1.5, 1.5])?;
            let counts = equal_and_unequal(&mut gl, mark)?;
            assert!(counts[0] > 0 && counts[1] == 0, "{counts:?} with {name}, trial {trial}");
        }
    }
    Ok(())
}

#[cfg(target_os = "linux")]
#[test]
fn an_offset_of_one_unit_tells_polygons_apart_at_any_depth_where_depth_is_a_float() {
    use crate::child::{imitating, in_child};
    fn check() -> Result<()> {
        for (z, samples) in [1.0, 0.999, 0.0, -0.9].into_iter().flat_map(|z| [(z, false), (z, true)]) {
            let mut gl = context_with(Config::new().multisampled(samples));
            gl.translate([0.0, 0.0, z]).and(gl.enable(Capability::DepthTest))?;
            gl.polygon_offset(1.0, 1.0).and(gl.enable(Capability::PolygonOffsetFill))?;
            cover(&mut gl).and(gl.disable(Capability::PolygonOffsetFill))?;
            gl.color(GREEN);
            cover(&mut gl)?;
            assert_picture(&mut gl, |_, _| GREEN, (z, samples));
        }
        Ok(())
    }
    in_child(imitating("float-depth"), || check().unwrap());
}
