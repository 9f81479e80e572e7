//! The render thread, and what it shares with the threads that give it work.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender};

use super::executor::Executor;
use crate::record::Recording;
use crate::statistics::Counters;
use crate::sync::lock;
use crate::{Error, Result};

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
    /// What went wrong since a command last reported it. A lost device stays here.
    fault: Mutex<Option<Error>>,
}

impl Shared {
    /// Keeps the first fault, unless a later one is the loss of the device.
    pub fn report(&self, error: Error) {
        let is_loss = |error: &Error| matches!(error, Error::DeviceLost(_));
        let mut fault = lock(&self.fault);
        if fault.as_ref().is_none_or(|first| is_loss(&error) && !is_loss(first)) {
            log::error!("{error}");
            *fault = Some(error);
        }
    }

    pub fn take_fault(&self) -> Result<()> {
        match &mut *lock(&self.fault) {
            Some(lost @ Error::DeviceLost(_)) => Err(lost.clone()),
            fault => fault.take().map_or(Ok(()), Err),
        }
    }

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

/// Does each job, until the last sender is gone.
pub(super) fn serve(mut executor: Executor, jobs: &Receiver<Job>, shared: &Shared) {
    loop {
        let job = match executor.until_chores() {
            Some(time) => jobs.recv_timeout(time),
            None => jobs.recv().map_err(RecvTimeoutError::from),
        };
        match job {
            Ok(Job::Call(call, _caller)) => watch(&mut executor, shared, call),
            Ok(Job::Run(mut recording)) => watch(&mut executor, shared, |executor| {
                let outcome = executor.run(&mut recording);
                shared.recycle(recording);
                outcome
            }),
            Err(RecvTimeoutError::Timeout) => watch(&mut executor, shared, Executor::do_chores),
            Err(RecvTimeoutError::Disconnected) => return watch(&mut executor, shared, Executor::close),
        }
    }
}

/// Does `work`, and puts on record what went wrong in it or in wgpu.
fn watch(executor: &mut Executor, shared: &Shared, work: impl FnOnce(&mut Executor) -> Result<()>) {
    if let Err(error) = executor.gpu().clone().watch(|| work(executor)) {
        shared.report(error);
    }
}
