//! An X window, and the drawable that follows it.

use std::{
    num::NonZeroU32,
    ptr::NonNull,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use raw_window_handle::{XcbDisplayHandle, XcbWindowHandle};
use relicgl::present::x11::host;
use x11rb::protocol::xproto::ConnectionExt;

use super::{client::Client, server::Server};
use crate::{
    buffers::Buffers,
    drawable::{Drawable, clamp_size},
    native::{Flush, Look, Native},
    window::Window,
};

pub struct XWindow {
    server: Arc<Server>,
    /// The connection on which the program named it, unless it gave the driver none.
    client: Option<Arc<Client>>,
    id: NonZeroU32,
    pub screen: usize,
    pub visual: u32,
    /// Whether its framebuffer follows its size.
    is_watched: AtomicBool,
    /// This lasts even when a new window takes the same id.
    destroyed: AtomicBool,
}

impl XWindow {
    /// The window with this id, if there is one.
    pub fn find(server: &Arc<Server>, client: Option<&Arc<Client>>, id: u32) -> Option<Arc<Self>> {
        let visual = server.connection.get_window_attributes(id).ok()?.reply().ok()?.visual;
        let geometry = server.geometry(id)?;
        Some(Arc::new(Self {
            server: server.clone(),
            client: client.cloned(),
            id: NonZeroU32::new(id)?,
            screen: server.screens().iter().position(|screen| screen.root == geometry.root)?,
            visual,
            is_watched: false.into(),
            destroyed: false.into(),
        }))
    }

    pub fn id(&self) -> u32 {
        self.id.get()
    }

    /// Whether its visual can show pictures.
    pub fn is_usable(&self) -> bool {
        self.server.visuals(self.screen).iter().any(|visual| visual.id == self.visual)
    }

    fn current_size(&self) -> Option<(u32, u32)> {
        let size = self.server.watched_size(self.id()).filter(|_| !self.destroyed.load(Relaxed));
        self.destroyed.fetch_or(size.is_none(), Relaxed);
        size
    }

    pub fn handle(&self) -> Window {
        let connection = NonNull::new(self.server.connection.get_raw_xcb_connection());
        let display = XcbDisplayHandle::new(connection, self.screen as i32);
        // SAFETY: xcb is thread-safe, and the handle keeps the connection open.
        unsafe { Window::new(display, XcbWindowHandle::new(self.id), Some(self.server.clone())) }
            .hosted(host(&self.server.link, self.id()))
    }

    /// A drawable that follows it. Only from here on does [`Native::exists`] know of it.
    pub fn drawable(self: &Arc<Self>, buffers: Buffers) -> relicgl::Result<Arc<Drawable>> {
        let size = self.server.watch(self.id()).ok_or(relicgl::Error::Window("it is destroyed".into()))?;
        self.is_watched.store(true, Relaxed);
        let drawable = Drawable::new(buffers, clamp_size(size), Some(self.clone()))?;
        self.handle().attach(drawable.framebuffer())?;
        Ok(drawable)
    }
}

impl Native for XWindow {
    fn size(&self, look: Look) -> Option<(u32, u32)> {
        if !self.is_watched.load(Relaxed) {
            return None;
        }
        if look == Look::Surely {
            self.server.sync();
        }
        self.current_size()
    }

    fn exists(&self) -> bool {
        self.current_size().is_some()
    }

    fn news(&self) -> u64 {
        self.client.as_ref().map_or(0, |client| client.progress())
    }

    fn catch_up(&self) {
        self.client.iter().for_each(|client| client.catch_up());
    }

    fn flushed(&self, gl: &mut relicgl::Context, flush: Flush) {
        match (gl.framebuffer(), &self.client) {
            (Some(framebuffer), Some(client)) => client.hold_back_for(framebuffer, flush),
            // The program's connection is unknown, so its requests cannot be held back.
            (Some(framebuffer), None) => flush.await_in(framebuffer),
            (None, _) => {}
        }
    }

    fn settle(&self) {
        self.server.sync();
    }
}
