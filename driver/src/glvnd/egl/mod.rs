//! EGL 1.4 for `EGL_OPENGL_API`, on X11 or with no window system.
//!
//! | file | job |
//! |---|---|
//! | `vendor` | the handshake with libEGL, and the table of functions |
//! | `display` | displays, and the objects that each one owns while it is initialized |
//! | `config` | configs, and picking and sorting them |
//! | `context`, `surface` | making, binding, querying and destroying those |
//! | `swap` | swapping, copying and waiting |

mod config;
mod context;
mod display;
mod surface;
mod swap;
mod vendor;

#[allow(dead_code, reason = "the registry's whole list")]
mod token {
    include!(concat!(env!("OUT_DIR"), "/egl_tokens.rs"));
}

use std::{cell::Cell, ffi::c_uint};

use crate::process;

type Boolean = c_uint;

/// The failure is an EGL error code.
type Result<T> = std::result::Result<T, i32>;

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(token::SUCCESS) };
}

/// Runs the body of a call, and keeps its outcome for `eglGetError`.
fn call<T: Copy>(failure: T, body: impl FnOnce() -> Result<T>) -> T {
    let result = process::enter(Err(token::BAD_ACCESS), body);
    ERROR.set(result.err().unwrap_or(token::SUCCESS));
    result.unwrap_or(failure)
}

fn boolean(body: impl FnOnce() -> Result<()>) -> Boolean {
    call(0, || body().map(|()| 1))
}

extern "C" fn get_error() -> i32 {
    ERROR.replace(token::SUCCESS)
}

fn require(condition: bool, error: i32) -> Result<()> {
    if condition { Ok(()) } else { Err(error) }
}

/// The library fails to make something only for want of resources.
fn out_of_resources(error: relicgl::Error) -> i32 {
    super::explain(&error);
    token::BAD_ALLOC
}
