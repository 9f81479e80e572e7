//! Named objects, which contexts can share.

use std::sync::{Arc, Mutex, MutexGuard};

use rustc_hash::FxHashMap;

use super::Context;
use crate::arrays::buffer::Buffer;
use crate::error::check_operation;
use crate::list::List;
use crate::sync::lock;
use crate::texture::Texture;
use crate::{Device, Error, Result};

/// Names that one call may generate.
const MAX_GENERATED: usize = 1 << 24;

/// A handle to display lists, textures and buffer objects. Contexts that are made with the same
/// one share them.
#[derive(Clone, Default)]
pub struct SharedObjects(Arc<Mutex<Objects>>);

#[derive(Default)]
pub(crate) struct Objects {
    pub lists: Names<Arc<List<Context>>>,
    pub textures: Names<Texture>,
    pub buffers: Names<Arc<Buffer>>,
    device: Option<Device>,
}

impl SharedObjects {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Objects> {
        lock(&self.0)
    }

    /// Ties the objects to the device of the first context that uses them.
    pub(crate) fn use_on(&self, device: &Device) -> Result<()> {
        let same = self.lock().device.get_or_insert_with(|| device.clone()) == device;
        check_operation(same, "contexts that share objects must be on one device")
    }
}

impl std::fmt::Debug for SharedObjects {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("SharedObjects").finish_non_exhaustive()
    }
}

/// Objects by name. A name that is generated but not yet used has no object.
pub(crate) struct Names<T> {
    table: FxHashMap<u32, Option<T>>,
    /// Where the search for free names starts.
    next: u32,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { table: FxHashMap::default(), next: 1 }
    }
}

impl<T> Names<T> {
    /// Reserves `count` names in a row, and returns the first.
    pub fn generate(&mut self, count: usize) -> Result<u32> {
        const EXHAUSTED: Error = Error::OutOfMemory("names");
        if count > MAX_GENERATED || self.table.try_reserve(count).is_err() {
            return Err(EXHAUSTED);
        }
        let first =
            [self.next, 1].into_iter().find_map(|from| self.free_run(from, count as u32)).ok_or(EXHAUSTED)?;
        self.next = first + count as u32;
        self.table.extend((first..self.next).map(|name| (name, None)));
        Ok(first)
    }

    /// Reserves a name for each of `names`.
    pub fn generate_into(&mut self, names: &mut [u32]) -> Result<()> {
        let first = self.generate(names.len())?;
        names.iter_mut().zip(first..).for_each(|(slot, name)| *slot = name);
        Ok(())
    }

    fn free_run(&self, mut first: u32, count: u32) -> Option<u32> {
        while let Some(taken) = (first..first.checked_add(count)?).rfind(|name| self.table.contains_key(name))
        {
            first = taken + 1;
        }
        Some(first)
    }

    pub fn is_reserved(&self, name: u32) -> bool {
        self.table.contains_key(&name)
    }

    pub fn get(&self, name: u32) -> Option<&T> {
        self.table.get(&name)?.as_ref()
    }

    pub fn get_or_insert(&mut self, name: u32, create: impl FnOnce() -> T) -> &T {
        self.table.entry(name).or_default().get_or_insert_with(create)
    }

    pub fn insert(&mut self, name: u32, object: T) {
        self.table.insert(name, Some(object));
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.table.remove(&name)?
    }

    pub fn remove_run(&mut self, first: u32, count: usize) {
        if count > self.table.len() {
            self.table.retain(|&name, _| name < first || (name - first) as usize >= count);
        } else {
            (first..=u32::MAX).take(count).for_each(|name| drop(self.remove(name)));
        }
    }
}
