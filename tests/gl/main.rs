//! The library, through its public API. Each module pins one family of GL's rules.

mod basics;
mod support;
mod wire;
mod wire_bytes;
mod wire_draw;
mod wire_large;
mod wire_peers;
