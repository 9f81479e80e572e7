//! Counts of the work done.

use std::fmt;
use std::sync::Mutex;

use crate::sync::lock;

/// Totals since a context or device was made. Subtract two to measure what lies between.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Begin/End pairs, array draws and images that the program asked for.
    pub draws_asked: u64,
    /// Draws that went to wgpu, after merging.
    pub draws_issued: u64,
    /// Bytes of vertex data sent to the GPU.
    pub vertex_bytes: u64,
    /// Bytes of indices sent to the GPU.
    pub index_bytes: u64,
    /// Bytes of uniforms sent to the GPU.
    pub uniform_bytes: u64,
    /// Bytes of textures and images sent to the GPU.
    pub image_bytes: u64,
    /// Pipelines built for draws.
    pub pipelines_built: u64,
    /// Batches of work submitted to the queue.
    pub submissions: u64,
    /// Times that pixels or a count had to be waited for.
    pub readbacks: u64,
}

impl Statistics {
    /// All bytes sent to the GPU.
    pub fn bytes_uploaded(&self) -> u64 {
        self.vertex_bytes + self.index_bytes + self.uniform_bytes + self.image_bytes
    }

    fn zip(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        macro_rules! zip {
            ($($field:ident),*) => { Self { $($field: combine(self.$field, other.$field)),* } };
        }
        zip! {
            draws_asked, draws_issued, vertex_bytes, index_bytes, uniform_bytes, image_bytes, pipelines_built,
            submissions, readbacks
        }
    }
}

impl std::ops::Sub for Statistics {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        self.zip(earlier, u64::saturating_sub)
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { draws_asked, draws_issued, pipelines_built, submissions, readbacks, .. } = self;
        let Self { vertex_bytes, index_bytes, uniform_bytes, image_bytes, .. } = self;
        write!(
            out,
            "draws asked {draws_asked}, draws issued {draws_issued}, bytes uploaded {} (vertices {vertex_bytes}, \
             indices {index_bytes}, uniforms {uniform_bytes}, images {image_bytes}), \
             pipelines built {pipelines_built}, submissions {submissions}, readbacks {readbacks}",
            self.bytes_uploaded()
        )
    }
}

/// Totals that the render thread adds to.
#[derive(Default)]
pub(crate) struct Counters(Mutex<Statistics>);

impl Counters {
    pub fn add(&self, more: Statistics) {
        let mut totals = lock(&self.0);
        *totals = totals.zip(more, u64::saturating_add);
    }

    pub fn read(&self) -> Statistics {
        *lock(&self.0)
    }
}
