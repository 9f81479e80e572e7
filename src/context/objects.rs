//! Named objects, which contexts can share.

use std::sync::{Arc, Mutex, MutexGuard};

use super::Context;
use crate::arrays::buffer::Buffer;
use crate::error::check_operation;
use crate::framebuffer_object::{ObjectHandle, Renderbuffer};
use crate::list::List;
use crate::names::Names;
use crate::program::assembly::Assembly;
use crate::program::objects::ShaderObjects;
use crate::sync::lock;
use crate::texture::Texture;
use crate::{AssemblyTarget, Device, Result};

/// A handle to display lists, textures, buffer objects, framebuffer objects, renderbuffers and programs.
/// Contexts that are made with the same one share them.
#[derive(Clone, Default)]
pub struct SharedObjects(Arc<Mutex<Objects>>);

#[derive(Default)]
pub(crate) struct Objects {
    pub lists: Names<Arc<List<Context>>>,
    pub textures: Names<Texture>,
    pub buffers: Names<Arc<Buffer>>,
    pub framebuffers: Names<ObjectHandle>,
    pub renderbuffers: Names<Renderbuffer>,
    pub shaders: ShaderObjects,
    pub assemblies: Names<(AssemblyTarget, Assembly)>,
    device: Option<Device>,
}

impl SharedObjects {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Objects> {
        lock(&self.0)
    }

    /// Fails unless a context that has these objects loses nothing by taking `others` in their place.
    pub(crate) fn check_replaceable_by(&self, others: &Self) -> Result<()> {
        let own = self.lock();
        let Objects { lists, textures, buffers, framebuffers, renderbuffers, shaders, assemblies, .. } =
            &*own;
        let is_empty = lists.is_empty()
            && textures.is_empty()
            && buffers.is_empty()
            && framebuffers.is_empty()
            && renderbuffers.is_empty()
            && shaders.is_empty()
            && assemblies.is_empty();
        check_operation(is_empty || Arc::ptr_eq(&self.0, &others.0), "the context has objects of its own")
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
