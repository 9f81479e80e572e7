//! The calls of `include/relicgl.h`, which documents them.

use std::{
    cell::RefCell,
    ffi::{CStr, CString, c_char, c_int, c_uint, c_ulong, c_void},
    num::{NonZeroIsize, NonZeroU32},
    ptr::{self, NonNull},
    sync::{Arc, Mutex},
};

use anyhow::{Context as _, Result, bail, ensure};
use raw_window_handle as rwh;
use relicgl::limits::PALETTE_SIZE;

use crate::{
    buffers::Buffers,
    context::{self, Context},
    drawable::{Drawable, Targets},
    frame, gl,
    handles::{Handle, Handles},
    native::Native,
    process::{self, lock},
    window::Window,
};

const NO_SUCH_WINDOWS: &str = "this platform has no such windows";
const NO_CONTEXT: &str = "no context is current on this thread";

#[derive(Clone)]
struct Entry {
    context: Arc<Context>,
    drawable: Arc<Drawable>,
}

static CONTEXTS: Mutex<Handles<Entry>> = Mutex::new(Handles::new());

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

fn call<T>(failure: T, body: impl FnOnce() -> Result<T>) -> T {
    let text = match process::try_enter(|| body().map_err(|error| format!("{error:#}"))) {
        Ok(Ok(result)) => return result,
        Ok(Err(text)) => text,
        Err(refusal) => refusal.into(),
    };
    // A thread that is ending has nowhere to keep the message.
    let _ = MESSAGE.try_with(|message| message.replace(CString::new(text).unwrap_or_default()));
    failure
}

fn status(body: impl FnOnce() -> Result<()>) -> c_int {
    call(0, || body().map(|()| 1))
}

fn find(handle: Handle) -> Result<Entry> {
    lock(&CONTEXTS).get(handle).cloned().with_context(|| format!("{handle:?} is not a live context"))
}

fn current() -> Result<Targets> {
    context::targets().context(NO_CONTEXT)
}

fn with_gl<T>(body: impl FnOnce(&mut relicgl::Context) -> relicgl::Result<T>) -> Result<T> {
    Ok(context::with_gl(body).context(NO_CONTEXT)??)
}

fn natural(name: &str, value: c_int) -> Result<u32> {
    u32::try_from(value).ok().with_context(|| format!("{name} {value} is negative"))
}

fn non_null(name: &str, pointer: *mut c_void) -> Result<NonNull<c_void>> {
    NonNull::new(pointer).with_context(|| format!("the {name} is null"))
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_create_context(width: c_int, height: c_int, flags: c_uint, share: Handle) -> Handle {
    call(ptr::null_mut(), || {
        let buffers = Buffers::from_bits(flags).with_context(|| format!("unknown flags in {flags:#x}"))?;
        ensure!(
            !buffers.contains(Buffers::COLOR_INDEX)
                || !buffers
                    .intersects(Buffers::ALPHA | Buffers::ACCUM | Buffers::MULTISAMPLE | Buffers::SRGB),
            "a colour-index context has no alpha, accumulation or multisample buffer"
        );
        let share = if share.is_null() { None } else { Some(find(share)?.context) };
        let drawable = Drawable::new(buffers, (natural("width", width)?, natural("height", height)?), None)?;
        let context = Context::new(buffers, share.as_deref())?;
        Ok(lock(&CONTEXTS).insert(context, |context| Entry { context, drawable }))
    })
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_destroy_context(handle: Handle) {
    process::enter((), || {
        let Some(entry) = lock(&CONTEXTS).remove(handle) else { return };
        if entry.context.is_current() {
            context::release();
        }
        entry.drawable.framebuffer().detach_window();
        entry.drawable.set_native(None);
    });
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_make_current(handle: Handle) -> c_int {
    status(|| {
        if handle.is_null() {
            context::release();
            return Ok(());
        }
        let Entry { context, drawable } = find(handle)?;
        #[cfg(x11)]
        check_link_order()?;
        Ok(context.make_current(Some(Targets { draw: drawable.clone(), read: drawable }))?)
    })
}

/// Refuses a program that is linked with this library but whose `gl*` calls go to the system's, where
/// they would do nothing in silence. One that loaded it with `dlopen` looks its commands up itself.
#[cfg(x11)]
fn check_link_order() -> Result<()> {
    use libloading::os::unix::{Library, RTLD_LAZY};
    static IS_SHADOWED: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        // SAFETY: only libraries that are already loaded are opened, and the addresses are only compared.
        unsafe {
            let address =
                |library: &Library, name| library.get::<*const c_void>(name).ok().map(|found| *found);
            let program = Library::this();
            let mut system = ["libGL.so.1", "libOpenGL.so.0"]
                .into_iter()
                .filter_map(|name| Library::open(Some(name), RTLD_LAZY | libc::RTLD_NOLOAD).ok());
            address(&program, b"relicgl_make_current".as_slice()).is_some()
                && system.any(|library| address(&library, b"glClear") == address(&program, b"glClear"))
        }
    });
    ensure!(
        !*IS_SHADOWED,
        "the program's gl* calls go to another library; put -lrelicgl before -lGL, or leave -lGL out"
    );
    Ok(())
}

/// A window, and what its system does for a drawable.
type Found = (Window, Option<Arc<dyn Native>>);

fn attach(handle: Handle, is_native: bool, window: impl FnOnce() -> Result<Found>) -> c_int {
    status(|| {
        let entry = find(handle)?;
        ensure!(is_native, NO_SUCH_WINDOWS);
        let (window, native) = window()?;
        window.attach(entry.drawable.framebuffer())?;
        entry.drawable.set_native(native);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_attach_xlib(handle: Handle, display: *mut c_void, window: c_ulong) -> c_int {
    attach(handle, cfg!(x11), || {
        let _display = non_null("display", display)?;
        #[cfg(x11)]
        {
            // SAFETY: the caller passes an open display.
            let client = unsafe { crate::x11::Client::of(_display.as_ptr().cast()) }?;
            client.sync();
            if let Some(found) =
                crate::x11::XWindow::find(client.server(), Some(&client), crate::x11::xid(window))
            {
                return Ok((found.handle(), Some(found)));
            }
        }
        bail!("{window:#x} is not a window")
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_attach_xcb(
    handle: Handle,
    connection: *mut c_void,
    _screen: c_int,
    window: c_uint,
) -> c_int {
    attach(handle, cfg!(x11), || {
        let _connection = non_null("connection", connection)?;
        let _window = NonZeroU32::new(window).context("the window is 0")?;
        #[cfg(x11)]
        // SAFETY: the header has the caller keep the connection open.
        return unsafe { crate::x11::xcb_window(_connection, _screen, _window) }
            .map(|(window, native)| (window, Some(native)));
        #[cfg(not(x11))]
        bail!(NO_SUCH_WINDOWS)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_attach_wayland(
    handle: Handle,
    display: *mut c_void,
    surface: *mut c_void,
) -> c_int {
    attach(handle, cfg!(x11), || {
        let display = rwh::WaylandDisplayHandle::new(non_null("display", display)?);
        let surface = rwh::WaylandWindowHandle::new(non_null("surface", surface)?);
        // SAFETY: libwayland is thread-safe, and the header has the caller keep both objects alive.
        Ok((unsafe { Window::new(display, surface, None) }, None))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_attach_win32(handle: Handle, hwnd: *mut c_void) -> c_int {
    attach(handle, cfg!(windows), || {
        let _hwnd = NonZeroIsize::new(hwnd as isize).context("the window is null")?;
        #[cfg(windows)]
        return Ok((crate::win32::Hwnd(_hwnd).window(), None));
        #[cfg(not(windows))]
        bail!(NO_SUCH_WINDOWS)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_attach_appkit(handle: Handle, view: *mut c_void) -> c_int {
    attach(handle, cfg!(target_os = "macos"), || {
        let view = rwh::AppKitWindowHandle::new(non_null("view", view)?);
        // SAFETY: the header has the caller keep the view alive, and use the context on the main thread.
        // wgpu's Metal backend needs that one to make the view's layer, and to ask at each frame whether
        // its NSWindow is covered. The library does both, and drops the surface, on the calling thread.
        Ok((unsafe { Window::new(rwh::AppKitDisplayHandle::new(), view, None) }, None))
    })
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_resize(width: c_int, height: c_int) -> c_int {
    status(|| {
        let targets = current()?;
        targets.draw.framebuffer().resize(natural("width", width)?, natural("height", height)?)?;
        with_gl(|gl| targets.apply(gl))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_set_palette(first: c_int, count: c_int, rgb: *const [u8; 3]) -> c_int {
    status(|| {
        let (first, count) = (natural("first", first)? as usize, natural("count", count)? as usize);
        ensure!(
            first + count <= PALETTE_SIZE,
            "{count} entries from {first} on; the palette has {PALETTE_SIZE}"
        );
        ensure!(!rgb.is_null(), "the colours are null");
        // SAFETY: the caller passes `count` colours.
        let colors = unsafe { std::slice::from_raw_parts(rgb, count) };
        Ok(current()?.draw.framebuffer().set_palette(first, colors)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_set_swap_interval(interval: c_int) -> c_int {
    status(|| {
        current()?.draw.set_swap_interval(natural("interval", interval)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_present() -> c_int {
    status(|| {
        current()?;
        Ok(frame::end_frame(relicgl::Context::swap_buffers)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_save_png(path: *const c_char) -> c_int {
    status(|| {
        ensure!(!path.is_null(), "the path is null");
        // SAFETY: the caller passes a C string.
        let path = unsafe { CStr::from_ptr(path) }.to_str().context("the path is not UTF-8")?;
        with_gl(|gl| gl.image()?.save_png(path))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn relicgl_get_proc_address(name: *const c_char) -> *const c_void {
    call(ptr::null(), || {
        ensure!(!name.is_null(), "the name is null");
        // SAFETY: the caller passes a C string.
        let name = unsafe { CStr::from_ptr(name) };
        gl::entry_point(name).with_context(|| format!("relicgl has no command {name:?}"))
    })
}

#[unsafe(no_mangle)]
extern "C" fn relicgl_error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
