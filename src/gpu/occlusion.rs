//! Counting samples. A GL query may span passes, so it is the sum of one wgpu query for each stretch.

use super::Gpu;
use super::tallies::{BATCH, COUNT, Counter, Tallies};
use crate::Result;
use crate::record::{Command, Recording};

#[derive(Default)]
pub(super) struct Occlusion {
    /// Made when a recording first counts.
    queries: Option<(wgpu::QuerySet, wgpu::Buffer)>,
    /// Whether the recording in hand counts anything.
    in_use: bool,
    counter: Option<Counter>,
    is_counting: bool,
    /// What each query of the set adds to.
    stretches: Vec<Counter>,
}

impl Occlusion {
    pub fn begin_recording(&mut self, gpu: &Gpu, recording: &Recording) -> Result<()> {
        self.counter = None;
        self.in_use = recording.commands.iter().any(|command| matches!(command, Command::Count(Some(_))));
        if self.in_use && self.queries.is_none() {
            const WHAT: &str = "occlusion queries";
            let descriptor =
                wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Occlusion, count: BATCH as u32 };
            let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
            let set = gpu.allocate(WHAT, |device| device.create_query_set(&descriptor))?;
            self.queries = Some((set, gpu.buffer(WHAT, BATCH * COUNT, usage)?));
        }
        Ok(())
    }

    pub fn query_set(&self) -> Option<&wgpu::QuerySet> {
        self.queries.as_ref().filter(|_| self.in_use).map(|(set, _)| set)
    }

    pub fn count_with(&mut self, pass: Option<&mut wgpu::RenderPass>, counter: Option<Counter>) {
        if let Some(pass) = pass {
            self.pause(pass);
        }
        self.counter = counter;
    }

    /// Whether the pass must end, and `resolve` be called, before the next draw.
    pub fn is_full(&self) -> bool {
        self.stretches.len() == BATCH && !self.is_counting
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

    /// Hands the stretches so far to `tallies`.
    pub fn resolve(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        tallies: &mut Tallies,
    ) -> Result<()> {
        let (count @ 1.., Some((set, resolved))) = (self.stretches.len(), &self.queries) else {
            return Ok(());
        };
        encoder.resolve_query_set(set, 0..count as u32, resolved, 0);
        tallies.encode(gpu, encoder, resolved, std::mem::take(&mut self.stretches))
    }

    pub fn end_recording(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        tallies: &mut Tallies,
    ) -> Result<()> {
        self.counter = None;
        self.resolve(gpu, encoder, tallies)
    }
}
