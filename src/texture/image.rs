//! One level of a texture, on the host and on the GPU.

use std::sync::Arc;

use super::Shape;
use super::coding::{Coding, Palette};
use super::stream::Stream;
use crate::error::warn_once;
use crate::memory::{allocate, copy, reserve};
use crate::pixel::{IMAGE, Word};
use crate::record::pixels::Region;
use crate::record::resource::{ResidentTexture, Upload};
use crate::record::{Command, Recorder, TextureEdit};
use crate::sync::lock;
use crate::{Result, TextureTarget};

/// Where the GPU holds an image.
#[derive(Clone)]
pub(super) struct Link {
    pub texture: Arc<ResidentTexture>,
    pub level: u32,
    pub face: u32,
}

pub(crate) struct TextureImage {
    pub shape: Shape,
    /// Empty while all are zero, as an image that only the GPU fills needs no memory here.
    texels: Arc<Vec<Word>>,
    /// For a format with a coding, its bytes, padded to words. Either form is made from the other when needed.
    encoded: Option<Arc<Vec<Word>>>,
    pub(super) link: Option<Link>,
    /// The GPU has changed its texels and not these. An image with a border is never changed so.
    gpu_is_newer: bool,
    stream: Stream,
}

pub(super) fn record(recorder: &mut Recorder, edit: TextureEdit) {
    recorder.push(Command::Texture(Box::new(edit)));
}

impl TextureImage {
    /// `texels` may be empty, for zeros.
    pub fn new(shape: Shape, texels: Vec<Word>) -> Self {
        Self {
            shape,
            texels: Arc::new(texels),
            encoded: None,
            link: None,
            gpu_is_newer: false,
            stream: Stream::default(),
        }
    }

    /// The host's texels, or `None` while all are zero.
    pub fn texels(&self) -> Option<&[Word]> {
        Some(&self.texels[..]).filter(|texels| !texels.is_empty())
    }

    /// Whether the GPU's texels lie as the host's do, and so can be changed there.
    pub fn is_plain(&self) -> bool {
        self.shape.border == [0; 3] && self.shape.format.coding().is_none()
    }

    /// The blocks or indices of an image that has a coding.
    pub fn encoded(&mut self) -> Result<&[u8]> {
        let (Some(coding), size) = (self.shape.format.coding(), self.shape.size()) else { return Ok(&[]) };
        if self.encoded.is_none() {
            let mut words = allocate(coding.length(size).div_ceil(size_of::<Word>()), IMAGE)?;
            if let Some(texels) = self.texels() {
                let fill = |row: usize, room: &mut [Word]| {
                    room.copy_from_slice(&texels[row * size[0] as usize..][..room.len()])
                };
                let bytes = coding.encode(size, !self.shape.format.base().has_alpha(), fill)?;
                words.as_flattened_mut()[..bytes.len()].copy_from_slice(&bytes);
            }
            self.encoded = Some(Arc::new(words));
        }
        Ok(&self.encoded.get_or_insert_default().as_flattened()[..coding.length(size)])
    }

    /// Replaces a region of an image that has a coding. The GPU's texture will be made anew.
    pub fn splice(&mut self, coding: Coding, origin: [u32; 3], size: [u32; 3], part: &[u8]) -> Result<()> {
        self.encoded()?;
        let words = Arc::make_mut(self.encoded.get_or_insert_default());
        coding.splice(words.as_flattened_mut(), self.shape.size(), origin, size, part);
        self.forget_texels();
        Ok(())
    }

    /// For an image whose texels can be decoded again.
    pub(super) fn forget_texels(&mut self) {
        (self.texels, self.link) = Default::default();
    }

    /// Gives an image that has a coding its texels, unless it has them.
    pub fn decode(&mut self, palette: &Palette) -> Result<()> {
        if let (Some(coding), None) = (self.shape.format.coding(), self.texels()) {
            self.texels = Arc::new(coding.decode(self.shape.size(), self.encoded()?, palette)?);
        }
        Ok(())
    }

    /// As `move_to`, for a texture that holds blocks.
    pub(super) fn move_blocks_to(&mut self, link: Link, recorder: &mut Recorder) -> Result<()> {
        recorder.recording.held += self.encoded()?.len();
        if let (Some(coding), Some(texels)) = (self.shape.format.coding(), self.encoded.clone()) {
            let [width, height] = [0, 1].map(|axis| self.shape.inner[axis].next_multiple_of(coding.side()));
            let extent = [(coding.row_bytes(width) / size_of::<Word>()) as u32, height / coding.side()];
            let (level, origin, size) = (link.level, [0, 0, link.face], [width, height, 1]);
            lock(&link.texture.contents).push(Upload { level, origin, size, texels, first: 0, extent });
        }
        self.link = Some(link);
        Ok(())
    }

    /// Where the GPU holds the image, if the host's texels are out of date.
    pub fn newer_on_gpu(&self) -> Option<Region> {
        let link = self.link.as_ref().filter(|_| self.gpu_is_newer || self.is_shared())?;
        Some(link.region([0; 3], self.shape.inner))
    }

    pub(super) fn is_shared(&self) -> bool {
        self.link.as_ref().is_some_and(|link| link.texture.is_shared)
    }

    /// Forgets the GPU's texels, and says whether they were newer than the host's.
    pub(super) fn unlink(&mut self) -> bool {
        self.link = None;
        std::mem::take(&mut self.gpu_is_newer)
    }

    /// Takes note of an update that is to come, and says whether it had best go straight to the GPU.
    pub fn streams(&mut self, origin: [u32; 3], size: [u32; 3]) -> bool {
        self.link.is_some()
            && self.is_plain()
            && !self.shape.storage.is_wide()
            && self.stream.continues(origin, size, web_time::Instant::now)
    }

    /// Replaces a region that is not empty. `fill` gives each of its rows, counted through all slices.
    pub fn update(
        &mut self,
        origin: [u32; 3],
        size: [u32; 3],
        recorder: &mut Recorder,
        mut fill: impl FnMut(usize, &mut [Word]),
    ) -> Result<()> {
        if let Some(coding) = self.shape.format.coding() {
            let part = coding.encode(size, !self.shape.format.base().has_alpha(), fill)?;
            return self.splice(coding, origin, size, &part);
        }
        let (shape, width, rows) = (self.shape, self.shape.words(size[0]), (size[1] * size[2]) as usize);
        let link = self.link.clone().filter(|_| self.is_plain());
        // An upload holds the host's texels until it has run, and a change before then must copy them
        // all. So a small region goes up from a copy of its own.
        let goes_apart = link.is_some() && 3 * width * rows < shape.word_count();
        let mut apart = Vec::new();
        if size == shape.size() {
            self.replace_all(fill)?;
        } else {
            reserve(&mut apart, if goes_apart { width * rows } else { 0 }, IMAGE)?;
            let texels = self.own_texels()?;
            for n in 0..size[1] * size[2] {
                let start = shape.position([origin[0], origin[1] + n % size[1], origin[2] + n / size[1]]);
                let row = &mut texels[start..][..width];
                fill(n as usize, row);
                apart.extend_from_slice(if goes_apart { row } else { &[] });
            }
        }
        self.link.clone_from(&link);
        if let Some(Link { texture, level, face }) = link {
            let place = [origin[0], origin[1], origin[2] + face];
            let upload = match goes_apart {
                true => Upload {
                    level,
                    origin: place,
                    size,
                    texels: Arc::new(apart),
                    first: 0,
                    extent: [width as u32, size[1]],
                },
                false => self.upload(level, place, origin, size),
            };
            recorder.recording.held += size_of_val(&upload.texels[..]);
            record(recorder, TextureEdit::Update(texture, upload));
        }
        Ok(())
    }

    fn replace_all(&mut self, mut fill: impl FnMut(usize, &mut [Word])) -> Result<()> {
        let (count, width) = (self.shape.word_count(), self.shape.words(self.shape.size()[0]));
        if let Some(texels) = Arc::get_mut(&mut self.texels).filter(|texels| !texels.is_empty()) {
            texels.chunks_exact_mut(width).enumerate().for_each(|(n, row)| fill(n, row));
        } else {
            // Zeroing a row at a time costs no pass through memory.
            let mut texels = Vec::new();
            reserve(&mut texels, count, IMAGE)?;
            for n in 0..count / width {
                texels.resize((n + 1) * width, [0; 4]);
                fill(n, &mut texels[n * width..]);
            }
            self.texels = Arc::new(texels);
        }
        self.gpu_is_newer = false;
        Ok(())
    }

    fn own_texels(&mut self) -> Result<&mut [Word]> {
        if self.texels.is_empty() {
            self.texels = Arc::new(allocate(self.shape.word_count(), IMAGE)?);
        } else if Arc::get_mut(&mut self.texels).is_none() {
            self.texels = Arc::new(copy(&self.texels, IMAGE)?);
        }
        Ok(&mut Arc::make_mut(&mut self.texels)[..])
    }

    /// The host's texels from `first` on, for `origin` in a level.
    fn upload(&self, level: u32, origin: [u32; 3], first: [u32; 3], size: [u32; 3]) -> Upload {
        let ([width, height, _], first) = (self.shape.size(), self.shape.position(first));
        Upload {
            level,
            origin,
            size,
            texels: self.texels.clone(),
            first,
            extent: [self.shape.words(width) as u32, height],
        }
    }

    /// Gives the image its place in a texture that nothing has used yet.
    pub(super) fn move_to(&mut self, link: Link, with_border: bool, recorder: &mut Recorder) {
        let Shape { inner, border, .. } = self.shape;
        if self.is_shared() {
            warn_once!("a wgpu texture is no longer shared, as GL samples other levels than it has");
            self.gpu_is_newer = true;
        }
        if let Some(from) = self.newer_on_gpu() {
            record(recorder, TextureEdit::Move { from, to: link.region([0; 3], inner) });
        } else if !self.texels.is_empty() {
            let (first, size) = if with_border { ([0; 3], self.shape.size()) } else { (border, inner) };
            lock(&link.texture.contents).push(self.upload(link.level, [0, 0, link.face], first, size));
            recorder.recording.held += size_of_val(&self.texels[..]);
        }
        self.link = Some(link);
    }

    /// Where the GPU holds an image with no border. One that is not there yet gets a texture of its own,
    /// which serves for sampling too unless there are more levels or faces.
    pub(super) fn resident(&mut self, target: TextureTarget, recorder: &mut Recorder) -> Link {
        self.link.clone().unwrap_or_else(|| {
            let target = if target == TextureTarget::CubeMap { TextureTarget::Texture2D } else { target };
            let link = Link {
                texture: Arc::new(ResidentTexture::new(target, self.shape.inner, 1, self.shape.storage)),
                level: 0,
                face: 0,
            };
            self.move_to(link.clone(), false, recorder);
            link
        })
    }

    /// A region that the GPU is about to write, in an image with no border.
    pub(super) fn written_on_gpu(
        &mut self,
        target: TextureTarget,
        origin: [u32; 3],
        size: [u32; 3],
        recorder: &mut Recorder,
    ) -> Region {
        if size == self.shape.inner && !self.texels.is_empty() {
            self.texels = Arc::default();
        }
        let region = self.resident(target, recorder).region(origin, size);
        self.gpu_is_newer = true;
        region
    }
}

impl Link {
    pub fn region(&self, [x, y, z]: [u32; 3], size: [u32; 3]) -> Region {
        Region { texture: self.texture.clone(), level: self.level, origin: [x, y, z + self.face], size }
    }
}
