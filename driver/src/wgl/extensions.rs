//! The calls that are found by name, and the string that lists their extensions.

use std::{
    ffi::{CStr, c_char},
    ptr,
};

use windows_sys::Win32::Foundation::ERROR_PROC_NOT_FOUND;

use super::{
    choose, context,
    error::{ERROR_INVALID_PARAMETER, call, require},
    format, swap,
};
use crate::{
    gl,
    win32::Dc,
    wsi::{Address, address_of},
};

const EXTENSIONS: &CStr = c"WGL_ARB_create_context WGL_ARB_create_context_profile WGL_ARB_extensions_string \
    WGL_ARB_framebuffer_sRGB WGL_ARB_make_current_read WGL_ARB_multisample WGL_ARB_pixel_format \
    WGL_EXT_extensions_string WGL_EXT_framebuffer_sRGB WGL_EXT_swap_control";

extern "system" fn string() -> *const c_char {
    EXTENSIONS.as_ptr()
}

extern "system" fn string_for(_: Dc) -> *const c_char {
    string()
}

fn find(name: &str) -> Option<Address> {
    address_of! { name;
        "wglChoosePixelFormatARB" => choose::choose_by_attributes,
        "wglCreateContextAttribsARB" => context::create_with_attributes,
        "wglGetCurrentReadDCARB" => context::get_current_read_dc,
        "wglGetExtensionsStringARB" => string_for,
        "wglGetExtensionsStringEXT" => string,
        "wglGetPixelFormatAttribfvARB" => format::get_floats,
        "wglGetPixelFormatAttribivARB" => format::get_integers,
        "wglGetSwapIntervalEXT" => swap::get_interval,
        "wglMakeContextCurrentARB" => context::make_context_current,
        "wglSwapIntervalEXT" => swap::set_interval,
    }
}

/// A command that relicgl lacks gives null, which is how Windows programs test for one.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglGetProcAddress(name: *const c_char) -> Address {
    call(ptr::null(), || {
        require(!name.is_null(), ERROR_INVALID_PARAMETER)?;
        // SAFETY: the caller passes a C string.
        let name = unsafe { CStr::from_ptr(name) };
        let found = name.to_str().ok().and_then(find).or_else(|| gl::entry_point(name));
        found
            .ok_or(ERROR_PROC_NOT_FOUND)
            .inspect_err(|_| log::debug!("the program looked in vain for {name:?}"))
    })
}
