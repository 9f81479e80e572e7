//! The outcome of a call, and `eglGetError`.

use std::{cell::Cell, ffi::c_uint};

use super::token;
use crate::{process, wsi::explain};

pub type Boolean = c_uint;

/// The failure is an EGL error code.
pub type Result<T> = std::result::Result<T, i32>;

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(token::SUCCESS) };
}

/// Runs the body of a call, and keeps its outcome for `eglGetError`.
pub fn call<T: Copy>(failure: T, body: impl FnOnce() -> Result<T>) -> T {
    let result = process::enter(Err(token::BAD_ACCESS), body);
    ERROR.set(result.err().unwrap_or(token::SUCCESS));
    result.unwrap_or(failure)
}

pub fn boolean(body: impl FnOnce() -> Result<()>) -> Boolean {
    call(0, || body().map(|()| 1))
}

pub extern "C" fn get_error() -> i32 {
    ERROR.replace(token::SUCCESS)
}

pub fn require(condition: bool, error: i32) -> Result<()> {
    if condition { Ok(()) } else { Err(error) }
}

/// The library fails to make something only for want of resources.
pub fn out_of_resources(error: relicgl::Error) -> i32 {
    explain(&error);
    token::BAD_ALLOC
}
