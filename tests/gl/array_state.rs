//! The client state of arrays: enables, queries, initial values, errors and the client attribute stack.

use relicgl::DataType::*;
use relicgl::*;

use crate::support::*;

/// For each of the extension's arrays, the tokens that ask for its size, type, stride and count, with
/// 0 for those that it lacks; and for its pointer.
const TOKENS: [(ClientArray, [u32; 4], u32); 6] = [
    (ClientArray::Vertex, [0x807A, 0x807B, 0x807C, 0x807D], 0x808E),
    (ClientArray::Normal, [0, 0x807E, 0x807F, 0x8080], 0x808F),
    (ClientArray::Color, [0x8081, 0x8082, 0x8083, 0x8084], 0x8090),
    (ClientArray::Index, [0, 0x8085, 0x8086, 0x8087], 0x8091),
    (ClientArray::TexCoord, [0x8088, 0x8089, 0x808A, 0x808B], 0x8092),
    (ClientArray::EdgeFlag, [0, 0, 0x808C, 0x808D], 0x8093),
];

fn snapshot(arrays: &ClientArrays) -> (Vec<Value>, Vec<(bool, usize)>) {
    let pointers =
        ClientArray::ALL.iter().map(|&array| (arrays.is_enabled(array), arrays.get_pointer(array)));
    (ArrayParam::ALL.iter().map(|&parameter| arrays.get(parameter)).collect(), pointers.collect())
}

#[test]
fn queries_give_the_initial_values_and_then_what_was_given() -> Result<()> {
    let (mut arrays, memory) = (ClientArrays::new(), [0_u8; 8]);
    let formats = [(2, Short), (3, Byte), (3, UnsignedInt), (1, Double), (1, Int), (1, UnsignedByte)];
    for (n, ((array, queries, pointer), (size, component))) in TOKENS.into_iter().zip(formats).enumerate() {
        let check = |arrays: &ClientArrays, expected: [usize; 4], address, enabled| {
            for (token, expected) in queries.into_iter().zip(expected).filter(|&(token, _)| token != 0) {
                assert_eq!(
                    arrays.get(ArrayParam::from_gl(token).unwrap()).int(),
                    expected as i32,
                    "{token:#x}"
                );
            }
            assert_eq!(arrays.get_pointer(ClientArray::from_pointer_token(pointer).unwrap()), address);
            assert_eq!(arrays.is_enabled(ClientArray::from_gl(0x8074 + n as u32).unwrap()), enabled);
        };
        check(&arrays, [4, 0x1406, 0, 0], 0, false);
        arrays.set_pointer(
            array,
            Array::with_format(size, component, 40 + n, &memory[n..]).static_count(n + 7),
        )?;
        arrays.enable(array);
        check(&arrays, [size, component.to_gl() as usize, 40 + n, n + 7], memory[n..].as_ptr().addr(), true);
    }
    Ok(())
}

#[test]
fn a_size_or_type_outside_the_table_is_refused_and_changes_nothing() {
    let (mut arrays, memory) = (ClientArrays::new(), [0_u8; 8]);
    let table: [(_, _, &[_]); 8] = [
        (ClientArray::Vertex, 2..=4, &[Short, Int, Float, Double]),
        (ClientArray::Normal, 3..=3, &[Byte, Short, Int, Float, Double]),
        (ClientArray::Color, 3..=4, DataType::ALL),
        (ClientArray::Index, 1..=1, &[UnsignedByte, Short, Int, Float, Double]),
        (ClientArray::TexCoord, 1..=4, &[Short, Int, Float, Double]),
        (ClientArray::EdgeFlag, 1..=1, &[UnsignedByte]),
        (ClientArray::SecondaryColor, 3..=3, DataType::ALL),
        (ClientArray::FogCoord, 1..=1, &[Float, Double]),
    ];
    for (array, sizes, types) in table {
        for (size, &component) in (0..=5).flat_map(|size| DataType::ALL.iter().map(move |it| (size, it))) {
            let before = snapshot(&arrays);
            let given = Array::with_format(size, component, size + 30, &memory[size..]).static_count(size);
            let error = code(arrays.set_pointer(array, given));
            let allowed: &[u32] = match (sizes.contains(&size), types.contains(&component)) {
                (true, true) => &[0],
                (true, false) => &[INVALID_ENUM],
                (false, true) => &[INVALID_VALUE],
                (false, false) => &[INVALID_ENUM, INVALID_VALUE],
            };
            assert!(allowed.contains(&error), "{error:#x} for {array:?}, {size} of {component:?}");
            assert!(error == 0 || snapshot(&arrays) == before);
        }
    }
}

#[test]
fn unknown_tokens_are_invalid_enums() {
    assert_eq!(code(Mode::from_gl(10)), INVALID_ENUM);
    assert_eq!(code(ClientArray::from_pointer_token(0x8074)), INVALID_ENUM);
    assert_eq!(code(Indices::new(1, Short, &[0_i16])), INVALID_ENUM);
}

#[test]
fn a_draw_that_fails_draws_nothing() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let mut arrays = colored(Array::new(&corners), Array::new(&colors[..200]));
    gl.begin(Mode::Quads)?;
    assert_eq!(code(gl.draw_arrays(&arrays, Mode::Quads, 0, 4)), INVALID_OPERATION);
    assert_eq!(code(gl.draw_elements(&arrays, Mode::Quads, &[0_u8, 1, 2, 3])), INVALID_OPERATION);
    assert_eq!(code(gl.array_element(&arrays, 200)), INVALID_OPERATION);
    gl.end()?;
    for (first, count) in [(0, 204), (196, 8), (usize::MAX, 4), (0, usize::MAX)] {
        assert_eq!(code(gl.draw_arrays(&arrays, Mode::Quads, first, count)), INVALID_OPERATION);
    }
    assert_eq!(code(gl.draw_elements(&arrays, Mode::Quads, &[0, 1, 2, 3, u32::MAX])), INVALID_OPERATION);
    arrays.enable(ClientArray::Normal);
    show_normals(&mut gl)?;
    assert_eq!(code(gl.draw_arrays(&arrays, Mode::Quads, 0, 4)), INVALID_OPERATION);
    assert_cells(&mut gl, |_| false, "after the errors");
    assert_eq!(gl.get(StateParam::CurrentColor)?.doubles(), [1.0; 4]);
    Ok(())
}

#[test]
fn each_texture_unit_has_its_own_array() -> Result<()> {
    let mut arrays = enabled([(ClientArray::TexCoord, Array::new(&[[0.0; 2]]))]);
    let state =
        |it: &ClientArrays| (it.is_enabled(ClientArray::TexCoord), it.get(ArrayParam::TexCoordSize).int());
    assert_eq!(code(arrays.client_active_texture(limits::TEXTURE_UNITS)), INVALID_ENUM);
    assert_eq!(state(&arrays), (true, 2));
    arrays.client_active_texture(3)?;
    assert_eq!(state(&arrays), (false, 4));
    Ok(())
}

#[test]
fn the_client_attribute_stack_restores_just_the_groups_named() -> Result<()> {
    let (corners, colors) = (cell_corners(), cell_colors());
    for groups in [ClientAttribs::VERTEX_ARRAY, ClientAttribs::PIXEL_STORE, ClientAttribs::all()] {
        let (mut gl, mut arrays) = (context(), colored(Array::new(&corners), Array::new(&colors)));
        let before = snapshot(&arrays);
        gl.push_client_attrib(&mut arrays, groups)?;
        gl.push_attrib(Attribs::all())?;
        arrays.interleaved_arrays(InterleavedFormat::N3fV3f, 0, &[0_f32; 24])?;
        gl.bind_buffer(BufferTarget::Array, 3)?;
        gl.pixel_store(StoreParam::UnpackAlignment, 1)?;
        gl.pop_attrib()?;
        gl.pop_client_attrib(&mut arrays)?;
        let [restored, stores] =
            [ClientAttribs::VERTEX_ARRAY, ClientAttribs::PIXEL_STORE].map(|it| groups.contains(it));
        assert_eq!(snapshot(&arrays) == before, restored);
        assert_eq!(gl.get(StateParam::ArrayBufferBinding)?.int() == 0, restored);
        assert_eq!(gl.get(StateParam::UnpackAlignment)?.int() == 4, stores);
        gl.draw_arrays(&arrays, Mode::Quads, 0, 4)?;
        assert_cells(&mut gl, |cell| restored && cell == 0, groups);
    }
    Ok(())
}

#[test]
fn the_client_attribute_stack_has_two_ends() -> Result<()> {
    let (mut gl, mut arrays) = (context(), ClientArrays::new());
    assert_eq!(code(gl.pop_client_attrib(&mut arrays)), STACK_UNDERFLOW);
    (0..limits::ATTRIB_STACK_DEPTH)
        .try_for_each(|_| gl.push_client_attrib(&mut arrays, ClientAttribs::all()))?;
    assert_eq!(code(gl.push_client_attrib(&mut arrays, ClientAttribs::all())), STACK_OVERFLOW);
    Ok(())
}
