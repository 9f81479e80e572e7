//! Counts on their way back from the GPU. Nothing waits for them until a program asks.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Gpu;
use super::mapping::Mapping;
use crate::Result;

/// Counts that travel together, and the bytes of each.
pub(super) const BATCH: usize = wgpu::QUERY_SET_MAX_QUERIES as usize;
pub(super) const COUNT: usize = size_of::<u64>();
const SPARES: usize = 4;

/// What a GL query's samples are added to. Its count is final once only the context holds it.
pub(super) type Counter = Arc<AtomicU64>;

#[derive(Default)]
pub(super) struct Counters {
    encoded: Vec<(wgpu::Buffer, Vec<Counter>)>,
    submitted: VecDeque<(Mapping, Vec<Counter>)>,
    spares: Vec<wgpu::Buffer>,
}

impl Counters {
    /// Has the `u64`s at the start of `counts` added to `counters`, of which there are at most `BATCH`.
    pub fn encode(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        counts: &wgpu::Buffer,
        counters: Vec<Counter>,
    ) -> Result<()> {
        let create = || gpu.buffer("occlusion counts", BATCH * COUNT, wgpu::BufferUsages::MAP_READ);
        let buffer = self.spares.pop().map_or_else(create, Ok)?;
        encoder.copy_buffer_to_buffer(counts, 0, &buffer, 0, (counters.len() * COUNT) as u64);
        self.encoded.push((buffer, counters));
        Ok(())
    }

    /// Comes after each submission.
    pub fn send_for(&mut self) {
        let start = |(buffer, counters): (_, Vec<_>)| {
            (Mapping::start(&buffer, (counters.len() * COUNT) as u64), counters)
        };
        self.submitted.extend(self.encoded.drain(..).map(start));
    }

    pub fn are_awaited(&self) -> bool {
        !self.submitted.is_empty()
    }

    /// Adds up the counts that have arrived: all, if the device `is_idle`.
    pub fn collect(&mut self, is_idle: bool) {
        while self.submitted.front_mut().is_some_and(|(mapping, _)| mapping.is_settled() || is_idle)
            && let Some((mapping, counters)) = self.submitted.pop_front()
        {
            let Some(counts) = mapping.finish() else { continue };
            for (counter, count) in counters.iter().zip(counts.as_chunks().0) {
                counter.fetch_add(u64::from_le_bytes(*count), Ordering::Release);
            }
            drop(counts);
            let buffer = mapping.into_buffer();
            buffer.unmap();
            self.spares.truncate(SPARES - 1);
            self.spares.push(buffer);
        }
    }
}
