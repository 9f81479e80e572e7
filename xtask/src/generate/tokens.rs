//! Writes the library's token constants.

use super::registry::Surface;
use super::{NOTICE, lines};

pub fn constants(surface: &Surface) -> String {
    let constants = lines(&surface.tokens, |(name, value)| {
        let name = name.trim_start_matches("GL_");
        let escape = if name.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
        format!("pub const {escape}{name}: u32 = {value:#06X};")
    });
    format!(
        "//! The values of GL's tokens, without the `GL_` prefix.\n// {NOTICE}\n#![allow(dead_code, non_upper_case_globals)]\n\n{constants}"
    )
}
