//! Checking untrusted bytes. Nothing here allocates.

use arrayvec::ArrayVec;

use super::fields::Reader;
use super::layout::{INFO_BYTES, Layout, MAX_ARRAYS};
use super::{ArrayInfo, ByteOrder, Command, DataOrder, DecodeError, Fault, Form, MAX_COMMAND_BYTES, Opcode};
use crate::{ClientArray, DataType, Error, Mode};

/// Reads `DrawArrays` commands from untrusted bytes, at any alignment, with no copy or allocation.
///
/// ```
/// use relicgl::wire::{ByteOrder, DataOrder, Decoder, Form};
///
/// // The contents of a Render request from Mesa: twice a point at (5, 7), as shorts.
/// let point = [32 | 193 << 16, 1, 1, 0, 0x1402, 2, 0x8074, 5 | 7 << 16].map(u32::to_le_bytes);
/// let contents = point.concat().repeat(2);
///
/// let decoder = Decoder::new(ByteOrder::Little).form(Form::Short).data_order(DataOrder::Listed);
/// for command in decoder.commands(&contents) {
///     assert_eq!(command?.vertex_data(), [5, 0, 7, 0]);
/// }
/// # Ok::<(), relicgl::wire::DecodeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Decoder {
    byte_order: ByteOrder,
    data_order: DataOrder,
    form: Option<Form>,
}

impl Decoder {
    /// A decoder for both opcodes and both forms, with vertex data in the [fixed](DataOrder::Fixed) order.
    pub fn new(byte_order: ByteOrder) -> Self {
        Self { byte_order, data_order: DataOrder::default(), form: None }
    }

    /// Sets the order in which the sender puts a vertex's elements.
    #[must_use]
    pub fn data_order(self, data_order: DataOrder) -> Self {
        Self { data_order, ..self }
    }

    /// Accepts only this form, as a server must: it knows which request the command came in.
    #[must_use]
    pub fn form(self, form: Form) -> Self {
        Self { form: Some(form), ..self }
    }

    /// The command at the start of `bytes`. Whatever follows [its bytes](Command::bytes) is left alone.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Result<Command<'a>, DecodeError> {
        let form = self.form.unwrap_or_else(|| self.detect_form(bytes));
        let mut reader = Reader::new(bytes, self.byte_order);
        let width = form.prefix_bytes() / 2;
        let stated = reader.number(width)?.value;
        let opcode = reader.number(width)?.parse(Opcode::from_number, Fault::Opcode)?;
        let length = check_limit(stated, MAX_COMMAND_BYTES)?;
        let wrong_length = |actual: u64| Fault::Length { stated: stated.into(), actual }.at(0);

        // Each part must lie within the stated length, or the next command would be read as this one.
        if length < form.header_bytes() {
            return Err(wrong_length(form.header_bytes() as u64));
        }
        let at_most = |limit: usize| move |number: u32| (number as usize <= limit).then_some(number);
        let count = reader.card32()?.parse(at_most(i32::MAX as usize), Fault::VertexCount)?;
        let array_count = reader.card32()?.parse(at_most(MAX_ARRAYS), Fault::ArrayCount)?;
        let mode = reader.card32()?.parse(|token| Mode::from_gl(token).ok(), Fault::Mode)?;

        let data_start = form.header_bytes() + array_count as usize * INFO_BYTES;
        if length < data_start {
            return Err(wrong_length(data_start as u64));
        }
        let mut arrays = ArrayVec::new();
        for _ in 0..array_count {
            arrays.push(read_info(&mut reader, &arrays)?);
        }

        let layout = Layout::new(arrays, self.data_order);
        let actual = form.header_bytes() as u64 + layout.bytes(count);
        if actual != u64::from(stated) {
            return Err(wrong_length(actual));
        }
        reader.take(length - data_start)?;
        let (bytes, count) = (&bytes[..length], count as usize);
        Ok(Command { bytes, byte_order: self.byte_order, form, opcode, mode, count, layout })
    }

    /// The commands that lie back to back in `bytes`. It ends after an error, whose offset counts
    /// from the start of `bytes`.
    pub fn commands(self, bytes: &[u8]) -> impl Iterator<Item = Result<Command<'_>, DecodeError>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let rest = Some(&bytes[start..]).filter(|rest| !rest.is_empty())?;
            let command = self.decode(rest).map_err(|error| error.after(start));
            start += command.as_ref().map_or(rest.len(), |command| command.bytes().len());
            Some(command)
        })
    }

    /// A header can show an opcode in the places of both forms. The third word then settles it: it
    /// counts at most eight arrays in a short command, and many more vertices in a large one whose
    /// length looks like an opcode. So no bytes are valid in both forms.
    fn detect_form(&self, bytes: &[u8]) -> Form {
        let number = |offset: usize, width| {
            let field = Reader::new(bytes.get(offset..)?, self.byte_order).number(width);
            field.ok().map(|field| field.value)
        };
        let has_opcode = |width| number(width, width).and_then(Opcode::from_number).is_some();
        let many = number(8, 4).is_some_and(|third| third as usize > MAX_ARRAYS);
        if has_opcode(4) && (many || !has_opcode(2)) { Form::Large } else { Form::Short }
    }
}

/// The length that a command's first field states, unless it is over `limit`.
pub(super) fn check_limit(stated: u32, limit: usize) -> Result<usize, DecodeError> {
    let length = stated as usize;
    if length <= limit { Ok(length) } else { Err(Fault::TooLong { stated, limit }.at(0)) }
}

/// Reads the ARRAY_INFO record that follows those of `earlier`.
fn read_info(reader: &mut Reader, earlier: &[ArrayInfo]) -> Result<ArrayInfo, DecodeError> {
    let (type_field, size_field, array_field) = (reader.card32()?, reader.card32()?, reader.card32()?);
    let component = type_field.parse(|token| DataType::from_gl(token).ok(), Fault::DataType)?;
    let array = array_field.parse(|token| ClientArray::from_gl(token).ok(), Fault::Array)?;
    if earlier.iter().any(|info| info.array() == array) {
        return Err(Fault::RepeatedArray(array).at(array_field.offset));
    }
    let size = size_field.value as usize;
    match array.check_format(size, component) {
        Ok(()) => Ok(ArrayInfo::new(array, size, component)),
        Err(Error::InvalidEnum { .. }) => Err(Fault::IllegalType(array, component).at(type_field.offset)),
        Err(_) => Err(Fault::IllegalSize(array, size_field.value as i32).at(size_field.offset)),
    }
}
