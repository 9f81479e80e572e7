//! Windows' windows and device contexts. No call here sends a window a message, so none waits for the
//! window's thread.
//!
//! | file | job |
//! |---|---|
//! | `gdi` | device contexts, their palettes, and the headers of bitmaps |
//! | `host` | a window's extent, and its pictures |
//! | `window`, `bitmap` | drawables that follow a window, or fill a memory DC's bitmap |
//! | `glyph`, `outline` | a font's glyphs as bitmaps and as contours |

mod bitmap;
mod gdi;
mod glyph;
mod host;
mod outline;
mod window;

pub use bitmap::MemoryBitmap;
pub use gdi::{Dc, Encoding};
pub use glyph::glyphs;
pub use host::Hwnd;
pub use outline::outlines;
pub use window::Win32Window;
