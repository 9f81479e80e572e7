//! The only module that calls wgpu. It executes recordings.
//!
//! - `device`: the public handle; `thread`: its render thread; `adapter`: finding and opening one
//! - `executor`: runs a recording when it is called, and gives each part below what it needs
//! - `pass`: draws in a render pass; `target`: what one draws into
//! - `streaming`: the buffers that a recording's data goes to; `textures`: textures and samplers
//! - `planes`: a framebuffer's buffers; `embed`: a wgpu program's textures
//! - `present`: showing a front buffer; `surface`: a window's swap chain
//! - `pipelines`: the cache; `program`: a draw's pipeline, with `convert` for wgpu's names, and
//!   `shader` and `template` for WGSL
//! - `utility` and `accumulate`: passes on whole pixels; `readback` and `occlusion`: results
//!
//! A buffer or texture that finds no memory is not kept. The command that needs it is left out with
//! an error, and the next one tries again.

mod accumulate;
mod adapter;
mod convert;
mod device;
#[cfg(feature = "wgpu-31")]
mod embed;
mod executor;
mod occlusion;
mod pass;
mod pipelines;
mod planes;
mod present;
mod program;
mod readback;
mod shader;
#[cfg(test)]
mod shader_tests;
mod streaming;
mod surface;
mod target;
mod template;
mod textures;
mod thread;
mod utility;

pub use adapter::AdapterInfo;
pub use device::Device;

use crate::{Error, Result};

/// What every part needs of wgpu.
#[derive(Clone)]
struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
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

/// Empties a cache that has reached `bound`. What is in use comes back at its next use.
fn make_room<K, V>(cache: &mut rustc_hash::FxHashMap<K, V>, bound: usize) {
    if cache.len() >= bound {
        cache.clear();
    }
}

/// What `slot` holds, which is made first if need be.
fn get_or_create<T: Clone>(slot: &mut Option<T>, create: impl FnOnce() -> Result<T>) -> Result<T> {
    match slot {
        Some(kept) => Ok(kept.clone()),
        None => Ok(slot.insert(create()?).clone()),
    }
}

impl Gpu {
    /// wgpu answers a want of memory with an invalid object, which would spoil all work that used it.
    fn allocate<T>(&self, what: &'static str, create: impl FnOnce(&wgpu::Device) -> T) -> Result<T> {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let created = create(&self.device);
        pollster::block_on(scope.pop()).map_or(Ok(created), |_| Err(Error::OutOfMemory(what)))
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

    /// A view of a new 2D texture that can be drawn into, read by shaders and copied.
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
            format,
            usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
            view_formats: &[],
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
        // wgpu's error for a bad shader leaves out the reason.
        for complaint in pollster::block_on(module.get_compilation_info()).messages {
            log::error!("wgpu: {}", complaint.message);
        }
        module
    }

    /// Waits for all submitted work, and visits the start of a buffer. `None` means a lost device.
    fn with_mapped<R>(
        &self,
        buffer: &wgpu::Buffer,
        length: usize,
        visit: impl FnOnce(&[u8]) -> R,
    ) -> Option<R> {
        let (done, mapped) = std::sync::mpsc::sync_channel(1);
        buffer.map_async(wgpu::MapMode::Read, ..length as u64, move |result| drop(done.send(result)));
        self.wait(None);
        // If a program that shares the device has polled too, the callback is running on its thread.
        mapped.recv_timeout(std::time::Duration::from_secs(5)).ok()?.ok()?;
        let result = buffer.get_mapped_range(..length as u64).ok().map(|bytes| visit(&bytes));
        buffer.unmap();
        result
    }

    /// Waits for a submission, or for all. A failure shows as a lost device.
    fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) {
        self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None }).ok();
    }
}
