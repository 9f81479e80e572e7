//! Getting a context's work done, and its results back.

use std::sync::Arc;

use super::Context;
use crate::draw::Outlet;
use crate::record::pixels::Fetched;
use crate::record::{Command, Fill, Read, ReadSource, Recording, Side, Sides, StagedBytes, Stager};
use crate::statistics::Counters;
use crate::{Device, Error, Image, Result, Statistics};

/// Hands a context's recordings to its device.
pub(super) struct Queue {
    pub device: Device,
    pub counters: Arc<Counters>,
}

impl Stager for Queue {
    fn stage(&self, length: usize, fill: Fill) -> Option<StagedBytes> {
        self.device.stage_bytes(length, fill)
    }
}

impl Outlet for Queue {
    fn spare(&self) -> Recording {
        self.device.spare_recording()
    }

    fn accept(&self, recording: Recording) {
        self.device.enqueue(Recording { counters: Some(self.counters.clone()), ..recording });
    }
}

impl Context {
    /// Hands what is recorded to the render thread. A failure of the device is reported by the
    /// next command that flushes or reads.
    pub(super) fn submit(&mut self) {
        self.engine.submit();
    }

    /// `outcome`, unless something has gone wrong on the device. Each context hears of a loss once.
    fn unless_faulty<T>(&mut self, outcome: Result<T>) -> Result<T> {
        self.device
            .take_fault_since(&mut self.known_generation)
            .and(outcome)
            .inspect_err(|_| self.follow_device())
    }

    /// After a loss, has later commands put on the GPU again what they need. It must come between
    /// primitives. Work that is recorded before it is void.
    pub(super) fn follow_device(&mut self) {
        self.stale |= self.engine.follow_device(self.device.generation());
    }

    /// Submits, and shows the front buffer if it has been drawn on.
    pub(super) fn show_front(&mut self) {
        self.store_drawn_object();
        self.forget_shared();
        let is_newer = self.engine.take_front_is_newer();
        match &self.surfaces {
            Some([draw, _]) if is_newer => {
                let (framebuffer, canvas) = (draw.framebuffer.clone(), draw.canvas.clone());
                framebuffer.show_flushed(canvas, |show| self.submit_showing(show));
            }
            _ => self.submit(),
        }
    }

    fn submit_showing(&mut self, commands: impl IntoIterator<Item = Command>) {
        commands.into_iter().for_each(|command| self.engine.recorder().push(command));
        self.engine.take_front_is_newer();
        self.submit();
    }

    /// `glFlush`: starts all pending work, and shows the front buffer if it has been drawn on.
    pub fn flush(&mut self) -> Result<()> {
        self.check_outside_begin()?;
        self.show_front();
        if self.bindings.has_shared {
            self.device.wait_for_render_thread();
        }
        self.unless_faulty(Ok(()))
    }

    /// `glFinish`: flushes, and waits until the work is done and, on X11, is in the window.
    pub fn finish(&mut self) -> Result<()> {
        self.flush()?;
        self.device.wait_for_gpu();
        self.engine.recorder().note_wait();
        self.framebuffer().inspect(|framebuffer| framebuffer.await_all());
        self.unless_faulty(Ok(()))
    }

    /// Makes the back buffer the front one, shows it, and flushes. The back buffer keeps its picture.
    /// A single-buffered framebuffer is only shown.
    pub fn swap_buffers(&mut self) -> Result<()> {
        self.check_outside_begin()?;
        self.store_drawn_object();
        let draw = self.draw_surface()?;
        let (framebuffer, canvas) = (draw.framebuffer.clone(), draw.canvas.clone());
        framebuffer.swap_and_show(canvas, |commands| self.submit_showing(commands.into_iter().flatten()));
        self.unless_faulty(Ok(()))?;
        self.see_sizes()
    }

    /// The colour buffer that `image` and the like take: the one being drawn.
    pub(super) fn picture_side(&self) -> Side {
        self.picture_sides().iter().last().unwrap_or(Side::Front)
    }

    /// Those of the context's own framebuffer that are drawn into. The front one stands in for none.
    pub(super) fn picture_sides(&self) -> Sides {
        let sides = self.bindings.own_config.drawn_sides(self.bindings.own_buffers.0);
        if sides.is_empty() { Sides::of(&[Side::Front]) } else { sides }
    }

    /// The picture in the colour buffer that is being drawn, through the palette if there is one.
    /// It is that of the context's own framebuffer, even while an object is bound.
    pub fn image(&mut self) -> Result<Image> {
        self.check_outside_begin()?;
        let draw = self.draw_surface()?;
        let size = draw.canvas.size;
        let source =
            ReadSource::Picture(draw.canvas.clone(), self.picture_side(), draw.framebuffer.palette());
        Ok(Image::new(size, self.read_back(source)?.to_vec()?))
    }

    /// What this context has done so far. It flushes, and waits for the render thread.
    pub fn statistics(&mut self) -> Statistics {
        self.submit();
        self.device.wait_for_render_thread();
        self.counters.read()
    }

    /// Starts all that is recorded, and then a read of `source`.
    pub(super) fn send_for(&mut self, source: ReadSource) -> std::sync::mpsc::Receiver<Fetched> {
        let (reply, pixels) = std::sync::mpsc::sync_channel(1);
        self.engine.recorder().push(Command::Read(Box::new(Read { source, reply })));
        self.submit();
        pixels
    }

    /// Runs all that is recorded, and waits for the pixels of `source`. It also fails if any work
    /// before it has.
    pub(super) fn read_back(&mut self, source: ReadSource) -> Result<Fetched> {
        let pixels = self.send_for(source).recv().inspect_err(|_| self.device.wait_for_render_thread());
        self.engine.recorder().note_wait();
        self.unless_faulty(pixels.map_err(|_| Error::DeviceLost("it returned no pixels".into())))
    }
}
