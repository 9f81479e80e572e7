//! Changing a texture's images, and keeping generated mipmaps in step.

use super::coding::Palette;
use super::halve::halve;
use super::image::record;
use super::{BaseFormat, LEVELS, Shape, TextureImage, TextureObject};
use crate::error::{check_operation, warn_once};
use crate::pixel::{Kind, Word};
use crate::record::pixels::{Pickup, Region, Source};
use crate::record::{Recorder, TextureEdit};
use crate::{Result, TextureTarget};

/// One image of a texture.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Slot {
    pub face: usize,
    pub level: usize,
}

impl TextureObject {
    /// Gives a slot its shape, with the rows that `fill` gives, or else zeros.
    pub fn define(
        &mut self,
        slot: Slot,
        shape: Shape,
        recorder: &mut Recorder,
        fill: Option<impl FnMut(usize, &mut [Word])>,
    ) -> Result<()> {
        let mut image = TextureImage::new(shape, Vec::new());
        if let Some(fill) = fill.filter(|_| shape.word_count() > 0) {
            image.update([0; 3], shape.size(), recorder, fill)?;
        }
        *self.image_mut(slot.face, slot.level) = Some(image);
        self.generate_mipmaps(slot, recorder)
    }

    /// Makes the levels of a wgpu program's texture the only images. `shape` is that of the first.
    #[cfg(feature = "wgpu-31")]
    pub fn share(
        &mut self,
        texture: &std::sync::Arc<crate::record::resource::ResidentTexture>,
        shape: Shape,
    ) {
        self.images[0].clear();
        for (level, shape) in (0..texture.levels).zip(std::iter::successors(Some(shape), Shape::halved)) {
            let image = self.image_mut(0, level as usize).insert(TextureImage::new(shape, Vec::new()));
            image.link = Some(super::image::Link { texture: texture.clone(), level, face: 0 });
        }
    }

    /// Replaces a region with the rows that `fill` gives.
    pub fn update(
        &mut self,
        slot: Slot,
        origin: [u32; 3],
        size: [u32; 3],
        recorder: &mut Recorder,
        fill: impl FnMut(usize, &mut [Word]),
    ) -> Result<()> {
        let Some(image) = self.image_mut(slot.face, slot.level).as_mut().filter(|_| !size.contains(&0))
        else {
            return Ok(());
        };
        image.update(origin, size, recorder, fill)?;
        self.generate_mipmaps(slot, recorder)
    }

    /// Replaces a region of a compressed image with `blocks`.
    pub fn update_blocks(
        &mut self,
        slot: Slot,
        origin: [u32; 3],
        size: [u32; 3],
        blocks: &[u8],
        recorder: &mut Recorder,
    ) -> Result<()> {
        let Some(image) = self.image_mut(slot.face, slot.level) else { return Ok(()) };
        image.shape.format.coding().map(|coding| image.splice(coding, origin, size, blocks)).transpose()?;
        self.generate_mipmaps(slot, recorder)
    }

    /// Replaces a region of an image with no border, on the GPU alone.
    pub fn copy(
        &mut self,
        slot: Slot,
        origin: [u32; 3],
        source: Source,
        recorder: &mut Recorder,
    ) -> Result<()> {
        let (target, [width, height]) = (self.target, source.size());
        let Some(image) = self.image_mut(slot.face, slot.level) else { return Ok(()) };
        let region = image.written_on_gpu(target, origin, [width, height, 1], recorder);
        record(recorder, TextureEdit::Copy(source, region));
        self.generate_mipmaps(slot, recorder)
    }

    /// Where the GPU holds the corner of a slice, for a framebuffer object to start from.
    pub fn part_on_gpu(
        &mut self,
        slot: Slot,
        layer: u32,
        [width, height]: [u32; 2],
        recorder: &mut Recorder,
    ) -> Option<(Region, Kind)> {
        let image = self.images[slot.face].get_mut(slot.level)?.as_mut()?;
        let region = image.resident(self.target, recorder).region([0, 0, layer], [width, height, 1]);
        Some((region, image.shape.format.kind()))
    }

    /// Takes what a framebuffer object has drawn in the corner of a slice. That generates no mipmaps.
    pub fn take_drawn(
        &mut self,
        slot: Slot,
        layer: u32,
        recorder: &mut Recorder,
        source: impl FnOnce(Kind) -> Pickup,
    ) {
        let target = self.target;
        if let Some(image) = self.image_mut(slot.face, slot.level) {
            let source = source(image.shape.format.kind());
            let region = image.written_on_gpu(
                target,
                [0, 0, layer],
                [source.area.width, source.area.height, 1],
                recorder,
            );
            record(recorder, TextureEdit::Copy(Source::Framebuffer(source), region));
        }
    }

    /// Fills all levels above the base, on every face.
    pub fn generate_all_mipmaps(&mut self, recorder: &mut Recorder) -> Result<()> {
        let (faces, level) = (0..self.images.len(), self.parameters.base_level);
        let shape = |face| self.image(face, level).map(|image| image.shape);
        check_operation(faces.clone().all(|face| shape(face) == shape(0)), "the cube map's faces differ")?;
        faces.into_iter().try_for_each(|face| self.fill_levels(Slot { face, level }, recorder))
    }

    /// Falls back on the host's texels, as the GPU's are lost.
    pub(super) fn forget_gpu(&mut self, recorder: &mut Recorder) {
        (self.sampled, self.version) = (None, self.version + 1);
        for face in 0..self.images.len() {
            let lost = self.images[face].iter_mut().flatten().map(TextureImage::unlink);
            if lost.filter(|&was_newer| was_newer).count() > 0 {
                // With no memory for them, generated levels stay blank.
                self.generate_mipmaps(Slot { face, level: self.parameters.base_level }, recorder).ok();
            }
        }
    }

    /// Follows a change to an image, if the texture's parameters ask for that.
    fn generate_mipmaps(&mut self, slot: Slot, recorder: &mut Recorder) -> Result<()> {
        let generates = self.parameters.generate_mipmap
            && self.target != TextureTarget::Rectangle
            && slot.level == self.parameters.base_level;
        if generates { self.fill_levels(slot, recorder) } else { Ok(()) }
    }

    /// Fills the levels above an image: on the GPU if it is there, and otherwise on the host.
    fn fill_levels(&mut self, Slot { face, level }: Slot, recorder: &mut Recorder) -> Result<()> {
        let (target, generated) = (self.target, level + 1..self.parameters.max_level.min(LEVELS - 1) + 1);
        let Some(base) = self.image(face, level).filter(|_| !generated.is_empty()) else { return Ok(()) };
        let is_depth = base.shape.format.base() == BaseFormat::Depth;
        let smaller = generated.zip(std::iter::successors(base.shape.halved(), Shape::halved));
        if base.shape.format.is_paletted() {
            warn_once!("mipmaps are not generated for a paletted texture");
            return Ok(());
        }
        let Some(link) = base.link.as_ref().filter(|_| base.is_plain()) else {
            self.image_mut(face, level).as_mut().map(|base| base.decode(&Palette::default())).transpose()?;
            for (level, shape) in smaller {
                let larger =
                    self.image(face, level - 1).and_then(|image| Some((image.shape, image.texels()?)));
                let texels = larger.map(|(larger, texels)| halve(larger, texels, shape)).transpose()?;
                *self.image_mut(face, level) = Some(TextureImage::new(shape, texels.unwrap_or_default()));
            }
            return Ok(());
        };
        let mut levels = vec![link.region([0; 3], base.shape.inner)];
        for (level, shape) in smaller {
            let place = self.image_mut(face, level);
            place.take_if(|image| image.shape != shape);
            let image = place.get_or_insert_with(|| TextureImage::new(shape, Vec::new()));
            levels.push(image.written_on_gpu(target, [0; 3], shape.inner, recorder));
        }
        if levels.len() > 1 {
            record(recorder, TextureEdit::Mipmaps { levels, is_depth });
        }
        Ok(())
    }
}
