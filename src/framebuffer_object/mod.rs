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
pub(crate) use workspace::Outline;
use workspace::Workspace;

use crate::abilities::Abilities;
use crate::enums::DrawBuffers;
use crate::limits::COLOR_ATTACHMENTS;
use crate::record::Recorder;
use crate::record::key::Outputs;
use crate::record::resource::Canvas;
use crate::sync::lock;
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
    device: Abilities,
    pub draw_buffers: DrawBuffers,
    pub read_buffer: ColorBuffer,
    workspace: Workspace,
}

impl ObjectHandle {
    pub fn new(name: u32, device: Abilities) -> Self {
        let (first, attached, workspace) =
            (ColorBuffer::ColorAttachment0, Default::default(), Workspace::default());
        let object = FramebufferObject {
            attached,
            device,
            draw_buffers: first.alone(),
            read_buffer: first,
            workspace,
        };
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
                && image.channels.color.is_none_or(|it| self.device.draws_into(it, image.is_multisampled));
        }
        let formats: [_; COLOR_ATTACHMENTS] = std::array::from_fn(|point| channels[point]?.color);
        let outputs = Outputs(self.draw_buffers.map(|buffer| Some(formats[buffer.attachment()?]?.storage)));
        is_supported &= self.device.has_room_for(outputs, 0);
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
            (self.draw_buffers.into_iter().any(lacks), Status::IncompleteDrawBuffer),
            (lacks(self.read_buffer), Status::IncompleteReadBuffer),
            (!is_supported || splits_texture, Status::Unsupported),
        ];
        if let Some((_, status)) = faults.into_iter().find(|(holds, _)| *holds) {
            return Err(status);
        }
        let [depth, stencil] = [DEPTH, STENCIL].map(|point| channels[point].is_some());
        Ok(Outline {
            size,
            config: Config::of_object().depth(depth).stencil(stencil).multisampled(samples[1]),
            formats,
        })
    }

    /// The canvas, with each attachment's image in it.
    pub fn load(&mut self, recorder: &mut Recorder) -> Result<Canvas, Status> {
        let outline = self.examine()?;
        Ok(self.workspace.load(&self.attached, outline, recorder))
    }

    /// Gives the attachments what has been drawn on the canvas.
    pub fn store(&mut self, recorder: &mut Recorder) {
        let colors = self.draw_buffers.into_iter().filter_map(ColorBuffer::attachment);
        self.workspace.store(&self.attached, colors, recorder);
    }

    /// Has the next `load` take again what a wgpu program may have changed. What has been drawn must have been stored.
    pub fn forget_shared(&mut self) {
        for (point, attached) in self.attached.iter().enumerate() {
            if matches!(attached, Some(Attached::Texture { texture, .. }) if texture.lock().is_shared()) {
                self.workspace.vacate(point, None);
            }
        }
    }
}
