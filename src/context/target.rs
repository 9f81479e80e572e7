//! What a context draws into and reads from: its own framebuffers, or the objects that are bound.

use super::Context;
use crate::draw::Stale;
use crate::enums::DrawBuffers;
use crate::error::{check_enum, check_operation, check_value};
use crate::framebuffer_object::{ObjectHandle, Renderbuffer};
use crate::limits::DRAW_BUFFERS;
use crate::record::Side;
use crate::record::resource::Canvas;
use crate::shield::shielded;
use crate::texture::{ColorFormat, Texture};
use crate::{ColorBuffer, Config, Error, Result};

const INCOMPLETE: Error = Error::InvalidFramebufferOperation("the framebuffer object is not complete");

pub(super) struct Bindings {
    pub draw: Option<ObjectHandle>,
    pub read: Option<ObjectHandle>,
    pub renderbuffer: Option<Renderbuffer>,
    /// That of the context's own framebuffer, or the last one.
    pub own_config: Config,
    /// Its colour buffers to draw into and to read.
    pub own_buffers: (DrawBuffers, ColorBuffer),
    /// Whether a wgpu program has ever handed the context a texture.
    pub has_shared: bool,
}

impl Bindings {
    pub fn new(own_config: Config) -> Self {
        let own_buffers = (own_config.default_buffer().alone(), own_config.default_buffer());
        Self { draw: None, read: None, renderbuffer: None, own_config, own_buffers, has_shared: false }
    }
}

impl Context {
    /// Follows a change to what is drawn into. An object's canvas is found when it is needed.
    pub(super) fn retarget(&mut self) {
        let Bindings { draw, read, own_config, own_buffers: (drawn, read_from), .. } = &self.bindings;
        self.state.color.draw_buffers = draw.as_ref().map_or(*drawn, |object| object.lock().draw_buffers);
        self.state.pixel_mode.read_buffer =
            read.as_ref().map_or(*read_from, |object| object.lock().read_buffer);
        self.config = if draw.is_some() { Config::of_object() } else { *own_config };
        self.canvas = self.surfaces.as_ref().filter(|_| draw.is_none()).map(|[own, _]| own.canvas.clone());
        self.stale = Stale::all();
    }

    /// Brings the canvas of the object being drawn up to date, and returns what that makes stale.
    pub(super) fn load_drawn_object(&mut self) -> Stale {
        let Some(object) = &self.bindings.draw else { return Stale::empty() };
        let canvas = object.lock().load(self.engine.recorder()).ok();
        let config = canvas.as_ref().map_or(Config::of_object(), Canvas::config);
        let is_same = (&canvas, config) == (&self.canvas, self.config);
        (self.canvas, self.config) = (canvas, config);
        if is_same { Stale::empty() } else { Stale::all() }
    }

    /// Gives the attachments what has been drawn. It comes before anything else uses or changes them.
    pub(super) fn store_drawn_object(&mut self) {
        if let Some(object) = &self.bindings.draw
            && self.engine.take_object_is_newer()
        {
            object.lock().store(self.engine.recorder());
            self.stale |= Stale::TEXTURES;
        }
    }

    /// Comes after a store, where a wgpu program may have changed the textures of the bound objects since.
    pub(super) fn forget_shared(&mut self) {
        if self.bindings.has_shared {
            [&self.bindings.draw, &self.bindings.read]
                .into_iter()
                .flatten()
                .for_each(|it| it.lock().forget_shared());
            self.stale |= Stale::TEXTURES;
        }
    }

    /// Comes before a command uses or changes the images of `texture`.
    pub(super) fn store_if_attached(&mut self, texture: &Texture) {
        if self.bindings.draw.as_ref().is_some_and(|object| object.lock().has(|it| it.is_of(texture))) {
            self.store_drawn_object();
            self.stale |= Stale::TEXTURES;
        }
    }

    /// Fails if an incomplete object is to be drawn into. Otherwise `config` is up to date.
    #[inline]
    pub(super) fn check_drawable(&mut self) -> Result<()> {
        if self.bindings.draw.is_none() { Ok(()) } else { shielded(|| self.check_drawn_object()) }
    }

    #[inline(never)]
    fn check_drawn_object(&mut self) -> Result<()> {
        self.prepare();
        self.canvas.as_ref().map(drop).ok_or(INCOMPLETE)
    }

    /// The buffers being drawn into, and the format of the first for colours, whatever is stale.
    pub(super) fn drawn_config(&self) -> (Config, Option<ColorFormat>) {
        let Some(object) = &self.bindings.draw else {
            return (self.config, (!self.config.color_index).then(|| self.config.color_format()));
        };
        let first = self.state.color.draw_buffers.into_iter().find_map(ColorBuffer::attachment);
        let outline = object.lock().examine();
        outline
            .map_or((Config::of_object(), None), |it| (it.config, first.and_then(|point| it.formats[point])))
    }

    /// The colour buffer to read. Where there is no back buffer, the front one stands in.
    pub(super) fn read_source(&mut self) -> Result<(Canvas, Side)> {
        let buffer = self.state.pixel_mode.read_buffer;
        let canvas = match self.bindings.read.clone() {
            None => self.read_surface()?.canvas.clone(),
            Some(object) => {
                // The two may share images.
                if self.bindings.draw.as_ref() != Some(&object) {
                    self.store_drawn_object();
                }
                object.lock().load(self.engine.recorder()).or(Err(INCOMPLETE))?
            }
        };
        let side = canvas.config().sides(buffer).first().copied();
        Ok((canvas, side.unwrap_or(Side::Front)))
    }

    /// The first colour buffer that a command would draw into now.
    #[doc(hidden)]
    pub fn drawn_buffer(&self) -> ColorBuffer {
        let executes = self.compiler.as_ref().is_none_or(|compiler| compiler.executes);
        if executes { self.state.color.draw_buffers[0] } else { ColorBuffer::None }
    }

    /// `glDrawBuffer`
    pub fn draw_buffer(&mut self, buffer: ColorBuffer) -> Result<()> {
        self.command(Stale::FIXED | Stale::SHADER | Stale::FRAGMENT, move |gl| {
            let exists = buffer == ColorBuffer::None || !gl.config.sides(buffer).is_empty();
            check_operation(exists, "the framebuffer has no such colour buffer")?;
            gl.choose_buffers(buffer.alone(), gl.state.pixel_mode.read_buffer);
            Ok(())
        })
    }

    /// `glDrawBuffers`: up to [`DRAW_BUFFERS`] colour buffers, each of which is a single one or none.
    pub fn draw_buffers(&mut self, buffers: &[ColorBuffer]) -> Result<()> {
        let count = buffers.len();
        let buffers: DrawBuffers =
            std::array::from_fn(|n| buffers.get(n).copied().unwrap_or(ColorBuffer::None));
        self.command(Stale::FIXED | Stale::SHADER | Stale::FRAGMENT, move |gl| {
            check_value(count <= DRAW_BUFFERS, "number of draw buffers", count as f64, "at most 4")?;
            for (n, &buffer) in buffers.iter().enumerate().filter(|(_, it)| **it != ColorBuffer::None) {
                use ColorBuffer::{Back, Front, FrontAndBack, Left, Right};
                // Later versions allow the back buffer by itself, and programs rely on that.
                let is_one = !matches!(buffer, Front | Back | Left | Right | FrontAndBack)
                    || (buffer, count) == (Back, 1);
                check_operation(is_one, "each draw buffer must name a single buffer")?;
                check_operation(
                    !gl.config.sides(buffer).is_empty(),
                    "the framebuffer has no such colour buffer",
                )?;
                check_operation(!buffers[..n].contains(&buffer), "a draw buffer is named twice")?;
            }
            gl.choose_buffers(buffers, gl.state.pixel_mode.read_buffer);
            Ok(())
        })
    }

    /// `glReadBuffer`
    pub fn read_buffer(&mut self, buffer: ColorBuffer) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            let (is_object, is_none) = (gl.bindings.read.is_some(), buffer == ColorBuffer::None);
            check_enum(is_object || !is_none, "buffer to read", buffer.to_gl())?;
            let own = gl.surfaces.as_ref().map_or(gl.bindings.own_config, |[_, read]| read.canvas.config());
            let config = if is_object { Config::of_object() } else { own };
            check_operation(
                is_none || !config.sides(buffer).is_empty(),
                "the framebuffer has no such colour buffer",
            )?;
            gl.choose_buffers(gl.state.color.draw_buffers, buffer);
            Ok(())
        })
    }

    /// Sets the colour buffers to draw into and to read, as far as they are of the kind that is bound.
    pub(super) fn choose_buffers(&mut self, drawn: DrawBuffers, read: ColorBuffer) {
        let suits = |buffer: ColorBuffer, object: &Option<ObjectHandle>| match object {
            Some(_) => buffer == ColorBuffer::None || buffer.attachment().is_some(),
            None => buffer.attachment().is_none(),
        };
        if drawn != self.state.color.draw_buffers && drawn.iter().all(|&it| suits(it, &self.bindings.draw)) {
            self.store_drawn_object();
            match &self.bindings.draw {
                Some(object) => object.lock().draw_buffers = drawn,
                None => self.bindings.own_buffers.0 = drawn,
            }
            self.state.color.draw_buffers = drawn;
        }
        if suits(read, &self.bindings.read) && (read != ColorBuffer::None || self.bindings.read.is_some()) {
            match &self.bindings.read {
                Some(object) => object.lock().read_buffer = read,
                None => self.bindings.own_buffers.1 = read,
            }
            self.state.pixel_mode.read_buffer = read;
        }
        // Either buffer bears on an object's completeness.
        if self.bindings.draw.is_some() {
            self.stale |= Stale::TEXTURES;
        }
    }
}
