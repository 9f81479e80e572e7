//! WGL contexts: making, binding, sharing, copying and deleting them.

use std::{
    cell::Cell,
    ptr,
    sync::{Arc, Mutex},
};

use super::{drawable, error::*, token::*};
use crate::{
    buffers::Buffers,
    context::{self, BindError, Context},
    drawable::Targets,
    handles::{Handle, Handles},
    native::Look,
    process::{self, lock},
    win32::Dc,
    wsi::{attributes::Words, version},
};

/// The errors of WGL_ARB_create_context and its profiles.
const INVALID_VERSION: u32 = 0x2095;
const INVALID_PROFILE: u32 = 0x2096;
/// That of WGL_ARB_make_current_read.
const INVALID_PIXEL_TYPE: u32 = 0x2043;

static CONTEXTS: Mutex<Handles<Arc<Context>>> = Mutex::new(Handles::new());

/// The arguments with which a context was made current.
#[derive(Clone, Copy, Default)]
struct Current {
    handle: Handle,
    draw: Dc,
    read: Dc,
}

thread_local! {
    static CURRENT: Cell<Option<Current>> = const { Cell::new(None) };
}

fn current() -> Current {
    process::guard(None, || CURRENT.get()).unwrap_or_default()
}

fn find(handle: Handle) -> Result<Arc<Context>> {
    lock(&CONTEXTS).get(handle).cloned().ok_or(ERROR_INVALID_HANDLE)
}

/// The buffers of a DC's format, with the extensions' code for what is no DC.
fn buffers_of(dc: Dc) -> Result<Buffers> {
    match drawable::format_of(dc) {
        Err(ERROR_INVALID_HANDLE) => Err(ERROR_DC_NOT_FOUND),
        found => found.map(|format| format.buffers),
    }
}

fn create(dc: Dc, share: Option<Arc<Context>>) -> Result<Handle> {
    let context =
        Context::new(drawable::format_of(dc)?.buffers, share.as_deref()).map_err(out_of_resources)?;
    Ok(lock(&CONTEXTS).insert(context, |context| context))
}

#[unsafe(no_mangle)]
extern "system" fn wglCreateContext(dc: Dc) -> Handle {
    wglCreateLayerContext(dc, 0)
}

#[unsafe(no_mangle)]
extern "system" fn wglCreateLayerContext(dc: Dc, layer: i32) -> Handle {
    call(ptr::null_mut(), || if layer == 0 { create(dc, None) } else { Err(super::absent::no_layers()) })
}

pub extern "system" fn create_with_attributes(dc: Dc, share: Handle, list: Words<i32>) -> Handle {
    const FLAGS: i32 = CONTEXT_DEBUG_BIT_ARB | CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    call(ptr::null_mut(), || {
        let (mut version, mut flags) = ((1, 0), 0);
        for (attribute, value) in list.pairs(0) {
            match (attribute, value) {
                (CONTEXT_MAJOR_VERSION_ARB, _) => version.0 = value,
                (CONTEXT_MINOR_VERSION_ARB, _) => version.1 = value,
                (CONTEXT_FLAGS_ARB, _) if value & !FLAGS == 0 => flags = value,
                (
                    CONTEXT_PROFILE_MASK_ARB,
                    CONTEXT_CORE_PROFILE_BIT_ARB | CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB,
                )
                | (CONTEXT_LAYER_PLANE_ARB, 0) => {}
                (CONTEXT_PROFILE_MASK_ARB, _) => return Err(INVALID_PROFILE),
                _ => return Err(ERROR_INVALID_PARAMETER),
            }
        }
        version::check(version, flags & CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0).or(Err(INVALID_VERSION))?;
        buffers_of(dc)?;
        create(dc, (!share.is_null()).then(|| find(share).or(Err(ERROR_INVALID_OPERATION))).transpose()?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglDeleteContext(handle: Handle) -> Boolean {
    boolean(|| {
        let context = find(handle)?;
        if context.is_current() {
            release();
        }
        context.borrow(|_| ()).ok_or(ERROR_BUSY)?;
        let mut contexts = lock(&CONTEXTS);
        contexts.remove(handle);
        if contexts.values().next().is_none() {
            drop(contexts);
            drawable::close_all();
        }
        Ok(())
    })
}

fn release() {
    CURRENT.set(None);
    context::release();
}

fn bind(wanted: Current) -> Result<()> {
    let context = find(wanted.handle)?;
    let targets = Targets { draw: drawable::open(wanted.draw)?, read: drawable::open(wanted.read)? };
    // A memory DC's bitmap is read next, and must hold what was drawn on it.
    context::flush();
    targets.follow_windows(Look::Surely);
    context.make_current(Some(targets)).map_err(|error| match error {
        BindError::Busy => ERROR_BUSY,
        BindError::Refused(relicgl::Error::InvalidOperation(_)) => ERROR_INVALID_PIXEL_FORMAT,
        BindError::Refused(error) => out_of_resources(error),
    })?;
    CURRENT.set(Some(wanted));
    Ok(())
}

/// A null handle or a failure leaves the thread with no context.
fn switch(handle: Handle, binding: impl FnOnce() -> Result<()>) -> Boolean {
    boolean(|| {
        if handle.is_null() {
            release();
            return Ok(());
        }
        binding().inspect_err(|_| release())
    })
}

pub extern "system" fn make_context_current(draw: Dc, read: Dc, handle: Handle) -> Boolean {
    switch(handle, || {
        let is_indexed = find(handle)?.is_indexed;
        for (dc, code) in [(draw, ERROR_INVALID_PIXEL_FORMAT), (read, INVALID_PIXEL_TYPE)] {
            require(buffers_of(dc)?.contains(Buffers::COLOR_INDEX) == is_indexed, code)?;
        }
        bind(Current { handle, draw, read })
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglMakeCurrent(dc: Dc, handle: Handle) -> Boolean {
    switch(handle, || bind(Current { handle, draw: dc, read: dc }))
}

#[unsafe(no_mangle)]
extern "system" fn wglGetCurrentContext() -> Handle {
    current().handle
}

#[unsafe(no_mangle)]
pub extern "system" fn wglGetCurrentDC() -> Dc {
    current().draw
}

pub extern "system" fn get_current_read_dc() -> Dc {
    current().read
}

/// Sharing lasts, so `joiner` brings along each context that it shares with.
fn join(joiner: &Context, owner: &Context) -> Result<()> {
    if joiner.shares_with(owner) {
        return Ok(());
    }
    let group = Vec::from_iter(lock(&CONTEXTS).values().filter(|it| it.shares_with(joiner)).cloned());
    require(group.iter().all(|it| it.borrow(|_| ()).is_some()), ERROR_BUSY)?;
    group.iter().try_for_each(|it| it.join(owner).ok_or(ERROR_BUSY)?.or(Err(ERROR_INVALID_OPERATION)))
}

#[unsafe(no_mangle)]
extern "system" fn wglShareLists(owner: Handle, joiner: Handle) -> Boolean {
    boolean(|| {
        let (owner, joiner) = (find(owner)?, find(joiner)?);
        // Real drivers take the two in either order, as long as one of them has no objects yet.
        let joined = join(&joiner, &owner).or_else(|code| join(&owner, &joiner).or(Err(code)));
        joined.inspect_err(|_| log::warn!("wglShareLists: each context has objects, or is on another thread"))
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglCopyContext(source: Handle, target: Handle, mask: u32) -> Boolean {
    boolean(|| {
        let (source, target) = (find(source)?, find(target)?);
        target.copy_from(&source, mask).ok_or(ERROR_BUSY)?.or(Err(ERROR_INVALID_OPERATION))
    })
}
