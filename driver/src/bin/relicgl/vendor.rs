//! The driver's library, and the folder in which GLVND finds it under the names that it expects.
//!
//! An installation has that folder at `lib/relicgl`. In a build directory it is made on first use,
//! beside the library, so that it is exactly as trustworthy as the library is. The driver for 32-bit
//! programs, if there is one, has a folder of its own.

use std::{
    env, fs,
    io::ErrorKind,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process,
};

use anyhow::{Context, Result, bail};
use libloading::Library;

pub const NAME: &str = "relicgl";
const GLX_LIBRARY: &str = "libGLX_relicgl.so.0";
const EGL_MANIFEST: &str = "egl_vendor.json";
const BUILT_LIBRARY: &str = "librelicgl_driver.so";

const BUILT_FOLDER: &str = "relicgl-vendor";
/// Where cargo and `cargo xtask cross` build the 32-bit driver, below the target folder.
const I386_BUILDS: [&str; 3] = [
    "i686-unknown-linux-gnu/release",
    "cross/i686-unknown-linux-gnu/release",
    "cross/i686-unknown-linux-gnu/quick",
];

pub struct Vendor {
    folder: PathBuf,
    i386_folder: Option<PathBuf>,
}

impl Vendor {
    pub fn find() -> Result<Self> {
        let command = env::current_exe().context("cannot find this command's own path")?;
        let home = command.parent().unwrap_or(&command);
        // Cargo builds into `deps`, and `cargo test` leaves any copy beside the command as it was.
        for built in [home.join("deps"), home.to_owned()] {
            if built.join(BUILT_LIBRARY).exists() {
                let i386_folder = newest_i386_build(home).as_deref().map(folder_beside).transpose()?;
                return Ok(Self { folder: folder_beside(&built)?, i386_folder });
            }
        }
        let folder = home.parent().unwrap_or(home).join("lib").join(NAME);
        if !folder.join(GLX_LIBRARY).exists() {
            bail!(
                "the driver library is missing: there is no {} and no {}; \
                 build with `cargo build --release --workspace`, or install with `cargo xtask install`",
                home.join(BUILT_LIBRARY).display(),
                folder.join(GLX_LIBRARY).display(),
            );
        }
        let i386_folder = Some(folder.join("i386")).filter(|folder| folder.join(GLX_LIBRARY).exists());
        Ok(Self { folder, i386_folder })
    }

    pub fn folders(&self) -> Vec<&Path> {
        [self.folder.as_path()].into_iter().chain(self.i386_folder.as_deref()).collect()
    }

    pub fn i386_library(&self) -> Option<PathBuf> {
        self.i386_folder.as_ref().map(|folder| folder.join(GLX_LIBRARY))
    }

    pub fn library(&self) -> PathBuf {
        self.folder.join(GLX_LIBRARY)
    }

    pub fn egl_manifest(&self) -> PathBuf {
        self.folder.join(EGL_MANIFEST)
    }

    /// Loads the library as GLVND will.
    pub fn check(&self) -> Result<()> {
        // SAFETY: it is this project's library, which runs no code on loading, and the symbol is not called.
        unsafe {
            Library::new(self.library()).and_then(|library| library.get::<fn()>(b"__glx_Main").map(drop))
        }
        .context("the driver library does not load")?;
        fs::metadata(self.egl_manifest()).with_context(|| self.egl_manifest().display().to_string())?;
        Ok(())
    }
}

/// `home` is the folder of a profile, such as `target/release`.
fn newest_i386_build(home: &Path) -> Option<PathBuf> {
    let dated =
        |build: PathBuf| Some((fs::metadata(build.join(BUILT_LIBRARY)).ok()?.modified().ok()?, build));
    let target = home.parent()?;
    I386_BUILDS.into_iter().filter_map(|build| dated(target.join(build))).max().map(|(_, build)| build)
}

fn folder_beside(build: &Path) -> Result<PathBuf> {
    let folder = build.join(BUILT_FOLDER);
    populate(&folder).with_context(|| format!("cannot fill {}", folder.display()))?;
    Ok(folder)
}

/// Several commands may do this at once, so each file appears whole or not at all.
fn populate(folder: &Path) -> std::io::Result<()> {
    let (link, manifest) = (folder.join(GLX_LIBRARY), folder.join(EGL_MANIFEST));
    if link.exists() && manifest.exists() {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    match symlink(Path::new("..").join(BUILT_LIBRARY), link) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
        _ => {}
    }
    let draft = manifest.with_extension(process::id().to_string());
    fs::write(&draft, include_str!("../../../install/egl_vendor.json"))?;
    fs::rename(draft, manifest)
}
