//! What a context draws with.

use std::ops::Range;

use glam::Vec4;
use relicgl_compiler::StageKind;

use super::meshes::{ArrayDraw, Meshes};
use super::packer::{Gather, Packer};
use super::pen::{Outlet, Pen};
use super::picture::{Painter, Picture};
use super::route;
use super::view::{Stale, StateView};
use crate::arrays::{Elements, IndexList, Source, Sources};
use crate::cpu::{Observer, Packed, Shader};
use crate::error::{first_error, warn_once};
use crate::list::Shapes;
use crate::memory::reserve;
use crate::primitive::{Part, present_primitives};
use crate::record::{Clear, Recorder};
use crate::rect::Rect;
use crate::state::attribute::{AttributeSet, Current};
use crate::state::lighting::Material;
use crate::state::raster::RasterPosition;
use crate::texture::Sampled;
use crate::{ClientArrays, Mode, RenderMode, Result};

/// Selection transforms each listed element once if their span is at most this many for each index.
const SELECTED_SPAN: usize = 64;

/// Turns draws into recordings. Whatever is stale must be given to `refresh` before each.
pub(crate) struct Engine {
    pen: Pen,
    packer: Packer,
    meshes: Meshes,
    painter: Painter,
    observer: Observer,
}

impl Engine {
    pub fn new(outlet: Box<dyn Outlet>) -> Self {
        let (meshes, painter, observer) = Default::default();
        Self { pen: Pen::new(outlet), packer: Packer::new(), meshes, painter, observer }
    }

    /// For commands that are not draws.
    pub fn recorder(&mut self) -> &mut Recorder {
        &mut self.pen.recorder
    }

    /// What selection and feedback have gathered.
    pub fn observer(&self) -> &Observer {
        &self.observer
    }

    pub fn observer_mut(&mut self) -> &mut Observer {
        &mut self.observer
    }

    pub fn set_static_cache(&mut self, on: bool) {
        self.meshes.trust_counts(on);
    }

    /// Lets go of what is on the GPU if that is of another generation, and returns what that makes stale.
    pub fn follow_device(&mut self, generation: u32) -> Stale {
        if self.pen.recorder.recording.generation == generation {
            return Stale::empty();
        }
        self.pen.submit();
        self.pen.recorder.begin_generation(generation);
        self.meshes.forget_residents();
        Stale::all()
    }

    pub fn submit(&mut self) {
        self.pen.submit();
    }

    pub fn submit_if_due(&mut self) {
        self.pen.submit_if_due();
    }

    /// Whether the front buffer has been drawn on since this was last asked.
    pub fn take_front_is_newer(&mut self) -> bool {
        self.pen.take_front_is_newer()
    }

    /// Whether a framebuffer object has been drawn on since this was last asked.
    pub fn take_object_is_newer(&mut self) -> bool {
        self.pen.take_object_is_newer()
    }

    /// A bit for each unit that has a texture.
    #[inline]
    pub fn textured_units(&self) -> u8 {
        self.pen.derived().textured_units
    }

    /// Gives a unit the texture that it samples, and returns what that makes stale.
    #[inline]
    pub fn set_unit(&mut self, unit: usize, sampled: Option<Sampled>) -> Stale {
        self.pen.set_unit(unit, sampled)
    }

    /// Says that a material has a highlight, and returns what that makes stale.
    #[inline]
    pub fn expect_highlights(&mut self) -> Stale {
        self.pen.expect_highlights()
    }

    /// `refresh`, for when only the object is stale.
    #[inline]
    pub fn forget_object(&mut self) {
        self.pen.forget_object();
    }

    /// `refresh`, for when only a program's uniforms are stale.
    #[inline]
    pub fn forget_uniforms(&mut self) {
        self.pen.forget_uniforms();
    }

    pub fn refresh(&mut self, view: &StateView, stale: Stale) {
        self.pen.refresh(view, stale);
    }

    /// Readies the recording for work on the framebuffer, and says whether any of it is to be touched.
    pub fn attach(&mut self, view: &StateView) -> bool {
        view.render_mode == RenderMode::Render && self.pen.attach(view)
    }

    /// What a draw may touch.
    pub fn scissor(&self) -> Rect {
        self.pen.derived().scissor
    }

    /// The channels that a draw writes.
    pub fn write_mask(&self) -> [bool; 4] {
        self.pen.derived().fixed.write_mask
    }

    /// Whether a program's uniforms follow the current colour, so that they are always stale.
    #[inline]
    pub fn follows_color(&self) -> bool {
        self.pen.derived().shading.programmed.follows_color
    }

    #[inline]
    pub fn count_draws(&mut self, count: usize) {
        self.pen.recorder.recording.statistics.draws_asked += count as u64;
    }

    #[inline]
    pub fn is_inside_begin(&self) -> bool {
        self.packer.is_open()
    }

    #[inline]
    pub fn begin(&mut self, mode: Mode) {
        self.count_draws(1);
        self.packer.begin(&mut self.pen, mode);
    }

    /// Adds a vertex if that takes only a few moves, and says whether it did.
    #[inline(always)]
    pub fn vertex_quickly(&mut self, position: Vec4, current: &Current) -> bool {
        self.packer.add_quickly(&mut self.pen.recorder, position, current)
    }

    /// Whether `spill` is due before the next vertex.
    pub fn is_full(&self) -> bool {
        self.packer.is_full()
    }

    pub fn spill(&mut self, view: &StateView) {
        self.packer.spill(&mut self.pen, &mut self.observer, view);
    }

    /// Adds a vertex, if this is between Begin and End.
    pub fn vertex(&mut self, position: Vec4, current: &Current) {
        self.packer.add(&mut self.pen.recorder, position, current);
    }

    /// Lets the vertices since Begin keep `materials`, which are about to change.
    #[inline]
    pub fn keep_materials(&mut self, materials: &[Material; 2]) {
        self.packer.keep_materials(materials);
    }

    /// Ends a run that can go on where the last one stopped, and says whether it did.
    #[inline]
    pub fn end_quickly(&mut self) -> bool {
        self.packer.end_quickly(&mut self.pen.recorder)
    }

    pub fn end(&mut self, view: &StateView) {
        self.packer.end(&mut self.pen, &mut self.observer, view);
    }

    /// Draws `elements`, which is not empty, in order.
    pub fn draw_run(
        &mut self,
        view: &StateView,
        arrays: &ClientArrays,
        mode: Mode,
        elements: Range<usize>,
    ) -> Result<()> {
        let read = self.pen.derived().shading.needs.arrays(arrays, mode);
        let topology = route::array_topology(self.pen.derived(), view.render_mode, mode, read);
        let draw = topology.filter(|_| route::run_fits(mode, elements.len())).map(|topology| ArrayDraw {
            arrays,
            read,
            mode,
            topology,
        });
        if !draw.is_some_and(|draw| self.meshes.draw_settled_run(&mut self.pen, view, &draw, &elements)) {
            let mut sources = Sources::new();
            if let Err(error) = arrays.read(read, &elements, &mut sources) {
                let end = count_inside(arrays, read, elements.end).ok_or(error)?;
                return if end > elements.start {
                    self.draw_run(view, arrays, mode, elements.start..end)
                } else {
                    Ok(())
                };
            }
            if !draw.map_or(Ok(false), |draw| {
                self.meshes.draw_run(&mut self.pen, view, &draw, &sources, &elements)
            })? {
                let (elements, blank) = (Elements::Run(elements.len()), arrays.state.enabled);
                self.gather(view, &Gather { mode, sources: &sources, elements, blank });
            }
        }
        self.count_draws(1);
        Ok(())
    }

    /// Draws the elements of `list`, which is not empty.
    pub fn draw_listed(
        &mut self,
        view: &StateView,
        arrays: &ClientArrays,
        mode: Mode,
        list: &IndexList,
    ) -> Result<()> {
        let read = self.pen.derived().shading.needs.arrays(arrays, mode);
        let topology = route::array_topology(self.pen.derived(), view.render_mode, mode, read);
        let (draw, listed) = (
            topology.map(|topology| ArrayDraw { arrays, read, mode, topology }),
            self.meshes.look_up(list, mode, topology),
        );
        if !draw
            .map_or(Ok(false), |draw| self.meshes.draw_settled_list(&mut self.pen, view, &draw, &listed))?
        {
            let (span, mut sources) = (&listed.span, Sources::new());
            if let Err(error) = arrays.read(read, span, &mut sources) {
                let count = count_inside(arrays, read, span.end).ok_or(error)?;
                return self.draw_listed_below(view, arrays, mode, list, count);
            }
            let (elements, blank) = (Elements::Listed(list, span.start), arrays.state.enabled);
            if view.render_mode == RenderMode::Select
                && !view.programs.are_active()
                && span.len() / SELECTED_SPAN <= list.len()
            {
                self.select_listed(view, mode, &sources, elements, span.len())?;
            } else if !draw.map_or(Ok(false), |draw| {
                self.meshes.draw_list(&mut self.pen, view, &draw, &sources, &listed)
            })? {
                self.gather(view, &Gather { mode, sources: &sources, elements, blank });
            }
        }
        self.count_draws(1);
        Ok(())
    }

    /// Draws those primitives of `list` whose elements are all below `count`.
    #[cold]
    fn draw_listed_below(
        &mut self,
        view: &StateView,
        arrays: &ClientArrays,
        mode: Mode,
        list: &IndexList,
        count: usize,
    ) -> Result<()> {
        let mut numbers = Vec::new();
        reserve(&mut numbers, list.len(), "indices")?;
        list.widen(0..list.len(), &mut numbers);
        let lists = present_primitives(mode, &numbers, |number| (number as usize) < count);
        let lists = lists.iter().filter(|(_, numbers)| !numbers.is_empty());
        first_error(
            lists.map(|(mode, numbers)| self.draw_listed(view, arrays, *mode, &IndexList::of(numbers))),
        )
    }

    fn select_listed(
        &mut self,
        view: &StateView,
        mode: Mode,
        sources: &[Source],
        elements: Elements,
        span: usize,
    ) -> Result<()> {
        let (mut numbers, part) = (Vec::new(), Part::whole(mode, elements.len()));
        reserve(&mut numbers, part.count, "indices")?;
        elements.numbers(0..part.count, &mut numbers);
        self.observer.select_listed(view.state, view.matrices, part, sources, &mut numbers, span)
    }

    #[inline]
    fn gather(&mut self, view: &StateView, draw: &Gather) {
        self.packer.gather(&mut self.pen, &mut self.observer, view, draw);
    }

    /// Draws one of a display list's meshes.
    #[inline]
    pub fn draw_shapes(&mut self, view: &StateView, shapes: &Shapes, mesh: u32) -> Result<()> {
        self.count_draws(shapes.runs(mesh).len());
        match route::mesh_topology(self.pen.derived(), view.render_mode, shapes.class()) {
            Some(topology) if self.meshes.draw_shapes(&mut self.pen, view, shapes, mesh, topology)? => {}
            _ if view.render_mode == RenderMode::Render => self.pack_shapes(view, shapes, mesh),
            _ => self.observe_shapes(view, shapes, mesh),
        }
        Ok(())
    }

    fn pack_shapes(&mut self, view: &StateView, shapes: &Shapes, mesh: u32) {
        let (layout, needed) = (shapes.layout(), self.pen.derived().shading.needs.attributes);
        for &run in shapes.runs(mesh) {
            let slots = layout.into_iter().enumerate().filter(|(_, it)| needed.contains(*it));
            let sources: Sources = slots
                .map(|(slot, it)| Source::packed(it, shapes.vertices(run), slot, layout.len()))
                .collect();
            let elements = Elements::Run(run.part.count);
            self.gather(
                view,
                &Gather { mode: run.part.mode, sources: &sources, elements, blank: AttributeSet::EMPTY },
            );
        }
    }

    fn observe_shapes(&mut self, view: &StateView, shapes: &Shapes, mesh: u32) {
        let is_programmed = view.programs.stage(StageKind::Vertex).is_some();
        if !is_programmed
            && shapes.bounds(mesh).is_out_of_view(&view.matrices.modelview.top, &view.matrices.projection.top)
        {
            return;
        }
        let derived = self.pen.derived();
        let shader =
            Shader::new(view.state, view.matrices, view.programs, &derived.shading.shader, &derived.lights);
        for &run in shapes.runs(mesh) {
            let packed = Packed { vertices: shapes.vertices(run), layout: shapes.layout(), materials: &[] };
            self.observer.draw(view.render_mode, &shader, run.part, packed);
        }
    }

    /// The raster position for object coordinates, unless they are clipped.
    pub fn raster_position(&self, view: &StateView, position: Vec4) -> Option<RasterPosition> {
        let derived = self.pen.derived();
        Shader::new(view.state, view.matrices, view.programs, &derived.whole_shader(view), &derived.lights)
            .raster_position(position)
    }

    pub fn draw_picture(&mut self, view: &StateView, picture: &Picture) {
        self.painter.draw(&mut self.pen, view, picture);
    }

    /// Writes a picture's depths and nothing else, heeding only the write mask.
    pub fn replace_depths(&mut self, view: &StateView, picture: &Picture) {
        self.painter.replace_depths(&mut self.pen, view, picture);
    }

    pub fn draw_stencil_picture(&mut self, view: &StateView, picture: &Picture) {
        self.painter.draw_stencil(&mut self.pen, view, picture);
    }

    /// Writes `values` over the scissor box, heeding only the write masks.
    pub fn fill(&mut self, view: &StateView, values: Clear) {
        let scissor = self.scissor();
        self.painter.fill(&mut self.pen, view, values, &[scissor]);
    }
}

/// How many elements there are, if a draw that ends at `end` runs past a buffer object.
#[cold]
fn count_inside(arrays: &ClientArrays, read: AttributeSet, end: usize) -> Option<usize> {
    let count = arrays.count_in_buffers(read).filter(|&count| count < end)?;
    warn_once!("a draw runs past the end of a buffer object; what lies inside is drawn");
    Some(count)
}
