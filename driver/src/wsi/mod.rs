//! What the window-system interfaces share: GLX, EGL and WGL.
//!
//! | file | job |
//! |---|---|
//! | `attributes` | attribute lists, and matching configs against them |
//! | `configs` | the sets of buffers that configs have, and their sizes |
//! | `version` | which requests for a GL version can be met |
#![cfg_attr(windows, allow(dead_code, reason = "WGL needs less than GLX and EGL do"))]

pub mod attributes;
mod configs;
pub mod version;

use std::ffi::c_void;

pub use self::configs::{Sizes, rare_subsets, subsets};
use crate::process;

pub type Address = *const c_void;

/// Looks a name up in a table of `"name" => function` rows.
macro_rules! address_of {
    ($wanted:expr; $($name:literal => $function:expr,)*) => {
        match $wanted {
            $($name => Some($function as $crate::wsi::Address),)*
            _ => None,
        }
    };
}
pub(crate) use address_of;

/// Warns the first time that it is reached. Toolkits try request after request, so the rest are for debugging.
macro_rules! warn_once {
    ($($message:tt)*) => {{
        static IS_SAID: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
        let is_repeat = IS_SAID.swap(true, std::sync::atomic::Ordering::Relaxed);
        log::log!(if is_repeat { log::Level::Debug } else { log::Level::Warn }, $($message)*);
    }};
}
pub(crate) use warn_once;

/// Logs what lies behind an error code, since that is all that these interfaces give the program.
pub fn explain(error: &relicgl::Error) {
    match error {
        relicgl::Error::NoAdapter(text) => log::error!("{text}"),
        other => process::report(Err(other)),
    }
}
