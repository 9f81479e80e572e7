//! Swapping, copying to a pixmap, the swap interval, and ordering GL against X.

use std::ffi::c_ulong;

use super::{
    context::current_display,
    display::{self, with_session},
    error::{Boolean, Result, boolean, out_of_resources, require},
    session::{Kind, Surface},
    token::*,
};
use crate::{
    context,
    frame::{end_frame, wait_for_gl, wait_for_native},
    handles::Handle,
    x11::{XPixmap, xid},
};

/// Asks something of a surface, which must be the one that this thread draws on.
fn ask_current<T>(
    display: Handle,
    handle: Handle,
    question: impl FnOnce(&Surface) -> Result<T>,
) -> Result<T> {
    with_session(display, |session| {
        let surface = session.surface(handle)?;
        require(context::draws_on(&surface.drawable), BAD_SURFACE)?;
        question(surface)
    })
}

pub extern "C" fn swap_buffers(display: Handle, handle: Handle) -> Boolean {
    boolean(|| {
        let finish = ask_current(display, handle, |surface| match &surface.kind {
            Kind::Window(_) if !surface.drawable.exists() => Err(BAD_NATIVE_WINDOW),
            Kind::Window(_) => Ok(surface.drawable.frame_ending()),
            Kind::Pixmap(_) | Kind::Pbuffer { .. } => Ok(relicgl::Context::flush),
        })?;
        end_frame(finish).map_err(out_of_resources)
    })
}

pub extern "C" fn copy_buffers(display: Handle, handle: Handle, pixmap: c_ulong) -> Boolean {
    boolean(|| {
        let size = ask_current(display, handle, |surface| Ok(surface.drawable.framebuffer().size()))?;
        let screen = display::screen(display)?.ok_or(BAD_NATIVE_PIXMAP)?;
        screen.sync();
        let pixmap = XPixmap::find(&screen.server, xid(pixmap)).ok_or(BAD_NATIVE_PIXMAP)?;
        require(pixmap.is_usable() && pixmap.size == size, BAD_MATCH)?;
        context::with_gl(|gl| pixmap.fill(gl)).ok_or(BAD_CONTEXT)?.or(Err(BAD_NATIVE_PIXMAP))
    })
}

pub extern "C" fn swap_interval(display: Handle, interval: i32) -> Boolean {
    boolean(|| {
        with_session(display, |_| require(current_display() == display, BAD_CONTEXT))?;
        context::targets().ok_or(BAD_SURFACE)?.draw.set_swap_interval(interval.try_into().unwrap_or(0));
        Ok(())
    })
}

pub extern "C" fn wait_client() -> Boolean {
    boolean(|| {
        wait_for_gl();
        Ok(())
    })
}

pub extern "C" fn wait_native(engine: i32) -> Boolean {
    boolean(|| {
        require(engine == CORE_NATIVE_ENGINE, BAD_PARAMETER)?;
        if let Ok(Some(screen)) = display::screen(current_display()) {
            screen.sync();
        }
        wait_for_native();
        Ok(())
    })
}
