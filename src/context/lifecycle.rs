//! Making a context, and giving it framebuffers.

use std::sync::Arc;

use super::flush::{Listener, Queue};
use super::target::Bindings;
use super::{Context, Surface};
use crate::draw::{Engine, Stale};
use crate::error::check_operation;
use crate::state::State;
use crate::state::eval::Map;
use crate::statistics::Counters;
use crate::wait::wait;
use crate::{Config, Device, Error, Framebuffer, MapTarget, RenderMode, Result, SharedObjects};

const NO_FRAMEBUFFER: Error = Error::InvalidOperation("the context has no framebuffer");

impl Context {
    /// A context on a device of its own, that draws off screen into a [default](Config::new)
    /// framebuffer. Read the picture with [`image`](Self::image).
    pub fn headless(width: u32, height: u32) -> Result<Self> {
        wait("Context::headless_async", Self::headless_async(width, height))
    }

    /// [`headless`](Self::headless), without blocking in a browser.
    pub async fn headless_async(width: u32, height: u32) -> Result<Self> {
        Ok(Self::new(&Framebuffer::new(&Device::new_async().await?, Config::new(), width, height)?))
    }

    /// A context that draws into `framebuffer`.
    pub fn new(framebuffer: &Framebuffer) -> Self {
        let mut context = Self::build(framebuffer.device(), framebuffer.config(), SharedObjects::default());
        context.attach(framebuffer, framebuffer);
        context
    }

    /// A context that shares `objects` with others, and draws nothing until it is
    /// [given framebuffers](Self::set_framebuffers) with the colour mode of `config`.
    pub fn unattached(device: &Device, config: Config, objects: &SharedObjects) -> Result<Self> {
        objects.use_on(device)?;
        Ok(Self::build(device, config.consistent(), objects.clone()))
    }

    fn build(device: &Device, config: Config, objects: SharedObjects) -> Self {
        let (counters, generation) = (Arc::<Counters>::default(), device.generation());
        let mut engine = Engine::new(Box::new(Queue { device: device.clone(), counters: counters.clone() }));
        engine.follow_device(generation);
        Self {
            state: State::new(config),
            matrices: Default::default(),
            programs: Default::default(),
            stale: Stale::all(),
            engine,
            listener: Listener::new(device, generation),
            device: device.clone(),
            config,
            canvas: None,
            bindings: Bindings::new(config),
            surfaces: None,
            ever_attached: false,
            counters,
            render_mode: RenderMode::Render,
            version: None,
            objects,
            compiler: None,
            list_depth: 0,
            buffers: Default::default(),
            proxies: Default::default(),
            palettes: Default::default(),
            queries: Default::default(),
            attrib_stack: Vec::new(),
            stores: Default::default(),
            pixel_maps: Default::default(),
            element: Default::default(),
            readers: Default::default(),
            bitmap_words: Vec::new(),
            maps: MapTarget::ALL.iter().map(|&target| Map::initial(target)).collect(),
        }
    }

    /// The device that the context draws on.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The framebuffer that the context draws into.
    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        self.surfaces.as_ref().map(|[draw, _]| &draw.framebuffer)
    }

    pub(crate) fn draw_surface(&self) -> Result<&Surface> {
        self.surfaces.as_ref().map(|[draw, _]| draw).ok_or(NO_FRAMEBUFFER)
    }

    pub(super) fn read_surface(&self) -> Result<&Surface> {
        self.surfaces.as_ref().map(|[_, read]| read).ok_or(NO_FRAMEBUFFER)
    }

    /// The context's display lists, textures and buffer objects, for another to share.
    pub fn shared_objects(&self) -> SharedObjects {
        // Either the objects are tied to this device already, or nothing else has seen them.
        self.objects.use_on(&self.device).ok();
        self.objects.clone()
    }

    /// `wglShareLists`: shares `objects` from now on. The context must have none of its own.
    #[doc(hidden)]
    pub fn adopt_objects(&mut self, objects: &SharedObjects) -> Result<()> {
        self.objects.check_replaceable_by(objects)?;
        objects.use_on(&self.device).map(|()| self.objects = objects.clone())
    }

    /// Chooses the framebuffers to draw into and to read from, at the sizes that they have now.
    /// The first that a context draws into sets its viewport and scissor box.
    pub fn set_framebuffers(&mut self, draw: &Framebuffer, read: &Framebuffer) -> Result<()> {
        for framebuffer in [draw, read] {
            check_operation(*framebuffer.device() == self.device, "the framebuffer is on another device")?;
            let same_mode = framebuffer.config().color_index == self.config.color_index;
            check_operation(same_mode, "the framebuffer has another colour mode than the context")?;
        }
        let seen = self.surfaces.as_ref().map(|[draw, read]| [&draw.canvas, &read.canvas]);
        if seen != Some([&draw.canvas(), &read.canvas()]) {
            self.show_front();
            self.attach(draw, read);
        }
        Ok(())
    }

    /// Flushes, and lets go of the framebuffers.
    pub fn detach_framebuffers(&mut self) {
        self.show_front();
        self.surfaces = None;
        self.retarget();
    }

    fn attach(&mut self, draw: &Framebuffer, read: &Framebuffer) {
        let surfaces = [draw, read].map(|it| Surface { framebuffer: it.clone(), canvas: it.canvas() });
        if !std::mem::replace(&mut self.ever_attached, true) {
            let [width, height] = surfaces[0].canvas.size.map(|side| side as i32);
            self.state.viewport.rectangle = [0, 0, width, height];
            self.state.scissor = [0, 0, width, height];
        }
        self.bindings.own_config = draw.config();
        self.surfaces = Some(surfaces);
        self.retarget();
    }

    /// Catches up with the sizes of the framebuffers.
    pub(super) fn see_sizes(&mut self) -> Result<()> {
        let Some([draw, read]) = &self.surfaces else { return Ok(()) };
        let (draw, read) = (draw.framebuffer.clone(), read.framebuffer.clone());
        self.set_framebuffers(&draw, &read)
    }

    /// [Resizes](Framebuffer::resize) the framebuffer, and sees its new size at once. The viewport stays as it is.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        self.draw_surface()?.framebuffer.resize(width, height)?;
        self.see_sizes()
    }

    /// Turning this off has static and locked elements read at every draw, for programs that
    /// change them without giving the array again.
    pub fn set_static_cache(&mut self, on: bool) {
        self.engine.set_static_cache(on);
    }

    /// Turning this off issues every draw by itself, in order. It is slow,
    /// and is for finding out whether merging has changed a picture.
    pub fn set_merging(&mut self, on: bool) {
        self.submit();
        self.engine.recorder().set_merging(on);
        self.stale = Stale::all();
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.store_drawn_object();
        self.submit();
    }
}
