//! Allocations whose size a program chooses. They fail with an error, where Rust's own would abort.

use crate::{Error, Result};

/// `length` zeros.
pub(crate) fn allocate<T: bytemuck::Zeroable>(length: usize, what: &'static str) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(length).map_err(|()| Error::OutOfMemory(what))
}

/// Makes room for `more` items.
#[inline]
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize, what: &'static str) -> Result<()> {
    list.try_reserve(more).map_err(|_| Error::OutOfMemory(what))
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>, what: &'static str) -> Result<Vec<T>> {
    let mut list = Vec::new();
    reserve(&mut list, items.len(), what)?;
    list.extend(items);
    Ok(list)
}

pub(crate) fn copy<T: Copy>(items: &[T], what: &'static str) -> Result<Vec<T>> {
    collect(items.iter().copied(), what)
}
