//! Buffer objects. Their bytes live here; `cache` keeps what is drawn of them on the GPU.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use super::cache::Identity;
use crate::error::{check_operation, check_value};
use crate::sync::lock;
use crate::{BufferAccess, BufferUsage, Result};

pub(crate) struct Buffer {
    pub name: u32,
    store: Mutex<Store>,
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
        Arc::new(Self { name, store: Mutex::new(Store::new(Vec::new(), BufferUsage::StaticDraw)) })
    }

    pub fn store(&self) -> MutexGuard<'_, Store> {
        lock(&self.store)
    }

    pub fn contents(&self) -> Result<Arc<Contents>> {
        let store = self.store();
        store.check_unmapped()?;
        Ok(store.contents.clone())
    }
}

impl Store {
    pub fn new(bytes: Vec<u8>, usage: BufferUsage) -> Self {
        let identity = Identity::default();
        if usage == BufferUsage::StaticDraw {
            identity.note_drawn(0..usize::MAX);
        }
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
