//! Blits: by a copy where WebGPU has one, and otherwise by a draw from a texture of words.

use rustc_hash::FxHashMap;
use wgpu::util::DeviceExt;
use wgpu::{BindingResource, CommandEncoder, TextureAspect, TextureView};

use super::kernels::Kernels;
use super::pickup::{copy_for_drawing, copy_to_texture};
use super::target::Target;
use super::template::Definitions;
use super::textures::Textures;
use super::utility::Utilities;
use super::{DEPTH_STENCIL_FORMAT, Gpu, planes};
use crate::Result;
use crate::record::pixels::{Blit, Curve, Source, Values, Written};
use crate::record::{Clear, Sides};

/// The format and samples of what is drawn on.
type Surface = (wgpu::TextureFormat, u32);

/// What one draw writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stroke {
    Color {
        is_linear: bool,
        curve: Option<Curve>,
    },
    Depth,
    /// Sets this bit where the image has it. 0 clears all bits.
    Stencil(u8),
}

/// What a draw reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Input {
    Words,
    /// The depth and stencil of a buffer like the one that is drawn on, sample for sample.
    Planes {
        multisampled: bool,
    },
}

impl Stroke {
    pub fn source(self, input: Input) -> String {
        let mut names = Definitions::default();
        if let Input::Planes { multisampled } = input {
            names.define("PLANE", if multisampled { "texture_multisampled_2d" } else { "texture_2d" });
            names.flag("MULTISAMPLED", multisampled);
        }
        match self {
            Self::Color { is_linear, curve } => {
                names.flag("DECODES", curve == Some(Curve::Decode));
                names.flag("ENCODES", curve == Some(Curve::Encode));
                names.flag("COLOR", true);
                names.flag("LINEAR", is_linear);
            }
            Self::Depth => names.flag("DEPTH", true),
            Self::Stencil(bit) => names.define("STENCIL", bit),
        }
        names
            .expand(concat!(include_str!("../../shaders/blit.wgsl"), include_str!("../../shaders/srgb.wgsl")))
    }

    fn depth_stencil(self) -> Option<wgpu::DepthStencilState> {
        let replace =
            wgpu::StencilFaceState { pass_op: wgpu::StencilOperation::Replace, ..Default::default() };
        let stencil = match self {
            Self::Color { .. } => return None,
            Self::Depth => wgpu::StencilState::default(),
            Self::Stencil(bit) => {
                let write_mask = if bit == 0 { u8::MAX } else { bit }.into();
                wgpu::StencilState { front: replace, back: replace, read_mask: 0, write_mask }
            }
        };
        Some(wgpu::DepthStencilState {
            format: DEPTH_STENCIL_FORMAT,
            depth_write_enabled: Some(self == Self::Depth),
            depth_compare: Some(wgpu::CompareFunction::Always),
            stencil,
            bias: Default::default(),
        })
    }

    fn build(
        self,
        gpu: &Gpu,
        (input, layout): (Input, &wgpu::BindGroupLayout),
        (format, samples): Surface,
    ) -> wgpu::RenderPipeline {
        let (module, depth_stencil) = (&gpu.shader_module(self.source(input)), self.depth_stencil());
        let layout =
            wgpu::PipelineLayoutDescriptor { bind_group_layouts: &[Some(layout)], ..Default::default() };
        let targets = &[Some(format.into())][..usize::from(depth_stencil.is_none())];
        let compilation_options = wgpu::PipelineCompilationOptions::default;
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("relicgl blit"),
            layout: Some(&gpu.device.create_pipeline_layout(&layout)),
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: compilation_options(),
                buffers: &[],
            },
            primitive: Default::default(),
            depth_stencil,
            multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: compilation_options(),
                targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

#[derive(Default)]
pub(super) struct Blitter {
    layouts: FxHashMap<Input, wgpu::BindGroupLayout>,
    pipelines: FxHashMap<(Stroke, Input, Surface), wgpu::RenderPipeline>,
}

fn layout(gpu: &Gpu, input: Input) -> wgpu::BindGroupLayout {
    let texture = |sample_type| wgpu::BindingType::Texture {
        sample_type,
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: input == Input::Planes { multisampled: true },
    };
    let ty = wgpu::BufferBindingType::Uniform;
    let second = match input {
        Input::Words => wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None },
        Input::Planes { .. } => texture(wgpu::TextureSampleType::Uint),
    };
    let first = texture(wgpu::TextureSampleType::Float { filterable: false });
    gpu.bind_group_layout(wgpu::ShaderStages::FRAGMENT, [(0, first), (1, second)])
}

/// The buffer that a blit takes its pixels from, if they need no change.
fn plain_source(gpu: &Gpu, encoder: &mut CommandEncoder, source: &Source) -> Result<Option<TextureView>> {
    let Source::Framebuffer(pickup) = source else { return Ok(None) };
    let mut planes = planes::sized(gpu, encoder, &pickup.canvas)?;
    match pickup.values {
        Values::Color(side, _) if pickup.is_plain_color() => planes.samples_of(gpu, side).map(Some),
        Values::DepthTexel(..) => planes.depth_stencil(gpu, encoder).map(Some),
        _ => Ok(None),
    }
}

impl Blitter {
    pub fn run(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        utilities: &mut Utilities,
        means: (&mut Kernels, &mut Textures),
        blit: &Blit,
    ) -> Result<()> {
        let from = plain_source(gpu, encoder, &blit.from)?;
        let (mut planes, config) = (planes::sized(gpu, encoder, &blit.to)?, blit.to.config());
        let (to, writes_all) = match blit.written {
            Written::Color(side) => {
                planes.drawable(gpu, encoder, utilities, Sides::of(&[side]), false)?;
                (planes.samples_of(gpu, side)?, true)
            }
            Written::DepthStencil { depth, stencil } => (
                planes.depth_stencil(gpu, encoder)?,
                (depth || !config.depth) && (stencil || !config.stencil),
            ),
        };
        drop(planes);
        let (texture, area, is_color) = (to.texture(), blit.area, matches!(blit.written, Written::Color(_)));
        let is_plain = blit.is_unscaled() && blit.curve.is_none() && !blit.from.is_in(&blit.to);
        let is_alike = |from: &TextureView| {
            let from = from.texture();
            (from.size(), from.sample_count()) == (texture.size(), texture.sample_count())
        };
        let whole = from.filter(|from| is_plain && writes_all && area == blit.to.area() && is_alike(from));
        if let Some(from) = whole {
            if is_color {
                utilities.copy(gpu, encoder, &from, &to, area);
            } else {
                self.copy_depth_stencil(gpu, encoder, from.texture(), to, blit);
            }
            Ok(())
        } else if is_plain && is_color && texture.sample_count() == 1 {
            copy_to_texture(gpu, encoder, means, &blit.from, (texture, 0, [area.x as u32, area.y as u32, 0]))
        } else {
            let image = copy_for_drawing(gpu, encoder, means, &blit.from)?;
            self.draw_words(gpu, encoder, &image, to, blit);
            Ok(())
        }
    }

    /// WebGPU copies them only as a whole. Direct3D 12 forbids the source box that wgpu passes even then.
    fn copy_depth_stencil(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        from: &wgpu::Texture,
        to: TextureView,
        blit: &Blit,
    ) {
        if gpu.device.adapter_info().backend != wgpu::Backend::Dx12 {
            return encoder.copy_texture_to_texture(
                from.as_image_copy(),
                to.texture().as_image_copy(),
                from.size(),
            );
        }
        let planes = [TextureAspect::DepthOnly, TextureAspect::StencilOnly]
            .map(|aspect| from.create_view(&wgpu::TextureViewDescriptor { aspect, ..Default::default() }));
        let input = Input::Planes { multisampled: from.sample_count() > 1 };
        self.draw(gpu, encoder, (input, planes.each_ref().map(BindingResource::TextureView)), to, blit);
    }

    fn draw_words(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        image: &TextureView,
        to: TextureView,
        blit: &Blit,
    ) {
        let (corner, last) =
            ([blit.area.x, blit.area.y].map(|it| it as f32), blit.from.size().map(|it| (it - 1) as f32));
        let job = gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::bytes_of(&[blit.scale, blit.offset, corner, last]),
            usage: wgpu::BufferUsages::UNIFORM,
        });
        let resources = [BindingResource::TextureView(image), job.as_entire_binding()];
        self.draw(gpu, encoder, (Input::Words, resources), to, blit);
    }

    fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        (input, resources): (Input, [BindingResource; 2]),
        to: TextureView,
        blit: &Blit,
    ) {
        let (area, surface) = (blit.area, (to.texture().format(), to.texture().sample_count()));
        let layout = &*self.layouts.entry(input).or_insert_with(|| layout(gpu, input));
        let group = gpu.bind_group(layout, (0..).zip(resources));
        let (mut target, mut strokes) = (Target::default(), Vec::new());
        if let Written::DepthStencil { depth, stencil } = blit.written {
            target.depth_stencil = Some(to);
            strokes.extend(depth.then_some(Stroke::Depth));
            strokes.extend(
                [0, 1, 2, 4, 8, 16, 32, 64, 128].map(Stroke::Stencil).into_iter().filter(|_| stencil),
            );
        } else {
            target.colors[0] = Some(to);
            strokes.push(Stroke::Color { is_linear: blit.is_linear, curve: blit.curve });
        }
        let mut pass = target.begin(encoder, Clear::default(), None);
        pass.set_scissor_rect(area.x as u32, area.y as u32, area.width, area.height);
        pass.set_bind_group(0, &group, &[]);
        for stroke in strokes {
            pass.set_pipeline(
                self.pipelines
                    .entry((stroke, input, surface))
                    .or_insert_with(|| stroke.build(gpu, (input, layout), surface)),
            );
            pass.set_stencil_reference(if let Stroke::Stencil(bit) = stroke { bit.into() } else { 0 });
            pass.draw(0..3, 0..1);
        }
    }
}
