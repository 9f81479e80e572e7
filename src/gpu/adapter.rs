//! Finding and opening an adapter.

use wgpu::{DeviceType, PowerPreference};

use super::{COLOR_FORMAT, DEPTH_STENCIL_FORMAT, Gpu, TALLY_FORMAT, needs};
use crate::error::warn_once;
use crate::variables::text_variable;
use crate::wait::IS_BROWSER;
use crate::{Error, Result};

const ADVICE: &str = if IS_BROWSER {
    "relicgl needs a browser with WebGPU turned on, and a page that comes by HTTPS or from localhost."
} else if cfg!(target_os = "macos") {
    "relicgl needs a Mac that supports Metal."
} else if cfg!(windows) {
    "Install the graphics card's driver, with Direct3D 12 or Vulkan."
} else if cfg!(target_arch = "x86") {
    "Install a 32-bit Vulkan driver: on Debian and Ubuntu, `apt install libvulkan1:i386 mesa-vulkan-drivers:i386`."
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
            DeviceType::DiscreteGpu => "discrete GPU",
            DeviceType::IntegratedGpu => "integrated GPU",
            DeviceType::VirtualGpu => "virtual GPU",
            DeviceType::Cpu => "software",
            DeviceType::Other => "other",
        };
        let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
        // Browsers mostly keep it from pages.
        let name = if info.name.is_empty() { "an unnamed adapter".into() } else { info.name };
        Self { name, backend: format!("{:?}", info.backend), kind, driver }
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

/// What is needed to make surfaces on a device, or to open it again.
#[derive(Clone)]
pub(super) struct Origin {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    /// The features that were wished for.
    pub optional: wgpu::Features,
}

fn instance() -> wgpu::Instance {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    // relicgl makes no indirect draws, and checking them costs a pipeline at start-up.
    descriptor.flags -= wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
    let mut descriptor = descriptor.with_env();
    let named = text_variable("WGPU_BACKEND");
    descriptor.backends = named.as_deref().map_or(wgpu::Backends::all(), wgpu::Backends::from_comma_list);
    // Another crate may have turned wgpu's GL backend on, and that could be relicgl itself.
    descriptor.backends -= wgpu::Backends::GL;
    wgpu::Instance::new(descriptor)
}

pub(super) async fn list() -> Vec<AdapterInfo> {
    let adapters = instance().enumerate_adapters(wgpu::Backends::all()).await;
    adapters.iter().map(|adapter| AdapterInfo::new(adapter.get_info())).collect()
}

/// The lower is tried first. Adapters of one rank keep the system's order, in which the screen's leads.
fn rank(kind: DeviceType, preference: PowerPreference) -> u8 {
    match (kind, preference) {
        (DeviceType::DiscreteGpu, PowerPreference::HighPerformance)
        | (DeviceType::IntegratedGpu, PowerPreference::LowPower) => 0,
        (DeviceType::DiscreteGpu | DeviceType::IntegratedGpu, _) => 1,
        (DeviceType::VirtualGpu | DeviceType::Other, _) => 2,
        (DeviceType::Cpu, _) => 3,
    }
}

/// The adapters to try, in order. There is at least one.
async fn candidates(instance: &wgpu::Instance, wanted_name: Option<&str>) -> Result<Vec<wgpu::Adapter>> {
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    if adapters.is_empty() {
        let backend = text_variable("WGPU_BACKEND").map(|name| format!(" with WGPU_BACKEND={name}"));
        let backend = backend.unwrap_or_default();
        return Err(Error::NoAdapter(format!("no graphics adapter was found{backend}. {ADVICE}")));
    }
    let Some(wanted) = wanted_name else {
        let preference = match text_variable("WGPU_POWER_PREF").map(|text| text.to_lowercase()).as_deref() {
            Some("low") => PowerPreference::LowPower,
            Some("high") => PowerPreference::HighPerformance,
            _ => PowerPreference::None,
        };
        adapters.sort_by_cached_key(|adapter| rank(adapter.get_info().device_type, preference));
        return Ok(adapters);
    };
    let names = Vec::from_iter(adapters.iter().map(|adapter| adapter.get_info().name)).join(", ");
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted.to_lowercase()));
    if adapters.is_empty() {
        let complaint = format!("no adapter matches WGPU_ADAPTER_NAME={wanted}; there are: {names}");
        return Err(Error::NoAdapter(complaint));
    }
    Ok(adapters)
}

/// A software rasteriser allocates and frees megabytes in every frame. glibc hands them back to the
/// kernel each time, and faulting them in again takes a quarter of the frame, unless it has seen
/// one large block freed: it then keeps twice that. The block is never touched.
fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    block.try_reserve(16 << 20).ok();
    drop(std::hint::black_box(block));
}

/// Those of the adapter's features that do all that relicgl wants of them.
fn sound_features(adapter: &wgpu::Adapter) -> wgpu::Features {
    const SWIFTSHADER: (u32, u32) = (0x1AE0, 0xC0DE);
    let (wgpu::AdapterInfo { vendor, device, device_type, .. }, mut features) =
        (adapter.get_info(), adapter.features());
    // It tests clip distances at each fragment, and gives a centre that lies on a cut to both sides. It is
    // also Chromium's software adapter, which gives no ids.
    if (vendor, device) == SWIFTSHADER || IS_BROWSER && device_type == DeviceType::Cpu {
        features.remove(wgpu::Features::CLIP_DISTANCES);
    }
    use wgpu::TextureFormatFeatureFlags as Can;
    let shorts = adapter.get_texture_format_features(wgpu::TextureFormat::Rgba16Unorm);
    let does_all = shorts.flags.contains(Can::FILTERABLE | Can::BLENDABLE | Can::MULTISAMPLE_X4)
        && shorts.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT);
    // With these features the adapter's word replaces WebGPU's promises, for every format. Wine's Direct3D 12
    // denies that it can multisample depth, though it does.
    let keeps_promise = |format: wgpu::TextureFormat| {
        let used = Can::FILTERABLE | Can::BLENDABLE | Can::MULTISAMPLE_X4 | Can::MULTISAMPLE_RESOLVE;
        let promised = format.guaranteed_format_features(wgpu::Features::empty()).flags & used;
        adapter.get_texture_format_features(format).flags.contains(promised)
    };
    let keeps_promises = [COLOR_FORMAT, TALLY_FORMAT, DEPTH_STENCIL_FORMAT].into_iter().all(keeps_promise);
    if !(does_all && keeps_promises && features.contains(needs::SHORTS)) {
        features.remove(needs::SHORTS);
    }
    features
}

async fn open_on(adapter: &wgpu::Adapter, optional: wgpu::Features) -> Result<Gpu, String> {
    let offered = adapter.limits();
    needs::check(&offered)?;
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("relicgl"),
        required_features: sound_features(adapter) & optional,
        required_limits: needs::request(&offered, optional.is_empty()),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    };
    let (device, queue) = adapter.request_device(&descriptor).await.map_err(|error| error.to_string())?;
    Ok(Gpu { device, queue, is_baseline: optional.is_empty() })
}

/// Opens the best adapter that works, with those `optional` features that it has. Each call takes a new instance, so
/// that after a loss surfaces are made again and a GPU that has gone is not listed.
pub(super) async fn open(optional: wgpu::Features) -> Result<(Gpu, Origin)> {
    let (instance, wanted_name) = (instance(), text_variable("WGPU_ADAPTER_NAME"));
    let mut failures = Vec::new();
    for adapter in candidates(&instance, wanted_name.as_deref()).await? {
        let (device_type, name) = (adapter.get_info().device_type, AdapterInfo::new(adapter.get_info()).name);
        if device_type == DeviceType::Cpu && !IS_BROWSER {
            keep_freed_memory();
        }
        match open_on(&adapter, optional).await {
            Err(reason) => failures.push(format!("cannot open {name}: {reason}")),
            Ok(gpu) => {
                if !failures.is_empty() {
                    let failures = failures.join("; ");
                    warn_once!("{failures}; using {name}");
                }
                if device_type == DeviceType::Cpu && wanted_name.is_none() {
                    warn_once!(
                        "no GPU is available, so drawing is done in software by {name}, which is slow"
                    );
                }
                return Ok((gpu, Origin { instance, adapter, optional }));
            }
        }
    }
    Err(Error::NoAdapter(format!("{}. {ADVICE}", failures.join("; "))))
}

#[cfg(test)]
mod tests {
    use DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, VirtualGpu};

    use super::*;

    #[test]
    fn software_comes_last_and_a_preference_orders_the_hardware() {
        let sorted = |preference| {
            let mut kinds = [Cpu, VirtualGpu, IntegratedGpu, DiscreteGpu];
            kinds.sort_by_key(|&kind| rank(kind, preference));
            kinds
        };
        assert_eq!(sorted(PowerPreference::None), [IntegratedGpu, DiscreteGpu, VirtualGpu, Cpu]);
        assert_eq!(sorted(PowerPreference::HighPerformance), [DiscreteGpu, IntegratedGpu, VirtualGpu, Cpu]);
        assert!(
            rank(IntegratedGpu, PowerPreference::LowPower) < rank(DiscreteGpu, PowerPreference::LowPower)
        );
    }
}
