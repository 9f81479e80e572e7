//! Where the workspace keeps its sources and what is built from them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// A path in cargo's target folder. A user may have moved that, so it is found from this program,
/// which is `debug/xtask` in it.
pub fn target(path: &str) -> PathBuf {
    let program = env::current_exe().expect("a running program has a path");
    program.ancestors().nth(2).expect("cargo builds into a profile's folder").join(path)
}

/// A library or a program of the release build.
pub fn built(name: &str) -> PathBuf {
    target("release").join(name)
}

/// The text of a file. A relative path starts at the root.
pub fn read(path: impl AsRef<Path>) -> Result<String> {
    let path = root().join(path);
    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
}
