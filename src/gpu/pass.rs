//! Render passes, and draws in them. Only state that differs from the last draw's is set.

use arrayvec::ArrayVec;

use super::executor::{Encoding, Executor};
use super::planes;
use super::streaming::resident_buffer;
use crate::Result;
use crate::record::uniforms::Block;
use crate::record::{
    Attachment, Clear, Draw, DrawState, Dynamic, Geometry, Location, MeshIndices, Recording,
};

pub(super) struct Pass {
    pub inner: wgpu::RenderPass<'static>,
    state: Option<DrawState>,
    /// The texture set that is bound. Draws with no texture leave it there.
    textures: Option<u32>,
    /// Whether the buffers of merged draws are bound.
    has_batch_buffers: bool,
}

fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations {
        load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
        store: wgpu::StoreOp::Store,
    }
}

fn color(color: glam::Vec4) -> wgpu::Color {
    let [r, g, b, a] = color.as_dvec4().to_array();
    wgpu::Color { r, g, b, a }
}

pub(super) fn color_attachment(
    view: &wgpu::TextureView,
    clear: Option<glam::Vec4>,
) -> wgpu::RenderPassColorAttachment<'_> {
    wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: operations(clear.map(color)),
    }
}

pub(super) fn depth_attachment(
    view: &wgpu::TextureView,
    clear: Clear,
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let (depth_ops, stencil_ops) =
        (Some(operations(clear.depth)), Some(operations(clear.stencil.map(u32::from))));
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops }
}

impl Executor {
    fn begin_pass(&self, encoding: &mut Encoding) -> Result<()> {
        let (None, Some(Attachment { canvas, sides })) = (&encoding.pass, &encoding.attachment) else {
            return Ok(());
        };
        let (gpu, encoder, clear) = (&self.gpu, &mut encoding.encoder, std::mem::take(&mut encoding.clear));
        let mut planes = planes::sized(gpu, encoder, canvas)?;
        let colors = planes.drawable(gpu, encoder, sides, clear.color.is_some())?;
        let depth =
            canvas.config().has_depth_stencil().then(|| planes.depth_stencil(gpu, encoder)).transpose()?;
        let colors: ArrayVec<_, 2> =
            colors.iter().map(|view| Some(color_attachment(view, clear.color))).collect();
        let inner = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &colors,
            depth_stencil_attachment: depth.as_ref().map(|view| depth_attachment(view, clear)),
            occlusion_query_set: self.occlusion.query_set(),
            ..Default::default()
        });
        encoding.pass = Some(Pass {
            inner: inner.forget_lifetime(),
            state: None,
            textures: None,
            has_batch_buffers: false,
        });
        Ok(())
    }

    /// Ends the pass, after doing any clear that is still to do.
    pub fn end_pass(&mut self, encoding: &mut Encoding) -> Result<()> {
        if !encoding.clear.is_empty() {
            self.begin_pass(encoding)?;
        }
        if let Some(mut pass) = encoding.pass.take() {
            self.occlusion.pause(&mut pass);
        }
        Ok(())
    }

    pub fn draw(&mut self, encoding: &mut Encoding, draw: &Draw, recording: &Recording) -> Result<()> {
        self.begin_pass(encoding)?;
        let (Some(pass), Some(attachment)) = (&mut encoding.pass, &encoding.attachment) else {
            return Ok(());
        };
        self.occlusion.resume(pass);
        self.set_state(pass, &draw.state, attachment, recording)?;
        let (streaming, inner) = (&self.streaming, &mut pass.inner);
        match &draw.geometry {
            Geometry::Batch { indices, .. } => {
                if !std::mem::replace(&mut pass.has_batch_buffers, true) {
                    inner.set_vertex_buffer(0, streaming.vertices.slice(..));
                    inner.set_index_buffer(streaming.indices.slice(..), wgpu::IndexFormat::Uint32);
                }
                inner.draw_indexed(indices.clone(), 0, 0..1);
            }
            Geometry::Mesh(index) => {
                let mesh = &recording.meshes[*index as usize];
                pass.has_batch_buffers = false;
                for (slot, location) in (0..).zip(&mesh.streams) {
                    let (buffer, offset) = match location {
                        Location::Recorded(offset) => (&streaming.bytes, offset),
                        Location::Spliced(offset) => (&streaming.spliced, offset),
                        Location::Resident(buffer, offset) => (resident_buffer(&self.gpu, buffer)?, offset),
                    };
                    inner.set_vertex_buffer(slot, buffer.slice(u64::from(*offset)..));
                }
                let (buffer, first) = match &mesh.indices {
                    MeshIndices::Recorded(first) => (&streaming.indices, *first),
                    MeshIndices::Resident(buffer) => (resident_buffer(&self.gpu, buffer)?, 0),
                };
                inner.set_index_buffer(buffer.slice(..), wgpu::IndexFormat::Uint32);
                inner.draw_indexed(first..first + mesh.index_count, 0, 0..1);
            }
        }
        Ok(())
    }

    fn set_state(
        &mut self,
        pass: &mut Pass,
        state: &DrawState,
        attachment: &Attachment,
        recording: &Recording,
    ) -> Result<()> {
        // If this fails half done, the next draw sets everything.
        let last = pass.state.take();
        let shader = &recording.pipelines[state.pipeline as usize].shader;
        if last.is_none_or(|last| last.pipeline != state.pipeline) {
            pass.inner.set_pipeline(self.pipelines.resolved(state.pipeline));
            if shader.logic_op.is_some() {
                let snapshots =
                    planes::lock(&attachment.canvas.planes).snapshots(&self.gpu, attachment.sides.len())?;
                pass.inner.set_bind_group(3, &self.pipelines.snapshot_group(&self.gpu, &snapshots), &[]);
            }
        }
        if last.is_none_or(|last| last.dynamic != state.dynamic) {
            set_dynamic(&mut pass.inner, &recording.dynamics[state.dynamic as usize]);
        }
        const FRAGMENT: usize = Block::Fragment as usize;
        for (group, blocks) in [(0, 0..FRAGMENT), (1, FRAGMENT..Block::COUNT)] {
            if last.is_none_or(|last| last.uniforms[blocks.clone()] != state.uniforms[blocks.clone()]) {
                pass.inner.set_bind_group(
                    group,
                    &self.streaming.groups[group as usize],
                    &state.uniforms[blocks],
                );
            }
        }
        if shader.units.iter().any(Option::is_some) && pass.textures != Some(state.textures) {
            let group = self.textures.group(&self.gpu, &recording.texture_sets[state.textures as usize])?;
            pass.inner.set_bind_group(2, group, &[]);
            pass.textures = Some(state.textures);
        }
        pass.state = Some(*state);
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
