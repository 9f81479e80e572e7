//! The library, through its public API. Each module pins one family of GL's rules.

mod array_draws;
mod array_formats;
mod array_modes;
mod array_state;
mod basics;
mod batching;
mod color_index;
mod corner_cases;
mod feedback;
mod fragments;
mod framebuffers;
mod lighting;
mod objects;
mod pixels;
mod rasterising;
mod state;
mod static_count;
mod support;
mod texture_environments;
mod texture_images;
mod texture_sampling;
mod wire;
mod wire_bytes;
mod wire_draw;
mod wire_large;
mod wire_peers;
