//! Framebuffer objects and renderbuffers.
//!
//! An object draws into a canvas of its own, as a window does. So every command works on it as it is, and
//! a texture can be sampled while it is attached. Images are copied in and out on the GPU, when needed.
//!
//! - this file: an object, and its completeness; `image`: what is attached to one
//! - `workspace`: its canvas, and the copies in and out

mod image;
mod workspace;

use std::sync::{Arc, Mutex, MutexGuard};

pub(crate) use image::{Attached, Channels, Renderbuffer};
use workspace::Workspace;

use crate::limits::COLOR_ATTACHMENTS;
use crate::record::Recorder;
use crate::record::resource::Canvas;
use crate::sync::lock;
use crate::texture::BaseFormat;
use crate::{ColorBuffer, Config, FramebufferStatus as Status};

/// The points after those for colour.
pub(crate) const DEPTH: usize = COLOR_ATTACHMENTS;
pub(crate) const STENCIL: usize = DEPTH + 1;
const POINTS: usize = STENCIL + 1;

type Attachments = [Option<Attached>; POINTS];

/// A handle to a framebuffer object.
#[derive(Clone)]
pub(crate) struct ObjectHandle(Arc<(u32, Mutex<FramebufferObject>)>);

pub(crate) struct FramebufferObject {
    attached: Attachments,
    pub draw_buffer: ColorBuffer,
    pub read_buffer: ColorBuffer,
    workspace: Workspace,
}

/// What a complete object amounts to.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// What all attachments cover.
    size: [u32; 2],
    config: Config,
    has_alpha: [bool; COLOR_ATTACHMENTS],
}

impl ObjectHandle {
    pub fn new(name: u32) -> Self {
        let (first, attached, workspace) =
            (ColorBuffer::ColorAttachment0, Default::default(), Workspace::default());
        let object = FramebufferObject { attached, draw_buffer: first, read_buffer: first, workspace };
        Self(Arc::new((name, Mutex::new(object))))
    }

    pub fn name(&self) -> u32 {
        self.0.0
    }

    pub fn lock(&self) -> MutexGuard<'_, FramebufferObject> {
        lock(&self.0.1)
    }
}

impl PartialEq for ObjectHandle {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Outline {
    /// The buffers that there are when `buffer` is the one for colour.
    pub fn config(&self, buffer: ColorBuffer) -> Config {
        self.config.alpha(buffer.attachment().is_some_and(|point| self.has_alpha[point]))
    }
}

impl FramebufferObject {
    pub fn attached(&self, point: usize) -> Option<&Attached> {
        self.attached[point].as_ref()
    }

    pub fn has(&self, is_wanted: impl Fn(&Attached) -> bool) -> bool {
        self.attached.iter().flatten().any(is_wanted)
    }

    /// What has been drawn must have been stored.
    pub fn attach(&mut self, point: usize, image: Option<Attached>) {
        if self.attached[point] != image {
            self.workspace.vacate(point, self.attached[point].as_ref());
            self.attached[point] = image;
        }
    }

    pub fn detach(&mut self, is_gone: impl Fn(&Attached) -> bool) {
        for point in 0..POINTS {
            if self.attached(point).is_some_and(&is_gone) {
                self.attach(point, None);
            }
        }
    }

    /// The outline, or why the object is not complete.
    pub fn examine(&self) -> Result<Outline, Status> {
        let (mut size, mut samples, mut channels) = ([u32::MAX; 2], [false; 2], [None::<Channels>; POINTS]);
        let mut is_supported = true;
        for (point, attached) in
            self.attached.iter().enumerate().filter_map(|(n, it)| Some((n, it.as_ref()?)))
        {
            let image = attached.describe().filter(|image| image.suits(point));
            let image = image.ok_or(Status::IncompleteAttachment)?;
            size = [0, 1].map(|axis| size[axis].min(image.size[axis]));
            samples[usize::from(image.is_multisampled)] = true;
            channels[point] = Some(image.channels);
            is_supported &= !image.has_border
                && image.channels.color.is_none_or(|base| matches!(base, BaseFormat::Rgb | BaseFormat::Rgba));
        }
        let lacks = |buffer: ColorBuffer| buffer.attachment().is_some_and(|point| channels[point].is_none());
        // The canvas has one buffer for both, and a texture's texels are stored from it whole.
        let is_packed_texture = |point: usize| {
            matches!(self.attached[point], Some(Attached::Texture { .. }))
                && channels[point].is_some_and(|it| it.depth && it.stencil)
        };
        let are_apart = matches!(&self.attached[DEPTH..], [Some(depth), Some(stencil)] if depth != stencil);
        let splits_texture = are_apart && (is_packed_texture(DEPTH) || is_packed_texture(STENCIL));
        let faults = [
            (samples == [false; 2], Status::MissingAttachment),
            (samples == [true; 2], Status::IncompleteMultisample),
            (lacks(self.draw_buffer), Status::IncompleteDrawBuffer),
            (lacks(self.read_buffer), Status::IncompleteReadBuffer),
            (!is_supported || splits_texture, Status::Unsupported),
        ];
        if let Some((_, status)) = faults.into_iter().find(|(holds, _)| *holds) {
            return Err(status);
        }
        let [depth, stencil] = [DEPTH, STENCIL].map(|point| channels[point].is_some());
        let has_alpha = |point: usize| channels[point].is_some_and(|it| it.color == Some(BaseFormat::Rgba));
        Ok(Outline {
            size,
            config: Config::of_object().depth(depth).stencil(stencil).multisampled(samples[1]),
            has_alpha: std::array::from_fn(has_alpha),
        })
    }

    /// The canvas, with each attachment's image in it, and `buffer` as the one for colour.
    pub fn load(&mut self, buffer: ColorBuffer, recorder: &mut Recorder) -> Result<Canvas, Status> {
        let outline = self.examine()?;
        let canvas = self.workspace.load(&self.attached, outline.size, outline.config, recorder);
        Ok(Canvas { config: outline.config(buffer), ..canvas })
    }

    /// Gives the attachments what has been drawn on the canvas, with `buffer` as the one for colour.
    pub fn store(&mut self, buffer: ColorBuffer, recorder: &mut Recorder) {
        self.workspace.store(&self.attached, buffer.attachment(), recorder);
    }
}
