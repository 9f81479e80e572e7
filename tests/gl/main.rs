//! The library, through its public API. Each module pins one family of GL's rules.

#[cfg(target_arch = "wasm32")]
#[macro_use]
extern crate relicgl_browser_test;

mod adapter;
#[cfg(not(target_arch = "wasm32"))]
mod allocation;
#[cfg(not(target_arch = "wasm32"))]
mod allocator;
mod array_draws;
mod array_formats;
mod array_habits;
mod array_modes;
mod array_objects;
mod array_state;
mod basics;
mod batching;
mod blits;
#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(target_arch = "wasm32")]
mod canvas;
#[cfg(not(target_arch = "wasm32"))]
mod child;
mod coded_textures;
mod color_index;
mod corner_cases;
mod depth_stencil;
mod embedding;
mod feedback;
mod formats;
mod fragments;
mod framebuffer_objects;
mod framebuffers;
mod futures;
mod invariance;
mod lighting;
mod lost_device;
#[cfg(not(target_arch = "wasm32"))]
mod memory;
mod objects;
mod occlusion;
#[cfg(not(target_arch = "wasm32"))]
mod pipeline_cache;
mod pixel_buffers;
mod pixel_traffic;
mod pixels;
mod rasterising;
mod separate_state;
mod settling;
#[cfg(feature = "shaders")]
mod shader_drawing;
#[cfg(feature = "shaders")]
mod shader_objects;
#[cfg(feature = "shaders")]
mod shader_support;
#[cfg(not(target_arch = "wasm32"))]
mod small_devices;
mod state;
mod static_count;
mod support;
mod surface;
mod texture_environments;
mod texture_images;
mod texture_sampling;
mod versions;
mod window;
mod wire;
mod wire_bytes;
mod wire_draw;
mod wire_large;
mod wire_peers;
mod wire_replay;
mod xvfb;
