//! Blocking on a future, which a browser's thread may not do.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use crate::Result;

pub(crate) const IS_BROWSER: bool = cfg!(target_arch = "wasm32");

/// The outcome of `work`. In a browser it fails unless that is ready, and names the command to use `instead`.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn wait<T>(_instead: &'static str, work: impl Future<Output = Result<T>>) -> Result<T> {
    pollster::block_on(work)
}

#[cfg(target_arch = "wasm32")]
pub(crate) fn wait<T>(instead: &'static str, work: impl Future<Output = Result<T>>) -> Result<T> {
    let mut outcome = Err(crate::Error::WouldBlock(instead));
    WAITER.get()(pin!(async { outcome = work.await }));
    outcome
}

#[cfg(target_arch = "wasm32")]
type Waiter = fn(Pin<&mut dyn Future<Output = ()>>);

#[cfg(target_arch = "wasm32")]
thread_local!(static WAITER: std::cell::Cell<Waiter> = const { std::cell::Cell::new(|work| _ = poll_once(work)) });

/// Has the blocking commands run their futures through `waiter`, and returns the one before. A program can suspend
/// there if it was entered through JavaScript Promise Integration, as the library's tests are.
#[cfg(target_arch = "wasm32")]
pub fn set_waiter(waiter: Waiter) -> Waiter {
    WAITER.replace(waiter)
}

/// `wait`, for work that a browser does at once or never asks for.
pub(crate) fn wait_for<T>(work: impl Future<Output = T>) -> Option<T> {
    wait("nothing", async { Ok(work.await) }).ok()
}

pub(crate) fn poll_once<F: Future + ?Sized>(work: Pin<&mut F>) -> Option<F::Output> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    }
}

/// For a callback of wgpu's, after the device has been waited for. If another thread has polled too, it may still be
/// running there. If the device is lost, it may never come.
pub(crate) fn wait_briefly<F: Future>(work: F) -> Option<F::Output> {
    let mut work = pin!(work);
    (0..5000).find_map(|_| {
        poll_once(work.as_mut()).or_else(|| {
            std::thread::sleep(Duration::from_millis(1));
            None
        })
    })
}
