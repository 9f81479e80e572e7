//! The pointers that come with window-system calls.

use std::ffi::{CStr, c_char};

/// Where a C caller wants a result. Only C makes one, and vouches that it is null or writable.
#[repr(transparent)]
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// Fills the start of an array.
    ///
    /// # Safety
    /// It is not null, and has room for all of `values`.
    pub unsafe fn set_all(&self, values: impl Iterator<Item = T>) {
        for (index, value) in values.enumerate() {
            // SAFETY: the caller vouches for the room.
            unsafe { self.0.add(index).write(value) };
        }
    }

    pub fn set(&self, value: T) {
        if !self.is_null() {
            // SAFETY: it is not null, so it is writable.
            unsafe { self.0.write(value) };
        }
    }
}

/// A function's name. Only GLVND makes one, from a C string that lasts for the call.
#[repr(transparent)]
pub struct Name(*const c_char);

impl Name {
    pub fn as_c_str(&self) -> &CStr {
        // SAFETY: see the type.
        unsafe { CStr::from_ptr(self.0) }
    }

    pub fn as_str(&self) -> &str {
        self.as_c_str().to_str().unwrap_or_default()
    }
}
