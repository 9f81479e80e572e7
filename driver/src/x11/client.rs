//! A program's Xlib connection. Xlib is only called on the program's threads and with no lock held, as
//! an error handler may call the driver or exit.

use std::{
    ffi::{CStr, c_char, c_int, c_long, c_ulong, c_void},
    ptr,
    sync::{
        Arc, LazyLock, Mutex, OnceLock,
        atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed},
    },
};

use anyhow::{Result, anyhow, ensure};
use relicgl::Framebuffer;
use x11_dl::xlib::{self, Display, XErrorEvent, XExtCodes, XVisualInfo, Xlib};

use super::server::Server;
use crate::{
    native::Flush,
    process::{self, lock},
};

static XLIB: LazyLock<Result<Xlib, x11_dl::error::OpenError>> = LazyLock::new(Xlib::open);
static OPEN: Mutex<Vec<Arc<Client>>> = Mutex::new(Vec::new());

/// The start of a `Display`, as the macros of `Xlib.h` read it.
#[repr(C)]
struct Counts {
    _extensions_and_private: [*mut c_void; 2],
    _socket_and_version: [c_int; 4],
    _vendor: *mut c_void,
    _id_range: [c_ulong; 3],
    _id_shift: c_int,
    _id_allocator: *mut c_void,
    _image_layout: [c_int; 5],
    _formats: *mut c_void,
    _number_and_release: [c_int; 2],
    _queue: [*mut c_void; 2],
    _queue_length: c_int,
    last_processed: AtomicUsize,
    last_sent: AtomicUsize,
}

pub struct Client {
    xlib: &'static Xlib,
    /// Null once the program has closed it.
    display: AtomicPtr<Display>,
    server: Arc<Server>,
    default_screen: usize,
    on_close: OnceLock<fn(&Arc<Client>)>,
    /// What has been flushed since the program last sent requests.
    flushed: Mutex<Vec<(Framebuffer, Flush)>>,
}

impl Client {
    /// # Safety
    /// `display` is null or open.
    pub unsafe fn of(display: *mut Display) -> Result<Arc<Self>> {
        ensure!(!display.is_null(), "the display is null");
        if let Some(client) = Self::known(display) {
            return Ok(client);
        }
        let xlib = XLIB.as_ref().map_err(|error| anyhow!("cannot load Xlib: {error}"))?;
        // SAFETY: the display is open and owns its name.
        let (name, default_screen) =
            unsafe { (CStr::from_ptr((xlib.XDisplayString)(display)), (xlib.XDefaultScreen)(display)) };
        let server = Server::connect(Some(name))?;
        // SAFETY: the display is open, the codes are null or belong to it, and the library is never unloaded.
        unsafe {
            // Under this name, Xlib's messages can spell out GLX's requests.
            let mut codes = (xlib.XInitExtension)(display, c"GLX".as_ptr());
            if codes.is_null() {
                codes = (xlib.XAddExtension)(display);
            }
            ensure!(!codes.is_null(), "Xlib is out of memory");
            (xlib.XESetCloseDisplay)(display, (*codes).extension, Some(closing));
            (xlib.XESetBeforeFlush)(display, (*codes).extension, Some(sending));
        }
        let (raw, display, default_screen) = (display, display.into(), default_screen as usize);
        let (on_close, flushed) = Default::default();
        let client = Arc::new(Self { xlib, display, server, default_screen, on_close, flushed });
        // If another thread got here first, its client is the one that `known` gives from now on.
        lock(&OPEN).push(client.clone());
        Ok(Self::known(raw).unwrap_or(client))
    }

    /// The client for a display that the driver has met and the program has not closed.
    pub fn known(display: *mut Display) -> Option<Arc<Self>> {
        lock(&OPEN).iter().find(|client| client.display.load(Relaxed) == display).cloned()
    }

    pub fn server(&self) -> &Arc<Server> {
        &self.server
    }

    pub fn default_screen(&self) -> usize {
        self.default_screen
    }

    /// Has `XCloseDisplay` call `clean_up`.
    pub fn on_close(&self, clean_up: fn(&Arc<Client>)) {
        self.on_close.get_or_init(|| clean_up);
    }

    pub fn is_open(&self) -> bool {
        self.display().is_some()
    }

    fn display(&self) -> Option<*mut Display> {
        Some(self.display.load(Relaxed)).filter(|display| !display.is_null())
    }

    /// Waits until the server has carried out the program's requests, so that the driver's come after them.
    pub fn sync(&self) {
        if let Some(display) = self.display() {
            // SAFETY: the display is open.
            unsafe { (self.xlib.XSync)(display, xlib::False) };
        }
    }

    /// The numbers of the program's last request, and of the last that it knows to be done.
    #[inline]
    fn requests(&self) -> (usize, usize) {
        self.display().map_or((0, 0), |display| {
            let counts = display.cast::<Counts>();
            // SAFETY: the display is open, and these are whole words of its public part.
            unsafe { ((*counts).last_sent.load(Relaxed), (*counts).last_processed.load(Relaxed)) }
        })
    }

    /// A number that grows whenever the program makes a request or learns that one is done.
    #[inline]
    pub fn progress(&self) -> u64 {
        let (sent, processed) = self.requests();
        sent.wrapping_add(processed) as u64
    }

    /// [`sync`](Self::sync), unless all of the program's requests are known to be done.
    pub fn catch_up(&self) {
        let (sent, processed) = self.requests();
        if sent != processed {
            self.sync();
        }
    }

    /// Has the program's next requests wait until what was flushed is in its window. Waiting now would
    /// order them as well, but most flushes are followed by another and not by a request.
    pub fn hold_back_for(&self, framebuffer: &Framebuffer, flush: Flush) {
        let mut flushed = lock(&self.flushed);
        flushed.retain(|(earlier, _)| !earlier.is(framebuffer));
        flushed.push((framebuffer.clone(), flush));
    }

    /// A description of a visual that the program frees with `XFree`, or null.
    pub fn visual_info(&self, screen: usize, visual: u32) -> *mut XVisualInfo {
        let Some(display) = self.display() else { return ptr::null_mut() };
        // SAFETY: the display is open, and all zeroes is a valid template.
        unsafe {
            let mut template =
                XVisualInfo { screen: screen as c_int, visualid: visual.into(), ..std::mem::zeroed() };
            let mask = xlib::VisualScreenMask | xlib::VisualIDMask;
            (self.xlib.XGetVisualInfo)(display, mask, &mut template, &mut 0)
        }
    }

    /// Calls the program's error handler as if the server had sent this error.
    pub fn raise(&self, error_code: u8, (request_code, minor_code): (u8, u8), resource: u32) {
        self.sync();
        let Some(display) = self.display() else { return };
        // SAFETY: the display is open, and the handler gets the arguments that Xlib would give it.
        unsafe {
            // Replacing the handler is the only public way to read it. Two threads at once would lose it.
            static READING: Mutex<()> = Mutex::new(());
            let alone = lock(&READING);
            let handler = (self.xlib.XSetErrorHandler)(None);
            (self.xlib.XSetErrorHandler)(handler);
            drop(alone);
            let serial = (self.xlib.XNextRequest)(display) - 1;
            let resourceid = resource.into();
            let mut event =
                XErrorEvent { type_: 0, display, resourceid, serial, error_code, request_code, minor_code };
            handler.map(|handler| handler(display, &mut event));
        }
    }
}

/// Xlib calls this before it sends requests, with the display locked.
extern "C" fn sending(display: *mut Display, _: *mut XExtCodes, _: *const c_char, _: c_long) {
    if process::is_child() {
        return;
    }
    process::guard((), || {
        let flushed = Client::known(display).map(|client| std::mem::take(&mut *lock(&client.flushed)));
        for (framebuffer, flush) in flushed.into_iter().flatten() {
            flush.await_in(&framebuffer);
        }
    });
}

extern "C" fn closing(display: *mut Display, _: *mut XExtCodes) -> c_int {
    process::enter((), || {
        let closed = lock(&OPEN).extract_if(.., |client| client.display.load(Relaxed) == display).next();
        let Some(client) = closed else { return };
        client.display.store(ptr::null_mut(), Relaxed);
        if let Some(clean_up) = client.on_close.get() {
            clean_up(&client);
        }
        lock(&client.flushed).clear();
        // The program's windows go with its connection, so the last frames must reach them first.
        process::wait_idle();
    });
    0
}
