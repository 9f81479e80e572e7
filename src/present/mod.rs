//! Getting a front buffer into its window.
//!
//! A swap goes through the window's swap chain. A flush of the front buffer is read back and put in the
//! window, where the window system takes pictures: that waits for no refresh, and has a known place among
//! the program's own requests. So is a swap that no swap chain can serve.
//!
//! - `screen`: a framebuffer's window, and the choice between the two ways
//! - `painter`: reading back and putting, on a thread of its own
//! - `host`: what a window system can tell and do beyond what wgpu asks of it; `x11`: that, for X

mod host;
mod painter;
mod screen;
#[cfg(all(unix, not(target_vendor = "apple"), not(target_os = "android")))]
pub mod x11;

pub use host::{Extent, Fit, Host, Shield};
pub(crate) use painter::Painter;
pub(crate) use screen::{Occasion, Screen};
