//! What a context draws into: GLX calls it a drawable, and EGL a surface.

use std::sync::{Arc, Mutex};

use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use crate::error::{check_operation, check_value};
use crate::gpu::NativeWindow;
use crate::limits::PALETTE_SIZE;
use crate::present::{Host, Occasion, Painter, Screen, Shield};
use crate::record::resource::{Canvas, Palette, Planes};
use crate::record::{Command, Recording};
use crate::sync::lock;
use crate::{Config, Device, Result};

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
    /// Held while a frame is waited for, so nothing that a window's events call for may need it.
    screen: Mutex<Option<Screen>>,
}

struct Settings {
    size: [u32; 2],
    palette: Option<Palette>,
    tears: bool,
    /// These two are those of the screen.
    shield: Shield,
    painter: Option<Arc<Painter>>,
}

const UNSHIELDED: Shield = |show| show();

pub(crate) fn check_size(width: u32, height: u32, largest: u32) -> Result<[u32; 2]> {
    let expected = match largest {
        16384 => "1 to 16384",
        8192 => "1 to 8192 on this device",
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
            tears: false,
            shield: UNSHIELDED,
            painter: None,
        };
        let planes = Arc::new(Planes::new(config.consistent()));
        let (settings, screen) = (Mutex::new(settings), Mutex::new(None));
        Ok(Self(Arc::new(Shared { device: device.clone(), planes, settings, screen })))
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
        // A picture of the old size must be read before anything is drawn at the new one.
        self.await_pictures();
        Ok(())
    }

    /// Shows the front buffer in `window` from now on, stretched if their sizes differ.
    ///
    /// The window is used and dropped on the threads that attach, swap, flush and detach. On macOS, and
    /// with winit on Windows, attach it on its own thread.
    pub fn attach_window(
        &self,
        window: impl HasWindowHandle + HasDisplayHandle + Send + Sync + 'static,
    ) -> Result<()> {
        self.attach_native(Arc::new(window))
    }

    pub(crate) fn attach_native(&self, window: Arc<dyn NativeWindow>) -> Result<()> {
        self.set_screen(Some(Screen::found(self.device(), window)?), UNSHIELDED);
        Ok(())
    }

    /// [`attach_window`](Self::attach_window), for a binding that knows the window system.
    #[doc(hidden)]
    pub fn attach_hosted(
        &self,
        window: impl HasWindowHandle + HasDisplayHandle + Send + Sync + 'static,
        host: Option<Arc<dyn Host>>,
        shield: Shield,
    ) -> Result<()> {
        let screen = Screen::hosted(self.device(), Arc::new(window), host, self.config().double_buffered)?;
        self.set_screen(Some(screen), shield);
        Ok(())
    }

    /// Lets go of the window, once pending frames have been shown.
    pub fn detach_window(&self) {
        self.set_screen(None, UNSHIELDED);
    }

    fn set_screen(&self, screen: Option<Screen>, shield: Shield) {
        self.replace_screen(&mut lock(&self.0.screen), screen);
        lock(&self.0.settings).shield = shield;
    }

    fn replace_screen(&self, slot: &mut Option<Screen>, screen: Option<Screen>) {
        *slot = screen;
        lock(&self.0.settings).painter = slot.as_ref().and_then(Screen::painter);
    }

    /// With 0, frames are shown at once. With more, each waits for the display's next refresh,
    /// which is the initial setting. A flush of the front buffer never waits.
    pub fn set_swap_interval(&self, interval: u32) {
        lock(&self.0.settings).tears = interval == 0;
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
        self.show(self.canvas(), self.swap_occasion(), |show| self.submit(show));
        self.device().take_fault()
    }

    /// Swaps and shows what contexts have flushed. A context that draws here has its own
    /// [`swap_buffers`](crate::Context::swap_buffers), which flushes first.
    pub fn swap_buffers(&self) -> Result<()> {
        self.swap_and_show(self.canvas(), |commands| self.submit(commands.into_iter().flatten()));
        self.device().take_fault()
    }

    /// Waits until the front buffer is in the window as it was last flushed.
    #[doc(hidden)]
    pub fn await_pictures(&self) {
        self.painter().inspect(|painter| painter.await_pictures());
    }

    /// Waits for the frames of swaps too, where the window system can tell when they arrive.
    #[doc(hidden)]
    pub fn await_all(&self) {
        self.painter().inspect(|painter| painter.await_all());
    }

    /// Whether the two are handles to one framebuffer.
    #[doc(hidden)]
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn painter(&self) -> Option<Arc<Painter>> {
        lock(&self.0.settings).painter.clone()
    }

    fn submit(&self, commands: impl IntoIterator<Item = Command>) {
        self.device().enqueue(Recording { commands: commands.into_iter().collect(), ..Recording::default() });
    }

    pub(crate) fn canvas(&self) -> Canvas {
        Canvas { planes: self.0.planes.clone(), size: lock(&self.0.settings).size }
    }

    pub(crate) fn palette(&self) -> Option<Palette> {
        lock(&self.0.settings).palette.clone()
    }

    /// `submit` must hand its commands to the device, after those that draw the frame.
    pub(crate) fn swap_and_show(&self, canvas: Canvas, submit: impl FnOnce([Option<Command>; 2])) {
        let swap = self.config().double_buffered.then(|| Command::Swap(canvas.clone()));
        self.show(canvas, self.swap_occasion(), |show| submit([swap, show]));
    }

    /// As `swap_and_show`, for a front buffer that has been drawn on.
    pub(crate) fn show_flushed(&self, canvas: Canvas, submit: impl FnOnce(Option<Command>)) {
        self.show(canvas, Occasion::Flush, submit);
    }

    fn swap_occasion(&self) -> Occasion {
        Occasion::Swap { tears: lock(&self.0.settings).tears }
    }

    fn show(&self, canvas: Canvas, occasion: Occasion, submit: impl FnOnce(Option<Command>)) {
        let (size, shield) = (canvas.size, lock(&self.0.settings).shield);
        let mut work = Some((canvas, submit));
        shield(&mut || {
            let Some((canvas, submit)) = work.take() else { return };
            let mut slot = lock(&self.0.screen);
            if let Some(successor) = slot.as_ref().and_then(Screen::successor) {
                self.replace_screen(&mut slot, Some(successor));
            }
            match &mut *slot {
                Some(screen) => screen.show((canvas, self.palette()), occasion, submit),
                None => submit(None),
            }
        });
        // As in `resize`.
        if self.size() != size.into() {
            self.await_pictures();
        }
    }
}

impl std::fmt::Debug for Framebuffer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Framebuffer").field("size", &self.size()).field("config", &self.config()).finish()
    }
}
