//! A window's surface and swap chain.
//!
//! They are made, acquired from and dropped on the thread that calls the library, which is mostly the
//! window's own. Windows and macOS can need that thread for any of this, and it may be waiting for the
//! render thread.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawWindowHandle};
use web_time::Instant;
use wgpu::CurrentSurfaceTexture as Acquired;

use super::adapter::Origin;
use super::present::Frame;
use super::{ALL_ERRORS, Device, Gpu};
use crate::wait::IS_BROWSER;

/// A swap chain that is no better for having been made again is left alone for this long.
const PATIENCE: Duration = Duration::from_secs(1);

pub(crate) trait NativeWindow: Send + Sync {
    fn target(self: Arc<Self>) -> wgpu::SurfaceTarget<'static>;
    fn handle(&self) -> Option<RawWindowHandle>;
}

impl<W: HasWindowHandle + HasDisplayHandle + Send + Sync + 'static> NativeWindow for W {
    fn target(self: Arc<Self>) -> wgpu::SurfaceTarget<'static> {
        self.into()
    }

    fn handle(&self) -> Option<RawWindowHandle> {
        Some(self.window_handle().ok()?.as_raw())
    }
}

/// Giving it a handle would take unsafe code.
#[cfg(all(target_arch = "wasm32", feature = "window"))]
pub(crate) struct PageCanvas(pub web_sys::HtmlCanvasElement);

#[cfg(all(target_arch = "wasm32", feature = "window"))]
impl NativeWindow for PageCanvas {
    fn target(self: Arc<Self>) -> wgpu::SurfaceTarget<'static> {
        wgpu::SurfaceTarget::Canvas(self.0.clone())
    }

    fn handle(&self) -> Option<RawWindowHandle> {
        None
    }
}

/// What a swap chain is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub size: [u32; 2],
    /// Frames are shown without waiting for the display.
    pub tears: bool,
    /// A compositor blends the window by the picture's alpha.
    pub is_translucent: bool,
}

/// Why there is no frame.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("it is covered, or its display is not taking frames")]
    Hidden,
    #[error("its size has changed")]
    Outdated,
    #[error("it is gone")]
    Lost,
    #[error("the device is closed or lost")]
    NoDevice,
    #[error("{0}")]
    Failed(String),
}

pub(crate) struct SwapChain {
    surface: Option<Surface>,
    native: Arc<dyn NativeWindow>,
    /// Whether the render thread may present, which lets the caller go on with the next frame.
    presents_anywhere: bool,
    /// The frame that the render thread has. It comes back here unless that thread presents it.
    lent: Option<(Gpu, Receiver<wgpu::SurfaceTexture>)>,
    /// When it was last made again for being suboptimal, unless that helped.
    remade_in_vain: Option<Instant>,
}

struct Surface {
    raw: wgpu::Surface<'static>,
    instance: wgpu::Instance,
    configured: Option<(wgpu::Device, Shape)>,
    is_wayland: bool,
}

impl Surface {
    fn new(origin: &Origin, native: &Arc<dyn NativeWindow>) -> Result<Self, Refusal> {
        let raw = origin.instance.create_surface(native.clone().target());
        let raw = raw.map_err(|error| Refusal::Failed(error.to_string()))?;
        let is_wayland = matches!(native.handle(), Some(RawWindowHandle::Wayland(_)));
        Ok(Self { raw, instance: origin.instance.clone(), configured: None, is_wayland })
    }

    fn configure(&mut self, gpu: &Gpu, origin: &Origin, shape: Shape) -> Result<(), Refusal> {
        use wgpu::CompositeAlphaMode::{Auto, Inherit, PreMultiplied};
        use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm};
        self.configured = None;
        let offered = self.raw.get_capabilities(&origin.adapter);
        let [width, height] = shape.size.map(|side| side.min(gpu.device.limits().max_texture_dimension_2d));
        let mut config = self.raw.get_default_config(&origin.adapter, width, height).ok_or(Refusal::Lost)?;
        let is_plain = |format: &_| matches!(format, Bgra8Unorm | Rgba8Unorm);
        config.format = offered.formats.into_iter().find(is_plain).unwrap_or(config.format);
        let blends = |mode: &_| shape.is_translucent && matches!(mode, PreMultiplied | Inherit);
        config.alpha_mode = offered.alpha_modes.into_iter().find(blends).unwrap_or(Auto);
        config.present_mode =
            if shape.tears { wgpu::PresentMode::AutoNoVsync } else { wgpu::PresentMode::AutoVsync };
        // EGL's Wayland platform forbids tearing, which wgpu's first choice would ask the compositor for.
        if shape.tears && self.is_wayland && offered.present_modes.contains(&wgpu::PresentMode::Mailbox) {
            config.present_mode = wgpu::PresentMode::Mailbox;
        }
        // With the frame that the caller is recording, that makes three between it and the display.
        config.desired_maximum_frame_latency = 2;
        let ((), error) = catch(gpu, || self.raw.configure(&gpu.device, &config));
        // A failure can also lose the device, which no scope hears of. Acquiring would then panic.
        catch(gpu, || gpu.submit(None)).0.map_err(|_| Refusal::NoDevice)?;
        match error {
            None => self.configured = Some((gpu.device.clone(), shape)),
            Some(error) => return Err(Refusal::Failed(error.to_string())),
        }
        Ok(())
    }
}

/// A window can go away at any moment. That loses its frames, and is no fault of the device.
fn catch<T>(gpu: &Gpu, work: impl FnOnce() -> T) -> (T, Option<wgpu::Error>) {
    gpu.catch(ALL_ERRORS, work)
}

impl SwapChain {
    /// Makes the surface. The swap chain itself waits for the first frame.
    pub fn new(device: &Device, native: Arc<dyn NativeWindow>) -> Result<Self, Refusal> {
        let (_, origin) = device.link().ok_or(Refusal::NoDevice)?;
        let surface = Surface::new(&origin, &native)?;
        if !origin.adapter.is_surface_supported(&surface.raw) {
            return Err(Refusal::Failed(format!("{} cannot show pictures in it", device.adapter().name())));
        }
        // On Windows, presenting can send the window a message. On Wayland it commits the surface, which
        // must keep its place among the program's own requests.
        use RawWindowHandle::{AppKit, Xcb, Xlib};
        let presents_anywhere = IS_BROWSER || matches!(native.handle(), Some(Xlib(_) | Xcb(_) | AppKit(_)));
        Ok(Self { surface: Some(surface), native, presents_anywhere, lent: None, remade_in_vain: None })
    }

    /// Asks the window system about the window on the program's own connection, which has it carry out
    /// the program's earlier requests.
    pub fn catch_up(&self, device: &Device) {
        if let (Some(surface), Some((_, origin))) = (&self.surface, device.link())
            && surface.instance == origin.instance
        {
            origin.adapter.is_surface_supported(&surface.raw);
        }
    }

    /// The next frame, for `Command::Present`. This is where a caller that is ahead of the display waits.
    pub fn acquire(&mut self, device: &Device, shape: Shape) -> Result<Frame, Refusal> {
        self.take_back();
        let (gpu, origin) = device.link().ok_or(Refusal::NoDevice)?;
        // A surface is put back only if it is still good: it can be found lost at either step.
        let kept = self.surface.take().filter(|surface| surface.instance == origin.instance);
        let mut surface = kept.map_or_else(|| Surface::new(&origin, &self.native), Ok)?;
        let fits = |(on, made_for): &(wgpu::Device, Shape)| *on == gpu.device && *made_for == shape;
        let is_ready = surface.configured.as_ref().is_some_and(fits);
        let made = if is_ready { Ok(()) } else { surface.configure(&gpu, &origin, shape) };
        let texture = made.and_then(|()| self.next_texture(&gpu, &mut surface));
        if !matches!(texture, Err(Refusal::Lost)) {
            self.surface = Some(surface);
        }
        let (back, lent) = sync_channel(1);
        let frame = Frame::new(&gpu, texture?, shape.is_translucent, self.presents_anywhere, back);
        self.lent = Some((gpu, lent));
        Ok(frame)
    }

    fn next_texture(&mut self, gpu: &Gpu, surface: &mut Surface) -> Result<wgpu::SurfaceTexture, Refusal> {
        match catch(gpu, || surface.raw.get_current_texture()).0 {
            Acquired::Success(texture) => {
                self.remade_in_vain = None;
                Ok(texture)
            }
            Acquired::Suboptimal(texture) => {
                if self.remade_in_vain.is_none_or(|then| then.elapsed() >= PATIENCE) {
                    (surface.configured, self.remade_in_vain) = (None, Some(Instant::now()));
                }
                Ok(texture)
            }
            Acquired::Timeout | Acquired::Occluded => Err(Refusal::Hidden),
            Acquired::Outdated => {
                surface.configured = None;
                Err(Refusal::Outdated)
            }
            Acquired::Validation => {
                surface.configured = None;
                Err(Refusal::NoDevice)
            }
            Acquired::Lost => Err(Refusal::Lost),
        }
    }

    /// Sees to it that the frame, which has been submitted, is presented.
    pub fn present(&mut self) {
        if !self.presents_anywhere {
            self.take_back();
        }
    }

    /// Waits until the render thread is done with the last frame, and presents it if that thread has not.
    fn take_back(&mut self) {
        if let Some((gpu, lent)) = self.lent.take()
            && let Ok(texture) = lent.recv()
        {
            catch(&gpu, || gpu.queue.present(texture));
        }
    }
}

impl Drop for SwapChain {
    fn drop(&mut self) {
        self.take_back();
    }
}

/// Whether the device draws on the CPU. Such a one never waits for a display.
pub(crate) fn is_software(device: &Device) -> bool {
    device.link().is_some_and(|(_, origin)| origin.adapter.get_info().device_type == wgpu::DeviceType::Cpu)
}
