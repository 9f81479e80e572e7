//! Classic OpenGL on wgpu: vertex arrays, the fixed-function pipeline and the shaders of OpenGL 2.1.
//!
//! A [`Context`] has GL's commands under GL's names, with enums for tokens and [`Result`] for
//! errors. [`ClientArrays`] is the client-side array state, and borrows the arrays.
//!
//! ```
//! use relicgl::{Buffers, Context, Mode};
//!
//! let mut gl = Context::headless(64, 64)?;
//! gl.clear(Buffers::COLOR)?;
//! gl.color([1.0, 0.0, 0.0]);
//! gl.begin(Mode::Triangles)?;
//! for corner in [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]] {
//!     gl.vertex(corner);
//! }
//! gl.end()?;
//! assert_eq!(gl.image()?.pixel(32, 32), [255, 0, 0, 255]);
//! # Ok::<(), relicgl::Error>(())
//! ```
//!
//! There are three ways in: [`Context::headless`] for tests, the `window` module (feature `window`,
//! on by default) for demos, and `Device::from_wgpu` (feature `wgpu-31`) inside a wgpu program.
//!
//! It also runs in a browser, on WebGPU. Nothing may block there, so each command that waits for the GPU has a form
//! whose name ends in `_async`. Those work everywhere, on any executor.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod abilities;
mod arrays;
mod binding;
mod bounds;
mod config;
mod context;
mod cpu;
mod draw;
mod enums;
mod error;
mod framebuffer;
mod framebuffer_object;
mod gpu;
mod image;
pub mod limits;
mod list;
mod memory;
mod names;
mod pixel;
#[doc(hidden)]
pub mod present;
mod primitive;
mod program;
mod record;
mod rect;
mod shield;
mod state;
mod statistics;
mod sync;
mod texture;
#[path = "generated/token.rs"]
mod token;
mod value;
mod variables;
mod version;
mod wait;
#[cfg(feature = "window")]
pub mod window;
pub mod wire;

#[doc(hidden)]
pub use arrays::AddressSpace;
pub use arrays::BufferBytes;
pub use arrays::{Array, ArrayData, ArrayParam, ClientArrays, Element, Indices, Scalar};
#[doc(hidden)]
pub use binding::{EnvTarget, ListNameType};
pub use config::Config;
pub use context::{ActiveVariable, AssemblyParam, Context, MapAxis, Rendered, SharedObjects, StateParam};
pub use enums::*;
pub use error::{Error, Result};
pub use framebuffer::Framebuffer;
pub use gpu::{AdapterInfo, Device};
pub use image::Image;
pub use pixel::{Pixels, PixelsMut};
#[doc(hidden)]
pub use shield::set_shield;
pub use state::fragment::FogParam;
pub use state::lighting::{LightModelParam, LightParam, MaterialParam};
pub use state::pixels::{StoreParam, TransferParam};
pub use state::raster::PointParam;
pub use state::texturing::{EnvParam, TexGenParam};
pub use statistics::Statistics;
pub use texture::TexParam;
pub use value::Value;
#[doc(hidden)]
pub use variables::set_fallback_variables;
pub use version::Version;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use wait::set_waiter;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
