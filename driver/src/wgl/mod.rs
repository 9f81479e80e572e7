//! WGL. With it the library is a drop-in `opengl32.dll`, whose exports gdi32's `ChoosePixelFormat`,
//! `SetPixelFormat` and `SwapBuffers` call too.
//!
//! | file | job |
//! |---|---|
//! | `extensions` | the calls that are found by name |
//! | `swap`, `font` | swapping; display lists from fonts |
//! | `solid` | a glyph's outline as lines or polygons |
//! | `context` | making, binding, sharing and copying contexts |
//! | `drawable` | the pixel format and the drawable of each window and memory DC |
//! | `choose`, `format` | choosing pixel formats; listing and describing them |
//! | `absent` | layer planes, and what only Windows itself calls |
//! | `error` | running a call, and its code for `GetLastError` |

mod absent;
mod choose;
mod context;
mod drawable;
mod error;
mod extensions;
mod font;
mod format;
mod solid;
mod swap;

#[allow(dead_code, reason = "the registry has more than is used")]
mod token {
    include!(concat!(env!("OUT_DIR"), "/wgl_tokens.rs"));
}
