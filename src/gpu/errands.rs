//! Results on their way back from the GPU. Each errand is a future, and they end in order.

use futures_channel::oneshot;

use super::Gpu;

/// The first `length` bytes of a buffer, unless the device is lost. It comes after the work that fills them is submitted.
pub(super) fn mapped(
    buffer: &wgpu::Buffer,
    length: u64,
) -> impl Future<Output = Option<wgpu::BufferView>> + use<> {
    let ((reply, answer), buffer) = (oneshot::channel(), buffer.clone());
    buffer.map_async(wgpu::MapMode::Read, ..length, move |result| _ = reply.send(result));
    async move {
        answer.await.ok()?.ok()?;
        buffer.get_mapped_range(..length).ok()
    }
}

/// wgpu calls back only when the device is polled, so the executor moves them on.
#[cfg(not(target_arch = "wasm32"))]
#[derive(Default)]
pub(super) struct Errands(std::collections::VecDeque<std::pin::Pin<Box<dyn Future<Output = ()> + Send>>>);

#[cfg(not(target_arch = "wasm32"))]
impl Errands {
    pub fn add(&mut self, errand: impl Future<Output = ()> + Send + 'static) {
        self.0.push_back(Box::pin(errand));
    }

    pub fn need_polling(&self) -> bool {
        !self.0.is_empty()
    }

    /// Ends those whose results have arrived.
    pub fn advance(&mut self) {
        while self.0.front_mut().is_some_and(|errand| crate::wait::poll_once(errand.as_mut()).is_some()) {
            self.0.pop_front();
        }
    }

    /// Waits until all that was submitted is done, and ends them.
    pub fn finish(&mut self, gpu: &Gpu) {
        gpu.wait(None);
        self.0.drain(..).for_each(|errand| _ = crate::wait::wait_briefly(errand));
    }
}

/// The browser's event loop moves them on. This holds the end of the last.
#[cfg(target_arch = "wasm32")]
#[derive(Default)]
pub(super) struct Errands(Option<oneshot::Receiver<()>>);

#[cfg(target_arch = "wasm32")]
impl Errands {
    pub fn add(&mut self, errand: impl Future<Output = ()> + Send + 'static) {
        let (running, end) = oneshot::channel();
        let before = self.0.replace(end);
        wasm_bindgen_futures::spawn_local(async move {
            if let Some(before) = before {
                before.await.ok();
            }
            errand.await;
            drop(running);
        });
    }

    pub fn need_polling(&self) -> bool {
        false
    }

    pub fn advance(&mut self) {}

    /// Holds later errands back until all that was submitted is done.
    pub fn finish(&mut self, gpu: &Gpu) {
        let (working, done) = oneshot::channel::<()>();
        gpu.queue.on_submitted_work_done(move || drop(working));
        self.add(async { _ = done.await });
    }
}
