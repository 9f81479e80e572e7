//! Every size, type and stride of every array draws as Begin/End does, and as the specification says.

use relicgl::DataType::{Byte, Double, Float, Int, Short, UnsignedByte, UnsignedInt, UnsignedShort};
use relicgl::*;

use crate::support::*;

const COORDINATE_TYPES: [DataType; 4] = [Short, Int, Float, Double];
/// Vertices drawn: merged, with a vertex layout of their own, and split within the last round of cells.
const COUNTS: [usize; 3] = [128, CELL_VERTICES, 97 * CELL_VERTICES];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Tight,
    Strided,
    Interleaved,
    Unaligned,
    /// Beyond the greatest stride that WebGPU allows.
    Wide,
    /// Tight, in a buffer object.
    Buffer,
}

/// One array's elements for the cells, as the numbers that lie in memory.
struct Column {
    array: ClientArray,
    size: usize,
    component: DataType,
    elements: Vec<[f64; 4]>,
}

/// Runs `$body` with `$T` as the Rust type of a `DataType`.
macro_rules! with_type {
    ($component:expr, $T:ident => $body:expr) => {
        with_type!($component, $T, $body, Byte i8, UnsignedByte u8, Short i16, UnsignedShort u16, Int i32,
            UnsignedInt u32, Float f32, Double f64)
    };
    ($component:expr, $T:ident, $body:expr, $($name:ident $type:ty),*) => {
        match $component {
            $($name => {
                type $T = $type;
                $body
            })*
            other => panic!("no Rust type for {other:?}"),
        }
    };
}

impl Column {
    fn new(
        array: ClientArray,
        size: usize,
        component: DataType,
        element: impl Fn(usize) -> [f64; 4],
    ) -> Self {
        Self { array, size, component, elements: (0..CELL_VERTICES).map(element).collect() }
    }

    fn corners() -> Self {
        let corners = cell_corners();
        Self::new(ClientArray::Vertex, 2, Float, |n| [corners[n][0], corners[n][1], 0.0, 1.0].map(f64::from))
    }

    fn width(&self) -> usize {
        self.size * self.component.size()
    }

    fn write(&self, vertex: usize, memory: &mut [u8]) {
        let element = self.elements[vertex % CELL_VERTICES];
        with_type!(self.component, T => {
            memory[..self.width()].copy_from_slice(bytemuck::cast_slice(&element.map(|it| it as T)[..self.size]))
        });
    }

    fn give(&self, gl: &mut Context, vertex: usize) {
        let element = self.elements[vertex % CELL_VERTICES];
        with_type!(self.component, T => give(gl, self.array, self.size, element.map(|it| it as T)));
    }
}

/// The immediate command that an element stands for.
fn give<T: Scalar>(gl: &mut Context, array: ClientArray, size: usize, [a, b, c, d]: [T; 4]) {
    match (array, size) {
        (ClientArray::Vertex, 2) => gl.vertex([a, b]),
        (ClientArray::Vertex, 3) => gl.vertex([a, b, c]),
        (ClientArray::Vertex, _) => gl.vertex([a, b, c, d]),
        (ClientArray::Color, 3) => gl.color([a, b, c]),
        (ClientArray::Color, _) => gl.color([a, b, c, d]),
        (ClientArray::TexCoord, 1) => gl.tex_coord([a]),
        (ClientArray::TexCoord, 2) => gl.tex_coord([a, b]),
        (ClientArray::TexCoord, 3) => gl.tex_coord([a, b, c]),
        (ClientArray::TexCoord, _) => gl.tex_coord([a, b, c, d]),
        (ClientArray::Normal, _) => gl.normal([a, b, c]),
        (ClientArray::SecondaryColor, _) => gl.secondary_color([a, b, c]),
        (ClientArray::FogCoord, _) => gl.fog_coord(a.to_f32()),
        _ => gl.index(a),
    }
}

/// Memory that holds `count` vertices, and each column's offset and stride. Padding is not zero.
fn lay_out(columns: &[Column; 2], layout: Layout, count: usize) -> (Vec<u8>, [(usize, usize); 2]) {
    let [first, second] = columns.each_ref().map(|column| column.width().next_multiple_of(4));
    let places = match layout {
        Layout::Tight | Layout::Buffer => [(0, 0), (first * count, 0)],
        Layout::Strided => [(0, first + 4), ((first + 4) * count, second + 4)],
        Layout::Interleaved => [(0, first + second), (first, first + second)],
        Layout::Unaligned => [(1, first + second + 3), (first + 3, first + second + 3)],
        Layout::Wide => [(0, 2052), (1024, 2052)],
    };
    let mut memory = Vec::new();
    for (column, (offset, stride)) in columns.iter().zip(places) {
        let step = if stride == 0 { column.width() } else { stride };
        // The memory ends with the last element, and not with a whole stride.
        memory.resize(offset + (count - 1) * step + column.width(), 0x5a);
        (0..count).for_each(|vertex| column.write(vertex, &mut memory[offset + vertex * step..]));
    }
    (memory, places)
}

/// Draws the cells in every way. The second column is the vertices.
fn check(gl: &mut Context, columns: [Column; 2], expected: impl Fn(usize) -> [f32; 4]) -> Result<()> {
    use Layout::*;
    let formats = columns.each_ref().map(|column| (column.array, column.size, column.component));
    for count in COUNTS {
        gl.clear(Buffers::COLOR)?;
        let cleared = fractions(pixel(gl, 0, 0));
        gl.begin(Mode::Quads)?;
        (0..count).for_each(|vertex| columns.iter().for_each(|column| column.give(gl, vertex)));
        gl.end()?;
        let immediate = picture(gl);
        for (x, y) in everywhere() {
            let color = if cell_at(x, y) < count / 4 { expected(cell_at(x, y)) } else { cleared };
            // No more than rounding, as wgpu's own rule for signed bytes is only one step from GL's.
            let actual = immediate.pixel(x, y);
            assert!(is_within(0.6, actual, color), "{actual:?} is not {color:?} at ({x}, {y}): {formats:?}");
        }
        let layouts = [Tight, Interleaved, Strided, Unaligned, Wide, Buffer];
        for &layout in &layouts[..if count > CELL_VERTICES { 2 } else { layouts.len() }] {
            let (memory, places) = lay_out(&columns, layout, count);
            let mut data = ArrayData::from(&memory);
            if layout == Buffer {
                gl.bind_buffer(BufferTarget::Array, 1)?;
                gl.buffer_data(BufferTarget::Array, &memory, BufferUsage::StaticDraw)?;
                data = gl.bound_data(BufferTarget::Array, 0).unwrap();
            }
            let arrays =
                enabled(formats.iter().zip(places).map(|(&(array, size, component), (at, stride))| {
                    (array, Array::with_format(size, component, stride, data.offset(at)))
                }));
            gl.clear(Buffers::COLOR)?;
            gl.draw_arrays(&arrays, Mode::Quads, 0, count)?;
            assert_picture(gl, |x, y| immediate.pixel(x, y), (formats, layout, count));
            if layout == Buffer && count == CELL_VERTICES {
                let again = cost(gl, |gl| gl.draw_arrays(&arrays, Mode::Quads, 0, count))?;
                assert_eq!(again.vertex_bytes, 0, "a buffer object of {formats:?} stays on the GPU");
            }
        }
    }
    Ok(())
}

/// A cell's components in a normalised type, and what GL 1.x's table converts them to.
fn levels(component: DataType, cell: usize) -> ([f64; 4], [f32; 4]) {
    let wanted = color_number(cell).map(|byte| f64::from(byte ^ cell as u8) / 255.0 * 1.125 - 0.125);
    let steps = 2_f64.powi(8 * component.size() as i32) - 1.0;
    let stored = wanted.map(|level| match component {
        Float | Double => level,
        Byte | Short | Int => (level * steps / 2.0).floor(),
        _ => (level.abs() * steps).floor(),
    });
    let converted = stored.map(|number| match component {
        Float | Double => number,
        Byte | Short | Int => (2.0 * number + 1.0) / steps,
        _ => number / steps,
    });
    (stored, converted.map(|level| level as f32))
}

fn check_normalized(gl: &mut Context, array: ClientArray, size: usize, types: &[DataType]) -> Result<()> {
    types.iter().try_for_each(|&component| {
        let column = Column::new(array, size, component, |vertex| levels(component, vertex / 4).0);
        check(gl, [column, Column::corners()], |cell| {
            let [red, green, blue, alpha] = levels(component, cell).1;
            [red, green, blue, if size == 4 { alpha } else { 1.0 }]
        })
    })
}

#[test]
fn vertices_have_z_of_0_and_w_of_1_unless_given() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    gl.translate([16, 16, 0])?;
    let is_beyond_the_far_plane = |cell: usize| cell % 5 == 2;
    for (size, component) in (2..=4).flat_map(|size| COORDINATE_TYPES.map(|it| (size, it))) {
        let colors = Column::new(ClientArray::Color, 4, UnsignedByte, |n| color_number(n / 4).map(f64::from));
        let vertices = Column::new(ClientArray::Vertex, size, component, |n| {
            let ([x, y], z) = (corners[n], if is_beyond_the_far_plane(n / 4) { -2.0 } else { 0.0 });
            [x - 16.0, y - 16.0, z, 1.0].map(|it| f64::from(it) * if size == 4 { 2.0 } else { 1.0 })
        });
        check(&mut gl, [colors, vertices], |cell| {
            fractions(only(size == 2 || !is_beyond_the_far_plane(cell), color_number(cell)))
        })?;
    }
    Ok(())
}

#[test]
fn colours_are_normalised_and_have_alpha_of_1_unless_given() -> Result<()> {
    (3..=4).try_for_each(|size| check_normalized(&mut context(), ClientArray::Color, size, DataType::ALL))
}

#[test]
fn secondary_colours_are_normalised() -> Result<()> {
    let mut gl = context();
    gl.color([0.0; 3]);
    gl.enable(Capability::ColorSum)?;
    check_normalized(&mut gl, ClientArray::SecondaryColor, 3, DataType::ALL)
}

#[test]
fn normals_are_normalised_by_the_signed_rule() -> Result<()> {
    let mut gl = context();
    show_normals(&mut gl)?;
    check_normalized(&mut gl, ClientArray::Normal, 3, &[Byte, Short, Int, Float, Double])
}

#[test]
fn texture_coordinates_are_padded_with_0_0_1() -> Result<()> {
    let mut gl = context();
    show_tex_coords(&mut gl)?;
    let texel = |cell: usize| [cell % 4, cell / 4 % 4, cell / 16, 1];
    for (size, component) in (1..=4).flat_map(|size| COORDINATE_TYPES.map(|it| (size, it))) {
        let q = if size == 4 { 3 } else { 1 };
        let column =
            Column::new(ClientArray::TexCoord, size, component, |n| texel(n / 4).map(|it| (it * q) as f64));
        check(&mut gl, [column, Column::corners()], |cell| {
            let [s, t, r] = [0, 1, 2].map(|k| if k < size { texel(cell)[k] as f32 / 3.0 } else { 0.0 });
            [s, t, r, 1.0]
        })?;
    }
    Ok(())
}

/// Checks an array of single numbers, which `gl` shows as that many steps of grey.
fn check_greys(gl: &mut Context, array: ClientArray, types: &[DataType]) -> Result<()> {
    types.iter().try_for_each(|&component| {
        let column = Column::new(array, 1, component, |vertex| [(vertex / 4 * 4) as f64; 4]);
        check(gl, [column, Column::corners()], |cell| {
            fractions([cell * 4, cell * 4, cell * 4, 255].map(|it| it as u8))
        })
    })
}

#[test]
fn indices_are_not_normalised() -> Result<()> {
    let mut gl = context_with(Config::new().color_index(true));
    check_greys(&mut gl, ClientArray::Index, &[UnsignedByte, Short, Int, Float, Double])
}

#[test]
fn fog_coordinates_are_distances() -> Result<()> {
    let mut gl = context();
    gl.color([0.0; 3]);
    gl.enable(Capability::Fog)?;
    gl.fog(FogParam::CoordSource, FogSource::FogCoord)?;
    gl.fog(FogParam::Mode, FogMode::Linear)?;
    gl.fog(FogParam::End, 255)?;
    gl.fog(FogParam::Color, [1.0; 4])?;
    check_greys(&mut gl, ClientArray::FogCoord, &[Float, Double])
}

#[test]
fn all_14_interleaved_formats_lie_as_their_names_say() -> Result<()> {
    let corners = cell_corners();
    // Each shows one attribute, whose value is the same in every format that has it.
    let mut views = [context(), context(), context()];
    show_normals(&mut views[1])?;
    show_tex_coords(&mut views[2])?;
    views[2].tex_env(EnvParam::Mode, EnvMode::Replace)?;
    assert_eq!(InterleavedFormat::ALL.len(), 14);
    for (&format, padding) in InterleavedFormat::ALL.iter().flat_map(|format| [(format, 0), (format, 8)]) {
        let name = format!("{format:?}");
        let size =
            |field: char| name.split(field).nth(1).map_or(0, |rest| usize::from(rest.as_bytes()[0] - b'0'));
        let floats = |field, values: [f32; 4]| bytemuck::cast_slice(&values[..size(field)]).to_vec();
        let vertex = |&[x, y]: &[f32; 2]| {
            let color =
                if name.contains("ub") { vec![51, 102, 153, 204] } else { floats('C', [0.2, 0.4, 0.6, 0.8]) };
            let (tex_coord, normal) = (floats('T', [1.0, 2.0, 3.0, 1.0]), floats('N', [0.6, 0.8, 0.2, 0.0]));
            [tex_coord, color, normal, floats('V', [x, y, 0.5, 1.0]), vec![9; padding]].concat()
        };
        let memory: Vec<u8> = corners.iter().flat_map(vertex).collect();
        let mut arrays = ClientArrays::new();
        ClientArray::ALL.iter().for_each(|&array| arrays.enable(array));
        arrays.interleaved_arrays(
            format,
            if padding == 0 { 0 } else { memory.len() / CELL_VERTICES },
            &memory,
        )?;
        let expected = [
            [WHITE, [51, 102, 153, 255], [51, 102, 153, 204]][size('C').saturating_sub(2)],
            [BLUE, [153, 204, 51, 255]][size('N') / 3],
            [[0, 0, 0, 255], [85, 170, 0, 255], [85, 170, 255, 255]][size('T') / 2],
        ];
        for (gl, color) in views.iter_mut().zip(expected) {
            gl.clear(Buffers::COLOR)?;
            gl.draw_arrays(&arrays, Mode::Quads, 0, 32)?;
            gl.draw_arrays(&arrays, Mode::Quads, 32, CELL_VERTICES - 32)?;
            assert_picture(gl, |_, _| color, (format, padding));
        }
    }
    Ok(())
}
