//! Texture objects. Their images live here, and go to the GPU when a draw first samples them.
//!
//! A colour image holds RGBA as it was given, in its `Storage`, and the shader takes the channels that its
//! format keeps. A depth image has a word to a texel, with 24 bits from the highest in red.
//!
//! - this file: objects and their parameters; `format`: base formats
//! - `shape` and `image`: one level; `edit`: changes to them, with `halve` for mipmaps and `stream`
//!   for video
//! - `coding`: compressed and paletted images
//! - `sampled`: completeness, and a texture as the GPU holds it

mod coding;
mod edit;
mod format;
mod halve;
mod image;
mod sampled;
mod shape;
mod stream;

use std::sync::{Arc, Mutex, MutexGuard};

pub(crate) use coding::Palette;
pub(crate) use edit::Slot;
pub(crate) use format::{BaseFormat, ColorFormat};
use glam::Vec4;
pub(crate) use image::TextureImage;
pub(crate) use sampled::{Sampled, Supply};
pub(crate) use shape::Shape;

use crate::Result;
use crate::error::{check_enum, check_value};
use crate::limits::TEXTURE_SIZE;
use crate::record::Recorder;
use crate::state::table::{COUNTING, Rule, parameters};
use crate::sync::lock;
use crate::{CompareFunc, CompareMode, DepthMode, Filter, TextureTarget, Wrap, token};

pub(crate) const LEVELS: usize = TEXTURE_SIZE.ilog2() as usize + 1;

/// A handle to a texture object.
#[derive(Clone)]
pub(crate) struct Texture(Arc<Named>);

/// An object, with what never changes and so needs no lock.
struct Named {
    name: u32,
    target: TextureTarget,
    object: Mutex<TextureObject>,
}

pub(crate) struct TextureObject {
    target: TextureTarget,
    pub deleted: bool,
    parameters: Parameters,
    /// For each face, the levels up to the highest given.
    images: Vec<Vec<Option<TextureImage>>>,
    pub palette: Arc<Palette>,
    /// For a paletted texture, the palette that its texels were decoded by.
    shown_palette: Option<Arc<Palette>>,
    /// Forgotten at every change. The inner `None` is an incomplete texture.
    sampled: Option<Option<Sampled>>,
    /// That of the device which holds the images.
    generation: u32,
    /// It grows whenever an image may have changed.
    version: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Parameters {
    pub min_filter: Filter,
    pub mag_filter: Filter,
    pub wrap: [Wrap; 3],
    pub border_color: Vec4,
    pub priority: f32,
    pub resident: bool,
    pub lod_range: [f32; 2],
    pub base_level: usize,
    pub max_level: usize,
    pub lod_bias: f32,
    pub generate_mipmap: bool,
    pub depth_mode: DepthMode,
    pub compare_mode: CompareMode,
    pub compare_function: CompareFunc,
    pub anisotropy: f32,
}

const NO_MIPMAPS: Rule = Rule::Except(&[
    token::NEAREST_MIPMAP_NEAREST,
    token::LINEAR_MIPMAP_NEAREST,
    token::NEAREST_MIPMAP_LINEAR,
    token::LINEAR_MIPMAP_LINEAR,
]);

parameters! {
    /// A parameter of a texture object.
    pub enum TexParam("texture parameter") for it: Parameters {
        MinFilter = TEXTURE_MIN_FILTER: it.min_filter, Rule::Any;
        MagFilter = TEXTURE_MAG_FILTER: it.mag_filter, NO_MIPMAPS;
        WrapS = TEXTURE_WRAP_S: it.wrap[0], Rule::Any;
        WrapT = TEXTURE_WRAP_T: it.wrap[1], Rule::Any;
        WrapR = TEXTURE_WRAP_R: it.wrap[2], Rule::Any;
        BorderColor = TEXTURE_BORDER_COLOR: it.border_color, Rule::ClampedColor;
        Priority = TEXTURE_PRIORITY: it.priority, Rule::ClampedColor;
        Resident = TEXTURE_RESIDENT: it.resident, Rule::ReadOnly;
        MinLod = TEXTURE_MIN_LOD: it.lod_range[0], Rule::Any;
        MaxLod = TEXTURE_MAX_LOD: it.lod_range[1], Rule::Any;
        BaseLevel = TEXTURE_BASE_LEVEL: it.base_level, COUNTING;
        MaxLevel = TEXTURE_MAX_LEVEL: it.max_level, COUNTING;
        LodBias = TEXTURE_LOD_BIAS: it.lod_bias, Rule::Any;
        GenerateMipmap = GENERATE_MIPMAP: it.generate_mipmap, Rule::Any;
        DepthMode = DEPTH_TEXTURE_MODE: it.depth_mode, Rule::Any;
        CompareMode = TEXTURE_COMPARE_MODE: it.compare_mode, Rule::Any;
        CompareFunc = TEXTURE_COMPARE_FUNC: it.compare_function, Rule::Any;
        MaxAnisotropy = TEXTURE_MAX_ANISOTROPY_EXT: it.anisotropy, Rule::Number(|degree| degree >= 1.0, "1 or more");
    }
}

impl Parameters {
    /// Fails for what a rectangle texture lacks: mipmaps and repetition.
    pub fn check_for(&self, target: TextureTarget) -> Result<()> {
        if target != TextureTarget::Rectangle {
            return Ok(());
        }
        check_enum(!self.min_filter.uses_mipmaps(), "filter for a rectangle", self.min_filter.to_gl())?;
        for wrap in self.wrap {
            check_enum(
                !matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat),
                "wrap mode for a rectangle",
                wrap.to_gl(),
            )?;
        }
        check_value(self.base_level == 0, "base level of a rectangle", self.base_level as f64, "0")
    }
}

impl Texture {
    pub fn new(name: u32, target: TextureTarget) -> Self {
        let is_rectangle = target == TextureTarget::Rectangle;
        let parameters = Parameters {
            min_filter: if is_rectangle { Filter::Linear } else { Filter::NearestMipmapLinear },
            mag_filter: Filter::Linear,
            wrap: [if is_rectangle { Wrap::ClampToEdge } else { Wrap::Repeat }; 3],
            border_color: Vec4::ZERO,
            priority: 1.0,
            resident: true,
            lod_range: [-1000.0, 1000.0],
            base_level: 0,
            max_level: 1000,
            lod_bias: 0.0,
            generate_mipmap: false,
            depth_mode: DepthMode::Luminance,
            compare_mode: CompareMode::None,
            compare_function: CompareFunc::Lequal,
            anisotropy: 1.0,
        };
        let images = (0..if target == TextureTarget::CubeMap { 6 } else { 1 }).map(|_| Vec::new()).collect();
        let object = TextureObject {
            target,
            deleted: false,
            parameters,
            images,
            palette: Arc::default(),
            shown_palette: None,
            sampled: None,
            generation: 0,
            version: 0,
        };
        Self(Arc::new(Named { name, target, object: Mutex::new(object) }))
    }

    pub fn name(&self) -> u32 {
        self.0.name
    }

    pub fn target(&self) -> TextureTarget {
        self.0.target
    }

    /// `lock`, for work that may involve the GPU's copy in `recorder`'s recording.
    pub fn lock_for(&self, recorder: &mut Recorder) -> MutexGuard<'_, TextureObject> {
        let mut object = self.lock();
        if object.generation != recorder.recording.generation {
            object.generation = recorder.recording.generation;
            object.forget_gpu(recorder);
        }
        object
    }

    pub fn lock(&self) -> MutexGuard<'_, TextureObject> {
        lock(&self.0.object)
    }
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl TextureObject {
    pub fn version(&self) -> u64 {
        self.version
    }

    /// Whether a wgpu program owns the GPU's texture, and so may change it between flushes.
    pub fn is_shared(&self) -> bool {
        self.image(0, 0).is_some_and(TextureImage::is_shared)
    }

    pub fn parameters(&self) -> Parameters {
        self.parameters
    }

    pub fn set_parameters(&mut self, parameters: Parameters) {
        if parameters != self.parameters {
            (self.parameters, self.sampled) = (parameters, None);
        }
    }

    pub fn image(&self, face: usize, level: usize) -> Option<&TextureImage> {
        self.images[face].get(level)?.as_ref()
    }

    /// The place of an image, to change it or put another there.
    pub fn image_mut(&mut self, face: usize, level: usize) -> &mut Option<TextureImage> {
        (self.sampled, self.version) = (None, self.version + 1);
        let levels = &mut self.images[face];
        if levels.len() <= level {
            levels.resize_with(level + 1, || None);
        }
        &mut levels[level]
    }

    fn images_mut(&mut self) -> impl Iterator<Item = &mut TextureImage> {
        self.images.iter_mut().flatten().flatten()
    }
}
