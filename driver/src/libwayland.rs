//! Looks for the default Wayland server, and keeps libwayland quiet where there can be none.
//!
//! Mesa's Vulkan layer looks for one to learn which GPU drives the screen. Without `XDG_RUNTIME_DIR`, as
//! in a container or a cron job, libwayland then prints an error that is of no consequence.

use std::{
    env,
    ffi::{c_char, c_void},
    path::Path,
};

use libloading::Library;

/// It takes a format and a `va_list`.
type Handler = extern "C" fn(*const c_char, *mut c_void);

extern "C" fn discard(_format: *const c_char, _arguments: *mut c_void) {}

/// Fails unless the default socket takes a connection.
pub fn check_default_server() -> anyhow::Result<()> {
    // This one can be connected to only once, so it is left to the program.
    if env::var_os("WAYLAND_SOCKET").is_some() {
        return Ok(());
    }
    // SAFETY: it is a system library, and the functions have these types.
    unsafe {
        let library = Library::new("libwayland-client.so.0")?;
        let connect =
            library.get::<unsafe extern "C" fn(*const c_char) -> *mut c_void>(b"wl_display_connect")?;
        let disconnect = library.get::<unsafe extern "C" fn(*mut c_void)>(b"wl_display_disconnect")?;
        let display = connect(std::ptr::null());
        anyhow::ensure!(!display.is_null(), "no Wayland compositor answers on the default socket");
        disconnect(display);
    }
    Ok(())
}

pub fn silence_if_unusable() {
    let is_absolute = |name| env::var_os(name).is_some_and(|path| Path::new(&path).is_absolute());
    if is_absolute("XDG_RUNTIME_DIR")
        || is_absolute("WAYLAND_DISPLAY")
        || env::var_os("WAYLAND_SOCKET").is_some()
    {
        return;
    }
    // SAFETY: it is a system library, and the function has this type. The handler reads no argument, and
    // lasts, as the driver is never unloaded.
    unsafe {
        let Ok(library) = Library::new("libwayland-client.so.0") else { return };
        if let Ok(set_handler) = library.get::<unsafe extern "C" fn(Handler)>(b"wl_log_set_handler_client") {
            set_handler(discard);
        }
        // Unloaded, it would forget the handler.
        std::mem::forget(library);
    }
}
