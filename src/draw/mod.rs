//! The one way from vertices to a recording.
//!
//! Begin/End, array elements and small draws gather packed vertices in `staging`. From there they
//! merge into a batch, or go through `cpu` if the GPU cannot rasterise them as GL does. Large array
//! draws and display lists become `meshes`, with vertex buffers of their own.
//!
//! - `prepare`: what draws derive from the state, rebuilt when stale. It uses `shader_key`,
//!   `environment`, `fixed` and `blocks`.
//! - `shaded`: states for vertices that the CPU has shaded, as those of a `picture` or a `fill` are

mod blocks;
mod environment;
mod fill;
mod fixed;
mod meshes;
mod picture;
mod prepare;
mod shaded;
mod shader_key;
mod staging;

pub(crate) use meshes::Patterns;
pub(crate) use picture::Picture;
pub(crate) use prepare::{Prepared, Stale};
pub(crate) use shaded::ShadedState;
pub(crate) use shader_key::generators;
pub(crate) use staging::{Elements, Staging};

/// Draws of up to this many vertices are transformed on the CPU and merged. Only the count decides,
/// so that each pass over the same geometry gets the same depths.
const MERGED_VERTICES: usize = 128;
/// Longer runs of elements are split, so that the GPU can start on the first. A multiple of 12.
pub(crate) const MESH_VERTICES: usize = 24_576;
/// Longer index lists are gathered part by part.
pub(crate) const MESH_INDICES: usize = 1 << 23;
/// The most that one mesh's vertices may take, well under baseline WebGPU's 256 MiB for a buffer.
const MESH_BYTES: usize = 192 << 20;
