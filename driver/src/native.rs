//! What a window system tells the driver's core, and does for it.

use std::sync::Arc;

use relicgl::ColorBuffer;

/// How hard to look for a window's size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// Take what the window system has already reported.
    Cheaply,
    /// Ask it, and wait for the answer.
    Surely,
}

/// Why a context has flushed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flush {
    /// The program said so. It can count on the frames of earlier swaps too.
    Asked,
    /// For a swap or a change of context, after which frames may stay in their queue.
    Implied,
}

#[cfg(x11)]
impl Flush {
    /// Waits until what the program can count on is in the window.
    pub fn await_in(self, framebuffer: &relicgl::Framebuffer) {
        match self {
            Self::Asked => framebuffer.await_all(),
            Self::Implied => framebuffer.await_pictures(),
        }
    }
}

/// The window system's side of a drawable. Each default suits a system that has nothing to do there.
pub trait Native: Send + Sync {
    /// Its size now, if the framebuffer is to follow that and it still exists.
    fn size(&self, _look: Look) -> Option<(u32, u32)> {
        None
    }

    /// Whether it is still there, by what the window system has already reported.
    #[cfg_attr(not(x11), allow(dead_code, reason = "`relicgl.h` leaves that to the program"))]
    fn exists(&self) -> bool {
        true
    }

    /// A number that changes whenever the program may have resized it, or heard of a resize. Every
    /// command that draws reads this, so it must not make a system call.
    fn news(&self) -> u64 {
        0
    }

    /// Whether it takes the size of each picture, so that a frame must end at the size at which it began.
    fn follows_pictures(&self) -> bool {
        false
    }

    /// Called at a frame's first use of the back buffer, if it follows pictures.
    fn hold_size(&self) {}

    /// Called when `gl` has ended a frame.
    fn swapped(&self, _gl: &relicgl::Context) {}

    /// Waits until what the program has asked of the window system is done. This can run the program's
    /// error handler, so the caller holds no lock and no context.
    fn catch_up(&self) {}

    /// Called when `gl` has flushed, so that what the program next asks of the window system comes
    /// after that picture.
    fn flushed(&self, _gl: &mut relicgl::Context, _flush: Flush) {}

    /// Waits until the window system has carried out what the driver has sent it.
    fn settle(&self) {}

    /// Called when the program destroys its name for the drawable, which lives on while it is current.
    #[cfg_attr(not(x11), allow(dead_code, reason = "`relicgl.h` detaches the window itself"))]
    fn let_go(&self) {}
}

/// Tells the commands that draw when to look for a new size: once a frame, and again on any news.
#[derive(Default)]
pub struct Lookout {
    native: Option<Arc<dyn Native>>,
    /// The news at the last look of this frame.
    seen: Option<u64>,
    viewport_was_set: bool,
    /// The window follows pictures, and this frame has yet to hold its size.
    pub is_to_hold: bool,
}

impl Lookout {
    /// For a frame that has yet to look.
    pub fn new(native: Option<Arc<dyn Native>>) -> Self {
        let is_to_hold = native.as_ref().is_some_and(|native| native.follows_pictures());
        Self { native, is_to_hold, ..Self::default() }
    }

    /// Whether a command that draws on `buffer` is the one to hold the size.
    pub fn take_hold(&mut self, buffer: ColorBuffer) -> bool {
        matches!(buffer, ColorBuffer::Back | ColorBuffer::BackLeft) && std::mem::take(&mut self.is_to_hold)
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.native.as_ref().is_some_and(|native| self.seen != Some(native.news()))
    }

    /// `glViewport` is how a program reacts to a resize. The event that told the program may not have
    /// reached the driver yet, so the first call of a frame asks.
    pub fn look_for_viewport(&mut self) -> Option<Look> {
        let is_first = !std::mem::replace(&mut self.viewport_was_set, true);
        self.native.as_ref().map(|_| if is_first || self.is_due() { Look::Surely } else { Look::Cheaply })
    }

    pub fn has_looked(&mut self) {
        self.seen = self.native.as_ref().map(|native| native.news());
    }
}
