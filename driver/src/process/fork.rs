//! A child forked once the device is opening has its memory and its locks, but none of its threads.
//! Any call there could wait for ever, so all are refused.

use std::sync::{
    Once,
    atomic::{AtomicBool, Ordering::Relaxed},
};

const REFUSAL: &str =
    "a child process cannot use the OpenGL that its parent opened; fork before the first context, or exec";

static IS_CHILD: AtomicBool = AtomicBool::new(false);

/// Has the children that are forked from now on refused.
pub(super) fn watch() {
    extern "C" fn in_child() {
        IS_CHILD.store(true, Relaxed);
    }
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| in_children(in_child));
}

/// Has each child that is forked from now on run `handler`, which must take no lock.
#[cfg_attr(not(unix), expect(unused_variables, reason = "nothing forks"))]
pub fn in_children(handler: extern "C" fn()) {
    #[cfg(unix)]
    // SAFETY: the handler cannot unwind, and the library is never unloaded.
    unsafe {
        libc::pthread_atfork(None, None, Some(handler));
    }
}

pub fn is_child() -> bool {
    IS_CHILD.load(Relaxed)
}

/// Fails in such a child, and says why on standard error the first time.
pub fn refuse_child() -> Result<(), &'static str> {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    if !is_child() {
        return Ok(());
    }
    if log::max_level() >= log::Level::Error && !IS_TOLD.swap(true, Relaxed) {
        // The logger's lock may belong to a thread that is not here.
        let line = format!("relicgl: error: {REFUSAL}\n");
        // SAFETY: the pointer and the length are those of `line`.
        unsafe { libc::write(2, line.as_ptr().cast(), line.len() as _) };
    }
    Err(REFUSAL)
}
