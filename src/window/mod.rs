//! A window with a context in it, for demos and small programs.
//!
//! [`Window::run`] calls a closure for each [`Frame`], and shows what the closure drew.
//!
//! ```no_run
//! use relicgl::Buffers;
//! use relicgl::window::{Key, Window};
//!
//! Window::new("Pulse", 640, 480).run(|gl, frame| {
//!     if frame.keys().contains(&Key::Escape) {
//!         frame.quit();
//!     }
//!     gl.clear_color([frame.time().as_secs_f32().sin().abs(), 0.0, 0.0, 1.0])?;
//!     gl.clear(Buffers::COLOR)
//! })?;
//! # Ok::<(), relicgl::Error>(())
//! ```
//!
//! A program that needs more, such as the mouse or a second window, opens its own and gives it to
//! [`Framebuffer::attach_window`](crate::Framebuffer::attach_window).

// - `frame`: what the closure is told, and what it can ask for
// - `key`: the keys, and their translation from winit's
// - `schedule`: when to draw
// - `runner`: the event loop

mod frame;
mod key;
mod runner;
mod schedule;

pub use frame::Frame;
pub use key::Key;

use crate::framebuffer::check_size;
use crate::limits::FRAMEBUFFER_SIZE;
use crate::{Config, Context, Result};

/// A window that is yet to be opened.
#[derive(Clone, Debug)]
#[must_use = "a window opens when it is run"]
pub struct Window {
    title: String,
    size: [u32; 2],
    config: Config,
}

impl Window {
    /// A double-buffered window. Its size is logical: the display's scale factor multiplies it.
    pub fn new(title: impl Into<String>, width: u32, height: u32) -> Self {
        Self { title: title.into(), size: [width, height], config: Config::new().double_buffered(true) }
    }

    /// Chooses the window's buffers.
    ///
    /// ```
    /// use relicgl::{Config, window::Window};
    ///
    /// let window = Window::new("Smooth", 640, 480).config(Config::new().multisampled(true));
    /// ```
    pub fn config(self, config: Config) -> Self {
        Self { config, ..self }
    }

    /// Opens the window, and calls `draw` for each frame until the window is closed, or `draw`
    /// [quits](Frame::quit) or fails. Buffers are swapped after each call.
    ///
    /// Frames come no faster than the display's refresh, and stop while the window is known to be
    /// hidden. The framebuffer and the viewport follow the window's size.
    ///
    /// # Errors
    ///
    /// What `draw` returns, and [`Error::Window`](crate::Error::Window) if there is no display or
    /// if this process has called `run` before.
    ///
    /// # Panics
    ///
    /// Outside the main thread, except on Linux.
    pub fn run(self, draw: impl FnMut(&mut Context, &mut Frame) -> Result<()>) -> Result<()> {
        check_size(self.size[0], self.size[1], FRAMEBUFFER_SIZE)?;
        runner::run(self, draw)
    }
}
