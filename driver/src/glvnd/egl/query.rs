//! The attributes of EGL surfaces.

use super::{
    display::with_session,
    error::{Boolean, boolean, require},
    session::{Kind, Surface},
    token::*,
};
use crate::{glvnd::Out, handles::Handle, native::Look};

/// The value of a query about the physical display.
const UNKNOWN: i32 = -1;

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
                (GL_COLORSPACE, _) if drawable.is_srgb() => GL_COLORSPACE_SRGB,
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
