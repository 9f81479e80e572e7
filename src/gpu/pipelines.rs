//! Pipelines for draws, cached by their keys.

use rustc_hash::FxHashMap;

use super::program::Program;
use super::{Gpu, make_room};
use crate::record::key::{PipelineKey, ShaderKey};

const MAX_PIPELINES: usize = 1024;

#[derive(Default)]
pub(super) struct Pipelines {
    pipelines: FxHashMap<PipelineKey, wgpu::RenderPipeline>,
    programs: FxHashMap<ShaderKey, Program>,
    /// For each key of the recording in hand.
    resolved: Vec<wgpu::RenderPipeline>,
}

impl Pipelines {
    /// Finds or builds the pipeline for each key, and returns how many it built.
    pub fn resolve(&mut self, gpu: &Gpu, keys: &[PipelineKey], layouts: &[wgpu::BindGroupLayout; 2]) -> u64 {
        let mut built = 0;
        self.resolved.clear();
        for key in keys {
            let pipeline = self.pipelines.get(key).cloned().unwrap_or_else(|| {
                make_room(&mut self.pipelines, MAX_PIPELINES);
                make_room(&mut self.programs, MAX_PIPELINES);
                let program = self
                    .programs
                    .entry(key.shader)
                    .or_insert_with(|| Program::new(gpu, &key.shader, layouts));
                built += 1;
                self.pipelines.entry(*key).or_insert(program.pipeline(gpu, key, None)).clone()
            });
            self.resolved.push(pipeline);
        }
        built
    }

    pub fn resolved(&self) -> &[wgpu::RenderPipeline] {
        &self.resolved
    }
}
