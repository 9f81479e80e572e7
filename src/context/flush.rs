//! Getting a context's work done, and its results back.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use futures_channel::oneshot;

use super::Context;
use crate::draw::Outlet;
use crate::record::pixels::Fetched;
use crate::record::{Command, Fill, Read, ReadSource, Recording, Side, Sides, StagedBytes, Stager};
use crate::statistics::Counters;
use crate::wait::wait;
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

/// Tells a context, or a future that it gave out, of its device's faults. They hear of each loss once.
#[derive(Clone)]
pub(super) struct Listener {
    device: Device,
    known_generation: Arc<AtomicU32>,
}

impl Listener {
    pub fn new(device: &Device, generation: u32) -> Self {
        Self { device: device.clone(), known_generation: Arc::new(generation.into()) }
    }

    fn take_fault(&self) -> Result<()> {
        self.device.take_fault_since(&self.known_generation)
    }

    /// It also fails if any work before the read has.
    async fn receive(self, pixels: oneshot::Receiver<Fetched>) -> Result<Fetched> {
        let pixels = pixels.await.inspect_err(|_| self.device.wait_for_render_thread());
        self.take_fault().and(pixels.map_err(|_| Error::DeviceLost("it returned no pixels".into())))
    }
}

impl Context {
    /// Hands what is recorded to the render thread. A failure of the device is reported by the
    /// next command that flushes or reads.
    pub(super) fn submit(&mut self) {
        self.engine.submit();
    }

    /// Fails if something has gone wrong on the device.
    fn take_fault(&mut self) -> Result<()> {
        let outcome = self.listener.take_fault();
        self.follow_device();
        outcome
    }

    /// Comes after all that was submitted has been waited for.
    pub(super) fn end_wait(&mut self) {
        self.follow_device();
        self.engine.recorder().note_wait();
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
        self.take_fault()
    }

    /// `glFinish`: flushes, and waits until the work is done and, on X11, is in the window.
    pub fn finish(&mut self) -> Result<()> {
        self.flush()?;
        let outcome = wait("finish_async", self.idle());
        self.framebuffer().inspect(|framebuffer| framebuffer.await_all());
        self.end_wait();
        outcome
    }

    /// Flushes at once, and ends when that work is done. The future does not borrow the context.
    pub fn finish_async(&mut self) -> impl Future<Output = Result<()>> + Send + use<> {
        let idle = self.flush().map(|()| self.idle());
        async { idle?.await }
    }

    fn idle(&self) -> impl Future<Output = Result<()>> + use<> {
        let (idle, listener) = (self.device.idle(), self.listener.clone());
        async move {
            idle.await;
            listener.take_fault()
        }
    }

    /// Makes the back buffer the front one, shows it, and flushes. The back buffer keeps its picture.
    /// A single-buffered framebuffer is only shown.
    pub fn swap_buffers(&mut self) -> Result<()> {
        self.check_outside_begin()?;
        self.store_drawn_object();
        let draw = self.draw_surface()?;
        let (framebuffer, canvas) = (draw.framebuffer.clone(), draw.canvas.clone());
        framebuffer.swap_and_show(canvas, |commands| self.submit_showing(commands.into_iter().flatten()));
        self.take_fault()?;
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
        let image = wait("image_async", self.image_async());
        self.end_wait();
        image
    }

    /// [`image`](Self::image), without blocking. It gives the picture as it is at this call. The future does not
    /// borrow the context, so drawing can go on.
    ///
    /// ```
    /// use relicgl::{Buffers, Context};
    ///
    /// # pollster::block_on(async {
    /// let mut gl = Context::headless_async(8, 8).await?;
    /// gl.clear_color([0.0, 0.0, 1.0, 1.0])?;
    /// gl.clear(Buffers::COLOR)?;
    /// assert_eq!(gl.image_async().await?.pixel(0, 0), [0, 0, 255, 255]);
    /// # Ok::<(), relicgl::Error>(()) }).unwrap();
    /// ```
    pub fn image_async(&mut self) -> impl Future<Output = Result<Image>> + Send + use<> {
        let (started, listener) = (self.send_for_image(), self.listener.clone());
        async move {
            let (size, pixels) = started?;
            Ok(Image::new(size, listener.receive(pixels).await?.to_vec()?))
        }
    }

    fn send_for_image(&mut self) -> Result<([u32; 2], oneshot::Receiver<Fetched>)> {
        self.check_outside_begin()?;
        let draw = self.draw_surface()?;
        let size = draw.canvas.size;
        let source =
            ReadSource::Picture(draw.canvas.clone(), self.picture_side(), draw.framebuffer.palette());
        Ok((size, self.send_for(source)))
    }

    /// What this context has done so far. It flushes, and waits for the render thread.
    pub fn statistics(&mut self) -> Statistics {
        self.submit();
        self.device.wait_for_render_thread();
        self.counters.read()
    }

    /// Starts all that is recorded, and then a read of `source`.
    pub(super) fn send_for(&mut self, source: ReadSource) -> oneshot::Receiver<Fetched> {
        let (reply, pixels) = oneshot::channel();
        self.engine.recorder().push(Command::Read(Box::new(Read { source, reply })));
        self.submit();
        self.follow_device();
        pixels
    }

    /// Runs all that is recorded, and waits for the pixels of `source`. It also fails if any work
    /// before it has.
    pub(super) async fn read_back(&mut self, source: ReadSource) -> Result<Fetched> {
        let pixels = self.listener.clone().receive(self.send_for(source)).await;
        self.end_wait();
        pixels
    }
}
