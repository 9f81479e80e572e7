//! The library, through its public API. Each module pins one family of GL's rules.

mod basics;
mod support;
