//! GLX contexts: making, binding, copying, querying and destroying them.

use std::{
    cell::Cell,
    ffi::{c_int, c_ulong},
    ptr,
    sync::{Arc, Mutex},
};

use x11_dl::xlib::XVisualInfo;
use x11rb::protocol::glx as request;

use super::{
    Bool, Display, END, Xid,
    config::{self, Config, ConfigHandle},
    drawable,
    error::Error,
    token::*,
};
use crate::{
    context::{self, Context},
    drawable::Targets,
    glvnd::Out,
    handles::{Handle, Handles},
    native::Look,
    process::{self, lock},
    wsi::{
        attributes::Words,
        version::{self, Refusal},
    },
    x11::{Client, xid},
};

#[derive(Clone)]
struct Entry {
    context: Arc<Context>,
    config: &'static Config,
    creator: Arc<Client>,
}

static CONTEXTS: Mutex<Handles<Entry>> = Mutex::new(Handles::new());

thread_local! {
    /// The display of this thread's current context. It may have been closed since.
    static CURRENT_DISPLAY: Cell<*mut x11_dl::xlib::Display> = const { Cell::new(ptr::null_mut()) };
}

/// The connection through which this thread's context was made current, while that is open.
pub fn current_client() -> Option<Arc<Client>> {
    Client::known(CURRENT_DISPLAY.get())
}

/// Destroys the contexts of a connection that is closing. libGLX unbinds the closing thread's context
/// without a word to its vendor.
pub fn forget(client: &Arc<Client>) {
    if !CURRENT_DISPLAY.get().is_null() && current_client().is_none() {
        CURRENT_DISPLAY.set(ptr::null_mut());
        context::release();
    }
    lock(&CONTEXTS).retain(|entry| !Arc::ptr_eq(&entry.creator, client));
}

fn find(handle: Handle) -> Result<Entry, Error> {
    lock(&CONTEXTS).get(handle).cloned().ok_or(Error::GlxContext)
}

fn create(client: &Arc<Client>, config: &'static Config, share: Handle) -> Result<Handle, Error> {
    let share = if share.is_null() { None } else { Some(find(share)?.context) };
    let context = Context::new(config.buffers, share.as_deref())?;
    Ok(lock(&CONTEXTS).insert(context, |context| Entry { context, config, creator: client.clone() }))
}

fn check_render_type(render_type: i32) -> Result<(), Error> {
    match render_type {
        RGBA_TYPE => Ok(()),
        COLOR_INDEX_TYPE => Err(Error::Match),
        other => Err(Error::Value(other)),
    }
}

pub extern "C" fn create_context(
    display: Display,
    visual: Option<&XVisualInfo>,
    share: Handle,
    _direct: Bool,
) -> Handle {
    display.call(request::CREATE_CONTEXT_REQUEST, ptr::null_mut(), |client| {
        create(client, config::of_visual_info(client, visual)?, share)
    })
}

pub extern "C" fn create_new_context(
    display: Display,
    config: ConfigHandle,
    render_type: c_int,
    share: Handle,
    _direct: Bool,
) -> Handle {
    display.call(request::CREATE_NEW_CONTEXT_REQUEST, ptr::null_mut(), |client| {
        let config = config::find(config)?;
        check_render_type(render_type)?;
        create(client, config, share)
    })
}

pub extern "C" fn create_context_attribs(
    display: Display,
    config: ConfigHandle,
    share: Handle,
    _direct: Bool,
    list: Words<c_int>,
) -> Handle {
    const FLAGS: i32 = CONTEXT_DEBUG_BIT_ARB | CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    display.call(request::CREATE_CONTEXT_ATTRIBS_ARB_REQUEST, ptr::null_mut(), |client| {
        let config = config::find(config)?;
        let (mut version, mut flags) = ((1, 0), 0);
        for (attribute, value) in list.pairs(END) {
            match (attribute, value) {
                (CONTEXT_MAJOR_VERSION_ARB, _) => version.0 = value,
                (CONTEXT_MINOR_VERSION_ARB, _) => version.1 = value,
                (CONTEXT_FLAGS_ARB, _) if value & !FLAGS == 0 => flags = value,
                (
                    CONTEXT_PROFILE_MASK_ARB,
                    CONTEXT_CORE_PROFILE_BIT_ARB | CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB,
                ) => {}
                (CONTEXT_PROFILE_MASK_ARB, _) => {
                    version::warn_of_refusal(format_args!("OpenGL ES or another profile (mask {value:#x})"));
                    return Err(Error::GlxProfile);
                }
                (RENDER_TYPE, _) => check_render_type(value)?,
                _ => return Err(Error::Value(attribute)),
            }
        }
        version::check(version, flags & CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0).map_err(|refusal| {
            match refusal {
                Refusal::Undefined => Error::Match,
                Refusal::Unsupported => Error::GlxFbConfig,
            }
        })?;
        create(client, config, share)
    })
}

/// A context that is current lives on in its thread's binding, and may be destroyed again meanwhile.
/// libGLX has already refused handles that name nothing.
pub extern "C" fn destroy_context(display: Display, handle: Handle) {
    display.ask((), |_| drop(lock(&CONTEXTS).remove(handle)));
}

fn bind(display: Display, request: u8, [draw, read]: [Xid; 2], handle: Handle) -> Bool {
    // The display is null here if another thread has closed it.
    if handle.is_null() {
        return process::enter(0, || {
            CURRENT_DISPLAY.set(ptr::null_mut());
            context::release();
            1
        });
    }
    display.call(request, 0, |client| {
        let Entry { context, config, .. } = find(handle)?;
        if draw == 0 || read == 0 {
            return Err(Error::Match);
        }
        let target = |id| drawable::for_context(client, xid(id), config);
        let targets = Targets { draw: target(draw)?, read: target(read)? };
        if targets.native().is_some() {
            client.catch_up();
            targets.follow_windows(Look::Surely);
        }
        if !targets.exist() {
            return Err(drawable::destroyed(client, xid(if targets.draw.exists() { read } else { draw })));
        }
        context.make_current(Some(targets))?;
        CURRENT_DISPLAY.set(display.0);
        Ok(1)
    })
}

pub extern "C" fn make_current(display: Display, drawable: Xid, handle: Handle) -> Bool {
    bind(display, request::MAKE_CURRENT_REQUEST, [drawable; 2], handle)
}

pub extern "C" fn make_context_current(display: Display, draw: Xid, read: Xid, handle: Handle) -> Bool {
    bind(display, request::MAKE_CONTEXT_CURRENT_REQUEST, [draw, read], handle)
}

pub extern "C" fn copy_context(display: Display, source: Handle, target: Handle, mask: c_ulong) {
    display.call(request::COPY_CONTEXT_REQUEST, (), |_| {
        let (source, target) = (find(source)?, find(target)?);
        if source.config.screen != target.config.screen {
            return Err(Error::Match);
        }
        let copied = target.context.copy_from(&source.context, mask as u32);
        copied.ok_or(Error::Access)?.map_err(|_| Error::GlxContextState)
    });
}

pub extern "C" fn is_direct(display: Display, handle: Handle) -> Bool {
    display.call(request::IS_DIRECT_REQUEST, 0, |_| find(handle).map(|_| 1))
}

pub extern "C" fn query_context(
    display: Display,
    handle: Handle,
    attribute: c_int,
    value: Out<c_int>,
) -> c_int {
    display.call(request::QUERY_CONTEXT_REQUEST, BAD_CONTEXT, |_| {
        let config = find(handle)?.config;
        match attribute {
            FBCONFIG_ID => value.set(config.id),
            RENDER_TYPE => value.set(RGBA_TYPE),
            SCREEN => value.set(config.screen as c_int),
            _ => return Ok(BAD_ATTRIBUTE),
        }
        Ok(0)
    })
}
