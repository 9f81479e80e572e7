//! Renderbuffers, and what can be attached to a framebuffer object.

use std::sync::{Arc, Mutex, MutexGuard};

use super::{DEPTH, STENCIL};
use crate::pixel::Kind;
use crate::record::Side;
use crate::record::resource::Canvas;
use crate::sync::lock;
use crate::texture::{BaseFormat, Slot, Texture};
use crate::{InternalFormat, RenderbufferFormat};

/// A handle to a renderbuffer.
#[derive(Clone)]
pub(crate) struct Renderbuffer(Arc<(u32, Mutex<Storage>)>);

/// A renderbuffer takes no memory of its own. Its image lies in the canvas where it was last drawn.
pub(crate) struct Storage {
    pub format: RenderbufferFormat,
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
    pub color: Option<BaseFormat>,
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
        let (format, aspects) = (InternalFormat::Rgba.into(), Default::default());
        Self(Arc::new((name, Mutex::new(Storage { format, size: [0; 2], is_multisampled: false, aspects }))))
    }

    pub fn name(&self) -> u32 {
        self.0.0
    }

    pub fn lock(&self) -> MutexGuard<'_, Storage> {
        lock(&self.0.1)
    }
}

impl PartialEq for Renderbuffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Storage {
    pub fn define(&mut self, format: RenderbufferFormat, size: [u32; 2], is_multisampled: bool) {
        let aspects = self.aspects.each_ref().map(|old| Aspect { version: old.version + 1, place: None });
        *self = Self { format, size, is_multisampled, aspects };
    }

    /// None, until it has a size.
    pub fn channels(&self) -> Channels {
        let stencil = Channels { stencil: true, ..Channels::default() };
        match InternalFormat::from_gl(self.format.to_gl()) {
            _ if self.size.contains(&0) => Channels::default(),
            format => format.map_or(stencil, Channels::of),
        }
    }

    pub(super) fn aspect(&mut self, point: usize) -> &mut Aspect {
        &mut self.aspects[usize::from(point == STENCIL)]
    }
}

impl Channels {
    fn of(format: InternalFormat) -> Self {
        let kind = format.kind();
        let color = (kind == Kind::Color).then(|| format.base());
        Self { color, depth: color.is_none(), stencil: kind == Kind::DepthStencil }
    }

    /// Those of red, green, blue, alpha, depth and stencil.
    pub fn bits(self) -> [u32; 6] {
        let has_rgb = matches!(self.color, Some(BaseFormat::Rgb | BaseFormat::Rgba));
        let has_alpha = self.color.is_some_and(|base| base.has_alpha() && base != BaseFormat::Intensity);
        let [rgb, alpha, stencil] = [has_rgb, has_alpha, self.stencil].map(|has| u32::from(has) * u8::BITS);
        [rgb, rgb, rgb, alpha, u32::from(self.depth) * 24, stencil]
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
                let Storage { size, is_multisampled, .. } = *storage;
                Description { size, channels: storage.channels(), is_multisampled, has_border: false }
            }
            Self::Texture { texture, slot, layer } => {
                let shape = texture.lock().image(slot.face, slot.level)?.shape;
                let [width, height, _] = Some(shape.inner).filter(|size| *layer < size[2])?;
                let (channels, has_border) = (Channels::of(shape.format), shape.border != [0; 3]);
                Description { size: [width, height], channels, is_multisampled: false, has_border }
            }
        })
    }

    pub fn is_of(&self, wanted: &Texture) -> bool {
        matches!(self, Self::Texture { texture, .. } if texture == wanted)
    }
}
