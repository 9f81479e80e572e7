//! The calling thread's current context.

use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use relicgl::{ClientArrays, Context, Error, Result};

use crate::generated::token::NO_ERROR;
use crate::native::Lookout;
use crate::pointer::Out;
use crate::process::{self, catch, favorite, guard, without_traps};

/// A library context with the state that only C has: raw pointers and the sticky error.
pub struct GlContext {
    pub gl: Context,
    pub arrays: ClientArrays<'static>,
    pub results: ResultBuffers,
    pub lookout: Lookout,
    /// The code that `glGetError` will return.
    error: u32,
}

/// The buffers that `glRenderMode` fills with what the library has gathered.
#[derive(Default)]
pub struct ResultBuffers {
    pub selection: Out<u32>,
    pub feedback: Out<f32>,
}

impl GlContext {
    pub fn new(gl: Context) -> Box<Self> {
        let (results, lookout) = Default::default();
        Box::new(Self { gl, arrays: ClientArrays::new(), results, lookout, error: NO_ERROR })
    }

    /// Keeps a failure for `glGetError`, unless an earlier one is waiting.
    #[inline]
    pub fn record(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.record_error(error);
        }
    }

    #[cold]
    fn record_error(&mut self, error: Error) {
        log::debug!("GL error: {error}");
        if self.error == NO_ERROR {
            self.error = error.code();
        }
    }

    /// `glGetError`
    pub fn get_error(&mut self) -> Result<u32> {
        self.gl.check_outside_begin()?;
        Ok(std::mem::replace(&mut self.error, NO_ERROR))
    }
}

thread_local! {
    // Constant and without a destructor, so that reading it needs no check.
    static CURRENT: Cell<*mut GlContext> = const { Cell::new(null_mut()) };
}

/// Makes `context` current on this thread; null leaves the thread without one.
///
/// # Safety
/// Until this thread calls `set` again, the context must stay alive, and nothing else may use it
/// while this thread is inside [`with`].
pub unsafe fn set(context: *mut GlContext) {
    extern "C" fn in_child() {
        CURRENT.set(null_mut());
        favorite::forget();
    }
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| process::in_children(in_child));
    CURRENT.set(context);
    favorite::set(context.cast());
}

#[inline(always)]
fn get() -> *mut GlContext {
    #[inline(never)]
    fn from_storage() -> *mut GlContext {
        CURRENT.get()
    }
    favorite::get().map_or_else(from_storage, <*mut ()>::cast)
}

/// As [`with`], for a `body` that is no command and cannot panic.
#[inline(always)]
pub fn peek<R>(body: impl FnOnce(&mut GlContext) -> R) -> Option<R> {
    // SAFETY: as in `with`.
    unsafe { get().as_mut() }.map(body)
}

/// Runs `body` on the current context. Gives `None` if there is none, or if `body` panics.
///
/// `body` must not call `with` or a GL entry point.
#[inline(always)]
pub fn with<R>(body: impl FnOnce(&mut GlContext) -> R) -> Option<R> {
    with_traps(|context| without_traps(|| body(context)))
}

/// As [`with`], but the program's floating-point traps stay on.
#[inline(always)]
pub fn with_traps<R>(body: impl FnOnce(&mut GlContext) -> R) -> Option<R> {
    // SAFETY: `set` vouches for the pointer, and calls do not nest, so this is the only reference.
    let context = unsafe { get().as_mut() };
    let result = context.and_then(|context| catch(None, || Some(body(context))));
    if result.is_none() {
        tell_of_lost_command();
    }
    result
}

/// A panic becomes `GL_OUT_OF_MEMORY`, the one error after which GL's state is undefined.
#[cold]
#[inline(never)]
fn tell_of_lost_command() {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    // SAFETY: as in `with`, whose own reference has ended.
    let context = unsafe { get().as_mut() };
    guard((), || match context {
        Some(context) => context.record_error(Error::OutOfMemory("a command that panicked")),
        None if process::check_threads().is_err() || IS_TOLD.swap(true, Relaxed) => {}
        None => {
            process::prepare();
            log::warn!("a GL command was ignored, as no context is current on its thread");
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generated::token::OUT_OF_MEMORY;

    #[test]
    fn a_panic_in_a_command_becomes_an_error() {
        let mut context = GlContext::new(Context::headless(1, 1).unwrap());
        // SAFETY: the context lives, and is left alone, until it is unset.
        unsafe { set(&raw mut *context) };
        assert_eq!(with(|_| -> u8 { panic!("a faulty command") }), None);
        // SAFETY: null means no context.
        unsafe { set(null_mut()) };
        assert_eq!(context.get_error(), Ok(OUT_OF_MEMORY));
    }
}
