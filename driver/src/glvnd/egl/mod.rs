//! EGL 1.4 for `EGL_OPENGL_API`, on X11, on Wayland or with no window system.
//!
//! | file | job |
//! |---|---|
//! | `vendor` | the handshake with libEGL, and the table of functions |
//! | `swap` | swapping, copying and waiting |
//! | `context`, `surface`, `query` | making, binding, querying and destroying those |
//! | `choose` | listing, picking and sorting configs |
//! | `display` | finding, initializing and terminating displays |
//! | `session` | the objects that an initialized display owns |
//! | `config`, `platform` | configs; a display's window system |
//! | `api`, `error` | what each thread has bound; the outcome of its last call |

mod api;
mod choose;
mod config;
mod context;
mod display;
mod error;
mod platform;
mod query;
mod session;
mod surface;
mod swap;
mod vendor;

#[allow(dead_code, reason = "the registry's whole list")]
mod token {
    include!(concat!(env!("OUT_DIR"), "/egl_tokens.rs"));
}
