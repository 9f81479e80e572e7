//! Buffer objects. Their bytes live here; `cache` keeps what is drawn of them on the GPU.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use super::identity::Identity;
use crate::error::{check_operation, check_value};
use crate::sync::lock;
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
    pub mapped: bool,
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
        let store = lock(&self.store);
        store.check_unmapped().map(|()| visit(&store.contents))
    }
}

impl Store {
    pub fn new(bytes: Vec<u8>, usage: BufferUsage) -> Self {
        let identity =
            if usage == BufferUsage::StaticDraw { Identity::lasting() } else { Identity::default() };
        let contents = Arc::new(Contents { bytes, identity });
        Self { contents, usage, access: BufferAccess::ReadWrite, mapped: false }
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

    pub fn check_unmapped(&self) -> Result<()> {
        check_operation(!self.mapped, "the buffer object is mapped")
    }

    /// `length` bytes at `offset`, if a program may copy them now.
    pub fn range(&self, offset: usize, length: usize) -> Result<Range<usize>> {
        let end = offset.saturating_add(length);
        check_value(end <= self.bytes().len(), "end of the range", end as f64, "at most the buffer's size")?;
        self.check_unmapped()?;
        Ok(offset..end)
    }
}
