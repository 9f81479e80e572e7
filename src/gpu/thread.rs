//! The render thread, and what it shares with the threads that give it work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Gpu;
use super::adapter::{self, Origin};
use super::executor::Executor;
use super::health::{Health, Link};
use crate::record::Recording;
use crate::statistics::Counters;
use crate::sync::lock;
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
    Call(Call, Option<SyncSender<()>>),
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
    /// The optional features to open a device with. A wgpu program's is not opened again.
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

    /// Does each job, until the last sender is gone.
    pub fn serve(mut self, jobs: &Receiver<Job>) {
        loop {
            let job = match self.executor.as_ref().and_then(|(executor, _)| executor.until_chores()) {
                Some(time) => jobs.recv_timeout(time),
                None => jobs.recv().map_err(RecvTimeoutError::from),
            };
            self.drop_if_lost();
            if job.is_ok() && self.executor.is_none() {
                self.reopen();
            }
            match job {
                Ok(Job::Call(call, _caller)) => self.watch(call),
                Ok(Job::Run(recording)) => self.run(recording),
                Err(RecvTimeoutError::Timeout) => self.watch(Executor::do_chores),
                Err(RecvTimeoutError::Disconnected) => return self.watch(Executor::close),
            }
            // This ends the wait for its counts.
            self.drop_if_lost();
        }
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
        if let Some((executor, generation)) = &mut self.executor
            && let Err(error) = executor.gpu().clone().watch(|| work(executor))
        {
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

    /// It takes a new instance, so that surfaces are made again and a GPU that has gone is not listed.
    fn reopen(&mut self) {
        let is_due = self.last_failure.is_none_or(|then| then.elapsed() >= REOPENING_PERIOD);
        let Some(features) = self.features.filter(|_| is_due && !self.shared.closed.load(Ordering::Relaxed))
        else {
            return self.shared.health.stay_down();
        };
        let opened = adapter::open(features).and_then(|(gpu, origin)| {
            let name = gpu.device.adapter_info().name;
            gpu.clone().watch(|| self.adopt(gpu, Some(origin))).map(|()| name)
        });
        match (&opened, self.last_failure) {
            (Ok(name), _) => log::warn!("the device is open again, on {name}"),
            (Err(error), None) => log::error!("the device cannot be opened again yet: {error}"),
            (Err(_), Some(_)) => {}
        }
        self.last_failure = opened.is_err().then(Instant::now);
        if self.executor.is_none() {
            self.shared.health.stay_down();
        }
    }
}
