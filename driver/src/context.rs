//! Contexts as window systems see them: shared between threads, and current on at most one.
//!
//! The GL state is parked in its [`Context`] while no thread has it. Making it current moves it into
//! the thread's binding, so the `gl*` calls need no lock.

use std::{
    cell::RefCell,
    mem::ManuallyDrop,
    ptr::{self, NonNull},
    sync::{Arc, Mutex},
};

use crate::{
    buffers::Buffers,
    current::{self, GlContext},
    drawable::Targets,
    native::{Flush, Lookout},
    process::{self, lock, report},
    settings::SETTINGS,
};

#[derive(Debug, thiserror::Error)]
pub enum BindError {
    #[error("the context is current on another thread")]
    Busy,
    #[error(transparent)]
    Refused(#[from] relicgl::Error),
}

pub struct Context {
    #[cfg(windows)]
    pub is_indexed: bool,
    parked: Mutex<Option<Parked>>,
    /// Contexts that share hold the same `Arc`.
    objects: Mutex<Arc<relicgl::SharedObjects>>,
}

struct Parked(Box<GlContext>);

// SAFETY: the state's only raw pointers name the program's arrays and buffers, which GL lets whichever
// thread has the context current use.
unsafe impl Send for Parked {}

impl Context {
    pub fn new(buffers: Buffers, share: Option<&Context>) -> relicgl::Result<Arc<Self>> {
        let objects = share.map(|other| lock(&other.objects).clone()).unwrap_or_default();
        let mut gl = relicgl::Context::unattached(process::device()?, buffers.config(), &objects)?;
        gl.set_static_cache(SETTINGS.static_cache);
        gl.set_merging(SETTINGS.merging);
        SETTINGS.gl_version.into_iter().for_each(|version| gl.set_version(version));
        Ok(Arc::new(Self {
            #[cfg(windows)]
            is_indexed: buffers.contains(Buffers::COLOR_INDEX),
            parked: Mutex::new(Some(Parked(GlContext::new(gl)))),
            objects: objects.into(),
        }))
    }

    /// Sends this thread's `gl*` calls here, to draw on `targets` or nowhere. A failure changes nothing.
    pub fn make_current(self: &Arc<Self>, targets: Option<Targets>) -> Result<(), BindError> {
        if self.is_current() {
            flush();
            with_state(|state| aim(state, targets.as_ref())).transpose()?;
            BINDING.with_borrow_mut(|binding| binding.as_mut().map(|binding| binding.targets = targets));
            return Ok(());
        }
        let state = {
            let mut parked = lock(&self.parked);
            aim(&mut parked.as_mut().ok_or(BindError::Busy)?.0, targets.as_ref())?;
            NonNull::from(Box::leak(parked.take().ok_or(BindError::Busy)?.0))
        };
        release();
        BINDING
            .with_borrow_mut(|binding| **binding = Some(Binding { context: self.clone(), state, targets }));
        // SAFETY: the binding owns the state, and `release` unsets it before giving it up.
        unsafe { current::set(state.as_ptr()) };
        release_when_thread_ends();
        if SETTINGS.statistics {
            flush_before_exit();
        }
        Ok(())
    }

    /// Whether it is current on this thread.
    pub fn is_current(self: &Arc<Self>) -> bool {
        BINDING.with_borrow(|binding| {
            binding.as_ref().is_some_and(|binding| Arc::ptr_eq(&binding.context, self))
        })
    }

    /// Lends out the state of a context that is not current on another thread. `body` runs with the
    /// state unparked, so that two threads that each borrow two contexts cannot deadlock.
    #[cfg(any(x11, windows))]
    pub fn borrow<T>(self: &Arc<Self>, body: impl FnOnce(&mut relicgl::Context) -> T) -> Option<T> {
        if self.is_current() {
            return with_gl(body);
        }
        let mut state = lock(&self.parked).take()?;
        let result = body(&mut state.0.gl);
        *lock(&self.parked) = Some(state);
        Some(result)
    }

    /// Takes the groups of state in `mask` from `source`. It gives `None` if this context is current, or
    /// that one is on another thread.
    #[cfg(any(x11, windows))]
    pub fn copy_from(self: &Arc<Self>, source: &Arc<Self>, mask: u32) -> Option<relicgl::Result<()>> {
        if self.is_current() {
            return None;
        }
        if Arc::ptr_eq(self, source) {
            return Some(Ok(()));
        }
        if source.is_current() {
            flush();
        }
        let groups = relicgl::Attribs::from_bits_truncate(mask);
        source.borrow(|from| self.borrow(|to| to.copy_state_from(from, groups))).flatten()
    }

    #[cfg(windows)]
    pub fn shares_with(&self, other: &Self) -> bool {
        let own = lock(&self.objects).clone();
        Arc::ptr_eq(&own, &lock(&other.objects))
    }

    /// Shares the objects of `other` from now on, unless this context is current on another thread.
    #[cfg(windows)]
    pub fn join(self: &Arc<Self>, other: &Self) -> Option<relicgl::Result<()>> {
        let objects = lock(&other.objects).clone();
        Some(self.borrow(|gl| gl.adopt_objects(&objects))?.map(|()| *lock(&self.objects) = objects))
    }
}

fn aim(state: &mut GlContext, targets: Option<&Targets>) -> relicgl::Result<()> {
    match targets {
        Some(targets) => targets.apply(&mut state.gl)?,
        None => state.gl.detach_framebuffers(),
    }
    state.lookout = Lookout::new(targets.and_then(Targets::native));
    Ok(())
}

struct Binding {
    context: Arc<Context>,
    state: NonNull<GlContext>,
    targets: Option<Targets>,
}

thread_local! {
    /// It has no destructor, as programs make GL calls from their exit handlers, which run later.
    static BINDING: RefCell<ManuallyDrop<Option<Binding>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

/// The drawables of this thread's context.
pub fn targets() -> Option<Targets> {
    BINDING.with_borrow(|binding| binding.as_ref()?.targets.clone())
}

/// Whether this thread's context draws on `drawable`.
#[cfg(any(x11, windows))]
pub fn draws_on(drawable: &Arc<crate::drawable::Drawable>) -> bool {
    targets().is_some_and(|targets| Arc::ptr_eq(&targets.draw, drawable))
}

/// [`with_state`], for the library's part of it.
pub fn with_gl<T>(body: impl FnOnce(&mut relicgl::Context) -> T) -> Option<T> {
    with_state(|state| body(&mut state.gl))
}

/// Runs `body` on this thread's context, if there is one. It must not call `gl*` entry points.
pub fn with_state<T>(body: impl FnOnce(&mut GlContext) -> T) -> Option<T> {
    let mut state = BINDING.with_borrow(|binding| binding.as_ref().map(|binding| binding.state))?;
    // SAFETY: the binding owns the state, and only this thread uses it. No `gl*` call is under way, as
    // those never call the window system's entry points.
    Some(body(unsafe { state.as_mut() }))
}

/// Flushes this thread's context, as the window systems do before a change of context or drawable.
pub fn flush() {
    with_gl(|gl| {
        report(gl.flush());
        if let Some(targets) = targets() {
            targets.flushed(gl, Flush::Implied);
        }
    });
}

/// Leaves this thread with no context.
pub fn release() {
    flush();
    let Some(binding) = BINDING.with_borrow_mut(|binding| binding.take()) else { return };
    // SAFETY: the state came from `Box::leak` in `make_current`, and nothing points at it once it is unset.
    let mut state = unsafe {
        current::set(ptr::null_mut());
        Box::from_raw(binding.state.as_ptr())
    };
    report(aim(&mut state, None));
    *lock(&binding.context.parked) = Some(Parked(state));
}

/// Has this thread's last work counted if it calls `exit`, which runs its destructors before any handler.
fn flush_before_exit() {
    struct Ending;
    impl Drop for Ending {
        fn drop(&mut self) {
            if current::peek(|_| ()).is_some() && cfg!(unix) {
                process::guard((), flush);
            }
        }
    }
    thread_local!(static ENDING: Ending = const { Ending });
    // This fails only in a thread that is already ending.
    let _ = ENDING.try_with(|_| ());
}

/// Unlike a `thread_local`'s destructor, that of a POSIX key does not run at `exit`.
#[cfg(unix)]
fn release_when_thread_ends() {
    extern "C" fn thread_ended(_: *mut libc::c_void) {
        process::enter((), release);
    }
    static KEY: std::sync::LazyLock<Option<libc::pthread_key_t>> = std::sync::LazyLock::new(|| {
        let mut key = 0;
        // SAFETY: `key` is writable, and the library is never unloaded.
        (unsafe { libc::pthread_key_create(&mut key, Some(thread_ended)) } == 0).then_some(key)
    });
    if let Some(key) = *KEY {
        // SAFETY: the key is live. The value is never read; it only has to be other than null.
        unsafe { libc::pthread_setspecific(key, ptr::dangling()) };
    }
}

#[cfg(windows)]
fn release_when_thread_ends() {
    extern "system" fn thread_ended(_: *const std::ffi::c_void) {
        process::enter((), release);
        // That is refused if the process is ending too. The commands of its destructors then go nowhere.
        // SAFETY: null means no context.
        process::guard((), || unsafe { current::set(ptr::null_mut()) });
    }
    process::when_thread_ends(thread_ended);
}
