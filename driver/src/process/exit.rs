//! The end of the process.
//!
//! A Vulkan driver's compiler registers exit handlers as it goes, and they free what the render thread is
//! using. Handlers run newest first, so the one that stops that thread has to be registered again and again.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use relicgl::Device;

use super::{
    device::{self, wait_idle},
    guard::{guard, report},
    summary::{print_statistics, warn_if_unsaved},
};

static HAS_BEGUN: AtomicBool = AtomicBool::new(false);

pub(super) fn has_begun() -> bool {
    HAS_BEGUN.load(Relaxed)
}

/// The device, if there is one to stop. Windows ends its threads before a library's handlers run.
fn stoppable() -> Option<&'static Device> {
    device::running().filter(|_| cfg!(unix))
}

pub(super) fn register_handler() {
    // SAFETY: the handler does not unwind, and the library is never unloaded.
    unsafe { libc::atexit(at_exit) };
}

/// The program's exit handlers and other threads may go on calling GL, but nothing more is drawn.
extern "C" fn at_exit() {
    if let Some(device) = stoppable()
        && !HAS_BEGUN.swap(true, Relaxed)
    {
        guard((), || {
            report(device.close());
            print_statistics();
            warn_if_unsaved();
        });
    }
}

/// Puts the handler first if this thread calls `exit`, which runs its thread's destructors before any handler.
pub(super) fn watch_thread() {
    struct Ending;
    impl Drop for Ending {
        fn drop(&mut self) {
            if stoppable().is_some() {
                register_handler();
            }
        }
    }
    thread_local!(static ENDING: Ending = const { Ending });
    // This fails only in a thread that is already ending.
    let _ = ENDING.try_with(|_| ());
}

/// Moves a handler to the front, for an `exit` on a thread that the driver has never seen.
#[cfg(all(unix, target_env = "gnu"))]
pub fn keep_exit_handler_first() {
    use std::{
        cell::Cell,
        ffi::{c_int, c_void},
        ptr,
        sync::Mutex,
        time::{Duration, Instant},
    };

    // The C++ ABI's form of `atexit`. It can withdraw a handler, by running it, so the list does not grow.
    unsafe extern "C" {
        fn __cxa_atexit(handler: extern "C" fn(*mut c_void), data: *mut c_void, owner: *mut c_void) -> c_int;
        fn __cxa_finalize(owner: *mut c_void);
    }

    /// A move walks the whole list, and leaves it without the handler meanwhile. The compiler registers
    /// its own in its first runs, so the pause grows with the time since the first move.
    const PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_secs(1)];
    /// The first move, and when the next is due.
    static MOVES: Mutex<Option<(Instant, Instant)>> = Mutex::new(None);
    thread_local!(static IS_MOVING: Cell<bool> = const { Cell::new(false) });

    extern "C" fn handler(_: *mut c_void) {
        if !IS_MOVING.get() {
            at_exit();
        }
    }

    if stoppable().is_some()
        && !has_begun()
        && let Ok(mut moves) = MOVES.try_lock()
        && let now = Instant::now()
        && moves.is_none_or(|(_, due)| due <= now)
    {
        let owner = (&raw const MOVES).cast_mut().cast();
        IS_MOVING.set(true);
        // SAFETY: `owner` is only compared, and nothing else is registered under it. The handler does not
        // unwind, and the library is never unloaded.
        unsafe {
            __cxa_finalize(owner);
            __cxa_atexit(handler, ptr::null_mut(), owner);
        }
        IS_MOVING.set(false);
        let first = moves.map_or(now, |(first, _)| first);
        *moves = Some((first, now + ((now - first) / 4).clamp(PAUSES[0], PAUSES[1])));
    }
}

#[cfg(not(all(unix, target_env = "gnu")))]
pub fn keep_exit_handler_first() {}

/// Ends the process from inside a call. The program's exit handlers are skipped, as they would call
/// back into a driver that is in the middle of that call.
pub fn stop(status: i32) -> ! {
    wait_idle();
    print_statistics();
    // SAFETY: null asks for every open stream to be flushed; `_exit` has no preconditions.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(status)
    }
}
