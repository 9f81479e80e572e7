//! The program's memory, behind the pointers that it passes.
//!
//! Only C makes an [`In`] or an [`Out`], and GL obliges it to back each with as many values as the
//! command uses. What can be told from the address alone is checked here: null, and ranges that no
//! process can have.

use std::borrow::Cow;
use std::{ptr, slice};

use bytemuck::Pod;
use relicgl::{AddressSpace, Error, Result};

/// No system maps the first page. An address there is mostly an offset with no buffer bound.
const LOWEST_ADDRESS: u64 = 4096;
/// Five levels of page tables leave a process this much.
const ADDRESS_LIMIT: u64 = 1 << 56;

#[inline]
fn could_be_mapped(address: usize, bytes: usize) -> bool {
    let fits = address.checked_add(bytes).is_some_and(|end| end as u64 <= ADDRESS_LIMIT);
    fits && address as u64 >= LOWEST_ADDRESS && isize::try_from(bytes).is_ok()
}

fn check_range<T>(start: *const T, count: usize) -> Result<()> {
    if could_be_mapped(start.addr(), count.saturating_mul(size_of::<T>())) {
        Ok(())
    } else {
        Err(bad_pointer(start.addr()))
    }
}

#[cold]
fn bad_pointer(address: usize) -> Error {
    Error::InvalidValue {
        what: "pointer",
        value: address as f64,
        expected: "the address of the command's data",
    }
}

/// A pointer to values that a command reads. It need not be aligned.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct In<T>(*const T);

impl<T: Pod> In<T> {
    /// The address, for an array to keep, or the offset that stands in its place.
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    /// The one value of a command that takes a fixed number of them.
    #[inline(always)]
    pub fn read(self) -> Result<T> {
        if self.0.is_null() {
            return Err(bad_pointer(0));
        }
        // SAFETY: it is not null, so the program vouches for a `T`, and any bits are one.
        Ok(unsafe { self.0.read_unaligned() })
    }

    /// # Safety
    /// GL's specification has the command read `count` values. The slice ends with the call.
    pub unsafe fn slice<'a>(self, count: usize) -> Result<Cow<'a, [T]>> {
        // SAFETY: these are the bytes of the values that the caller vouches for.
        let bytes = unsafe { In(self.0.cast()).bytes(count.saturating_mul(size_of::<T>())) }?;
        Ok(bytemuck::try_cast_slice(bytes)
            .map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::from))
    }
}

impl In<u8> {
    /// For a pointer that came in an array of them.
    pub fn at(address: usize) -> Self {
        Self(ptr::with_exposed_provenance(address))
    }

    /// # Safety
    /// GL's specification has the command read up to a NUL. The slice ends with the call.
    pub unsafe fn until_nul<'a>(self) -> Result<&'a [u8]> {
        check_range(self.0, 1)?;
        // SAFETY: the address is possible, and the caller vouches for the string.
        Ok(unsafe { std::ffi::CStr::from_ptr(self.0.cast()) }.to_bytes())
    }

    /// # Safety
    /// As for [`slice`](Self::slice).
    pub unsafe fn bytes<'a>(self, count: usize) -> Result<&'a [u8]> {
        if count == 0 {
            return Ok(&[]);
        }
        check_range(self.0, count)?;
        // SAFETY: the range is possible, and the caller vouches for its memory.
        Ok(unsafe { slice::from_raw_parts(self.0, count) })
    }

    /// For the commands to which null means no data.
    ///
    /// # Safety
    /// As for [`slice`](Self::slice).
    pub unsafe fn optional_bytes<'a>(self, count: usize) -> Result<Option<&'a [u8]>> {
        // SAFETY: the caller's promise is the same.
        (!self.0.is_null()).then(|| unsafe { self.bytes(count) }).transpose()
    }
}

/// A pointer to room for a command's results.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Out<T>(*mut T);

impl<T> Default for Out<T> {
    fn default() -> Self {
        Self(ptr::null_mut())
    }
}

impl<T: Pod> Out<T> {
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    pub fn as_bytes(self) -> Out<u8> {
        Out(self.0.cast())
    }

    /// Fails if there cannot be room for `count` values.
    pub fn check_room(self, count: usize) -> Result<()> {
        if count == 0 { Ok(()) } else { check_range(self.0, count) }
    }

    /// Stores the result of a command that has just one.
    pub fn write(self, value: T) -> Result<()> {
        // SAFETY: every command that is given room has it for at least one value.
        unsafe { self.write_all([value].into_iter()) }
    }

    /// The same, for a result that null says is not wanted.
    pub fn write_if_wanted(self, value: T) -> Result<()> {
        if self.0.is_null() { Ok(()) } else { self.write(value) }
    }

    /// # Safety
    /// GL's specification has the command write this many values.
    pub unsafe fn write_all(self, values: impl ExactSizeIterator<Item = T>) -> Result<()> {
        self.check_room(values.len())?;
        for (index, value) in values.enumerate() {
            // SAFETY: the range is possible, and the caller vouches for its memory.
            unsafe { self.0.add(index).write_unaligned(value) };
        }
        Ok(())
    }
}

impl Out<u8> {
    /// # Safety
    /// GL's specification has the command write within `count` bytes. The slice ends with the call.
    pub unsafe fn bytes<'a>(self, count: usize) -> Result<&'a mut [u8]> {
        if count == 0 {
            return Ok(&mut []);
        }
        self.check_room(count)?;
        // SAFETY: the range is possible, and the caller vouches for its memory.
        Ok(unsafe { slice::from_raw_parts_mut(self.0, count) })
    }
}

/// Where client arrays and indices lie. It must be given only addresses that came from the program.
pub struct ProgramMemory;

impl AddressSpace for ProgramMemory {
    #[inline]
    fn bytes(&self, address: usize, length: usize) -> Option<&[u8]> {
        // SAFETY: the library asks only for elements that the program is drawing, which GL obliges
        // it to keep readable and unchanged until the draw returns.
        could_be_mapped(address, length)
            .then(|| unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(address), length) })
    }
}
