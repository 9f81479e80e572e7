//! Mends wgpu for 32-bit Windows, where it can build no render pipeline on DX12.
//!
//! wgpu-hal starts each part of a pipeline's description on 8 bytes, and Direct3D 12 looks for it at the
//! alignment of a pointer. Builds for that target get a copy of the crate with this one number changed.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::{shell, workspace};

const CRATE: &str = "wgpu-hal";
const FILE: &str = "src/dx12/pipeline_desc.rs";
const FAULT: &str = "self.align_to(8);";
const REMEDY: &str = "self.align_to(align_of::<usize>());";

/// Cargo's arguments that put the copy in the crate's place. Unlike a patch, they leave `Cargo.lock` alone.
pub fn arguments() -> Result<[String; 2]> {
    let original = locate()?;
    let copy = workspace::target("mended").join(original.file_name().context("a crate's folder has a name")?);
    if !fs::read_to_string(copy.join(FILE)).is_ok_and(|text| text.contains(REMEDY)) {
        let text = workspace::read(original.join(FILE))?;
        ensure!(text.matches(FAULT).count() == 1, "{CRATE} has changed; see whether it needs {}", file!());
        copy_folder(&original, &copy)?;
        // Cargo would take a crate below the workspace for one of its members.
        fs::write(
            copy.join("Cargo.toml"),
            workspace::read(original.join("Cargo.toml"))? + "\n[workspace]\n",
        )?;
        fs::write(copy.join(FILE), text.replace(FAULT, REMEDY))?;
    }
    Ok(["--config".into(), format!("paths=[{copy:?}]")])
}

/// The folder in which cargo has unpacked the crate.
fn locate() -> Result<PathBuf> {
    let query = ["metadata", "--format-version=1", "--filter-platform=i686-pc-windows-gnu"];
    let metadata = shell::read(&mut shell::cargo(&query))?;
    let manifests = metadata.split(r#""manifest_path":""#).skip(1).filter_map(|rest| rest.split('"').next());
    let mut folders =
        manifests.filter_map(|path| Some(Path::new(&path.replace(r"\\", r"\")).parent()?.to_owned()));
    let is_it =
        |folder: &PathBuf| folder.file_name().is_some_and(|it| it.to_string_lossy().starts_with(CRATE));
    folders.find(is_it).with_context(|| format!("the workspace does not use {CRATE}"))
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to)? } else { fs::write(to, fs::read(from)?)? }
    }
    Ok(())
}
