//! What contexts draw on: a framebuffer that may follow a native window or pixmap.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

pub use relicgl::limits::FRAMEBUFFER_SIZE as MAX_SIDE;
use relicgl::{Context, Framebuffer};

use crate::{
    buffers::Buffers,
    process::{self, report},
};

/// wgpu either waits for one refresh or does not wait.
pub const MAX_SWAP_INTERVAL: u32 = 1;

/// How hard to look for a window's size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// Take what the window system has already reported.
    Cheaply,
    /// Ask it, and wait for the answer.
    Surely,
}

/// The window system's side of a drawable.
pub trait Native: Send + Sync {
    #[cfg(x11)]
    fn is_window(&self) -> bool;

    /// Waits until the window system has carried out what the driver has sent it.
    fn sync(&self) {}

    /// Whether it is still there, by what the window system has already reported.
    #[cfg(x11)]
    fn exists(&self) -> bool {
        true
    }

    /// Its size now, if that can change and it still exists.
    fn size(&self) -> Option<(u32, u32)> {
        None
    }

    /// Takes what `gl` has drawn, if the library does not present it by itself.
    fn publish(&self, _gl: &mut Context) {}
}

pub struct Drawable {
    framebuffer: Framebuffer,
    buffers: Buffers,
    native: Option<Box<dyn Native>>,
    swap_interval: AtomicU32,
    /// The window system has been asked for the size since the last frame ended.
    pub size_is_fresh: AtomicBool,
}

impl Drawable {
    pub fn new(
        buffers: Buffers,
        (width, height): (u32, u32),
        native: Option<Box<dyn Native>>,
    ) -> relicgl::Result<Arc<Self>> {
        let framebuffer = Framebuffer::new(process::device()?, buffers.config(), width, height)?;
        let drawable =
            Self { framebuffer, buffers, native, swap_interval: 0.into(), size_is_fresh: false.into() };
        drawable.set_swap_interval(1);
        Ok(Arc::new(drawable))
    }

    pub fn framebuffer(&self) -> &Framebuffer {
        &self.framebuffer
    }

    pub fn is_double_buffered(&self) -> bool {
        self.buffers.contains(Buffers::DOUBLE)
    }

    #[cfg(x11)]
    pub fn is_window(&self) -> bool {
        self.native.as_ref().is_some_and(|native| native.is_window())
    }

    #[cfg(x11)]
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
        self.native.as_ref().is_none_or(|native| native.exists())
    }

    pub fn sync(&self) {
        if let Some(native) = &self.native {
            native.sync();
        }
    }

    /// Gives the framebuffer the size of its window.
    pub fn follow_window(&self, look: Look) {
        if look == Look::Surely {
            self.sync();
        }
        let size = self.native.as_ref().and_then(|native| native.size()).map(clamp_size);
        if let Some((width, height)) = size.filter(|&size| size != self.framebuffer.size()) {
            report(self.framebuffer.resize(width, height));
        }
    }

    /// Hands the picture to a native pixmap. `gl` must be drawing on this drawable.
    pub fn publish(&self, gl: &mut Context) {
        if let Some(native) = &self.native {
            native.publish(gl);
        }
    }

    /// Whether a context on any thread has it. Besides bindings, only its API's table keeps a drawable.
    #[cfg(x11)]
    pub fn is_in_use(self: &Arc<Self>) -> bool {
        Arc::strong_count(self) > 1
    }

    /// Whether this thread's context draws on it.
    #[cfg(x11)]
    pub fn is_current(self: &Arc<Self>) -> bool {
        crate::context::targets().is_some_and(|targets| Arc::ptr_eq(&targets.draw, self))
    }
}

impl Drop for Drawable {
    fn drop(&mut self) {
        // The program is free to destroy the window next.
        self.framebuffer.detach_window();
    }
}

/// The size of the framebuffer for a native window or pixmap of any size.
pub fn clamp_size((width, height): (u32, u32)) -> (u32, u32) {
    (width.clamp(1, MAX_SIDE), height.clamp(1, MAX_SIDE))
}
