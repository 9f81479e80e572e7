//! How array draws meet each other, immediate calls and display lists, and the cases that other GL
//! layers have got wrong.

use relicgl::*;

use crate::support::*;

#[test]
fn points_whose_token_is_0_are_drawn() -> Result<()> {
    let mut gl = context();
    let arrays = enabled([(ClientArray::Vertex, Array::new(&[[3.5, 4.5]]))]);
    gl.draw_arrays(&arrays, Mode::from_gl(0)?, 0, 1)?;
    assert_picture(&mut gl, |x, y| only((x, y) == (3, 4), WHITE), "one point");
    Ok(())
}

#[test]
fn draws_from_different_ranges_of_one_array_keep_their_own_elements() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let arrays = colored(Array::new(&corners), Array::new(&colors));
    for [a, b] in [[0..2, 5..7], [0..33, 40..42], [1..35, 30..64], [31..64, 0..33]] {
        gl.multi_draw_arrays(
            &arrays,
            Mode::Quads,
            &[&a, &b].map(|cells| (4 * cells.start, 4 * cells.len())),
        )?;
        assert_cells(&mut gl, |cell| a.contains(&cell) || b.contains(&cell), [&a, &b]);
    }
    Ok(())
}

#[test]
fn dynamic_elements_are_read_during_the_call() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    for count in [4, CELL_VERTICES] {
        let mut colors = cell_colors();
        gl.draw_arrays(&colored(Array::new(&corners), Array::new(&colors)), Mode::Quads, 0, count)?;
        colors.fill(RED);
        assert_cells(&mut gl, |cell| cell < count / 4, count);
    }
    Ok(())
}

#[test]
fn begin_and_end_ignore_enabled_arrays() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let arrays = colored(Array::new(&corners), Array::new(&colors));
    gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES)?;
    gl.color(RED);
    draw(&mut gl, Mode::Quads, &[[0, 0], [32, 0], [32, 8], [0, 8]])?;
    gl.draw_arrays(&arrays, Mode::Quads, 0, 32)?;
    assert_picture(&mut gl, |x, y| if y / 4 == 1 { RED } else { color_number(cell_at(x, y)) }, "in order");
    Ok(())
}

#[test]
fn one_colour_call_inside_begin_holds_from_there_on() -> Result<()> {
    let mut gl = context();
    gl.color(RED);
    gl.begin(Mode::Quads)?;
    for (n, corner) in cell_corners().into_iter().enumerate() {
        if n == 128 {
            gl.color(GREEN);
        }
        gl.vertex(corner);
    }
    gl.end()?;
    gl.rect([0, 0], [32, 4])?;
    assert_picture(&mut gl, |_, y| if (4..16).contains(&y) { RED } else { GREEN }, "before and after");
    Ok(())
}

#[test]
fn unsigned_byte_colours_go_with_every_type_of_index() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let arrays = colored(Array::new(&corners), Array::new(&colors));
    for cells in [9..12, 9..64] {
        let bytes: Vec<u8> =
            cells.clone().rev().flat_map(|n| [0, 1, 2, 0, 2, 3].map(|k| 4 * n + k)).collect();
        let shorts: Vec<u16> = bytes.iter().map(|&index| index.into()).collect();
        let ints: Vec<u32> = bytes.iter().map(|&index| index.into()).collect();
        for indices in [Indices::from(&bytes), (&shorts).into(), (&ints).into()] {
            gl.draw_range_elements(&arrays, Mode::Triangles, 36..=255, indices.clone())?;
            assert_cells(&mut gl, |cell| cells.contains(&(cell as u8)), &indices);
            gl.multi_draw_elements(&arrays, Mode::Triangles, &[indices, (&[0_u8, 1, 2, 0, 2, 3]).into()])?;
            assert_cells(&mut gl, |cell| cell == 0 || cells.contains(&(cell as u8)), "two lists");
        }
    }
    Ok(())
}

#[test]
fn shorts_at_stride_6_and_bytes_at_stride_20() -> Result<()> {
    let mut gl = context();
    let shorts: Vec<_> = cell_corners().iter().map(|&[x, y]| [x as i16, y as i16, 0]).collect();
    let bytes: Vec<_> = cell_colors().iter().map(|&color| [color, RED, RED, RED, RED]).collect();
    for (size, count) in [(2, 8), (3, 8), (2, CELL_VERTICES), (3, CELL_VERTICES)] {
        let vertices = Array::with_format(size, DataType::Short, 6, &shorts);
        let arrays = colored(vertices, Array::with_format(size + 1, DataType::UnsignedByte, 20, &bytes));
        gl.draw_arrays(&arrays, Mode::Quads, 0, count)?;
        assert_cells(&mut gl, |cell| cell < count / 4, (size, count));
    }
    Ok(())
}

#[test]
fn a_clipped_triangle_keeps_its_colours() -> Result<()> {
    let mut gl = context();
    // It reaches past all four sides, and through the near plane at x = 16.
    let vertices = [[-32.0, -32.0, -2.0], [96.0, -32.0, 6.0], [-32.0, 96.0, -2.0]].repeat(50);
    let colors = [BLUE, RED, GREEN].repeat(50);
    for (count, model) in [3, 150].into_iter().flat_map(|n| [(n, ShadeModel::Smooth), (n, ShadeModel::Flat)])
    {
        gl.shade_model(model)?;
        gl.draw_arrays(&colored(Array::new(&vertices), Array::new(&colors)), Mode::Triangles, 0, count)?;
        let image = picture(&mut gl);
        for (x, y) in everywhere() {
            let [red, green] = [x, y].map(|at| (at as f32 + 32.5) / 128.0);
            let color = if model == ShadeModel::Flat {
                fractions(GREEN)
            } else {
                [red, green, 1.0 - red - green, 1.0]
            };
            assert_near(image.pixel(x, y), if x < 16 { color } else { [0.0; 4] }, (count, model, x, y));
        }
    }
    Ok(())
}

const SQUARE: [[f32; 2]; 4] = [[4.5, 4.5], [20.5, 4.5], [20.5, 20.5], [4.5, 20.5]];

/// The pixels of `SQUARE`'s edges that start at flagged vertices. Corners are left open.
fn outline(x: u32, y: u32, flags: [bool; 4]) -> Option<[u8; 4]> {
    let edges = [y == 4, x == 20, y == 20, x == 4];
    let within = x.max(y) <= 20 && x.min(y) >= 4;
    let is_corner = edges.iter().filter(|&&on| on).count() == 2;
    (!is_corner).then(|| only(within && (0..4).any(|edge| edges[edge] && flags[edge]), WHITE))
}

#[test]
fn a_wireframe_polygon_has_no_diagonals() -> Result<()> {
    let mut gl = context();
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
    let arrays = enabled([(ClientArray::Vertex, Array::new(&SQUARE))]);
    let (quad, strip) = ([0_u8, 1, 2, 3], [0, 1, 3, 2]);
    let long = [vec![0; 478], quad.to_vec()].concat();
    for (mode, indices) in [(Mode::Quads, &quad[..]), (Mode::QuadStrip, &strip), (Mode::Polygon, &long)] {
        gl.clear(Buffers::COLOR)?;
        gl.draw_elements(&arrays, mode, indices)?;
        assert_picture(&mut gl, |x, y| outline(x, y, [true; 4]), mode);
    }
    Ok(())
}

#[test]
fn an_edge_flag_array_hides_the_edges_that_start_at_its_false_elements() -> Result<()> {
    let mut gl = context();
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
    for (mode, stride) in [(Mode::Quads, 0), (Mode::Polygon, 3), (Mode::Quads, 2052)] {
        let mut flags = vec![1_u8; 4 * stride.max(1)];
        (flags[stride.max(1)], flags[2 * stride.max(1)]) = (0, 200);
        let flags = Array::with_format(1, DataType::UnsignedByte, stride, &flags);
        let arrays = enabled([(ClientArray::Vertex, Array::new(&SQUARE)), (ClientArray::EdgeFlag, flags)]);
        gl.clear(Buffers::COLOR)?;
        gl.draw_arrays(&arrays, mode, 0, 4)?;
        assert_picture(&mut gl, |x, y| outline(x, y, [true, false, true, true]), (mode, stride));
    }
    Ok(())
}

#[test]
fn a_disabled_array_gives_way_to_the_current_value() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let mut arrays = colored(Array::new(&corners), Array::new(&colors));
    arrays.disable(ClientArray::Color);
    for (color, count) in [(RED, CELL_VERTICES), (GREEN, 192), (BLUE, 64)] {
        gl.color(color);
        gl.draw_arrays(&arrays, Mode::Quads, 0, count)?;
    }
    assert_picture(&mut gl, |_, y| [BLUE, GREEN, GREEN, RED][y as usize / 8], "three draws");
    Ok(())
}

#[test]
fn array_element_mixes_with_immediate_calls() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let both = colored(Array::new(&corners), Array::new(&colors));
    let vertices = enabled([(ClientArray::Vertex, Array::new(&corners))]);
    gl.begin(Mode::Quads)?;
    gl.array_element(&both, 0)?;
    corners[1..4].iter().for_each(|&corner| gl.vertex(corner));
    gl.color(color_number(1));
    (4..8).try_for_each(|n| gl.array_element(&vertices, n))?;
    gl.end()?;
    assert_cells(&mut gl, |cell| cell < 2, "mixed");
    Ok(())
}

#[test]
fn with_the_vertex_array_disabled_elements_set_current_values_and_draw_nothing() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let mut arrays = enabled([
        (ClientArray::Color, Array::new(&[RED, GREEN, BLUE, BLUE])),
        (ClientArray::Normal, Array::new(&[[0_i8; 3], [127, -128, 127], [0; 3], [0; 3]])),
        (ClientArray::Index, Array::new(&[0_i16, 77, 0, 0])),
        (ClientArray::TexCoord, Array::new(&[[0, 0], [5, 6], [0, 0], [0, 0]])),
        (ClientArray::EdgeFlag, Array::new(&[true, false, true, true])),
    ]);
    arrays.vertex_pointer(Array::new(&corners))?;
    gl.draw_arrays(&arrays, Mode::Quads, 0, 4)?;
    gl.draw_elements(&arrays, Mode::Quads, &[0_u8, 1, 2, 3])?;
    gl.begin(Mode::Quads)?;
    [2, 3, 0, 1].into_iter().try_for_each(|n| gl.array_element(&arrays, n))?;
    gl.end()?;
    assert_cells(&mut gl, |_| false, "no vertices");
    for (query, expected) in [
        (StateParam::CurrentColor, &[0.0, 1.0, 0.0, 1.0][..]),
        (StateParam::CurrentNormal, &[1.0, -1.0, 1.0]),
        (StateParam::CurrentIndex, &[77.0]),
        (StateParam::CurrentTextureCoords, &[5.0, 6.0, 0.0, 1.0]),
        (StateParam::EdgeFlag, &[0.0]),
    ] {
        assert_eq!(gl.get(query)?.doubles(), expected, "{query:?}");
    }
    Ok(())
}

#[test]
fn a_display_list_captures_the_elements_that_it_draws() -> Result<()> {
    let mut gl = context();
    for count in [12, CELL_VERTICES] {
        let (mut corners, mut colors) = (cell_corners(), cell_colors());
        let arrays = colored(Array::new(&corners).static_count(count), Array::new(&colors));
        let name = list(&mut gl, |gl| {
            gl.begin(Mode::Quads)?;
            (0..4).try_for_each(|n| gl.array_element(&arrays, n))?;
            gl.end()?;
            gl.draw_elements(&arrays, Mode::Quads, &[4_u8, 5, 6, 7])?;
            gl.draw_arrays(&arrays, Mode::Quads, 8, count - 8)
        })?;
        assert_cells(&mut gl, |_| false, "compiling");
        corners.fill([0.0; 2]);
        colors.fill(RED);
        gl.call_list(name)?;
        assert_cells(&mut gl, |cell| cell < count / 4, count);
    }
    Ok(())
}

#[test]
fn pointers_and_array_enables_act_at_once_and_are_not_compiled() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let mut arrays = colored(Array::new(&[[0_i16; 2]; 4]), Array::new(&colors));
    let name = list(&mut gl, |gl| {
        arrays.vertex_pointer(Array::new(&corners))?;
        arrays.disable(ClientArray::Color);
        gl.push_client_attrib(&mut arrays, ClientAttribs::all())?;
        gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES)
    })?;
    arrays.enable(ClientArray::Color);
    gl.color(GREEN);
    gl.call_list(name)?;
    assert_picture(&mut gl, |_, _| GREEN, "the colour array was off when the list was made");
    assert_eq!(arrays.get(ArrayParam::ClientAttribStackDepth).int(), 1);
    Ok(())
}
