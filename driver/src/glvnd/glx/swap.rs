//! Swapping, the swap interval, and ordering GL against X.

use std::ffi::{c_int, c_uint};

use x11rb::protocol::glx as request;

use super::{Display, Xid, context::current_client, drawable, token::*};
use crate::{
    context,
    frame::{end_frame, wait_for_gl, wait_for_native},
    process::{self, report},
    x11::xid,
};

pub extern "C" fn swap_buffers(display: Display, id: Xid) {
    display.call(request::SWAP_BUFFERS_REQUEST, (), |client| {
        let drawable = drawable::to_swap(client, xid(id))?;
        match drawable {
            Some(drawable) if context::draws_on(&drawable) => report(end_frame(drawable.frame_ending())),
            Some(drawable) => {
                client.catch_up();
                report(drawable.framebuffer().swap_buffers());
            }
            None => {}
        }
        Ok(())
    });
}

pub extern "C" fn wait_gl() {
    process::enter((), wait_for_gl);
}

pub extern "C" fn wait_x() {
    process::enter((), || {
        if let Some(client) = current_client() {
            client.sync();
        }
        wait_for_native();
    });
}

pub extern "C" fn swap_interval_ext(display: Display, id: Xid, interval: c_int) {
    display.call(request::CHANGE_DRAWABLE_ATTRIBUTES_REQUEST, (), |client| {
        let interval = u32::try_from(interval).map_err(|_| super::Error::Value(interval))?;
        drawable::window(client, xid(id))?.set_swap_interval(interval);
        Ok(())
    });
}

pub extern "C" fn swap_interval_mesa(interval: c_uint) -> c_int {
    process::enter(BAD_CONTEXT, || match context::targets() {
        _ if interval.cast_signed() < 0 => BAD_VALUE,
        Some(targets) => {
            targets.draw.set_swap_interval(interval);
            0
        }
        None => BAD_CONTEXT,
    })
}

pub extern "C" fn swap_interval_sgi(interval: c_int) -> c_int {
    if interval > 0 { swap_interval_mesa(interval.cast_unsigned()) } else { BAD_VALUE }
}

pub extern "C" fn get_swap_interval_mesa() -> c_int {
    process::enter(0, || context::targets().map_or(0, |targets| targets.draw.swap_interval().cast_signed()))
}
