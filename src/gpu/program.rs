//! A draw's pipeline, described to wgpu. Nothing here is cached, and any thread may call it.

use super::bindings::{Layouts, stores_objects};
use super::target::by_location;
use super::{DEPTH_STENCIL_FORMAT, Gpu, TALLY_FORMAT, convert, shader, snapshots, textures};
use crate::Face;
use crate::limits::SAMPLES;
use crate::primitive::Topology;
use crate::record::key::{Features, FixedKey, PipelineKey, ShaderKey};
use crate::record::variant::Variant;

/// What all pipelines with one `ShaderKey` share.
#[derive(Clone)]
pub(super) struct Program {
    module: wgpu::ShaderModule,
    layout: wgpu::PipelineLayout,
    stipple: Option<wgpu::ComputePipeline>,
}

#[derive(Clone)]
pub(super) struct Pipeline {
    /// For front and back faces, if the key parts them. Otherwise the first draws all.
    pub sides: [Option<wgpu::RenderPipeline>; 2],
    /// Counts the stipple of a draw that needs it.
    pub stipple: Option<wgpu::ComputePipeline>,
}

impl Program {
    pub fn new(gpu: &Gpu, key: &ShaderKey, variant: Option<&Variant>, layouts: &Layouts) -> Self {
        let clip_distances = gpu.device.features().contains(wgpu::Features::CLIP_DISTANCES);
        let module = gpu.shader_module(shader::source(
            key,
            variant,
            shader::Habits { clip_distances, stores_objects: stores_objects(gpu) },
        ));
        let (textures, for_vertices) =
            (texture_layout(gpu, key, variant), key.features.contains(Features::VERTEX_TEXTURES));
        let stipple = key.features.contains(Features::COUNTED_STIPPLE).then(|| {
            gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some("relicgl"),
                layout: Some(&layout_of(
                    gpu,
                    &[
                        Some(&layouts.pulling),
                        Some(&layouts.counting),
                        textures.as_ref().filter(|_| for_vertices),
                    ],
                )),
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            })
        });
        Self { module, layout: pipeline_layout(gpu, key, textures, layouts), stipple }
    }

    pub fn pipeline(&self, gpu: &Gpu, key: &PipelineKey, cache: Option<&wgpu::PipelineCache>) -> Pipeline {
        let of_side = |side: usize, culled| {
            let fixed = FixedKey {
                cull: Some(culled),
                stencil: key.fixed.stencil.map(|faces| [faces[side]; 2]),
                ..key.fixed
            };
            key.fixed
                .cull
                .is_none_or(|cull| cull == culled)
                .then(|| self.render(gpu, &PipelineKey { fixed, ..*key }, cache))
        };
        let sides = match key.fixed.parts_faces {
            true => [of_side(0, Face::Back), of_side(1, Face::Front)],
            false => [Some(self.render(gpu, key, cache)), None],
        };
        Pipeline { sides, stipple: self.stipple.clone() }
    }

    fn render(
        &self,
        gpu: &Gpu,
        key: &PipelineKey,
        cache: Option<&wgpu::PipelineCache>,
    ) -> wgpu::RenderPipeline {
        let Self { module, layout, .. } = self;
        let is_fetched = !key.shader.topology.is_expanded();
        let mut attributes = vec![Vec::new(); if is_fetched { key.layout.strides().count() } else { 0 }];
        for (attribute, fetch) in
            key.layout.fetches().filter(|(attribute, _)| is_fetched && key.shader.inputs.contains(*attribute))
        {
            let (format, offset) = (convert::vertex_format(fetch.format), fetch.offset.into());
            attributes[usize::from(fetch.stream)].push(wgpu::VertexAttribute {
                format,
                offset,
                shader_location: key.shader.inputs.slot(attribute).unwrap_or(0) as u32,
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
        let color = |output: usize| {
            Some(wgpu::ColorTargetState {
                format: convert::color_format(key.shader.outputs.0[output]?),
                blend: fixed.blend.map(|blend| convert::blend(blend, fixed.alphas[output])),
                write_mask: convert::write_mask(fixed.write_mask),
            })
        };
        let targets = by_location(
            std::array::from_fn(color),
            key.shader.features.contains(Features::TALLY).then(|| tally(fixed)),
        );
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("relicgl"),
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            primitive: primitive(fixed, key.shader.topology),
            depth_stencil: fixed.has_depth_stencil.then(|| depth_stencil(fixed)),
            multisample: wgpu::MultisampleState {
                count: if fixed.multisampled { SAMPLES } else { 1 },
                ..Default::default()
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &targets,
            }),
            multiview_mask: None,
            cache,
        })
    }
}

fn texture_layout(gpu: &Gpu, key: &ShaderKey, variant: Option<&Variant>) -> Option<wgpu::BindGroupLayout> {
    let target = |slot: usize| {
        let sampling =
            key.units[slot].map(|unit| unit.sampling).or_else(|| variant?.blueprint.slots[slot]?.sampling)?;
        Some((sampling.target, sampling.is_filterable()))
    };
    key.has_textures().then(|| {
        textures::layout(gpu, std::array::from_fn(target), key.features.contains(Features::VERTEX_TEXTURES))
    })
}

fn pipeline_layout(
    gpu: &Gpu,
    key: &ShaderKey,
    textures: Option<wgpu::BindGroupLayout>,
    layouts: &Layouts,
) -> wgpu::PipelineLayout {
    let snapshots = snapshots::layout(gpu, key);
    let vertices = if key.topology.is_expanded() { &layouts.pulling } else { &layouts.fetching };
    let has_few = key.features.contains(Features::FEW_UNIFORMS);
    let drawing = if key.variant == 0 || has_few { &layouts.drawing } else { &layouts.programmed };
    let last = if has_few { Some(&layouts.few) } else { snapshots.as_ref() };
    layout_of(gpu, &[Some(vertices), Some(drawing), textures.as_ref(), last])
}

fn layout_of(gpu: &Gpu, bind_group_layouts: &[Option<&wgpu::BindGroupLayout>]) -> wgpu::PipelineLayout {
    let used = bind_group_layouts.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: None,
        bind_group_layouts: &bind_group_layouts[..used],
        immediate_size: 0,
    })
}

fn tally(key: &FixedKey) -> wgpu::ColorTargetState {
    let add = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..wgpu::BlendComponent::REPLACE };
    wgpu::ColorTargetState {
        format: TALLY_FORMAT,
        blend: Some(wgpu::BlendState { color: add, alpha: add }),
        write_mask: convert::write_mask([0, 1, 2, 3].map(|channel| channel == key.tally_channel)),
    }
}

fn primitive(key: &FixedKey, topology: Topology) -> wgpu::PrimitiveState {
    wgpu::PrimitiveState {
        topology: if topology == Topology::Dots {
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
        bias: Default::default(),
    }
}
