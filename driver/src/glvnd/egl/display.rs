//! EGL displays: finding, initializing and terminating them.

use std::{
    ffi::{c_char, c_uint},
    ptr,
    sync::{Arc, Mutex},
};

use super::{
    error::{Boolean, Result, boolean, call, require},
    platform::{Platform, Screen},
    session::Session,
    token::*,
};
use crate::{
    glvnd::Out,
    handles::{Handle, Handles},
    process::{self, lock},
    wsi::attributes::Words,
    x11::{Client, Server},
};

const VERSION_NUMBER: (i32, i32) = (1, 4);

/// An Xlib connection or a `wl_display`, as the platform has it. Only C makes one, and vouches that it is null or open.
#[repr(transparent)]
pub struct NativeDisplay(*mut x11_dl::xlib::Display);

/// The arguments of `eglGetPlatformDisplay`. The same ones give the same display.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    platform: i32,
    native: usize,
    screen: Option<usize>,
}

struct Display {
    key: Key,
    client: Mutex<Option<Arc<Client>>>,
    session: Mutex<Option<Session>>,
}

/// Displays last as long as the process.
static DISPLAYS: Mutex<Handles<Arc<Display>>> = Mutex::new(Handles::new());

fn find(handle: Handle) -> Result<Arc<Display>> {
    lock(&DISPLAYS).get(handle).cloned().ok_or(BAD_DISPLAY)
}

/// Runs `body` on an initialized display, which is locked meanwhile.
pub fn with_session<T>(handle: Handle, body: impl FnOnce(&mut Session) -> Result<T>) -> Result<T> {
    body(lock(&find(handle)?.session).as_mut().ok_or(NOT_INITIALIZED)?)
}

pub fn screen(handle: Handle) -> Result<Option<Screen>> {
    with_session(handle, |session| Ok(session.platform.screen().cloned()))
}

/// The platform is `EGL_NONE` for `eglGetDisplay(EGL_DEFAULT_DISPLAY)`.
pub extern "C" fn get_platform_display(
    platform: c_uint,
    native: NativeDisplay,
    list: Words<isize>,
) -> Handle {
    call(ptr::null_mut(), || {
        let mut key =
            Key { platform: platform.cast_signed(), native: native.0.expose_provenance(), screen: None };
        let is_x11 = key.platform == PLATFORM_X11_KHR;
        require(
            is_x11
                || key.platform == PLATFORM_WAYLAND_KHR
                || matches!(key.platform, NONE | PLATFORM_SURFACELESS_MESA) && key.native == 0,
            BAD_PARAMETER,
        )?;
        for (attribute, value) in list.pairs(NONE as isize) {
            require(is_x11 && attribute == PLATFORM_X11_SCREEN_KHR as isize, BAD_ATTRIBUTE)?;
            key.screen = Some(usize::try_from(value).map_err(|_| BAD_ATTRIBUTE)?);
        }
        // SAFETY: see `NativeDisplay`.
        let client = (is_x11 && key.native != 0).then(|| unsafe { Client::of(native.0) }).transpose();
        // EGL has no error for a display that is not available.
        let Ok(client) = client.inspect_err(|error| log::warn!("{error:#}")) else {
            return Ok(ptr::null_mut());
        };

        let mut displays = lock(&DISPLAYS);
        let display = displays.values().find(|display| display.key == key).cloned();
        let display =
            display.unwrap_or_else(|| Arc::new(Display { key, client: None.into(), session: None.into() }));
        // A new connection can have the address of one that was closed without `eglTerminate`.
        if std::mem::replace(&mut *lock(&display.client), client).is_some_and(|old| !old.is_open()) {
            lock(&display.session).take();
        }
        Ok(displays.insert(display, |display| display))
    })
}

impl Display {
    fn connect(&self) -> anyhow::Result<Platform> {
        let client = lock(&self.client).clone();
        let server = match (&client, self.key.platform) {
            (Some(client), _) => client.server().clone(),
            (None, PLATFORM_X11_KHR) => Server::connect(None)?,
            (None, NONE) => match Server::connect(None) {
                Ok(server) => server,
                Err(error) => {
                    log::info!("{error:#}; the default EGL display has no windows");
                    return Ok(Platform::Surfaceless);
                }
            },
            (None, PLATFORM_WAYLAND_KHR) => {
                if self.key.native == 0 {
                    crate::libwayland::check_default_server()?;
                }
                return Ok(Platform::Wayland(self.key.native));
            }
            (None, _) => return Ok(Platform::Surfaceless),
        };
        let default = client.as_ref().map_or(server.default_screen, |client| client.default_screen());
        let number = self.key.screen.unwrap_or(default);
        anyhow::ensure!(number < server.screens().len(), "the X display has no screen {number}");
        Ok(Platform::X11(Screen { server, number, client }))
    }
}

pub extern "C" fn initialize(handle: Handle, major: Out<i32>, minor: Out<i32>) -> Boolean {
    boolean(|| {
        let display = find(handle)?;
        let mut session = lock(&display.session);
        if session.is_none() {
            let platform =
                display.connect().inspect_err(|error| log::warn!("{error:#}")).or(Err(NOT_INITIALIZED))?;
            *session = Some(Session::new(platform));
        }
        major.set(VERSION_NUMBER.0);
        minor.set(VERSION_NUMBER.1);
        Ok(())
    })
}

/// Contexts and surfaces that are current live on in their threads' bindings.
pub extern "C" fn terminate(handle: Handle) -> Boolean {
    boolean(|| {
        lock(&find(handle)?.session).take();
        process::wait_idle();
        Ok(())
    })
}

pub extern "C" fn query_string(handle: Handle, name: i32) -> *const c_char {
    call(ptr::null(), || {
        if handle.is_null() && name == EXTENSIONS {
            return Ok(
                c"EGL_EXT_client_extensions EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses"
                    .as_ptr(),
            );
        }
        let text = with_session(handle, |_| match name {
            VENDOR => Ok(c"relicgl"),
            VERSION => Ok(c"1.4 relicgl"),
            CLIENT_APIS => Ok(c"OpenGL"),
            EXTENSIONS => Ok(c"EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace \
                    EGL_KHR_surfaceless_context"),
            _ => Err(BAD_PARAMETER),
        });
        text.map(|text| text.as_ptr())
    })
}
