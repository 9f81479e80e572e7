//! Points, lines and polygons: sizes, stipples, smoothing, modes, offset, clipping and fog.

use std::ops::Range;

use relicgl::*;

use crate::support::*;

/// Checks that just this rectangle is white, and clears the picture.
#[track_caller]
fn assert_box(gl: &mut Context, columns: Range<u32>, rows: Range<u32>) {
    assert_picture(gl, |x, y| only(columns.contains(&x) && rows.contains(&y), WHITE), (&columns, &rows));
    gl.clear(Buffers::COLOR).unwrap();
}

fn total_alpha(gl: &mut Context) -> f32 {
    picture(gl).pixels().iter().map(|&color| fractions(color)[3]).sum()
}

#[test]
fn odd_points_are_centred_on_a_pixel_and_even_ones_on_a_corner() -> Result<()> {
    let mut gl = context();
    for (size, at, covered) in
        [(0.3, 10.9, 10..11), (3.0, 10.1, 9..12), (4.4, 10.4, 8..12), (1.6, 10.6, 10..12), (5.0, -0.5, 0..0)]
    {
        gl.point_size(size)?;
        draw(&mut gl, Mode::Points, &[[at, at]])?;
        assert_box(&mut gl, covered.clone(), covered);
    }
    Ok(())
}

#[test]
fn a_point_size_halfway_between_integers_rounds_down() -> Result<()> {
    let mut gl = context();
    for (size, covered) in [(0.5, 10..11), (1.5, 10..11), (2.5, 9..11), (3.5, 9..12)] {
        gl.point_size(size)?;
        draw(&mut gl, Mode::Points, &[[10.25, 10.25]])?;
        assert_box(&mut gl, covered.clone(), covered);
    }
    Ok(())
}

#[test]
fn a_small_smooth_point_shows_wherever_it_falls() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::PointSmooth)?;
    for at in [10.0, 10.1, 10.3, 10.5] {
        gl.clear(Buffers::COLOR)?;
        draw(&mut gl, Mode::Points, &[[at, at]])?;
        let area = total_alpha(&mut gl);
        assert!((0.75..2.1).contains(&area), "an area of {area} at {at}");
    }
    Ok(())
}

#[test]
fn points_shrink_with_distance_within_their_limits() -> Result<()> {
    let mut gl = context();
    gl.point_size(10.0)?;
    // The point is 20 from the eye, so that its size is 10 / sqrt(6.25).
    gl.point_parameter(PointParam::DistanceAttenuation, [1.25, 0.05, 0.01])?;
    for ([least, most], half) in [([0, 64], 2), ([6, 64], 3), ([0, 2], 1)] {
        gl.point_parameter(PointParam::SizeMin, least)?;
        gl.point_parameter(PointParam::SizeMax, most)?;
        draw(&mut gl, Mode::Points, &[[12, 16]])?;
        assert_box(&mut gl, 12 - half..12 + half, 16 - half..16 + half);
    }
    Ok(())
}

#[test]
fn a_line_has_a_column_of_its_width_at_each_step_along_its_major_axis() -> Result<()> {
    let mut gl = context();
    for (width, steep) in [(1, false), (3, false), (1, true), (5, true)] {
        gl.clear(Buffers::COLOR)?;
        gl.line_width(width as f32 + 0.3)?;
        draw(
            &mut gl,
            Mode::Lines,
            &[[2.5, 6.5], [23.5, 13.5]].map(|[a, b]| if steep { [b, a] } else { [a, b] }),
        )?;
        let covered = |along: u32, across: u32| {
            (2..23).contains(&along) && across.abs_diff(6 + (along - 1) / 3) <= width / 2
        };
        assert_picture(
            &mut gl,
            |x, y| only(if steep { covered(y, x) } else { covered(x, y) }, WHITE),
            (width, steep),
        );
    }
    Ok(())
}

#[test]
fn a_line_through_the_near_plane_is_cut_before_it_is_widened() -> Result<()> {
    let mut gl = context();
    gl.line_width(3.0)?;
    draw(&mut gl, Mode::Lines, &[[4.5, 8.5, 0.0], [28.5, 8.5, 2.0]])?;
    assert_box(&mut gl, 4..16, 7..10);
    Ok(())
}

#[test]
fn a_line_stipple_runs_on_through_a_strip_and_starts_again_for_each_separate_line() -> Result<()> {
    const PATTERN: u16 = 0b1001_1100_0011_0101;
    let mut gl = context();
    gl.enable(Capability::LineStipple)?;
    for (mode, factor, restart) in [(Mode::LineStrip, 1, 0), (Mode::LineStrip, 3, 0), (Mode::Lines, 2, 11)] {
        gl.clear(Buffers::COLOR)?;
        gl.line_stipple(factor as i32, PATTERN)?;
        draw(&mut gl, mode, &[0.5, 11.5, 11.5, 31.5].map(|x| [x, 3.5]))?;
        let is_set = |x: u32| PATTERN >> ((if x < restart { x } else { x - restart }) / factor % 16) & 1 == 1;
        assert_picture(&mut gl, |x, y| only(y == 3 && x < 31 && is_set(x), WHITE), (mode, factor));
    }
    Ok(())
}

#[test]
fn smooth_points_and_lines_put_their_coverage_in_alpha() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::PointSmooth)?;
    gl.point_size(10.0)?;
    draw(&mut gl, Mode::Points, &[[16, 16]])?;
    assert_eq!([(16, 16), (20, 20)].map(|(x, y)| pixel(&mut gl, x, y)[3]), [255, 0]);
    // GL lets coverage be approximate: here it fades over the disc's outermost pixel.
    let radius = (total_alpha(&mut gl) / std::f32::consts::PI).sqrt();
    assert!((4.5..=5.0).contains(&radius), "the area is that of radius {radius}");
    gl.clear(Buffers::COLOR)?;
    gl.enable(Capability::LineSmooth)?;
    gl.line_width(2.0)?;
    draw(&mut gl, Mode::Lines, &[[4.0, 10.5], [24.0, 10.5]])?;
    for (y, coverage) in [(9, 0.5), (10, 1.0), (11, 0.5)] {
        assert_near(pixel(&mut gl, 12, y), [1.0, 1.0, 1.0, coverage], y);
    }
    assert!((total_alpha(&mut gl) - 40.0).abs() < 1.0);
    Ok(())
}

#[test]
fn the_polygon_stipple_is_fixed_to_the_window_and_spares_lines() -> Result<()> {
    let mut gl = context();
    let pattern: Vec<u8> = (0..128).map(|n| color_number(n)[0]).collect();
    gl.polygon_stipple(&pattern)?;
    gl.enable(Capability::PolygonStipple)?;
    gl.rect([3, 5], [32, 32])?;
    draw(&mut gl, Mode::Lines, &[[0.5, 1.5], [32.5, 1.5]])?;
    let is_set = |x: u32, y: u32| pattern[(y * 4 + x / 8) as usize] & 0x80 >> (x % 8) != 0;
    assert_picture(&mut gl, |x, y| only(y == 1 || (x >= 3 && y >= 5 && is_set(x, y)), WHITE), "stippled");
    let mut read = [0; 128];
    gl.get_polygon_stipple(&mut read)?;
    assert_eq!(read[..], pattern);
    Ok(())
}

#[test]
fn each_face_has_its_own_polygon_mode_and_is_still_culled() -> Result<()> {
    let mut gl = context();
    gl.polygon_mode(Face::Front, PolygonMode::Point)?;
    gl.polygon_mode(Face::Back, PolygonMode::Line)?;
    gl.enable(Capability::CullFace)?;
    for (culled, expected) in [
        (Face::Back, [WHITE, BLANK, BLANK]),
        (Face::Front, [BLANK, BLANK, WHITE]),
        (Face::FrontAndBack, [BLANK; 3]),
    ] {
        gl.clear(Buffers::COLOR)?;
        gl.cull_face(culled)?;
        gl.rect([2.5, 2.5], [10.5, 10.5])?;
        gl.rect([28.5, 2.5], [20.5, 10.5])?;
        assert_eq!([2, 6, 24].map(|x| pixel(&mut gl, x, 2)), expected, "{culled:?}");
    }
    Ok(())
}

#[test]
fn polygon_offset_adds_the_slope_and_units_in_the_mode_that_it_is_enabled_for() -> Result<()> {
    use Capability::{PolygonOffsetFill, PolygonOffsetLine, PolygonOffsetPoint};
    let modes = [
        (PolygonMode::Fill, PolygonOffsetFill),
        (PolygonMode::Line, PolygonOffsetLine),
        (PolygonMode::Point, PolygonOffsetPoint),
    ];
    for ((mode, own), (_, capability)) in modes.into_iter().flat_map(|mode| modes.map(|other| (mode, other)))
    {
        let mut gl = context();
        gl.enable(Capability::DepthTest)?;
        gl.enable(capability)?;
        gl.polygon_mode(Face::FrontAndBack, mode)?;
        let mut offset = |factor, units| -> Result<f32> {
            gl.clear(Buffers::DEPTH)?;
            gl.polygon_offset(factor, units)?;
            // Depth rises by 1/64 for each pixel to the right, and is 0.5 at (4, 4).
            let y = if mode == PolygonMode::Fill { 4.0 } else { 4.5 };
            let x = if mode == PolygonMode::Point { 4.5 } else { 0.5 };
            draw(
                &mut gl,
                Mode::Triangles,
                &[[x, y], [20.5, y], [20.5, 30.0]].map(|[x, y]| [x, y, (4.5 - x) / 32.0]),
            )?;
            Ok(depth_at(&mut gl, 4, 4) - 0.5)
        };
        let share = f32::from(own == capability);
        assert!((offset(-2.0, 0.0)? + share / 32.0).abs() < 1e-5, "{mode:?}, {capability:?}");
        assert_eq!(offset(0.0, 1000.0)? > 1e-5, own == capability, "{mode:?}, {capability:?}");
    }
    Ok(())
}

#[test]
fn six_clip_planes_cut_every_kind_of_primitive_in_eye_space() -> Result<()> {
    cut_with_six_planes(context())
}

#[test]
fn clip_planes_cut_alike_with_the_adapters_optional_features() -> Result<()> {
    cut_with_six_planes(context_on(&Device::new()?, Config::new()))
}

#[test]
fn a_cut_through_pixel_centres_gives_each_to_one_side() -> Result<()> {
    for device in [Device::baseline()?, Device::new()?] {
        let gl = &mut context_on(&device, Config::new());
        gl.enable(Capability::ClipPlane0)?;
        gl.enable(Capability::Blend)?;
        gl.blend_func(BlendFactor::One, BlendFactor::One)?;
        gl.color([0_u8, 100, 0, 100]);
        for plane in
            [[1.0, 0.0, 0.0, -8.5], [0.0, 1.0, 0.0, -20.5], [1.0, -1.0, 0.0, 0.0], [1.0, 1.0, 0.0, -16.0]]
        {
            gl.clear(Buffers::COLOR)?;
            for side in [1.0, -1.0] {
                gl.clip_plane(0, plane.map(|coefficient| side * coefficient))?;
                cover(gl)?;
            }
            assert_picture(gl, |_, _| [0, 100, 0, 100], plane);
        }
    }
    Ok(())
}

fn cut_with_six_planes(mut gl: Context) -> Result<()> {
    gl.translate([2, 0, 0])?;
    let planes =
        [[1, 0, 0, -2], [-1, 0, 0, 26], [0, 1, 0, -6], [0, -1, 0, 24], [2, 2, 0, -25], [-2, -2, 0, 91]];
    for (n, plane) in planes.into_iter().enumerate() {
        gl.clip_plane(n, plane)?;
        gl.enable(Capability::from_gl(Capability::ClipPlane0.to_gl() + n as u32)?)?;
    }
    gl.load_identity()?;
    assert_eq!(gl.get_clip_plane(0)?, [1.0, 0.0, 0.0, -4.0]);
    let inside = |x: u32, y: u32| (4..28).contains(&x) && (6..24).contains(&y) && (14..47).contains(&(x + y));
    let points: Vec<_> = everywhere().map(|(x, y)| [x as f32 + 0.5, y as f32 + 0.5]).collect();
    for (mode, vertices) in [(Mode::Quads, cell_corners()), (Mode::Points, points)] {
        draw(&mut gl, mode, &vertices)?;
        assert_picture(&mut gl, |x, y| only(inside(x, y), WHITE), mode);
        gl.clear(Buffers::COLOR)?;
        gl.draw_arrays(&enabled([(ClientArray::Vertex, Array::new(&vertices))]), mode, 0, vertices.len())?;
        assert_picture(&mut gl, |x, y| only(inside(x, y), WHITE), mode);
        gl.clear(Buffers::COLOR)?;
    }
    draw(&mut gl, Mode::Lines, &[[0.5, 15.5], [20.5, 15.5]])?;
    assert_box(&mut gl, 4..20, 15..16);
    Ok(())
}

#[test]
fn fog_blends_colour_and_not_alpha_by_eye_distance() -> Result<()> {
    let mut gl = context();
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.scale([1.0, 1.0, 1e-4])?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translate([0, 0, -1000])?;
    gl.enable(Capability::Fog)?;
    gl.fog(FogParam::Color, [0.0, 1.0, 0.5, 0.0])?;
    gl.fog(FogParam::Density, 0.0007)?;
    gl.color(RED);
    let corners = cell_corners();
    for (mode, [start, end], kept) in [
        (FogMode::Linear, [800, 1600], 0.75),
        (FogMode::Linear, [0, 500], 0.0),
        (FogMode::Exp, [0, 1], (-0.7_f32).exp()),
        (FogMode::Exp2, [0, 1], (-0.49_f32).exp()),
    ] {
        gl.fog(FogParam::Mode, mode)?;
        gl.fog(FogParam::Start, start)?;
        gl.fog(FogParam::End, end)?;
        gl.draw_arrays(
            &enabled([(ClientArray::Vertex, Array::new(&corners))]),
            Mode::Quads,
            0,
            CELL_VERTICES,
        )?;
        gl.rect([0, 2], [8, 3])?;
        draw(&mut gl, Mode::Lines, &[[0.0, 1.5], [8.0, 1.5]])?;
        gl.raster_pos([0, 0])?;
        gl.draw_pixels([1, 1], Pixels::rgba(&[RED]))?;
        for y in 0..4 {
            assert_near(pixel(&mut gl, 0, y), [kept, 1.0 - kept, (1.0 - kept) / 2.0, 1.0], (mode, y));
        }
    }
    Ok(())
}

#[test]
fn a_vertex_behind_the_eye_has_a_positive_fog_distance() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::Fog)?;
    gl.fog(FogParam::Mode, FogMode::Linear)?;
    gl.color(RED);
    let quad = [[0.0, 0.0, 0.75], [32.0, 0.0, -0.75], [32.0, 32.0, -0.75], [0.0, 32.0, 0.75]];
    for copies in [1, 40] {
        let corners = quad.repeat(copies);
        gl.clear(Buffers::COLOR)?;
        gl.draw_arrays(&enabled([(ClientArray::Vertex, Array::new(&corners))]), Mode::Quads, 0, 4 * copies)?;
        assert_near(pixel(&mut gl, 16, 8), [0.25, 0.0, 0.0, 1.0], copies);
    }
    draw(&mut gl, Mode::Lines, &[[0.0, 8.5, 0.75], [32.0, 8.5, -0.75]])?;
    assert_near(pixel(&mut gl, 16, 8), [0.25, 0.0, 0.0, 1.0], "a line");
    Ok(())
}

#[test]
fn the_viewport_and_depth_range_map_clip_coordinates() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::DepthTest)?;
    gl.depth_range(0.75, 0.25)?;
    gl.translate([0.0, 0.0, 0.5])?;
    for ([x, y], [width, height], columns, rows) in
        [([4, 8], [8, 16], 4..12, 8..24), ([-20, 24], [30, 900], 0..10, 24..32), ([4, 4], [0, 8], 0..0, 0..0)]
    {
        gl.viewport(x, y, width, height)?;
        gl.rect([-8, -8], [40, 40])?;
        assert_box(&mut gl, columns, rows);
    }
    assert!((depth_at(&mut gl, 4, 8) - 0.625).abs() < 1e-6);
    Ok(())
}

#[test]
fn colours_are_interpolated_with_perspective() -> Result<()> {
    let mut gl = context();
    let vertices = [[0, 0, 0, 1], [96, 0, 0, 3], [96, 96, 0, 3], [0, 32, 0, 1]];
    gl.draw_arrays(&colored(Array::new(&vertices), Array::new(&[RED, BLUE, BLUE, RED])), Mode::Quads, 0, 4)?;
    let along = 15.5 / 32.0;
    let blue = along / 3.0 / (1.0 - along + along / 3.0);
    assert_near(pixel(&mut gl, 15, 9), [1.0 - blue, 0.0, blue, 1.0], "half way across");
    Ok(())
}
