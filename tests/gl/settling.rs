//! Geometry that cannot change stays on the GPU, whatever it is drawn as, and state that differs from
//! part to part costs no draws or pipelines.

use relicgl::*;

use crate::support::*;

type Setting = fn(&mut Context) -> Result<()>;

fn stipple(gl: &mut Context) -> Result<()> {
    gl.line_stipple(2, 0x1c47).and(gl.enable(Capability::LineStipple))
}

fn outlines(gl: &mut Context) -> Result<()> {
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)
}

const STYLES: [(&str, Mode, Setting); 11] = [
    ("thin lines", Mode::Lines, |_| Ok(())),
    ("wide lines", Mode::LineStrip, |gl| gl.line_width(3.0)),
    ("stippled lines", Mode::Lines, stipple),
    ("a stippled loop", Mode::LineLoop, stipple),
    ("smooth lines", Mode::Lines, |gl| gl.enable(Capability::LineSmooth)),
    ("dots", Mode::Points, |_| Ok(())),
    ("large points", Mode::Points, |gl| gl.point_size(3.0)),
    ("smooth points", Mode::Points, |gl| gl.point_size(3.0).and(gl.enable(Capability::PointSmooth))),
    ("outlines", Mode::Quads, outlines),
    ("stippled outlines", Mode::Quads, |gl| outlines(gl).and(stipple(gl))),
    ("corners", Mode::Quads, |gl| gl.polygon_mode(Face::Front, PolygonMode::Point)),
];

fn in_buffer(gl: &mut Context, bytes: &[u8]) -> Result<ArrayData<'static>> {
    let mut name = [0];
    gl.gen_buffers(&mut name)?;
    gl.bind_buffer(BufferTarget::Array, name[0])?;
    gl.buffer_data(BufferTarget::Array, bytes, BufferUsage::StaticDraw)?;
    Ok(gl.bound_data(BufferTarget::Array, 0).expect("a buffer is bound"))
}

fn arrays_of([corners, colors, flags]: [ArrayData<'_>; 3], count: usize) -> ClientArrays<'_> {
    let array = |size, component, data| Array::with_format(size, component, 0, data).static_count(count);
    enabled([
        (ClientArray::Vertex, array(2, DataType::Float, corners)),
        (ClientArray::Color, array(4, DataType::UnsignedByte, colors)),
        (ClientArray::EdgeFlag, array(1, DataType::UnsignedByte, flags)),
    ])
}

#[test]
fn lines_points_and_outlines_upload_nothing_once_settled() -> Result<()> {
    let (corners, colors) = (cell_corners(), cell_colors());
    let flags = Vec::from_iter((0..CELL_VERTICES).map(|vertex| u8::from(vertex % 3 > 0)));
    let client = || [(&corners).into(), (&colors).into(), (&flags).into()];
    for ((style, mode, setting), piece) in
        STYLES.into_iter().flat_map(|style| [(style, CELL_VERTICES), (style, 8)])
    {
        let mut gl = context();
        setting(&mut gl)?;
        let pieces = |gl: &mut Context, arrays: &ClientArrays| {
            (0..CELL_VERTICES).step_by(piece).try_for_each(|first| gl.draw_arrays(arrays, mode, first, piece))
        };
        for first in (0..CELL_VERTICES).step_by(piece) {
            gl.begin(mode)?;
            (first..first + piece).try_for_each(|index| gl.array_element(&arrays_of(client(), 0), index))?;
            gl.end()?;
        }
        let expected = picture(&mut gl);
        assert!(everywhere().any(|(x, y)| expected.pixel(x, y) != BLANK), "{style}");

        let stored = [bytemuck::cast_slice(&corners), colors.as_flattened(), &flags]
            .map(|bytes| in_buffer(&mut gl, bytes).unwrap());
        let (counted, stored) = (arrays_of(client(), CELL_VERTICES), arrays_of(stored, 0));
        let baked = list(&mut gl, |gl| pieces(gl, &arrays_of(client(), 0)))?;
        let sources: [(&str, Commands); 3] = [
            ("a static count", &|gl| pieces(gl, &counted)),
            ("a buffer object", &|gl| pieces(gl, &stored)),
            ("a list", &|gl| gl.call_list(baked)),
        ];
        for (source, frame) in sources {
            let [.., settled] = [(); 3].map(|()| cost(&mut gl, |gl| gl.clear(Buffers::COLOR).and(frame(gl))));
            let (settled, case) = (settled?, (style, piece, source));
            assert_eq!(
                (settled.vertex_bytes, settled.index_bytes, settled.draws_issued),
                (0, 0, 1),
                "{case:?}"
            );
            assert_picture(&mut gl, |x, y| expected.pixel(x, y), case);
        }
    }
    Ok(())
}

/// Draws each cell with a matrix and a material of its own.
fn parts(gl: &mut Context, square: impl Fn(&mut Context) -> Result<()>) -> Result<()> {
    (0..64).try_for_each(|cell| {
        gl.push_matrix()?;
        gl.translate([cell as i32 % 8 * 4, cell as i32 / 8 * 4, 0])?;
        gl.material(Face::Front, MaterialParam::Emission, fractions(color_number(cell)))?;
        square(gl).and(gl.pop_matrix())
    })
}

#[test]
fn parts_with_their_own_matrices_and_materials_are_one_draw() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::Lighting)?;
    gl.light_model(LightModelParam::Ambient, [0.0; 4])?;
    let square = |gl: &mut Context| gl.rect([0, 0], [4, 4]);
    let (part, assembly) = (list(&mut gl, square)?, list(&mut gl, |gl| parts(gl, square))?);
    let frames: [(&str, bool, Commands); 3] = [
        ("begin and end", true, &|gl| parts(gl, square)),
        ("calls of one part", false, &|gl| parts(gl, |gl| gl.call_list(part))),
        ("one list", false, &|gl| gl.call_list(assembly)),
    ];
    for (case, uploads, frame) in frames {
        let settled = cost(&mut gl, frame).and(cost(&mut gl, frame))?;
        assert_eq!(
            (settled.draws_issued, settled.vertex_bytes + settled.index_bytes > 0),
            (1, uploads),
            "{case}"
        );
        assert_cells(&mut gl, |_| true, case);
    }
    Ok(())
}

#[test]
fn more_objects_than_one_draw_holds_each_keep_their_own() -> Result<()> {
    let color = |x: u32, y: u32| [8 * x as u8, 8 * y as u8, 0, 255];
    let paint = |gl: &mut Context, x, y| {
        gl.material(Face::FrontAndBack, MaterialParam::Emission, fractions(color(x, y)))
    };
    let dot = |gl: &mut Context| gl.rect([0, 0], [1, 1]);
    let dots = |gl: &mut Context, dot: Commands| {
        everywhere().try_for_each(|(x, y)| {
            gl.load_identity().and(gl.translate([x, y, 0])).and(paint(gl, x, y)).and(dot(gl))
        })
    };
    for logic in [false, true] {
        let mut gl = context();
        gl.enable(Capability::Lighting).and(gl.enable(Capability::Light1))?;
        gl.light_model(LightModelParam::Ambient, [0.0; 4])
            .and(gl.light_model(LightModelParam::TwoSide, true))?;
        gl.logic_op(LogicOp::Xor).and(gl.set_enabled(Capability::ColorLogicOp, logic))?;
        let (one, all) = (list(&mut gl, dot)?, list(&mut gl, |gl| dots(gl, &dot))?);
        let within_a_pair = |gl: &mut Context| {
            gl.load_identity().and(gl.begin(Mode::Points))?;
            everywhere().try_for_each(|(x, y)| {
                paint(gl, x, y).map(|()| gl.vertex([x, y].map(|at| at as f32 + 0.5)))
            })?;
            gl.end()
        };
        let frames: [Commands; 4] = [
            &|gl| dots(gl, &dot),
            &|gl| dots(gl, &|gl| gl.call_list(one)),
            &|gl| gl.call_list(all),
            &within_a_pair,
        ];
        for (number, frame) in frames.into_iter().enumerate() {
            gl.clear(Buffers::COLOR).and(frame(&mut gl))?;
            assert_picture(&mut gl, color, (number, logic));
        }
    }
    Ok(())
}

#[test]
fn polygon_offsets_share_a_pipeline() -> Result<()> {
    let mut gl = context();
    gl.enable(Capability::DepthTest).and(gl.enable(Capability::PolygonOffsetFill))?;
    gl.polygon_offset(1.0, -1.0).and(cover(&mut gl))?;
    let offsets = cost(&mut gl, |gl| {
        (1..=100).try_for_each(|step| {
            gl.color(color_number(step));
            gl.polygon_offset(step as f32, -4.0 * step as f32).and(cover(gl))
        })
    })?;
    assert_eq!((offsets.pipelines_built, pixel(&mut gl, 9, 9)), (0, color_number(100)));
    Ok(())
}
