//! Begin/End pairs of a display list, baked into packed vertices.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::Vec4;
use rustc_hash::FxHashMap;

use super::LIST;
use crate::memory::{collect, reserve};
use crate::primitive::append_indices;
use crate::record::Recording;
use crate::record::resource::ResidentBuffer;
use crate::state::attribute::AttributeSet;
use crate::{Error, Mode, Result};

pub(crate) struct ListMesh {
    /// What the list gives. The rest takes the values that are current when the list is called.
    pub layout: AttributeSet,
    pub vertices: Vec<Vec4>,
    /// All of one class, and none empty. There is at least one.
    pub runs: Vec<(Mode, Range<usize>)>,
    /// Vertices and indices, once the mesh has been drawn on the GPU.
    resident: OnceLock<[Arc<ResidentBuffer>; 2]>,
}

impl ListMesh {
    pub fn new(layout: AttributeSet) -> Self {
        Self { layout, vertices: Vec::new(), runs: Vec::new(), resident: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.runs.last().map_or(0, |(_, run)| run.end)
    }

    /// The vertices and indices on the GPU, which `recording` uploads if it is the first to draw them.
    pub fn resident(&self, recording: &mut Recording) -> Result<&[Arc<ResidentBuffer>; 2]> {
        if let Some(buffers) = self.resident.get() {
            return Ok(buffers);
        }
        let (vertices, indices) = self.indexed()?;
        let buffers = [recording.resident_vertices(vertices), recording.resident_indices(&indices)?];
        Ok(self.resident.get_or_init(|| buffers))
    }

    /// Each distinct vertex once, so that the GPU shades it once, and the indices of all runs.
    fn indexed(&self) -> Result<(Vec<u8>, Vec<u32>)> {
        let (mut known, mut distinct, mut indices) = (FxHashMap::default(), Vec::new(), Vec::new());
        known.try_reserve(self.count()).map_err(|_| Error::OutOfMemory(LIST))?;
        reserve(&mut distinct, size_of_val(&self.vertices[..]), LIST)?;
        let number_of = |vertex| {
            let next = known.len() as u32;
            *known.entry(vertex).or_insert_with(|| {
                distinct.extend_from_slice(vertex);
                next
            })
        };
        let vertices = self.vertices.chunks_exact(self.layout.len()).map(bytemuck::cast_slice::<Vec4, u8>);
        let numbers = collect(vertices.map(number_of), LIST)?;
        for (mode, run) in &self.runs {
            reserve(&mut indices, mode.index_count(run.len()), LIST)?;
            append_indices(*mode, run.len(), |n| numbers[run.start + n as usize], &mut indices);
        }
        Ok((distinct, indices))
    }
}
