//! The vendor libraries that GLVND's libGLX and libEGL load. Nothing here is exported but their two
//! main functions; GLVND asks for the rest by name.
//!
//! | module | job |
//! |---|---|
//! | `glx`, `egl` | the two APIs |
//! | `attributes` | attribute lists, and matching configs against them |
//! | `configs` | the sets of buffers that configs have, and their sizes |
//! | `pointer` | names and results behind C's pointers |
//! | `version` | which requests for a GL version can be met |

mod attributes;
mod configs;
mod egl;
mod glx;
mod pointer;
mod version;

use std::ffi::c_void;

use self::{
    configs::{Sizes, deep_subsets, subsets},
    pointer::{Name, Out},
};
use crate::{gl, process};

type Address = *const c_void;

/// Looks a name up in a table of `"name" => function` rows.
macro_rules! address_of {
    ($wanted:expr; $($name:literal => $function:expr,)*) => {
        match $wanted {
            $($name => Some($function as $crate::glvnd::Address),)*
            _ => None,
        }
    };
}
use address_of;

/// Warns the first time that it is reached. Toolkits try request after request, so the rest are for debugging.
macro_rules! warn_once {
    ($($message:tt)*) => {{
        static IS_SAID: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
        let is_repeat = IS_SAID.swap(true, std::sync::atomic::Ordering::Relaxed);
        log::log!(if is_repeat { log::Level::Debug } else { log::Level::Warn }, $($message)*);
    }};
}
use warn_once;

/// The address of a window-system function, which `own` finds, or of a GL command; or null.
fn proc_address(name: &Name, own: fn(&str) -> Option<Address>) -> Address {
    // A forked child is answered too, or GLVND would pass over this vendor for another.
    process::guard(std::ptr::null(), || {
        process::prepare();
        own(name.as_str()).or_else(|| gl::proc_address(name.as_c_str())).unwrap_or_default()
    })
}

/// Logs what lies behind an error code, since that is all that GLX and EGL give the program.
fn explain(error: &relicgl::Error) {
    match error {
        relicgl::Error::NoAdapter(text) => log::error!("{text}"),
        other => process::report(Err(other)),
    }
}
