//! Commands that move pixels: into textures, and back to the caller.

use std::any::Any;
use std::sync::Arc;

use glam::Vec4;

use super::resource::{Canvas, Palette, ResidentTexture, Upload};
use super::side::Side;
use crate::memory::reserve;
use crate::pixel::{IMAGE, Storage, Table, Transfer, Word};
use crate::rect::Rect;
use crate::texture::ColorFormat;
use crate::{Result, TextureTarget};

/// A box of texels in one level. Cube faces count along z.
#[derive(Clone)]
pub(crate) struct Region {
    pub texture: Arc<ResidentTexture>,
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    /// All of a new texture that holds an image.
    pub fn of_texels([width, height]: [u32; 2], storage: Storage, texels: Vec<Word>) -> Self {
        let (size, extent) = ([width, height, 1], [width * storage.words(), height]);
        let upload = Upload { level: 0, origin: [0; 3], size, texels: Arc::new(texels), first: 0, extent };
        let texture = ResidentTexture::new(TextureTarget::Texture2D, size, 1, storage);
        let texture = Arc::new(ResidentTexture { contents: vec![upload].into(), ..texture });
        Self { texture, level: 0, origin: [0; 3], size }
    }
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

/// An image that the GPU has or can reach.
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

    pub fn storage(&self) -> Storage {
        match self {
            Self::Framebuffer(pickup) => pickup.storage,
            Self::Staged(_) => Storage::Bytes,
            Self::Texture(region) => region.texture.storage.raw(),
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
    pub curve: Option<Curve>,
}

/// A conversion from sRGB, or to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Curve {
    Decode,
    Encode,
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
        Self { from, to, written, area, scale: [1.0; 2], offset: [0.0; 2], is_linear: false, curve: None }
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

/// An area within a framebuffer, as words, in rows from the bottom.
#[derive(Clone)]
pub(crate) struct Pickup {
    pub canvas: Canvas,
    pub area: Rect,
    pub values: Values,
    /// What colours come in. Anything else takes one word.
    pub storage: Storage,
}

impl Pickup {
    /// Colours that need no change come as their buffer holds them.
    pub fn new(canvas: Canvas, area: Rect, values: Values) -> Self {
        let storage = match values {
            Values::Color(side, None) => canvas.format(side).storage.raw(),
            _ => Storage::Bytes,
        };
        Self { canvas, area, values, storage }
    }

    /// The colours of a side after any `transfer`, for an image of the format `to`.
    pub fn of_colors(
        canvas: Canvas,
        area: Rect,
        side: Side,
        transfer: Option<Transfer>,
        to: ColorFormat,
    ) -> Self {
        let (from, transfer) = (canvas.format(side), transfer.filter(|it| !it.leaves_colors()));
        let (kept, is_wide) = (from.base.kept(), from.storage.is_wide() || to.storage.is_wide());
        let scaled = |[scale, bias]: [Vec4; 2]| {
            let bounds = if to.is_float { [f32::MIN, f32::MAX] } else { [0.0, 1.0] };
            let absent = kept.color(Vec4::ZERO);
            let present = kept.color(Vec4::ONE) - absent;
            Values::Scaled(
                side,
                [present * scale, absent * scale + bias, Vec4::splat(bounds[0]), Vec4::splat(bounds[1])],
            )
        };
        let needs_clamp = from.is_float && !to.is_float && to.storage.is_float();
        let values = match transfer {
            Some(transfer) => match transfer.of_colors().filter(|_| is_wide) {
                Some(scale_and_bias) => scaled(scale_and_bias),
                None => Values::Color(side, Some(transfer.colors(kept))),
            },
            None if kept.includes(to.base.kept()) && !needs_clamp => Values::Color(side, None),
            None => scaled([Vec4::ONE, Vec4::ZERO]),
        };
        Self { canvas, area, values, storage: to.storage.raw() }
    }

    /// Whether a copy can do it, as far as the format goes.
    pub fn is_plain_color(&self) -> bool {
        matches!(self.values, Values::Color(side, None) if self.canvas.format(side).storage.raw() == self.storage)
    }
}

/// What a pixel's word is. Samples of colour are averaged; of depth and stencil, the first is taken.
#[derive(Clone)]
pub(crate) enum Values {
    /// RGBA, with each channel looked up if there is a table.
    Color(Side, Option<Table>),
    /// RGBA with a scale and a bias, and then held between two bounds.
    Scaled(Side, [Vec4; 4]),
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
    pub reply: futures_channel::oneshot::Sender<Fetched>,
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
    /// The words of a row.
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
