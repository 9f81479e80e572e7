//! The render thread, and what it shares with the threads that give it work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender};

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
    for job in jobs {
        match job {
            Job::Call(call, _caller) => watch(&mut executor, shared, call),
            Job::Run(mut recording) => watch(&mut executor, shared, |executor| {
                let outcome = executor.run(&mut recording);
                shared.recycle(recording);
                outcome
            }),
        }
    }
    executor.gpu().wait(None);
}

/// Does `work`, and puts on record what went wrong in it or in wgpu.
fn watch(executor: &mut Executor, shared: &Shared, work: impl FnOnce(&mut Executor) -> Result<()>) {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    // Scopes catch this thread's errors only, so a program that shares the device keeps its own.
    let scopes =
        [Validation, Internal, OutOfMemory].map(|filter| executor.gpu().device.push_error_scope(filter));
    let outcome = catch_unwind(AssertUnwindSafe(|| work(executor)))
        .unwrap_or_else(|_| Err(Error::DeviceLost("the render thread panicked".into())));
    // What fails for want of memory leaves invalid objects, so that error is the one that counts.
    let errors = scopes.into_iter().rev().map(|scope| pollster::block_on(scope.pop()));
    match (errors.fold(None, Option::or), outcome) {
        (None, Ok(())) => {}
        (None, Err(error)) => shared.report(error),
        (Some(wgpu::Error::OutOfMemory { .. }), _) => shared.report(Error::OutOfMemory("work on the device")),
        (Some(error), _) => {
            if lock(&shared.fault).is_none() {
                log::error!("wgpu: {error}");
            }
            shared.report(Error::InvalidOperation(
                "wgpu refused some work, which was not drawn; the log says why",
            ));
        }
    }
}
