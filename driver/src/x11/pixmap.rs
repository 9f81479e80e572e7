//! An X pixmap. GL draws on a framebuffer of the same size, which is copied into it at each flush.

use std::sync::Arc;

use anyhow::{Context, Result};
use relicgl::present::x11::Layout;
use x11rb::{connection::Connection, protocol::xproto::ConnectionExt};

use super::server::Server;
use crate::{
    buffers::Buffers,
    drawable::Drawable,
    native::{Flush, Native},
    process::report,
};

pub struct XPixmap {
    server: Arc<Server>,
    id: u32,
    layout: Option<Layout>,
    pub size: (u32, u32),
}

impl XPixmap {
    /// The pixmap with this id, if there is one.
    pub fn find(server: &Arc<Server>, id: u32) -> Option<Self> {
        let geometry = server.geometry(id)?;
        let is_window = server.connection.get_window_attributes(id).ok()?.reply().is_ok();
        let size = (geometry.width.into(), geometry.height.into());
        let layout = Layout::of_depth(server.connection.setup(), geometry.depth);
        (!is_window).then(|| Self { server: server.clone(), id, layout, size })
    }

    /// Whether its pixels are colours.
    pub fn is_usable(&self) -> bool {
        self.layout.is_some()
    }

    pub fn drawable(self, buffers: Buffers) -> relicgl::Result<Arc<Drawable>> {
        Drawable::new(buffers - Buffers::DOUBLE, self.size, Some(Arc::new(self)))
    }

    /// Copies in the buffer that `gl` draws on, which must have the same size.
    pub fn fill(&self, gl: &mut relicgl::Context) -> Result<()> {
        let layout = self.layout.context("its pixels are not colours")?;
        Ok(layout.put(&self.server.connection, self.id, self.size.into(), &gl.image()?)?)
    }
}

impl Native for XPixmap {
    fn flushed(&self, gl: &mut relicgl::Context, _: Flush) {
        report(self.fill(gl).map_err(|error| format!("cannot draw on pixmap {:#x}: {error}", self.id)));
    }
}
