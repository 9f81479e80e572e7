//! The one device of the process.

use std::sync::{Mutex, OnceLock};

use relicgl::Device;

use super::{
    fork,
    guard::{lock, report},
};

static DEVICE: OnceLock<Device> = OnceLock::new();

/// The device. The call that opens it runs `opened`.
pub(super) fn open(opened: fn()) -> relicgl::Result<&'static Device> {
    static OPENING: Mutex<()> = Mutex::new(());
    fork::watch();
    let _alone = lock(&OPENING);
    if let Some(device) = DEVICE.get() {
        return Ok(device);
    }
    let device = without_signals(Device::new)?;
    opened();
    Ok(DEVICE.get_or_init(|| device))
}

/// The device, if it is open and its threads are in this process.
pub(super) fn running() -> Option<&'static Device> {
    DEVICE.get().filter(|_| !fork::is_child())
}

/// Waits until the render thread has done all that it was given.
pub fn wait_idle() {
    if let Some(device) = running() {
        report(device.wait_idle());
    }
}

/// The threads that `body` starts inherit its mask. The program's signal handlers must not run on them:
/// one that calls `exit` would wait for the very thread that it interrupted.
#[cfg(unix)]
pub fn without_signals<T>(body: impl FnOnce() -> T) -> T {
    struct Restore(libc::sigset_t);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the set is live, and the old one is not asked for.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }

    // SAFETY: all zeroes is a valid signal set, and each call gets pointers to live sets.
    let _before = unsafe {
        let (mut blocked, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut blocked);
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGSYS] {
            libc::sigdelset(&mut blocked, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        Restore(before)
    };
    body()
}

#[cfg(not(unix))]
pub fn without_signals<T>(body: impl FnOnce() -> T) -> T {
    body()
}
