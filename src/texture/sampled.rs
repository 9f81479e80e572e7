//! Completeness, and a texture as the GPU holds and samples it.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;

use super::coding::Coding;
use super::image::Link;
use super::{BaseFormat, Palette, Parameters, Shape, TextureObject};
use crate::abilities::Abilities;
use crate::error::warn_once;
use crate::limits::ANISOTROPY;
use crate::pixel::Storage;
use crate::record::Recorder;
use crate::record::key::{HandSampling, Sampling};
use crate::record::resource::{ResidentTexture, Sampler, TextureBinding};
use crate::{CompareMode, DepthMode, Filter, TextureTarget, Wrap};

/// What a draw needs of a complete texture.
#[derive(Clone)]
pub(crate) struct Sampled {
    pub binding: TextureBinding,
    pub sampling: Sampling,
    pub border_color: Vec4,
    pub size: Vec4,
    /// The bias, the least and greatest level of detail, and the last level.
    pub lod: Vec4,
}

/// What a texture needs to know of the context that samples it.
#[derive(Clone, Copy)]
pub(crate) struct Supply<'a> {
    pub device: &'a Abilities,
    /// The palette that stands in for the texture's own.
    pub shared_palette: Option<&'a Arc<Palette>>,
}

impl Sampled {
    /// As a program's sampler takes it, from a unit with `bias`. Only a shadow sampler compares.
    pub fn for_program(mut self, bias: f32, is_shadow: bool) -> Self {
        self.lod.x += bias;
        self.sampling.biased = self.lod.x != 0.0;
        self.sampling.by_hand.iter_mut().for_each(|it| it.compare = it.compare.filter(|_| is_shadow));
        self
    }

    /// All that shapes the shader or goes into its uniforms.
    pub fn shader_inputs(&self) -> (Sampling, [Vec4; 3]) {
        (self.sampling, [self.border_color, self.size, self.lod])
    }
}

impl TextureObject {
    /// The texture as a draw samples it, or `None` if it is incomplete. If it needs a new place on the
    /// GPU, `recorder` gets the commands that move it there.
    pub fn sampled(&mut self, supply: Supply, recorder: &mut Recorder) -> Option<Sampled> {
        let palette = supply.shared_palette.unwrap_or(&self.palette);
        if self.shown_palette.take_if(|shown| !Arc::ptr_eq(shown, palette)).is_some() {
            self.images_mut()
                .filter(|image| image.shape.format.is_paletted())
                .for_each(|image| image.forget_texels());
            self.sampled = None;
        }
        if self.sampled.is_none() {
            let palette = supply.shared_palette.unwrap_or(&self.palette).clone();
            let sampled = self.complete_levels().and_then(|(mut shape, levels)| {
                if shape.format.is_paletted() {
                    // With no colours, texturing is as if it were off.
                    shape.format = Some(self.shown_palette.insert(palette.clone()))
                        .filter(|it| !it.colors.is_empty())?
                        .format;
                }
                let texture = self.linked(&levels).unwrap_or_else(|| {
                    self.upload(
                        shape,
                        levels.clone(),
                        Supply { shared_palette: Some(&palette), ..supply },
                        recorder,
                    )
                });
                let is_unfiltered = shape.storage == Storage::Floats && !supply.device.filters_floats;
                Some(describe(&self.parameters, texture, shape, levels.len(), is_unfiltered))
            });
            self.sampled = Some(sampled);
        }
        self.sampled.clone().flatten()
    }

    /// The base level's shape and the levels that sampling uses, if all are there and consistent.
    fn complete_levels(&self) -> Option<(Shape, Range<usize>)> {
        let Parameters { base_level, max_level, min_filter, .. } = self.parameters;
        let base = self.image(0, base_level)?.shape;
        let wanted = if min_filter.uses_mipmaps() { max_level.checked_sub(base_level)? + 1 } else { 1 };
        let mut end = base_level;
        for shape in std::iter::successors(Some(base), Shape::halved).take(wanted) {
            let matches = |face| self.image(face, end).is_some_and(|image| image.shape == shape);
            if shape.inner.contains(&0) || !(0..self.images.len()).all(matches) {
                return None;
            }
            end += 1;
        }
        Some((base, base_level..end))
    }

    /// The GPU's texture, if it holds just these levels.
    fn linked(&self, levels: &Range<usize>) -> Option<Arc<ResidentTexture>> {
        let texture = &self.image(0, levels.start)?.link.as_ref()?.texture;
        let holds = |face: usize, level: usize| {
            let link = self.image(face, level).and_then(|image| image.link.as_ref());
            link.is_some_and(|link| {
                Arc::ptr_eq(&link.texture, texture) && link.level as usize == level - levels.start
            })
        };
        let enough = texture.levels as usize == levels.len() || !self.parameters.min_filter.uses_mipmaps();
        let all = (0..self.images.len()).all(|face| levels.clone().all(|level| holds(face, level)));
        (enough && all).then(|| texture.clone())
    }

    fn upload(
        &mut self,
        base: Shape,
        levels: Range<usize>,
        Supply { device, shared_palette }: Supply,
        recorder: &mut Recorder,
    ) -> Arc<ResidentTexture> {
        let padded = size_with_borders(self.target, base, levels.len(), device.largest_side);
        if padded.is_none() && base.border != [0; 3] {
            warn_once!("border texels are not sampled in a 3D texture, a cube map or a very large mipmap");
        }
        let mut size = padded.unwrap_or(base.inner);
        size[2] *= self.images.len() as u32;
        let blocks = match base.format.coding() {
            Some(Coding::Blocks(format)) if device.takes_blocks && size[0] % 4 + size[1] % 4 == 0 => {
                Some(format)
            }
            _ => None,
        };
        let texture = ResidentTexture::new(self.target, size, levels.len() as u32, base.storage);
        let texture = Arc::new(ResidentTexture { blocks, ..texture });
        self.images_mut().filter(|image| image.newer_on_gpu().is_none()).for_each(|image| image.link = None);
        for (face, images) in (0..).zip(&mut self.images) {
            for (level, image) in (0..).zip(images[levels.clone()].iter_mut().flatten()) {
                let link = Link { texture: texture.clone(), level, face };
                let moved = match blocks {
                    Some(_) => image.move_blocks_to(link, recorder),
                    None => image
                        .decode(shared_palette.unwrap_or(&self.palette))
                        .map(|()| image.move_to(link, padded.is_some(), recorder)),
                };
                moved.unwrap_or_else(|error| warn_once!("a texture's image is left blank: {error}"));
            }
        }
        texture
    }
}

/// A size at which every level has room for its image and border, if the border is to be sampled.
fn size_with_borders(target: TextureTarget, base: Shape, levels: usize, room: u32) -> Option<[u32; 3]> {
    let size = [0, 1, 2].map(|axis| base.inner[axis] + ((3 * base.border[axis]) << (levels - 1)));
    let flat = matches!(target, TextureTarget::Texture1D | TextureTarget::Texture2D);
    (flat && size != base.inner && size.iter().all(|&side| side <= room)).then_some(size)
}

/// With `is_unfiltered`, no sampler can filter the texture.
fn describe(
    parameters: &Parameters,
    texture: Arc<ResidentTexture>,
    base: Shape,
    levels: usize,
    is_unfiltered: bool,
) -> Sampled {
    let &Parameters { min_filter: min, mag_filter: mag, border_color, .. } = parameters;
    let target = texture.target;
    let wrap = std::array::from_fn(|axis| match parameters.wrap[axis] {
        _ if axis >= target.dimensions() || target == TextureTarget::CubeMap => Wrap::ClampToEdge,
        // Only linear filtering reaches the border.
        Wrap::Clamp if !min.is_linear() && !mag.is_linear() => Wrap::ClampToEdge,
        wrap => wrap,
    });
    let depth = base.format.base() == BaseFormat::Depth;
    let border_texels = texture.size[0] != base.inner[0];
    let reaches_border = wrap.iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder));
    let compares = depth && parameters.compare_mode == CompareMode::CompareRToTexture;
    let compare = compares.then_some(parameters.compare_function);
    let ([least, greatest], last_level) = (parameters.lod_range, (levels - 1) as f32);
    let picks_levels =
        reaches_border && !depth && min.blends_mipmaps() && (least > 0.0 || greatest < last_level);
    let lod_range = if picks_levels { [0.0, last_level.max(1.0)] } else { parameters.lod_range };
    let by_hand = HandSampling { wrap, min, mag, border_texels, picks_levels, depth, compare, is_unfiltered };
    let format = match parameters.depth_mode {
        _ if !depth => base.format.base(),
        DepthMode::Luminance => BaseFormat::Luminance,
        DepthMode::Intensity => BaseFormat::Intensity,
        DepthMode::Alpha => BaseFormat::Alpha,
        DepthMode::Red => BaseFormat::Red,
    };
    let by_hand = (depth || border_texels || reaches_border || is_unfiltered).then_some(by_hand);
    let mut sampling = Parameters { wrap, lod_range, ..*parameters };
    if is_unfiltered {
        (sampling.min_filter, sampling.mag_filter) = (Filter::NearestMipmapNearest, Filter::Nearest);
        sampling.lod_range = [0.0, last_level];
    }
    let [width, height, slices] = base.inner.map(|side| side as f32);
    let size = Vec4::new(width, height, if target == TextureTarget::CubeMap { width } else { slices }, 0.0);

    // What the shader does not read is zero, so that draws with other textures share their uniforms.
    let read = |value: Vec4| if by_hand.is_some() { value } else { Vec4::ZERO };
    Sampled {
        binding: TextureBinding { texture, sampler: sampler(&sampling) },
        sampling: Sampling { target, format, biased: false, by_hand },
        border_color: read(border_color),
        size: read(size),
        lod: read(Vec4::new(0.0, least, greatest, last_level)).with_x(parameters.lod_bias),
    }
}

fn sampler(parameters: &Parameters) -> Sampler {
    let &Parameters { min_filter: min, mag_filter: mag, wrap, lod_range: [least, greatest], .. } = parameters;
    // A sampler always has mipmaps. Under half a level it stays on the first, and above 0 it
    // still tells minification from magnification.
    let ceiling = match min {
        _ if min.uses_mipmaps() => 32.0_f32,
        _ if min == mag => 0.0,
        _ => 0.25,
    };
    let greatest = ceiling.min(greatest).max(0.0);
    let trilinear = (min, mag) == (Filter::LinearMipmapLinear, Filter::Linear);
    let anisotropy = if trilinear { parameters.anisotropy.min(ANISOTROPY) as u8 } else { 1 };
    Sampler {
        wrap,
        min,
        mag,
        lod_bits: [least.max(0.0).min(greatest), greatest].map(f32::to_bits),
        anisotropy,
    }
}
