//! The geometry pipeline on the CPU, for selection, feedback and the raster position. Nothing that it
//! works out is drawn.
//!
//! - `vertex`: a vertex's place; `shading`: its colours and texture coordinates, with `lighting` or a `program`
//! - `assemble`: primitives, clipped by `clip`, culled, and handed to a sink
//! - the sinks: `select` and `feedback`, which fill a `bounded` list

mod assemble;
mod bounded;
mod clip;
mod feedback;
mod lighting;
mod program;
mod select;
mod shading;
mod vertex;

use assemble::Assembler;
pub(crate) use feedback::Feedback;
use glam::Vec4;
pub(crate) use select::Selection;
use shading::Shade;
pub(crate) use shading::Shader;
use vertex::{Placer, Vertex};

use crate::arrays::Source;
use crate::memory::reserve;
use crate::primitive::Part;
use crate::state::State;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::lighting::Material;
use crate::state::transform::Matrices;
use crate::{RenderMode, Result};

/// Materials that were replaced between Begin and End, each with the vertex that it lasted until.
pub(crate) type MaterialChanges = Vec<(usize, [Material; 2])>;

/// Packed vertices.
#[derive(Clone, Copy)]
pub(crate) struct Packed<'a> {
    pub vertices: &'a [Vec4],
    pub layout: AttributeSet,
    pub materials: &'a [(usize, [Material; 2])],
}

/// Takes primitives in place of the GPU, in the modes that draw nothing.
#[derive(Default)]
pub(crate) struct Observer {
    pub selection: Selection,
    pub feedback: Feedback,
    /// Selection needs nothing of a vertex but its place.
    bare: Workspace<()>,
    shaded: Workspace<Shade>,
    /// For each element of an indexed draw, 1 more than its place among the vertices, or 0 if it has none.
    places: Vec<u32>,
}

#[derive(Default)]
struct Workspace<S> {
    vertices: Vec<Vertex<S>>,
    polygons: [Vec<Vertex<S>>; 2],
}

impl Observer {
    pub fn draw(&mut self, mode: RenderMode, shader: &Shader, part: Part, packed: Packed) {
        let (placer, Packed { layout, mut materials, .. }) = (shader.placer(), packed);
        let (state, vertices) = (placer.state, packed.vertices.chunks_exact(layout.len()));
        if mode == RenderMode::Select && !shader.is_programmed() {
            let (bare, flag) = (&mut self.bare, layout.slot(Attribute::EdgeFlag));
            let flag = |vertex: &[Vec4]| flag.map_or(state.current[Attribute::EdgeFlag], |slot| vertex[slot]);
            bare.vertices.clear();
            bare.vertices.extend(vertices.map(|vertex| placer.place(vertex[0], flag(vertex))));
            return Assembler::new(placer, &mut bare.polygons).assemble(
                part,
                |n| &bare.vertices[n],
                &mut self.selection,
            );
        }
        let (shaded, mut attributes) = (&mut self.shaded, state.current);
        shaded.vertices.clear();
        for (number, vertex) in vertices.enumerate() {
            layout.into_iter().zip(vertex).for_each(|(attribute, value)| attributes[attribute] = *value);
            materials = &materials[materials.partition_point(|(until, _)| *until <= number)..];
            let own = materials.first().map_or(&state.lighting.materials, |(_, materials)| materials);
            shaded.vertices.push(shader.shade(&attributes, own));
        }
        let (assembler, vertex) = (Assembler::new(placer, &mut shaded.polygons), |n| &shaded.vertices[n]);
        match mode {
            RenderMode::Select => assembler.assemble(part, vertex, &mut self.selection),
            _ => assembler.assemble(part, vertex, &mut self.feedback.sink(shader.is_indexed())),
        }
    }

    /// Selects among the elements of `sources` with these `numbers`, all of which are below `span`. Each
    /// element is transformed once.
    pub fn select_listed(
        &mut self,
        state: &State,
        matrices: &Matrices,
        part: Part,
        sources: &[Source],
        numbers: &mut [u32],
        span: usize,
    ) -> Result<()> {
        let (placer, Workspace { vertices, polygons }) = (Placer::new(state, matrices), &mut self.bare);
        let flags = sources.iter().find(|source| source.attribute == Attribute::EdgeFlag);
        vertices.clear();
        self.places.clear();
        reserve(&mut self.places, span, "indices").and(reserve(
            vertices,
            span.min(numbers.len()),
            "vertices",
        ))?;
        self.places.resize(span, 0);
        for number in numbers.iter_mut() {
            let (element, place) = (*number as usize, &mut self.places[*number as usize]);
            if *place == 0 {
                let flag = flags.map_or(state.current[Attribute::EdgeFlag], |flags| flags.element(element));
                vertices.push(placer.place(sources[0].element(element), flag));
                *place = vertices.len() as u32;
            }
            *number = *place - 1;
        }
        Assembler::new(&placer, polygons).assemble(
            part,
            |n| &vertices[numbers[n] as usize],
            &mut self.selection,
        );
        Ok(())
    }
}
