//! Client arrays as a command's bytes.

use super::layout::{FIXED_ORDER, Layout};
use super::{ArrayInfo, ByteOrder, DataOrder, Form, MAX_COMMAND_BYTES, Opcode};
use crate::arrays::Sources;
use crate::error::{check_operation, check_value};
use crate::memory::allocate;
use crate::{ClientArrays, Mode, Result};

/// Writes `DrawArrays` commands.
///
/// ARRAY_INFO is written in the fixed order of the vertex data, so a receiver reads the same under
/// either [`DataOrder`]. Padding is zero.
///
/// ```
/// use relicgl::wire::{ByteOrder, Encoder, Opcode};
/// use relicgl::{Array, ClientArray, ClientArrays, Mode};
///
/// let mut arrays = ClientArrays::new();
/// arrays.vertex_pointer(Array::new(&[[1_i16, 2, 3]]))?;
/// arrays.enable(ClientArray::Vertex);
///
/// let encoder = Encoder::new(ByteOrder::Big).opcode(Opcode::DrawArraysExt);
/// let bytes = encoder.encode(&arrays, Mode::Points, 0, 1)?;
/// assert_eq!(bytes[..4], [0, 36, 0x10, 0x14]);
/// assert_eq!(bytes[28..], [0, 1, 0, 2, 0, 3, 0, 0]);
/// # Ok::<(), relicgl::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Encoder {
    byte_order: ByteOrder,
    opcode: Opcode,
    form: Option<Form>,
}

impl Encoder {
    /// An encoder for opcode 193, that uses the short form wherever the length fits in it.
    pub fn new(byte_order: ByteOrder) -> Self {
        Self { byte_order, opcode: Opcode::DrawArrays, form: None }
    }

    /// Sets the opcode. X.Org's server accepts only 193.
    #[must_use]
    pub fn opcode(self, opcode: Opcode) -> Self {
        Self { opcode, ..self }
    }

    /// Always uses this form.
    #[must_use]
    pub fn form(self, form: Form) -> Self {
        Self { form: Some(form), ..self }
    }

    /// The command that draws `count` elements of the enabled arrays, from `first` on.
    ///
    /// # Errors
    ///
    /// If the command is too long for its form or for [`MAX_COMMAND_BYTES`], if an enabled array
    /// lacks the elements, or if a texture unit other than 0 has its array enabled.
    pub fn encode(&self, arrays: &ClientArrays, mode: Mode, first: usize, count: usize) -> Result<Vec<u8>> {
        let layout = layout_of(arrays)?;
        check_value(i32::try_from(count).is_ok(), "count", count as f64, "at most 2^31 - 1")?;
        check_operation(first.checked_add(count).is_some(), "the range of elements overflows")?;
        let (form, length) = self.measure(layout.bytes(count as u32))?;
        let mut sources = Sources::new();
        if count > 0 {
            arrays.read(arrays.state.enabled, &(first..first + count), &mut sources)?;
        }

        let counts = [count as u32, layout.arrays.len() as u32, mode.to_gl()];
        let record = |info: &ArrayInfo| [info.component().to_gl(), info.size() as u32, info.array().to_gl()];
        let words = counts.into_iter().chain(layout.arrays.iter().flat_map(record));
        let mut head = form.prefix(length, self.opcode, self.byte_order);
        head.extend(words.flat_map(|word| self.byte_order.card32(word)));

        let mut bytes = allocate(length, "the command")?;
        let (start, vertices) = bytes.split_at_mut(head.len());
        start.copy_from_slice(&head);
        for info in &layout.arrays {
            for source in sources.iter().filter(|source| source.attribute == info.array().attribute(0)) {
                for (index, vertex) in vertices.chunks_exact_mut(layout.stride).enumerate() {
                    let element = &source.bytes[index * source.step..][..info.range().len()];
                    vertex[info.range()].copy_from_slice(element);
                }
            }
        }
        if self.byte_order != ByteOrder::NATIVE {
            layout.swap(vertices);
        }
        Ok(bytes)
    }

    /// The form and length of a command with `body` bytes after its header.
    fn measure(&self, body: u64) -> Result<(Form, usize)> {
        let length = |form: Form| form.header_bytes() as u64 + body;
        let fits_short = length(Form::Short) <= u16::MAX.into();
        let form = self.form.unwrap_or(if fits_short { Form::Short } else { Form::Large });
        let (fits, expected) = match form {
            Form::Short => (fits_short, "at most 65532 bytes in the short form"),
            Form::Large => (length(form) <= MAX_COMMAND_BYTES as u64, "at most 256 MiB"),
        };
        check_value(fits, "command length", length(form) as f64, expected)?;
        Ok((form, length(form) as usize))
    }
}

fn layout_of(arrays: &ClientArrays) -> Result<Layout> {
    let enabled = arrays.state.enabled;
    let infos = FIXED_ORDER.into_iter().filter(|array| enabled.contains(array.attribute(0))).map(|array| {
        let format = arrays.pointer_of(array.attribute(0)).format;
        ArrayInfo::new(array, format.size.into(), format.component)
    });
    let layout = Layout::new(infos.collect(), DataOrder::Fixed);
    check_operation(
        layout.arrays.len() == enabled.len(),
        "the DrawArrays command carries the arrays of OpenGL 1.1, with the texture coordinates of unit 0 only",
    )?;
    let is_bgra = enabled.into_iter().any(|attribute| arrays.pointer_of(attribute).format.bgra);
    check_operation(!is_bgra, "the DrawArrays command carries no colours in BGRA order")?;
    Ok(layout)
}
