//! A window's swap chain, which is made at the first frame and made again whenever it is lost.

use std::sync::Arc;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use wgpu::CurrentSurfaceTexture as Frame;

use super::Gpu;
use super::adapter::Origin;
use crate::{Error, Result};

pub(crate) trait NativeWindow: HasWindowHandle + HasDisplayHandle + Send + Sync {}
impl<W: HasWindowHandle + HasDisplayHandle + Send + Sync> NativeWindow for W {}

pub(super) struct Window {
    origin: Origin,
    native: Arc<dyn NativeWindow>,
    surface: Option<wgpu::Surface<'static>>,
    /// The size and tearing that the swap chain was made for.
    configured: Option<([u32; 2], bool)>,
    has_warned: bool,
}

impl Window {
    pub fn new(origin: Origin, native: Arc<dyn NativeWindow>) -> Result<Self> {
        let surface = origin
            .instance
            .create_surface(native.clone())
            .map_err(|error| Error::Window(error.to_string()))?;
        if !origin.adapter.is_surface_supported(&surface) {
            return Err(Error::Window(format!(
                "{} cannot show pictures in it",
                origin.adapter.get_info().name
            )));
        }
        Ok(Self { origin, native, surface: Some(surface), configured: None, has_warned: false })
    }

    pub fn next_frame(&mut self, gpu: &Gpu, size: [u32; 2], tears: bool) -> Option<wgpu::SurfaceTexture> {
        // A window can go away at any moment. That loses its frames, and is no fault of the device.
        let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let frame = (0..2).find_map(|_| self.try_frame(gpu, size, tears));
        drop(scope);
        if frame.is_none() && !std::mem::replace(&mut self.has_warned, true) {
            log::warn!("the window cannot be drawn into, perhaps because it is gone; its frames are dropped");
        }
        frame.flatten()
    }

    /// `None` asks for another try, and the inner `None` is a window that shows nothing now.
    fn try_frame(&mut self, gpu: &Gpu, size: [u32; 2], tears: bool) -> Option<Option<wgpu::SurfaceTexture>> {
        // A surface is put back only if it is still good: it can be found lost at either step.
        let surface =
            self.surface.take().or_else(|| self.origin.instance.create_surface(self.native.clone()).ok())?;
        if self.configured.take() != Some((size, tears)) {
            self.configure(gpu, &surface, size, tears)?;
        }
        let frame = match surface.get_current_texture() {
            Frame::Success(frame) | Frame::Suboptimal(frame) => Some(Some(frame)),
            Frame::Timeout | Frame::Occluded => Some(None),
            Frame::Outdated => None,
            Frame::Lost | Frame::Validation => return None,
        };
        (self.surface, self.configured) = (Some(surface), frame.is_some().then_some((size, tears)));
        frame
    }

    fn configure(
        &self,
        gpu: &Gpu,
        surface: &wgpu::Surface,
        [width, height]: [u32; 2],
        tears: bool,
    ) -> Option<()> {
        use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm};
        let mut config = surface.get_default_config(&self.origin.adapter, width, height)?;
        let formats = surface.get_capabilities(&self.origin.adapter).formats;
        config.format = formats
            .into_iter()
            .find(|format| matches!(format, Bgra8Unorm | Rgba8Unorm))
            .unwrap_or(config.format);
        config.present_mode =
            if tears { wgpu::PresentMode::AutoNoVsync } else { wgpu::PresentMode::AutoVsync };
        let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        surface.configure(&gpu.device, &config);
        pollster::block_on(scope.pop()).is_none().then_some(())
    }
}
