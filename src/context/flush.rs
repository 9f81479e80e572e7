//! Getting a context's work done, and its results back.

use super::Context;
use crate::record::pixels::Fetched;
use crate::record::{Command, Read, ReadSource, Side};
use crate::{Error, Image, Result, Statistics};

impl Context {
    /// Hands what is recorded to the render thread. A failure of the device is reported by the
    /// next command that flushes or reads.
    pub(crate) fn submit(&mut self) {
        let recording = &self.recorder.recording;
        if recording.commands.is_empty() && recording.statistics == Statistics::default() {
            return;
        }
        let mut recording = self.recorder.take(self.device.spare_recording());
        recording.counters = Some(self.counters.clone());
        self.prepared.forget_recording();
        self.device.enqueue(recording);
    }

    /// Submits, and shows the front buffer if it has been drawn on.
    pub(super) fn show_front(&mut self) {
        if std::mem::take(&mut self.front_is_newer)
            && let Some([draw, _]) = &self.surfaces
            && let Some(show) = draw.framebuffer.showing(draw.canvas.clone())
        {
            self.recorder.push(show);
        }
        self.submit();
    }

    /// `glFlush`: starts all pending work, and shows the front buffer if it has been drawn on.
    pub fn flush(&mut self) -> Result<()> {
        self.check_outside_begin()?;
        self.show_front();
        self.device.take_fault()
    }

    /// `glFinish`: flushes, and waits until the work is done.
    pub fn finish(&mut self) -> Result<()> {
        self.flush()?;
        self.device.wait_idle()
    }

    /// Makes the back buffer the front one, shows it, and flushes. The back buffer keeps its picture.
    /// A single-buffered framebuffer is only shown.
    pub fn swap_buffers(&mut self) -> Result<()> {
        self.check_outside_begin()?;
        let draw = self.draw_surface()?;
        let commands = draw.framebuffer.swapping(draw.canvas.clone());
        commands.for_each(|command| self.recorder.push(command));
        self.front_is_newer = false;
        self.flush()?;
        self.see_sizes()
    }

    /// The colour buffer that `image` and the like take: the one being drawn.
    pub(crate) fn picture_side(&self) -> Side {
        *self.drawn_sides().last().unwrap_or(&Side::Front)
    }

    /// The picture in the colour buffer that is being drawn, through the palette if there is one.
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

    /// Runs all that is recorded, and waits for the pixels of `source`. It also fails if any work
    /// before it has.
    pub(super) fn read_back(&mut self, source: ReadSource) -> Result<Fetched> {
        let (reply, pixels) = std::sync::mpsc::sync_channel(1);
        self.recorder.push(Command::Read(Box::new(Read { source, reply })));
        self.submit();
        let pixels = pixels.recv().inspect_err(|_| self.device.wait_for_render_thread());
        self.device.take_fault()?;
        pixels.map_err(|_| Error::DeviceLost("it returned no pixels".into()))
    }
}
