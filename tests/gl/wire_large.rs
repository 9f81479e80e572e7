//! RenderLarge requests: their bytes, and the rules of a series.

use relicgl::Error;
use relicgl::wire::{ByteOrder, Decoder, Fault, Joiner, RenderLarge};

use crate::wire_bytes::{Draw, words};

const REQUEST: [u8; 24] = [150, 2, 0, 6, 0, 0, 0, 9, 0, 2, 0, 3, 0, 0, 0, 5, 1, 2, 3, 4, 5, 0, 0, 0];

#[test]
fn a_request_has_glxs_fields_and_padding() {
    let request = RenderLarge::new(9, 2, 3, &[1, 2, 3, 4, 5]);
    assert_eq!(request.encode(ByteOrder::Big, 150).unwrap(), REQUEST);
    assert_eq!(RenderLarge::decode(&REQUEST, ByteOrder::Big).unwrap(), request);
    let big_request = [&[150, 2, 0, 0, 0, 0, 0, 7], &REQUEST[4..]].concat();
    assert_eq!(RenderLarge::decode(&big_request, ByteOrder::Big).unwrap(), request);
}

#[test]
fn a_bad_request_is_refused_with_its_offset() {
    let refusal = |bytes: &[u8]| {
        let error = RenderLarge::decode(bytes, ByteOrder::Big).unwrap_err();
        (error.offset(), error.fault())
    };
    let with = |at: usize, byte| [&REQUEST[..at], &[byte], &REQUEST[at + 1..]].concat();
    assert_eq!(refusal(&with(1, 1)), (1, Fault::Request(1)));
    assert_eq!(refusal(&with(3, 7)), (2, Fault::Length { stated: 28, actual: 24 }));
    assert_eq!(refusal(&with(12, 0xff)), (2, Fault::Length { stated: 24, actual: 0xff00_0018 }));
    assert_eq!(refusal(&REQUEST[..22]), (22, Fault::Truncated { missing: 2 }));
}

#[test]
fn splitting_needs_room_for_the_header_and_at_most_65535_requests() {
    let draw = Draw::points(240_000);
    let encoder = relicgl::wire::Encoder::new(draw.order);
    let bytes = encoder.encode(&draw.client_arrays(), draw.mode, 0, draw.count).unwrap();
    let command = Decoder::new(draw.order).decode(&bytes).unwrap();
    assert!(matches!(command.split(1, 59), Err(Error::InvalidValue { what: "request length", .. })));
    assert_eq!(command.split(1, 60).unwrap().len(), 1 + 2_880_000_usize.div_ceil(44));
    let unlimited = command.split(1, usize::MAX).unwrap();
    assert_eq!(unlimited[1].encode(draw.order, 150).unwrap().len(), 262_140);

    let draw = Draw::points(250_000);
    let bytes = encoder.encode(&draw.client_arrays(), draw.mode, 0, draw.count).unwrap();
    let too_many = Decoder::new(draw.order).decode(&bytes).unwrap().split(1, 60);
    assert!(matches!(too_many, Err(Error::InvalidValue { what: "number of requests", .. })));
}

#[test]
fn a_broken_series_is_dropped_and_the_next_one_joins() {
    let head = words(&[16, 193], ByteOrder::Little);
    let first = RenderLarge::new(7, 1, 2, &head);
    let sequence = |number, total| Fault::Sequence { number, total, expected_number: 2, expected_total: 2 };
    let cases = [
        (first.clone(), 8, sequence(1, 2)),
        (RenderLarge::new(7, 3, 2, &[0; 8]), 8, sequence(3, 2)),
        (RenderLarge::new(7, 2, 3, &[0; 8]), 8, sequence(2, 3)),
        (RenderLarge::new(8, 2, 2, &[0; 8]), 8, Fault::ContextTag { found: 8, expected: 7 }),
        (RenderLarge::new(7, 2, 2, &[0; 4]), 0, Fault::Length { stated: 16, actual: 12 }),
        (RenderLarge::new(7, 2, 2, &[0; 9]), 0, Fault::Length { stated: 16, actual: 17 }),
    ];
    let mut joiner = Joiner::new(ByteOrder::Little);
    for (second, offset, fault) in cases {
        assert_eq!(joiner.push(&first), Ok(None));
        let error = joiner.push(&second).unwrap_err();
        assert_eq!((error.offset(), error.fault(), joiner.is_joining()), (offset, fault, false));
    }
    assert_eq!(joiner.push(&first), Ok(None));
    let without_padding = RenderLarge::new(7, 2, 2, &[5; 7]);
    assert_eq!(joiner.push(&without_padding), Ok(Some([&head[..], &[5; 7], &[0]].concat())));
}

#[test]
fn a_series_starts_with_request_1_and_a_length_within_the_limit() {
    let head = words(&[2000, 193], ByteOrder::Big);
    let refusal = |number, total, data| {
        let request = RenderLarge::new(1, number, total, data);
        Joiner::new(ByteOrder::Big).limit(1000).push(&request).unwrap_err().fault()
    };
    let sequence =
        |number, total, expected_total| Fault::Sequence { number, total, expected_number: 1, expected_total };
    assert_eq!(refusal(2, 2, &head), sequence(2, 2, 2));
    assert_eq!(refusal(1, 0, &head), sequence(1, 0, 1));
    assert_eq!(refusal(1, 2, &head[..6]), Fault::Truncated { missing: 2 });
    assert_eq!(refusal(1, 2, &head), Fault::TooLong { stated: 2000, limit: 1000 });
}
