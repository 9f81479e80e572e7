//! Commands that move pixels: into textures, and back to the caller.

use std::sync::Arc;
use std::sync::mpsc::SyncSender;

use super::Side;
use super::resource::{Canvas, Palette, ResidentTexture, Upload};
use crate::Result;
use crate::memory::reserve;
use crate::pixel::{IMAGE, Table, Word};
use crate::rect::Rect;

/// A box of texels in one level. Cube faces count along z.
#[derive(Clone)]
pub(crate) struct Region {
    pub texture: Arc<ResidentTexture>,
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

pub(crate) enum TextureEdit {
    Update(Arc<ResidentTexture>, Upload),
    /// From a framebuffer, to a region of the area's size.
    Copy(Pickup, Region),
    /// From one texture to another.
    Move {
        from: Region,
        to: Region,
    },
    /// Fills each level from the one before it, by a box filter.
    Mipmaps {
        levels: Vec<Region>,
        is_depth: bool,
    },
}

/// An area within a framebuffer, as a word for each pixel, in rows from the bottom.
#[derive(Clone)]
pub(crate) struct Pickup {
    pub canvas: Canvas,
    pub area: Rect,
    pub values: Values,
}

/// What a pixel's word is. Samples of colour are averaged; of depth and stencil, the first is taken.
#[derive(Clone)]
pub(crate) enum Values {
    /// RGBA, with each channel looked up if there is a table.
    Color(Side, Option<Table>),
    /// The entry for the colour index.
    Index(Side, Table),
    /// The entry for the stencil index.
    Stencil(Table),
    /// An `f32`, scaled, biased and clamped.
    Depth([f32; 2]),
    /// That depth as a texture holds it, with the low byte of the stencil's entry if there is a table.
    DepthTexel([f32; 2], Option<Table>),
}

/// No reply means that the device has a fault.
pub(crate) struct Read {
    pub source: ReadSource,
    pub reply: SyncSender<Fetched>,
}

pub(crate) enum ReadSource {
    Framebuffer(Pickup),
    /// RGBA as a window would show it, in rows from the top.
    Picture(Canvas, Side, Option<Palette>),
    Texture(Region),
}

/// Pixels in the memory that the GPU wrote them to, which spares a copy.
pub(crate) struct Fetched {
    pub memory: Box<dyn AsRef<[u8]> + Send>,
    pub width: usize,
    /// The words from one row to the next.
    pub pitch: usize,
}

impl Fetched {
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Word]> {
        (*self.memory).as_ref().as_chunks().0.chunks_exact(self.pitch).map(|row| &row[..self.width])
    }

    pub fn to_vec(&self) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        reserve(&mut words, self.width * self.rows().len(), IMAGE)?;
        self.rows().for_each(|row| words.extend_from_slice(row));
        Ok(words)
    }
}
