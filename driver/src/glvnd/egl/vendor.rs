//! The handshake of `glvnd/libeglabi.h`, and the table of functions.

use std::{
    ffi::{c_char, c_int, c_uint, c_void},
    ptr,
};

use super::{
    api, choose, context, display,
    error::{Boolean, get_error},
    query, surface, swap,
};
use crate::{
    glvnd::{Name, proc_address},
    handles::Handle,
    wsi::{Address, address_of, attributes::Words},
};

const ABI_MAJOR: u32 = 0;
const PLATFORM_EXTENSIONS_STRING: c_int = 0;

/// The start of `__EGLapiExports`.
#[repr(C)]
#[derive(Clone, Copy)]
struct Exports {
    _thread_init: usize,
    current_api: extern "C" fn() -> c_uint,
}

/// The start of `__EGLapiImports`. The rest is optional, and libEGL zeroes it.
#[repr(C)]
struct Imports {
    get_platform_display: extern "C" fn(c_uint, display::NativeDisplay, Words<isize>) -> Handle,
    get_supports_api: extern "C" fn(c_uint) -> Boolean,
    get_vendor_string: extern "C" fn(c_int) -> *const c_char,
    get_proc_address: extern "C" fn(Name) -> Address,
    get_dispatch_address: extern "C" fn(Name) -> Address,
    set_dispatch_index: extern "C" fn(Name, c_int),
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __egl_Main(
    version: u32,
    exports: *const Exports,
    _: *mut c_void,
    imports: *mut Imports,
) -> Boolean {
    if version >> 16 != ABI_MAJOR {
        return 0;
    }
    // SAFETY: in this version of the ABI both tables are at least as long as ours.
    unsafe {
        api::ask_through(exports.read().current_api);
        imports.write(Imports {
            get_platform_display: display::get_platform_display,
            get_supports_api: api::is_supported,
            get_vendor_string,
            get_proc_address,
            get_dispatch_address,
            set_dispatch_index,
        });
    }
    1
}

extern "C" fn get_vendor_string(name: c_int) -> *const c_char {
    if name == PLATFORM_EXTENSIONS_STRING {
        c"EGL_EXT_platform_wayland EGL_EXT_platform_x11 EGL_KHR_platform_wayland EGL_KHR_platform_x11 \
        EGL_MESA_platform_surfaceless"
            .as_ptr()
    } else {
        ptr::null()
    }
}

/// libEGL has stubs of its own for every function in the table below, so there are none to offer.
extern "C" fn get_dispatch_address(_: Name) -> Address {
    ptr::null()
}

extern "C" fn set_dispatch_index(_: Name, _: c_int) {}

extern "C" fn get_proc_address(name: Name) -> Address {
    proc_address(&name, |name| {
        address_of! { name;
            "eglBindTexImage" => query::use_as_texture,
            "eglChooseConfig" => choose::choose_config,
            "eglCopyBuffers" => swap::copy_buffers,
            "eglCreateContext" => context::create_context,
            "eglCreatePbufferFromClientBuffer" => surface::create_pbuffer_from_client_buffer,
            "eglCreatePbufferSurface" => surface::create_pbuffer_surface,
            "eglCreatePixmapSurface" => surface::create_pixmap_surface,
            "eglCreatePlatformPixmapSurface" => surface::create_platform_pixmap_surface::<isize>,
            "eglCreatePlatformPixmapSurfaceEXT" => surface::create_platform_pixmap_surface::<i32>,
            "eglCreatePlatformWindowSurface" => surface::create_platform_window_surface::<isize>,
            "eglCreatePlatformWindowSurfaceEXT" => surface::create_platform_window_surface::<i32>,
            "eglCreateWindowSurface" => surface::create_window_surface,
            "eglDestroyContext" => context::destroy_context,
            "eglDestroySurface" => surface::destroy_surface,
            "eglGetConfigAttrib" => choose::get_config_attrib,
            "eglGetConfigs" => choose::get_configs,
            "eglGetError" => get_error,
            "eglInitialize" => display::initialize,
            "eglMakeCurrent" => context::make_current,
            "eglQueryContext" => context::query_context,
            "eglQueryString" => display::query_string,
            "eglQuerySurface" => query::query_surface,
            "eglReleaseTexImage" => query::use_as_texture,
            "eglReleaseThread" => context::release_thread,
            "eglSurfaceAttrib" => query::surface_attrib,
            "eglSwapBuffers" => swap::swap_buffers,
            "eglSwapInterval" => swap::swap_interval,
            "eglTerminate" => display::terminate,
            "eglWaitClient" => swap::wait_client,
            "eglWaitGL" => swap::wait_client,
            "eglWaitNative" => swap::wait_native,
        }
    })
}
