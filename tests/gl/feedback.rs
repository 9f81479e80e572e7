//! Selection and feedback; and evaluators, whose vertices feedback shows exactly.

use relicgl::*;

use crate::support::*;

const PASS_THROUGH: f32 = 0x700 as f32;
const POINT: f32 = 0x701 as f32;
const LINE: f32 = 0x702 as f32;
const POLYGON: f32 = 0x703 as f32;
const BITMAP: f32 = 0x704 as f32;
const LINE_RESET: f32 = 0x707 as f32;

#[track_caller]
fn assert_feedback(
    gl: &mut Context,
    kind: FeedbackType,
    commands: impl FnOnce(&mut Context) -> Result<()>,
    expected: &[&[f32]],
) {
    gl.feedback_buffer(100, kind).unwrap();
    gl.render_mode(RenderMode::Feedback).unwrap();
    commands(gl).unwrap();
    let (rendered, expected) = (gl.render_mode(RenderMode::Render).unwrap(), expected.concat());
    let agree = rendered.feedback().iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-3);
    assert!(agree && rendered.count() == expected.len() as i32, "{rendered:?} is not {expected:?}");
    assert_picture(gl, |_, _| BLANK, "feedback draws nothing");
}

#[test]
fn feedback_gives_primitives_after_clipping_and_culling() {
    let commands = |gl: &mut Context| {
        gl.pass_through(7.0)?;
        draw(gl, Mode::Points, &[[1, 2], [40, 2]])?;
        draw(gl, Mode::LineStrip, &[[0, 0], [16, 8], [48, 24]])?;
        gl.enable(Capability::CullFace)?;
        draw(gl, Mode::Triangles, &[[1, 1], [9, 1], [1, 9], [1, 1], [1, 9], [9, 1]])?;
        gl.bitmap([0, 0], [0.0; 2], [0.0; 2], None)
    };
    let expected: [&[f32]; 6] = [
        &[PASS_THROUGH, 7.0],
        &[POINT, 1.0, 2.0],
        &[LINE_RESET, 0.0, 0.0, 16.0, 8.0],
        &[LINE, 16.0, 8.0, 32.0, 16.0],
        &[POLYGON, 3.0, 1.0, 1.0, 9.0, 1.0, 1.0, 9.0],
        &[BITMAP, 0.0, 0.0],
    ];
    assert_feedback(&mut context(), FeedbackType::Xy, commands, &expected);
}

#[test]
fn each_feedback_type_has_its_values() {
    let (xyz, color, coordinates) = ([1.0, 2.0, 0.25], [1.0, 0.0, 0.0, 1.0], [5.0, 6.0, 0.0, 1.0]);
    let cases: [(_, &[&[f32]]); 4] = [
        (FeedbackType::Xyz, &[&[POINT], &xyz]),
        (FeedbackType::XyzColor, &[&[POINT], &xyz, &color]),
        (FeedbackType::XyzColorTexture, &[&[POINT], &xyz, &color, &coordinates]),
        (FeedbackType::XyzwColorTexture, &[&[POINT], &xyz, &[2.0], &color, &coordinates]),
    ];
    for (kind, expected) in cases {
        let mut gl = context();
        gl.color(RED);
        gl.tex_coord([5, 6]);
        assert_feedback(&mut gl, kind, |gl| draw(gl, Mode::Points, &[[2, 4, 1, 2]]), expected);
    }
}

#[test]
fn selection_records_names_and_depths_of_what_is_in_view() -> Result<()> {
    let mut gl = context();
    assert_eq!(code(gl.render_mode(RenderMode::Select)), INVALID_OPERATION);
    for (capacity, count) in [(9, 2), (8, -1)] {
        gl.select_buffer(capacity)?;
        gl.render_mode(RenderMode::Select)?;
        assert_eq!([code(gl.pop_name()), code(gl.load_name(1))], [STACK_UNDERFLOW, INVALID_OPERATION]);
        gl.push_name(10)?;
        gl.rect([40, 0], [50, 8])?;
        gl.load_name(11)?;
        draw(&mut gl, Mode::Triangles, &[[0.0, 0.0, 0.5], [8.0, 0.0, 0.0], [0.0, 8.0, -3.0]])?;
        gl.push_name(12)?;
        gl.raster_pos([1, 1, 1])?;
        let rendered = gl.render_mode(RenderMode::Render)?;
        let expected = [1, u32::MAX / 4, u32::MAX, 11, 2, 0, 0, 11, 12];
        assert_eq!((rendered.count(), rendered.selection().len()), (count, capacity));
        for (&word, expected) in rendered.selection().iter().zip(expected) {
            assert!(word.abs_diff(expected) <= expected >> 20, "{rendered:?}");
        }
    }
    assert_picture(&mut gl, |_, _| BLANK, "selection draws nothing");
    Ok(())
}

#[test]
fn a_curve_is_a_bezier_over_its_domain_and_leaves_the_current_values() -> Result<()> {
    let mut gl = context();
    gl.map(
        MapTarget::Map1Vertex3,
        &[MapAxis::new([2.0, 6.0], 4, 3)],
        &[0, 0, 0, 99, 8, 32, 0, 99, 32, 0, 0],
    )?;
    gl.map(MapTarget::Map1Color4, &[MapAxis::new([2.0, 4.0], 4, 2)], &[1, 0, 0, 1, 0, 1, 0, 1])?;
    gl.enable(Capability::Map1Vertex3)?;
    gl.enable(Capability::Map1Color4)?;
    gl.map_grid([(4, [2.0, 6.0])])?;
    let expected: [&[f32]; 2] =
        [&[POINT, 5.0, 12.0, 0.5, 0.5, 0.5, 0.0, 1.0], &[POINT, 12.0, 16.0, 0.5, 0.0, 1.0, 0.0, 1.0]];
    assert_feedback(
        &mut gl,
        FeedbackType::XyzColor,
        |gl| gl.eval_mesh_1(PolygonMode::Point, [1, 2]),
        &expected,
    );
    assert_eq!(gl.get(StateParam::CurrentColor)?.doubles(), [1.0; 4]);
    assert_eq!(
        gl.get_map(MapTarget::Map1Vertex3, MapParam::Coeff)?,
        [0.0, 0.0, 0.0, 8.0, 32.0, 0.0, 32.0, 0.0, 0.0]
    );
    Ok(())
}

#[test]
fn a_surface_mesh_covers_its_grid_and_has_automatic_normals() -> Result<()> {
    let mut gl = context();
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.scale([1.0, 1.0, 0.01])?;
    show_normals(&mut gl)?;
    let axes = [MapAxis::new([0.0, 1.0], 3, 2), MapAxis::new([0.0, 1.0], 6, 2)];
    gl.map(MapTarget::Map2Vertex3, &axes, &[0, 0, 0, 32, 0, -24, 0, 32, 0, 32, 32, -24])?;
    gl.enable(Capability::Map2Vertex3)?;
    gl.enable(Capability::AutoNormal)?;
    gl.map_grid([(4, [0.0, 1.0]), (8, [0.0, 1.0])])?;
    gl.eval_mesh_2(PolygonMode::Fill, [1, 4], [0, 3])?;
    assert_picture(&mut gl, |x, y| only(x >= 8 && y < 12, [153, 0, 204, 255]), "a slope of 3 in 4");
    Ok(())
}
