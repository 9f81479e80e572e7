//! The geometry pipeline on the CPU, for what a GPU's rasteriser cannot do as GL does: lines, large
//! points, unfilled polygons and logic operations, and for selection, feedback and the raster
//! position. These need a primitive's neighbours, its clipped shape or its place in the window,
//! none of which a vertex shader has. Fragments are still shaded on the GPU.
//!
//! - `vertex`: transformation and texture coordinates; `lighting`
//! - `assemble`: primitives, clipped by `clip`, culled, and handed to a `Sink`
//! - the sinks: `expand` (with `line`) makes triangles through a `painter`; `select` and
//!   `feedback` fill a `bounded` list

mod assemble;
mod bounded;
mod clip;
mod expand;
mod feedback;
mod lighting;
mod line;
mod painter;
mod select;
mod vertex;

use assemble::Assembler;
use bounded::Bounded;
use expand::Expander;
pub(crate) use feedback::Feedback;
use glam::Vec4;
pub(crate) use painter::Painter;
pub(crate) use select::Selection;
use vertex::Shader;
pub(crate) use vertex::Vertex;

use crate::primitive::{Class, Part};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::lighting::Material;
use crate::state::raster::RasterPosition;
use crate::{Context, PolygonMode, RenderMode};

/// Materials that were replaced between Begin and End, each with the vertex that it lasted until.
pub(crate) type MaterialChanges = Vec<(usize, [Material; 2])>;

/// Takes primitives that are clipped and in window coordinates, with their colours in the front's place.
trait Sink {
    fn point(&mut self, vertex: &Vertex);
    fn line(&mut self, ends: [&Vertex; 2], restarts_stipple: bool);
    /// Convex. `whole` is the polygon before it was clipped, from the corner that triangles fan out from.
    fn polygon(&mut self, corners: &[Vertex], whole: impl ExactSizeIterator<Item = Vertex>);
}

/// What is kept from one draw to the next.
#[derive(Default)]
pub(crate) struct Workspace {
    vertices: Vec<Vertex>,
    polygons: [Vec<Vertex>; 2],
    /// Fragments of the line stipple so far.
    stipple: f32,
}

impl Context {
    pub(crate) fn draw_on_cpu(
        &mut self,
        part: Part,
        packed: &[Vec4],
        layout: AttributeSet,
        materials: &MaterialChanges,
    ) {
        let mut states = [None; 3];
        if self.render_mode == RenderMode::Render {
            if !self.attach_for_drawing() {
                return;
            }
            let class_of = |mode| match mode {
                PolygonMode::Point => Class::Point,
                PolygonMode::Line => Class::Line,
                PolygonMode::Fill => Class::Polygon,
            };
            match part.mode.class() {
                Class::Polygon => self
                    .shown_modes()
                    .map(class_of)
                    .for_each(|it| states[it as usize] = self.expanded_state(it)),
                class => states[class as usize] = self.expanded_state(class),
            }
        }
        let (culled, multisampling, indexed) =
            (self.culled(), self.is_multisampling(), self.config.color_index);
        let Workspace { vertices, polygons, stipple } = &mut self.workspace;
        let shader = Shader::new(&self.state, &self.matrices, &self.prepared, layout);
        let (mut attributes, mut materials) = (self.state.current, materials.as_slice());
        vertices.clear();
        for (number, packed) in packed.chunks_exact(layout.len()).enumerate() {
            layout.into_iter().zip(packed).for_each(|(attribute, value)| attributes[attribute] = *value);
            materials = &materials[materials.partition_point(|(until, _)| *until <= number)..];
            let own = materials.first().map_or(&self.state.lighting.materials, |(_, materials)| materials);
            vertices.push(shader.shade(&attributes, own));
        }
        let mut assembler = Assembler { state: &self.state, shader: &shader, culled, polygons };
        match self.render_mode {
            RenderMode::Select => assembler.assemble(part, vertices, &mut self.selection),
            RenderMode::Feedback => assembler.assemble(part, vertices, &mut self.feedback.sink(indexed)),
            RenderMode::Render => {
                let (recorder, scissor) = (&mut self.recorder, self.prepared.scissor);
                let mut expander = Expander {
                    recorder,
                    states: &states,
                    state: &self.state,
                    scissor,
                    multisampling,
                    stipple,
                };
                assembler.assemble(part, vertices, &mut expander);
            }
        }
    }

    /// The raster position for object coordinates, unless they are clipped.
    pub(crate) fn shade_raster_position(&mut self, position: Vec4) -> Option<RasterPosition> {
        self.prepare();
        let mut attributes = self.state.current;
        attributes[Attribute::Position] = position;
        let everything = Attribute::ALL.into_iter().fold(AttributeSet::EMPTY, AttributeSet::with);
        let shader = Shader::new(&self.state, &self.matrices, &self.prepared, everything);
        let vertex = shader.shade(&attributes, &self.state.lighting.materials);
        let [color, secondary_color] = vertex.colors[0];
        let previous = &self.state.raster_position;
        (vertex.outside == 0).then_some(RasterPosition {
            valid: true,
            window: vertex.window,
            distance: vertex.fog,
            color: if self.config.color_index { previous.color } else { color },
            secondary_color,
            index: if self.config.color_index { color.x } else { previous.index },
            tex_coords: vertex.tex_coords,
        })
    }
}
