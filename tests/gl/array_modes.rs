//! The ten modes, by every way of giving vertices, against the specification's definitions.

use glam::Vec2;
use relicgl::*;

use crate::support::*;

/// Vertices in a shape. The last is left over in every mode that can leave one.
const COUNT: usize = 25;
/// Copies of a shape's first vertex that go before it, and draw nothing of their own. They make
/// it small, large, cut where Begin/End goes in parts, and cut where an array draw is split.
const PADDINGS: [usize; 4] = [0, 132, 468, 24_564];
const FIRST: usize = 5;

fn position(mode: Mode, n: usize) -> Vec2 {
    let at = |x: usize, y: usize| Vec2::new(x as f32, y as f32);
    match mode {
        Mode::Points | Mode::Lines | Mode::LineStrip | Mode::LineLoop => {
            at(n.div_ceil(2) * 2, n / 2 * 2) + 0.5
        }
        Mode::Triangles => at(n / 3 % 4 * 8, n / 12 * 8) + [at(0, 0), at(7, 1), at(2, 7)][n % 3],
        Mode::Quads => at(n / 4 % 4 * 8, n / 16 * 8) + [at(0, 0), at(7, 1), at(6, 7), at(1, 6)][n % 4],
        Mode::TriangleStrip | Mode::QuadStrip => at(n / 2 * 2 + 3, if n.is_multiple_of(2) { 30 } else { 3 }),
        _ => at(16, 16) + 15.0 * Vec2::from_angle(n as f32 * 0.24),
    }
}

/// Each primitive's vertices, anticlockwise, and the one whose colour it has when flat.
fn primitives(mode: Mode) -> Vec<(Vec<usize>, usize)> {
    let every = |step, corners: &[usize], flat| -> Vec<_> {
        let starts = (0..COUNT - corners.iter().max().unwrap()).step_by(step);
        starts.map(|n| (corners.iter().map(|corner| n + corner).collect(), n + flat)).collect()
    };
    match mode {
        Mode::Points => every(1, &[0], 0),
        Mode::Lines => every(2, &[0, 1], 1),
        Mode::LineStrip => every(1, &[0, 1], 1),
        Mode::LineLoop => [every(1, &[0, 1], 1), vec![(vec![COUNT - 1, 0], 0)]].concat(),
        Mode::Triangles => every(3, &[0, 1, 2], 2),
        Mode::TriangleStrip => [every(2, &[0, 1, 2], 2), every(2, &[2, 1, 3], 3)].concat(),
        Mode::TriangleFan => (2..COUNT).map(|n| (vec![0, n - 1, n], n)).collect(),
        Mode::Quads => every(4, &[0, 1, 2, 3], 3),
        Mode::QuadStrip => every(2, &[0, 1, 3, 2], 3),
        _ => vec![((0..COUNT).collect(), 0)],
    }
}

/// Whether a primitive makes a fragment, or `None` if the pixel's centre is too near an edge to say.
fn covers(corners: &[Vec2], centre: Vec2) -> Option<bool> {
    match *corners {
        [point] => Some(point == centre),
        // These lines join centres, along an axis or a diagonal. The last pixel is left out.
        [from, to] => {
            Some(centre != to && from.distance(centre) + centre.distance(to) < from.distance(to) + 1e-4)
        }
        _ => {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let depth =
                edges.map(|(&from, &to)| (to - from).normalize().perp_dot(centre - from)).fold(1.0, f32::min);
            (depth.abs() > 0.07).then_some(depth > 0.0)
        }
    }
}

fn flat_picture(mode: Mode) -> Vec<Option<[u8; 4]>> {
    let primitives = primitives(mode);
    let color = |(x, y)| {
        primitives.iter().try_fold(BLANK, |color, (corners, flat)| {
            let corners: Vec<_> = corners.iter().map(|&n| position(mode, n)).collect();
            Some(if covers(&corners, Vec2::new(x as f32, y as f32) + 0.5)? {
                color_number(*flat)
            } else {
                color
            })
        })
    };
    everywhere().map(color).collect()
}

#[derive(Clone, Copy, Debug)]
enum Way {
    BeginEnd,
    ArrayElement,
    DrawArrays,
    DrawElements,
    DisplayList,
}

fn draw_shape(gl: &mut Context, mode: Mode, padding: usize, way: Way) -> Result<()> {
    // The elements before the first are in the arrays, and must not be drawn.
    let numbers = || (9..9 + FIRST).chain(std::iter::repeat_n(0, padding)).chain(0..COUNT);
    let vertices: Vec<_> = numbers().map(|n| position(mode, n).to_array()).collect();
    let colors: Vec<_> = numbers().map(color_number).collect();
    let (arrays, mut elements) = (colored(Array::new(&vertices), Array::new(&colors)), FIRST..vertices.len());
    gl.clear(Buffers::COLOR)?;
    match way {
        Way::BeginEnd => {
            gl.begin(mode)?;
            for n in elements {
                gl.color(colors[n]);
                gl.vertex(vertices[n]);
            }
            gl.end()
        }
        Way::ArrayElement => {
            gl.begin(mode)?;
            elements.try_for_each(|n| gl.array_element(&arrays, n))?;
            gl.end()
        }
        Way::DrawArrays => gl.draw_arrays(&arrays, mode, FIRST, elements.len()),
        Way::DrawElements => gl.draw_elements(&arrays, mode, &elements.map(|n| n as u16).collect::<Vec<_>>()),
        Way::DisplayList => {
            let name = list(gl, |gl| gl.draw_arrays(&arrays, mode, FIRST, elements.len()))?;
            gl.call_list(name)
        }
    }
}

const WAYS: [Way; 5] =
    [Way::BeginEnd, Way::ArrayElement, Way::DrawArrays, Way::DrawElements, Way::DisplayList];

#[test]
fn each_mode_has_its_primitives_their_winding_and_their_flat_vertex() -> Result<()> {
    let mut gl = context();
    gl.shade_model(ShadeModel::Flat)?;
    gl.enable(Capability::CullFace)?;
    for &mode in Mode::ALL {
        let expected = flat_picture(mode);
        assert!(expected.iter().flatten().filter(|&&color| color != BLANK).count() >= COUNT - 1);
        for (padding, way) in PADDINGS.into_iter().flat_map(|padding| WAYS.map(|way| (padding, way))) {
            draw_shape(&mut gl, mode, padding, way)?;
            assert_picture(&mut gl, |x, y| expected[(y * SIDE + x) as usize], (mode, padding, way));
        }
    }
    Ok(())
}

#[test]
fn smooth_shapes_are_the_same_however_they_are_given() -> Result<()> {
    let mut gl = context();
    for &mode in Mode::ALL {
        draw_shape(&mut gl, mode, 0, Way::BeginEnd)?;
        let expected = picture(&mut gl);
        for (padding, way) in PADDINGS.into_iter().flat_map(|padding| WAYS.map(|way| (padding, way))) {
            draw_shape(&mut gl, mode, padding, way)?;
            let image = picture(&mut gl);
            for (x, y) in everywhere() {
                assert_near(image.pixel(x, y), fractions(expected.pixel(x, y)), (mode, padding, way, x, y));
            }
        }
    }
    Ok(())
}

#[test]
fn too_few_vertices_draw_nothing() -> Result<()> {
    let mut gl = context();
    let arrays = enabled([(ClientArray::Vertex, Array::new(&[[0, 0], [32, 0], [32, 32]]))]);
    for (&mode, count) in Mode::ALL.iter().zip([0, 1, 1, 1, 2, 2, 2, 3, 3, 2]) {
        gl.draw_arrays(&arrays, mode, 0, count)?;
        assert_picture(&mut gl, |_, _| BLANK, mode);
    }
    Ok(())
}
