//! What is one to a process, and the door through which each window-system call comes in.
//!
//! | file | job |
//! |---|---|
//! | `device` | opening the one device |
//! | `exit` | stopping it before the GPU driver's exit handlers run |
//! | `favorite` | finding one thread's context quickly |
//! | `fork` | refusing the children that cannot use it |
//! | `guard` | carrying on after panics and failures |
//! | `summary` | the count of frames, and what is printed at the end |
//! | `traps` | putting the program's floating-point traps aside |
//! | `windows` | staying loaded on Windows, and the ends of its threads and processes |

mod device;
mod exit;
pub mod favorite;
mod fork;
mod guard;
mod summary;
mod traps;
#[cfg(windows)]
mod windows;

#[cfg(x11)]
pub use device::wait_idle;
pub use device::without_signals;
pub use exit::{keep_exit_handler_first, stop};
pub use fork::in_children;
#[cfg(x11)]
pub use fork::is_child;
pub use guard::{catch, guard, lock, report};
pub use summary::count_frame;
pub use traps::{is_rounding_trapped, without_traps};
#[cfg(windows)]
pub use windows::{drop_safely, when_thread_ends};

use crate::settings;

/// The device, opened at the first call that succeeds.
pub fn device() -> relicgl::Result<&'static relicgl::Device> {
    device::open(exit::register_handler)
}

/// Readies the process and this thread. Loading the driver does so too, which is mostly the main thread's doing.
pub fn prepare() {
    #[cfg(windows)]
    windows::pin();
    settings::load();
    relicgl::set_shield(|body| without_traps(body));
    exit::watch_thread();
}

/// Fails where the device's threads are missing, so that a call could wait for ever.
pub fn check_threads() -> Result<(), &'static str> {
    #[cfg(windows)]
    if windows::is_exiting() {
        return Err("the process is exiting");
    }
    fork::refuse_child()
}

/// Runs the body of a window-system call, or says why it could not run to its end.
pub fn try_enter<T>(body: impl FnOnce() -> T) -> Result<T, &'static str> {
    check_threads()?;
    guard(Err("relicgl met a fault of its own; standard error has the details"), || {
        prepare();
        let result = body();
        // What an exit handler destroys must be gone before the GPU driver is.
        if exit::has_begun() {
            device::wait_idle();
        }
        keep_exit_handler_first();
        Ok(result)
    })
}

/// As [`try_enter`], for the calls that have nowhere to give a reason.
pub fn enter<T>(failure: T, body: impl FnOnce() -> T) -> T {
    try_enter(body).unwrap_or(failure)
}
