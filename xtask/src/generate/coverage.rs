//! Writes docs/coverage.md, which lists the commands that relicgl has and lacks.

use super::registry::{Feature, Surface};
use super::{NOTICE, joined, lines};

pub fn page(surface: &Surface) -> String {
    let total = surface.commands.len();
    let (versions, registered): (Vec<_>, Vec<_>) =
        surface.features.iter().partition(|feature| version_number(feature).is_some());
    let versions = lines(versions, |version| {
        format!("\n## OpenGL {}\n\n{}", version_number(version).unwrap_or_default(), names(version))
    });
    let extensions = lines(&surface.extensions, |name| {
        let commands = registered.iter().find(|extension| extension.name == *name).map(|found| names(found));
        format!("| `{name}` | {} |", commands.unwrap_or_default())
    });
    let imaging = names(&surface.imaging);
    format!(
        "# Command coverage\n\n<!-- {NOTICE} -->\n\n\
         relicgl has {total} entry points: all of OpenGL 1.0 to 2.1 but for the imaging subset, and the\n\
         extensions below. Each is a C function `glName` and a [Fortran](fortran.md) routine `fglName`.\n\n\
         ## Not supported\n\n\
         A program that calls any other command through GLX or EGL gets `GL_INVALID_OPERATION` and a\n\
         result of zero, and the command's name is logged once. That holds for the imaging subset, for\n\
         OpenGL 3.0 and later, and for other extensions. `relicgl_get_proc_address` gives null for them.\n\n\
         The imaging subset is {imaging}.\n\n\
         ## Extensions\n\n| extension | commands |\n|---|---|\n{extensions}{versions}"
    )
}

fn version_number(feature: &Feature) -> Option<String> {
    Some(feature.name.strip_prefix("GL_VERSION_")?.replace('_', "."))
}

fn names(feature: &Feature) -> String {
    joined(&feature.commands, ", ", |name| format!("`{name}`"))
}
