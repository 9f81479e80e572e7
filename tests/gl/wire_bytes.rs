//! Commands written straight from the specification's tables, without the library's encoder.

use relicgl::wire::{ByteOrder, Command, Form, Opcode};
use relicgl::{Array, ClientArray, ClientArrays, DataType, Element, Mode};

pub const ORDERS: [ByteOrder; 2] = [ByteOrder::Little, ByteOrder::Big];

/// One array, tightly packed in this machine's byte order.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub array: ClientArray,
    pub size: usize,
    pub component: DataType,
    pub bytes: Vec<u8>,
}

impl Column {
    pub fn new<E: Element>(array: ClientArray, elements: &[E]) -> Self {
        Self { array, size: E::SIZE, component: E::COMPONENT, bytes: bytemuck::cast_slice(elements).to_vec() }
    }

    /// The arrays that the library finds in `command`.
    pub fn all_of(command: &Command) -> Vec<Self> {
        let column = |info: &relicgl::wire::ArrayInfo| {
            let elements = command.vertex_data().chunks(command.stride()).map(|vertex| &vertex[info.range()]);
            let components = elements.flat_map(|element| element.chunks(info.component().size()));
            let bytes = components.flat_map(|component| ordered(component, command.byte_order())).collect();
            Self { array: info.array(), size: info.size(), component: info.component(), bytes }
        };
        command.arrays().iter().map(column).collect()
    }
}

/// One number's bytes, from this machine's order to `order` or back.
pub fn ordered(number: &[u8], order: ByteOrder) -> Vec<u8> {
    if order == ByteOrder::NATIVE { number.to_vec() } else { number.iter().rev().copied().collect() }
}

pub fn words(words: &[u32], order: ByteOrder) -> Vec<u8> {
    words.iter().flat_map(|word| ordered(&word.to_ne_bytes(), order)).collect()
}

pub fn halves(halves: &[u16], order: ByteOrder) -> Vec<u8> {
    halves.iter().flat_map(|half| ordered(&half.to_ne_bytes(), order)).collect()
}

#[derive(Clone, Debug)]
pub struct Draw {
    pub order: ByteOrder,
    pub form: Form,
    pub opcode: Opcode,
    pub mode: Mode,
    pub count: usize,
    /// In the order of the data.
    pub columns: Vec<Column>,
    /// The order of ARRAY_INFO, as indices of `columns`.
    pub listing: Vec<usize>,
    pub padding: u8,
}

impl Draw {
    /// A short, little-endian command with opcode 193.
    pub fn new(mode: Mode, count: usize, columns: Vec<Column>) -> Self {
        let (order, form, opcode) = (ByteOrder::Little, Form::Short, Opcode::DrawArrays);
        Self { order, form, opcode, mode, count, listing: (0..columns.len()).collect(), columns, padding: 0 }
    }

    /// Points with a padded colour: 12 bytes each.
    pub fn points(count: usize) -> Self {
        let colors = Vec::from_iter((0..count).map(|n| [n as u8, 2, 3]));
        let positions = Vec::from_iter((0..count).map(|n| [n as f32, 0.5]));
        let columns =
            vec![Column::new(ClientArray::Color, &colors), Column::new(ClientArray::Vertex, &positions)];
        Self::new(Mode::Points, count, columns)
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut body = words(&[self.count as u32, self.columns.len() as u32, self.mode.to_gl()], self.order);
        for column in self.listing.iter().map(|&index| &self.columns[index]) {
            body.extend(words(
                &[column.component.to_gl(), column.size as u32, column.array.to_gl()],
                self.order,
            ));
        }
        for vertex in 0..self.count {
            for column in &self.columns {
                let components = column.bytes.chunks(column.component.size()).skip(vertex * column.size);
                body.extend(components.take(column.size).flat_map(|number| ordered(number, self.order)));
                body.resize(body.len().next_multiple_of(4), self.padding);
            }
        }
        let opcode = if self.opcode == Opcode::DrawArrays { 193 } else { 4116 };
        let prefix = match self.form {
            Form::Short => halves(&[(4 + body.len()).try_into().unwrap(), opcode], self.order),
            Form::Large => words(&[8 + body.len() as u32, opcode.into()], self.order),
        };
        [prefix, body].concat()
    }

    pub fn client_arrays(&self) -> ClientArrays<'_> {
        let mut arrays = ClientArrays::new();
        for Column { array, size, component, bytes } in &self.columns {
            arrays.set_pointer(*array, Array::with_format(*size, *component, 0, bytes)).unwrap();
            arrays.enable(*array);
        }
        arrays
    }
}
