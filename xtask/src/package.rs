//! `cargo xtask package`: a .deb of the command, the libraries and the headers, or of the 32-bit driver.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::cross::{Profile, Target};
use crate::install::{self, Content, GLX_LIBRARY, MANUAL_PAGE};
use crate::{setup, shell, workspace};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(clap::Args)]
pub struct Options {
    /// Build relicgl-i386, the driver for 32-bit x86 programs, which is installed beside relicgl
    #[arg(long)]
    i386: bool,
}

/// What differs between the packages.
struct Package<'a> {
    name: &'a str,
    architecture: &'a str,
    /// The end of the control file: any dependencies beyond those of both, and then more lines.
    rest: String,
}

pub fn run(options: &Options) -> Result<()> {
    ensure!(setup::is_debian(), "a .deb is built on Debian or a derivative; here, use `cargo xtask install`");
    let native = shell::read(Command::new("dpkg").arg("--print-architecture"))?;
    if options.i386 { package_i386(native.trim()) } else { package_all(native.trim()) }
}

fn package_all(architecture: &str) -> Result<()> {
    shell::build_product()?;
    let mut files = install::layout(Path::new("/usr"));
    // GLVND finds this one even for a program whose start-up script replaces LD_LIBRARY_PATH.
    files.push((format!("lib/{GLX_LIBRARY}"), Content::Link("librelicgl.so")));
    files.extend(documents()?);
    let stage = stage(&files)?;
    shell::run(Command::new("gzip").arg("-9n").arg(stage.join("usr").join(MANUAL_PAGE)))?;
    let rest = "
Suggests: libgl-dev, pkg-config
Description: classic OpenGL on wgpu
 Runs unmodified OpenGL 1.0 to 2.1 programs with `relicgl run -- PROGRAM`, and has
 the libraries and headers for C and Fortran programs to link it directly.
 Other programs keep the system's OpenGL.";
    build(&stage, &Package { name: "relicgl", architecture, rest: rest.into() })
}

fn package_i386(native: &str) -> Result<()> {
    Target::Linux32.build_driver(Profile::Release)?;
    let mut files = install::i386_layout();
    files.push((format!("lib/i386-linux-gnu/{GLX_LIBRARY}"), Content::Link("librelicgl.so")));
    files.push(("share/doc/relicgl-i386".into(), Content::Link("relicgl")));
    let rest = format!(
        ", relicgl:{native} (= {VERSION})
Description: classic OpenGL on wgpu, for 32-bit programs
 Lets `relicgl run -- PROGRAM` start programs for i386."
    );
    build(&stage(&files)?, &Package { name: "relicgl-i386", architecture: "i386", rest })
}

/// A new folder with `files` below its `usr`.
fn stage(files: &[(String, Content)]) -> Result<PathBuf> {
    let stage = workspace::target("deb");
    if stage.exists() {
        fs::remove_dir_all(&stage)?;
    }
    install::write(&stage.join("usr"), files).map(|()| stage)
}

fn build(stage: &Path, package: &Package) -> Result<()> {
    let usage = shell::read(Command::new("du").arg("-sk").arg(stage))?;
    let control = control(package, usage.split_whitespace().next().unwrap_or("0"))?;
    let triggers = "activate-noawait ldconfig\n".into();
    let metadata = [("control".into(), Content::Text(control)), ("triggers".into(), Content::Text(triggers))];
    install::write(&stage.join("DEBIAN"), &metadata)?;

    // The builder's umask must not reach the users' systems.
    shell::run(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(stage))?;
    let file = workspace::target(&format!("{}_{VERSION}_{}.deb", package.name, package.architecture));
    shell::run(Command::new("dpkg-deb").args(["--root-owner-group", "--build"]).arg(stage).arg(file))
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

fn control(Package { name, architecture, rest }: &Package, kibibytes: &str) -> Result<String> {
    // A program needs a C library as new as the one that it was linked with.
    let libc = shell::read(Command::new("getconf").arg("GNU_LIBC_VERSION"))?;
    let libc = libc.split_whitespace().last().context("getconf gave no version of the C library")?;
    let loaded = setup::DRIVER.join(", ");
    Ok(format!(
        "Package: {name}
Version: {VERSION}
Architecture: {architecture}
Maintainer: The relicgl project
Installed-Size: {kibibytes}
Section: graphics
Priority: optional
Recommends: mesa-vulkan-drivers | vulkan-icd
Depends: libc6 (>= {libc}), libgcc-s1, libvulkan1, {loaded}{rest}
"
    ))
}
