//! An X pixmap. GL draws on a framebuffer of the same size, which is copied into it at each flush.

use std::sync::Arc;

use anyhow::Result;
use x11rb::{
    connection::{Connection, RequestConnection},
    protocol::xproto::{ConnectionExt, CreateGCAux, GcontextWrapper, ImageFormat, ImageOrder},
};

use super::server::Server;
use crate::{buffers::Buffers, drawable::Drawable, native::Native, process::report};

/// Room for the fields of a PutImage request.
const REQUEST_HEADER_BYTES: usize = 32;

pub struct XPixmap {
    server: Arc<Server>,
    id: u32,
    depth: u8,
    pub size: (u32, u32),
}

impl XPixmap {
    /// The pixmap with this id, if there is one.
    pub fn find(server: &Arc<Server>, id: u32) -> Option<Self> {
        let geometry = server.geometry(id)?;
        let is_window = server.connection.get_window_attributes(id).ok()?.reply().is_ok();
        let size = (geometry.width.into(), geometry.height.into());
        (!is_window).then(|| Self { server: server.clone(), id, depth: geometry.depth, size })
    }

    /// Whether it has 8 bits for each channel.
    pub fn is_usable(&self) -> bool {
        let formats = &self.server.connection.setup().pixmap_formats;
        matches!(self.depth, 24 | 32)
            && formats.iter().any(|format| format.depth == self.depth && format.bits_per_pixel == 32)
    }

    pub fn drawable(self, buffers: Buffers) -> relicgl::Result<Arc<Drawable>> {
        Drawable::new(buffers - Buffers::DOUBLE, self.size, Some(Arc::new(self)))
    }

    /// Copies in the buffer that `gl` draws on, which must have the same size.
    pub fn fill(&self, gl: &mut relicgl::Context) -> Result<()> {
        let connection = &self.server.connection;
        let to_bytes = match connection.setup().image_byte_order {
            ImageOrder::MSB_FIRST => u32::to_be_bytes,
            _ => u32::to_le_bytes,
        };
        let bytes: Vec<u8> = (gl.image()?.pixels().iter())
            .flat_map(|&[red, green, blue, alpha]| to_bytes(u32::from_be_bytes([alpha, red, green, blue])))
            .collect();
        let gc = GcontextWrapper::create_gc(connection, self.id, &CreateGCAux::new())?;
        let (width, row_bytes) = (self.size.0 as u16, self.size.0 as usize * 4);
        let rows = ((connection.maximum_request_bytes() - REQUEST_HEADER_BYTES) / row_bytes).max(1);
        for (index, strip) in bytes.chunks(rows * row_bytes).enumerate() {
            let (height, top) = ((strip.len() / row_bytes) as u16, (index * rows) as i16);
            connection
                .put_image(
                    ImageFormat::Z_PIXMAP,
                    self.id,
                    gc.gcontext(),
                    width,
                    height,
                    0,
                    top,
                    0,
                    self.depth,
                    strip,
                )?
                .check()?;
        }
        Ok(())
    }
}

impl Native for XPixmap {
    fn flushed(&self, gl: &mut relicgl::Context) {
        report(self.fill(gl).map_err(|error| format!("cannot draw on pixmap {:#x}: {error}", self.id)));
    }
}
