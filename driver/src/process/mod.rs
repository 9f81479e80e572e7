//! What is one to a process, and the door through which each window-system call comes in.
//!
//! | file | job |
//! |---|---|
//! | `device` | opening the one device |
//! | `exit` | stopping it before the GPU driver's exit handlers run |
//! | `fork` | refusing the children that cannot use it |

mod device;
mod exit;
mod fork;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use device::{device, wait_idle};
pub use exit::{keep_exit_handler_first, stop};
pub use fork::refuse_child;

use crate::{current, settings};

/// Readies the process and this thread. Loading the driver does so too, which is mostly the main thread's doing.
pub fn prepare() {
    settings::load();
    exit::watch_thread();
}

/// Runs the body of a window-system call, or says why it could not run to its end.
pub fn try_enter<T>(body: impl FnOnce() -> T) -> Result<T, &'static str> {
    refuse_child()?;
    current::guard(Err("relicgl met a fault of its own; standard error has the details"), || {
        prepare();
        let result = body();
        // What an exit handler destroys must be gone before the GPU driver is.
        if exit::has_begun() {
            wait_idle();
        }
        keep_exit_handler_first();
        Ok(result)
    })
}

/// As [`try_enter`], for the calls that have nowhere to give a reason.
pub fn enter<T>(failure: T, body: impl FnOnce() -> T) -> T {
    try_enter(body).unwrap_or(failure)
}

/// Locks a mutex even after a panic, since the driver carries on after one.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Logs a failure that the caller has no way to hear of, unless it repeats the last one.
pub fn report<E: ToString>(result: Result<(), E>) {
    static LAST: Mutex<String> = Mutex::new(String::new());
    if let Err(error) = result {
        let (message, mut last) = (error.to_string(), lock(&LAST));
        if message != *last {
            log::warn!("{message}");
            *last = message;
        }
    }
}
