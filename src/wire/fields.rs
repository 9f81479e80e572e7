//! The numbers of the protocol: byte order, a command's header, and reading within bounds.

use super::{DecodeError, Fault};

/// The byte order of an X connection, which its client chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// The least significant byte comes first.
    Little,
    /// The most significant byte comes first.
    Big,
}

impl ByteOrder {
    /// This machine's order.
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };

    pub(super) fn card16(self, number: u16) -> [u8; 2] {
        if self == Self::Big { number.to_be_bytes() } else { number.to_le_bytes() }
    }

    pub(super) fn card32(self, number: u32) -> [u8; 4] {
        if self == Self::Big { number.to_be_bytes() } else { number.to_le_bytes() }
    }
}

/// The two rendering opcodes. Their commands have the same body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Opcode {
    /// 193, of OpenGL 1.1.
    DrawArrays = 193,
    /// 4116, of EXT_vertex_array.
    DrawArraysExt = 4116,
}

impl Opcode {
    /// The opcode with this number, if it is one of the two.
    pub fn from_number(number: u32) -> Option<Self> {
        [Self::DrawArrays, Self::DrawArraysExt].into_iter().find(|&opcode| opcode as u32 == number)
    }
}

/// How wide a command's length and opcode are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Two bytes each, as in a Render request.
    Short,
    /// Four bytes each, as in a series of RenderLarge requests.
    Large,
}

impl Form {
    /// The bytes of the length and the opcode together.
    pub(super) const fn prefix_bytes(self) -> usize {
        match self {
            Self::Short => 4,
            Self::Large => 8,
        }
    }

    /// Where ARRAY_INFO starts: after the prefix, the two counts and the mode.
    pub(super) const fn header_bytes(self) -> usize {
        self.prefix_bytes() + 12
    }

    /// The start of a command of `length` bytes, which this form can hold.
    pub(super) fn prefix(self, length: usize, opcode: Opcode, order: ByteOrder) -> Vec<u8> {
        match self {
            Self::Short => [length as u16, opcode as u16].map(|field| order.card16(field)).concat(),
            Self::Large => [length as u32, opcode as u32].map(|field| order.card32(field)).concat(),
        }
    }
}

/// The protocol pads everything to a multiple of this many bytes.
pub(super) const UNIT: usize = 4;

/// A number that was read, and where.
#[derive(Clone, Copy)]
pub(super) struct Field<T> {
    pub value: T,
    pub offset: usize,
}

impl Field<u32> {
    /// What the number stands for, or `fault` here.
    pub fn parse<T>(
        self,
        meaning: impl FnOnce(u32) -> Option<T>,
        fault: fn(u32) -> Fault,
    ) -> Result<T, DecodeError> {
        meaning(self.value).ok_or(fault(self.value).at(self.offset))
    }
}

/// Reads fields one after another, and fails where the bytes end.
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    order: ByteOrder,
    offset: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], order: ByteOrder) -> Self {
        Self { bytes, order, offset: 0 }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8], DecodeError> {
        let rest = &self.bytes[self.offset..];
        let truncated = || Fault::Truncated { missing: length - rest.len() }.at(self.bytes.len());
        let taken = rest.get(..length).ok_or_else(truncated)?;
        self.offset += length;
        Ok(taken)
    }

    /// An unsigned number of `width` bytes, at most 4.
    pub fn number(&mut self, width: usize) -> Result<Field<u32>, DecodeError> {
        let offset = self.offset;
        let (bytes, append) = (self.take(width)?.iter(), |high: u32, &low: &u8| high << 8 | u32::from(low));
        let value = if self.order == ByteOrder::Big { bytes.fold(0, append) } else { bytes.rfold(0, append) };
        Ok(Field { value, offset })
    }

    pub fn card16(&mut self) -> Result<u16, DecodeError> {
        Ok(self.number(2)?.value as u16)
    }

    pub fn card32(&mut self) -> Result<Field<u32>, DecodeError> {
        self.number(4)
    }
}
