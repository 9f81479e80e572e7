//! What `cargo xtask generate` writes from gl.xml: `entry_points` for the commands that relicgl has,
//! `stand_ins` for those that it lacks, and the library's table of `token` values.

pub mod entry_points;
pub mod stand_ins;
#[path = "../../../src/generated/token.rs"]
pub mod token;
