//! What is one to a process: the device, and its behaviour at `exit` and `fork`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, Once, OnceLock, PoisonError};

use relicgl::Device;

use crate::{context, current, drawable::FRAMES, settings::SETTINGS};

static DEVICE: OnceLock<Device> = OnceLock::new();
/// This is a child forked after the device opened: it has the device's memory but not its threads.
static FORKED: AtomicBool = AtomicBool::new(false);
static EXITING: AtomicBool = AtomicBool::new(false);

/// Runs the body of a window-system call. It returns `failure` if that panics or cannot run.
pub fn enter<T: Copy>(failure: T, body: impl FnOnce() -> T) -> T {
    current::guard(failure, || {
        LazyLock::force(&SETTINGS);
        if FORKED.load(Relaxed) {
            static WARNING: Once = Once::new();
            WARNING.call_once(|| log::error!("a child process cannot use the OpenGL that its parent opened"));
            return failure;
        }
        // This fails only in a thread that is already ending.
        let _ = EXIT_GUARD.try_with(|_| ());
        let result = body();
        // What an exit handler destroys must be gone before the GPU driver is.
        if EXITING.load(Relaxed) {
            wait_idle();
        }
        result
    })
}

/// Locks a mutex even after a panic, since the driver carries on after one.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The device, opened at the first call that succeeds.
pub fn device() -> relicgl::Result<&'static Device> {
    static OPENING: Mutex<()> = Mutex::new(());
    let _alone = lock(&OPENING);
    if let Some(device) = DEVICE.get() {
        return Ok(device);
    }
    let device = open().inspect_err(|error| log::error!("{error}; `relicgl info` checks the set-up"))?;
    register_exit_handler();
    Ok(DEVICE.get_or_init(|| device))
}

#[cfg(unix)]
fn open() -> relicgl::Result<Device> {
    extern "C" fn in_child() {
        if DEVICE.get().is_some() {
            FORKED.store(true, Relaxed);
            // SAFETY: null means no context.
            unsafe { current::set(std::ptr::null_mut()) };
        }
    }

    // The device's threads inherit this mask. The program's signal handlers must not run on them: one
    // that calls `exit` would wait for the very thread that it interrupted.
    // SAFETY: all zeroes is a valid signal set, and each call gets pointers to live sets.
    let before = unsafe {
        let (mut blocked, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut blocked);
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGSYS] {
            libc::sigdelset(&mut blocked, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        before
    };
    let device = Device::new();
    // SAFETY: `before` is the mask read above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut()) };
    if device.is_ok() {
        // SAFETY: the handler only writes an atomic and a thread-local, as is allowed after a fork.
        unsafe { libc::pthread_atfork(None, None, Some(in_child)) };
    }
    device
}

#[cfg(not(unix))]
fn open() -> relicgl::Result<Device> {
    Device::new()
}

thread_local! {
    /// A Vulkan driver's compiler registers exit handlers as it goes, so they would run before ours and
    /// free what the render thread is using. `exit` runs the destructors of its thread before any
    /// handler, and this one registers ours again, which puts it first.
    static EXIT_GUARD: ExitGuard = const { ExitGuard };
}

struct ExitGuard;

impl Drop for ExitGuard {
    fn drop(&mut self) {
        if DEVICE.get().is_some() && is_running() {
            register_exit_handler();
            if SETTINGS.statistics {
                current::guard((), context::flush);
            }
        }
    }
}

/// Whether the device's threads are there to wait for. Windows ends them before a library's handlers.
fn is_running() -> bool {
    cfg!(unix) && !FORKED.load(Relaxed)
}

fn register_exit_handler() {
    // SAFETY: the handler does not unwind, and the library is never unloaded.
    unsafe { libc::atexit(at_exit) };
}

/// The program's exit handlers and other threads may go on calling GL, but nothing more is drawn.
extern "C" fn at_exit() {
    if let Some(device) = DEVICE.get().filter(|_| is_running())
        && !EXITING.swap(true, Relaxed)
    {
        current::guard((), || {
            report(device.close());
            print_statistics();
            if let Some(frame) = SETTINGS.save_frame {
                log::warn!("frame {frame} was not saved: the program ended after {}", FRAMES.load(Relaxed));
            }
        });
    }
}

/// Waits until the render thread has done all that it was given.
pub fn wait_idle() {
    if let Some(device) = DEVICE.get() {
        report(device.wait_idle());
    }
}

fn print_statistics() {
    if let Some(device) = DEVICE.get().filter(|_| SETTINGS.statistics) {
        eprintln!("relicgl statistics:\n{}", device.statistics());
    }
}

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
