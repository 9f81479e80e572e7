//! Which client API a thread has bound. libEGL keeps that.

use std::{ffi::c_uint, sync::OnceLock};

use super::{error::Boolean, token::OPENGL_API};

static CURRENT_API: OnceLock<extern "C" fn() -> c_uint> = OnceLock::new();

/// Keeps libEGL's function that tells.
pub fn ask_through(current_api: extern "C" fn() -> c_uint) {
    CURRENT_API.get_or_init(|| current_api);
}

pub extern "C" fn is_supported(api: c_uint) -> Boolean {
    (api.cast_signed() == OPENGL_API).into()
}

/// Whether this thread has bound `EGL_OPENGL_API`.
pub fn is_opengl() -> bool {
    CURRENT_API.get().is_some_and(|current_api| is_supported(current_api()) != 0)
}
