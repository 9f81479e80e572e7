//! Which way a draw from arrays or a list goes. Both ways give the same picture and the same depths.

use super::derived::Derived;
use crate::primitive::{Class, Topology};
use crate::state::attribute::AttributeSet;
use crate::{Mode, RenderMode};

/// Up to this many vertices that may change are cheaper to copy into a batch than to draw apart.
const PACKED_VERTICES: usize = 128;
/// The most vertices of a mode that cannot be split which are drawn from their arrays.
const HUB_VERTICES: usize = 1 << 18;
/// Longer runs are split, so that the GPU can start on the first. A multiple of 12.
pub(crate) const PART_VERTICES: usize = 24_576;
/// So many indices always fit in one mesh of filled triangles.
pub(crate) const MESH_INDICES: usize = MESH_WORDS / 2;
/// The most words of items in one mesh.
pub(super) const MESH_WORDS: usize = 1 << 24;

/// The most that one mesh's vertices may take. With the 48 MiB that may be kept around them, that is within
/// baseline WebGPU's 128 MiB for a storage binding, or its 256 MiB for a buffer.
#[inline]
pub(super) fn mesh_bytes(topology: Topology) -> usize {
    if topology.is_expanded() { 80 << 20 } else { 192 << 20 }
}

/// How primitives of `class` are drawn from vertex buffers of their own. With `None` they must be packed:
/// selection, feedback and logic operations need the vertices on the CPU.
#[inline]
pub(super) fn mesh_topology(derived: &Derived, render_mode: RenderMode, class: Class) -> Option<Topology> {
    let is_plain = render_mode == RenderMode::Render && derived.shading.shader.logic_op.is_none();
    derived.shading.topologies[class as usize].filter(|_| is_plain)
}

/// The same for a draw that reads the arrays `read`. A program may read none.
#[inline]
pub(super) fn array_topology(
    derived: &Derived,
    render_mode: RenderMode,
    mode: Mode,
    read: AttributeSet,
) -> Option<Topology> {
    mesh_topology(derived, render_mode, mode.class()).filter(|_| read != AttributeSet::EMPTY)
}

/// Whether `count` vertices in a row can be a mesh, or several.
#[inline]
pub(super) fn run_fits(mode: Mode, count: usize) -> bool {
    !mode.has_hub() || count <= HUB_VERTICES
}

/// Whether a draw is better as a mesh even if its vertices cannot stay on the GPU.
#[inline]
pub(super) fn is_large(count: usize) -> bool {
    count > PACKED_VERTICES
}
