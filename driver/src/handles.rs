//! Opaque handles for C. They are looked up, never dereferenced, so a stale or wild one is harmless.

use std::{collections::BTreeMap, ffi::c_void, sync::Arc};

pub type Handle = *mut c_void;

pub struct Handles<T>(BTreeMap<usize, T>);

impl<T> Handles<T> {
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// The handle is the address of `object`. GLVND needs it to be unique among vendors, and to stay
    /// so while a destroyed object is still current.
    pub fn insert<O>(&mut self, object: Arc<O>, entry: impl FnOnce(Arc<O>) -> T) -> Handle {
        let handle: Handle = Arc::as_ptr(&object).cast_mut().cast();
        self.0.insert(handle.addr(), entry(object));
        handle
    }

    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.0.get(&handle.addr())
    }

    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.0.remove(&handle.addr())
    }

    #[cfg(any(x11, windows))]
    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.values()
    }

    #[cfg(x11)]
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        self.0.retain(|_, entry| keep(entry));
    }
}
