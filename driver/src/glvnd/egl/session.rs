//! What a display owns between `eglInitialize` and `eglTerminate`.

use std::sync::Arc;

use super::{
    config::Config,
    error::{Result, out_of_resources, require},
    platform::Platform,
    token::*,
};
use crate::{
    context::Context,
    drawable::Drawable,
    handles::{Handle, Handles},
};

#[derive(Clone)]
pub struct Entry {
    pub context: Arc<Context>,
    pub config: Arc<Config>,
}

/// A window or a pixmap has the number by which the program knows it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Window(usize),
    Pixmap(u32),
    Pbuffer { largest: bool, size: (u32, u32) },
}

pub struct Surface {
    pub drawable: Arc<Drawable>,
    pub kind: Kind,
    pub config: Arc<Config>,
}

impl Drop for Surface {
    fn drop(&mut self) {
        self.drawable.native().inspect(|native| native.let_go());
    }
}

pub struct Session {
    pub platform: Platform,
    pub configs: Handles<Arc<Config>>,
    pub contexts: Handles<Entry>,
    pub surfaces: Handles<Surface>,
}

impl Session {
    pub fn new(platform: Platform) -> Self {
        let configs = Config::all(&platform);
        Self { platform, configs, contexts: Handles::new(), surfaces: Handles::new() }
    }

    pub fn config(&self, handle: Handle) -> Result<Arc<Config>> {
        self.configs.get(handle).cloned().ok_or(BAD_CONFIG)
    }

    pub fn context(&self, handle: Handle) -> Result<Entry> {
        self.contexts.get(handle).cloned().ok_or(BAD_CONTEXT)
    }

    pub fn surface(&self, handle: Handle) -> Result<&Surface> {
        self.surfaces.get(handle).ok_or(BAD_SURFACE)
    }

    /// A surface that this thread may bind, which is one that no other thread has.
    pub fn free_surface(&self, handle: Handle, own: &[*const Drawable]) -> Result<&Arc<Drawable>> {
        let drawable = &self.surface(handle)?.drawable;
        require(!drawable.is_in_use() || own.contains(&Arc::as_ptr(drawable)), BAD_ACCESS)?;
        Ok(drawable)
    }

    /// Whether a window or pixmap has a surface already.
    pub fn has_surface_for(&self, kind: Kind) -> bool {
        self.surfaces.values().any(|surface| surface.kind == kind && surface.drawable.exists())
    }

    pub fn add(
        &mut self,
        config: Arc<Config>,
        kind: Kind,
        drawable: relicgl::Result<Arc<Drawable>>,
    ) -> Result<Handle> {
        let drawable = drawable.map_err(out_of_resources)?;
        Ok(self.surfaces.insert(drawable, |drawable| Surface { drawable, kind, config }))
    }
}
