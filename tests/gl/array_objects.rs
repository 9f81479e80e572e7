//! Vertex array objects, mapped ranges, and colours in BGRA order.

use relicgl::*;

use crate::support::*;

#[test]
fn a_vertex_array_object_keeps_its_arrays_and_its_indices() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let (mut arrays, mut names) = (ClientArrays::new(), [0; 2]);
    gl.gen_vertex_arrays(&mut arrays, &mut names)?;
    assert!(!gl.is_vertex_array(&arrays, names[0])?);
    assert_eq!(code(gl.bind_vertex_array(&mut arrays, 99)), INVALID_OPERATION);
    for (cell, name) in (0_u8..).zip(names) {
        gl.bind_vertex_array(&mut arrays, name)?;
        assert!(!arrays.is_enabled(ClientArray::Vertex));
        arrays.vertex_pointer(Array::new(&corners)).and(arrays.color_pointer(Array::new(&colors)))?;
        [ClientArray::Vertex, ClientArray::Color].into_iter().for_each(|array| arrays.enable(array));
        gl.bind_buffer(BufferTarget::ElementArray, 10 + name)?;
        gl.buffer_data(
            BufferTarget::ElementArray,
            &[0, 1, 2, 3].map(|k| 4 * cell + k),
            BufferUsage::StaticDraw,
        )?;
    }
    for (cell, name) in names.into_iter().enumerate() {
        gl.bind_vertex_array(&mut arrays, name)?;
        gl.push_client_attrib(&mut arrays, ClientAttribs::all())?;
        gl.bind_vertex_array(&mut arrays, 0)?;
        assert!(gl.bound_data(BufferTarget::ElementArray, 0).is_none());
        gl.pop_client_attrib(&mut arrays)?;
        assert_eq!(arrays.get(ArrayParam::VertexArrayBinding).int(), name as i32);
        let indices = gl.bound_data(BufferTarget::ElementArray, 0).expect("the object has a buffer");
        gl.draw_elements(&arrays, Mode::Quads, Indices::new(4, DataType::UnsignedByte, indices)?)?;
        assert_cells(&mut gl, |drawn| drawn == cell, name);
    }
    gl.delete_vertex_arrays(&mut arrays, &[0, names[1]])?;
    assert_eq!(
        (arrays.get(ArrayParam::VertexArrayBinding).int(), arrays.is_enabled(ClientArray::Vertex)),
        (0, false)
    );
    assert_eq!(names.map(|name| gl.is_vertex_array(&arrays, name).unwrap()), [true, false]);
    Ok(())
}

#[test]
fn only_apples_objects_take_arrays_by_their_addresses() -> Result<()> {
    struct Nothing;
    impl AddressSpace for Nothing {
        fn bytes(&self, _: usize, _: usize) -> Option<&[u8]> {
            None
        }
    }
    let (mut gl, mut arrays, mut name) = (context(), ClientArrays::new(), [0]);
    let give = |arrays: &mut ClientArrays| {
        code(arrays.vertex_pointer(Array::with_format(
            2,
            DataType::Float,
            0,
            ArrayData::foreign(&Nothing, 4096),
        )))
    };
    gl.gen_vertex_arrays(&mut arrays, &mut name).and(gl.bind_vertex_array(&mut arrays, name[0]))?;
    assert_eq!(give(&mut arrays), INVALID_OPERATION);
    gl.bind_any_vertex_array(&mut arrays, 77)?;
    assert_eq!(give(&mut arrays), 0);
    Ok(())
}

#[test]
fn a_mapped_range_is_that_part_of_the_buffer() -> Result<()> {
    let (mut gl, target, mut bytes) = (context(), BufferTarget::Array, [0_u8; 6]);
    gl.bind_buffer(target, 1).and(gl.buffer_data(target, &[1_u8; 6], BufferUsage::DynamicDraw))?;
    for (offset, length, access, error) in [
        (4, 3, MapAccess::WRITE, INVALID_VALUE),
        (0, 0, MapAccess::WRITE, INVALID_OPERATION),
        (0, 1, MapAccess::empty(), INVALID_OPERATION),
        (0, 1, MapAccess::READ | MapAccess::UNSYNCHRONIZED, INVALID_OPERATION),
        (0, 1, MapAccess::READ | MapAccess::FLUSH_EXPLICIT, INVALID_OPERATION),
    ] {
        assert_eq!(code(gl.map_buffer_range(target, offset, length, access)), error, "{access:?}");
    }
    gl.map_buffer_range(target, 2, 3, MapAccess::WRITE | MapAccess::FLUSH_EXPLICIT)?;
    gl.with_mapped_buffer(target, |mapped| mapped.fill(7))?;
    assert_eq!(
        [(1, 2), (1, 3)].map(|(at, length)| code(gl.flush_mapped_buffer_range(target, at, length))),
        [0, INVALID_VALUE]
    );
    gl.unmap_buffer(target).and(gl.get_buffer_sub_data(target, 0, &mut bytes))?;
    assert_eq!(
        (bytes, code(gl.flush_mapped_buffer_range(target, 0, 1))),
        ([1, 1, 7, 7, 7, 1], INVALID_OPERATION)
    );
    Ok(())
}

#[test]
fn colours_in_bgra_order_are_swapped_on_every_route() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let swapped = Vec::from_iter(cell_colors().into_iter().map(|[r, g, b, a]| [b, g, r, a]));
    let odd = Vec::from_iter(swapped.iter().map(|&[b, g, r, a]| [b, g, r, a, 0]));
    for (data, stride) in [(ArrayData::from(&swapped), 4), (ArrayData::from(&odd), 5)] {
        let mut arrays = colored(
            Array::new(&corners),
            Array::with_format(Array::BGRA, DataType::UnsignedByte, stride, data.clone()),
        );
        assert_eq!(arrays.get(ArrayParam::ColorSize).int() as usize, Array::BGRA);
        assert_eq!(
            code(arrays.color_pointer(Array::with_format(Array::BGRA, DataType::Float, 0, data.clone()))),
            INVALID_OPERATION
        );
        assert_eq!(
            code(arrays.vertex_pointer(Array::with_format(Array::BGRA, DataType::Float, 0, data))),
            INVALID_VALUE
        );
        gl.polygon_mode(Face::Back, PolygonMode::Fill).and(gl.begin(Mode::Quads))?;
        (0..4).try_for_each(|index| gl.array_element(&arrays, index)).and(gl.end())?;
        assert_cells(&mut gl, |cell| cell == 0, (stride, "by elements"));
        // With outlined back faces, the shader pulls the vertices itself.
        for (back, count) in
            [(PolygonMode::Fill, 8), (PolygonMode::Fill, CELL_VERTICES), (PolygonMode::Line, CELL_VERTICES)]
        {
            gl.polygon_mode(Face::Back, back).and(gl.draw_arrays(&arrays, Mode::Quads, 0, count))?;
            assert_cells(&mut gl, |cell| cell < count / 4, (stride, back, count));
        }
    }
    Ok(())
}
