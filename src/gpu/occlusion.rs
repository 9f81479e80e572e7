//! Counting samples. A GL query may span passes, so it is the sum of one wgpu query for each stretch.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Gpu;
use crate::Result;
use crate::record::{Command, Recording};

const RESULT: usize = size_of::<u64>();

#[derive(Default)]
pub(super) struct Occlusion {
    /// Made when a recording first counts.
    resources: Option<Resources>,
    /// Whether the recording in hand counts anything.
    in_use: bool,
    counter: Option<Arc<AtomicU64>>,
    is_counting: bool,
    /// What each query of the set adds to.
    stretches: Vec<Arc<AtomicU64>>,
}

struct Resources {
    set: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
}

impl Occlusion {
    pub fn begin_recording(&mut self, gpu: &Gpu, recording: &Recording) -> Result<()> {
        self.in_use = recording.commands.iter().any(|command| matches!(command, Command::Count(Some(_))));
        if self.in_use && self.resources.is_none() {
            let (count, ty) = (wgpu::QUERY_SET_MAX_QUERIES, wgpu::QueryType::Occlusion);
            let buffer = |usage| gpu.buffer("occlusion counts", count as usize * RESULT, usage);
            let descriptor = wgpu::QuerySetDescriptor { label: None, ty, count };
            self.resources = Some(Resources {
                set: gpu.allocate("occlusion queries", |device| device.create_query_set(&descriptor))?,
                resolved: buffer(wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC)?,
                readable: buffer(wgpu::BufferUsages::MAP_READ)?,
            });
        }
        Ok(())
    }

    pub fn query_set(&self) -> Option<&wgpu::QuerySet> {
        self.resources.as_ref().filter(|_| self.in_use).map(|resources| &resources.set)
    }

    pub fn count_with(&mut self, pass: Option<&mut wgpu::RenderPass>, counter: Option<Arc<AtomicU64>>) {
        if let Some(pass) = pass {
            self.pause(pass);
        }
        self.counter = counter;
    }

    pub fn resume(&mut self, pass: &mut wgpu::RenderPass) {
        if let (false, Some(counter)) = (self.is_counting, &self.counter) {
            pass.begin_occlusion_query(self.stretches.len() as u32);
            self.stretches.push(counter.clone());
            self.is_counting = true;
        }
    }

    pub fn pause(&mut self, pass: &mut wgpu::RenderPass) {
        if std::mem::take(&mut self.is_counting) {
            pass.end_occlusion_query();
        }
    }

    pub fn resolve(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.counter = None;
        if let (count @ 1.., Some(Resources { set, resolved, readable })) =
            (self.stretches.len(), &self.resources)
        {
            encoder.resolve_query_set(set, 0..count as u32, resolved, 0);
            encoder.copy_buffer_to_buffer(resolved, 0, readable, 0, (count * RESULT) as u64);
        }
    }

    /// Adds up the counts that have just been submitted.
    pub fn deliver(&mut self, gpu: &Gpu) {
        if let (count @ 1.., Some(resources)) = (self.stretches.len(), &self.resources) {
            gpu.with_mapped(&resources.readable, count * RESULT, |results| {
                for (counter, result) in self.stretches.iter().zip(results.as_chunks().0) {
                    counter.fetch_add(u64::from_le_bytes(*result), Ordering::Release);
                }
            });
            self.stretches.clear();
        }
    }
}
