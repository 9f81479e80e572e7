//! A native window in the form that the library takes.

use std::{any::Any, sync::Arc};

use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
    WindowHandle,
};
use relicgl::{
    Framebuffer,
    present::{Host, Shield},
};

use crate::process;

pub struct Window {
    display: RawDisplayHandle,
    window: RawWindowHandle,
    _connection: Option<Arc<dyn Any + Send + Sync>>,
    host: Option<Arc<dyn Host>>,
}

// SAFETY: `new` requires handles that any thread may use.
unsafe impl Send for Window {}
// SAFETY: as for `Send`; the handles are only copied out.
unsafe impl Sync for Window {}

impl Window {
    /// `connection` is kept alive for as long as the window is in use.
    ///
    /// # Safety
    /// The pointers in the handles must stay valid while the result lives, and be usable from any thread.
    pub unsafe fn new(
        display: impl Into<RawDisplayHandle>,
        window: impl Into<RawWindowHandle>,
        connection: Option<Arc<dyn Any + Send + Sync>>,
    ) -> Self {
        Self { display: display.into(), window: window.into(), _connection: connection, host: None }
    }

    /// With what its window system can tell and do.
    #[cfg(any(x11, windows))]
    pub fn hosted(self, host: Option<Arc<dyn Host>>) -> Self {
        Self { host, ..self }
    }

    /// Shows `framebuffer` in it from now on.
    pub fn attach(mut self, framebuffer: &Framebuffer) -> relicgl::Result<()> {
        let shield: Shield = match self.window {
            // A hidden window's swap waits until it is shown, which no signal should have to.
            RawWindowHandle::Wayland(_) => |show| show(),
            _ => |show| process::without_signals(show),
        };
        let host = self.host.take();
        framebuffer.attach_hosted(self, host, shield)
    }
}

impl HasDisplayHandle for Window {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        // SAFETY: `new` requires the handle to be valid while `self` lives.
        Ok(unsafe { DisplayHandle::borrow_raw(self.display) })
    }
}

impl HasWindowHandle for Window {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: `new` requires the handle to be valid while `self` lives.
        Ok(unsafe { WindowHandle::borrow_raw(self.window) })
    }
}
