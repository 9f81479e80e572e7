//! Room for recursion, whatever stack the caller has.

use std::sync::Mutex;
use std::thread::{Builder, scope};

/// Several times what an unoptimised build takes at the limits.
const STACK_BYTES: usize = 32 << 20;

/// Does `work` on a thread with a deep stack, or on this one where no other can be had.
pub(crate) fn with_deep_stack<R: Send>(work: impl FnMut() -> R + Send) -> R {
    let work = Mutex::new(work);
    let run = || work.lock().unwrap_or_else(|poisoned| poisoned.into_inner())();
    scope(|scope| match Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    })
}
