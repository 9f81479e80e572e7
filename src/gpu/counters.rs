//! Counts on their way back from the GPU. Nothing waits for them until a program asks.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::Gpu;
use super::errands::{Errands, mapped};
use crate::Result;
use crate::sync::lock;

/// Counts that travel together, and the bytes of each.
pub(super) const BATCH: usize = wgpu::QUERY_SET_MAX_QUERIES as usize;
pub(super) const COUNT: usize = size_of::<u64>();
const SPARES: usize = 4;

/// What a GL query's samples are added to. Its count is final once only the context holds it.
pub(super) type Counter = Arc<AtomicU64>;

#[derive(Default)]
pub(super) struct Counters {
    encoded: Vec<(wgpu::Buffer, Vec<Counter>)>,
    spares: Arc<Mutex<Vec<wgpu::Buffer>>>,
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
        let buffer = lock(&self.spares).pop().map_or_else(create, Ok)?;
        encoder.copy_buffer_to_buffer(counts, 0, &buffer, 0, (counters.len() * COUNT) as u64);
        self.encoded.push((buffer, counters));
        Ok(())
    }

    /// Comes after each submission.
    pub fn send_for(&mut self, errands: &mut Errands) {
        for (buffer, counters) in self.encoded.drain(..) {
            let (counts, spares) = (mapped(&buffer, (counters.len() * COUNT) as u64), self.spares.clone());
            errands.add(async move {
                let Some(counts) = counts.await else { return };
                for (counter, count) in counters.iter().zip(counts.as_chunks().0) {
                    counter.fetch_add(u64::from_le_bytes(*count), Ordering::Release);
                }
                drop(counts);
                buffer.unmap();
                let mut spares = lock(&spares);
                spares.truncate(SPARES - 1);
                spares.push(buffer);
            });
        }
    }
}
