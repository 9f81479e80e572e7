//! What has gone wrong on a device, and which opening of it is the present one.
//!
//! Each loss starts a new generation. Whatever was made on the GPU in an earlier one is void.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use super::Gpu;
use super::adapter::Origin;
use super::stock::Stock;
use crate::sync::lock;
use crate::{Error, Result};

/// What a caller's thread uses of an open device.
#[derive(Clone)]
pub(super) struct Link {
    pub gpu: Gpu,
    /// Absent on a wgpu program's device.
    pub origin: Option<Origin>,
    pub stock: Arc<Stock>,
}

#[derive(Default)]
pub(super) struct Health {
    /// It changes only under the lock.
    generation: AtomicU32,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    /// Absent from a loss until the device is open again.
    link: Option<Link>,
    /// What went wrong since a command last reported it, short of a loss.
    fault: Option<Error>,
    loss: Option<Error>,
    /// The device could not be opened again.
    is_down: bool,
    /// The generation that the last command to report a loss found.
    told: u32,
}

impl Health {
    pub fn generation(&self) -> u32 {
        self.generation.load(Ordering::Acquire)
    }

    pub fn link(&self) -> Option<Link> {
        lock(&self.record).link.clone()
    }

    /// Takes a device that has just been opened, and returns its generation.
    pub fn opened(&self, link: Link) -> u32 {
        let mut record = lock(&self.record);
        // What was recorded while it was down is as void as what came before.
        self.generation.fetch_add(std::mem::take(&mut record.is_down).into(), Ordering::Release);
        record.link = Some(link);
        self.generation()
    }

    /// Every command fails from now on, until the device is `opened`.
    pub fn stay_down(&self) {
        lock(&self.record).is_down = true;
    }

    /// Keeps the first fault of a generation, or its loss. What follows a loss is no news.
    pub fn report(&self, generation: u32, error: Error) {
        let mut record = lock(&self.record);
        if generation != self.generation() {
            return;
        }
        if matches!(error, Error::DeviceLost(_)) {
            log::error!("{error}");
            let link = record.link.take();
            record.is_down = link.as_ref().is_none_or(|link| link.origin.is_none());
            (record.loss, record.fault) = (Some(error), None);
            self.generation.fetch_add(1, Ordering::Release);
            // wgpu may call back as its objects go.
            drop(record);
        } else if record.fault.is_none() {
            log::error!("{error}");
            record.fault = Some(error);
        }
    }

    /// Fails with a fault, or with a loss since the generation `known`, which is brought up to date.
    /// Without that, it fails with a loss that nobody has been told of.
    pub fn take_fault(&self, known: Option<&AtomicU32>) -> Result<()> {
        let (record, generation) = (&mut *lock(&self.record), self.generation());
        let told = std::mem::replace(&mut record.told, generation);
        let known = known.map_or(told, |known| known.swap(generation, Ordering::Relaxed));
        match &record.loss {
            Some(loss) if record.is_down || known != generation => Err(loss.clone()),
            _ => record.fault.take().map_or(Ok(()), Err),
        }
    }
}
