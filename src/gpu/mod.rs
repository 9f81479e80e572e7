//! The only module that calls wgpu. It executes recordings.
//!
//! - `device`: the public handle; `adapter`: finding and opening one
//! - `worker`: does its jobs, which `queue` brings it on the render thread, or in a browser at once
//! - `health`: its faults, and its generations if it is lost
//! - `needs`: the limits that a device must have
//! - `executor`: runs a recording when it is called, and gives each part below what it needs
//! - `pass`: draws in a render pass; `target`: what one draws into
//! - `streaming`: the buffers that a recording's data goes to; `textures`: textures and samplers
//! - `planes`: a framebuffer's buffers; `embed`: a wgpu program's textures
//! - `present`: showing a front buffer; `surface`: a window's swap chain
//! - `pipelines`: the cache; `program`: a draw's pipeline, with `convert` for wgpu's names, and
//!   `shader` and `template` for WGSL
//! - `utility` and `accumulate`: passes on whole pixels; `parallel`: building on several threads
//! - `pickup`: pixels from a framebuffer; `texture_edit` and `mipmaps`: changes to texels;
//!   `kernels`: their shaders
//! - `blit`: pixels into a framebuffer
//! - `snapshots`: the copies of a framebuffer that draws read; `stock`: memory for large uploads
//! - `readback`: pixels for the caller; `occlusion`, `probe` and `counters`: counts;
//!   `errands`: bringing both back
//!
//! A buffer or texture that finds no memory is not kept. The command that needs it is left out with
//! an error, and the next one tries again.

mod accumulate;
mod adapter;
mod bindings;
mod blit;
mod convert;
mod counters;
mod device;
#[cfg(feature = "wgpu-31")]
mod embed;
mod errands;
mod executor;
mod health;
mod kernels;
mod mipmaps;
mod needs;
mod occlusion;
mod parallel;
mod pass;
mod pickup;
mod pipelines;
mod planes;
mod present;
mod probe;
mod program;
#[cfg_attr(target_arch = "wasm32", path = "queue_in_browser.rs")]
mod queue;
mod readback;
mod shader;
mod shader_program;
#[cfg(test)]
mod shader_tests;
mod snapshots;
mod stipple;
mod stock;
mod streaming;
mod surface;
mod target;
mod template;
mod texture_edit;
mod textures;
mod utility;
mod worker;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;

pub use adapter::AdapterInfo;
pub use device::Device;
pub(crate) use present::Frame;
#[cfg(all(target_arch = "wasm32", feature = "window"))]
pub(crate) use surface::PageCanvas;
pub(crate) use surface::{NativeWindow, Refusal, Shape, SwapChain, is_software};

use crate::wait::{IS_BROWSER, poll_once};
use crate::{Error, Result};

/// What every part needs of wgpu.
#[derive(Clone)]
struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// It is to rely on no more than WebGPU promises.
    is_baseline: bool,
}

/// What fails for want of memory leaves invalid objects, so that error comes last, and is the one that counts.
const ALL_ERRORS: [wgpu::ErrorFilter; 3] =
    [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal, wgpu::ErrorFilter::OutOfMemory];
/// The bytes of a word.
const WORD: u32 = 4;
const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// The widest that baseline WebGPU can blend. It counts to 2,048.
const TALLY_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba16Float;
const DEPTH_STENCIL_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

fn extent([width, height, depth_or_array_layers]: [u32; 3]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers }
}

fn texel_at(texture: &wgpu::Texture, mip_level: u32, [x, y, z]: [u32; 3]) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo {
        texture,
        mip_level,
        origin: wgpu::Origin3d { x, y, z },
        aspect: wgpu::TextureAspect::All,
    }
}

/// The first texel of an area that lies within a framebuffer.
fn corner_of(texture: &wgpu::Texture, area: crate::rect::Rect) -> wgpu::TexelCopyTextureInfo<'_> {
    texel_at(texture, 0, [area.x as u32, area.y as u32, 0])
}

/// The words from one row to the next, in a buffer that is copied to or from a texture.
fn padded(width: u32) -> u32 {
    width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / WORD)
}

/// Images of `height` rows from byte `offset` on, with `pitch` words from one row to the next.
fn rows_in(buffer: &wgpu::Buffer, offset: u64, pitch: u32, height: u32) -> wgpu::TexelCopyBufferInfo<'_> {
    let (bytes_per_row, rows_per_image) = (Some(pitch * WORD), Some(height));
    wgpu::TexelCopyBufferInfo {
        buffer,
        layout: wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image },
    }
}

/// A cache that, when full, evicts what was used longest ago.
type Recent<K, V> = lru::LruCache<K, V, rustc_hash::FxBuildHasher>;

fn recent<K: std::hash::Hash + Eq, V>(bound: usize) -> Recent<K, V> {
    // One that is made with its bound takes all its memory at once.
    let mut cache = Recent::unbounded_with_hasher(rustc_hash::FxBuildHasher);
    cache.resize(std::num::NonZero::new(bound).expect("a cache holds something"));
    cache
}

/// What `slot` holds, which is made first if need be.
fn get_or_create<T: Clone>(slot: &mut Option<T>, create: impl FnOnce() -> Result<T>) -> Result<T> {
    match slot {
        Some(kept) => Ok(kept.clone()),
        None => Ok(slot.insert(create()?).clone()),
    }
}

impl Gpu {
    /// Does `work`, and gives wgpu's error of the last of these kinds that had one. Scopes catch this thread's errors
    /// only, so a program that shares the device keeps its own. A browser's come later, to the worker.
    fn catch<T, const N: usize>(
        &self,
        kinds: [wgpu::ErrorFilter; N],
        work: impl FnOnce() -> T,
    ) -> (T, Option<wgpu::Error>) {
        if IS_BROWSER {
            return (work(), None);
        }
        let scopes = kinds.map(|kind| self.device.push_error_scope(kind));
        let result = work();
        let errors = scopes.into_iter().rev().map(|scope| poll_once(pin!(scope.pop())).flatten());
        (result, errors.fold(None, Option::or))
    }

    /// wgpu answers a want of memory with an invalid object, which would spoil all work that used it.
    fn allocate<T>(&self, what: &'static str, create: impl FnOnce(&wgpu::Device) -> T) -> Result<T> {
        let (created, error) = self.catch([wgpu::ErrorFilter::OutOfMemory], || create(&self.device));
        error.map_or(Ok(created), |_| Err(Error::OutOfMemory(what)))
    }

    fn buffer(&self, what: &'static str, size: usize, usage: wgpu::BufferUsages) -> Result<wgpu::Buffer> {
        let descriptor = wgpu::BufferDescriptor {
            label: Some(what),
            size: size as u64,
            usage: usage | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        self.allocate(what, |device| device.create_buffer(&descriptor))
    }

    /// A view of a new 2D texture that can be drawn into, read by shaders and copied. The view converts
    /// nothing, but the texture of an sRGB format can have one that does.
    fn plane(
        &self,
        what: &'static str,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        samples: u32,
    ) -> Result<wgpu::TextureView> {
        use wgpu::TextureUsages as Usage;
        let descriptor = wgpu::TextureDescriptor {
            label: Some(what),
            size: extent([width, height, 1]),
            mip_level_count: 1,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format: format.remove_srgb_suffix(),
            usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
            view_formats: &[format][..format.has_srgb_suffix().into()],
            texture_binding_view_dimension: None,
        };
        Ok(self.allocate(what, |device| device.create_texture(&descriptor))?.create_view(&Default::default()))
    }

    /// A bind group with each resource at its binding.
    fn bind_group<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = resources
            .into_iter()
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    fn bind_group_layout(
        &self,
        visibility: wgpu::ShaderStages,
        bindings: impl IntoIterator<Item = (u32, wgpu::BindingType)>,
    ) -> wgpu::BindGroupLayout {
        let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: Vec<_> = bindings.into_iter().map(entry).collect();
        self.device
            .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
    }

    fn shader_module(&self, source: String) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module =
            self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("relicgl"), source });
        // wgpu's error for a bad shader leaves out the reason. A browser puts it in its console.
        let info = (!IS_BROWSER).then(|| poll_once(pin!(module.get_compilation_info())));
        for complaint in info.flatten().into_iter().flat_map(|info| info.messages) {
            log::error!("wgpu: {}", complaint.message);
        }
        module
    }

    /// Does `work`, and fails if wgpu refused any of it.
    fn watch<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let (outcome, error) = self.catch(ALL_ERRORS, || catch_unwind(AssertUnwindSafe(work)));
        match (error, outcome.unwrap_or_else(|_| Err(Error::DeviceLost("the work on it panicked".into())))) {
            (None, outcome) | (_, outcome @ Err(Error::DeviceLost(_))) => outcome,
            (Some(error), _) => Err(refusal(&error)),
        }
    }

    /// Fails if the device is lost. A browser gives no index, and tells of a loss later.
    fn submit(&self, work: Option<wgpu::CommandBuffer>) -> Result<Option<wgpu::SubmissionIndex>> {
        match self.queue.submit(work) {
            None if !IS_BROWSER => Err(Error::DeviceLost("wgpu could not submit work to it".into())),
            index => Ok(index),
        }
    }

    /// Waits for a submission, or for all, except in a browser. A failure shows as a lost device.
    fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) {
        self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None }).ok();
    }
}

fn refusal(error: &wgpu::Error) -> Error {
    if let wgpu::Error::OutOfMemory { .. } = error {
        return Error::OutOfMemory("work on the device");
    }
    log::error!("wgpu: {error}");
    Error::InvalidOperation("wgpu refused some work, which was not drawn; the log says why")
}
