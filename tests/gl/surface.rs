//! A framebuffer in a window of the program's own, on a private Xvfb.

#![cfg(target_os = "linux")]

use std::ffi::{CStr, CString};
use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle, XcbDisplayHandle,
    XcbWindowHandle,
};
use relicgl::*;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateGCAux, ImageFormat, Rectangle, WindowClass,
};
use x11rb::xcb_ffi::XCBConnection;

use crate::child::{imitating, in_child};
use crate::support::*;
use crate::xvfb::Xvfb;

/// An X window that can be destroyed and made again, as a toolkit's can.
struct Window {
    connection: XCBConnection,
    id: AtomicU32,
    _server: Option<Xvfb>,
}

impl Window {
    fn open() -> Arc<Self> {
        let server = Xvfb::start(&[]);
        let name = CString::new(format!(":{}", server.number)).unwrap();
        Self::on(Some(&name), Some(server))
    }

    fn on(display: Option<&CStr>, server: Option<Xvfb>) -> Arc<Self> {
        let (connection, _) = XCBConnection::connect(display).unwrap();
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

    fn pixel(&self, x: i16, y: i16) -> Vec<u8> {
        let image = self.connection.get_image(ImageFormat::Z_PIXMAP, self.id(), x, y, 1, 1, u32::MAX);
        image.unwrap().reply().unwrap().data
    }

    fn shows(&self, x: i16, y: i16, [red, green, blue, _]: [u8; 4]) -> bool {
        self.pixel(x, y)[..3] == [blue, green, red]
    }

    /// Makes it white by a request that is not sent yet.
    fn whiten(&self) {
        let (x, all) = (&self.connection, Rectangle { x: 0, y: 0, width: 999, height: 999 });
        let pen = x.generate_id().unwrap();
        x.create_gc(pen, self.id(), &CreateGCAux::new().foreground(0xFF_FFFF)).unwrap();
        x.poly_fill_rectangle(self.id(), pen, &[all]).unwrap();
    }

    /// Shows frames until the window has `color`, as presenting may lag a few behind.
    fn comes_to_show(&self, color: [u8; 4], mut show: impl FnMut() -> Result<()>) -> bool {
        (0..1000).any(|_| {
            show().and(DEVICE.wait_idle()).unwrap();
            self.shows(3, 3, color)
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

/// Runs `check` with a window on `DISPLAY`, whose screen has `depth`, on imitated hardware.
fn on_display(depth: u8, habits: &str, check: impl FnOnce(&Arc<Window>) -> Result<()>) {
    let prepare = |child: &mut std::process::Command| {
        let server = Xvfb::start(&["-screen", "0", &format!("640x480x{depth}")]);
        imitating(habits)(child.env("DISPLAY", format!(":{}", server.number)));
        server
    };
    in_child(prepare, || check(&Window::on(None, None)).unwrap());
}

fn paint(gl: &mut Context, color: [u8; 4]) -> Result<()> {
    gl.color(color);
    cover(gl)
}

#[test]
fn finish_puts_the_last_of_many_flushes_after_the_programs_requests() {
    on_display(24, "gpu,vsync,queued", |window| {
        let (mut gl, _) = context_in(window, Config::new())?;
        for round in 0..20 {
            window.whiten();
            (0..30).try_for_each(|step| paint(&mut gl, color_number(round + step)).and(gl.flush()))?;
            gl.finish()?;
            assert!(window.shows(3, 3, color_number(round + 29)));
        }
        Ok(())
    });
}

#[test]
fn finish_waits_for_frames_in_the_swap_chains_queue() {
    on_display(24, "gpu,vsync,queued", |window| {
        let (mut gl, _) = context_in(window, Config::new().double_buffered(true))?;
        (0..8).try_for_each(|frame| paint(&mut gl, color_number(frame)).and(gl.swap_buffers()))?;
        gl.finish().map(|()| assert!(window.shows(3, 3, color_number(7))))
    });
}

fn fills_a_larger_window(window: &Arc<Window>) -> Result<()> {
    let (mut gl, _) = context_in(window, Config::new().double_buffered(true))?;
    let larger = ConfigureWindowAux::new().width(200).height(150);
    window.connection.configure_window(window.id(), &larger).unwrap().check().unwrap();
    paint(&mut gl, GREEN).and(gl.swap_buffers()).and(gl.finish())?;
    assert!(window.shows(199, 149, GREEN));
    Ok(())
}

#[test]
fn the_swap_chain_has_the_windows_size_whatever_the_framebuffers() {
    on_display(24, "strict-size", fills_a_larger_window);
}

#[test]
fn frames_are_put_where_no_swap_chain_can_serve() {
    on_display(24, "gpu,no-dri3", fills_a_larger_window);
}

#[test]
fn a_window_of_depth_16_shows_its_picture() {
    on_display(16, "gpu", |window| {
        let (mut gl, _) = context_in(window, Config::new().double_buffered(true))?;
        paint(&mut gl, GREEN).and(gl.swap_buffers()).and(gl.finish())?;
        assert_eq!(window.pixel(3, 3)[..2], 0x07E0_u16.to_ne_bytes());
        Ok(())
    });
}

/// Notes each thread that asks for its window's handle or drops it, which winit allows only on one.
struct Watched(Arc<Window>, Arc<Mutex<Vec<ThreadId>>>);

impl Watched {
    fn note(&self) -> &Window {
        self.1.lock().unwrap().push(thread::current().id());
        &self.0
    }
}

impl HasDisplayHandle for Watched {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        self.note().display_handle()
    }
}

impl HasWindowHandle for Watched {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        self.note().window_handle()
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        self.note();
    }
}

#[test]
fn a_window_is_used_and_dropped_only_on_the_callers_thread() -> Result<()> {
    let (window, threads) = (Window::open(), Arc::<Mutex<Vec<ThreadId>>>::default());
    for (frames, detaches) in [(0, true), (3, true), (3, false)] {
        let mut gl = context_with(Config::new().double_buffered(true));
        gl.framebuffer().unwrap().attach_window(Watched(window.clone(), threads.clone()))?;
        (0..frames).try_for_each(|_| cover(&mut gl).and(gl.swap_buffers()))?;
        if detaches {
            gl.framebuffer().unwrap().detach_window();
        } else {
            drop(gl);
        }
        assert_eq!(Arc::strong_count(&window), 1);
    }
    assert!(threads.lock().unwrap().iter().all(|&id| id == thread::current().id()));
    Ok(())
}
