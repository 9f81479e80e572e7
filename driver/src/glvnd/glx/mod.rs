//! GLX 1.4. The server's GLX is not used: contexts and drawables exist only in this process, and
//! errors go straight to the program's handler.
//!
//! | file | job |
//! |---|---|
//! | `vendor` | the handshake with libGLX, and the table of functions |
//! | `config`, `choose` | configs and visuals; picking and sorting them |
//! | `context`, `drawable` | making, binding, querying and destroying those |
//! | `swap` | swapping, the swap interval and waiting |
//! | `sgix` | SGIX_fbconfig |
//! | `font` | `glXUseXFont` |
//! | `error` | X errors |

mod choose;
mod config;
mod context;
mod drawable;
mod error;
mod font;
mod sgix;
mod swap;
mod vendor;

#[allow(dead_code, reason = "the registry's whole list")]
mod token {
    include!(concat!(env!("OUT_DIR"), "/glx_tokens.rs"));
}

use std::{
    ffi::{c_int, c_ulong},
    sync::Arc,
};

use self::error::Error;
use crate::{process, x11::Client};

type Bool = c_int;
type Xid = c_ulong;

/// The terminator of attribute lists.
const END: i32 = 0;

/// An Xlib connection. Only C makes one, and vouches that it is null or open.
#[repr(transparent)]
#[derive(Clone, Copy)]
struct Display(*mut x11_dl::xlib::Display);

impl Display {
    /// Runs the body of a call that raises no X errors.
    fn ask<T: Copy>(self, failure: T, body: impl FnOnce(&Arc<Client>) -> T) -> T {
        process::enter(failure, || {
            // SAFETY: see the type.
            match unsafe { Client::of(self.0) } {
                Ok(client) => {
                    client.on_close(display_closed);
                    body(&client)
                }
                Err(error) => {
                    process::report(Err(format!("{error:#}")));
                    failure
                }
            }
        })
    }

    /// Runs the body of a call, and raises its error as one of the GLX protocol's `request`.
    fn call<T: Copy>(
        self,
        request: u8,
        failure: T,
        body: impl FnOnce(&Arc<Client>) -> Result<T, Error>,
    ) -> T {
        self.ask(failure, |client| {
            body(client).unwrap_or_else(|error| {
                error.raise(client, request);
                failure
            })
        })
    }
}

/// Frees what the connection made, as the server would.
fn display_closed(client: &Arc<Client>) {
    context::forget(client);
    drawable::forget(client);
}
