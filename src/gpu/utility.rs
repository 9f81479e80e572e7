//! Passes on whole pixels, from `shaders/utility.wgsl`.

use rustc_hash::FxHashMap;
use wgpu::{BindingResource, CommandEncoder, TextureFormat, TextureView};

use super::target::color_attachment;
use super::template::Definitions;
use super::{COLOR_FORMAT, Gpu, convert, corner_of, extent};
use crate::Result;
use crate::limits::PALETTE_SIZE;
use crate::record::resource::Palette;
use crate::rect::Rect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Job {
    Flip { palette: bool, opaque: bool, from_srgb: bool, to_srgb: bool },
    Accumulate,
    CopySamples,
}

impl Job {
    pub fn source(self) -> String {
        let mut names = Definitions::default();
        match self {
            Self::Flip { palette, opaque, from_srgb, to_srgb } => {
                let flags = [
                    ("FLIP", true),
                    ("PALETTE", palette),
                    ("OPAQUE", opaque),
                    ("FROM_SRGB", from_srgb),
                    ("TO_SRGB", to_srgb),
                ];
                flags.into_iter().for_each(|(name, on)| names.flag(name, on));
            }
            Self::Accumulate => names.flag("ACCUMULATE", true),
            Self::CopySamples => names.flag("COPY_SAMPLES", true),
        }
        names.expand(concat!(
            include_str!("../../shaders/utility.wgsl"),
            include_str!("../../shaders/srgb.wgsl")
        ))
    }
}

/// Where a pass writes.
pub(super) struct Output<'a> {
    pub view: &'a TextureView,
    /// All of it, if there is none.
    pub area: Option<Rect>,
    pub mask: [bool; 4],
}

impl<'a> Output<'a> {
    pub fn new(view: &'a TextureView, area: Option<Rect>) -> Self {
        Self { view, area, mask: [true; 4] }
    }
}

/// For textures with one sample to a pixel.
pub(super) fn copy(encoder: &mut CommandEncoder, from: &TextureView, to: &TextureView, area: Rect) {
    encoder.copy_texture_to_texture(
        corner_of(from.texture(), area),
        corner_of(to.texture(), area),
        extent([area.width, area.height, 1]),
    );
}

#[derive(Default)]
pub(super) struct Utilities {
    pipelines: FxHashMap<(Job, TextureFormat, u32, [bool; 4]), wgpu::RenderPipeline>,
    /// For the many copies of one submission. They are kept no longer, as they keep their textures alive.
    sample_groups: FxHashMap<TextureView, wgpu::BindGroup>,
}

impl Utilities {
    pub fn run(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        job: Job,
        inputs: &[BindingResource],
        output: Output,
    ) {
        let (format, samples) = (output.view.texture().format(), output.view.texture().sample_count());
        let pipeline = self.pipelines.entry((job, format, samples, output.mask)).or_insert_with(|| {
            let module = &gpu.shader_module(job.source());
            let targets = &[Some(wgpu::ColorTargetState {
                format,
                blend: None,
                write_mask: convert::write_mask(output.mask),
            })];
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("relicgl utility"),
                layout: None,
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                primitive: Default::default(),
                depth_stencil: None,
                multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    targets,
                }),
                multiview_mask: None,
                cache: None,
            })
        });
        // What is overwritten need not be loaded.
        let clear = output.area.is_none().then_some(glam::Vec4::ZERO);
        let color_attachments = &[Some(color_attachment(output.view, clear))];
        let mut pass = encoder
            .begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
        pass.set_pipeline(pipeline);
        let create = || gpu.bind_group(&pipeline.get_bind_group_layout(0), (0..).zip(inputs.iter().cloned()));
        let group = match (job, inputs) {
            (Job::CopySamples, &[BindingResource::TextureView(from)]) => {
                self.sample_groups.entry(from.clone()).or_insert_with(create).clone()
            }
            _ => create(),
        };
        pass.set_bind_group(0, &group, &[]);
        output
            .area
            .inspect(|area| pass.set_scissor_rect(area.x as u32, area.y as u32, area.width, area.height));
        pass.draw(0..3, 0..1);
    }

    /// Copies a picture upside down, through a palette texture if there is a palette.
    pub fn flip(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        from: &TextureView,
        to: &TextureView,
        palette: Option<&Palette>,
        opaque: bool,
    ) -> Result<()> {
        let palette = palette.map(|colors| -> Result<_> {
            let view = gpu.plane("the palette", [PALETTE_SIZE as u32, 1], COLOR_FORMAT, 1)?;
            let size = extent([PALETTE_SIZE as u32, 1, 1]);
            gpu.queue.write_texture(
                view.texture().as_image_copy(),
                colors.as_flattened(),
                Default::default(),
                size,
            );
            Ok(view)
        });
        let palette = palette.transpose()?;
        let [from_srgb, to_srgb] = [from, to].map(|view| view.texture().format().has_srgb_suffix());
        let inputs: Vec<_> =
            std::iter::once(from).chain(&palette).map(BindingResource::TextureView).collect();
        let job = Job::Flip { palette: palette.is_some(), opaque, from_srgb, to_srgb };
        self.run(gpu, encoder, job, &inputs, Output::new(to, None));
        Ok(())
    }

    /// Copies an area, sample for sample. Even all of a multisampled texture is drawn: wgpu would pass
    /// Direct3D 12 a source box, which that forbids.
    pub fn copy(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        from: &TextureView,
        to: &TextureView,
        area: Rect,
    ) {
        if from.texture().sample_count() == 1 {
            return copy(encoder, from, to, area);
        }
        self.run(
            gpu,
            encoder,
            Job::CopySamples,
            &[BindingResource::TextureView(from)],
            Output::new(to, Some(area)),
        );
    }

    /// Comes before each submission.
    pub fn finish(&mut self) {
        self.sample_groups.clear();
    }
}
