//! A native window in the form that the library takes.

use std::{any::Any, sync::Arc};

use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
    WindowHandle,
};

pub struct Window {
    display: RawDisplayHandle,
    window: RawWindowHandle,
    _connection: Option<Arc<dyn Any + Send + Sync>>,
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
        Self { display: display.into(), window: window.into(), _connection: connection }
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
