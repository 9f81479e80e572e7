//! Keeps a wgpu pipeline cache in a file. It is a part of relicgl, with no API of its own to keep.
//!
//! It is a crate because loading a cache takes one unsafe call, and the library forbids those.

mod store;

use std::io;
use std::path::{Path, PathBuf};

use store::Store;

/// Where the user's programs keep what they can make again.
pub fn user_folder() -> Option<PathBuf> {
    let named = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    if cfg!(windows) {
        named("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(named("HOME")?.join("Library/Caches"))
    } else {
        named("XDG_CACHE_HOME").or_else(|| Some(named("HOME")?.join(".cache")))
    }
}

/// The pipelines of this program on one adapter.
pub struct PipelineFile {
    cache: wgpu::PipelineCache,
    store: Store,
}

impl PipelineFile {
    /// Starts from the file in `folder` if that is sound, and otherwise from nothing. `None` is a
    /// device that has no such cache.
    pub fn open(device: &wgpu::Device, folder: &Path) -> Option<Self> {
        let adapter = wgpu::util::pipeline_cache_key(&device.adapter_info())
            .filter(|_| device.features().contains(wgpu::Features::PIPELINE_CACHE))?;
        // With a file each, programs neither load nor overwrite each other's pipelines.
        let program = std::env::current_exe().unwrap_or_default();
        let program = crc32fast::hash(program.as_os_str().as_encoded_bytes());
        let mut store = Store::new(folder, &format!("{program:08x}_{adapter}"));
        let data = store.load();
        let descriptor = wgpu::PipelineCacheDescriptor { label: None, data: data.as_deref(), fallback: true };
        // SAFETY: the data must come from `get_data`. Only `save` writes such files, whole or not at all,
        // and `load` has checked that this one is as it was written. wgpu checks the adapter and driver.
        let cache = unsafe { device.create_pipeline_cache(&descriptor) };
        Some(Self { cache, store })
    }

    /// What to build pipelines with.
    pub fn cache(&self) -> &wgpu::PipelineCache {
        &self.cache
    }

    /// Writes the file, if the cache has changed.
    pub fn save(&mut self) -> io::Result<()> {
        self.cache.get_data().map_or(Ok(()), |data| self.store.save(&data))
    }
}
