//! What contexts draw on: a framebuffer that may follow a native window or pixmap. Frames are counted here.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed},
};

pub use relicgl::limits::FRAMEBUFFER_SIZE as MAX_SIDE;
use relicgl::{Context, Framebuffer};

use crate::{
    buffers::Buffers,
    context::{self, Targets},
    process::{self, report},
    settings::SETTINGS,
};

/// wgpu either waits for one refresh or does not wait.
pub const MAX_SWAP_INTERVAL: u32 = 1;

/// The frames that have ended, on all drawables together.
pub static FRAMES: AtomicU64 = AtomicU64::new(0);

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

    /// Its size now, if that can change and it still exists.
    fn size(&self, _look: Look) -> Option<(u32, u32)> {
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
    size_is_fresh: AtomicBool,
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

    /// Gives the framebuffer the size of its window.
    pub fn follow_window(&self, look: Look) {
        let size = self.native.as_ref().and_then(|native| native.size(look)).map(clamp_size);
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
        context::targets().is_some_and(|targets| Arc::ptr_eq(&targets.draw, self))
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

/// Ends a frame of this thread's context with `finish`, which swaps or flushes.
pub fn end_frame(finish: fn(&mut Context) -> relicgl::Result<()>) -> relicgl::Result<()> {
    let Some(targets) = context::targets() else { return Ok(()) };
    let ended = context::with_gl(|gl| {
        count_frame(gl);
        finish(gl)?;
        start_frame(gl, &targets);
        Ok(())
    });
    ended.unwrap_or(Ok(()))
}

/// Called after `glFlush` and `glFinish`, which end the frames of a single-buffered drawable.
pub fn front_flushed(gl: &mut Context) {
    if let Some(targets) = context::targets().filter(|targets| !targets.draw.is_double_buffered()) {
        count_frame(gl);
        start_frame(gl, &targets);
    }
}

/// Called from `glViewport`, which is how a program reacts to a resize. The event that told the program
/// may not have reached the driver yet, so the first call of a frame asks the window system.
pub fn refresh_current(gl: &mut Context) {
    if let Some(targets) = context::targets() {
        let is_fresh = targets.draw.size_is_fresh.swap(true, Relaxed);
        follow_windows(gl, &targets, if is_fresh { Look::Cheaply } else { Look::Surely });
    }
}

/// `glXWaitGL` and `eglWaitClient`: what this thread has drawn is there for the window system.
#[cfg(x11)]
pub fn wait_for_gl() {
    context::flush();
    process::wait_idle();
}

/// `glXWaitX` and `eglWaitNative`, once the window system has caught up: this thread sees its changes.
#[cfg(x11)]
pub fn wait_for_native() {
    if let Some(targets) = context::targets() {
        context::with_gl(|gl| follow_windows(gl, &targets, Look::Surely));
    }
}

fn start_frame(gl: &mut Context, targets: &Targets) {
    targets.draw.publish(gl);
    targets.draw.size_is_fresh.store(false, Relaxed);
    follow_windows(gl, targets, Look::Cheaply);
}

/// Brings the sizes that `gl` sees up to date with its windows.
fn follow_windows(gl: &mut Context, targets: &Targets, look: Look) {
    targets.follow_windows(look);
    report(targets.apply(gl));
}

/// Saves the picture and ends the process if this is the frame that the user asked for.
fn count_frame(gl: &mut Context) {
    let frame = FRAMES.fetch_add(1, Relaxed) + 1;
    if SETTINGS.save_frame.is_some_and(|wanted| wanted.get() == frame) {
        let saved = gl.image().and_then(|image| image.save_png(&SETTINGS.output));
        if let Err(error) = &saved {
            log::error!("cannot save frame {frame} as {}: {error}", SETTINGS.output.display());
        }
        process::stop(saved.is_err().into());
    }
}
