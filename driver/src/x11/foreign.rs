//! A window on a program's own XCB connection, which any thread may use.

use std::{ffi::c_void, num::NonZeroU32, ptr::NonNull, sync::Arc};

use anyhow::{Context, Result};
use raw_window_handle::{XcbDisplayHandle, XcbWindowHandle};
use relicgl::{
    Image,
    present::{
        Extent, Fit, Host,
        x11::{Link, host, own_window},
    },
};
use x11rb::{
    protocol::xproto::ConnectionExt,
    xcb_ffi::{XCBConnection, load_libxcb},
};

use crate::{
    native::{Flush, Native},
    window::Window,
};

struct XcbWindow(XCBConnection);

/// # Safety
/// `connection` is open, and stays so while the results are in use.
pub unsafe fn xcb_window(
    connection: NonNull<c_void>,
    screen: i32,
    id: NonZeroU32,
) -> Result<(Window, Arc<dyn Native>)> {
    load_libxcb().context("cannot load libxcb")?;
    // SAFETY: the caller vouches for it, and the wrapper does not close it.
    let borrow = || unsafe { XCBConnection::from_raw_xcb_connection(connection.as_ptr(), false) };
    let display = XcbDisplayHandle::new(Some(connection), screen);
    // SAFETY: xcb is thread-safe, and the caller keeps the connection open.
    let window = unsafe { Window::new(display, XcbWindowHandle::new(id), None) };
    let host = host(&Link::borrowed(borrow()?), id.get()).map(|pictures| match own_window(id.get()) {
        Some(frames) => Arc::new(Counted { pictures, frames }),
        None => pictures,
    });
    Ok((window.hosted(host), Arc::new(XcbWindow(borrow()?))))
}

/// The events of the program's connection are the program's, so frames are counted on another.
struct Counted {
    pictures: Arc<dyn Host>,
    frames: Arc<dyn Host>,
}

impl Host for Counted {
    fn extent(&self) -> Extent {
        self.pictures.extent()
    }

    fn fit(&self) -> Fit {
        self.pictures.fit()
    }

    fn takes_pictures(&self) -> bool {
        true
    }

    fn put(&self, picture: &Image, size: [u32; 2]) -> Result<(), String> {
        self.pictures.put(picture, size)
    }

    fn expect_frame(&self) {
        self.frames.expect_frame();
    }

    fn expects_frames(&self) -> bool {
        self.frames.expects_frames()
    }

    fn await_frames(&self) {
        self.frames.await_frames();
    }
}

/// The pictures go by the program's own connection, so its earlier requests come first by themselves.
impl Native for XcbWindow {
    /// XCB has no way to hold the later ones back.
    fn flushed(&self, gl: &mut relicgl::Context, flush: Flush) {
        gl.framebuffer().inspect(|framebuffer| flush.await_in(framebuffer));
    }

    fn settle(&self) {
        // The reply itself is of no interest.
        let _ = self.0.get_input_focus().map(|request| request.reply());
    }
}
