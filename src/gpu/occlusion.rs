//! Counting samples. A GL query may span passes, so it is the sum of a count for each stretch. That is a
//! wgpu query where those count, and otherwise a channel of the tally plane.

use wgpu::{CommandEncoder, TextureView};

use super::counters::{BATCH, COUNT, Counter, Counters};
use super::kernels::{Kernel, Kernels, SUMMED_SIDE};
use super::{Gpu, needs, probe};
use crate::Result;
use crate::record::counts::{CHANNELS, Sum, count_by_tallies};
use crate::record::{Command, Recording};

#[derive(Default)]
pub(super) struct Occlusion {
    /// Made when a recording first counts.
    means: Option<Means>,
    /// Whether the recording in hand counts anything.
    in_use: bool,
    counter: Option<Counter>,
    is_counting: bool,
    /// What each count adds to.
    stretches: Vec<Counter>,
    /// The tally plane, while it holds what has not been summed.
    tallied: Option<TextureView>,
}

#[derive(Clone)]
struct Means {
    /// Absent if queries do not count.
    set: Option<wgpu::QuerySet>,
    counts: wgpu::Buffer,
}

impl Means {
    fn new(gpu: &Gpu) -> Result<Self> {
        const WHAT: &str = "occlusion queries";
        let descriptor =
            wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Occlusion, count: BATCH as u32 };
        let create = || gpu.allocate(WHAT, |device| device.create_query_set(&descriptor));
        let set = probe::queries_count_samples(gpu)?.then(create).transpose()?;
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        Ok(Self { set, counts: gpu.buffer(WHAT, BATCH * COUNT, usage)? })
    }
}

impl Occlusion {
    /// Comes after the recording is assembled, and before its pipelines are built.
    pub fn begin_recording(&mut self, gpu: &Gpu, recording: &mut Recording) -> Result<()> {
        (self.counter, self.tallied) = (None, None);
        self.in_use = recording.commands.iter().any(|command| matches!(command, Command::Count(Some(_))));
        if self.in_use && super::get_or_create(&mut self.means, || Means::new(gpu))?.set.is_none() {
            count_by_tallies(recording, &needs::abilities(&gpu.device));
        }
        Ok(())
    }

    pub fn query_set(&self) -> Option<&wgpu::QuerySet> {
        self.means.as_ref().filter(|_| self.in_use)?.set.as_ref()
    }

    pub fn count_with(&mut self, pass: Option<&mut wgpu::RenderPass>, counter: Option<Counter>) {
        if let Some(pass) = pass {
            self.pause(pass);
        }
        self.counter = counter;
    }

    /// Whether the pass must end, and `resolve` be called, before the next draw.
    pub fn is_full(&self) -> bool {
        self.stretches.len() + CHANNELS > BATCH && !self.is_counting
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

    /// Takes note that a pass counts in `plane`, and says whether it must clear that first.
    pub fn tally_in(&mut self, plane: &TextureView) -> bool {
        self.tallied.replace(plane.clone()).is_none()
    }

    pub fn sum(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        kernels: &mut Kernels,
        sum: Sum,
    ) -> Result<()> {
        let (Some(plane), Some(Means { counts, .. })) = (self.tallied.take(), &self.means) else {
            return Ok(());
        };
        let (sums, Sum { area, counters }) = (kernels.scratch(gpu, CHANNELS * COUNT)?, sum);
        encoder.clear_buffer(&sums, 0, Some((CHANNELS * COUNT) as u64));
        let kernel = Kernel::Sum { multisampled: plane.texture().sample_count() > 1 };
        let job = [area.x, area.y, area.right(), area.top()];
        let size = [area.width.div_ceil(SUMMED_SIDE), area.height.div_ceil(SUMMED_SIDE), 1];
        let mut pass = encoder.begin_compute_pass(&Default::default());
        kernels.dispatch(gpu, &mut pass, kernel, &[plane], &[bytemuck::bytes_of(&job)], size)?;
        drop(pass);
        let [place, length] = [self.stretches.len(), counters.len()].map(|counts| (counts * COUNT) as u64);
        encoder.copy_buffer_to_buffer(&sums, 0, counts, place, length);
        self.stretches.extend(counters);
        Ok(())
    }

    /// Hands the stretches so far to `counters`.
    pub fn resolve(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        counters: &mut Counters,
    ) -> Result<()> {
        let (count @ 1.., Some(Means { set, counts })) = (self.stretches.len(), &self.means) else {
            return Ok(());
        };
        set.as_ref().inspect(|set| encoder.resolve_query_set(set, 0..count as u32, counts, 0));
        counters.encode(gpu, encoder, counts, std::mem::take(&mut self.stretches))
    }

    pub fn end_recording(
        &mut self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        counters: &mut Counters,
    ) -> Result<()> {
        self.counter = None;
        self.resolve(gpu, encoder, counters)
    }
}
