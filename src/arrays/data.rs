//! The memory behind an array.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use bytemuck::NoUninit;

use super::buffer::{Buffer, Contents};
use crate::{Error, Result};

/// Memory that is known by address and has no known end, as behind a C pointer.
///
/// relicgl asks only during a draw, for the bytes from the first element that it uses to the last. Of
/// those, it touches no page that holds no drawn element. For static elements, those of earlier draws
/// count too.
pub trait AddressSpace: Sync {
    /// The `length` bytes at `address`, or `None` if they cannot be read.
    fn bytes(&self, address: usize, length: usize) -> Option<&[u8]>;
}

/// Where an array's first element lies: in a slice, or in a buffer object
/// ([`Context::bound_data`](crate::Context::bound_data)).
#[derive(Clone)]
pub struct ArrayData<'a>(Memory<'a>);

#[derive(Clone)]
enum Memory<'a> {
    Slice(&'a [u8]),
    Foreign(&'a dyn AddressSpace, usize),
    Buffer(Arc<Buffer>, usize),
    /// No pointer was given, or its buffer object is gone. The number is what a query returns.
    Nowhere(usize),
}

/// Bytes that stay as they are for the length of a draw.
pub(crate) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Shared(Arc<Contents>, Range<usize>),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(contents, range) => &contents.bytes[range.clone()],
        }
    }
}

pub(crate) const PAST_THE_END: Error = Error::InvalidOperation("the draw reaches past the end of an array");
pub(crate) const NO_DATA: Error = Error::InvalidOperation("an enabled array has no data");

impl<'a> ArrayData<'a> {
    pub(crate) const NOWHERE: Self = Self(Memory::Nowhere(0));

    /// The data at `address`. An array at address 0 cannot be drawn.
    #[doc(hidden)]
    pub fn foreign(space: &'a dyn AddressSpace, address: usize) -> Self {
        if address == 0 { Self::NOWHERE } else { Self(Memory::Foreign(space, address)) }
    }

    pub(crate) fn in_buffer(buffer: Arc<Buffer>, offset: usize) -> Self {
        Self(Memory::Buffer(buffer, offset))
    }

    /// The data `bytes` further on.
    pub fn offset(&self, bytes: usize) -> Self {
        Self(match &self.0 {
            Memory::Slice(slice) => Memory::Slice(&slice[bytes.min(slice.len())..]),
            Memory::Foreign(space, address) => Memory::Foreign(*space, address.saturating_add(bytes)),
            Memory::Buffer(buffer, offset) => Memory::Buffer(buffer.clone(), offset.saturating_add(bytes)),
            Memory::Nowhere(address) => Memory::Nowhere(address.saturating_add(bytes)),
        })
    }

    /// What `glGetPointerv` gives: an address, or an offset into a buffer object.
    pub(crate) fn address(&self) -> usize {
        match self.0 {
            Memory::Slice(slice) => slice.as_ptr().addr(),
            Memory::Foreign(_, address) | Memory::Buffer(_, address) | Memory::Nowhere(address) => address,
        }
    }

    pub(crate) fn is_nowhere(&self) -> bool {
        matches!(self.0, Memory::Nowhere(_))
    }

    pub(crate) fn buffer(&self) -> Option<&Arc<Buffer>> {
        if let Memory::Buffer(buffer, _) = &self.0 { Some(buffer) } else { None }
    }

    /// Lets go of `buffer`, if that is where the data lies.
    pub(crate) fn detach(&mut self, buffer: &Arc<Buffer>) {
        if self.buffer().is_some_and(|own| Arc::ptr_eq(own, buffer)) {
            self.0 = Memory::Nowhere(self.address());
        }
    }

    /// `read`, for data that is in client memory and readable: the quick way, with no error to build.
    #[inline(always)]
    pub(crate) fn borrow(&self, start: usize, length: usize) -> Option<&'a [u8]> {
        match self.0 {
            Memory::Slice(slice) => slice.get(start..)?.get(..length),
            Memory::Foreign(space, address) => space.bytes(address.checked_add(start)?, length),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn read(&self, start: usize, length: usize) -> Result<Bytes<'a>> {
        self.borrow(start, length)
            .map_or_else(|| self.read_elsewhere(start, length), |bytes| Ok(Bytes::Borrowed(bytes)))
    }

    fn read_elsewhere(&self, start: usize, length: usize) -> Result<Bytes<'a>> {
        let Memory::Buffer(buffer, offset) = &self.0 else {
            return Err(if self.is_nowhere() { NO_DATA } else { PAST_THE_END });
        };
        let (contents, start) = (buffer.contents()?, offset.saturating_add(start));
        let range = start..start.saturating_add(length);
        if range.end <= contents.bytes.len() { Ok(Bytes::Shared(contents, range)) } else { Err(PAST_THE_END) }
    }

    /// The bytes from here to the end of the buffer object, if that is where the data lies.
    pub(crate) fn left_in_buffer(&self) -> Option<usize> {
        let Memory::Buffer(buffer, offset) = &self.0 else { return None };
        buffer.with_contents(|contents| contents.bytes.len().saturating_sub(*offset)).ok()
    }

    /// What `convert` makes of `length` bytes at `start` in a buffer object, unless they cannot be read.
    #[inline(never)]
    pub(crate) fn convert_in_buffer<R>(
        &self,
        start: usize,
        length: usize,
        convert: impl FnOnce(&[u8]) -> R,
    ) -> Option<R> {
        let Memory::Buffer(buffer, offset) = &self.0 else { return None };
        let start = offset.checked_add(start)?;
        buffer.with_contents(|contents| contents.bytes.get(start..)?.get(..length).map(convert)).ok()?
    }

    /// Whether nothing is known of the memory between the elements that a draw uses.
    pub(crate) fn is_foreign(&self) -> bool {
        matches!(self.0, Memory::Foreign(..))
    }
}

impl<'a, T: NoUninit> From<&'a [T]> for ArrayData<'a> {
    fn from(slice: &'a [T]) -> Self {
        Self(Memory::Slice(bytemuck::cast_slice(slice)))
    }
}

impl<'a, T: NoUninit, const N: usize> From<&'a [T; N]> for ArrayData<'a> {
    fn from(array: &'a [T; N]) -> Self {
        array.as_slice().into()
    }
}

impl<'a, T: NoUninit> From<&'a Vec<T>> for ArrayData<'a> {
    fn from(vector: &'a Vec<T>) -> Self {
        vector.as_slice().into()
    }
}

impl fmt::Debug for ArrayData<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "ArrayData({:#x})", self.address())
    }
}
