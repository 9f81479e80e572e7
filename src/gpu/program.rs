//! A draw's pipeline, described to wgpu. Nothing here is cached, and any thread may call it.

use super::{COLOR_FORMAT, DEPTH_STENCIL_FORMAT, Gpu, convert, shader, snapshots, textures};
use crate::Face;
use crate::limits::SAMPLES;
use crate::record::key::{FixedKey, PipelineKey, ShaderKey};

/// What all pipelines with one `ShaderKey` share.
#[derive(Clone)]
pub(super) struct Program {
    module: wgpu::ShaderModule,
    layout: wgpu::PipelineLayout,
}

impl Program {
    /// `layouts` are those of the groups that hold a recording's data.
    pub fn new(gpu: &Gpu, key: &ShaderKey, layouts: &[wgpu::BindGroupLayout; 2]) -> Self {
        let clip_distances = gpu.device.features().contains(wgpu::Features::CLIP_DISTANCES);
        Self {
            module: gpu.shader_module(shader::source(key, clip_distances)),
            layout: pipeline_layout(gpu, key, layouts),
        }
    }

    pub fn pipeline(
        &self,
        gpu: &Gpu,
        key: &PipelineKey,
        cache: Option<&wgpu::PipelineCache>,
    ) -> wgpu::RenderPipeline {
        let Self { module, layout } = self;
        let mut attributes = vec![Vec::new(); key.layout.strides().count()];
        for (attribute, fetch) in
            key.layout.fetches().filter(|(attribute, _)| key.shader.inputs.contains(*attribute))
        {
            let (format, offset) = (convert::vertex_format(fetch.format), fetch.offset.into());
            attributes[usize::from(fetch.stream)].push(wgpu::VertexAttribute {
                format,
                offset,
                shader_location: attribute as u32,
            });
        }
        let buffer = |(stride, attributes): (u16, _)| {
            Some(wgpu::VertexBufferLayout {
                array_stride: stride.into(),
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes,
            })
        };
        let buffers: Vec<_> =
            key.layout.strides().zip(attributes.iter().map(Vec::as_slice)).map(buffer).collect();
        let fixed = &key.fixed;
        let (blend, write_mask) = (fixed.blend.map(convert::blend), convert::write_mask(fixed.write_mask));
        let targets = &vec![
            Some(wgpu::ColorTargetState { format: COLOR_FORMAT, blend, write_mask });
            key.shader.outputs()
        ];
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("relicgl"),
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            primitive: primitive(fixed),
            depth_stencil: fixed.has_depth_stencil.then(|| depth_stencil(fixed)),
            multisample: wgpu::MultisampleState {
                count: if fixed.multisampled { SAMPLES } else { 1 },
                ..Default::default()
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets,
            }),
            multiview_mask: None,
            cache,
        })
    }
}

fn pipeline_layout(gpu: &Gpu, key: &ShaderKey, layouts: &[wgpu::BindGroupLayout; 2]) -> wgpu::PipelineLayout {
    let targets = key.units.map(|unit| unit.map(|unit| unit.sampling.target));
    let snapshots = snapshots::layout(gpu, key);
    let textures = targets.iter().any(Option::is_some).then(|| textures::layout(gpu, targets));
    let bind_group_layouts = &[Some(&layouts[0]), Some(&layouts[1]), textures.as_ref(), snapshots.as_ref()];
    let used = bind_group_layouts.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: None,
        bind_group_layouts: &bind_group_layouts[..used],
        immediate_size: 0,
    })
}

fn primitive(key: &FixedKey) -> wgpu::PrimitiveState {
    wgpu::PrimitiveState {
        topology: if key.points {
            wgpu::PrimitiveTopology::PointList
        } else {
            wgpu::PrimitiveTopology::TriangleList
        },
        // Pictures are drawn upside down, which turns the winding round.
        front_face: if key.clockwise { wgpu::FrontFace::Ccw } else { wgpu::FrontFace::Cw },
        cull_mode: key
            .cull
            .map(|face| if face == Face::Front { wgpu::Face::Front } else { wgpu::Face::Back }),
        ..Default::default()
    }
}

fn depth_stencil(key: &FixedKey) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format: DEPTH_STENCIL_FORMAT,
        depth_write_enabled: Some(key.depth.is_some_and(|(_, writes)| writes)),
        depth_compare: Some(
            key.depth.map_or(wgpu::CompareFunction::Always, |(function, _)| convert::compare(function)),
        ),
        stencil: key.stencil.map(convert::stencil).unwrap_or_default(),
        bias: wgpu::DepthBiasState {
            constant: key.offset.0,
            slope_scale: f32::from_bits(key.offset.1),
            clamp: 0.0,
        },
    }
}
