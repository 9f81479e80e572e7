//! `cargo xtask windows`: the drop-in `opengl32.dll` in 64 and 32 bits, and a zip of each.
//!
//! `imports` writes its import library. `cases` and `toolkits` check it under wine, each on a `stage`.

mod cases;
mod imports;
mod stage;
mod toolkits;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use self::stage::Tally;
use crate::cross::{Profile, Target};
use crate::install::{self, Content};
use crate::wine::{Backend, Wine};
use crate::{setup, shell, workspace};

pub const LIBRARY: &str = "opengl32.dll";
const IMPORT_LIBRARY: &str = "opengl32.lib";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Width {
    #[value(name = "64")]
    Wide,
    #[value(name = "32")]
    Narrow,
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("checks").multiple(true))]
pub struct Options {
    /// Take only this width
    #[arg(long, value_enum)]
    bits: Option<Width>,
    /// Do not optimise, which takes a fraction of the time
    #[arg(long)]
    quick: bool,
    /// Use what target/windows already holds
    #[arg(long, requires = "checks")]
    no_build: bool,
    /// Then run the C tests of WGL under wine, or those whose names contain the text
    #[arg(long, value_name = "TEXT", num_args = 0..=1, default_missing_value = "", group = "checks")]
    test: Option<String>,
    /// Then compare freeglut's and GLFW's demos with wine's own OpenGL, and show the gallery with winit
    #[arg(long, value_name = "TEXT", num_args = 0..=1, default_missing_value = "", group = "checks")]
    toolkits: Option<String>,
    /// The backend of those checks
    #[arg(long, value_enum, default_value = "dx12")]
    backend: Backend,
}

pub fn run(options: &Options) -> Result<()> {
    let targets: &[Target] = match options.bits {
        None => &[Target::Windows64, Target::Windows32],
        Some(Width::Wide) => &[Target::Windows64],
        Some(Width::Narrow) => &[Target::Windows32],
    };
    for &target in targets.iter().filter(|_| !options.no_build) {
        let names = build(target, Profile::of(options.quick))?;
        println!("Built {}", folder(target).join(LIBRARY).display());
        println!("Packed {}", zip(target, &names)?.display());
    }
    if options.test.is_none() && options.toolkits.is_none() {
        return Ok(());
    }
    let (wine, mut tally) = (Wine::start(options.backend, &[])?, Tally::default());
    for &target in targets {
        if let Some(filter) = &options.test {
            cases::run(&wine, target, filter, &mut tally)?;
        }
        if let Some(filter) = &options.toolkits {
            toolkits::run(&wine, target, filter, &mut tally)?;
        }
    }
    tally.finish()
}

fn architecture(target: Target) -> &'static str {
    if target == Target::Windows32 { "i686" } else { "x86_64" }
}

/// Where the files of one width are.
pub fn folder(target: Target) -> PathBuf {
    workspace::target("windows").join(architecture(target))
}

/// relicgl's `opengl32.dll`. It is built first if there is a profile.
pub fn opengl32(target: Target, profile: Option<Profile>) -> Result<PathBuf> {
    profile.map(|profile| build(target, profile)).transpose()?;
    Ok(folder(target).join(LIBRARY))
}

/// Fills the target's folder, and gives the names of its files.
pub fn build(target: Target, profile: Profile) -> Result<Vec<String>> {
    let built = if cfg!(windows) { build_natively(target)? } else { target.build_driver(profile)? };
    let source = |path: &str| Content::Copy(workspace::root().join(path));
    let instructions = workspace::read("driver/install/windows.txt")?;
    let files = [
        (LIBRARY, Content::Copy(built.join("relicgl_driver.dll"))),
        ("relicgl.exe", Content::Copy(built.join("relicgl.exe"))),
        ("relicgl.h", source("driver/include/relicgl.h")),
        ("README.txt", Content::Text(instructions.lines().flat_map(|line| [line, "\r\n"]).collect())),
        ("LICENSE-APACHE.txt", source("LICENSE-APACHE")),
        ("LICENSE-MIT.txt", source("LICENSE-MIT")),
    ];
    let files = files.map(|(name, content)| (name.to_owned(), content));
    install::write(&folder(target), &files)?;
    let imports = imports::library(&fs::read(built.join("librelicgl_driver.rlib"))?, target)?;
    fs::write(folder(target).join(IMPORT_LIBRARY), imports)?;
    Ok(files.into_iter().map(|(name, _)| name).chain([IMPORT_LIBRARY.into()]).collect())
}

/// With this toolchain's own linker. If it lacks the target, cargo says how to add it.
fn build_natively(target: Target) -> Result<PathBuf> {
    let environment = if cfg!(target_env = "msvc") { "msvc" } else { "gnu" };
    let triple = format!("{}-pc-windows-{environment}", architecture(target));
    let mut cargo = shell::cargo(&["build", "--release", "--package", "relicgl-driver", "--target", &triple]);
    // Users would otherwise need Visual C++'s runtime.
    let flags = format!("target.{triple}.rustflags=['-Ctarget-feature=+crt-static']");
    shell::run(cargo.args(["--config", &flags]).args(target.mending()?))?;
    Ok(workspace::target(&triple).join("release"))
}

fn zip(target: Target, names: &[String]) -> Result<PathBuf> {
    let name = format!("relicgl-{}-windows-{}.zip", env!("CARGO_PKG_VERSION"), architecture(target));
    let archive = workspace::target("windows").join(name);
    fs::remove_file(&archive).ok();
    let mut packer;
    if cfg!(windows) {
        // Git's own tar, which can come first on the path, makes no zip.
        packer = Command::new(PathBuf::from(std::env::var("SystemRoot")?).join("System32/tar.exe"));
        packer.args(["-a", "-cf"]);
    } else {
        setup::install(&[&["zip"]])?;
        packer = Command::new("zip");
        packer.arg("-qX");
    }
    shell::run(packer.arg(&archive).args(names).current_dir(folder(target))).map(|()| archive)
}
