//! A framebuffer in a window of the program's own, on a private Xvfb.

#![cfg(target_os = "linux")]

use std::ffi::CString;
use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle, XcbDisplayHandle,
    XcbWindowHandle,
};
use relicgl::*;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat, WindowClass};
use x11rb::xcb_ffi::XCBConnection;

use crate::support::*;
use crate::xvfb::Xvfb;

/// An X window that can be destroyed and made again, as a toolkit's can.
struct Window {
    connection: XCBConnection,
    id: AtomicU32,
    _server: Xvfb,
}

impl Window {
    fn open() -> Arc<Self> {
        let server = Xvfb::start(&[]);
        let name = CString::new(format!(":{}", server.number)).unwrap();
        let (connection, _) = XCBConnection::connect(Some(&name)).unwrap();
        let window = Self { connection, id: AtomicU32::new(0), _server: server };
        window.create();
        Arc::new(window)
    }

    fn id(&self) -> u32 {
        self.id.load(Ordering::SeqCst)
    }

    fn create(&self) {
        let (x, side) = (&self.connection, SIDE as u16);
        let (id, root) = (x.generate_id().unwrap(), x.setup().roots[0].root);
        x.create_window(0, id, root, 0, 0, side, side, 0, WindowClass::INPUT_OUTPUT, 0, &Default::default())
            .unwrap();
        x.map_window(id).unwrap().check().unwrap();
        self.id.store(id, Ordering::SeqCst);
    }

    fn destroy(&self) {
        self.connection.destroy_window(self.id()).unwrap().check().unwrap();
    }

    /// Shows frames until the window has `color`, as presenting may lag a few behind.
    fn comes_to_show(&self, color: [u8; 4], mut show: impl FnMut() -> Result<()>) -> bool {
        (0..1000).any(|_| {
            show().and(DEVICE.wait_idle()).unwrap();
            let image = self.connection.get_image(ImageFormat::Z_PIXMAP, self.id(), 3, 3, 1, 1, u32::MAX);
            image.unwrap().reply().unwrap().data[..3] == [color[2], color[1], color[0]]
        })
    }
}

impl HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        let handle = XcbDisplayHandle::new(NonNull::new(self.connection.get_raw_xcb_connection()), 0);
        // SAFETY: the connection lives as long as `self`.
        Ok(unsafe { DisplayHandle::borrow_raw(handle.into()) })
    }
}

impl HasWindowHandle for Window {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        let handle = XcbWindowHandle::new(NonZeroU32::new(self.id()).unwrap());
        // SAFETY: an X window's handle is a number, which need not name a window.
        Ok(unsafe { WindowHandle::borrow_raw(handle.into()) })
    }
}

fn context_in(window: &Arc<Window>, config: Config) -> Result<(Context, Framebuffer)> {
    let gl = context_with(config);
    let framebuffer = gl.framebuffer().unwrap().clone();
    framebuffer.attach_window(window.clone())?;
    Ok((gl, framebuffer))
}

#[test]
fn a_lost_surface_loses_only_its_frames_and_is_used_again_when_it_is_back() -> Result<()> {
    let window = Window::open();
    let (mut gl, framebuffer) = context_in(&window, Config::new().double_buffered(true))?;
    let mut frame = |color: [u8; 4]| {
        gl.color(color);
        cover(&mut gl).and(gl.swap_buffers())?;
        gl.image().map(|image| assert_eq!(image.pixel(3, 3), color))
    };
    assert!(window.comes_to_show(RED, || frame(RED)));
    window.destroy();
    // A driver need not notice that the window has gone until the swap chain is made again.
    framebuffer.set_swap_interval(0);
    (0..10).try_for_each(|_| frame(GREEN))?;
    window.create();
    assert!(window.comes_to_show(BLUE, || frame(BLUE)));
    Ok(())
}

#[test]
fn presenting_shows_a_new_palette_with_no_redraw() -> Result<()> {
    let window = Window::open();
    let (mut gl, framebuffer) = context_in(&window, Config::new().color_index(true))?;
    gl.index(7);
    cover(&mut gl).and(gl.flush())?;
    for color @ [red, green, blue, _] in [RED, BLUE] {
        framebuffer.set_palette(7, &[[red, green, blue]])?;
        assert!(window.comes_to_show(color, || framebuffer.present()));
    }
    Ok(())
}
