//! Reads a front buffer back and puts it in its window.
//!
//! This is slow beside a flush, and some programs flush after every point. So a thread of its own does
//! it, and passes over each request that a newer one has replaced.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use web_time::Instant;

use super::host::{Extent, Host};
use crate::record::resource::{Canvas, Palette};
use crate::record::{Command, Read, ReadSource, Side};
use crate::sync::lock;
use crate::wait::wait_for;
use crate::{Device, Error, Image, Result};

/// The least time between two pictures that nobody waits for.
const REST: Duration = Duration::from_millis(8);

pub(crate) struct Painter {
    shared: Arc<Shared>,
    /// Started by the first request.
    thread: Mutex<Option<JoinHandle<()>>>,
}

struct Shared {
    device: Device,
    host: Arc<dyn Host>,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    wanted: Option<ReadSource>,
    /// The numbers of the last request, and of the last that has been dealt with.
    requested: u64,
    done: u64,
    /// The last request that should be dealt with at once.
    urgent: u64,
    is_ending: bool,
}

impl Painter {
    pub fn new(device: &Device, host: Arc<dyn Host>) -> Self {
        let shared =
            Shared { device: device.clone(), host, state: Mutex::default(), changed: Condvar::new() };
        Self { shared: Arc::new(shared), thread: Mutex::new(None) }
    }

    /// Has the front buffer shown, with all that has been submitted so far.
    pub fn request(&self, canvas: Canvas, palette: Option<Palette>, is_urgent: bool) -> Result<()> {
        self.start()?;
        let mut state = lock(&self.shared.state);
        state.requested += 1;
        if is_urgent {
            state.urgent = state.requested;
        }
        if state.wanted.replace(ReadSource::Picture(canvas, Side::Front, palette)).is_none() || is_urgent {
            self.shared.changed.notify_all();
        }
        Ok(())
    }

    fn start(&self) -> Result<()> {
        let mut thread = lock(&self.thread);
        if thread.is_none() {
            let shared = self.shared.clone();
            *thread =
                std::thread::Builder::new().name("relicgl painter".into()).spawn(move || shared.serve()).ok();
        }
        thread.as_ref().map(drop).ok_or(Error::OutOfMemory("the thread that shows pictures"))
    }

    /// Waits until the pictures requested so far are in the window.
    pub fn await_pictures(&self) {
        let mut state = lock(&self.shared.state);
        let last = state.requested;
        if state.done < last {
            state.urgent = last;
            self.shared.changed.notify_all();
            drop(self.shared.wait_while(state, |state| state.done < last));
        }
    }

    /// Waits for the swap chain's frames too.
    pub fn await_all(&self) {
        self.await_pictures();
        if self.shared.host.expects_frames() {
            self.shared.device.wait_for_render_thread();
            self.shared.host.await_frames();
        }
    }

    /// Shows the last picture, and ends the thread.
    pub fn stop(&self) {
        lock(&self.shared.state).is_ending = true;
        self.shared.changed.notify_all();
        lock(&self.thread).take().map(JoinHandle::join);
    }
}

impl Shared {
    fn wait_while<'a>(
        &self,
        state: MutexGuard<'a, State>,
        condition: impl FnMut(&mut State) -> bool,
    ) -> MutexGuard<'a, State> {
        self.changed.wait_while(state, condition).unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self) {
        let mut has_warned = false;
        loop {
            let is_idle = |state: &mut State| state.wanted.is_none() && !state.is_ending;
            let mut state = self.wait_while(lock(&self.state), is_idle);
            let (Some(source), number) = (state.wanted.take(), state.requested) else { return };
            drop(state);

            let start = Instant::now();
            // A panic must not leave callers waiting.
            let painted = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.paint(source)));
            if let Ok(Err(reason)) = painted
                && self.host.extent() != Extent::Gone
                && !std::mem::replace(&mut has_warned, true)
            {
                log::warn!("a picture cannot be put in the window: {reason}");
            }

            let mut state = lock(&self.state);
            state.done = number;
            self.changed.notify_all();
            let can_rest = |state: &mut State| state.urgent <= number && !state.is_ending;
            drop(self.changed.wait_timeout_while(state, start.elapsed().clamp(REST, 8 * REST), can_rest));
        }
    }

    fn paint(&self, source: ReadSource) -> Result<(), String> {
        let (ReadSource::Picture(canvas, ..), Extent::Size(size)) = (&source, self.host.extent()) else {
            return Ok(());
        };
        let (drawn_size, (reply, pixels)) = (canvas.size, futures_channel::oneshot::channel());
        let mut recording = self.device.spare_recording();
        recording.commands.push(Command::Read(Box::new(Read { source, reply })));
        self.device.enqueue(recording);
        // With no reply the device has a fault, which the program's next flush reports.
        let Some(Ok(pixels)) = wait_for(pixels) else { return Ok(()) };
        // An older frame must not land on top of this picture.
        self.host.await_frames();
        let pixels = pixels.to_vec().map_err(|error| error.to_string())?;
        self.host.put(&Image::new(drawn_size, pixels), size)
    }
}
