//! What a window's closure is told about a frame, and what it can ask for.

use std::time::Duration;

use super::key::Key;
use super::mouse::Mouse;
use crate::Config;

/// One frame of a [`Window`](super::Window).
///
/// ```no_run
/// use relicgl::{Buffers, Capability, MatrixMode, window::Window};
///
/// Window::new("Set up, reshape, display", 640, 480).run(|gl, frame| {
///     if frame.is_first() {
///         gl.enable(Capability::DepthTest)?;
///     }
///     if frame.is_resized() {
///         let (width, height) = frame.size();
///         let aspect = f64::from(width) / f64::from(height);
///         gl.matrix_mode(MatrixMode::Projection)?;
///         gl.load_identity()?;
///         gl.frustum(-aspect, aspect, -1.0, 1.0, 2.0, 50.0)?;
///         gl.matrix_mode(MatrixMode::Modelview)?;
///     }
///     gl.clear(Buffers::COLOR | Buffers::DEPTH)
/// })?;
/// # Ok::<(), relicgl::Error>(())
/// ```
#[derive(Debug)]
pub struct Frame {
    pub(super) time: Duration,
    pub(super) size: (u32, u32),
    pub(super) scale_factor: f64,
    pub(super) keys: Vec<Key>,
    pub(super) mouse: Mouse,
    pub(super) is_first: bool,
    pub(super) is_resized: bool,
    pub(super) requests: Requests,
}

/// What the runner does once the closure has returned.
#[derive(Debug, Default)]
pub(super) struct Requests {
    pub quit: bool,
    pub title: Option<String>,
    pub restart: Option<Config>,
}

impl Frame {
    /// The time since the window opened.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// The framebuffer's width and height in pixels. Neither is 0.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// Pixels to a logical pixel, by which to multiply line widths and point sizes.
    pub fn scale_factor(&self) -> f64 {
        self.scale_factor
    }

    /// The keys pressed since the frame before, in order. A key that is held repeats.
    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    /// Where the mouse is, and what it has done since the frame before. In a browser, a finger counts as its left button.
    pub fn mouse(&self) -> &Mouse {
        &self.mouse
    }

    /// Whether the context is new, and needs its state, lists and textures set up.
    pub fn is_first(&self) -> bool {
        self.is_first
    }

    /// Whether the size is new, as it is in a [first](Self::is_first) frame too, or the picture was lost with the
    /// device. The viewport has just been set to the whole window.
    pub fn is_resized(&self) -> bool {
        self.is_resized
    }

    /// Closes the window after this frame.
    pub fn quit(&mut self) {
        self.requests.quit = true;
    }

    /// Changes the window's title.
    pub fn set_title(&mut self, title: impl Into<String>) {
        self.requests.title = Some(title.into());
    }

    /// Gives the next frame a new context and framebuffer, in the same window and on the same
    /// device. This is how to change between RGBA and colour indices.
    pub fn restart(&mut self, config: Config) {
        self.requests.restart = Some(config);
    }
}
