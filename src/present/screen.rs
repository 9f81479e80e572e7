//! A framebuffer's window, and the choice of how each picture gets there.

use std::sync::Arc;
use std::time::Duration;

use raw_window_handle::RawWindowHandle;
use web_time::Instant;

use super::host::{Extent, Fit, Host};
use super::painter::Painter;
#[cfg(all(unix, not(target_vendor = "apple"), not(target_os = "android")))]
use super::x11::own_window;
use crate::gpu::{Frame, NativeWindow, Refusal, Shape, SwapChain, is_software};
use crate::record::resource::{Canvas, Palette};
use crate::record::{Command, Present};
use crate::wait::IS_BROWSER;
use crate::{Device, Error, Result};

/// The pace of swaps that should wait for a display, but have none to wait for.
const USUAL_REFRESH: Duration = Duration::from_nanos(1_000_000_000 / 60);

/// No display takes longer than this over a frame.
const SLOWEST_REFRESH: Duration = Duration::from_millis(42);

/// Why the front buffer is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// A frame has ended. It waits for the display's refresh unless it `tears`.
    Swap { tears: bool },
    /// It has been drawn on. That never waits.
    Flush,
}

pub(crate) struct Screen {
    device: Device,
    /// Absent where none can serve.
    chain: Option<SwapChain>,
    host: Option<Arc<dyn Host>>,
    /// Present if the host takes pictures.
    painter: Option<Arc<Painter>>,
    /// A Rust program's window, and the id by which its host was found. Nobody else sees to it that such a
    /// program's requests to the window system come first.
    found: Option<(Arc<dyn NativeWindow>, u32)>,
    /// A swap chain's pace is slow to change, so a program that both flushes and swaps keeps the faster.
    was_flushed: bool,
    /// When the queue will surely be empty, if the last frame waits for a refresh.
    drained: Option<Instant>,
    last_swap: Instant,
    has_warned: bool,
}

impl Screen {
    /// For a window that the caller knows more of, and keeps in order with the program's requests.
    pub fn hosted(
        device: &Device,
        native: Arc<dyn NativeWindow>,
        host: Option<Arc<dyn Host>>,
        is_double_buffered: bool,
    ) -> Result<Self> {
        let chain =
            if host.as_ref().is_some_and(|host| host.swap_chain_hides_pictures() && !is_double_buffered) {
                Err(Refusal::Failed("it would hide the flushes of a single buffer".into()))
            } else {
                SwapChain::new(device, native)
            };
        Self::new(device, chain, host)
    }

    /// For a window that is known only by its handles.
    pub fn found(device: &Device, native: Arc<dyn NativeWindow>) -> Result<Self> {
        // Making the surface sends off the program's request for the window, so it comes first.
        let chain = SwapChain::new(device, native.clone());
        let (id, host) = x_window(&*native).and_then(|id| Some((id, own_window(id)?))).unzip();
        let mut screen = Self::new(device, chain, host)?;
        screen.found = id.map(|id| (native, id));
        Ok(screen)
    }

    /// The screen to take its place, if the program's handle has come to name another window.
    pub fn successor(&self) -> Option<Self> {
        let (native, id) = self.found.as_ref()?;
        (x_window(&**native)? != *id).then(|| Self::found(&self.device, native.clone()).ok())?
    }

    fn new(device: &Device, chain: Result<SwapChain, Refusal>, host: Option<Arc<dyn Host>>) -> Result<Self> {
        let taker = host.clone().filter(|host| host.takes_pictures());
        let painter = taker.map(|host| Arc::new(Painter::new(device, host)));
        let chain = match chain {
            Ok(chain) => Some(chain),
            Err(Refusal::NoDevice) => {
                return Err(Error::Window("a device from `from_wgpu` draws only into textures".into()));
            }
            Err(refusal) if painter.is_none() => return Err(Error::Window(refusal.to_string())),
            Err(refusal) => {
                log::info!("the window has no swap chain, so pictures are read back for it: {refusal}");
                None
            }
        };
        Ok(Self {
            device: device.clone(),
            chain,
            host,
            painter,
            found: None,
            was_flushed: false,
            drained: None,
            last_swap: Instant::now(),
            has_warned: false,
        })
    }

    pub fn painter(&self) -> Option<Arc<Painter>> {
        self.painter.clone()
    }

    /// Shows the front buffer. `submit` must add the command, if there is one, to the work that draws
    /// it, and hand all that to the device.
    pub fn show(
        &mut self,
        (canvas, palette): (Canvas, Option<Palette>),
        occasion: Occasion,
        submit: impl FnOnce(Option<Command>),
    ) {
        let frame = match occasion {
            Occasion::Flush if self.puts_flushes() => {
                self.catch_up();
                None
            }
            Occasion::Flush => {
                // A lone flush need not change the pace, as it finds room in the queue. Without a host
                // the window may be on Wayland, where even that waits.
                let has_room =
                    self.drained.is_some_and(|drained| drained <= Instant::now() + SLOWEST_REFRESH);
                self.was_flushed = !(has_room && self.host.is_some());
                self.acquire(canvas.size, self.was_flushed)
            }
            Occasion::Swap { tears } => {
                self.painter.iter().for_each(|painter| painter.await_pictures());
                let tears = std::mem::take(&mut self.was_flushed) || tears;
                let frame = self.acquire(canvas.size, tears);
                self.keep_pace(frame.is_none() && !tears);
                frame
            }
        };
        let Some(frame) = frame else {
            submit(None);
            let is_urgent = occasion != Occasion::Flush;
            if let Some(Err(error)) = self.painter.as_ref().map(|it| it.request(canvas, palette, is_urgent)) {
                self.warn(error);
            }
            return;
        };
        self.host.iter().for_each(|host| host.expect_frame());
        submit(Some(Command::Present(Box::new(Present { canvas, palette, frame: Box::new(frame) }))));
        self.chain.iter_mut().for_each(SwapChain::present);
    }

    fn puts_flushes(&self) -> bool {
        let are_hidden = self.host.as_ref().is_some_and(|host| host.swap_chain_hides_pictures());
        self.painter.is_some() && !(are_hidden && self.chain.is_some())
    }

    fn warn(&mut self, message: impl std::fmt::Display) {
        if !std::mem::replace(&mut self.has_warned, true) {
            log::warn!("{message}");
        }
    }

    fn catch_up(&self) {
        if let Some(chain) = self.chain.as_ref().filter(|_| self.found.is_some())
            && self.host.as_ref().is_some_and(|host| host.extent() != Extent::Gone)
        {
            chain.catch_up(&self.device);
        }
    }

    /// Keeps a program whose window is minimised, or has no swap chain, from racing.
    fn keep_pace(&mut self, waits: bool) {
        let due = self.last_swap + USUAL_REFRESH;
        self.last_swap = Instant::now();
        if waits && !IS_BROWSER && due > self.last_swap && !is_software(&self.device) {
            std::thread::sleep(due - self.last_swap);
            self.last_swap = due;
        }
    }

    /// A frame of the swap chain, if one can serve now. Without a host, the window is taken to have the
    /// size that was `drawn`.
    fn acquire(&mut self, drawn: [u32; 2], tears: bool) -> Option<Frame> {
        let is_translucent = match self.host.as_ref().map_or(Fit::Opaque, |host| host.fit()) {
            Fit::Opaque => false,
            // Software drivers send their pictures as if every window had depth 24.
            Fit::Translucent if !is_software(&self.device) => true,
            Fit::Translucent | Fit::None => return None,
        };
        // The window can change between a look at it and the use of what was seen.
        for _ in 0..2 {
            let size = self.visible_size(drawn)?;
            let shape = Shape { size, tears, is_translucent };
            match self.chain.as_mut()?.acquire(&self.device, shape) {
                Ok(frame) => {
                    let now = Instant::now();
                    let ahead =
                        self.drained.map_or(now, |drained| drained.clamp(now, now + 2 * SLOWEST_REFRESH));
                    self.drained = (!tears).then_some(ahead + SLOWEST_REFRESH);
                    return Some(frame);
                }
                Err(Refusal::Outdated | Refusal::Lost) => {}
                Err(Refusal::Hidden | Refusal::NoDevice) => break,
                Err(Refusal::Failed(reason)) => {
                    if self.visible_size(drawn).is_some() {
                        self.warn(format_args!("a swap chain cannot be made for the window: {reason}"));
                    }
                    break;
                }
            }
        }
        None
    }

    fn visible_size(&self, drawn: [u32; 2]) -> Option<[u32; 2]> {
        let Some(host) = &self.host else { return Some(drawn) };
        let mut extent = host.extent();
        if extent == Extent::Hidden && self.found.is_some() {
            // The request that shows it may be waiting to be sent.
            self.catch_up();
            extent = host.extent();
        }
        if let Extent::Size(size) = extent { Some(size) } else { None }
    }
}

fn x_window(native: &dyn NativeWindow) -> Option<u32> {
    match native.handle()? {
        RawWindowHandle::Xlib(handle) => Some(handle.window as _),
        RawWindowHandle::Xcb(handle) => Some(handle.window.get()),
        _ => None,
    }
}

#[cfg(not(all(unix, not(target_vendor = "apple"), not(target_os = "android"))))]
fn own_window(_: u32) -> Option<Arc<dyn Host>> {
    None
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.painter.iter().for_each(|painter| painter.stop());
    }
}
