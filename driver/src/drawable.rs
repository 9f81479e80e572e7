//! What contexts draw on: a framebuffer that may follow a native window or pixmap.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use relicgl::{Device, Framebuffer, limits::FRAMEBUFFER_SIZE};

use crate::{
    buffers::Buffers,
    native::{Flush, Look, Native},
    process::{self, lock, report},
};

/// wgpu either waits for one refresh or does not wait.
pub const MAX_SWAP_INTERVAL: u32 = 1;

pub struct Drawable {
    framebuffer: Framebuffer,
    buffers: Buffers,
    native: Mutex<Option<Arc<dyn Native>>>,
    swap_interval: AtomicU32,
}

impl Drawable {
    pub fn new(
        buffers: Buffers,
        (width, height): (u32, u32),
        native: Option<Arc<dyn Native>>,
    ) -> relicgl::Result<Arc<Self>> {
        let framebuffer = Framebuffer::new(process::device()?, buffers.config(), width, height)?;
        Ok(Arc::new(Self { framebuffer, buffers, native: native.into(), swap_interval: 1.into() }))
    }

    pub fn framebuffer(&self) -> &Framebuffer {
        &self.framebuffer
    }

    pub fn native(&self) -> Option<Arc<dyn Native>> {
        lock(&self.native).clone()
    }

    pub fn set_native(&self, native: Option<Arc<dyn Native>>) {
        *lock(&self.native) = native;
    }

    pub fn is_double_buffered(&self) -> bool {
        self.buffers.contains(Buffers::DOUBLE)
    }

    #[cfg(x11)]
    pub fn is_srgb(&self) -> bool {
        self.buffers.contains(Buffers::SRGB)
    }

    /// What a window system's swap does: with no back buffer, it only flushes.
    #[cfg(any(x11, windows))]
    pub fn frame_ending(&self) -> fn(&mut relicgl::Context) -> relicgl::Result<()> {
        if self.is_double_buffered() { relicgl::Context::swap_buffers } else { relicgl::Context::flush }
    }

    #[cfg(any(x11, windows))]
    pub fn swap_interval(&self) -> u32 {
        self.swap_interval.load(Relaxed)
    }

    pub fn set_swap_interval(&self, interval: u32) {
        let interval = interval.min(MAX_SWAP_INTERVAL);
        self.swap_interval.store(interval, Relaxed);
        self.framebuffer.set_swap_interval(interval);
    }

    /// Whether its window, if it has one, was still there when the driver last looked.
    #[cfg(x11)]
    pub fn exists(&self) -> bool {
        self.native().is_none_or(|native| native.exists())
    }

    /// Gives the framebuffer the size of its window.
    pub fn follow_window(&self, look: Look) {
        let size = self.native().and_then(|native| native.size(look)).map(clamp_size);
        if let Some((width, height)) = size.filter(|&size| size != self.framebuffer.size()) {
            report(self.framebuffer.resize(width, height));
        }
    }

    /// Whether a context on any thread has it. Besides bindings, only its API's table keeps a drawable.
    #[cfg(x11)]
    pub fn is_in_use(self: &Arc<Self>) -> bool {
        Arc::strong_count(self) > 1
    }
}

impl Drop for Drawable {
    fn drop(&mut self) {
        // The program is free to destroy the window next.
        self.framebuffer.detach_window();
    }
}

/// The drawables that a current context draws on and reads from.
#[derive(Clone)]
pub struct Targets {
    pub draw: Arc<Drawable>,
    pub read: Arc<Drawable>,
}

impl Targets {
    /// The window system's side of the one that is drawn on, or else of the other.
    pub fn native(&self) -> Option<Arc<dyn Native>> {
        self.draw.native().or_else(|| self.read.native())
    }

    pub fn follow_windows(&self, look: Look) {
        self.draw.follow_window(look);
        if !Arc::ptr_eq(&self.draw, &self.read) {
            self.read.follow_window(look);
        }
    }

    /// Whether their windows were still there when the driver last looked.
    #[cfg(x11)]
    pub fn exist(&self) -> bool {
        self.draw.exists() && self.read.exists()
    }

    /// Points `gl` at the framebuffers, at their present sizes.
    pub fn apply(&self, gl: &mut relicgl::Context) -> relicgl::Result<()> {
        gl.set_framebuffers(self.draw.framebuffer(), self.read.framebuffer())
    }

    /// Tells the window system that `gl`, which draws on them, has flushed.
    pub fn flushed(&self, gl: &mut relicgl::Context, flush: Flush) {
        if let Some(native) = self.draw.native() {
            native.flushed(gl, flush);
        }
    }
}

/// The side of the largest drawable. Asking opens the device.
pub fn max_side() -> u32 {
    process::device().map_or(FRAMEBUFFER_SIZE, Device::largest_side)
}

/// The size of the framebuffer for a native window or pixmap of any size.
pub fn clamp_size((width, height): (u32, u32)) -> (u32, u32) {
    (width.clamp(1, max_side()), height.clamp(1, max_side()))
}
