//! Carrying on after a panic or a failure, as C cannot be told of either.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Mutex, MutexGuard, PoisonError},
};

use super::traps::without_traps;

/// As [`catch`], with the program's floating-point traps masked.
#[inline(always)]
pub fn guard<R>(default: R, body: impl FnOnce() -> R) -> R {
    catch(default, || without_traps(body))
}

/// Runs `body`, or gives `default` if it panics. The panic hook has then printed the cause.
#[inline(always)]
pub fn catch<R>(default: R, body: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(default)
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
