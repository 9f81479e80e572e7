//! Finding and opening an adapter.

use pollster::block_on;

use super::Gpu;
use crate::{Error, Result};

const ADVICE: &str = if cfg!(target_os = "macos") {
    "relicgl needs a Mac that supports Metal."
} else if cfg!(windows) {
    "Install the graphics card's driver, with Direct3D 12 or Vulkan."
} else {
    "Install a Vulkan driver: on Debian and Ubuntu, `apt install libvulkan1 mesa-vulkan-drivers`, which \
     includes one that needs no GPU."
};

/// Describes a graphics adapter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AdapterInfo {
    name: String,
    backend: String,
    kind: &'static str,
    driver: String,
}

impl AdapterInfo {
    pub(super) fn new(info: wgpu::AdapterInfo) -> Self {
        let kind = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => "discrete GPU",
            wgpu::DeviceType::IntegratedGpu => "integrated GPU",
            wgpu::DeviceType::VirtualGpu => "virtual GPU",
            wgpu::DeviceType::Cpu => "software",
            wgpu::DeviceType::Other => "other",
        };
        let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
        Self { name: info.name, backend: format!("{:?}", info.backend), kind, driver }
    }

    /// The adapter's name, any part of which `WGPU_ADAPTER_NAME` can give.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The graphics API, such as "Vulkan".
    pub fn backend(&self) -> &str {
        &self.backend
    }

    /// The kind of device, such as "discrete GPU" or "software".
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// The driver's name and version.
    pub fn driver(&self) -> &str {
        &self.driver
    }
}

/// What is needed to make surfaces on a device.
#[derive(Clone)]
pub(super) struct Origin {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
}

fn instance() -> wgpu::Instance {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // relicgl makes no indirect draws, and checking them costs a pipeline at start-up.
    descriptor.flags -= wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
    let mut descriptor = descriptor.with_env();
    // Another crate may have turned wgpu's GL backend on, and that could be relicgl itself.
    descriptor.backends -= wgpu::Backends::GL;
    wgpu::Instance::new(descriptor)
}

fn adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    block_on(instance.enumerate_adapters(wgpu::Backends::all()))
}

pub(super) fn list() -> Vec<AdapterInfo> {
    adapters(&instance()).iter().map(|adapter| AdapterInfo::new(adapter.get_info())).collect()
}

fn choose(instance: &wgpu::Instance) -> Result<wgpu::Adapter> {
    let none = || {
        let backend = std::env::var("WGPU_BACKEND")
            .map(|name| format!(" with WGPU_BACKEND={name}"))
            .unwrap_or_default();
        Error::NoAdapter(format!("no graphics adapter was found{backend}. {ADVICE}"))
    };
    let Some(wanted) = std::env::var("WGPU_ADAPTER_NAME").ok().filter(|name| !name.is_empty()) else {
        let power_preference = wgpu::PowerPreference::from_env().unwrap_or_default();
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        return block_on(instance.request_adapter(&options)).map_err(|_| none());
    };
    let mut adapters = adapters(instance);
    let names: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    match names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None if names.is_empty() => Err(none()),
        None => Err(Error::NoAdapter(format!(
            "no adapter matches WGPU_ADAPTER_NAME={wanted}; there are: {}",
            names.join(", ")
        ))),
    }
}

/// A software rasteriser allocates and frees megabytes in every frame. glibc hands them back to the
/// kernel each time, and faulting them in again takes a quarter of the frame, unless it has seen
/// one large block freed: it then keeps twice that. The block is never touched.
fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    block.try_reserve(16 << 20).ok();
    drop(std::hint::black_box(block));
}

/// Opens a device with baseline WebGPU's limits, and those `optional` features that the adapter has.
pub(super) fn open(optional: wgpu::Features) -> Result<(Gpu, Origin)> {
    let instance = instance();
    let adapter = choose(&instance)?;
    if adapter.get_info().device_type == wgpu::DeviceType::Cpu {
        keep_freed_memory();
    }
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("relicgl"),
        required_features: adapter.features() & optional,
        required_limits: wgpu::Limits::defaults(),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    };
    let (device, queue) = block_on(adapter.request_device(&descriptor)).map_err(|error| {
        Error::NoAdapter(format!("cannot open {}: {error}. {ADVICE}", adapter.get_info().name))
    })?;
    Ok((Gpu { device, queue }, Origin { instance, adapter }))
}
