//! The rules of GLX_ARB_create_context and EGL_KHR_create_context for a requested version.

const SUPPORTED: (i32, i32) = (1, 5);
/// The last minor version of OpenGL 1, 2 and 3.
const LAST_MINOR: [i32; 3] = [5, 1, 3];
const FIRST_FORWARD_COMPATIBLE: (i32, i32) = (3, 0);

pub enum Refusal {
    /// No OpenGL has this version and these features.
    Undefined,
    /// Some OpenGL has, but not this one.
    Unsupported,
}

/// Profiles begin at 3.2, so they make no difference to a version that is accepted.
pub fn check(version: (i32, i32), forward_compatible: bool) -> Result<(), Refusal> {
    let (major, minor) = version;
    let is_defined = major >= 1
        && minor >= 0
        && LAST_MINOR.get(major as usize - 1).is_none_or(|&last| minor <= last)
        && (!forward_compatible || version >= FIRST_FORWARD_COMPATIBLE);
    if !is_defined {
        Err(Refusal::Undefined)
    } else if version > SUPPORTED {
        log::info!(
            "refusing a context of OpenGL {major}.{minor}; relicgl has {}.{}",
            SUPPORTED.0,
            SUPPORTED.1
        );
        Err(Refusal::Unsupported)
    } else {
        Ok(())
    }
}
