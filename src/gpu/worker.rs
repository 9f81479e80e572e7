//! What does a device's jobs, and what it shares with the threads that give it work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures_channel::oneshot::Sender;
use web_time::Instant;

use super::Gpu;
use super::adapter::{AdapterInfo, Origin};
use super::executor::Executor;
use super::health::{Health, Link};
use crate::record::Recording;
use crate::statistics::Counters;
use crate::sync::lock;
use crate::wait::IS_BROWSER;
use crate::{Error, Result};

/// A GPU that is being reset cannot be opened for a while. This is the time between tries.
const REOPENING_PERIOD: Duration = Duration::from_millis(500);
/// Emptied recordings that are kept for their memory.
const SPARES: usize = 4;
/// A recording that has grown beyond this is not kept.
const SPARE_BYTES: usize = 64 << 20;

pub(super) type Call = Box<dyn FnOnce(&mut Executor) -> Result<()> + Send>;

#[expect(clippy::large_enum_variant, reason = "boxing would allocate for every recording")]
pub(super) enum Job {
    Run(Recording),
    /// The sender is dropped once any fault of the job is on record, which wakes its caller.
    Call(Call, Sender<()>),
}

#[derive(Default)]
pub(super) struct Shared {
    pub counters: Counters,
    spares: Mutex<Vec<Recording>>,
    pub health: Health,
    pub closed: AtomicBool,
}

impl Shared {
    pub fn spare_recording(&self) -> Recording {
        lock(&self.spares).pop().unwrap_or_default()
    }

    fn recycle(&self, mut recording: Recording) {
        self.counters.add(recording.statistics);
        recording.counters.as_ref().inspect(|counters| counters.add(recording.statistics));
        recording.clear();
        let mut spares = lock(&self.spares);
        let size = recording.bytes.capacity() + recording.indices.capacity() * size_of::<u32>();
        if spares.len() < SPARES && size <= SPARE_BYTES {
            spares.push(recording);
        }
    }
}

/// An executor, which is replaced when its device is lost.
pub(super) struct Worker {
    shared: Arc<Shared>,
    /// With its generation.
    executor: Option<(Executor, u32)>,
    /// The optional features to open a device with, unless that is under way. A wgpu program's is not opened again.
    features: Option<wgpu::Features>,
    last_failure: Option<Instant>,
}

impl Worker {
    pub fn new(shared: Arc<Shared>, gpu: Gpu, origin: Option<Origin>) -> Result<Self> {
        let features = origin.as_ref().map(|origin| origin.optional);
        let mut worker = Self { shared, executor: None, features, last_failure: None };
        worker.adopt(gpu, origin).map(|()| worker)
    }

    fn adopt(&mut self, gpu: Gpu, origin: Option<Origin>) -> Result<()> {
        let (executor, device, is_ours) = (Executor::new(gpu.clone())?, gpu.device.clone(), origin.is_some());
        let generation = self.shared.health.opened(Link { gpu, origin, stock: executor.stock() });
        let shared = Arc::downgrade(&self.shared);
        if is_ours {
            device.set_device_lost_callback(move |_, message| {
                shared.upgrade().inspect(|it| it.health.report(generation, Error::DeviceLost(message)));
            });
        }
        self.executor = Some((executor, generation));
        Ok(())
    }

    /// With no device, the job is dropped and its caller hears of the loss.
    pub fn work(&mut self, job: Job) {
        if self.executor.is_none() {
            self.shared.health.stay_down();
        }
        match job {
            Job::Call(call, _caller) => self.watch(call),
            Job::Run(recording) => self.run(recording),
        }
        // This ends the wait for its counts.
        self.drop_if_lost();
    }

    /// How long until `Executor::do_chores` is due, if there are any.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "the event loop does them"))]
    pub fn until_chores(&self) -> Option<Duration> {
        self.executor.as_ref()?.0.until_chores()
    }

    /// Does what no caller has asked for.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn tend(&mut self, chore: fn(&mut Executor) -> Result<()>) {
        self.drop_if_lost();
        self.watch(chore);
        self.drop_if_lost();
    }

    fn run(&mut self, mut recording: Recording) {
        if self.executor.as_ref().is_some_and(|(_, generation)| *generation != recording.generation) {
            recording.drop_what_is_void();
        }
        self.watch(|executor| executor.run(&mut recording));
        self.shared.recycle(recording);
    }

    /// Does `work` if the device is open, and puts on record what went wrong in it or in wgpu.
    fn watch(&mut self, work: impl FnOnce(&mut Executor) -> Result<()>) {
        let Some((executor, generation)) = &mut self.executor else { return };
        let gpu = executor.gpu().clone();
        #[cfg(target_arch = "wasm32")]
        let _late = LateErrors::new(&gpu, self.shared.clone(), *generation);
        if let Err(error) = gpu.watch(|| work(executor)) {
            self.shared.health.report(*generation, error);
        }
    }

    fn drop_if_lost(&mut self) {
        let present = self.shared.health.generation();
        if let Some((executor, _)) = self.executor.take_if(|(_, generation)| *generation != present) {
            let gpu = executor.gpu().clone();
            let end = || {
                drop(executor);
                Ok(())
            };
            gpu.watch(end).ok();
        }
    }

    /// Comes before each job. If the device is lost and another try is due, it gives the features to open one with,
    /// and `end_reopening` must follow.
    pub fn begin_reopening(&mut self) -> Option<wgpu::Features> {
        self.drop_if_lost();
        let is_due = self.executor.is_none()
            && self.last_failure.is_none_or(|then| then.elapsed() >= REOPENING_PERIOD)
            && !self.shared.closed.load(Ordering::Relaxed);
        self.features.take_if(|_| is_due)
    }

    pub fn end_reopening(&mut self, features: wgpu::Features, opened: Result<(Gpu, Origin)>) {
        self.features = Some(features);
        let opened = opened.and_then(|(gpu, origin)| {
            let name = AdapterInfo::new(gpu.device.adapter_info()).name().to_owned();
            gpu.clone().watch(|| self.adopt(gpu, Some(origin))).map(|()| name)
        });
        match (&opened, self.last_failure) {
            (Ok(name), _) => log::warn!("the device is open again, on {name}"),
            (Err(error), None) => log::error!("the device cannot be opened again yet: {error}"),
            (Err(_), Some(_)) => {}
        }
        // A browser that has no device to give may give one that is lost already.
        self.last_failure = (opened.is_err() || IS_BROWSER).then(Instant::now);
    }
}

/// A browser's errors from the work done while this lives. They are put on record when they come.
#[cfg(target_arch = "wasm32")]
struct LateErrors {
    scopes: Vec<wgpu::ErrorScopeGuard>,
    shared: Arc<Shared>,
    generation: u32,
}

#[cfg(target_arch = "wasm32")]
impl LateErrors {
    fn new(gpu: &Gpu, shared: Arc<Shared>, generation: u32) -> Self {
        Self {
            scopes: super::ALL_ERRORS.map(|kind| gpu.device.push_error_scope(kind)).into(),
            shared,
            generation,
        }
    }
}

#[cfg(target_arch = "wasm32")]
impl Drop for LateErrors {
    fn drop(&mut self) {
        let errors = Vec::from_iter(self.scopes.drain(..).rev().map(wgpu::ErrorScopeGuard::pop));
        let (shared, generation) = (self.shared.clone(), self.generation);
        wasm_bindgen_futures::spawn_local(async move {
            for error in errors {
                let Some(error) = error.await else { continue };
                return match super::refusal(&error) {
                    // It is too late to tell which object is invalid, so all are made again.
                    Error::OutOfMemory(_) => {
                        shared.health.report(generation, Error::DeviceLost("it ran out of memory".into()))
                    }
                    error => shared.health.report(generation, error),
                };
            }
        });
    }
}
