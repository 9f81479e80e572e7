//! EGL contexts: making, binding, querying and destroying them.

use std::{cell::Cell, ptr, sync::Arc};

use super::{
    api,
    display::{self, with_session},
    error::{Boolean, Result, boolean, call, out_of_resources, require},
    platform::Screen,
    session::Entry,
    token::*,
};
use crate::{
    context::{self, BindError, Context},
    drawable::Targets,
    glvnd::Out,
    handles::Handle,
    native::Look,
    wsi::{attributes::Words, version},
};

thread_local! {
    /// The display of this thread's context, if EGL made it current.
    static CURRENT_DISPLAY: Cell<Handle> = const { Cell::new(ptr::null_mut()) };
}

pub fn current_display() -> Handle {
    CURRENT_DISPLAY.get()
}

fn check_attributes(list: Words<i32>) -> Result<()> {
    const FLAGS: i32 = CONTEXT_OPENGL_DEBUG_BIT_KHR | CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    let (mut version, mut forward_compatible) = ((1, 0), false);
    for (attribute, value) in list.pairs(NONE) {
        match (attribute, value) {
            (CONTEXT_MAJOR_VERSION, _) => version.0 = value,
            (CONTEXT_MINOR_VERSION, _) => version.1 = value,
            (CONTEXT_FLAGS_KHR, _) if value & !FLAGS == 0 => {
                forward_compatible = value & CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR != 0;
            }
            (CONTEXT_OPENGL_FORWARD_COMPATIBLE, _) => forward_compatible = value != 0,
            // The profile is ignored below 3.2, and a debug context need not differ.
            (CONTEXT_OPENGL_PROFILE_MASK | CONTEXT_OPENGL_DEBUG, _)
            | (CONTEXT_OPENGL_ROBUST_ACCESS, 0)
            | (CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, NO_RESET_NOTIFICATION) => {}
            (CONTEXT_FLAGS_KHR, _) if value & !(FLAGS | CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR) == 0 => {
                return Err(BAD_MATCH);
            }
            (CONTEXT_OPENGL_ROBUST_ACCESS | CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, _) => {
                return Err(BAD_MATCH);
            }
            _ => return Err(BAD_ATTRIBUTE),
        }
    }
    version::check(version, forward_compatible).or(Err(BAD_MATCH))
}

pub extern "C" fn create_context(display: Handle, config: Handle, share: Handle, list: Words<i32>) -> Handle {
    call(ptr::null_mut(), || {
        with_session(display, |session| {
            let config = session.config(config)?;
            if !api::is_opengl() {
                version::warn_of_refusal("OpenGL ES, or did not call eglBindAPI(EGL_OPENGL_API) first");
                return Err(BAD_MATCH);
            }
            let share = if share.is_null() { None } else { Some(session.context(share)?.context) };
            check_attributes(list)?;
            let context = Context::new(config.buffers, share.as_deref()).map_err(out_of_resources)?;
            Ok(session.contexts.insert(context, |context| Entry { context, config }))
        })
    })
}

/// A context that is current lives on in its thread's binding.
pub extern "C" fn destroy_context(display: Handle, handle: Handle) -> Boolean {
    boolean(|| with_session(display, |session| session.contexts.remove(handle).map(drop).ok_or(BAD_CONTEXT)))
}

pub extern "C" fn make_current(display: Handle, draw: Handle, read: Handle, handle: Handle) -> Boolean {
    // This is allowed even on a display that has been terminated.
    if handle.is_null() {
        return release_thread();
    }
    boolean(|| {
        display::screen(display)?.iter().for_each(Screen::sync);
        with_session(display, |session| {
            let context = session.context(handle)?.context;
            require(draw.is_null() == read.is_null(), BAD_MATCH)?;
            let mut targets = None;
            if !draw.is_null() {
                let own = context::targets().map(|own| [Arc::as_ptr(&own.draw), Arc::as_ptr(&own.read)]);
                let own = own.as_slice().as_flattened();
                let (draw, read) = (session.free_surface(draw, own)?, session.free_surface(read, own)?);
                let targets = targets.insert(Targets { draw: draw.clone(), read: read.clone() });
                targets.follow_windows(Look::Surely);
                require(targets.exist(), BAD_NATIVE_WINDOW)?;
            }
            context.make_current(targets).map_err(|error| match error {
                BindError::Busy => BAD_ACCESS,
                BindError::Refused(error) => out_of_resources(error),
            })
        })?;
        CURRENT_DISPLAY.set(display);
        Ok(())
    })
}

pub extern "C" fn release_thread() -> Boolean {
    boolean(|| {
        // A context that GLX made current stays so.
        if !CURRENT_DISPLAY.replace(ptr::null_mut()).is_null() {
            context::release();
        }
        Ok(())
    })
}

pub extern "C" fn query_context(display: Handle, handle: Handle, attribute: i32, value: Out<i32>) -> Boolean {
    boolean(|| {
        let Entry { context, config } = with_session(display, |session| session.context(handle))?;
        require(!value.is_null(), BAD_PARAMETER)?;
        value.set(match attribute {
            CONFIG_ID => config.id,
            CONTEXT_CLIENT_TYPE => OPENGL_API,
            CONTEXT_CLIENT_VERSION => 1,
            RENDER_BUFFER => match context::targets().filter(|_| context.is_current()) {
                Some(targets) if targets.draw.is_double_buffered() => BACK_BUFFER,
                Some(_) => SINGLE_BUFFER,
                None => NONE,
            },
            _ => return Err(BAD_ATTRIBUTE),
        });
        Ok(())
    })
}
