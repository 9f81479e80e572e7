//! Routines with `CHARACTER` arguments or results.
//!
//! Fortran pads a string with blanks and does not end it with NUL. gfortran passes an argument's
//! length after all the others, and a result's buffer and length before them.

use std::ffi::{CStr, c_char};
use std::slice;

use crate::forward::call;

unsafe extern "C" {
    // The one command that is linked and not looked up. A Fortran program names no GL symbol
    // itself, so without it a linker run with --as-needed would drop the GL library.
    fn glGetString(name: u32) -> *const c_char;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fglgetstring_(result: *mut u8, length: usize, name: &u32) {
    // SAFETY: gfortran passes a buffer of `length` bytes, and GL returns null or a C string.
    unsafe { fill(slice::from_raw_parts_mut(result, length), glGetString(*name)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_error_(result: *mut u8, length: usize) {
    // SAFETY: gfortran passes a buffer of `length` bytes, and the call returns a C string.
    unsafe { fill(slice::from_raw_parts_mut(result, length), call!(relicgl_error() -> *const c_char)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_save_png_(path: *const u8, length: usize) -> i32 {
    // SAFETY: gfortran passes a string of `length` bytes.
    let padded = unsafe { slice::from_raw_parts(path, length) };
    let path = [padded.trim_ascii_end(), b"\0"].concat();
    // SAFETY: the call takes a C string, and `path` ends in NUL.
    unsafe { call!(relicgl_save_png(path.as_ptr() => *const u8) -> i32) }
}

/// Copies as much of `text` as fits, and pads it with blanks.
///
/// # Safety
/// `text` is null or a C string.
unsafe fn fill(result: &mut [u8], text: *const c_char) {
    result.fill(b' ');
    if !text.is_null() {
        // SAFETY: the caller vouches for `text`.
        let text = unsafe { CStr::from_ptr(text) }.to_bytes();
        let length = text.len().min(result.len());
        result[..length].copy_from_slice(&text[..length]);
    }
}
