//! Handles to what stays on the GPU. A handle describes its resource, `gpu` makes the resource at
//! first use, and it is freed with the last handle. So any context may be the first to use one.

use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::side::Side;
use crate::limits::PALETTE_SIZE;
use crate::pixel::Storage;
use crate::rect::Rect;
use crate::texture::ColorFormat;
use crate::{Config, Filter, Result, TextureTarget, Wrap};

/// What `gpu` keeps for a handle, of a type that only it names.
#[derive(Default)]
pub(crate) struct Backing(OnceLock<Box<dyn Any + Send + Sync>>);

impl Backing {
    pub fn get_or_insert_with<T: Any + Send + Sync>(&self, create: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(create())).downcast_ref().expect("each handle has one type of backing")
    }

    /// For the render thread, which is alone in making backings.
    pub fn get_or_create<T: Any + Send + Sync>(&self, create: impl FnOnce() -> Result<T>) -> Result<&T> {
        match self.0.get().and_then(|backing| backing.downcast_ref()) {
            Some(backing) => Ok(backing),
            None => create().map(|backing| self.get_or_insert_with(|| backing)),
        }
    }
}

/// RGBA texels for part of one level. Cube faces count along z.
pub(crate) struct Upload {
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
    pub texels: Arc<Vec<[u8; 4]>>,
    /// Where the part starts among `texels`.
    pub first: usize,
    /// The words in a row of the image that `texels` are, and its rows.
    pub extent: [u32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BlockFormat {
    Dxt1,
    Dxt3,
    Dxt5,
}

pub(crate) struct ResidentTexture {
    pub id: u64,
    pub target: TextureTarget,
    pub size: [u32; 3],
    pub levels: u32,
    pub storage: Storage,
    /// Its backing belongs to a wgpu program.
    pub is_shared: bool,
    /// If it has one, its uploads hold rows of blocks, and it is never changed.
    pub blocks: Option<BlockFormat>,
    /// Emptied by the upload.
    pub contents: Mutex<Vec<Upload>>,
    pub backing: Backing,
}

impl ResidentTexture {
    pub fn new(target: TextureTarget, size: [u32; 3], levels: u32, storage: Storage) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let (id, (contents, backing)) = (NEXT_ID.fetch_add(1, Ordering::Relaxed), Default::default());
        Self { id, target, size, levels, storage, is_shared: false, blocks: None, contents, backing }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sampler {
    pub wrap: [Wrap; 3],
    pub min: Filter,
    pub mag: Filter,
    /// The bits of the least and greatest level of detail: rising, and not negative.
    pub lod_bits: [u32; 2],
    pub anisotropy: u8,
}

#[derive(Clone)]
pub(crate) struct TextureBinding {
    pub texture: Arc<ResidentTexture>,
    pub sampler: Sampler,
}

impl PartialEq for TextureBinding {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.texture, &other.texture) && self.sampler == other.sampler
    }
}

/// A framebuffer's buffers.
pub(crate) struct Planes {
    pub config: Config,
    /// For each `Side`.
    pub formats: [ColorFormat; Side::COUNT],
    pub backing: Backing,
}

impl Planes {
    pub fn new(config: Config) -> Self {
        Self { config, formats: [config.color_format(); Side::COUNT], backing: Backing::default() }
    }
}

/// A framebuffer at the size that it had when a command was recorded.
#[derive(Clone)]
pub(crate) struct Canvas {
    pub planes: Arc<Planes>,
    pub size: [u32; 2],
}

impl Canvas {
    pub fn config(&self) -> Config {
        self.planes.config
    }

    pub fn format(&self, side: Side) -> ColorFormat {
        self.planes.formats[side as usize]
    }

    pub fn area(&self) -> Rect {
        Rect::new([0, 0], self.size)
    }
}

impl PartialEq for Canvas {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.planes, &other.planes) && self.size == other.size
    }
}

pub(crate) type Palette = Arc<[[u8; 4]; PALETTE_SIZE]>;
