//! The drawing engine: the one way from vertices to a recording. It is given a `view` of GL's state,
//! and needs no device.
//!
//! - `engine`: what a context calls; `route`: which way a draw goes
//! - `packer`: Begin/End and small draws, as packed vertices that merge into batches
//! - `meshes`: draws from vertex buffers of their own; `repeats`: small draws that come again and again
//! - `picture`: images and fills
//! - `pen`: the recording, and the states that are in it
//! - `derived`: what draws work out from the state, rebuilt when it is stale. It uses `shader_key`,
//!   `program_key`, `environment`, `needs`, `raster_key`, `fixed` and `blocks`.

mod blocks;
mod derived;
mod engine;
mod environment;
mod fixed;
mod meshes;
mod needs;
mod packer;
mod pen;
mod picture;
mod program_key;
mod raster_key;
mod repeats;
mod route;
mod shader_key;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use engine::Engine;
pub(crate) use pen::Outlet;
pub(crate) use picture::Picture;
pub(crate) use route::{MESH_INDICES, PART_VERTICES};
pub(crate) use view::{Stale, StateView};
