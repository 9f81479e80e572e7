//! The GLX `DrawArrays` command: its layout, and what the decoder and the encoder refuse.

use proptest::prelude::*;
use proptest::sample::{Index as Pick, select, subsequence};
use proptest::test_runner::RngSeed;
use relicgl::ClientArray::{self, *};
use relicgl::wire::{ByteOrder, DataOrder, Decoder, Encoder, Fault, Form, Joiner, MAX_COMMAND_BYTES, Opcode};
use relicgl::{Array, ClientArrays, DataType, Error, Mode};

use crate::wire_bytes::{Column, Draw, ORDERS, words};

const DATA_ORDER: [ClientArray; 8] =
    [Normal, Color, Index, TexCoord, EdgeFlag, FogCoord, SecondaryColor, Vertex];

fn column(array: ClientArray, count: usize) -> impl Strategy<Value = Column> {
    let formats = (1..=4).flat_map(|size| DataType::ALL.iter().map(move |&component| (size, component)));
    let legal = formats.filter(|&(size, component)| {
        ClientArrays::new().set_pointer(array, Array::with_format(size, component, 0, &[0_u8])).is_ok()
    });
    select(Vec::from_iter(legal)).prop_flat_map(move |(size, component)| {
        let bytes = prop::collection::vec(any::<u8>(), count * size * component.size());
        bytes.prop_map(move |bytes| Column { array, size, component, bytes })
    })
}

/// Any legal command, with ARRAY_INFO in any order and any bytes as padding.
fn draws() -> impl Strategy<Value = Draw> {
    (subsequence(DATA_ORDER.to_vec(), 0..=8), 0..12_usize).prop_flat_map(|(arrays, count)| {
        let columns = Vec::from_iter(arrays.iter().map(|&array| column(array, count)));
        let listing = Just(Vec::from_iter(0..arrays.len())).prop_shuffle();
        let (forms, opcodes) = (&[Form::Short, Form::Large], &[Opcode::DrawArrays, Opcode::DrawArraysExt]);
        let header = (select(&ORDERS), select(forms), select(opcodes), select(Mode::ALL));
        (header, columns, listing, any::<u8>()).prop_map(
            move |((order, form, opcode, mode), columns, listing, padding)| Draw {
                order,
                form,
                opcode,
                mode,
                count,
                columns,
                listing,
                padding,
            },
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(4116),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn vertex_data_has_its_fixed_order_whatever_that_of_array_info(draw in draws()) {
        let bytes = draw.bytes();
        let command = Decoder::new(draw.order).decode(&bytes)?;
        prop_assert_eq!((command.form(), command.opcode()), (draw.form, draw.opcode));
        prop_assert_eq!((command.mode(), command.count()), (draw.mode, draw.count));
        prop_assert_eq!(Column::all_of(&command), draw.columns);
    }

    #[test]
    fn listed_data_follows_array_info(mut draw in draws()) {
        draw.columns = draw.listing.iter().map(|&index| draw.columns[index].clone()).collect();
        draw.listing.sort();
        let bytes = draw.bytes();
        let command = Decoder::new(draw.order).data_order(DataOrder::Listed).decode(&bytes)?;
        prop_assert_eq!(Column::all_of(&command), draw.columns);
    }

    #[test]
    fn the_encoder_writes_the_specified_bytes(mut draw in draws()) {
        draw.listing.sort();
        draw.padding = 0;
        let encoder = Encoder::new(draw.order).opcode(draw.opcode).form(draw.form);
        prop_assert_eq!(encoder.encode(&draw.client_arrays(), draw.mode, 0, draw.count)?, draw.bytes());
    }

    #[test]
    fn a_command_survives_encoding_again_in_either_byte_order(draw in draws(), order in select(&ORDERS)) {
        let bytes = draw.bytes();
        let command = Decoder::new(draw.order).decode(&bytes)?;
        let again = command.with_arrays(|arrays| Encoder::new(order).encode(arrays, draw.mode, 0, draw.count))?;
        prop_assert_eq!(Column::all_of(&Decoder::new(order).decode(&again)?), draw.columns);
    }

    #[test]
    fn splitting_and_joining_gives_the_large_form(draw in draws(), room in 132..400_usize) {
        let (bytes, mut joiner, mut joined) = (draw.bytes(), Joiner::new(draw.order), Vec::new());
        for request in Decoder::new(draw.order).decode(&bytes)?.split(9, room)? {
            prop_assert!(request.encode(draw.order, 150)?.len() <= room);
            joined.extend(joiner.push(&request)?);
        }
        prop_assert_eq!(joined, [Draw { form: Form::Large, ..draw }.bytes()]);
    }

    #[test]
    fn a_command_cut_anywhere_is_truncated_there(draw in draws(), cut in any::<Pick>()) {
        let bytes = draw.bytes();
        let cut = cut.index(bytes.len());
        let error = Decoder::new(draw.order).form(draw.form).decode(&bytes[..cut]).unwrap_err();
        prop_assert!(matches!(error.fault(), Fault::Truncated { missing } if cut + missing <= bytes.len()), "{}", error);
        prop_assert_eq!(error.offset(), cut);
    }

    #[test]
    fn a_damaged_command_is_refused_or_adds_up(draw in draws(), at in any::<Pick>(), byte in any::<u8>()) {
        let mut bytes = draw.bytes();
        let at = at.index(bytes.len().min(20 + 12 * draw.columns.len()));
        bytes[at] = byte;
        match Decoder::new(draw.order).decode(&bytes) {
            Ok(command) => prop_assert_eq!(command.vertex_data().len(), command.count() * command.stride()),
            Err(error) => prop_assert!(error.offset() <= bytes.len()),
        }
    }
}

#[test]
fn each_element_is_padded_and_each_component_swapped() -> Result<(), Error> {
    let columns = vec![Column::new(Color, &[[1_u8, 2, 3]]), Column::new(Vertex, &[[4_i16, 5, -2]])];
    let draw = Draw::new(Mode::Quads, 1, columns);
    let encoder = Encoder::new(ByteOrder::Big).opcode(Opcode::DrawArraysExt);
    let expected: [&[u8]; 4] = [
        &[0, 52, 0x10, 0x14, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 7],
        &[0, 0, 0x14, 0x01, 0, 0, 0, 3, 0, 0, 0x80, 0x76],
        &[0, 0, 0x14, 0x02, 0, 0, 0, 3, 0, 0, 0x80, 0x74],
        &[1, 2, 3, 0, 0, 4, 0, 5, 0xff, 0xfe, 0, 0],
    ];
    assert_eq!(encoder.encode(&draw.client_arrays(), Mode::Quads, 0, 1)?, expected.concat());
    Ok(())
}

#[test]
fn encoding_starts_at_first_and_follows_the_stride() -> Result<(), Error> {
    let mut arrays = ClientArrays::new();
    arrays.vertex_pointer(Array::with_format(2, DataType::Short, 6, &[1_i16, 2, 0, 3, 4, 0, 5, 6]))?;
    arrays.enable(Vertex);
    let expected = Draw::new(Mode::Lines, 2, vec![Column::new(Vertex, &[[3_i16, 4], [5, 6]])]);
    assert_eq!(Encoder::new(ByteOrder::Little).encode(&arrays, Mode::Lines, 1, 2)?, expected.bytes());
    Ok(())
}

#[test]
fn decoding_borrows_the_vertex_data() {
    for order in ORDERS {
        let bytes = Draw { order, ..Draw::points(3) }.bytes();
        assert!(std::ptr::eq(Decoder::new(order).decode(&bytes).unwrap().vertex_data(), &bytes[40..]));
    }
}

#[test]
fn the_short_form_is_used_up_to_65532_bytes() -> Result<(), Error> {
    let draw = Draw::new(Mode::Points, 0, vec![Column::new(Vertex, &[[0_i16; 2]; 16_377])]);
    let (arrays, encoder) = (draw.client_arrays(), Encoder::new(ByteOrder::Little));
    assert_eq!(encoder.encode(&arrays, Mode::Points, 0, 16_376)?[..4], [0xfc, 0xff, 193, 0]);
    assert_eq!(encoder.encode(&arrays, Mode::Points, 0, 16_377)?[..8], [4, 0, 1, 0, 193, 0, 0, 0]);
    let forced = encoder.form(Form::Short).encode(&arrays, Mode::Points, 0, 16_377);
    assert!(matches!(forced, Err(Error::InvalidValue { value: 65536.0, .. })));
    Ok(())
}

#[test]
fn the_encoder_refuses_what_it_cannot_read_or_carry() -> Result<(), Error> {
    let draw = Draw::points(3);
    let (mut arrays, encoder) = (draw.client_arrays(), Encoder::new(ByteOrder::Little));
    let encode = |arrays: &ClientArrays, first, count| encoder.encode(arrays, Mode::Points, first, count);
    assert!(matches!(encode(&arrays, 1, 3), Err(Error::InvalidOperation(_))));
    assert!(matches!(encode(&arrays, usize::MAX, 2), Err(Error::InvalidOperation(_))));
    assert!(matches!(encode(&arrays, 0, MAX_COMMAND_BYTES / 12), Err(Error::InvalidValue { .. })));
    assert!(matches!(encode(&arrays, 0, usize::MAX), Err(Error::InvalidValue { .. })));
    arrays.client_active_texture(1)?;
    assert_eq!(encode(&arrays, 0, 3)?, draw.bytes());
    arrays.tex_coord_pointer(Array::new(&[0.0_f32; 3]))?;
    arrays.enable(TexCoord);
    assert!(matches!(encode(&arrays, 0, 3), Err(Error::InvalidOperation(_))));
    Ok(())
}

#[test]
fn a_bad_field_is_refused_with_its_offset() {
    let length = |stated, actual| Fault::Length { stated, actual };
    // The command has 68 bytes: 20 of header, records at 20 and 32, and two vertices.
    let cases = [
        (0, 0, 0, length(0, 20)),
        (0, 40, 0, length(40, 44)),
        (0, 64, 0, length(64, 68)),
        (0, 69, 0, length(69, 68)),
        (0, u32::MAX, 0, Fault::TooLong { stated: u32::MAX, limit: 256 << 20 }),
        (4, 194, 4, Fault::Opcode(194)),
        (8, 3, 0, length(68, 80)),
        // In 32 bits, this many vertices of 12 bytes would take 24 bytes, as two do.
        (8, (1 << 30) + 2, 0, length(68, 68 + (12 << 30))),
        (8, 1 << 31, 8, Fault::VertexCount(1 << 31)),
        (12, 9, 12, Fault::ArrayCount(9)),
        (12, u32::MAX, 12, Fault::ArrayCount(u32::MAX)),
        (16, 10, 16, Fault::Mode(10)),
        (20, 0x1407, 20, Fault::DataType(0x1407)),
        (24, 2, 24, Fault::IllegalSize(Color, 2)),
        (28, 0x807a, 28, Fault::Array(0x807a)),
        (28, 0x8075, 20, Fault::IllegalType(Normal, DataType::UnsignedByte)),
        (32, 0x1400, 32, Fault::IllegalType(Vertex, DataType::Byte)),
        (36, u32::MAX, 36, Fault::IllegalSize(Vertex, -1)),
        (40, 0x8076, 40, Fault::RepeatedArray(Color)),
    ];
    for order in ORDERS {
        for (at, word, offset, fault) in cases {
            let mut bytes = Draw { order, form: Form::Large, ..Draw::points(2) }.bytes();
            bytes[at..at + 4].copy_from_slice(&words(&[word], order));
            let error = Decoder::new(order).form(Form::Large).decode(&bytes).unwrap_err();
            assert_eq!((error.offset(), error.fault()), (offset, fault));
        }
    }
}

#[test]
fn a_stream_ends_at_its_first_error_whose_offset_is_in_the_stream() {
    let mut bytes = Draw::points(2).bytes().repeat(3);
    bytes[64 + 12] = 77;
    let results = Decoder::new(ByteOrder::Little).commands(&bytes);
    let results =
        Vec::from_iter(results.map(|it| it.map(|it| it.count()).map_err(|it| (it.offset(), it.fault()))));
    assert_eq!(results, [Ok(2), Err((76, Fault::Mode(77)))]);
}

#[test]
fn a_count_or_length_that_looks_like_an_opcode_does_not_hide_the_form() {
    // Lengths whose upper or lower half is an opcode, and counts that are opcodes.
    let large = [(ByteOrder::Little, (193 << 16) / 4), (ByteOrder::Big, (4116 - 32) / 4)];
    let short = ORDERS.into_iter().flat_map(|order| [(order, 193, Form::Short), (order, 4116, Form::Short)]);
    for (order, count, form) in short.chain(large.map(|(order, count)| (order, count, Form::Large))) {
        let draw = Draw::new(Mode::Points, count, vec![Column::new(Vertex, &vec![[0_i16; 2]; count])]);
        let bytes =
            Encoder::new(order).form(form).encode(&draw.client_arrays(), draw.mode, 0, count).unwrap();
        let command = Decoder::new(order).decode(&bytes).unwrap();
        assert_eq!((command.form(), command.count()), (form, count));
    }
}

#[test]
fn a_decoder_for_one_form_refuses_the_other() {
    let bytes = Draw { form: Form::Large, ..Draw::points(2) }.bytes();
    let error = Decoder::new(ByteOrder::Little).form(Form::Short).decode(&bytes).unwrap_err();
    assert_eq!((error.offset(), error.fault()), (2, Fault::Opcode(0)));
}
