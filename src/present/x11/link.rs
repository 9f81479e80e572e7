//! A connection to an X server, and the frames that have yet to arrive in its windows.
//!
//! A GPU's swap chain queues its frames, and wgpu cannot tell when one is shown. The server can: it
//! reports the damage that each does to the window.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use x11rb::connection::Connection;

use super::extension::{damage, ignore_grabs};
use crate::sync::lock;

/// No swap chain holds more frames than this.
const LONGEST_QUEUE: u8 = 3;
/// A frame that takes longer than this was passed over, or its window is covered.
const LONGEST_WAIT: Duration = Duration::from_millis(100);
const POLLING_PERIOD: Duration = Duration::from_micros(250);

/// A connection for the hosts of any number of windows.
pub struct Link<C> {
    pub(super) connection: C,
    /// The code of DAMAGE's event, if such events can be had.
    damage_event: Option<u8>,
    /// For each damage object.
    queues: Mutex<HashMap<u32, Queue>>,
}

#[derive(Default)]
struct Queue {
    length: u8,
    /// A wait was in vain, and no frame has arrived since.
    is_silent: bool,
}

impl<C: Connection> Link<C> {
    /// For a connection that nothing else uses.
    pub fn own(connection: C) -> Arc<Self> {
        ignore_grabs(&connection);
        Arc::new(Self { damage_event: damage::start(&connection), connection, queues: Mutex::default() })
    }

    /// For a program's connection. Its events are the program's, so frames cannot be waited for.
    pub fn borrowed(connection: C) -> Arc<Self> {
        Arc::new(Self { connection, damage_event: None, queues: Mutex::default() })
    }

    /// Starts to count the frames of a window, and gives the damage object that stands for the count.
    pub(super) fn count_frames(&self, window: u32) -> Option<u32> {
        self.damage_event?;
        let id = self.connection.generate_id().ok()?;
        damage::create(&self.connection, id, window)?;
        // A new object reports the whole window, which is no frame.
        self.queues().insert(id, Queue::default());
        Some(id)
    }

    pub(super) fn stop_counting(&self, id: u32) {
        damage::destroy(&self.connection, id);
        self.queues().remove(&id);
    }

    pub(super) fn expect_frame(&self, id: u32) {
        self.queues().entry(id).and_modify(|queue| queue.length = LONGEST_QUEUE.min(queue.length + 1));
    }

    pub(super) fn expected_frames(&self, id: u32) -> u8 {
        self.queues().get(&id).filter(|queue| !queue.is_silent).map_or(0, |queue| queue.length)
    }

    pub(super) fn await_frames(&self, id: u32) {
        let mut last_change = (0, Instant::now());
        while let expected @ 1.. = self.expected_frames(id) {
            if expected != last_change.0 {
                last_change = (expected, Instant::now());
            } else if last_change.1.elapsed() > LONGEST_WAIT {
                self.queues().insert(id, Queue { length: 0, is_silent: true });
            }
            std::thread::sleep(POLLING_PERIOD);
        }
    }

    /// The queues, by the events that have arrived.
    fn queues(&self) -> MutexGuard<'_, HashMap<u32, Queue>> {
        let mut queues = lock(&self.queues);
        while let Some(code) = self.damage_event
            && let Ok(Some(event)) = self.connection.poll_for_raw_event()
        {
            if let Some(queue) = damage::ended_by(event.as_ref(), code).and_then(|id| queues.get_mut(&id)) {
                // After a silence, the frames that were expected meanwhile may never come.
                let length = if queue.is_silent { 0 } else { queue.length.saturating_sub(1) };
                *queue = Queue { length, is_silent: false };
            }
        }
        queues
    }
}
