//! Commands that move pixels: into textures, and back to the caller.

use std::any::Any;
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
    /// To a region of the source's size.
    Copy(Source, Region),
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

/// An image that the GPU has or can reach, with a word for each pixel.
#[derive(Clone)]
pub(crate) enum Source {
    Framebuffer(Pickup),
    Staged(Staged),
    /// A region of one slice.
    Texture(Region),
}

impl Source {
    pub fn size(&self) -> [u32; 2] {
        match self {
            Self::Framebuffer(pickup) => pickup.area.size(),
            Self::Staged(staged) => staged.size,
            Self::Texture(region) => [region.size[0], region.size[1]],
        }
    }

    pub fn is_in(&self, canvas: &Canvas) -> bool {
        matches!(self, Self::Framebuffer(pickup) if pickup.canvas == *canvas)
    }

    /// Whether the two come from one canvas, or from one texture.
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Texture(one), Self::Texture(other)) => Arc::ptr_eq(&one.texture, &other.texture),
            (_, Self::Framebuffer(other)) => self.is_in(&other.canvas),
            _ => false,
        }
    }
}

/// Writes an image into an area of a framebuffer, with no test.
pub(crate) struct Blit {
    /// Depth and stencil come as a texture holds them.
    pub from: Source,
    pub to: Canvas,
    pub written: Written,
    pub area: Rect,
    /// Take a place in the area to one in the image.
    pub scale: [f32; 2],
    pub offset: [f32; 2],
    pub is_linear: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Written {
    Color(Side),
    DepthStencil { depth: bool, stencil: bool },
}

impl Blit {
    /// Pixel for pixel, from the bottom left corner on.
    pub fn to_corner(from: Source, to: Canvas, written: Written) -> Self {
        let area = Rect::new([0, 0], from.size());
        Self { from, to, written, area, scale: [1.0; 2], offset: [0.0; 2], is_linear: false }
    }

    pub fn is_unscaled(&self) -> bool {
        (self.scale, self.offset, self.area.size()) == ([1.0; 2], [0.0; 2], self.from.size())
    }
}

/// An image in memory that the GPU copies from. It serves one command.
#[derive(Clone)]
pub(crate) struct Staged {
    pub size: [u32; 2],
    /// Of a type that only `gpu` names.
    pub memory: Arc<dyn Any + Send + Sync>,
}

impl Staged {
    /// Whether the copy that staging spares outweighs its buffer and its break in the render pass.
    pub fn is_worthwhile([width, height]: [u32; 2]) -> bool {
        width >= 64 && width * height >= 1 << 15
    }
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
