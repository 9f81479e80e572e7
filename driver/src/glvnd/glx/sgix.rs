//! SGIX_fbconfig, the forerunner of GLX 1.3's configs.
//!
//! libGLX must learn which vendor owns each config, context and pixmap, and knows only GLX 1.3's calls.
//! So these are libGLX's own functions under other names, or call those, and serve any vendor.

use std::{
    ffi::{c_int, c_void},
    ptr,
    sync::LazyLock,
};

use libloading::Library;
use x11_dl::xlib::XVisualInfo;

use super::{Display, END, Xid, config::ConfigHandle, token::FBCONFIG_ID};
use crate::wsi::Address;

/// # Safety
/// `F` must be the type of the function, or an address.
unsafe fn of_libglx<F: Copy>(name: &str) -> Option<F> {
    // SAFETY: it has loaded this driver, so it is loaded already.
    static LIBGLX: LazyLock<Option<Library>> = LazyLock::new(|| unsafe { Library::new("libGLX.so.0") }.ok());
    // SAFETY: the caller vouches for the type, and the library stays loaded.
    unsafe { LIBGLX.as_ref()?.get::<F>(name.as_bytes()).ok().map(|function| *function) }
}

pub fn address(name: &str) -> Option<Address> {
    let twin = match name {
        "glXChooseFBConfigSGIX" => "glXChooseFBConfig",
        "glXCreateContextWithConfigSGIX" => "glXCreateNewContext",
        "glXGetFBConfigAttribSGIX" => "glXGetFBConfigAttrib",
        "glXGetVisualFromFBConfigSGIX" => "glXGetVisualFromFBConfig",
        "glXCreateGLXPixmapWithConfigSGIX" => return Some(create_pixmap as Address),
        "glXGetFBConfigFromVisualSGIX" => return Some(config_of_visual as Address),
        _ => return None,
    };
    // SAFETY: it is an address.
    unsafe { of_libglx(twin) }
}

extern "C" fn create_pixmap(display: Display, config: ConfigHandle, pixmap: Xid) -> Xid {
    type CreatePixmap = extern "C" fn(Display, ConfigHandle, Xid, *const c_int) -> Xid;
    // SAFETY: that is its type.
    let create = unsafe { of_libglx::<CreatePixmap>("glXCreatePixmap") };
    create.map_or(0, |create| create(display, config, pixmap, ptr::null()))
}

extern "C" fn config_of_visual(display: Display, visual: Option<&XVisualInfo>) -> ConfigHandle {
    type GetConfig = extern "C" fn(Display, &XVisualInfo, c_int, &mut c_int) -> c_int;
    type Choose = extern "C" fn(Display, c_int, &[c_int; 3], &mut c_int) -> *mut ConfigHandle;
    // SAFETY: those are their types.
    let functions =
        unsafe { of_libglx::<GetConfig>("glXGetConfig").zip(of_libglx::<Choose>("glXChooseFBConfig")) };
    let (Some((get_config, choose)), Some(visual)) = (functions, visual) else { return ptr::null() };
    let (mut id, mut count) = (0, 0);
    if get_config(display, visual, FBCONFIG_ID, &mut id) != 0 {
        return ptr::null();
    }
    let configs = choose(display, visual.screen, &[FBCONFIG_ID, id, END], &mut count);
    // SAFETY: the array is null, or holds a config and came from `malloc`, as all that `XFree` takes does.
    unsafe {
        let config = configs.as_ref().map_or(ptr::null(), |&first| first);
        libc::free(configs.cast::<c_void>());
        config
    }
}
