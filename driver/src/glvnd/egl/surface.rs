//! Making and destroying EGL surfaces: windows, pixmaps and pbuffers.

use std::{
    ffi::{c_uint, c_ulong, c_void},
    ptr::{self, NonNull},
    sync::Arc,
};

use super::{
    config::Config,
    display::{self, with_session},
    error::{Boolean, Result, boolean, call, require},
    platform::{Platform, Screen},
    session::{Kind, Session},
    token::*,
};
use crate::{
    buffers::Buffers,
    drawable::{Drawable, clamp_size, max_side},
    handles::Handle,
    process,
    wayland::WaylandWindow,
    wsi::attributes::Words,
    x11::{XPixmap, XWindow, xid},
};

/// An element of an attribute list: `EGLint`, or `EGLAttrib` for the calls of EGL 1.5.
pub trait Word: Copy + PartialEq + From<i16> + TryInto<i32> {}
impl Word for i32 {}
impl Word for isize {}

/// The buffers that a surface gets, and the attributes that are left after those that every kind takes.
fn own_attributes<W: Word>(config: &Config, list: Words<W>) -> Result<(Buffers, Vec<(i32, i32)>)> {
    let narrow = |word: W| word.try_into().or(Err(BAD_ATTRIBUTE));
    let (mut buffers, mut own) = (config.buffers, Vec::new());
    for (attribute, value) in list.pairs((NONE as i16).into()) {
        match (narrow(attribute)?, narrow(value)?) {
            (GL_COLORSPACE, space @ (GL_COLORSPACE_LINEAR | GL_COLORSPACE_SRGB)) => {
                buffers.set(Buffers::SRGB, space == GL_COLORSPACE_SRGB)
            }
            (VG_COLORSPACE, VG_COLORSPACE_SRGB) | (VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_NONPRE) => {}
            (VG_COLORSPACE, VG_COLORSPACE_LINEAR) | (VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_PRE) => {
                return Err(BAD_MATCH);
            }
            pair => own.push(pair),
        }
    }
    Ok((buffers, own))
}

/// Runs the body of a call that makes a surface from an X resource; `missing` is its error for none.
fn create_native(
    display: Handle,
    config: Handle,
    missing: i32,
    body: impl FnOnce(&mut Session, &Screen, Arc<Config>) -> Result<Handle>,
) -> Handle {
    call(ptr::null_mut(), || {
        let screen = display::screen(display)?.ok_or(missing)?;
        screen.sync();
        with_session(display, |session| {
            let config = session.config(config)?;
            require(config.surface_types & WINDOW_BIT != 0, BAD_MATCH)?;
            body(session, &screen, config)
        })
    })
}

fn window_buffers<W: Word>(config: &Config, list: Words<W>) -> Result<Buffers> {
    let (mut buffers, own) = own_attributes(config, list)?;
    for pair in own {
        require(matches!(pair, (RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER)), BAD_ATTRIBUTE)?;
        buffers.set(Buffers::DOUBLE, pair.1 == BACK_BUFFER);
    }
    Ok(buffers)
}

/// A native window, in the form that its call and platform define. Only C makes one, and vouches for it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct NativeWindow(*mut c_void);

fn platform_of(display: Handle) -> Option<Platform> {
    process::enter(None, || with_session(display, |session| Ok(session.platform.clone())).ok())
}

/// On Wayland both calls take a `wl_egl_window`. They differ in how they give an `x_window`.
fn create_window<W: Word>(
    display: Handle,
    config: Handle,
    window: NativeWindow,
    x_window: fn(NativeWindow) -> u32,
    list: Words<W>,
) -> Handle {
    let Some(Platform::Wayland(connection)) = platform_of(display) else {
        return create_x_window(display, config, || x_window(window), list);
    };
    call(ptr::null_mut(), || {
        with_session(display, |session| {
            let (config, kind) = (session.config(config)?, Kind::Window(window.0.addr()));
            let buffers = window_buffers(&config, list)?;
            require(!session.has_surface_for(kind), BAD_ALLOC)?;
            // No window of the program's can belong to the default display.
            let connection =
                NonNull::new(ptr::with_exposed_provenance_mut(connection)).ok_or(BAD_NATIVE_WINDOW)?;
            // SAFETY: the program vouches for its display and its window, which has no surface.
            let drawable = unsafe { WaylandWindow::drawable(connection, window.0.cast(), buffers) };
            session.add(config, kind, drawable.ok_or(BAD_NATIVE_WINDOW)?)
        })
    })
}

fn create_x_window<W: Word>(
    display: Handle,
    config: Handle,
    id: impl FnOnce() -> u32,
    list: Words<W>,
) -> Handle {
    create_native(display, config, BAD_NATIVE_WINDOW, |session, screen, config| {
        let (id, buffers) = (id(), window_buffers(&config, list)?);
        screen.server.sync();
        let kind = Kind::Window(id as usize);
        require(!session.has_surface_for(kind), BAD_ALLOC)?;
        let window = XWindow::find(&screen.server, screen.client.as_ref(), id).ok_or(BAD_NATIVE_WINDOW)?;
        require(window.is_usable(), BAD_MATCH)?;
        let drawable = window.drawable(buffers);
        session.add(config, kind, drawable)
    })
}

fn create_pixmap<W: Word>(display: Handle, config: Handle, id: u32, list: Words<W>) -> Handle {
    create_native(display, config, BAD_NATIVE_PIXMAP, |session, screen, config| {
        let (buffers, own) = own_attributes(&config, list)?;
        require(own.is_empty(), BAD_ATTRIBUTE)?;
        let pixmap = XPixmap::find(&screen.server, id).ok_or(BAD_NATIVE_PIXMAP)?;
        require(pixmap.is_usable(), BAD_MATCH)?;
        require(!session.has_surface_for(Kind::Pixmap(id)), BAD_ALLOC)?;
        let drawable = pixmap.drawable(buffers);
        session.add(config, Kind::Pixmap(id), drawable)
    })
}

pub extern "C" fn create_window_surface(
    display: Handle,
    config: Handle,
    window: NativeWindow,
    list: Words<i32>,
) -> Handle {
    create_window(display, config, window, |id| xid(id.0.addr()), list)
}

pub extern "C" fn create_pixmap_surface(
    display: Handle,
    config: Handle,
    pixmap: c_ulong,
    list: Words<i32>,
) -> Handle {
    create_pixmap(display, config, xid(pixmap), list)
}

pub extern "C" fn create_platform_window_surface<W: Word>(
    display: Handle,
    config: Handle,
    window: NativeWindow,
    list: Words<W>,
) -> Handle {
    // SAFETY: on X11 it is null or points to a `Window`.
    let x_window =
        |window: NativeWindow| unsafe { window.0.cast::<c_ulong>().as_ref() }.map_or(0, |&id| xid(id));
    create_window(display, config, window, x_window, list)
}

pub extern "C" fn create_platform_pixmap_surface<W: Word>(
    display: Handle,
    config: Handle,
    pixmap: Option<&c_ulong>,
    list: Words<W>,
) -> Handle {
    if let Some(Platform::Wayland(_)) = platform_of(display) {
        return call(ptr::null_mut(), || Err(BAD_PARAMETER));
    }
    create_pixmap(display, config, pixmap.map_or(0, |&id| xid(id)), list)
}

pub extern "C" fn create_pbuffer_surface(display: Handle, config: Handle, list: Words<i32>) -> Handle {
    call(ptr::null_mut(), || {
        with_session(display, |session| {
            let config = session.config(config)?;
            let (mut size, mut largest) = ((0, 0), false);
            let (buffers, own) = own_attributes(&config, list)?;
            for (attribute, value) in own {
                let side = u32::try_from(value).or(Err(BAD_PARAMETER));
                match (attribute, value) {
                    (WIDTH, _) => size.0 = side?,
                    (HEIGHT, _) => size.1 = side?,
                    (LARGEST_PBUFFER, _) => largest = value != 0,
                    // Only OpenGL ES has pbuffers that are textures.
                    (TEXTURE_FORMAT | TEXTURE_TARGET, NO_TEXTURE) | (MIPMAP_TEXTURE, 0) => {}
                    _ => return Err(BAD_ATTRIBUTE),
                }
            }
            let fitted = (size.0.min(max_side()), size.1.min(max_side()));
            require(fitted == size || largest, BAD_ALLOC)?;
            let drawable = Drawable::new(buffers, clamp_size(size), None);
            session.add(config, Kind::Pbuffer { largest, size: fitted }, drawable)
        })
    })
}

/// The only kind of client buffer is OpenVG's.
pub extern "C" fn create_pbuffer_from_client_buffer(
    display: Handle,
    _kind: c_uint,
    _buffer: Handle,
    _config: Handle,
    _list: Words<i32>,
) -> Handle {
    call(ptr::null_mut(), || with_session(display, |_| Err(BAD_PARAMETER)))
}

/// A surface that is current lives on in its thread's binding.
pub extern "C" fn destroy_surface(display: Handle, handle: Handle) -> Boolean {
    boolean(|| with_session(display, |session| session.surfaces.remove(handle).map(drop).ok_or(BAD_SURFACE)))
}
