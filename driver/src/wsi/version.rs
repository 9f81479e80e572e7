//! The rules of the `create_context` extensions for a requested version.

use std::fmt::Display;

use super::warn_once;
use crate::settings::SETTINGS;

/// The last minor version of OpenGL 1, 2 and 3.
const LAST_MINOR: [i32; 3] = [5, 1, 3];
const FIRST_FORWARD_COMPATIBLE: (i32, i32) = (3, 0);

pub enum Refusal {
    /// No OpenGL has this version and these features.
    Undefined,
    /// Some OpenGL has, but not this one.
    Unsupported,
}

fn supported() -> (i32, i32) {
    let (major, minor) = SETTINGS.gl_version.unwrap_or(relicgl::Version::LATEST).numbers();
    (major.into(), minor.into())
}

/// Profiles begin at 3.2, so they make no difference to a version that is accepted.
pub fn check(version: (i32, i32), forward_compatible: bool) -> Result<(), Refusal> {
    let (major, minor) = version;
    let is_defined = major >= 1
        && minor >= 0
        && LAST_MINOR.get(major as usize - 1).is_none_or(|&last| minor <= last)
        && (!forward_compatible || version >= FIRST_FORWARD_COMPATIBLE);
    if is_defined && version <= supported() {
        return Ok(());
    }
    let manner = if forward_compatible { "forward-compatible " } else { "" };
    warn_of_refusal(format_args!("{manner}OpenGL {major}.{minor}"));
    Err(if is_defined { Refusal::Unsupported } else { Refusal::Undefined })
}

pub fn warn_of_refusal(asked: impl Display) {
    let (major, minor) = supported();
    warn_once!("refusing a context: the program asked for {asked}; relicgl has OpenGL {major}.{minor}");
}
