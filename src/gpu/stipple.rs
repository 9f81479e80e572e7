//! The compute pass that counts line stipples, ahead of a recording's draws.

use super::Gpu;
use super::program::Pipeline;
use super::streaming::{Streaming, resident_buffer};
use super::textures::Textures;
use crate::Result;
use crate::record::Recording;
use crate::record::key::Features;
use crate::record::uniforms::Block;

const COUNT: u64 = size_of::<f32>() as u64;

/// `pipelines` has one for each of the recording's keys.
pub(super) fn count_stipples(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    (streaming, textures): (&mut Streaming, &mut Textures),
    recording: &Recording,
    pipelines: &[Pipeline],
) -> Result<()> {
    let (Some(carry), [_, ..]) = (&recording.stipple_carry, &recording.stippled[..]) else { return Ok(()) };
    let carry = resident_buffer(gpu, carry)?;
    encoder.copy_buffer_to_buffer(carry, 0, streaming.stipple_counts(), 0, COUNT);
    let mut pass = encoder.begin_compute_pass(&Default::default());
    for (state, mesh) in &recording.stippled {
        let Some(pipeline) = &pipelines[state.pipeline as usize].stipple else { continue };
        let (geometry, fragment) = state.uniforms.split_at(Block::Fragment as usize);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, streaming.pulling_group(gpu, recording, mesh)?, geometry);
        pass.set_bind_group(1, &streaming.groups().counting, fragment);
        if recording.pipelines[state.pipeline as usize].shader.features.contains(Features::VERTEX_TEXTURES) {
            pass.set_bind_group(
                2,
                textures.group(gpu, &recording.texture_sets[state.textures as usize], true)?,
                &[],
            );
        }
        pass.dispatch_workgroups(1, 1, 1);
    }
    drop(pass);
    encoder.copy_buffer_to_buffer(streaming.stipple_counts(), 0, carry, 0, COUNT);
    Ok(())
}
