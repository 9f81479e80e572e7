//! Renderbuffers, and what can be attached to a framebuffer object.

use std::sync::{Arc, Mutex, MutexGuard};

use super::{DEPTH, STENCIL};
use crate::abilities::Abilities;
use crate::limits::SAMPLES;
use crate::pixel::{Kind, Storage};
use crate::record::Side;
use crate::record::resource::Canvas;
use crate::sync::lock;
use crate::texture::{ColorFormat, Slot, Texture};
use crate::{InternalFormat, LevelParam, RenderbufferFormat, Result};

/// A handle to a renderbuffer.
#[derive(Clone)]
pub(crate) struct Renderbuffer(Arc<(u32, Mutex<Contents>)>);

/// A renderbuffer takes no memory of its own. Its image lies in the canvas where it was last drawn.
pub(crate) struct Contents {
    pub format: RenderbufferFormat,
    storage: Storage,
    pub size: [u32; 2],
    pub is_multisampled: bool,
    /// Colour or depth, and stencil.
    aspects: [Aspect; 2],
}

#[derive(Default)]
pub(super) struct Aspect {
    /// It grows at each change.
    pub version: u64,
    /// Absent until it is drawn on.
    pub place: Option<(Canvas, Side)>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Attached {
    Renderbuffer(Renderbuffer),
    Texture { texture: Texture, slot: Slot, layer: u32 },
}

/// What a format has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Channels {
    pub color: Option<ColorFormat>,
    pub depth: bool,
    pub stencil: bool,
}

pub(crate) struct Description {
    pub size: [u32; 2],
    pub channels: Channels,
    pub is_multisampled: bool,
    pub has_border: bool,
}

impl Renderbuffer {
    pub fn new(name: u32) -> Self {
        let (format, (storage, aspects)) = (InternalFormat::Rgba.into(), Default::default());
        Self(Arc::new((
            name,
            Mutex::new(Contents { format, storage, size: [0; 2], is_multisampled: false, aspects }),
        )))
    }

    pub fn name(&self) -> u32 {
        self.0.0
    }

    pub fn lock(&self) -> MutexGuard<'_, Contents> {
        lock(&self.0.1)
    }
}

impl PartialEq for Renderbuffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Contents {
    pub fn define(
        &mut self,
        format: RenderbufferFormat,
        size: [u32; 2],
        is_multisampled: bool,
        device: &Abilities,
    ) -> Result<()> {
        let storage =
            InternalFormat::from_gl(format.to_gl()).map_or(Storage::Bytes, |it| device.storage_of(it));
        device.check_image(
            [size[0], size[1], 1],
            storage.words() * if is_multisampled { SAMPLES } else { 1 },
        )?;
        let aspects = self.aspects.each_ref().map(|old| Aspect { version: old.version + 1, place: None });
        *self = Self { format, storage, size, is_multisampled, aspects };
        Ok(())
    }

    /// None, until it has a size.
    pub fn channels(&self) -> Channels {
        let stencil = Channels { stencil: true, ..Channels::default() };
        match InternalFormat::from_gl(self.format.to_gl()) {
            _ if self.size.contains(&0) => Channels::default(),
            format => format.map_or(stencil, |format| Channels::of(format, self.storage)),
        }
    }

    pub(super) fn aspect(&mut self, point: usize) -> &mut Aspect {
        &mut self.aspects[usize::from(point == STENCIL)]
    }
}

impl Channels {
    fn of(format: InternalFormat, storage: Storage) -> Self {
        let kind = format.kind();
        // Blocks and indices cannot be drawn into.
        let color = (kind == Kind::Color && format.coding().is_none()).then(|| format.held_in(storage));
        Self { color, depth: kind != Kind::Color, stencil: kind == Kind::DepthStencil }
    }

    /// Those of red, green, blue, alpha, depth and stencil.
    pub fn bits(self) -> [u32; 6] {
        let sizes = [LevelParam::RedSize, LevelParam::GreenSize, LevelParam::BlueSize, LevelParam::AlphaSize];
        let [red, green, blue, alpha] = sizes.map(|size| self.color.map_or(0, |format| format.bits(size)));
        [red, green, blue, alpha, u32::from(self.depth) * 24, u32::from(self.stencil) * u8::BITS]
    }
}

impl Description {
    pub(super) fn suits(&self, point: usize) -> bool {
        match point {
            _ if self.size.contains(&0) => false,
            DEPTH => self.channels.depth,
            STENCIL => self.channels.stencil,
            _ => self.channels.color.is_some(),
        }
    }
}

impl Attached {
    /// `None` is an image that a texture lacks.
    pub fn describe(&self) -> Option<Description> {
        Some(match self {
            Self::Renderbuffer(renderbuffer) => {
                let storage = renderbuffer.lock();
                let Contents { size, is_multisampled, .. } = *storage;
                Description { size, channels: storage.channels(), is_multisampled, has_border: false }
            }
            Self::Texture { texture, slot, layer } => {
                let shape = texture.lock().image(slot.face, slot.level)?.shape;
                let [width, height, _] = Some(shape.inner).filter(|size| *layer < size[2])?;
                let (channels, has_border) =
                    (Channels::of(shape.format, shape.storage), shape.border != [0; 3]);
                Description { size: [width, height], channels, is_multisampled: false, has_border }
            }
        })
    }

    pub fn is_of(&self, wanted: &Texture) -> bool {
        matches!(self, Self::Texture { texture, .. } if texture == wanted)
    }
}
