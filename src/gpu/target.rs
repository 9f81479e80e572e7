//! What a render pass draws into.

use arrayvec::ArrayVec;

use crate::record::Clear;

/// A set of attachments. Each view knows its format, size and samples.
#[derive(Default)]
pub(super) struct Target {
    pub colors: ArrayVec<wgpu::TextureView, 2>,
    pub depth_stencil: Option<wgpu::TextureView>,
    /// The tally plane, and whether to clear it.
    pub tally: Option<(wgpu::TextureView, bool)>,
}

impl Target {
    /// Starts a pass that does `clear` as it loads. It must be dropped before `encoder` is used again.
    pub fn begin(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        clear: Clear,
        occlusion_query_set: Option<&wgpu::QuerySet>,
    ) -> wgpu::RenderPass<'static> {
        let colors = self.colors.iter().map(|view| (view, clear.color));
        let tally = self.tally.as_ref().map(|(view, clears)| (view, clears.then_some(glam::Vec4::ZERO)));
        let colors: ArrayVec<_, 3> =
            colors.chain(tally).map(|(view, clear)| Some(color_attachment(view, clear))).collect();
        let descriptor = wgpu::RenderPassDescriptor {
            color_attachments: &colors,
            depth_stencil_attachment: self.depth_stencil.as_ref().map(|view| depth_attachment(view, clear)),
            occlusion_query_set,
            ..Default::default()
        };
        encoder.begin_render_pass(&descriptor).forget_lifetime()
    }
}

fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations {
        load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
        store: wgpu::StoreOp::Store,
    }
}

pub(super) fn color(color: glam::Vec4) -> wgpu::Color {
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

fn depth_attachment(view: &wgpu::TextureView, clear: Clear) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let (depth_ops, stencil_ops) =
        (Some(operations(clear.depth)), Some(operations(clear.stencil.map(u32::from))));
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops }
}
