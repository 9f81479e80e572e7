//! Shows a colour in a small window through the system's libGL, as a program would, and looks for it on
//! the screen. `relicgl info` runs this in a process of its own, which a faulty driver may end or hang.

use std::{
    ffi::{CStr, c_char, c_int, c_uint, c_ulong},
    mem,
    process::ExitCode,
    ptr, thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use libloading::Library;
use x11_dl::{
    glx::{self, Glx},
    xlib::{self, Display, Window, XErrorEvent, XSetWindowAttributes, XVisualInfo, Xlib},
};

use crate::vendor;

const SIDE: c_uint = 16;
const PATIENCE: Duration = Duration::from_secs(10);
const LIFETIME_SECONDS: c_uint = 60;
const GL_RENDERER: c_uint = 0x1F01;
const GL_COLOR_BUFFER_BIT: c_uint = 0x4000;

/// Prints what drew, or what went wrong.
pub fn run() -> ExitCode {
    let outcome = probe().map(|success| println!("{success}")).map_err(|error| println!("{error:#}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The process ends next, which frees all that this makes.
fn probe() -> Result<String> {
    let (x, glx) = (Xlib::open().context("cannot load Xlib")?, Glx::open().context("cannot load libGL")?);
    let (x, glx) = (&*Box::leak(Box::new(x)), &*Box::leak(Box::new(glx)));
    // SAFETY: it has no precondition. The signal ends the process if a driver hangs.
    unsafe { libc::alarm(LIFETIME_SECONDS) };
    // SAFETY: each call gets what Xlib and GLX document, and each pointer that they return is checked.
    unsafe {
        let display = (x.XOpenDisplay)(ptr::null());
        ensure!(!display.is_null(), "cannot open the display");
        (x.XSetErrorHandler)(Some(ignore));
        let mut wanted = [glx::GLX_RGBA, glx::GLX_DOUBLEBUFFER, 0];
        let visual = (glx.glXChooseVisual)(display, (x.XDefaultScreen)(display), wanted.as_mut_ptr());
        let visual = visual.as_mut().context("GLX offers no double-buffered visual")?;
        let window = open_window(x, display, visual);
        let context = (glx.glXCreateContext)(display, visual, ptr::null_mut(), xlib::True);
        ensure!(!context.is_null(), "cannot make a GLX context");
        ensure!((glx.glXMakeCurrent)(display, window, context) != 0, "cannot make a context current");
        let renderer = clear_to_green()?;
        ensure!(
            renderer.starts_with(vendor::NAME),
            "programs get {renderer}; their libGL may not be GLVND's"
        );
        let start = Instant::now();
        (glx.glXSwapBuffers)(display, window);
        while color_on_screen(x, display, window, visual) != Some(visual.green_mask) {
            ensure!(
                start.elapsed() < PATIENCE,
                "a frame did not reach the screen, or its window was covered"
            );
            thread::sleep(Duration::from_millis(20));
        }
        Ok(format!("a window showed a frame of {renderer}"))
    }
}

/// Xlib's own handler would end the process. Each failed call shows in its result too.
extern "C" fn ignore(_: *mut Display, _: *mut XErrorEvent) -> c_int {
    0
}

/// A window that no window manager moves, delays or decorates.
///
/// # Safety
/// The display must be open, and the visual one of its own.
unsafe fn open_window(x: &Xlib, display: *mut Display, visual: &XVisualInfo) -> Window {
    let &XVisualInfo { visual, screen, depth, .. } = visual;
    // SAFETY: the caller vouches for both, and all zeroes are valid attributes.
    unsafe {
        let root = (x.XRootWindow)(display, screen);
        let colormap = (x.XCreateColormap)(display, root, visual, xlib::AllocNone);
        let mut settings = XSetWindowAttributes { colormap, override_redirect: xlib::True, ..mem::zeroed() };
        let given = xlib::CWColormap | xlib::CWBorderPixel | xlib::CWBackPixel | xlib::CWOverrideRedirect;
        let class = xlib::InputOutput as c_uint;
        let window =
            (x.XCreateWindow)(display, root, 0, 0, SIDE, SIDE, 0, depth, class, visual, given, &mut settings);
        (x.XMapWindow)(display, window);
        (x.XSync)(display, xlib::False);
        window
    }
}

/// Gives the name of the renderer.
///
/// # Safety
/// A context must be current.
unsafe fn clear_to_green() -> Result<String> {
    // SAFETY: libGL is loaded already, these are the commands' types, and the name is checked for null.
    unsafe {
        let gl = Library::new("libGL.so.1")?;
        gl.get::<unsafe extern "C" fn(f32, f32, f32, f32)>(b"glClearColor")?(0.0, 1.0, 0.0, 1.0);
        gl.get::<unsafe extern "C" fn(c_uint)>(b"glClear")?(GL_COLOR_BUFFER_BIT);
        let name = gl.get::<unsafe extern "C" fn(c_uint) -> *const c_char>(b"glGetString")?(GL_RENDERER);
        ensure!(!name.is_null(), "the context has no renderer");
        Ok(CStr::from_ptr(name).to_string_lossy().into_owned())
    }
}

/// The window's first pixel, without alpha.
///
/// # Safety
/// The display must be open.
unsafe fn color_on_screen(
    x: &Xlib,
    display: *mut Display,
    window: Window,
    visual: &XVisualInfo,
) -> Option<c_ulong> {
    // SAFETY: the caller vouches for the display, and the image is checked and has that pixel.
    unsafe {
        let image = (x.XGetImage)(display, window, 0, 0, 1, 1, !0, xlib::ZPixmap).as_mut()?;
        let pixel = (x.XGetPixel)(image, 0, 0);
        (x.XDestroyImage)(image);
        Some(pixel & (visual.red_mask | visual.green_mask | visual.blue_mask))
    }
}
