//! relicgl for C programs. This crate holds all of the project's unsafe code and no GL rule of its own.
//!
//! Each row uses only those below it.
//!
//! | module | job |
//! |---|---|
//! | `glvnd`, `wgl`, `port` | the GLX and EGL vendor libraries; Windows' `opengl32.dll`; the calls of `relicgl.h` |
//! | `wsi` | what GLX, EGL and WGL share |
//! | `generated`, `gl` | the `gl*` entry points |
//! | `x11`, `wayland`, `win32` | the window systems: each fills in `native`'s trait |
//! | `frame` | ending frames, following resizes, and ordering GL with the window system |
//! | `context` | contexts, and making one current |
//! | `current`, `drawable` | the state that a thread's commands act on; what they draw on |
//! | `native`, `window`, `font`, `buffers`, `handles`, `pointer` | the trait of a window system; small shared types |
//! | `process`, `settings` | the one device, exit and fork; the variables, `relicgl.toml` and the log |
//! | `libwayland` | finding the default compositor; silencing a needless error of that library |

mod buffers;
mod context;
mod current;
mod drawable;
#[cfg(any(x11, windows))]
mod font;
mod frame;
mod generated;
mod gl;
#[cfg(x11)]
mod glvnd;
mod handles;
#[cfg(x11)]
mod libwayland;
mod native;
mod pointer;
mod port;
mod process;
pub mod settings;
#[cfg(x11)]
mod wayland;
#[cfg(windows)]
mod wgl;
#[cfg(windows)]
mod win32;
mod window;
#[cfg(any(x11, windows))]
mod wsi;
#[cfg(x11)]
mod x11;
