//! The library, through its public API. Each module pins one family of GL's rules.

mod array_draws;
mod array_formats;
mod array_modes;
mod array_state;
mod basics;
mod batching;
mod color_index;
mod static_count;
mod support;
mod wire;
mod wire_bytes;
mod wire_draw;
mod wire_large;
mod wire_peers;
