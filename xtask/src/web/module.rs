//! Building Rust as a module that a page can import.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::cross::{Profile, Target};
use crate::{shell, workspace};

/// Fills `folder` anew with `NAME.js` and its module, from the one program that `selection` has cargo build.
/// Gives the module's path.
pub fn build(profile: Profile, selection: &[&str], folder: &Path, name: &str) -> Result<PathBuf> {
    let mut cargo = Target::Web.cargo("build", profile)?;
    let messages = shell::read(cargo.args(selection).arg("--message-format=json-render-diagnostics"))?;
    let program = messages.split("\"executable\":\"").skip(1).last().and_then(|rest| rest.split('"').next());
    let program = program.context("cargo built no program")?.replace("\\\\", "\\");
    fs::remove_dir_all(folder).ok();
    let mut bindgen = shell::cargo(&["run", "--manifest-path", "web/bindgen/Cargo.toml", "--target-dir"]);
    shell::run(bindgen.arg(workspace::target("bindgen")).arg("--").arg(program).arg(folder).arg(name))?;
    Ok(folder.join(format!("{name}_bg.wasm")))
}
