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
//! In a browser the window is a [canvas](Window::canvas).
//!
//! A program that needs more, such as a second window, opens its own and gives it to
//! [`Framebuffer::attach_window`](crate::Framebuffer::attach_window).

// - `frame`: what the closure is told, and what it can ask for
// - `key` and `mouse`: the input
// - `session`: the context, and a frame from start to swap
// - `runner`: winit's event loop, with `schedule` for when to draw; `page`: a browser's

mod frame;
mod key;
mod mouse;
#[cfg(target_arch = "wasm32")]
mod page;
#[cfg(not(target_arch = "wasm32"))]
mod runner;
#[cfg(not(target_arch = "wasm32"))]
mod schedule;
mod session;

pub use frame::Frame;
pub use key::Key;
pub use mouse::{Button, Click, Mouse};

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
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only a page has canvases"))]
    canvas: Option<String>,
}

impl Window {
    /// A double-buffered window. Its size is logical: the display's scale factor multiplies it.
    pub fn new(title: impl Into<String>, width: u32, height: u32) -> Self {
        let config = Config::new().double_buffered(true);
        Self { title: title.into(), size: [width, height], config, canvas: None }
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

    /// In a browser, draws on the page's `<canvas>` with this `id`. Without one, a canvas is added at the end of the
    /// page. Either has the window's size unless the page's CSS gives it another. Elsewhere this has no effect.
    pub fn canvas(self, id: impl Into<String>) -> Self {
        Self { canvas: Some(id.into()), ..self }
    }

    /// Opens the window, and calls `draw` for each frame until the window is closed, or `draw`
    /// [quits](Frame::quit) or fails. Buffers are swapped after each call.
    ///
    /// Frames come no faster than the display's refresh, and stop while the window is known to be
    /// hidden. The framebuffer and the viewport follow the window's size.
    ///
    /// In a browser, `draw` must be `'static`. This then returns at once, frames go on, and an error goes to the
    /// console. [`run_async`](Self::run_async) gives the outcome.
    ///
    /// # Errors
    ///
    /// What `draw` returns, and [`Error::Window`](crate::Error::Window) if there is no display or
    /// if this process has called `run` before.
    ///
    /// # Panics
    ///
    /// Outside the main thread, except on Linux.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn run(self, draw: impl FnMut(&mut Context, &mut Frame) -> Result<()>) -> Result<()> {
        self.check().and_then(|()| runner::run(self, draw))
    }

    /// Starts [`run_async`](Self::run_async), and returns at once. An error goes to the console.
    #[cfg(target_arch = "wasm32")]
    pub fn run(self, draw: impl FnMut(&mut Context, &mut Frame) -> Result<()> + 'static) -> Result<()> {
        self.check().map(|()| page::spawn(self.run_async(draw)))
    }

    /// As [`run`](Self::run), ending when the window does. Except in a browser, it blocks its thread until then,
    /// as the window system's loop does.
    pub async fn run_async(self, draw: impl FnMut(&mut Context, &mut Frame) -> Result<()>) -> Result<()> {
        #[cfg(not(target_arch = "wasm32"))]
        return self.run(draw);
        #[cfg(target_arch = "wasm32")]
        return self.check().map(|()| page::run(self, draw))?.await;
    }

    fn check(&self) -> Result<()> {
        check_size(self.size[0], self.size[1], FRAMEBUFFER_SIZE).map(drop)
    }
}
