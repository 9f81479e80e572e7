//! Buffer objects. Their bytes live here; `cache` keeps what is drawn of them on the GPU.

use std::ops::{Deref, Range};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use futures_channel::oneshot::Receiver;

use super::identity::Identity;
use crate::error::{check_operation, check_value};
use crate::record::pixels::Fetched;
use crate::sync::lock;
use crate::wait::wait;
use crate::{BufferAccess, BufferUsage, Result};

pub(crate) struct Buffer {
    pub name: u32,
    store: Mutex<Store>,
    /// Counts the times that the store has been lent out, and so may have changed.
    version: AtomicU64,
}

pub(crate) struct Store {
    /// Draws hold this without the lock; a change meanwhile goes to a copy.
    contents: Arc<Contents>,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    pub mapping: Option<Mapping>,
    /// Reads of the framebuffer whose pixels have still to be put in, the oldest first.
    arriving: Vec<Arrival>,
}

pub(crate) struct Mapping {
    pub range: Range<usize>,
    pub is_flushed_explicitly: bool,
}

/// Pixels to come, and what writes them among a buffer's bytes.
type Arrival = (Receiver<Fetched>, Box<dyn FnOnce(Fetched, &mut [u8]) + Send>);

/// Each holds memory of the device until its pixels are put in.
const MAX_ARRIVING: usize = 8;

/// The bytes of a buffer object from some offset on, as they were when they were asked for.
#[derive(Clone)]
pub struct BufferBytes {
    pub(crate) contents: Arc<Contents>,
    pub(crate) offset: usize,
}

impl Deref for BufferBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.contents.bytes.get(self.offset..).unwrap_or_default()
    }
}

impl std::fmt::Debug for BufferBytes {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "BufferBytes({})", self.len())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub bytes: Vec<u8>,
    pub identity: Identity,
}

impl Buffer {
    pub fn new(name: u32) -> Arc<Self> {
        let store = Mutex::new(Store::new(Vec::new(), BufferUsage::StaticDraw));
        Arc::new(Self { name, store, version: AtomicU64::new(0) })
    }

    pub fn store(&self) -> MutexGuard<'_, Store> {
        let store = lock(&self.store);
        self.version.fetch_add(1, Relaxed);
        store
    }

    #[inline]
    pub fn version(&self) -> u64 {
        self.version.load(Relaxed)
    }

    pub fn contents(&self) -> Result<Arc<Contents>> {
        self.with_contents(Arc::clone)
    }

    #[inline]
    pub fn with_contents<R>(&self, visit: impl FnOnce(&Arc<Contents>) -> R) -> Result<R> {
        let mut store = lock(&self.store);
        store.make_ready().map(|()| visit(&store.contents))
    }
}

impl Store {
    pub fn new(bytes: Vec<u8>, usage: BufferUsage) -> Self {
        let identity =
            if usage == BufferUsage::StaticDraw { Identity::lasting() } else { Identity::default() };
        let contents = Arc::new(Contents { bytes, identity });
        Self { contents, usage, access: BufferAccess::ReadWrite, mapping: None, arriving: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.contents.bytes.len()
    }

    /// Has `put` write some pixels before anything else sees the bytes.
    pub fn expect(
        &mut self,
        pixels: Receiver<Fetched>,
        put: impl FnOnce(Fetched, &mut [u8]) + Send + 'static,
    ) -> Result<()> {
        if self.arriving.len() == MAX_ARRIVING {
            self.await_arrivals()?;
        }
        self.arriving.push((pixels, Box::new(put)));
        Ok(())
    }

    /// Comes before the bytes are used. It fails if they are mapped.
    #[inline]
    pub fn make_ready(&mut self) -> Result<()> {
        self.check_unmapped()?;
        if self.arriving.is_empty() { Ok(()) } else { self.await_arrivals() }
    }

    /// If no pixels come, the device has a fault for the next flush to report.
    #[cold]
    fn await_arrivals(&mut self) -> Result<()> {
        while let Some((pixels, _)) = self.arriving.first_mut() {
            let pixels = wait("finish_async", async { Ok(pixels.await) })?;
            if let (Ok(pixels), (_, put)) = (pixels, self.arriving.remove(0)) {
                put(pixels, self.bytes_mut());
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.contents.bytes
    }

    /// The bytes to change. What the GPU holds of them is forgotten.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        let contents = Arc::make_mut(&mut self.contents);
        contents.identity.renew();
        &mut contents.bytes
    }

    /// Gives the bytes away for a command's length, so that it runs without the lock. Meanwhile there are none.
    pub fn lend(&mut self) -> Result<Vec<u8>> {
        self.make_ready()?;
        self.bytes_mut();
        Ok(std::mem::take(&mut Arc::make_mut(&mut self.contents).bytes))
    }

    /// Takes back what `lend` gave, unless the buffer has been given other data since.
    pub fn take_back(&mut self, bytes: Vec<u8>) {
        if self.len() == 0 {
            Arc::make_mut(&mut self.contents).bytes = bytes;
        }
    }

    pub fn check_unmapped(&self) -> Result<()> {
        check_operation(self.mapping.is_none(), "the buffer object is mapped")
    }

    /// `length` bytes at `offset`, if a program may copy them now.
    pub fn range(&mut self, offset: usize, length: usize) -> Result<Range<usize>> {
        let end = offset.saturating_add(length);
        check_value(end <= self.len(), "end of the range", end as f64, "at most the buffer's size")?;
        self.make_ready()?;
        Ok(offset..end)
    }
}
