//! Draws in a render pass. Only state that differs from the last draw's is set.

use super::Gpu;
use super::program::Pipeline;
use super::snapshots::Snapshots;
use super::streaming::{CALL_QUADS, Streaming};
use super::target::color;
use super::textures::Textures;
use crate::Result;
use crate::record::key::{Features, PipelineKey};
use crate::record::uniforms::Block;
use crate::record::{BufferId, Draw, DrawState, Dynamic, Geometry, Mesh, QUAD_CORNERS, Recording, Streams};

/// What the draws of a recording refer to.
pub(super) struct Resources<'a> {
    pub gpu: &'a Gpu,
    pub recording: &'a Recording,
    /// For each of the recording's keys.
    pub pipelines: &'a [Pipeline],
    pub streaming: &'a mut Streaming,
    pub textures: &'a mut Textures,
    pub snapshots: &'a Snapshots,
}

/// The blocks that a draw from vertex buffers has in group 0.
const FETCHING_BLOCKS: usize = Block::Expansion as usize;
const FRAGMENT: usize = Block::Fragment as usize;
const PROGRAM: usize = Block::Program as usize;

#[derive(Clone, Copy, PartialEq)]
enum Indices {
    Quads,
    In(BufferId),
}

pub(super) struct Pass {
    inner: wgpu::RenderPass<'static>,
    state: Option<DrawState>,
    /// The texture set that is bound, and whether vertices see it. Draws with no texture leave it there.
    textures: Option<(u32, bool)>,
    /// The offsets of group 1: the fragment's block, and any program's.
    drawing_offsets: Option<(u32, Option<u32>)>,
    /// That of a program's few rows, if group 3 holds them.
    few_offset: Option<u32>,
    vertex_buffers: Streams,
    indices: Option<Indices>,
    /// Those of group 0, unless an expanded draw has replaced it.
    fetching_offsets: Option<[u32; FETCHING_BLOCKS]>,
}

impl Pass {
    pub fn new(inner: wgpu::RenderPass<'static>) -> Self {
        Self {
            inner,
            state: None,
            textures: None,
            drawing_offsets: None,
            few_offset: None,
            vertex_buffers: Streams::new(),
            indices: None,
            fetching_offsets: None,
        }
    }

    /// For commands that leave the state of draws alone, such as queries.
    pub fn inner(&mut self) -> &mut wgpu::RenderPass<'static> {
        &mut self.inner
    }

    pub fn draw(&mut self, draw: &Draw, resources: &mut Resources) -> Result<()> {
        self.set_state(&draw.state, resources)?;
        let &mut Resources { recording, pipelines, .. } = resources;
        if !recording.pipelines[draw.state.pipeline as usize].fixed.parts_faces {
            return self.draw_mesh(draw, resources);
        }
        let references = recording.dynamics[draw.state.dynamic as usize].stencil_references;
        for (pipeline, reference) in pipelines[draw.state.pipeline as usize].sides.iter().zip(references) {
            let Some(pipeline) = pipeline else { continue };
            self.state = None;
            self.inner.set_pipeline(pipeline);
            self.inner.set_stencil_reference(reference.into());
            self.draw_mesh(draw, resources)?;
        }
        Ok(())
    }

    fn draw_mesh(&mut self, draw: &Draw, resources: &mut Resources) -> Result<()> {
        let Geometry::Mesh(mesh) = &draw.geometry else {
            unreachable!("a recording is assembled before it runs")
        };
        let key = &resources.recording.pipelines[draw.state.pipeline as usize];
        let first =
            if key.shader.features.contains(Features::TABLE) { mesh.objects.first_instance() } else { 0 };
        let instances = first..first + mesh.objects.instances;
        if !key.shader.topology.is_expanded() {
            self.bind_vertex_buffers(&draw.state, key, mesh, resources)?;
            self.bind_indices(Indices::In(mesh.items.buffer), resources)?;
            self.inner.draw_indexed(mesh.items.words.clone(), mesh.base_vertex, instances);
            return Ok(());
        }
        let group = resources.streaming.pulling_group(resources.gpu, resources.recording, mesh)?;
        self.inner.set_bind_group(0, group, &draw.state.uniforms[..FRAGMENT]);
        self.fetching_offsets = None;
        if let Some(corners) = &mesh.corners {
            self.bind_indices(Indices::In(BufferId::Indices), resources)?;
            self.inner.draw_indexed(corners.clone(), 0, instances);
            return Ok(());
        }
        self.bind_indices(Indices::Quads, resources)?;
        let quads = key.shader.quads(mesh.items.words.len());
        for first in (0..quads).step_by(CALL_QUADS as usize) {
            let corners = CALL_QUADS.min(quads - first) * QUAD_CORNERS.len() as u32;
            self.inner.draw_indexed(0..corners, 4 * first as i32, instances.clone());
        }
        Ok(())
    }

    fn bind_vertex_buffers(
        &mut self,
        state: &DrawState,
        key: &PipelineKey,
        mesh: &Mesh,
        resources: &Resources,
    ) -> Result<()> {
        let Resources { gpu, recording, streaming, .. } = resources;
        let offsets = std::array::from_fn(|block| state.uniforms[block]);
        if self.fetching_offsets.replace(offsets) != Some(offsets) {
            self.inner.set_bind_group(0, &streaming.groups().fetching, &offsets);
        }
        // Owners lie beside packed vertices, but few draws have them.
        let count = if mesh.streams.is_none() { key.layout.strides().count() } else { usize::MAX };
        for (slot, stream) in recording.streams_of(mesh).iter().enumerate().take(count) {
            if self.vertex_buffers.get(slot) != Some(stream) {
                let buffer = streaming.buffer(gpu, recording, stream.buffer)?;
                self.inner.set_vertex_buffer(slot as u32, buffer.slice(u64::from(stream.offset)..));
                match self.vertex_buffers.get_mut(slot) {
                    Some(bound) => *bound = *stream,
                    None => self.vertex_buffers.push(*stream),
                }
            }
        }
        Ok(())
    }

    fn bind_indices(
        &mut self,
        indices: Indices,
        Resources { gpu, recording, streaming, .. }: &Resources,
    ) -> Result<()> {
        if self.indices != Some(indices) {
            let buffer = match indices {
                Indices::Quads => streaming.quad_corners(),
                Indices::In(buffer) => streaming.buffer(gpu, recording, buffer)?,
            };
            self.inner.set_index_buffer(buffer.slice(..), wgpu::IndexFormat::Uint32);
            self.indices = Some(indices);
        }
        Ok(())
    }

    fn set_state(&mut self, state: &DrawState, resources: &mut Resources) -> Result<()> {
        let &mut Resources { gpu, recording, pipelines, snapshots, .. } = resources;
        // If this fails half done, the next draw sets everything.
        let last = self.state.take();
        let shader = &recording.pipelines[state.pipeline as usize].shader;
        if last.is_none_or(|last| last.pipeline != state.pipeline) {
            pipelines[state.pipeline as usize].sides[0]
                .iter()
                .for_each(|first| self.inner.set_pipeline(first));
            if let Some(group) = snapshots.group(gpu, shader)? {
                self.inner.set_bind_group(3, &group, &[]);
                self.few_offset = None;
            }
        }
        if last.is_none_or(|last| last.dynamic != state.dynamic) {
            set_dynamic(&mut self.inner, &recording.dynamics[state.dynamic as usize]);
        }
        let (program, has_few) = (state.uniforms[PROGRAM], shader.features.contains(Features::FEW_UNIFORMS));
        if has_few && self.few_offset.replace(program) != Some(program) {
            self.inner.set_bind_group(3, &resources.streaming.groups().few, &[program]);
        }
        let offsets = (state.uniforms[FRAGMENT], (shader.variant != 0 && !has_few).then_some(program));
        if self.drawing_offsets.replace(offsets) != Some(offsets) {
            let groups = resources.streaming.groups();
            match offsets {
                (fragment, None) => self.inner.set_bind_group(1, &groups.drawing, &[fragment]),
                (fragment, Some(program)) => {
                    self.inner.set_bind_group(1, &groups.programmed, &[fragment, program])
                }
            }
        }
        let textures = (state.textures, shader.features.contains(Features::VERTEX_TEXTURES));
        if shader.has_textures() && self.textures != Some(textures) {
            let group =
                resources.textures.group(gpu, &recording.texture_sets[textures.0 as usize], textures.1)?;
            self.inner.set_bind_group(2, group, &[]);
            self.textures = Some(textures);
        }
        self.state = Some(*state);
        Ok(())
    }
}

fn set_dynamic(pass: &mut wgpu::RenderPass, dynamic: &Dynamic) {
    let Dynamic { viewport, depth_range: [near, far], scissor, stencil_references, blend_constant } =
        *dynamic;
    pass.set_viewport(
        viewport.x as f32,
        viewport.y as f32,
        viewport.width as f32,
        viewport.height as f32,
        near,
        far,
    );
    pass.set_scissor_rect(scissor.x as u32, scissor.y as u32, scissor.width, scissor.height);
    pass.set_stencil_reference(stencil_references[0].into());
    pass.set_blend_constant(color(blend_constant));
}
