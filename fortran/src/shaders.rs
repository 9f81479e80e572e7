//! The routines of shaders that have `CHARACTER` arguments, whose lengths gfortran passes after all the others.

use std::{ptr, slice};

use crate::forward::{Address, call};

/// The text with no padding, and a NUL.
///
/// # Safety
/// `text` has `length` bytes.
unsafe fn for_c(text: *const u8, length: usize) -> Vec<u8> {
    // SAFETY: the caller vouches for the bytes.
    [unsafe { slice::from_raw_parts(text, length) }.trim_ascii_end(), b"\0"].concat()
}

/// The strings of `fglShaderSource` as one. Each with no length of its own is a line.
///
/// # Safety
/// `strings` has `count` of `size` bytes, and `lengths` is null or has `count` numbers.
unsafe fn joined(count: usize, strings: *const u8, size: usize, lengths: *const i32) -> Vec<u8> {
    let mut source = Vec::new();
    for n in 0..count {
        // SAFETY: the caller vouches for both arrays.
        let (string, length) = unsafe {
            (
                slice::from_raw_parts(strings.add(n * size), size),
                (!lengths.is_null()).then(|| *lengths.add(n)),
            )
        };
        match length.and_then(|length| usize::try_from(length).ok()) {
            Some(length) => source.extend(&string[..length.min(size)]),
            None => source.extend(string.trim_ascii_end().iter().chain(b"\n")),
        }
    }
    source
}

/// Lets `get` write a C string of up to `size` bytes, and stores that in `text` with blanks after it.
///
/// # Safety
/// `text` has room for `length` bytes.
unsafe fn padded(text: *mut u8, length: usize, size: i32, get: impl FnOnce(i32, *mut u8)) {
    let mut buffer = vec![0; length + 1];
    get(size.min(buffer.len().try_into().unwrap_or(i32::MAX)), buffer.as_mut_ptr());
    let end = buffer.iter().position(|&byte| byte == 0).unwrap_or(length);
    buffer[end..].fill(b' ');
    // SAFETY: the caller vouches for the room.
    unsafe { ptr::copy_nonoverlapping(buffer.as_ptr(), text, length) };
}

macro_rules! taking_names {
    ($($symbol:ident => $name:ident($($arg:ident),*) $(-> $result:ty)?;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $symbol($($arg: &u32,)* name: *const u8, length: usize) $(-> $result)? {
            // SAFETY: gfortran passes a string of `length` bytes, and the command takes a C string after its numbers.
            unsafe { call!($name($(*$arg => u32,)* for_c(name, length).as_ptr() => *const u8) $(-> $result)?) }
        }
    )*};
}

taking_names! {
    fglbindattriblocation_ => glBindAttribLocation(program, index);
    fglbindattriblocationarb_ => glBindAttribLocationARB(program, index);
    fglgetattriblocation_ => glGetAttribLocation(program) -> i32;
    fglgetattriblocationarb_ => glGetAttribLocationARB(program) -> i32;
    fglgetuniformlocation_ => glGetUniformLocation(program) -> i32;
    fglgetuniformlocationarb_ => glGetUniformLocationARB(program) -> i32;
}

/// Each row has the numbers before the text's size, and the results between that and the text.
macro_rules! giving_texts {
    ($($symbol:ident => $name:ident($($arg:ident),*; $($out:ident),*);)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $symbol($($arg: &u32,)* size: &i32, $($out: Address,)* text: *mut u8, room: usize) {
            // SAFETY: gfortran passes a string of `room` bytes, and the row repeats the C declaration.
            unsafe {
                padded(text, room, *size, |size, buffer| {
                    call!($name($(*$arg => u32,)* size => i32, $($out => Address,)* buffer => *mut u8))
                })
            }
        }
    )*};
}

giving_texts! {
    fglgetactiveattrib_ => glGetActiveAttrib(program, index; length, count, kind);
    fglgetactiveattribarb_ => glGetActiveAttribARB(program, index; length, count, kind);
    fglgetactiveuniform_ => glGetActiveUniform(program, index; length, count, kind);
    fglgetactiveuniformarb_ => glGetActiveUniformARB(program, index; length, count, kind);
    fglgetinfologarb_ => glGetInfoLogARB(object; length);
    fglgetprograminfolog_ => glGetProgramInfoLog(program; length);
    fglgetshaderinfolog_ => glGetShaderInfoLog(shader; length);
    fglgetshadersource_ => glGetShaderSource(shader; length);
    fglgetshadersourcearb_ => glGetShaderSourceARB(shader; length);
}

macro_rules! taking_sources {
    ($($symbol:ident => $name:ident;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $symbol(shader: &u32, count: &i32, strings: *const u8, lengths: *const i32, size: usize) {
            // SAFETY: gfortran passes `count` strings of `size` bytes. GL gets one string with its length, or a count
            // that it refuses.
            unsafe {
                let source = joined((*count).max(0) as usize, strings, size, lengths);
                let (start, length) = (source.as_ptr(), source.len() as i32);
                call!($name(*shader => u32, (*count).min(1) => i32, &start => &*const u8, &length => &i32))
            }
        }
    )*};
}

taking_sources! {
    fglshadersource_ => glShaderSource;
    fglshadersourcearb_ => glShaderSourceARB;
}
