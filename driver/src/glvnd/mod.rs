//! The vendor libraries that GLVND's libGLX and libEGL load. Nothing here is exported but their two
//! main functions; GLVND asks for the rest by name.
//!
//! | module | job |
//! |---|---|
//! | `glx`, `egl` | the two APIs |
//! | `attributes` | attribute lists, and matching configs against them |
//! | `version` | which requests for a GL version can be met |

mod attributes;
mod egl;
mod glx;
mod version;

use std::ffi::{CStr, c_char, c_void};

use crate::{buffers::Buffers, current, gl, process};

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

/// The address of a window-system function, which `own` finds, or of a GL command; or null.
fn proc_address(name: &Name, own: fn(&str) -> Option<Address>) -> Address {
    // A forked child is answered too, or GLVND would pass over this vendor for another.
    current::guard(std::ptr::null(), || {
        process::prepare();
        own(name.as_str()).or_else(|| gl::proc_address(name.as_c_str())).unwrap_or_default()
    })
}

/// The sizes in bits that configs report.
struct Sizes {
    color: i32,
    alpha: i32,
    pixel: i32,
    depth: i32,
    stencil: i32,
    accum: i32,
    sample_buffers: i32,
    samples: i32,
}

impl Sizes {
    fn of(buffers: Buffers) -> Self {
        let size = |buffer, size| if buffers.contains(buffer) { size } else { 0 };
        Self {
            color: 8,
            alpha: size(Buffers::ALPHA, 8),
            pixel: 24 + size(Buffers::ALPHA, 8),
            depth: size(Buffers::DEPTH, 24),
            stencil: size(Buffers::STENCIL, 8),
            accum: size(Buffers::ACCUM, 16),
            sample_buffers: size(Buffers::MULTISAMPLE, 1),
            samples: size(Buffers::MULTISAMPLE, 4),
        }
    }
}

/// Every subset of `buffers`, the richest first, and those with multisampling after all the others.
fn subsets(buffers: Buffers) -> Vec<Buffers> {
    let mut subsets: Vec<_> = (0..=buffers.bits())
        .map(Buffers::from_bits_retain)
        .filter(|subset| buffers.contains(*subset))
        .collect();
    subsets.sort_by_key(|subset| (subset.contains(Buffers::MULTISAMPLE), subset.bits().count_zeros()));
    subsets
}

/// Where a C caller wants a result. Only C makes one, and vouches that it is null or writable.
#[repr(transparent)]
struct Out<T>(*mut T);

impl<T> Out<T> {
    fn is_null(&self) -> bool {
        self.0.is_null()
    }

    fn set(&self, value: T) {
        if !self.is_null() {
            // SAFETY: it is not null, so it is writable.
            unsafe { self.0.write(value) };
        }
    }
}

/// A function's name. Only GLVND makes one, from a C string that lasts for the call.
#[repr(transparent)]
struct Name(*const c_char);

impl Name {
    fn as_c_str(&self) -> &CStr {
        // SAFETY: see the type.
        unsafe { CStr::from_ptr(self.0) }
    }

    fn as_str(&self) -> &str {
        self.as_c_str().to_str().unwrap_or_default()
    }
}
