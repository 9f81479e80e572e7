//! A framebuffer's buffers. Each is made when it is first used.

use std::sync::{Mutex, MutexGuard};

use wgpu::{CommandEncoder, TextureView};

use super::target::{Colors, Target, color_attachment};
use super::utility::{Utilities, copy};
use super::{COLOR_FORMAT, DEPTH_STENCIL_FORMAT, Gpu, TALLY_FORMAT, convert, get_or_create};
use crate::Result;
use crate::limits::SAMPLES;
use crate::pixel::Storage;
use crate::record::resource::Canvas;
use crate::record::{Attachment, Clear, Side, Sides};
use crate::rect::Rect;
use crate::sync::lock;

#[derive(Default)]
pub(super) struct PlaneSet {
    /// They are void once it is lost.
    device: Option<wgpu::Device>,
    size: [u32; 2],
    samples: u32,
    /// These three are for each `Side`.
    storages: [Storage; Side::COUNT],
    colors: [Option<TextureView>; Side::COUNT],
    snapshots: [Option<TextureView>; Side::COUNT],
    /// A swap exchanges the colour buffers and leaves the back one's picture in the front one. It is
    /// copied back only if the next frame does not start with a clear.
    back_is_in_front: bool,
    depth_stencil: Option<TextureView>,
    /// Its depth and its stencil, as shaders read them.
    aspects: [Option<TextureView>; 2],
    resolved: Option<TextureView>,
    tally: Option<TextureView>,
    /// The buffer, and room for its next value.
    accumulation: Option<[TextureView; 2]>,
}

/// The buffers at the canvas's size.
pub(super) fn sized<'a>(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    canvas: &'a Canvas,
) -> Result<MutexGuard<'a, PlaneSet>> {
    let mut planes = lock::<PlaneSet>(canvas.planes.backing.get_or_insert_with(Mutex::default));
    if planes.device.as_ref() != Some(&gpu.device) {
        *planes = PlaneSet::default();
    }
    if planes.size != canvas.size {
        planes.resize(gpu, encoder, canvas)?;
    }
    Ok(planes)
}

/// The buffers to draw into. With `cleared`, what the colour buffers hold now does not matter.
pub(super) fn target(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    utilities: &mut Utilities,
    &Attachment { ref canvas, sides, encodes }: &Attachment,
    cleared: bool,
) -> Result<Target> {
    let mut planes = sized(gpu, encoder, canvas)?;
    let mut colors = planes.drawable(gpu, encoder, utilities, sides, cleared)?;
    for (view, side) in colors.iter_mut().flatten().zip(sides.iter()) {
        if encodes && canvas.format(side).storage == Storage::Srgb {
            let format = Some(convert::color_format(Storage::Srgb));
            *view = view.texture().create_view(&wgpu::TextureViewDescriptor { format, ..Default::default() });
        }
    }
    let depth_stencil = canvas.config().has_depth_stencil().then(|| planes.depth_stencil(gpu, encoder));
    Ok(Target { colors, depth_stencil: depth_stencil.transpose()?, tally: None })
}

/// A whole colour buffer with one sample to a pixel, good until the next call.
pub(super) fn readable(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    canvas: &Canvas,
    side: Side,
) -> Result<TextureView> {
    sized(gpu, encoder, canvas)?.readable(gpu, encoder, side)
}

fn for_each_side(sides: Sides, mut view_of: impl FnMut(Side) -> Result<TextureView>) -> Result<Colors> {
    let mut views = Colors::default();
    for (view, side) in views.iter_mut().zip(sides.0) {
        *view = side.map(&mut view_of).transpose()?;
    }
    Ok(views)
}

impl PlaneSet {
    fn resize(&mut self, gpu: &Gpu, encoder: &mut CommandEncoder, canvas: &Canvas) -> Result<()> {
        let samples = if canvas.config().multisampled { SAMPLES } else { 1 };
        let (back_is_in_front, device) = (self.back_is_in_front, Some(gpu.device.clone()));
        let storages = canvas.planes.formats.map(|format| format.storage);
        let old = std::mem::replace(
            self,
            Self { device, size: canvas.size, samples, storages, back_is_in_front, ..Self::default() },
        );
        // wgpu cannot copy a part of multisampled or depth buffers.
        for (side, color) in [Side::Front, Side::Back].into_iter().zip(&old.colors).filter(|_| samples == 1) {
            if let Some(color) = color {
                copy(encoder, color, &self.color(gpu, side)?, old.area().intersection(canvas.area()));
            }
        }
        Ok(())
    }

    fn area(&self) -> Rect {
        Rect::new([0, 0], self.size)
    }

    fn color(&mut self, gpu: &Gpu, side: Side) -> Result<TextureView> {
        let format = convert::color_format(self.storages[side as usize]);
        let create = || gpu.plane("a colour buffer", self.size, format, self.samples);
        get_or_create(&mut self.colors[side as usize], create)
    }

    /// The colour buffers to draw into. With `cleared`, what they hold now does not matter.
    pub fn drawable(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        utilities: &mut Utilities,
        sides: Sides,
        cleared: bool,
    ) -> Result<Colors> {
        if std::mem::take(&mut self.back_is_in_front) && !(cleared && sides.contains(Side::Back)) {
            let (front, back) = (self.color(gpu, Side::Front)?, self.color(gpu, Side::Back)?);
            utilities.copy(gpu, encoder, &front, &back, self.area());
        }
        for_each_side(sides, |side| self.color(gpu, side))
    }

    /// The buffer that holds a side's picture.
    pub fn samples_of(&mut self, gpu: &Gpu, side: Side) -> Result<TextureView> {
        self.color(gpu, if self.back_is_in_front { Side::Front } else { side })
    }

    fn readable(&mut self, gpu: &Gpu, encoder: &mut CommandEncoder, side: Side) -> Result<TextureView> {
        let color = self.samples_of(gpu, side)?;
        if self.samples == 1 {
            return Ok(color);
        }
        let create = || gpu.plane("resolved samples", self.size, COLOR_FORMAT, 1);
        let resolved = get_or_create(&mut self.resolved, create)?;
        let attachment = wgpu::RenderPassColorAttachment {
            resolve_target: Some(&resolved),
            ..color_attachment(&color, None)
        };
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        Ok(resolved)
    }

    pub fn swap(&mut self) {
        if !std::mem::replace(&mut self.back_is_in_front, true) {
            self.colors.swap(0, 1);
        }
    }

    /// It starts at the far plane, so that a frame during which the window grows is not hidden.
    pub fn depth_stencil(&mut self, gpu: &Gpu, encoder: &mut CommandEncoder) -> Result<TextureView> {
        let create = || {
            let view =
                gpu.plane("the depth and stencil buffer", self.size, DEPTH_STENCIL_FORMAT, self.samples)?;
            let target = Target { depth_stencil: Some(view.clone()), ..Target::default() };
            target.begin(encoder, Clear { color: None, depth: Some(1.0), stencil: Some(0) }, None);
            Ok(view)
        };
        get_or_create(&mut self.depth_stencil, create)
    }

    pub fn aspect(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        aspect: wgpu::TextureAspect,
    ) -> Result<TextureView> {
        let (both, descriptor) =
            (self.depth_stencil(gpu, encoder)?, wgpu::TextureViewDescriptor { aspect, ..Default::default() });
        let view = &mut self.aspects[usize::from(aspect == wgpu::TextureAspect::StencilOnly)];
        Ok(view.get_or_insert_with(|| both.texture().create_view(&descriptor)).clone())
    }

    /// Copies `area` of each side, with all its samples, to where a draw on that side can read it.
    pub fn take_snapshot(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        utilities: &mut Utilities,
        sides: Sides,
        area: Rect,
    ) -> Result<Colors> {
        for_each_side(sides, |side| {
            let format = convert::color_format(self.storages[side as usize].raw());
            let create = || gpu.plane("a logic operation", self.size, format, self.samples);
            let snapshot = get_or_create(&mut self.snapshots[side as usize], create)?;
            utilities.copy(gpu, encoder, &self.samples_of(gpu, side)?, &snapshot, area);
            Ok(snapshot)
        })
    }

    /// Where draws add up the samples that pass.
    pub fn tally(&mut self, gpu: &Gpu) -> Result<TextureView> {
        get_or_create(&mut self.tally, || {
            gpu.plane("occlusion queries", self.size, TALLY_FORMAT, self.samples)
        })
    }

    /// Half floats would fall short of the 16 bits that are promised.
    pub fn accumulation(&mut self, gpu: &Gpu) -> Result<[TextureView; 2]> {
        let create = || gpu.plane("the accumulation buffer", self.size, wgpu::TextureFormat::Rgba32Float, 1);
        get_or_create(&mut self.accumulation, || Ok([create()?, create()?]))
    }
}
