//! Draws in a render pass. Only state that differs from the last draw's is set.

use super::Gpu;
use super::snapshots::Snapshots;
use super::streaming::{Streaming, resident_buffer};
use super::target::color;
use super::textures::Textures;
use crate::Result;
use crate::record::uniforms::Block;
use crate::record::{Draw, DrawState, Dynamic, Geometry, Location, MeshIndices, Recording};

/// What the draws of a recording refer to.
pub(super) struct Resources<'a> {
    pub gpu: &'a Gpu,
    pub recording: &'a Recording,
    /// For each of the recording's keys.
    pub pipelines: &'a [wgpu::RenderPipeline],
    pub streaming: &'a Streaming,
    pub textures: &'a mut Textures,
    pub snapshots: &'a Snapshots,
}

pub(super) struct Pass {
    inner: wgpu::RenderPass<'static>,
    state: Option<DrawState>,
    /// The texture set that is bound. Draws with no texture leave it there.
    textures: Option<u32>,
    /// Whether the buffers of merged draws are bound.
    has_batch_buffers: bool,
}

impl Pass {
    pub fn new(inner: wgpu::RenderPass<'static>) -> Self {
        Self { inner, state: None, textures: None, has_batch_buffers: false }
    }

    /// For commands that leave the state of draws alone, such as queries.
    pub fn inner(&mut self) -> &mut wgpu::RenderPass<'static> {
        &mut self.inner
    }

    pub fn draw(&mut self, draw: &Draw, resources: &mut Resources) -> Result<()> {
        self.set_state(&draw.state, resources)?;
        let (&mut Resources { gpu, recording, streaming, .. }, inner) = (resources, &mut self.inner);
        match &draw.geometry {
            Geometry::Batch { indices, .. } => {
                if !std::mem::replace(&mut self.has_batch_buffers, true) {
                    inner.set_vertex_buffer(0, streaming.vertices.slice(..));
                    inner.set_index_buffer(streaming.indices.slice(..), wgpu::IndexFormat::Uint32);
                }
                inner.draw_indexed(indices.clone(), 0, 0..1);
            }
            Geometry::Mesh(index) => {
                let mesh = &recording.meshes[*index as usize];
                self.has_batch_buffers = false;
                for (slot, location) in (0..).zip(&mesh.streams) {
                    let (buffer, offset) = match location {
                        Location::Recorded(offset) => (&streaming.bytes, offset),
                        Location::Spliced(offset) => (&streaming.spliced, offset),
                        Location::Resident(buffer, offset) => (resident_buffer(gpu, buffer)?, offset),
                    };
                    inner.set_vertex_buffer(slot, buffer.slice(u64::from(*offset)..));
                }
                let (buffer, first) = match &mesh.indices {
                    MeshIndices::Recorded(first) => (&streaming.indices, *first),
                    MeshIndices::Resident(buffer) => (resident_buffer(gpu, buffer)?, 0),
                };
                inner.set_index_buffer(buffer.slice(..), wgpu::IndexFormat::Uint32);
                inner.draw_indexed(first..first + mesh.index_count, 0, 0..1);
            }
        }
        Ok(())
    }

    fn set_state(&mut self, state: &DrawState, resources: &mut Resources) -> Result<()> {
        let &mut Resources { gpu, recording, pipelines, streaming, snapshots, .. } = resources;
        // If this fails half done, the next draw sets everything.
        let last = self.state.take();
        let shader = &recording.pipelines[state.pipeline as usize].shader;
        if last.is_none_or(|last| last.pipeline != state.pipeline) {
            self.inner.set_pipeline(&pipelines[state.pipeline as usize]);
            if let Some(group) = snapshots.group(gpu, shader)? {
                self.inner.set_bind_group(3, &group, &[]);
            }
        }
        if last.is_none_or(|last| last.dynamic != state.dynamic) {
            set_dynamic(&mut self.inner, &recording.dynamics[state.dynamic as usize]);
        }
        const FRAGMENT: usize = Block::Fragment as usize;
        for (group, blocks) in [(0, 0..FRAGMENT), (1, FRAGMENT..Block::COUNT)] {
            if last.is_none_or(|last| last.uniforms[blocks.clone()] != state.uniforms[blocks.clone()]) {
                self.inner.set_bind_group(group, &streaming.groups[group as usize], &state.uniforms[blocks]);
            }
        }
        if shader.units.iter().any(Option::is_some) && self.textures != Some(state.textures) {
            let group = resources.textures.group(gpu, &recording.texture_sets[state.textures as usize])?;
            self.inner.set_bind_group(2, group, &[]);
            self.textures = Some(state.textures);
        }
        self.state = Some(*state);
        Ok(())
    }
}

fn set_dynamic(pass: &mut wgpu::RenderPass, dynamic: &Dynamic) {
    let Dynamic { viewport, depth_range: [near, far], scissor, stencil_reference, blend_constant } = *dynamic;
    pass.set_viewport(
        viewport.x as f32,
        viewport.y as f32,
        viewport.width as f32,
        viewport.height as f32,
        near,
        far,
    );
    pass.set_scissor_rect(scissor.x as u32, scissor.y as u32, scissor.width, scissor.height);
    pass.set_stencil_reference(stencil_reference.into());
    pass.set_blend_constant(color(blend_constant));
}
