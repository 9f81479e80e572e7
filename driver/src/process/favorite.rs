//! A pointer that one thread finds more quickly than in its own storage.
//!
//! On x86-64 Linux, a loaded library reaches thread-local storage by a call that costs a tenth of a
//! vertex. The quick model of such storage would make loading the library fail in some processes. Most
//! programs draw from one thread, so the first to have a context keeps it here too.

use std::ptr::null_mut;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

/// The favoured thread, or 0. Only that thread touches `POINTER`.
static THREAD: AtomicUsize = AtomicUsize::new(0);
static POINTER: AtomicPtr<()> = AtomicPtr::new(null_mut());

/// Gives the favour up as its thread ends, since a later one may get the same number.
struct Farewell;

impl Drop for Farewell {
    fn drop(&mut self) {
        set(null_mut());
    }
}

thread_local!(static FAREWELL: Farewell = const { Farewell });

/// A number that no other live thread has, where that is worth having.
#[inline(always)]
fn this_thread() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    {
        let block;
        // SAFETY: the ABI keeps the address of the thread's control block at its start. This only reads it.
        unsafe {
            std::arch::asm!("mov {}, fs:0", out(reg) block, options(pure, nomem, nostack, preserves_flags))
        };
        Some(block)
    }
    #[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
    None
}

/// What this thread last gave `set`, if it is the favoured one.
#[inline(always)]
pub fn get() -> Option<*mut ()> {
    (THREAD.load(Relaxed) == this_thread()?).then(|| POINTER.load(Relaxed))
}

/// Keeps `pointer`, unless another thread is favoured. Null gives the favour up.
pub fn set(pointer: *mut ()) {
    let Some(thread) = this_thread() else { return };
    if pointer.is_null() {
        THREAD.compare_exchange(thread, 0, Release, Relaxed).ok();
    } else if get().is_some()
        || FAREWELL.try_with(|_| THREAD.compare_exchange(0, thread, Acquire, Relaxed).is_ok()) == Ok(true)
    {
        POINTER.store(pointer, Relaxed);
    }
}

/// For the child of a fork, in which the other threads are gone.
pub fn forget() {
    THREAD.store(0, Relaxed);
}
