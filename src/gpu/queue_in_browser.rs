//! A browser has no render thread, so a device's jobs are done as they are given.

use std::sync::{Arc, Mutex};

use super::adapter;
use super::worker::{Job, Worker};
use crate::Result;
use crate::sync::lock;

pub(super) struct Queue(Arc<Mutex<Worker>>);

impl Queue {
    pub fn start(worker: Worker) -> Result<Self> {
        Ok(Self(Arc::new(Mutex::new(worker))))
    }

    /// Jobs are dropped while a lost device is being opened again.
    pub fn send(&self, job: Job) -> Result<()> {
        let mut worker = lock(&self.0);
        if let Some(features) = worker.begin_reopening() {
            let worker = self.0.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let opened = adapter::open(features).await;
                lock(&worker).end_reopening(features, opened);
            });
        }
        worker.work(job);
        Ok(())
    }
}
