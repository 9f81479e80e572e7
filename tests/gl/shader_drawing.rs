//! Programs with each way of drawing.

use relicgl::*;

use crate::shader_support::*;
use crate::support::*;

/// What fixed-function GL does, 8 pixels further right, with the colour in a varying of its own.
const SHIFTED: [&str; 2] = [
    "uniform float shift; varying vec4 tint;
     void main() {
         vec4 at = gl_Vertex + vec4(shift, 0, 0, 0);
         gl_Position = gl_ModelViewProjectionMatrix * at; gl_ClipVertex = gl_ModelViewMatrix * at; tint = gl_Color;
     }",
    "varying vec4 tint; void main() { gl_FragColor = tint; }",
];

#[test]
fn every_way_of_drawing_goes_through_both_stages() -> Result<()> {
    let corners = [[2.25_f32, 3.25], [20.25, 5.25], [18.25, 27.25], [1.25, 22.25]];
    let (cells, colors) = (cell_corners(), cell_colors());
    let arrays = colored(Array::new(&cells).static_count(CELL_VERTICES), Array::new(&colors));
    let ways: [(&str, Commands); 9] = [
        ("begin", &|gl| draw(gl, Mode::Polygon, &corners)),
        ("arrays", &|gl| (0..3).try_for_each(|_| gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES))),
        ("list", &|gl| {
            list(gl, |gl| draw(gl, Mode::TriangleFan, &corners)).and_then(|name| gl.call_list(name))
        }),
        ("dots", &|gl| draw(gl, Mode::Points, &corners)),
        ("points", &|gl| gl.point_size(5.0).and(draw(gl, Mode::Points, &corners))),
        ("stipple", &|gl| {
            gl.line_width(3.0).and(gl.line_stipple(2, 0x3d)).and(gl.enable(Capability::LineStipple))?;
            draw(gl, Mode::LineLoop, &corners)
        }),
        ("cut outline", &|gl| {
            gl.clip_plane(0, [0.0, -1.0, 0.0, 20.6]).and(gl.enable(Capability::ClipPlane0))?;
            gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line).and(draw(gl, Mode::Quads, &corners))
        }),
        ("cut fill", &|gl| {
            gl.clip_plane(2, [0.0, -1.0, 0.0, 20.0]).and(gl.enable(Capability::ClipPlane2)).and(cover(gl))
        }),
        ("xor", &|gl| {
            gl.logic_op(LogicOp::Xor)
                .and(gl.enable(Capability::ColorLogicOp))
                .and(cover(gl))
                .and(gl.rect([0, 0], [9, 9]))
        }),
    ];
    for (name, commands) in ways {
        let (mut fixed, mut programmed) = (context(), context());
        fixed.translate([8.0, 0.0, 0.0])?;
        let program = use_shaders(&mut programmed, SHIFTED)?;
        programmed.uniform(programmed.get_uniform_location(program, "shift")?, &[[8.0_f32]])?;
        commands(&mut programmed)?;
        let expected = commands(&mut fixed).map(|()| picture(&mut fixed))?;
        assert!(everywhere().any(|(x, y)| expected.pixel(x, y) != BLANK));
        assert_picture(&mut programmed, |x, y| expected.pixel(x, y), name);
    }
    Ok(())
}

#[test]
fn either_stage_works_beside_the_fixed_other() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, InternalFormat::Rgba8, [2, 1], &[RED, GREEN])?;
    use_shaders(
        &mut gl,
        ["void main() { gl_Position = ftransform(); gl_FrontColor = vec4(1); gl_TexCoord[0].s = 0.75; }", ""],
    )?;
    assert_eq!(sample(&mut gl, [0.0]), GREEN);

    use_shaders(
        &mut gl,
        [
            "",
            "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, gl_TexCoord[5].st).bgra; }",
        ],
    )?;
    gl.disable(Capability::Texture2D)?;
    gl.multi_tex_coord(5, [0.25, 0.0])?;
    assert_eq!(sample(&mut gl, [0.75]), BLUE);
    Ok(())
}

#[test]
fn a_program_that_transforms_as_gl_does_gets_the_same_depths() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::DepthTest)?;
    gl.rotate(1.3, [1.0, 0.7, 0.0])?;
    gl.rect([-9, -9], [50, 50])?;
    let drawn = picture(&mut gl);
    gl.depth_func(CompareFunc::Equal)?;
    use_shaders(
        &mut gl,
        ["void main() { gl_Position = ftransform(); gl_FrontColor = vec4(0, 1, 0, 1); }", ""],
    )?;
    gl.rect([-9, -9], [50, 50])?;
    assert_picture(&mut gl, |x, y| only(drawn.pixel(x, y) == WHITE, GREEN), "second pass");
    Ok(())
}

#[test]
fn uniforms_and_state_change_between_draws_with_no_new_pipeline() -> Result<()> {
    let mut gl = context();
    let source = "uniform vec4 tint; uniform sampler2D image;
        void main() { gl_FragColor = tint * texture2D(image, vec2(0)) + vec4(0, 0, gl_ModelViewMatrix[3].z * 2.0, 0); }";
    let program = use_shaders(&mut gl, ["", source])?;
    for (unit, texel) in [(3, GREEN), (0, WHITE)] {
        gl.active_texture(unit).and(gl.bind_texture(TextureTarget::Texture2D, unit as u32))?;
        texture_2d(&mut gl, InternalFormat::Rgba8, [1, 1], &[texel])?;
    }
    let [tint, image] = ["tint", "image"].map(|name| gl.get_uniform_location(program, name).unwrap());
    cover(&mut gl)?;
    let work = cost(&mut gl, |gl| {
        gl.uniform(tint, &[[1.0_f32, 0.0, 0.0, 1.0]]).and(gl.rect([0, 0], [8, SIDE]))?;
        gl.uniform(tint, &[[1.0_f32; 4]]).and(gl.rect([8, 0], [16, SIDE]))?;
        gl.uniform(image, &[[3]]).and(gl.rect([16, 0], [24, SIDE]))?;
        gl.translate([0.0, 0.0, 0.5]).and(gl.rect([24, 0], [32, SIDE]))
    })?;
    assert_eq!(work.pipelines_built, 0);
    assert_picture(&mut gl, |x, _| [RED, WHITE, GREEN, [0, 255, 255, 255]][x as usize / 8], "stripes");
    Ok(())
}

#[test]
fn draws_merge_across_the_matrices_that_only_a_vertex_stage_reads() -> Result<()> {
    let vertex = "void main() {
        gl_Position = gl_ProjectionMatrix * (gl_ModelViewMatrix * gl_Vertex);
        gl_FrontColor = vec4(gl_NormalMatrix * gl_Normal, 1);
    }";
    let also_reading = "void main() { gl_FragColor = vec4(gl_NormalMatrix[2][2], gl_Color.bba).gbra; }";
    for (fragment, draws) in [("", 1), (also_reading, 4)] {
        let mut gl = context();
        use_shaders(&mut gl, [vertex, fragment])?;
        // It has no effect on a program's matrix.
        gl.enable(Capability::RescaleNormal)?;
        let work = cost(&mut gl, |gl| {
            [(0.0, 1.0), (8.0, 3.0), (16.0, 5.0), (24.0, 15.0)].into_iter().try_for_each(|(left, depth)| {
                gl.load_identity().and(gl.translate([left, 0.0, 0.0])).and(gl.scale([1.0, 1.0, depth]))?;
                gl.rect([0, 0], [8, SIDE])
            })
        })?;
        assert_eq!(work.draws_issued, draws);
        let color = |blue| if fragment.is_empty() { [0, 0, blue, 255] } else { [blue, blue, blue, 255] };
        assert_picture(&mut gl, |x, _| color([255, 85, 51, 17][x as usize / 8]), fragment);
    }
    Ok(())
}

#[test]
fn new_programs_count_as_pending_work_and_known_ones_do_not() -> Result<()> {
    let (mut gl, mut programs) = (context(), Vec::new());
    for _ in 0..20 {
        programs.push(use_shaders(&mut gl, SHIFTED)?);
    }
    let draw_all = |gl: &mut Context| programs.iter().try_for_each(|&it| gl.use_program(it).and(cover(gl)));
    assert!(cost(&mut gl, draw_all)?.submissions > 1);
    assert_eq!(cost(&mut gl, draw_all)?.submissions, 1);
    Ok(())
}

#[test]
fn programs_that_take_turns_each_see_the_state_of_the_moment() -> Result<()> {
    let mut gl = context();
    // More than are kept ready, and fixed-function GL among them.
    let source =
        |n: usize| format!("void main() {{ gl_FragColor = gl_Color * vec4({n}.0 / 255.0, 1, 1, 1); }}");
    let mut programs = vec![(0, 255)];
    for n in 1..11 {
        programs.push((use_shaders(&mut gl, ["", &source(n)])?, n as u8));
    }
    let (corners, turns) = (cell_corners(), |cell: usize| programs[cell % [3, 11][cell / 32]]);
    let arrays = enabled([(ClientArray::Vertex, Array::new(&corners).static_count(corners.len()))]);
    gl.alpha_func(CompareFunc::Never, 0.0)?;
    for _ in 0..3 {
        for cell in 0..64 {
            match cell {
                10 | 50 => gl.enable(Capability::AlphaTest)?,
                20 | 55 => gl.disable(Capability::AlphaTest)?,
                _ => {}
            }
            gl.use_program(turns(cell).0).and(gl.draw_arrays(&arrays, Mode::Quads, 4 * cell, 4))?;
        }
        let color = |cell| only(!matches!(cell, 10..20 | 50..55), [turns(cell).1, 255, 255, 255]);
        assert_picture(&mut gl, |x, y| color(cell_at(x, y)), "cells");
        gl.clear(Buffers::COLOR)?;
    }
    Ok(())
}

#[test]
fn a_sprite_has_its_size_from_the_program_and_its_own_coordinates() -> Result<()> {
    let mut gl = context();
    let fragment = "void main() { gl_FragColor = vec4(step(0.5, gl_PointCoord), gl_FrontFacing, 1); }";
    use_shaders(&mut gl, ["void main() { gl_Position = ftransform(); gl_PointSize = 8.0; }", fragment])?;
    gl.enable(Capability::PointSprite).and(gl.enable(Capability::VertexProgramPointSize))?;
    for (origin, is_from_below) in [(SpriteOrigin::UpperLeft, false), (SpriteOrigin::LowerLeft, true)] {
        gl.point_parameter(PointParam::SpriteCoordOrigin, origin)?;
        draw(&mut gl, Mode::Points, &[[16, 16]])?;
        let color = |x, y| [255 * u8::from(x >= 16), 255 * u8::from((y >= 16) == is_from_below), 255, 255];
        assert_picture(
            &mut gl,
            |x, y| only((12..20).contains(&x) && (12..20).contains(&y), color(x, y)),
            origin,
        );
    }
    Ok(())
}

#[test]
fn a_vertex_stage_turns_off_all_attenuation_of_points() -> Result<()> {
    let mut gl = context();
    use_shaders(&mut gl, SHIFTED)?;
    gl.point_size(4.0).and(gl.point_parameter(PointParam::DistanceAttenuation, [0.25, 0.0, 1.0]))?;
    draw(&mut gl, Mode::Points, &[[16, 16]])?;
    assert_picture(&mut gl, |x, y| only((14..18).contains(&x) && (14..18).contains(&y), WHITE), "point");
    Ok(())
}

#[test]
fn an_image_stands_where_the_vertex_stage_puts_it_and_goes_through_the_fragment_stage() -> Result<()> {
    let mut gl = context();
    use_shaders(
        &mut gl,
        ["void main() { gl_Position = vec4(0, 0, 0, 1); }", "void main() { gl_FragColor = gl_Color.gbra; }"],
    )?;
    gl.raster_pos([1, 2])?;
    gl.draw_pixels([1, 1], Pixels::rgba(&[RED]))?;
    assert_picture(&mut gl, |x, y| only((x, y) == (16, 16), BLUE), "one pixel");
    Ok(())
}

#[test]
fn selection_and_feedback_use_the_vertex_stage() -> Result<()> {
    let mut gl = context();
    let source = "attribute float far; void main() { gl_Position = vec4(0.5, -0.5, far, 1); gl_FrontColor = vec4(2, 0, 0.5, 1); }";
    let program = use_shaders(&mut gl, [source, ""])?;
    gl.bind_attrib_location(program, 7, "far").and(gl.link_program(program))?;
    gl.vertex_attrib(7, [0.5])?;
    let outside = list(&mut gl, |gl| draw(gl, Mode::Points, &[[-99, -99]]))?;

    gl.feedback_buffer(20, FeedbackType::XyzColor).and(gl.render_mode(RenderMode::Feedback))?;
    gl.call_list(outside)?;
    assert_eq!(gl.render_mode(RenderMode::Render)?.feedback()[1..], [24.0, 8.0, 0.75, 1.0, 0.0, 0.5, 1.0]);
    gl.select_buffer(20).and(gl.render_mode(RenderMode::Select))?;
    gl.call_list(outside)?;
    assert_eq!(gl.render_mode(RenderMode::Render)?.count(), 1);
    Ok(())
}

#[test]
fn generic_array_zero_takes_the_place_of_the_vertex_array() -> Result<()> {
    let mut gl = context();
    let source = "attribute vec4 tint; void main() { gl_Position = ftransform(); gl_FrontColor = tint; }";
    let program = use_shaders(&mut gl, [source, ""])?;
    let (cells, colors, nowhere) = (cell_corners(), cell_colors(), [[0.0_f32; 2]; CELL_VERTICES]);
    let (mut arrays, tint) = (
        enabled([(ClientArray::Vertex, Array::new(&nowhere))]),
        gl.get_attrib_location(program, "tint")? as u32,
    );
    for (index, array) in [(0, Array::new(&cells)), (tint, Array::new(&colors))] {
        arrays.vertex_attrib_pointer(index, array, true).and(arrays.enable_vertex_attrib_array(index))?;
    }
    gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES)?;
    assert_cells(&mut gl, |_| true, "generic positions");
    assert_eq!(arrays.get_pointer(ClientArray::Vertex), nowhere.as_ptr().addr());

    arrays.disable_vertex_attrib_array(0)?;
    gl.clear(Buffers::COLOR).and(gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES))?;
    assert_cells(&mut gl, |_| false, "the vertex array again");
    assert!(
        arrays.is_enabled(ClientArray::Vertex)
            && gl.get_vertex_attrib(&arrays, 0, VertexAttribParam::Enabled)?.int() == 0
    );
    Ok(())
}

#[test]
fn as_many_varyings_as_gl_reports_go_with_all_that_gl_adds() -> Result<()> {
    let mut gl = context();
    let rows = gl.get(StateParam::MaxVaryingFloats)?.int() / 4;
    let vertex = format!(
        "varying vec4 v[{rows}]; void main() {{ gl_Position = ftransform(); gl_BackColor = gl_BackSecondaryColor = vec4(0);
         gl_FrontColor = gl_FrontSecondaryColor = vec4(0); gl_FogFragCoord = 0.0; v[{rows} - 1] = vec4(0, 1, 0, 1); }}"
    );
    let fragment = format!(
        "varying vec4 v[{rows}];
         void main() {{ gl_FragColor = v[{rows} - int(gl_FrontFacing)] + gl_Color + gl_SecondaryColor * gl_FragCoord.x + gl_FogFragCoord; }}"
    );
    use_shaders(&mut gl, [&vertex, &fragment])?;
    let planes = &Capability::ALL[Capability::ClipPlane0 as usize..][..limits::CLIP_PLANES];
    planes.iter().chain(&[Capability::VertexProgramTwoSide]).try_for_each(|&it| gl.enable(it))?;
    cover(&mut gl)?;
    assert_picture(&mut gl, |_, _| GREEN, "all rows");
    Ok(())
}

#[test]
fn assembly_programs_read_their_parameters_and_need_a_text() -> Result<()> {
    use AssemblyTarget::{Fragment, Vertex};
    let mut gl = context();
    gl.enable(Capability::VertexProgram).and(gl.enable(Capability::FragmentProgram))?;
    assert_eq!(code(cover(&mut gl)), INVALID_OPERATION);
    gl.program_string(
        Vertex,
        "!!ARBvp1.0 OPTION ARB_position_invariant; MOV result.texcoord[2], program.env[1]; END",
    )?;
    gl.bind_assembly_program(Fragment, 5)?;
    gl.program_string(Fragment, "!!ARBfp1.0 ADD result.color, fragment.texcoord[2], program.local[1]; END")?;
    gl.program_env_parameter(Vertex, 1, [1, 0, 0, 0]).and(gl.program_local_parameter(
        Fragment,
        1,
        [0, 0, 0, 1],
    ))?;

    assert_eq!(code(gl.program_string(Fragment, "!!ARBfp1.0 NOP; END")), INVALID_OPERATION);
    assert_eq!(gl.get(StateParam::ProgramErrorPosition)?.int(), 11);
    assert!(gl.get_string(StringName::ProgramErrorString)?.contains("found `NOP`"));
    assert_eq!(code(gl.bind_assembly_program(Vertex, 5)), INVALID_OPERATION);
    cover(&mut gl)?;
    assert_picture(&mut gl, |_, _| RED, "the last good text");
    Ok(())
}

#[test]
fn the_attribute_at_0_can_have_a_current_value() -> Result<()> {
    let vertex = "attribute vec4 tint; attribute vec2 place;
        void main() { gl_Position = gl_ModelViewProjectionMatrix * vec4(place, 0, 1); gl_FrontColor = tint; }";
    let (mut gl, cells, mut arrays) = (context(), cell_corners(), ClientArrays::new());
    let program = use_shaders(&mut gl, [vertex, ""])?;
    assert_eq!([gl.get_attrib_location(program, "tint")?, gl.get_attrib_location(program, "place")?], [0, 1]);
    arrays.vertex_attrib_pointer(1, Array::new(&cells), false).and(arrays.enable_vertex_attrib_array(1))?;
    for (count, color) in [(4, color_number(1)), (CELL_VERTICES, color_number(2))] {
        gl.vertex_attrib(0, fractions(color)).and(gl.draw_arrays(&arrays, Mode::Quads, 0, count))?;
        assert_picture(&mut gl, |x, y| only(cell_at(x, y) < count / 4, color), count);
    }
    Ok(())
}

#[test]
fn the_normal_scale_comes_from_the_inverse_of_the_whole_modelview_matrix() -> Result<()> {
    let mut gl = context();
    let vertex = "void main() { gl_Position = gl_ProjectionMatrix * gl_Vertex; gl_FrontColor = vec4(gl_NormalScale); }";
    use_shaders(&mut gl, [vertex, ""])?;
    // The third row of its inverse is 0, 0, 4, -4.
    gl.load_transpose_matrix(&[1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 1., 0., 0., 0.75, 1.])?;
    gl.rect([0, 0], [4, 4])?;
    assert_near(pixel(&mut gl, 1, 1), [0.25; 4], "the scale");
    Ok(())
}

#[test]
fn a_program_may_write_a_depth_where_there_is_no_depth_buffer() -> Result<()> {
    let mut gl = context_with(Config::new().depth(false).stencil(false));
    use_shaders(&mut gl, ["", "void main() { gl_FragColor = vec4(0, 1, 0, 1); gl_FragDepth = 0.5; }"])?;
    gl.enable(Capability::DepthTest).and(gl.rect([0, 0], [4, 4]))?;
    gl.raster_pos([8, 8]).and(gl.draw_pixels([1, 1], Pixels::rgba(&[WHITE])))?;
    assert_picture(&mut gl, |x, y| only(x < 4 && y < 4 || (x, y) == (8, 8), GREEN), "no depth buffer");
    Ok(())
}

#[test]
fn matrices_arrays_and_structures_differ_by_any_one_number() -> Result<()> {
    let fragment = "#version 120
        struct Pair { float first; mat2 second[2]; };
        uniform float last;
        Pair pair(float x) { return Pair(1.0, mat2[2](mat2(2.0), mat2(1, 2, 3, x))); }
        void main() {
            Pair a = pair(4.0), b = pair(last);
            gl_FragColor = vec4(a.second[1] != b.second[1], a.second != b.second, a != b, a.second[0] == b.second[0]);
        }";
    let mut gl = context();
    let program = use_shaders(&mut gl, ["", fragment])?;
    for (last, expected) in [(4.0_f32, [0, 0, 0, 255]), (5.0, WHITE)] {
        gl.uniform(gl.get_uniform_location(program, "last")?, &[[last]]).and(gl.rect([0, 0], [4, 4]))?;
        assert_eq!(pixel(&mut gl, 1, 1), expected, "{last}");
    }
    Ok(())
}

#[test]
fn programs_with_few_and_many_uniforms_take_turns_with_logic_operations() -> Result<()> {
    let mut gl = context();
    let mut programs = Vec::new();
    for (length, color) in [(2, RED), (200, GREEN)] {
        let fragment =
            format!("uniform vec4 all[{length}]; uniform int at; void main() {{ gl_FragColor = all[at]; }}");
        let program = use_shaders(&mut gl, ["", &fragment])?;
        gl.uniform(gl.get_uniform_location(program, "at")?, &[[length - 1]])?;
        gl.uniform(gl.get_uniform_location(program, &format!("all[{}]", length - 1))?, &[fractions(color)])?;
        programs.push(program);
    }
    gl.logic_op(LogicOp::Or)?;
    // Each column has its program, and whether the operation is on.
    let columns =
        [(0, false), (0, true), (0, false), (1, false), (0, false), (1, true), (0, false), (0, false)];
    for (x, (which, is_on)) in (0..).step_by(4).zip(columns) {
        if is_on { gl.enable(Capability::ColorLogicOp) } else { gl.disable(Capability::ColorLogicOp) }?;
        gl.use_program(programs[which]).and(gl.rect([x, 0], [x + 4, SIDE]))?;
    }
    assert_picture(&mut gl, |x, _| [RED, GREEN][columns[x as usize / 4].0], "in turn");
    Ok(())
}
