//! Wayland. A surface has no size of its own: the program gives it one through libwayland-egl's
//! `wl_egl_window`, which calls the driver back. Vulkan speaks to the compositor.

use std::{
    ffi::{c_int, c_void},
    ptr::{self, NonNull},
    sync::{
        Arc, Mutex, OnceLock, Weak,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use raw_window_handle::{WaylandDisplayHandle, WaylandWindowHandle};
use relicgl::ColorBuffer;

use crate::{
    buffers::Buffers,
    drawable::{Drawable, clamp_size},
    native::{Flush, Look, Native},
    process::{self, lock},
    window::Window,
};

/// `struct wl_egl_window`, as `wayland-egl-backend.h` has had it since its version 3.
#[repr(C)]
pub struct EglWindow {
    version: isize,
    size: [c_int; 2],
    _offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver: *const WaylandWindow,
    resized: Option<unsafe extern "C" fn(*mut EglWindow, *const WaylandWindow)>,
    destroyed: Option<unsafe extern "C" fn(*const WaylandWindow)>,
    surface: *mut c_void,
}

/// Before version 3 the first field was a pointer, which is never as small as this.
const VERSIONS: std::ops::Range<isize> = 3..4096;

pub struct WaylandWindow {
    /// Until the program destroys it, or the driver lets go of it.
    shared: Mutex<Option<Shared>>,
    /// The width above the height, or 0 once the window has gone.
    size: AtomicU64,
    /// A frame has begun, and a resize waits for its end.
    is_held: AtomicBool,
    drawable: OnceLock<Weak<Drawable>>,
}

struct Shared(NonNull<EglWindow>);

// SAFETY: EGL lets any thread use a native window, and the driver does so only under the lock.
unsafe impl Send for Shared {}

impl WaylandWindow {
    /// A drawable that is shown in `window`, or `None` if that is no `wl_egl_window`.
    ///
    /// # Safety
    /// `display` is an open `wl_display`, and `window` is null or a live `wl_egl_window` on it that has no
    /// drawable.
    pub unsafe fn drawable(
        display: NonNull<c_void>,
        window: *mut EglWindow,
        buffers: Buffers,
    ) -> Option<relicgl::Result<Arc<Drawable>>> {
        let window = NonNull::new(window)?;
        // SAFETY: the caller vouches for it, and its first word says whether it has the other fields.
        let fields =
            unsafe { VERSIONS.contains(&(*window.as_ptr()).version).then(|| &mut *window.as_ptr()) }?;
        let surface = WaylandWindowHandle::new(NonNull::new(fields.surface)?);
        let native = Arc::new(Self {
            shared: None.into(),
            size: 0.into(),
            is_held: false.into(),
            drawable: OnceLock::new(),
        });
        native.set_size(fields.size);
        let size = clamp_size(native.size(Look::Cheaply)?);
        Some(Drawable::new(buffers, size, Some(native.clone())).and_then(|drawable| {
            // SAFETY: libwayland is thread-safe. The program keeps both objects until it has destroyed the
            // EGL surface or the window, and either detaches this.
            unsafe { Window::new(WaylandDisplayHandle::new(display), surface, None) }
                .attach(drawable.framebuffer())?;
            native.drawable.get_or_init(|| Arc::downgrade(&drawable));
            *lock(&native.shared) = Some(Shared(window));
            fields.driver = Arc::as_ptr(&native);
            fields.resized = Some(resized);
            fields.destroyed = Some(destroyed);
            Ok(drawable)
        }))
    }

    fn set_size(&self, size: [c_int; 2]) {
        let [width, height] = size.map(|side| side.max(1) as u64);
        self.size.store(width << 32 | height, Relaxed);
    }
}

unsafe extern "C" fn resized(window: *mut EglWindow, native: *const WaylandWindow) {
    // SAFETY: libwayland-egl passes its live window and `driver`, which `let_go` clears before it dangles.
    unsafe { (*native).set_size((*window).size) };
}

unsafe extern "C" fn destroyed(native: *const WaylandWindow) {
    // SAFETY: as in `resized`.
    let native = unsafe { &*native };
    process::enter((), || native.let_go());
}

impl Native for WaylandWindow {
    fn size(&self, _: Look) -> Option<(u32, u32)> {
        let size = self.size.load(Relaxed);
        (size != 0 && !self.is_held.load(Relaxed)).then_some(((size >> 32) as u32, size as u32))
    }

    fn exists(&self) -> bool {
        self.size.load(Relaxed) != 0
    }

    fn news(&self) -> u64 {
        if self.is_held.load(Relaxed) { 0 } else { self.size.load(Relaxed) }
    }

    fn follows_pictures(&self) -> bool {
        true
    }

    fn hold_size(&self) {
        self.is_held.store(true, Relaxed);
    }

    /// A flush shows a picture only if the front buffer is drawn on.
    fn flushed(&self, gl: &mut relicgl::Context, _: Flush) {
        use ColorBuffer::{Front, FrontAndBack, FrontLeft, Left};
        let is_single = gl.framebuffer().is_some_and(|it| it.config() == it.config().double_buffered(false));
        if is_single || matches!(gl.drawn_buffer(), Front | FrontLeft | Left | FrontAndBack) {
            self.swapped(gl);
        }
    }

    fn swapped(&self, gl: &relicgl::Context) {
        self.is_held.store(false, Relaxed);
        if let (Some(Shared(window)), Some(framebuffer)) = (&*lock(&self.shared), gl.framebuffer()) {
            let (width, height) = framebuffer.size();
            // SAFETY: the window is live while it is in `shared`.
            unsafe { (*window.as_ptr()).attached_size = [width as c_int, height as c_int] };
        }
    }

    /// The program may destroy the `wl_surface` or close its connection next, even if a context is
    /// still current on the drawable.
    fn let_go(&self) {
        if let Some(Shared(window)) = lock(&self.shared).take() {
            // SAFETY: the window is live while it is in `shared`.
            let fields = unsafe { &mut *window.as_ptr() };
            (fields.driver, fields.resized, fields.destroyed) = (ptr::null(), None, None);
        }
        self.size.store(0, Relaxed);
        if let Some(drawable) = self.drawable.get().and_then(Weak::upgrade) {
            drawable.framebuffer().detach_window();
        }
    }
}

impl Drop for WaylandWindow {
    fn drop(&mut self) {
        self.let_go();
    }
}
