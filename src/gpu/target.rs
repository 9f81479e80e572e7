//! What a render pass draws into.

use arrayvec::ArrayVec;

use crate::limits::DRAW_BUFFERS;
use crate::record::Clear;

/// A view for each output of a shader.
pub(super) type Colors = [Option<wgpu::TextureView>; DRAW_BUFFERS];

/// A set of attachments. Each view knows its format, size and samples.
#[derive(Default)]
pub(super) struct Target {
    pub colors: Colors,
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
        let colors =
            self.colors.each_ref().map(|view| view.as_ref().map(|it| color_attachment(it, clear.color)));
        let tally = self
            .tally
            .as_ref()
            .map(|(view, clears)| color_attachment(view, clears.then_some(glam::Vec4::ZERO)));
        let colors = by_location(colors, tally);
        let descriptor = wgpu::RenderPassDescriptor {
            color_attachments: &colors,
            depth_stencil_attachment: self.depth_stencil.as_ref().map(|view| depth_attachment(view, clear)),
            occlusion_query_set,
            ..Default::default()
        };
        encoder.begin_render_pass(&descriptor).forget_lifetime()
    }
}

/// The colour attachments of a pass or a pipeline. The tally plane follows the locations of `Outputs`.
pub(super) fn by_location<T>(
    colors: [Option<T>; DRAW_BUFFERS],
    tally: Option<T>,
) -> ArrayVec<Option<T>, { DRAW_BUFFERS + 1 }> {
    let count = colors.iter().rposition(Option::is_some).map_or(tally.is_some().into(), |last| last + 1);
    colors.into_iter().take(count).chain(tally.map(Some)).collect()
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
