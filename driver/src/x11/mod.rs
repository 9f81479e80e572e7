//! The X Window System. The render thread must never touch a program's Xlib connection, which may not
//! be thread-safe and may close at any time, so the driver has connections of its own to each server.
//!
//! | file | job |
//! |---|---|
//! | `client` | the program's Xlib connections |
//! | `server` | the driver's connections, and the visuals on them |
//! | `window`, `pixmap` | drawables that follow an X window or fill an X pixmap |
//! | `foreign` | a window on a program's XCB connection |
//! | `font` | the glyphs of a core font as bitmaps |

mod client;
mod font;
mod foreign;
mod pixmap;
mod server;
mod window;

pub use client::Client;
pub use font::glyphs;
pub use foreign::xcb_window;
pub use pixmap::XPixmap;
pub use server::{Server, Visual};
pub use window::XWindow;

/// An Xlib resource id as the protocol has it. One that is too wide becomes `None`, which names nothing.
pub fn xid(id: impl TryInto<u32>) -> u32 {
    id.try_into().unwrap_or(x11rb::NONE)
}
