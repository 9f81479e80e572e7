//! Finds out whether a device's occlusion queries count samples.
//!
//! WebGPU promises only zero or not. wgpu asks Metal and Direct3D for no more, and leaves it to a Vulkan
//! driver. Many of those count exactly all the same.

use wgpu::BufferUsages as Usage;

use super::counters::COUNT;
use super::errands::mapped;
use super::target::Target;
use super::{DEPTH_STENCIL_FORMAT, Gpu};
use crate::Result;
use crate::record::Clear;
use crate::wait::wait_briefly;

const WHAT: &str = "occlusion queries";
const SIDE: u32 = 64;
/// What passes the depth and scissor tests. It cuts through any blocks that hardware might count.
const COLUMNS: u32 = 37;
const ROWS: u32 = 59;
const DRAWS: u32 = 3;

pub(super) fn queries_count_samples(gpu: &Gpu) -> Result<bool> {
    if gpu.is_baseline || gpu.device.adapter_info().backend != wgpu::Backend::Vulkan {
        return Ok(false);
    }
    // No query may say that none passed. Then the work was not done, and there is nothing to mend.
    Ok(count(gpu)?.is_none_or(|count| [0, u64::from(COLUMNS * ROWS * DRAWS)].contains(&count)))
}

/// The draws write nothing, which is when hardware takes short cuts.
fn pipeline(gpu: &Gpu) -> wgpu::RenderPipeline {
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("relicgl probe"),
        layout: None,
        vertex: wgpu::VertexState {
            module: &gpu.shader_module(include_str!("../../shaders/probe.wgsl").into()),
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH_STENCIL_FORMAT,
            depth_write_enabled: Some(false),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: None,
        multiview_mask: None,
        cache: None,
    })
}

fn count(gpu: &Gpu) -> Result<Option<u64>> {
    let descriptor = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Occlusion, count: 1 };
    let set = gpu.allocate(WHAT, |device| device.create_query_set(&descriptor))?;
    let resolved = gpu.buffer(WHAT, COUNT, Usage::QUERY_RESOLVE | Usage::COPY_SRC)?;
    let readable = gpu.buffer(WHAT, COUNT, Usage::MAP_READ)?;
    let depths = gpu.plane(WHAT, [SIDE; 2], DEPTH_STENCIL_FORMAT, 1)?;
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    let clear = Clear { color: None, depth: Some(COLUMNS as f32 / SIDE as f32), stencil: Some(0) };
    let mut pass =
        Target { depth_stencil: Some(depths), ..Target::default() }.begin(&mut encoder, clear, Some(&set));
    pass.set_pipeline(&pipeline(gpu));
    pass.set_scissor_rect(0, 0, SIDE, ROWS);
    pass.begin_occlusion_query(0);
    pass.draw(0..3, 0..DRAWS);
    pass.end_occlusion_query();
    drop(pass);
    encoder.resolve_query_set(&set, 0..1, &resolved, 0);
    encoder.copy_buffer_to_buffer(&resolved, 0, &readable, 0, COUNT as u64);
    gpu.queue.submit([encoder.finish()]);
    let mapping = mapped(&readable, COUNT as u64);
    gpu.wait(None);
    Ok(wait_briefly(mapping).flatten().map(|bytes| bytemuck::pod_read_unaligned(&bytes)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_probe_draws_what_it_expects_to_count() -> Result<()> {
        let (gpu, _) = pollster::block_on(crate::gpu::adapter::open(wgpu::Features::empty()))?;
        let (count, exact) = (count(&gpu)?.unwrap(), u64::from(COLUMNS * ROWS * DRAWS));
        // Only software is known to count.
        let info = gpu.device.adapter_info();
        let counts = (info.device_type, info.backend) == (wgpu::DeviceType::Cpu, wgpu::Backend::Vulkan);
        assert!(count == exact || count > 0 && !counts, "{count}");
        Ok(())
    }
}
