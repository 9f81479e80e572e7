//! The names that GL knows objects by.

use rustc_hash::FxHashMap;

use crate::{Error, Result};

/// Names that one call may generate.
const MAX_GENERATED: usize = 1 << 24;

/// Objects by name. A name that is generated but not yet used has no object.
#[derive(Clone)]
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

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    pub fn is_reserved(&self, name: u32) -> bool {
        self.table.contains_key(&name)
    }

    pub fn get(&self, name: u32) -> Option<&T> {
        self.table.get(&name)?.as_ref()
    }

    pub fn get_mut(&mut self, name: u32) -> Option<&mut T> {
        self.table.get_mut(&name)?.as_mut()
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
