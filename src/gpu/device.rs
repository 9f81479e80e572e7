//! The public handle to a device.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use futures_channel::oneshot;

use super::Gpu;
use super::adapter::{self, AdapterInfo, Origin};
use super::executor::Executor;
use super::needs;
use super::queue::Queue;
use super::worker::{Job, Shared, Worker};
use crate::abilities::Abilities;
use crate::error::warn_once;
use crate::pixel::Word;
use crate::record::pixels::Staged;
use crate::record::{Fill, Recording, StagedBytes};
use crate::wait::{wait, wait_for};
use crate::{Result, Statistics};

/// An open graphics device. Clones are handles to the same one.
///
/// Except in a browser, drawing happens on a render thread that the device owns, so that the thread which gives
/// GL commands only records them. If the device is lost, it is opened again.
#[derive(Clone)]
pub struct Device(Arc<Handle>);

struct Handle {
    adapter: AdapterInfo,
    abilities: Abilities,
    shared: Arc<Shared>,
    queue: Queue,
}

impl Device {
    /// Opens the adapter that `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` choose, or
    /// else the system's default. Hardware comes before software, and if one fails, the next is tried.
    pub fn new() -> Result<Self> {
        wait("Device::new_async", Self::new_async())
    }

    /// [`new`](Self::new), without blocking in a browser.
    pub async fn new_async() -> Result<Self> {
        Self::open(
            wgpu::Features::CLIP_DISTANCES
                | wgpu::Features::PIPELINE_CACHE
                | wgpu::Features::TEXTURE_COMPRESSION_BC
                | wgpu::Features::FLOAT32_FILTERABLE
                | wgpu::Features::FLOAT32_BLENDABLE
                | needs::SHORTS,
        )
        .await
    }

    /// As [`new`](Self::new), with none of the adapter's optional features or higher limits, so that it draws as the
    /// least capable adapter would.
    pub fn baseline() -> Result<Self> {
        wait("Device::baseline_async", Self::baseline_async())
    }

    /// [`baseline`](Self::baseline), without blocking in a browser.
    pub async fn baseline_async() -> Result<Self> {
        Self::open(wgpu::Features::empty()).await
    }

    async fn open(optional: wgpu::Features) -> Result<Self> {
        let (gpu, origin) = adapter::open(optional).await?;
        Self::start(gpu, Some(origin))
    }

    pub(super) fn start(gpu: Gpu, origin: Option<Origin>) -> Result<Self> {
        let (adapter, shared) = (AdapterInfo::new(gpu.device.adapter_info()), Arc::<Shared>::default());
        let abilities = needs::abilities(&gpu.device);
        let queue = Queue::start(Worker::new(shared.clone(), gpu, origin)?)?;
        Ok(Self(Arc::new(Handle { adapter, abilities, shared, queue })))
    }

    /// The adapters that [`new`](Self::new) can choose from. A browser lists none, and chooses by itself.
    pub fn adapters() -> Vec<AdapterInfo> {
        wait("Device::new_async", async { Ok(adapter::list().await) }).unwrap_or_else(|error| {
            warn_once!("no adapters are listed: {error}");
            Vec::new()
        })
    }

    /// The adapter that the device was first opened on.
    pub fn adapter(&self) -> &AdapterInfo {
        &self.0.adapter
    }

    /// The pixels along a side of the largest framebuffer, viewport or texture that is not 3D: from 2,048 on the smallest
    /// device, to [`FRAMEBUFFER_SIZE`](crate::limits::FRAMEBUFFER_SIZE).
    pub fn largest_side(&self) -> u32 {
        self.0.abilities.largest_side
    }

    pub(crate) fn abilities(&self) -> &Abilities {
        &self.0.abilities
    }

    /// Waits until all that contexts have flushed is done.
    pub fn wait_idle(&self) -> Result<()> {
        wait("Context::finish_async", async {
            self.idle().await;
            self.take_fault()
        })
    }

    /// Ends when all that is enqueued now is done, and its samples are counted.
    pub(crate) fn idle(&self) -> impl Future<Output = ()> + use<> {
        let (witness, dropped) = oneshot::channel::<()>();
        let called = self.call(|executor| {
            executor.drop_when_idle(witness);
            Ok(())
        });
        async {
            called.await;
            dropped.await.ok();
        }
    }

    /// Finishes what has been flushed, and discards all work from then on; reading pixels fails. This
    /// is for a process that is exiting, where the GPU driver's own exit handlers may free what it draws with.
    #[doc(hidden)]
    pub fn close(&self) -> Result<()> {
        self.0.shared.closed.store(true, Ordering::Relaxed);
        self.try_call(Executor::close);
        self.take_fault()
    }

    /// The totals of all contexts, as far as they have flushed.
    pub fn statistics(&self) -> Statistics {
        self.wait_for_render_thread();
        self.0.shared.counters.read()
    }

    pub(crate) fn spare_recording(&self) -> Recording {
        self.0.shared.spare_recording()
    }

    /// Puts the rows that `fill` gives where the GPU can copy them from, if such memory is ready.
    pub(crate) fn stage(&self, size: [u32; 2], fill: impl FnMut(usize, &mut [Word])) -> Option<Staged> {
        self.0.shared.health.link()?.stock.stage(size, fill)
    }

    /// As `stage`, for bytes.
    pub(crate) fn stage_bytes(&self, length: usize, fill: Fill) -> Option<StagedBytes> {
        self.0.shared.health.link()?.stock.stage_bytes(length, fill)
    }

    /// Waits only if the render thread is behind.
    pub(crate) fn enqueue(&self, recording: Recording) {
        if !self.0.shared.closed.load(Ordering::Relaxed) {
            self.send(Job::Run(recording));
        }
    }

    fn send(&self, job: Job) {
        if let Err(error) = self.0.queue.send(job) {
            self.0.shared.health.report(self.generation(), error);
        }
    }

    /// Has `job` run after all before it. `None` means that it failed.
    /// Whatever went wrong is there for `take_fault` when the future ends.
    fn call<R: Send + 'static, F: FnOnce(&mut Executor) -> Result<R> + Send + 'static>(
        &self,
        job: F,
    ) -> impl Future<Output = Option<R>> + use<R, F> {
        let ((reply, result), (caller, settled)) = (oneshot::channel(), oneshot::channel());
        let job = move |executor: &mut Executor| job(executor).map(|value| drop(reply.send(value)));
        self.send(Job::Call(Box::new(job), caller));
        async {
            settled.await.ok();
            result.await.ok()
        }
    }

    /// `call`, to its end. In a browser it has ended at once.
    pub(super) fn try_call<R: Send + 'static>(
        &self,
        job: impl FnOnce(&mut Executor) -> Result<R> + Send + 'static,
    ) -> Option<R> {
        wait_for(self.call(job))?
    }

    /// Waits until all that is enqueued has been submitted to wgpu.
    pub(crate) fn wait_for_render_thread(&self) {
        self.try_call(|_| Ok(()));
    }

    pub(crate) fn take_fault(&self) -> Result<()> {
        self.0.shared.health.take_fault(None)
    }

    /// As `take_fault`, for one who is to hear of each loss, and `known` of those before this generation.
    pub(crate) fn take_fault_since(&self, known: &AtomicU32) -> Result<()> {
        self.0.shared.health.take_fault(Some(known))
    }

    /// It grows whenever all that is on the GPU is lost.
    pub(crate) fn generation(&self) -> u32 {
        self.0.shared.health.generation()
    }

    #[cfg(all(target_arch = "wasm32", feature = "window"))]
    pub(crate) fn is_open(&self) -> bool {
        self.link().is_some()
    }

    /// What a window's swap chain is made with, unless the device is closed or is a wgpu program's.
    pub(super) fn link(&self) -> Option<(Gpu, Origin)> {
        let Shared { health, closed, .. } = &*self.0.shared;
        if closed.load(Ordering::Relaxed) {
            return None;
        }
        // A lost device is opened again for the next job.
        let link = health.link().or_else(|| {
            self.wait_for_render_thread();
            health.link()
        })?;
        Some((link.gpu, link.origin?))
    }
}

impl PartialEq for Device {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Device {}

impl std::fmt::Debug for Device {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Device").field(self.adapter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn the_fault_of_a_call_is_on_record_when_it_returns() {
        let device = Device::new().unwrap();
        let unusable = wgpu::BufferDescriptor {
            label: None,
            size: 4,
            usage: wgpu::BufferUsages::empty(),
            mapped_at_creation: false,
        };
        for _ in 0..200 {
            let unusable = unusable.clone();
            device.try_call(move |executor| Ok(executor.gpu().device.create_buffer(&unusable)));
            assert!(matches!(device.take_fault(), Err(Error::InvalidOperation(_))));
        }
        assert!(device.try_call::<u8>(|_| panic!("a faulty job")).is_none());
        assert!(matches!(device.take_fault(), Err(Error::DeviceLost(_))));
        assert_eq!(device.wait_idle(), Ok(()), "it has been opened again");
    }
}
