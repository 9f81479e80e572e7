//! What a context draws into: GLX calls it a drawable, and EGL a surface.

use std::sync::{Arc, Mutex};

use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use crate::error::{check_operation, check_value};
use crate::limits::PALETTE_SIZE;
use crate::record::resource::{Backing, Canvas, Palette, Planes};
use crate::record::{Command, Recording, Side};
use crate::sync::lock;
use crate::{ColorBuffer, Device, Result};

/// The buffers that a framebuffer has.
///
/// ```
/// let config = relicgl::Config::new().double_buffered(true).stencil(false);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config {
    pub(crate) double_buffered: bool,
    pub(crate) alpha: bool,
    pub(crate) depth: bool,
    pub(crate) deep: bool,
    pub(crate) stencil: bool,
    pub(crate) accum: bool,
    pub(crate) multisampled: bool,
    pub(crate) color_index: bool,
}

macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $name(self, on: bool) -> Self {
            Self { $name: on, ..self }
        }
    )*};
}

impl Config {
    /// Single-buffered RGBA with depth, stencil and accumulation buffers, and no multisampling.
    pub const fn new() -> Self {
        Self {
            double_buffered: false,
            alpha: true,
            depth: true,
            deep: false,
            stencil: true,
            accum: true,
            multisampled: false,
            color_index: false,
        }
    }

    switches! {
        /// A back buffer as well as a front one.
        double_buffered,
        /// 8 bits of alpha beside the 8 each of red, green and blue.
        alpha,
        /// 24 bits of depth.
        depth,
        /// The depth buffer reports 32 bits, for programs that refuse fewer.
        #[doc(hidden)]
        deep,
        /// 8 bits of stencil.
        stencil,
        /// An accumulation buffer. It takes no memory until it is used.
        accum,
        /// Four samples to a pixel.
        multisampled,
        /// 8-bit colour indices and a palette, in place of RGBA. This rules out alpha, accumulation
        /// and multisampling.
        color_index,
    }

    /// Without what colour indices rule out.
    pub(crate) fn consistent(self) -> Self {
        if self.color_index { self.alpha(false).accum(false).multisampled(false) } else { self }
    }

    pub(crate) fn has_depth_stencil(self) -> bool {
        self.depth || self.stencil
    }

    pub(crate) fn default_buffer(self) -> ColorBuffer {
        if self.double_buffered { ColorBuffer::Back } else { ColorBuffer::Front }
    }

    /// Those of the buffers named that exist.
    pub(crate) fn sides(self, buffer: ColorBuffer) -> &'static [Side] {
        match buffer {
            ColorBuffer::Left | ColorBuffer::FrontAndBack if self.double_buffered => {
                &[Side::Front, Side::Back]
            }
            ColorBuffer::Back | ColorBuffer::BackLeft if self.double_buffered => &[Side::Back],
            ColorBuffer::Front | ColorBuffer::FrontLeft | ColorBuffer::Left | ColorBuffer::FrontAndBack => {
                &[Side::Front]
            }
            _ => &[],
        }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// Colour, depth, stencil and accumulation buffers off screen, and the window that shows them, if
/// there is one. Clones are handles to the same framebuffer.
///
/// ```
/// use relicgl::{Buffers, Config, Context, Device, Framebuffer};
///
/// let framebuffer = Framebuffer::new(&Device::new()?, Config::new().color_index(true), 16, 16)?;
/// let mut gl = Context::new(&framebuffer);
/// gl.clear_index(7.0)?;
/// gl.clear(Buffers::COLOR)?;
/// framebuffer.set_palette(7, &[[255, 128, 0]])?;
/// assert_eq!(gl.image()?.pixel(0, 0), [255, 128, 0, 255]);
/// # Ok::<(), relicgl::Error>(())
/// ```
#[derive(Clone)]
pub struct Framebuffer(Arc<Shared>);

struct Shared {
    device: Device,
    planes: Arc<Planes>,
    settings: Mutex<Settings>,
}

struct Settings {
    size: [u32; 2],
    palette: Option<Palette>,
    has_window: bool,
}

pub(crate) fn check_size(width: u32, height: u32, largest: u32) -> Result<[u32; 2]> {
    let expected = match largest {
        8192 => "1 to 8192",
        4096 => "1 to 4096 on this device",
        _ => "1 to the device's largest side",
    };
    for (what, side) in [("framebuffer width", width), ("framebuffer height", height)] {
        check_value((1..=largest).contains(&side), what, side, expected)?;
    }
    Ok([width, height])
}

impl Framebuffer {
    /// A framebuffer with no window. It takes GPU memory when it is first used.
    pub fn new(device: &Device, config: Config, width: u32, height: u32) -> Result<Self> {
        let grey_ramp =
            || Arc::new(std::array::from_fn(|index| [index as u8, index as u8, index as u8, 255]));
        let settings = Settings {
            size: check_size(width, height, device.largest_side())?,
            palette: config.color_index.then(grey_ramp),
            has_window: false,
        };
        let planes = Arc::new(Planes {
            config: config.consistent(),
            backing: Backing::default(),
            screen: Backing::default(),
        });
        Ok(Self(Arc::new(Shared { device: device.clone(), planes, settings: Mutex::new(settings) })))
    }

    /// The device that it is on.
    pub fn device(&self) -> &Device {
        &self.0.device
    }

    /// The buffers that it has.
    pub fn config(&self) -> Config {
        self.0.planes.config
    }

    /// The width and height in pixels.
    pub fn size(&self) -> (u32, u32) {
        lock(&self.0.settings).size.into()
    }

    /// Changes the size. The colours are kept, unless they are multisampled; depth, stencil and
    /// accumulation are not. A context sees the new size at its next
    /// [`swap_buffers`](crate::Context::swap_buffers) or [`set_framebuffers`](crate::Context::set_framebuffers).
    pub fn resize(&self, width: u32, height: u32) -> Result<()> {
        lock(&self.0.settings).size = check_size(width, height, self.device().largest_side())?;
        Ok(())
    }

    /// Shows the front buffer in `window` from now on. The window is used from another thread.
    pub fn attach_window(
        &self,
        window: impl HasWindowHandle + HasDisplayHandle + Send + Sync + 'static,
    ) -> Result<()> {
        self.device().attach_window(self.0.planes.clone(), Arc::new(window))?;
        lock(&self.0.settings).has_window = true;
        Ok(())
    }

    /// Lets go of the window, once pending frames have been shown.
    pub fn detach_window(&self) {
        lock(&self.0.settings).has_window = false;
        self.device().detach_window(self.0.planes.clone());
    }

    /// With 0, frames are shown at once. With more, each waits for the display's next refresh,
    /// which is the initial setting.
    pub fn set_swap_interval(&self, interval: u32) {
        self.device().set_vsync(self.0.planes.clone(), interval > 0);
    }

    /// Sets the colours of the indices from `first` on, which start as a ramp of greys. The picture
    /// changes with no redraw: at the next swap, [`present`](Self::present) or
    /// [`image`](crate::Context::image).
    pub fn set_palette(&self, first: usize, colors: &[[u8; 3]]) -> Result<()> {
        check_operation(self.config().color_index, "only a colour-index framebuffer has a palette")?;
        let end = first.saturating_add(colors.len());
        check_value(end <= PALETTE_SIZE, "end of the palette entries", end as f64, "at most 256")?;
        if let Some(palette) = &mut lock(&self.0.settings).palette {
            for (entry, &[red, green, blue]) in Arc::make_mut(palette)[first..].iter_mut().zip(colors) {
                *entry = [red, green, blue, 255];
            }
        }
        Ok(())
    }

    /// Shows the front buffer again, as after a change of palette or an exposure of the window.
    pub fn present(&self) -> Result<()> {
        self.submit(self.showing(self.canvas()))
    }

    /// Swaps and shows what contexts have flushed. A context that draws here has its own
    /// [`swap_buffers`](crate::Context::swap_buffers), which flushes first.
    pub fn swap_buffers(&self) -> Result<()> {
        self.submit(self.swapping(self.canvas()))
    }

    fn submit(&self, commands: impl IntoIterator<Item = Command>) -> Result<()> {
        self.device().submit(Recording { commands: commands.into_iter().collect(), ..Recording::default() })
    }

    pub(crate) fn canvas(&self) -> Canvas {
        Canvas { planes: self.0.planes.clone(), size: lock(&self.0.settings).size }
    }

    pub(crate) fn palette(&self) -> Option<Palette> {
        lock(&self.0.settings).palette.clone()
    }

    /// The command that shows the front buffer, if there is a window.
    pub(crate) fn showing(&self, canvas: Canvas) -> Option<Command> {
        let settings = lock(&self.0.settings);
        settings.has_window.then(|| Command::Present(canvas, settings.palette.clone()))
    }

    pub(crate) fn swapping(&self, canvas: Canvas) -> impl Iterator<Item = Command> + use<> {
        let swap = self.config().double_buffered.then(|| Command::Swap(canvas.clone()));
        swap.into_iter().chain(self.showing(canvas))
    }
}

impl std::fmt::Debug for Framebuffer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Framebuffer").field("size", &self.size()).field("config", &self.config()).finish()
    }
}
