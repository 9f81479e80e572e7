//! What can be wrong with bytes from the wire.

use crate::{ClientArray, DataType};

/// A [`Fault`], and where it lies.
///
/// ```
/// use relicgl::wire::{ByteOrder, Decoder, Fault};
///
/// let bytes = [16, 0, 193, 0, 0, 0, 0, 0, 0, 0, 0, 0, 99, 0, 0, 0];
/// let error = Decoder::new(ByteOrder::Little).decode(&bytes).unwrap_err();
/// assert_eq!((error.offset(), error.fault()), (12, Fault::Mode(99)));
/// assert_eq!(error.to_string(), "at byte 12: primitive mode 99; expected 0 to 9");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at byte {offset}: {fault}")]
#[non_exhaustive]
pub struct DecodeError {
    offset: usize,
    fault: Fault,
}

impl DecodeError {
    /// Where the field at fault starts in the bytes given, or where they end if there are too few.
    /// For a [`Joiner`](super::Joiner) it is a place in the command that was being joined.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// What is wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// The same error, for bytes that lie `start` into longer ones.
    pub(super) fn after(self, start: usize) -> Self {
        self.fault.at(start + self.offset)
    }
}

/// Why bytes were refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The bytes end early.
    #[error("the data ends; expected at least {missing} more bytes")]
    Truncated {
        /// How many more are needed, at the least.
        missing: usize,
    },
    /// The command is not `DrawArrays`.
    #[error("opcode {0}; expected 193 or 4116")]
    Opcode(u32),
    /// A length field disagrees with the contents.
    #[error("a length of {stated} bytes; the contents take {actual}")]
    Length {
        /// The length that the field gives.
        stated: u64,
        /// The length that the contents have or, if it is too short even to describe them, need.
        actual: u64,
    },
    /// The command is longer than the limit.
    #[error("a length of {stated} bytes; expected at most {limit}")]
    TooLong {
        /// The length that the field gives.
        stated: u32,
        /// The limit.
        limit: usize,
    },
    /// The number of vertices is negative as a `GLsizei`.
    #[error("{0} vertices; expected at most 2^31 - 1")]
    VertexCount(u32),
    /// There are more arrays than kinds of array.
    #[error("{0} arrays; expected at most 8")]
    ArrayCount(u32),
    /// The token is not a primitive mode.
    #[error("primitive mode {0}; expected 0 to 9")]
    Mode(u32),
    /// The token is not a data type.
    #[error("data type {0:#06x}; expected 0x1400 to 0x1406, or 0x140a")]
    DataType(u32),
    /// The token is not an array.
    #[error("array type {0:#06x}; expected 0x8074 to 0x8079, 0x8457 or 0x845e")]
    Array(u32),
    /// An array is listed twice.
    #[error("the {0:?} array is listed twice")]
    RepeatedArray(ClientArray),
    /// The array cannot have that many components.
    #[error("the {0:?} array cannot have size {1}")]
    IllegalSize(ClientArray, i32),
    /// The array cannot have that data type.
    #[error("the {0:?} array cannot have type {1:?}")]
    IllegalType(ClientArray, DataType),
    /// The GLX request is not RenderLarge.
    #[error("GLX request {0}; expected 2, RenderLarge")]
    Request(u8),
    /// A RenderLarge request is not the one that comes next.
    #[error("RenderLarge request {number} of {total}; expected {expected_number} of {expected_total}")]
    Sequence {
        /// Its number.
        number: u16,
        /// The total that it gives.
        total: u16,
        /// The number that comes next.
        expected_number: u16,
        /// The total that the first request gave, and at least 1.
        expected_total: u16,
    },
    /// A RenderLarge request is for another context than the first of its series.
    #[error("context tag {found}; expected {expected}")]
    ContextTag {
        /// Its tag.
        found: u32,
        /// The tag of the first request.
        expected: u32,
    },
    /// There is no memory for the bytes that have arrived.
    #[error("out of memory for the command")]
    OutOfMemory,
}

impl Fault {
    pub(super) fn at(self, offset: usize) -> DecodeError {
        DecodeError { offset, fault: self }
    }
}
