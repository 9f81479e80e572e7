//! What the user is told at the end.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::device;
use crate::settings::{self, SETTINGS};

/// The frames that have ended, on all drawables together.
static FRAMES: AtomicU64 = AtomicU64::new(0);

/// The number of the frame that is ending, from 1.
pub fn count_frame() -> u64 {
    FRAMES.fetch_add(1, Relaxed) + 1
}

/// Called at exit, which a program that reached the frame to save never gets to.
pub(super) fn warn_if_unsaved() {
    if let Some(frame) = SETTINGS.save_frame {
        log::warn!("frame {frame} was not saved: the program ended after {}", FRAMES.load(Relaxed));
    }
}

pub(super) fn print_statistics() {
    if let Some(device) = device::running().filter(|_| SETTINGS.statistics) {
        settings::print(&format!("relicgl statistics:\n{}", device.statistics()));
    }
}
