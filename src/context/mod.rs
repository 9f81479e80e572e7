//! The public commands, a file to a family. Each validates, changes state and marks what is stale.
//!
//! A command is written once, as a closure. `Context::compiled` runs it, or keeps it in the display
//! list that is being made, or both.

mod assembly;
mod attrib;
mod blit;
mod buffers;
mod clear;
mod draw_arrays;
mod draw_pixels;
#[cfg(feature = "wgpu-31")]
mod embed;
mod enable;
mod eval;
mod flush;
mod fragment;
mod framebuffer_object;
mod generic;
mod immediate;
mod lifecycle;
mod lighting;
mod lists;
mod matrix;
mod objects;
mod occlusion;
mod pixel_buffers;
mod pixel_state;
mod prepare;
mod program_object;
mod query;
mod raster;
mod raster_position;
mod read_pixels;
mod renderbuffer;
mod select;
mod shader_object;
mod stencil;
mod target;
mod texture_compressed;
mod texture_copy;
mod texture_image;
mod texture_object;
mod texture_palette;
mod texture_unit;
mod uniform;
mod vertex_arrays;

use std::sync::Arc;

pub use assembly::AssemblyParam;
pub use eval::MapAxis;
pub use objects::SharedObjects;
pub use program_object::ActiveVariable;
pub use query::StateParam;
pub use select::Rendered;

use crate::arrays::Readers;
use crate::arrays::buffer::Buffer;
use crate::draw::{Engine, Stale};
use crate::error::check_operation;
use crate::list::{self, Compiler};
use crate::pixel::{ClientImage, Transfer};
use crate::program::Programs;
use crate::record::resource::Canvas;
use crate::state::State;
use crate::state::attribute::Current;
use crate::state::eval::Map;
use crate::state::pixels::{PixelMaps, Stores};
use crate::state::transform::Matrices;
use crate::statistics::Counters;
use crate::texture::{LEVELS, Shape};
use crate::{Config, Device, Error, Framebuffer, RenderMode, Result};

/// An OpenGL 2.1 context. Its methods are GL's commands.
///
/// A command that fails returns an [`Error`] and changes nothing. While a display list is being
/// compiled, errors wait until the list is called, as in GL.
pub struct Context {
    state: State,
    matrices: Matrices,
    programs: Programs,
    stale: Stale,
    engine: Engine,
    /// The program has been told of the losses of the device before this generation.
    listener: flush::Listener,

    device: Device,
    /// What is drawn into. For an object, these are up to date unless textures are stale.
    config: Config,
    canvas: Option<Canvas>,
    bindings: target::Bindings,
    /// The context's own, to draw and to read.
    surfaces: Option<[Surface; 2]>,
    ever_attached: bool,
    counters: Arc<Counters>,

    render_mode: RenderMode,
    /// What it presents itself as, if not all that it is.
    version: Option<crate::Version>,
    objects: SharedObjects,
    compiler: Option<Box<Compiler<Self>>>,
    list_depth: usize,
    /// For each `BufferTarget`.
    buffers: [Option<Arc<Buffer>>; crate::BufferTarget::ALL.len()],
    /// For each `TextureTarget`.
    proxies: [[Option<Shape>; LEVELS]; crate::TextureTarget::ALL.len()],
    palettes: texture_palette::Palettes,
    queries: occlusion::Queries,
    attrib_stack: Vec<attrib::Saved>,
    stores: Stores,
    pixel_maps: PixelMaps,
    /// The element that `array_element` is reading.
    element: Current,
    readers: Readers,
    /// Kept for its memory, as text is drawn a glyph at a time.
    bitmap_words: Vec<u32>,
    /// For each `MapTarget`.
    maps: Vec<Map>,
}

/// A framebuffer, at the size that the context last saw.
pub(crate) struct Surface {
    pub framebuffer: Framebuffer,
    pub canvas: Canvas,
}

type Instruction = list::Instruction<Context>;

/// What a display list can keep.
trait Compilable: list::Compilable<Context> {}
impl<F: list::Compilable<Context>> Compilable for F {}

impl Context {
    /// Fails between `begin` and `end`, where most commands are forbidden.
    #[inline]
    #[doc(hidden)]
    pub fn check_outside_begin(&self) -> Result<()> {
        check_operation(!self.engine.is_inside_begin(), "the command is not allowed between begin and end")
    }

    /// Fails with `error`, as a command that display lists compile: a list keeps the error for
    /// when it is called. This is for bindings that check arguments before they call.
    #[doc(hidden)]
    pub fn raise(&mut self, error: Error) -> Result<()> {
        self.compiled(move |_| Err(error.clone()))
    }

    /// A command that display lists compile.
    #[inline]
    fn compiled(&mut self, run: impl Compilable) -> Result<()> {
        if self.compiler.is_none() { run(self) } else { self.compile(Instruction::Call(Box::new(run))) }
    }

    /// Adds to the list being compiled, and runs the instruction if the list's mode asks for that.
    #[inline(never)]
    fn compile(&mut self, instruction: Instruction) -> Result<()> {
        let result = self.while_compiling(|gl| gl.execute(&instruction));
        if let Some(compiler) = &mut self.compiler {
            compiler.push(instruction);
        }
        result
    }

    /// Does what is being compiled, if the list's mode asks for that.
    fn while_compiling(&mut self, run: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        // Away from the context, so that what `run` does is not compiled again.
        let Some(compiler) = self.compiler.take_if(|compiler| compiler.executes) else { return Ok(()) };
        let result = run(self);
        self.compiler = Some(compiler);
        result
    }

    /// A compiled command that is forbidden between `begin` and `end`.
    #[inline]
    fn command(&mut self, stale: Stale, run: impl Compilable) -> Result<()> {
        self.compiled(move |gl| {
            gl.check_outside_begin()?;
            let result = run(gl);
            gl.stale |= stale;
            result
        })
    }

    /// A `command` that only sets state, and cannot fail.
    #[inline]
    fn set(&mut self, stale: Stale, change: impl Fn(&mut State) + Send + Sync + 'static) -> Result<()> {
        self.command(stale, move |gl| {
            change(&mut gl.state);
            Ok(())
        })
    }

    /// A `command` that reads an image, which is copied only if a display list needs it.
    fn image_command(
        &mut self,
        stale: Stale,
        image: Result<ClientImage>,
        run: impl Fn(&mut Self, &ClientImage) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        match image {
            Err(error) => self.raise(error),
            Ok(image) if self.compiler.is_some() => {
                let image = image.to_owned()?;
                self.command(stale, move |gl| run(gl, &image))
            }
            Ok(image) => {
                self.check_outside_begin()?;
                let result = run(self, &image);
                self.stale |= stale;
                result
            }
        }
    }

    fn transfer(&self) -> Transfer<'_> {
        Transfer { mode: &self.state.pixel_mode, maps: &self.pixel_maps }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Context").field("framebuffer", &self.framebuffer()).finish_non_exhaustive()
    }
}
