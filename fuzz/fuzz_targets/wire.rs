//! Feeds arbitrary bytes to all of `relicgl::wire` that reads. Nothing may panic, an error must point
//! into the input, and what is accepted must survive encoding, splitting and joining.

#![no_main]

use relicgl::wire::{ByteOrder, Command, DataOrder, Decoder, Encoder, Form, Joiner, RenderLarge};
use relicgl::{Array, ClientArray, ClientArrays, DataType, Mode};

const ORDERS: [ByteOrder; 2] = [ByteOrder::Little, ByteOrder::Big];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choices, bytes)) = input.split_first() else { return };
    let order = ORDERS[usize::from(choices & 1)];
    let data_order = if choices & 2 == 0 { DataOrder::Fixed } else { DataOrder::Listed };
    let decoder = Decoder::new(order).data_order(data_order);
    let as_requests = choices & 4 != 0;
    let made = if choices & 8 == 0 { None } else { nearly_valid(order, as_requests, bytes) };
    let bytes = made.as_deref().unwrap_or(bytes);
    if as_requests { requests(decoder, order, bytes) } else { commands(decoder, bytes) }
});

/// A command, or its requests, with at most one byte changed. Chance alone seldom gets several
/// arrays or a whole series past the checks of length.
fn nearly_valid(order: ByteOrder, as_requests: bool, recipe: &[u8]) -> Option<Vec<u8>> {
    let (&[count, room, place, damage], rest) = recipe.split_first_chunk()?;
    let (formats, data) = rest.split_at_checked(ClientArray::ALL.len())?;
    let mut arrays = ClientArrays::new();
    for (&which, &format) in ClientArray::ALL.iter().zip(formats) {
        let component = DataType::ALL[usize::from(format) % DataType::ALL.len()];
        let array = Array::with_format(usize::from(format >> 3) % 4 + 1, component, 0, data);
        let is_legal = arrays.set_pointer(which, array).is_ok();
        arrays.set_enabled(which, is_legal);
    }
    let mut bytes = Encoder::new(order).encode(&arrays, Mode::Points, 0, usize::from(count % 8)).ok()?;
    if as_requests {
        let command = Decoder::new(order).decode(&bytes).unwrap();
        let parts = command.split(1, 132 + usize::from(room)).unwrap();
        bytes = parts.iter().flat_map(|part| part.encode(order, 0).unwrap()).collect();
    }
    if let Some(byte) = bytes.get_mut(usize::from(place)) {
        *byte ^= damage;
    }
    Some(bytes)
}

fn commands(decoder: Decoder, bytes: &[u8]) {
    for form in [Form::Short, Form::Large] {
        if decoder.form(form).decode(bytes).is_ok() {
            assert_eq!(decoder.decode(bytes).unwrap().form(), form);
        }
    }
    for command in decoder.commands(bytes) {
        match command {
            Ok(command) => {
                encode_again(&command);
                split_and_join(decoder, &command);
            }
            Err(error) => assert!(error.offset() <= bytes.len(), "{error}"),
        }
    }
}

/// Takes `bytes` as RenderLarge requests, and goes on after a series that is refused.
fn requests(decoder: Decoder, order: ByteOrder, mut bytes: &[u8]) {
    let mut joiner = Joiner::new(order);
    while let Ok(request) = RenderLarge::decode(bytes, order) {
        assert_eq!(RenderLarge::decode(&request.encode(order, 0).unwrap(), order).unwrap(), request);
        match joiner.push(&request) {
            Ok(Some(joined)) => commands(decoder, &joined),
            Ok(None) => assert!(joiner.is_joining()),
            Err(_) => assert!(!joiner.is_joining()),
        }
        let header = if bytes[2..4] == [0, 0] { 20 } else { 16 };
        bytes = &bytes[header + request.data().len().next_multiple_of(4)..];
    }
}

/// Encodes the command in the other byte order and back, and compares every element.
fn encode_again(command: &Command) {
    let encode = |command: &Command, order| {
        let encoder = Encoder::new(order).opcode(command.opcode()).form(command.form());
        command.with_arrays(|arrays| encoder.encode(arrays, command.mode(), 0, command.count())).unwrap()
    };
    let order = command.byte_order();
    let other = ORDERS[usize::from(order == ByteOrder::Little)];
    let bytes = encode(&Decoder::new(other).decode(&encode(command, other)).unwrap(), order);
    let again = Decoder::new(order).decode(&bytes).unwrap();

    let header = |it: &Command| (it.opcode(), it.mode(), it.count(), it.arrays().len(), it.bytes().len());
    assert_eq!(header(&again), header(command));
    for before in command.arrays() {
        let after = again.arrays().iter().find(|info| info.array() == before.array()).unwrap();
        assert_eq!((after.size(), after.component()), (before.size(), before.component()));
        let [old, new] = [command, &again].map(|it| it.vertex_data().chunks(it.stride()));
        assert!(old.map(|vertex| &vertex[before.range()]).eq(new.map(|vertex| &vertex[after.range()])));
    }
}

fn split_and_join(decoder: Decoder, command: &Command) {
    let mut joiner = Joiner::new(command.byte_order());
    let requests = command.split(1, 132).unwrap();
    let joined = requests.iter().find_map(|request| joiner.push(request).unwrap()).unwrap();
    let again = decoder.form(Form::Large).decode(&joined).unwrap();
    assert_eq!((again.arrays(), again.vertex_data()), (command.arrays(), command.vertex_data()));
}
