//! A command that has been checked, and drawing it.

use std::borrow::Cow;
use std::fmt;

use super::layout::Layout;
use super::{ArrayInfo, ByteOrder, Form, Opcode};
use crate::memory::copy;
use crate::{Array, ArrayData, ClientArrays, Context, Mode, Result};

/// A valid `DrawArrays` command, which borrows the bytes that it was decoded from.
///
/// ```
/// # use relicgl::{*, wire::*};
/// # let (colors, points) = ([[1_u8, 2, 3], [4, 5, 6]], [[0_i16; 2]; 2]);
/// # let mut arrays = ClientArrays::new();
/// # arrays.color_pointer(Array::new(&colors))?;
/// # arrays.vertex_pointer(Array::new(&points))?;
/// # arrays.enable(ClientArray::Color);
/// # arrays.enable(ClientArray::Vertex);
/// # let bytes = Encoder::new(ByteOrder::Little).encode(&arrays, Mode::Lines, 0, 2)?;
/// let command = Decoder::new(ByteOrder::Little).decode(&bytes)?;
/// let color = command.arrays().iter().find(|info| info.array() == ClientArray::Color).unwrap();
/// let second_vertex = &command.vertex_data()[command.stride()..];
/// assert_eq!(second_vertex[color.range()], [4, 5, 6]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Command<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) byte_order: ByteOrder,
    pub(super) form: Form,
    pub(super) opcode: Opcode,
    pub(super) mode: Mode,
    pub(super) count: usize,
    pub(super) layout: Layout,
}

impl<'a> Command<'a> {
    /// The whole command. The next one starts where these bytes end.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The order of its bytes, those of the vertex data too.
    pub fn byte_order(&self) -> ByteOrder {
        self.byte_order
    }

    /// The form that it came in.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The opcode that it came with.
    pub fn opcode(&self) -> Opcode {
        self.opcode
    }

    /// The primitives to draw.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The number of vertices.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Its arrays, in the order of their elements within a vertex.
    pub fn arrays(&self) -> &[ArrayInfo] {
        &self.layout.arrays
    }

    /// The bytes from one vertex to the next. It is 0 if there are no arrays.
    pub fn stride(&self) -> usize {
        self.layout.stride
    }

    /// VERTEX_DATA, as it came.
    pub fn vertex_data(&self) -> &'a [u8] {
        &self.bytes[self.bytes.len() - self.count * self.layout.stride..]
    }

    /// Calls `visit` with the command's arrays, given and enabled, such as to encode them again.
    /// The vertex data is copied only if its byte order is not this machine's.
    pub fn with_arrays<T>(&self, visit: impl FnOnce(&ClientArrays) -> Result<T>) -> Result<T> {
        let vertices = self.native_data()?;
        let mut arrays = ClientArrays::new();
        for info in self.arrays() {
            let data = ArrayData::from(&*vertices).offset(info.range().start);
            let array = Array::with_format(info.size(), info.component(), self.stride(), data);
            arrays.set_pointer(info.array(), array)?;
            arrays.enable(info.array());
        }
        visit(&arrays)
    }

    /// Executes the command with [`Context::draw_arrays`], in the context's present state.
    pub fn draw(&self, gl: &mut Context) -> Result<()> {
        self.with_arrays(|arrays| gl.draw_arrays(arrays, self.mode, 0, self.count))
    }

    fn native_data(&self) -> Result<Cow<'a, [u8]>> {
        let vertices = self.vertex_data();
        if self.byte_order == ByteOrder::NATIVE {
            return Ok(vertices.into());
        }
        let mut swapped = copy(vertices, "the vertex data")?;
        self.layout.swap(&mut swapped);
        Ok(swapped.into())
    }
}

impl fmt::Debug for Command<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Command")
            .field("opcode", &self.opcode)
            .field("mode", &self.mode)
            .field("count", &self.count)
            .field("arrays", &self.arrays())
            .finish_non_exhaustive()
    }
}
