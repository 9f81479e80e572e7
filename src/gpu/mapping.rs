//! A buffer on its way to being readable.

use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::time::Duration;

pub(super) struct Mapping {
    buffer: wgpu::Buffer,
    length: u64,
    answer: Receiver<bool>,
    is_mapped: Option<bool>,
}

impl Mapping {
    /// Comes after the work that fills the first `length` bytes is submitted.
    pub fn start(buffer: &wgpu::Buffer, length: u64) -> Self {
        let (reply, answer) = sync_channel(1);
        buffer.map_async(wgpu::MapMode::Read, ..length, move |result| {
            reply.send(result.is_ok()).ok();
        });
        Self { buffer: buffer.clone(), length, answer, is_mapped: None }
    }

    /// Whether `finish` would return at once. It changes only when the device is polled.
    pub fn is_settled(&mut self) -> bool {
        self.is_mapped = self.is_mapped.or_else(|| match self.answer.try_recv() {
            Err(TryRecvError::Empty) => None,
            answer => Some(answer == Ok(true)),
        });
        self.is_mapped.is_some()
    }

    /// The bytes, once the device has been waited for. `None` means that it is lost.
    pub fn finish(&self) -> Option<wgpu::BufferView> {
        // If another thread has polled too, the callback may still be running there.
        let is_mapped = self.is_mapped.or_else(|| self.answer.recv_timeout(Duration::from_secs(5)).ok())?;
        is_mapped.then(|| self.buffer.get_mapped_range(..self.length).ok())?
    }

    pub fn into_buffer(self) -> wgpu::Buffer {
        self.buffer
    }
}
