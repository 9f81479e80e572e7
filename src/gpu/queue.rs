//! The render thread, which does a device's jobs in order.

use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::{Builder, JoinHandle};

use super::adapter;
use super::executor::Executor;
use super::parallel::STACK_BYTES;
use super::worker::{Job, Worker};
use crate::{Error, Result};

/// Recordings that may wait for the thread. More would only add latency.
const LENGTH: usize = 1;

pub(super) struct Queue {
    // The sender goes first, which ends the thread that is joined next.
    jobs: SyncSender<Job>,
    _thread: Joined,
}

struct Joined(Option<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.take().map(JoinHandle::join);
    }
}

impl Queue {
    pub fn start(worker: Worker) -> Result<Self> {
        let (jobs, queue) = sync_channel(LENGTH);
        let thread = Builder::new().name("relicgl render".into()).stack_size(STACK_BYTES);
        let thread = thread.spawn(move || serve(worker, &queue));
        Ok(Self { jobs, _thread: Joined(Some(thread.map_err(|_| Error::OutOfMemory("the render thread"))?)) })
    }

    /// Waits only if the thread is behind.
    pub fn send(&self, job: Job) -> Result<()> {
        self.jobs.send(job).map_err(|_| Error::DeviceLost("the render thread has ended".into()))
    }
}

/// Does each job, until the sender is gone.
fn serve(mut worker: Worker, jobs: &Receiver<Job>) {
    loop {
        let job = match worker.until_chores() {
            Some(time) => jobs.recv_timeout(time),
            None => jobs.recv().map_err(RecvTimeoutError::from),
        };
        match job {
            Ok(job) => {
                if let Some(features) = worker.begin_reopening() {
                    worker.end_reopening(features, pollster::block_on(adapter::open(features)));
                }
                worker.work(job);
            }
            Err(RecvTimeoutError::Timeout) => worker.tend(Executor::do_chores),
            Err(RecvTimeoutError::Disconnected) => return worker.tend(Executor::close),
        }
    }
}
