//! EGL surfaces: windows, pixmaps and pbuffers.

use std::{
    ffi::{c_uint, c_ulong},
    ptr,
    sync::Arc,
};

use super::{
    config::Config,
    display::{self, with_session},
    error::{Boolean, Result, boolean, call, require},
    platform::Screen,
    session::{Kind, Session, Surface},
    token::*,
};
use crate::{
    buffers::Buffers,
    drawable::{Drawable, clamp_size, max_side},
    glvnd::{Out, attributes::Words},
    handles::Handle,
    native::Look,
    x11::{XPixmap, XWindow, xid},
};

/// The value of a query about the physical display.
const UNKNOWN: i32 = -1;

/// An element of an attribute list: `EGLint`, or `EGLAttrib` for the calls of EGL 1.5.
pub trait Word: Copy + PartialEq + From<i16> + TryInto<i32> {}
impl Word for i32 {}
impl Word for isize {}

/// The attributes that are left after those that every kind of surface takes.
fn own_attributes<W: Word>(list: Words<W>) -> Result<Vec<(i32, i32)>> {
    let narrow = |word: W| word.try_into().or(Err(BAD_ATTRIBUTE));
    let mut own = Vec::new();
    for (attribute, value) in list.pairs((NONE as i16).into()) {
        match (narrow(attribute)?, narrow(value)?) {
            (GL_COLORSPACE, GL_COLORSPACE_LINEAR)
            | (VG_COLORSPACE, VG_COLORSPACE_SRGB)
            | (VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_NONPRE) => {}
            (GL_COLORSPACE, GL_COLORSPACE_SRGB)
            | (VG_COLORSPACE, VG_COLORSPACE_LINEAR)
            | (VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_PRE) => return Err(BAD_MATCH),
            pair => own.push(pair),
        }
    }
    Ok(own)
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

fn create_window<W: Word>(display: Handle, config: Handle, id: u32, list: Words<W>) -> Handle {
    create_native(display, config, BAD_NATIVE_WINDOW, |session, screen, config| {
        let mut buffers = config.buffers;
        for pair in own_attributes(list)? {
            require(matches!(pair, (RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER)), BAD_ATTRIBUTE)?;
            buffers.set(Buffers::DOUBLE, pair.1 == BACK_BUFFER);
        }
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
        require(own_attributes(list)?.is_empty(), BAD_ATTRIBUTE)?;
        let pixmap = XPixmap::find(&screen.server, id).ok_or(BAD_NATIVE_PIXMAP)?;
        require(pixmap.is_usable(), BAD_MATCH)?;
        require(!session.has_surface_for(Kind::Pixmap(id)), BAD_ALLOC)?;
        let drawable = pixmap.drawable(config.buffers);
        session.add(config, Kind::Pixmap(id), drawable)
    })
}

pub extern "C" fn create_window_surface(
    display: Handle,
    config: Handle,
    window: c_ulong,
    list: Words<i32>,
) -> Handle {
    create_window(display, config, xid(window), list)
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
    window: Option<&c_ulong>,
    list: Words<W>,
) -> Handle {
    create_window(display, config, window.map_or(0, |&id| xid(id)), list)
}

pub extern "C" fn create_platform_pixmap_surface<W: Word>(
    display: Handle,
    config: Handle,
    pixmap: Option<&c_ulong>,
    list: Words<W>,
) -> Handle {
    create_pixmap(display, config, pixmap.map_or(0, |&id| xid(id)), list)
}

pub extern "C" fn create_pbuffer_surface(display: Handle, config: Handle, list: Words<i32>) -> Handle {
    call(ptr::null_mut(), || {
        with_session(display, |session| {
            let config = session.config(config)?;
            let (mut size, mut largest) = ((0, 0), false);
            for (attribute, value) in own_attributes(list)? {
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
            let drawable = Drawable::new(config.buffers, clamp_size(size), None);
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

pub extern "C" fn query_surface(display: Handle, handle: Handle, attribute: i32, value: Out<i32>) -> Boolean {
    boolean(|| {
        with_session(display, |session| {
            let Surface { drawable, kind, config } = session.surface(handle)?;
            require(!value.is_null(), BAD_PARAMETER)?;
            let size = || {
                drawable.follow_window(Look::Surely);
                if let Kind::Pbuffer { size, .. } = *kind { size } else { drawable.framebuffer().size() }
            };
            value.set(match (attribute, kind) {
                (CONFIG_ID, _) => config.id,
                (WIDTH, _) => size().0.cast_signed(),
                (HEIGHT, _) => size().1.cast_signed(),
                (RENDER_BUFFER, _) if drawable.is_double_buffered() => BACK_BUFFER,
                (RENDER_BUFFER, _) => SINGLE_BUFFER,
                (SWAP_BEHAVIOR, _) => BUFFER_DESTROYED,
                (MULTISAMPLE_RESOLVE, _) => MULTISAMPLE_RESOLVE_DEFAULT,
                (HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO, _) => UNKNOWN,
                (GL_COLORSPACE, _) => GL_COLORSPACE_LINEAR,
                (VG_COLORSPACE, _) => VG_COLORSPACE_SRGB,
                (VG_ALPHA_FORMAT, _) => VG_ALPHA_FORMAT_NONPRE,
                (LARGEST_PBUFFER, &Kind::Pbuffer { largest, .. }) => largest.into(),
                (TEXTURE_FORMAT | TEXTURE_TARGET, Kind::Pbuffer { .. }) => NO_TEXTURE,
                (MIPMAP_TEXTURE | MIPMAP_LEVEL, Kind::Pbuffer { .. }) => 0,
                // For other surfaces these succeed and leave the value alone.
                (LARGEST_PBUFFER | TEXTURE_FORMAT | TEXTURE_TARGET | MIPMAP_TEXTURE | MIPMAP_LEVEL, _) => {
                    return Ok(());
                }
                _ => return Err(BAD_ATTRIBUTE),
            });
            Ok(())
        })
    })
}

pub extern "C" fn surface_attrib(display: Handle, handle: Handle, attribute: i32, value: i32) -> Boolean {
    boolean(|| {
        with_session(display, |session| session.surface(handle).map(drop))?;
        match (attribute, value) {
            (SWAP_BEHAVIOR, BUFFER_DESTROYED) | (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_DEFAULT) => Ok(()),
            (SWAP_BEHAVIOR, BUFFER_PRESERVED) | (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_BOX) => {
                Err(BAD_MATCH)
            }
            (SWAP_BEHAVIOR | MULTISAMPLE_RESOLVE | MIPMAP_LEVEL, _) => Err(BAD_PARAMETER),
            _ => Err(BAD_ATTRIBUTE),
        }
    })
}

/// `eglBindTexImage` and `eglReleaseTexImage`. No config has surfaces that can be textures.
pub extern "C" fn use_as_texture(display: Handle, _surface: Handle, _buffer: i32) -> Boolean {
    boolean(|| with_session(display, |_| Err(BAD_SURFACE)))
}
