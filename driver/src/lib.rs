//! relicgl for C programs. This crate holds all of the project's unsafe code and no GL rule of its own.
//!
//! | module | job |
//! |---|---|
//! | `generated`, `gl`, `current` | the `gl*` entry points, and the context that they act on |
//! | `glvnd` | the GLX and EGL vendor libraries |
//! | `port` | the calls of `relicgl.h` |
//! | `context`, `drawable`, `frame`, `buffers`, `handles`, `window` | what those three window-system bindings share |
//! | `x11` | the X server's windows, pixmaps, visuals and fonts |
//! | `process`, `settings` | the one device, exit and fork; the `RELICGL_*` variables |

mod buffers;
mod context;
mod current;
mod drawable;
mod frame;
mod generated;
mod gl;
#[cfg(x11)]
mod glvnd;
mod handles;
mod port;
mod process;
pub mod settings;
mod window;
#[cfg(x11)]
mod x11;
