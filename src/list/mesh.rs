//! Begin/End pairs of a display list, baked into packed vertices.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::Vec4;
use rustc_hash::FxHashMap;

use crate::Mode;
use crate::primitive::append_indices;
use crate::record::resource::ResidentBuffer;
use crate::state::attribute::AttributeSet;

#[derive(Default)]
pub(crate) struct ListMesh {
    /// What the list gives. The rest takes the values that are current when the list is called.
    pub layout: AttributeSet,
    pub vertices: Vec<Vec4>,
    /// All of one class, and none empty. There is at least one.
    pub runs: Vec<(Mode, Range<usize>)>,
    /// Vertices and indices, once the mesh has been drawn on the GPU.
    pub resident: OnceLock<[Arc<ResidentBuffer>; 2]>,
}

impl ListMesh {
    pub fn count(&self) -> usize {
        self.runs.last().map_or(0, |(_, run)| run.end)
    }

    /// Each distinct vertex once, so that the GPU shades it once, and the indices of all runs.
    pub fn indexed(&self) -> (Vec<u8>, Vec<u32>) {
        let (mut known, mut distinct) = (FxHashMap::default(), Vec::new());
        let number_of = |vertex| {
            let next = known.len() as u32;
            *known.entry(vertex).or_insert_with(|| {
                distinct.extend_from_slice(vertex);
                next
            })
        };
        let vertices = self.vertices.chunks_exact(self.layout.len()).map(bytemuck::cast_slice::<Vec4, u8>);
        let numbers: Vec<u32> = vertices.map(number_of).collect();
        let mut indices = Vec::new();
        for (mode, run) in &self.runs {
            append_indices(*mode, run.len(), |n| numbers[run.start + n as usize], &mut indices);
        }
        (distinct, indices)
    }
}
