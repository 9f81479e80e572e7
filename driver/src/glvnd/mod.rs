//! The vendor libraries that GLVND's libGLX and libEGL load. Nothing here is exported but their two
//! main functions; GLVND asks for the rest by name.
//!
//! | module | job |
//! |---|---|
//! | `glx`, `egl` | the two APIs |
//! | `pointer` | names and results behind C's pointers |

mod egl;
mod glx;
mod pointer;

use self::pointer::{Name, Out};
use crate::{gl, process, wsi::Address};

/// The address of a window-system function, which `own` finds, or of a GL command; or null.
fn proc_address(name: &Name, own: fn(&str) -> Option<Address>) -> Address {
    // A forked child is answered too, or GLVND would pass over this vendor for another.
    process::guard(std::ptr::null(), || {
        process::prepare();
        own(name.as_str()).or_else(|| gl::proc_address(name.as_c_str())).unwrap_or_default()
    })
}
