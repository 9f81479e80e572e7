//! `cargo xtask package`: a .deb of the command, the libraries and the headers.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::install::{self, Content, GLX_LIBRARY, MANUAL_PAGE};
use crate::{setup, shell, workspace};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn run() -> Result<()> {
    ensure!(setup::is_debian(), "a .deb is built on Debian or a derivative; here, use `cargo xtask install`");
    let architecture = shell::read(Command::new("dpkg").arg("--print-architecture"))?;
    let architecture = architecture.trim();
    shell::build_workspace()?;

    let stage = workspace::target("deb");
    if stage.exists() {
        fs::remove_dir_all(&stage)?;
    }
    let mut files = install::layout(Path::new("/usr"));
    // GLVND finds this one even for a program whose start-up script replaces LD_LIBRARY_PATH.
    files.push((format!("lib/{GLX_LIBRARY}"), Content::Link("librelicgl.so")));
    files.extend(documents()?);
    install::write(&stage.join("usr"), &files)?;
    shell::run(Command::new("gzip").arg("-9n").arg(stage.join("usr").join(MANUAL_PAGE)))?;

    let usage = shell::read(Command::new("du").arg("-sk").arg(&stage))?;
    let control = control(architecture, usage.split_whitespace().next().unwrap_or("0"))?;
    let triggers = "activate-noawait ldconfig\n".into();
    let metadata = [("control".into(), Content::Text(control)), ("triggers".into(), Content::Text(triggers))];
    install::write(&stage.join("DEBIAN"), &metadata)?;

    // The builder's umask must not reach the users' systems.
    shell::run(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(&stage))?;
    let package = workspace::target(&format!("relicgl_{VERSION}_{architecture}.deb"));
    shell::run(Command::new("dpkg-deb").args(["--root-owner-group", "--build"]).arg(&stage).arg(package))
}

/// The README, the pages of the manual that it links to, and the licences.
fn documents() -> Result<Vec<(String, Content)>> {
    let mut paths = Vec::from(["README.md", "LICENSE-APACHE", "LICENSE-MIT"].map(String::from));
    for page in fs::read_dir(workspace::root().join("docs"))? {
        let page = page?;
        if page.file_type()?.is_file() {
            paths.push(format!("docs/{}", page.file_name().display()));
        }
    }
    let copy =
        |path: String| (format!("share/doc/relicgl/{path}"), Content::Copy(workspace::root().join(path)));
    let mut files: Vec<_> = paths.into_iter().map(copy).collect();
    let copyright = "relicgl is under LICENSE-MIT or LICENSE-APACHE in this folder, as you choose.\n";
    files.push(("share/doc/relicgl/copyright".into(), Content::Text(copyright.into())));
    Ok(files)
}

fn control(architecture: &str, kibibytes: &str) -> Result<String> {
    // A program needs a C library as new as the one that it was linked with.
    let libc = shell::read(Command::new("getconf").arg("GNU_LIBC_VERSION"))?;
    let libc = libc.split_whitespace().last().context("getconf gave no version of the C library")?;
    let loaded = setup::DRIVER.join(", ");
    Ok(format!(
        "Package: relicgl
Version: {VERSION}
Architecture: {architecture}
Maintainer: The relicgl project
Installed-Size: {kibibytes}
Section: graphics
Priority: optional
Depends: libc6 (>= {libc}), libgcc-s1, libvulkan1, {loaded}
Recommends: mesa-vulkan-drivers | vulkan-icd
Suggests: libgl-dev, pkg-config
Description: classic OpenGL on wgpu
 Runs unmodified OpenGL 1.x programs with `relicgl run -- PROGRAM`, and has
 the libraries and headers for C and Fortran programs to link it directly.
 Other programs keep the system's OpenGL.
"
    ))
}
