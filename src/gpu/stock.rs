//! Mapped buffers that a caller's thread writes large images and arrays into, which spares a pass through memory.
//!
//! Only the executor makes and maps them. A caller that finds none ready takes the slower way, and
//! the next one finds more.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use super::{Gpu, WORD, extent, padded, rows_in};
use crate::pixel::Word;
use crate::record::pixels::Staged;
use crate::record::{Fill, StagedBytes};
use crate::sync::lock;

const MAX_BYTES: u64 = 160 << 20;
const MAX_BUFFERS: usize = 64;
/// Submissions without use after which a buffer is given back.
const IDLE_SUBMISSIONS: u32 = 256;

#[derive(Default)]
pub(super) struct Stock(Mutex<Shelves>);

#[derive(Default)]
struct Shelves {
    /// From the smallest up, each with the submissions since it was taken.
    slots: Vec<(Arc<Slot>, u32)>,
    /// The sizes that were asked for in vain since the last submission.
    wanted: Vec<u64>,
}

struct Slot {
    buffer: wgpu::Buffer,
    /// Mapped, and not taken.
    is_ready: AtomicBool,
}

impl Slot {
    fn when_mapped(self: &Arc<Self>) -> impl FnOnce(Result<(), wgpu::BufferAsyncError>) + use<> {
        let slot = Arc::downgrade(self);
        move |result| {
            slot.upgrade().inspect(|slot| slot.is_ready.store(result.is_ok(), Ordering::Release));
        }
    }
}

impl Stock {
    /// The image whose rows `fill` gives, if there is a buffer for it.
    pub fn stage(&self, size: [u32; 2], mut fill: impl FnMut(usize, &mut [Word])) -> Option<Staged> {
        let [width, height, pitch] = [size[0], size[1], padded(size[0]) * WORD].map(|it| it as usize);
        let slot = self.take((pitch * height) as u64)?;
        // wgpu waits for a view before it gives up a lost device, so none outlives this call.
        let (mut memory, mut row) = (slot.buffer.get_mapped_range_mut(..).ok()?, vec![[0; 4]; width]);
        for n in 0..height {
            fill(n, &mut row);
            memory.slice(n * pitch..n * pitch + size_of_val(&row[..])).copy_from_slice(row.as_flattened());
        }
        drop(memory);
        Some(Staged { size, memory: slot })
    }

    /// The `length` bytes that `fill` gives piece by piece, if there is a buffer for them.
    pub fn stage_bytes(&self, length: usize, fill: Fill) -> Option<StagedBytes> {
        // Lengths vary from frame to frame.
        let slot = self.take(length.next_power_of_two() as u64)?;
        let (mut memory, mut end) = (slot.buffer.get_mapped_range_mut(..).ok()?, 0);
        fill(&mut |piece| {
            memory.slice(end..end + piece.len()).copy_from_slice(piece);
            end += piece.len();
        });
        drop(memory);
        Some(StagedBytes { length, memory: slot })
    }

    fn take(&self, size: u64) -> Option<Arc<Slot>> {
        let Shelves { slots, wanted } = &mut *lock(&self.0);
        let is_taken = |slot: &Slot| {
            (size..4 * size).contains(&slot.buffer.size()) && slot.is_ready.swap(false, Ordering::Acquire)
        };
        let Some((slot, idle)) = slots.iter_mut().find(|(slot, _)| is_taken(slot)) else {
            wanted.extend((wanted.len() < MAX_BUFFERS).then_some(size));
            return None;
        };
        *idle = 0;
        Some(slot.clone())
    }

    /// Comes before each submission.
    pub fn replenish(&self, gpu: &Gpu) {
        let Shelves { slots, wanted } = &mut *lock(&self.0);
        slots.retain_mut(|(_, idle)| std::mem::replace(idle, *idle + 1) < IDLE_SUBMISSIONS);
        for size in wanted.drain(..) {
            let bytes: u64 = slots.iter().map(|(slot, _)| slot.buffer.size()).sum();
            let usage = wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC;
            let descriptor = wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
            if slots.len() < MAX_BUFFERS
                && bytes + size <= MAX_BYTES
                && let Ok(buffer) = gpu.allocate("an upload", |device| device.create_buffer(&descriptor))
            {
                let slot = Arc::new(Slot { buffer, is_ready: AtomicBool::new(false) });
                slot.buffer.map_async(wgpu::MapMode::Write, .., slot.when_mapped());
                slots.insert(slots.partition_point(|(other, _)| other.buffer.size() < size), (slot, 0));
            }
        }
    }

    pub fn clear(&self) {
        let _dropped_with_no_lock = std::mem::take(&mut *lock(&self.0));
    }
}

/// Copies a staged image, and gives its buffer back to the stock once that is done.
pub(super) fn unload(encoder: &mut wgpu::CommandEncoder, staged: &Staged, to: wgpu::TexelCopyTextureInfo) {
    let slot: Arc<Slot> = staged.memory.clone().downcast().expect("only the stock stages images");
    let [width, height] = staged.size;
    slot.buffer.unmap();
    encoder.copy_buffer_to_texture(
        rows_in(&slot.buffer, 0, padded(width), height),
        to,
        extent([width, height, 1]),
    );
    encoder.map_buffer_on_submit(&slot.buffer, wgpu::MapMode::Write, .., slot.when_mapped());
}

/// As `unload`, to `offset` in a buffer.
pub(super) fn unload_bytes(
    encoder: &mut wgpu::CommandEncoder,
    staged: &StagedBytes,
    to: &wgpu::Buffer,
    offset: u64,
) {
    let slot: Arc<Slot> = staged.memory.clone().downcast().expect("only the stock stages bytes");
    slot.buffer.unmap();
    encoder.copy_buffer_to_buffer(&slot.buffer, 0, to, offset, staged.length as u64);
    encoder.map_buffer_on_submit(&slot.buffer, wgpu::MapMode::Write, .., slot.when_mapped());
}
