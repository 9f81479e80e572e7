//! A display list's geometry, baked into packed vertices.

use std::ops::Range;
use std::sync::OnceLock;

use glam::Vec4;
use rustc_hash::FxHashMap;

use crate::bounds::Bounds;
use crate::memory::{copy, reserve};
use crate::primitive::{Class, Part, Run, Topology};
use crate::record::Recording;
use crate::record::object::OWNERS;
use crate::record::resident::{Pages, Resident};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{Error, Mode, Result};

/// What an error says that memory ran out for.
pub(crate) const LIST: &str = "a display list";
/// With this many vertices a mesh takes no more, so that picking can skip parts of a large model.
const MESH_VERTICES: usize = 24_576;
/// With this many, the shapes take no more meshes.
const SHAPES_VERTICES: usize = 1 << 18;

/// Those meshes of a list that have one layout and class. They share buffers on the GPU, where each
/// vertex has its mesh's number as its owner. So one draw can show many, each with its own object.
pub(crate) struct Shapes {
    /// What the list gives. The rest takes the values that are current when the list is called.
    layout: AttributeSet,
    class: Class,
    vertices: Vec<Vec4>,
    /// None is empty.
    runs: Vec<Run>,
    meshes: Vec<Mesh>,
    kept: Kept,
}

/// What is on the GPU, in one generation of the device.
#[derive(Default)]
struct Kept {
    generation: u32,
    distinct: OnceLock<Distinct>,
    /// As the GPU's own primitives or as plain expanded ones, and as edges.
    items: [OnceLock<Listed>; 2],
    next: OnceLock<Box<Kept>>,
}

/// What is drawn between two other commands.
struct Mesh {
    runs: Range<usize>,
    bounds: Bounds,
}

/// Each distinct vertex of a mesh once, so that the GPU shades it once.
struct Distinct {
    vertices: Resident,
    /// For each vertex as it was given.
    numbers: Vec<u32>,
}

struct Listed {
    items: Resident,
    /// Where each mesh's words start, and where the last one's end.
    starts: Vec<u32>,
}

/// One mesh on the GPU.
pub(crate) struct ResidentMesh<'a> {
    pub vertices: &'a Resident,
    pub items: &'a Resident,
    pub words: Range<u32>,
}

impl Shapes {
    pub(super) fn new(layout: AttributeSet, class: Class) -> Self {
        let (vertices, runs, meshes) = Default::default();
        Self { layout, class, vertices, runs, meshes, kept: Kept::default() }
    }

    pub(super) fn suit(&self, layout: AttributeSet, class: Class) -> bool {
        (self.layout, self.class) == (layout, class)
    }

    pub(super) fn are_full(&self) -> bool {
        self.count() >= SHAPES_VERTICES || self.meshes.len() >= OWNERS as usize
    }

    pub(super) fn is_last_mesh_full(&self) -> bool {
        self.meshes.last().is_none_or(|mesh| self.count() - self.runs[mesh.runs.start].first >= MESH_VERTICES)
    }

    /// Starts a mesh for `add` to fill, and returns its number.
    pub(super) fn begin_mesh(&mut self) -> Result<u32> {
        reserve(&mut self.meshes, 1, LIST)?;
        self.meshes.push(Mesh { runs: self.runs.len()..self.runs.len(), bounds: Bounds::EMPTY });
        Ok(self.meshes.len() as u32 - 1)
    }

    /// Adds `count` vertices, which `fill` appends, to the last mesh.
    pub(super) fn add(&mut self, mode: Mode, count: usize, fill: impl FnOnce(&mut Vec<Vec4>)) -> Result<()> {
        let (run, start) = (Run { first: self.count(), part: Part::whole(mode, count) }, self.vertices.len());
        reserve(&mut self.vertices, count.saturating_mul(self.layout.len()), LIST)?;
        reserve(&mut self.runs, 1, LIST)?;
        fill(&mut self.vertices);
        let mesh = self.meshes.last_mut().expect("a mesh has been begun");
        self.vertices[start..].iter().step_by(self.layout.len()).for_each(|&at| mesh.bounds.take_in(at));
        if !self.runs[mesh.runs.clone()].last_mut().is_some_and(|last| last.absorb(run)) {
            self.runs.push(run);
            mesh.runs.end += 1;
        }
        Ok(())
    }

    pub(super) fn shrink(&mut self) {
        self.vertices.shrink_to_fit();
        self.runs.shrink_to_fit();
        self.meshes.shrink_to_fit();
    }

    pub fn class(&self) -> Class {
        self.class
    }

    pub fn layout(&self) -> AttributeSet {
        self.layout
    }

    /// The layout on the GPU.
    #[inline]
    pub fn resident_layout(&self) -> AttributeSet {
        if self.meshes.len() > 1 { self.layout.with(Attribute::Owner) } else { self.layout }
    }

    /// The vertices of all meshes.
    #[inline]
    pub fn count(&self) -> usize {
        self.runs.last().map_or(0, |run| run.vertices().end)
    }

    #[inline]
    pub fn runs(&self, mesh: u32) -> &[Run] {
        &self.runs[self.meshes[mesh as usize].runs.clone()]
    }

    pub fn bounds(&self, mesh: u32) -> &Bounds {
        &self.meshes[mesh as usize].bounds
    }

    pub fn vertices(&self, run: Run) -> &[Vec4] {
        &self.vertices[run.first * self.layout.len()..run.vertices().end * self.layout.len()]
    }

    /// A mesh on the GPU. If `recording` is the first to draw any of the shapes so, they go to `pages`.
    #[inline]
    pub fn resident(
        &self,
        mesh: u32,
        topology: Topology,
        pages: &mut Pages,
        recording: &mut Recording,
    ) -> Result<ResidentMesh<'_>> {
        let (mut kept, generation) = (&self.kept, recording.generation);
        while kept.generation != generation {
            kept = kept.next.get_or_init(|| Box::new(Kept { generation, ..Kept::default() }));
        }
        let distinct = get_or_try(&kept.distinct, || self.keep_vertices(pages, recording))?;
        let listed = &kept.items[usize::from(topology == Topology::Edges)];
        let Listed { items, starts } =
            get_or_try(listed, || self.keep_items(distinct, topology, pages, recording))?;
        Ok(ResidentMesh {
            vertices: &distinct.vertices,
            items,
            words: starts[mesh as usize]..starts[mesh as usize + 1],
        })
    }

    #[cold]
    fn keep_vertices(&self, pages: &mut Pages, recording: &mut Recording) -> Result<Distinct> {
        let (mut known, mut distinct, mut numbers) = (FxHashMap::default(), Vec::new(), Vec::new());
        let stride = self.resident_layout().len() * size_of::<Vec4>();
        reserve(&mut distinct, self.count() * stride, LIST)?;
        reserve(&mut numbers, self.count(), LIST)?;
        for mesh in 0..self.meshes.len() as u32 {
            let owner = (self.meshes.len() > 1).then_some(Vec4::splat(mesh as f32));
            known.clear();
            for &run in self.runs(mesh) {
                known.try_reserve(run.part.count).map_err(|_| Error::OutOfMemory(LIST))?;
                for vertex in
                    self.vertices(run).chunks_exact(self.layout.len()).map(bytemuck::cast_slice::<_, u8>)
                {
                    numbers.push(*known.entry(vertex).or_insert_with(|| {
                        distinct.extend_from_slice(vertex);
                        distinct.extend_from_slice(bytemuck::cast_slice(owner.as_slice()));
                        (distinct.len() / stride - 1) as u32
                    }));
                }
            }
        }
        let vertices = pages.keep(distinct, stride);
        recording.count_resident_vertices(&vertices);
        // Numbered from the start of the buffer, all lists in a page draw from one binding.
        numbers.iter_mut().for_each(|number| *number += vertices.offset / stride as u32);
        Ok(Distinct { vertices, numbers })
    }

    #[cold]
    fn keep_items(
        &self,
        distinct: &Distinct,
        topology: Topology,
        pages: &mut Pages,
        recording: &mut Recording,
    ) -> Result<Listed> {
        let (mut words, mut starts) = (Vec::new(), vec![0]);
        reserve(&mut words, self.runs.iter().map(|run| topology.length(run.part)).sum(), LIST)?;
        for mesh in 0..self.meshes.len() as u32 {
            for run in self.runs(mesh) {
                topology.append(run.part, |n| distinct.numbers[run.first + n as usize], &mut words);
            }
            starts.push(words.len() as u32);
        }
        let items = pages.keep(copy(bytemuck::cast_slice(&words), LIST)?, size_of::<u32>());
        recording.count_resident_items(&items);
        Ok(Listed { items, starts })
    }
}

#[inline]
fn get_or_try<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}
