//! `cargo xtask install` and `uninstall`, and the layout of an installation, which the .deb shares.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::path::{self, Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};

use crate::cross::{Profile, Target};
use crate::{setup, shell, workspace};

pub const GLX_LIBRARY: &str = "libGLX_relicgl.so.0";
pub const MANUAL_PAGE: &str = "share/man/man1/relicgl.1";
const HAS_GLVND: bool = cfg!(all(unix, not(target_vendor = "apple")));

#[derive(clap::Args)]
pub struct Options {
    /// The folder that holds bin, lib and include [default: ~/.local]
    #[arg(long)]
    prefix: Option<PathBuf>,
    /// Also build and install the driver for 32-bit x86 programs
    #[arg(long)]
    i386: bool,
}

impl Options {
    fn prefix(&self) -> Result<PathBuf> {
        match &self.prefix {
            Some(prefix) => Ok(path::absolute(prefix)?),
            None => Ok(env::home_dir().context("there is no home folder; give --prefix")?.join(".local")),
        }
    }
}

/// What an installed file holds.
pub enum Content {
    Copy(PathBuf),
    Text(String),
    Link(&'static str),
}

/// Every file of an installation that will be used at `prefix`, by its path below that.
pub fn layout(prefix: &Path) -> Vec<(String, Content)> {
    let built = |name: &str| Content::Copy(workspace::built(name));
    let source = |path: &str| Content::Copy(workspace::root().join(path));
    let library = |name: &str| format!("{DLL_PREFIX}{name}{DLL_SUFFIX}");
    let mut files = vec![
        (format!("bin/relicgl{EXE_SUFFIX}"), built(&format!("relicgl{EXE_SUFFIX}"))),
        ("include/relicgl.h".into(), source("driver/include/relicgl.h")),
        ("lib/pkgconfig/relicgl.pc".into(), Content::Text(pkg_config(prefix))),
    ];
    if cfg!(windows) {
        // The import library names the DLL, so that keeps its name.
        files.push(("bin/relicgl_driver.dll".into(), built("relicgl_driver.dll")));
        files.push(("lib/relicgl.lib".into(), built("relicgl_driver.dll.lib")));
    } else {
        files.push((format!("lib/{}", library("relicgl")), built(&library("relicgl_driver"))));
        files.push((format!("lib/{}", library("fGL")), built(&library("fGL"))));
        files.push(("include/GL/fgl.h".into(), source("fortran/include/GL/fgl.h")));
    }
    if HAS_GLVND {
        files.push((format!("lib/relicgl/{GLX_LIBRARY}"), Content::Link("../librelicgl.so")));
        files.push(("lib/relicgl/egl_vendor.json".into(), source("driver/install/egl_vendor.json")));
        files.push((MANUAL_PAGE.into(), source("driver/install/relicgl.1")));
    }
    files
}

/// The files of the driver for 32-bit programs.
pub fn i386_layout() -> Vec<(String, Content)> {
    let library = Target::Linux32.built(Profile::Release).join("librelicgl_driver.so");
    vec![
        ("lib/i386-linux-gnu/librelicgl.so".into(), Content::Copy(library)),
        (format!("lib/relicgl/i386/{GLX_LIBRARY}"), Content::Link("../../i386-linux-gnu/librelicgl.so")),
    ]
}

fn pkg_config(prefix: &Path) -> String {
    let is_searched = cfg!(windows) || prefix == Path::new("/usr");
    format!(
        "prefix={}\nlibdir=${{prefix}}/lib\nincludedir=${{prefix}}/include\n\n\
         Name: relicgl\nDescription: Classic OpenGL on wgpu\nVersion: {}\n\
         Cflags: -I${{includedir}}\nLibs: -L${{libdir}} {}-lrelicgl\n",
        prefix.display().to_string().replace('\\', "/").replace(' ', "\\ "),
        env!("CARGO_PKG_VERSION"),
        if is_searched { "" } else { "-Wl,-rpath,${libdir} " },
    )
}

/// Writes `files` below `folder`.
pub fn write(folder: &Path, files: &[(String, Content)]) -> Result<()> {
    for (name, content) in files {
        let path = folder.join(name);
        write_one(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn write_one(path: &Path, content: &Content) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    // Writing over a library would change it under the programs that are running on it.
    remove(path)?;
    match content {
        Content::Copy(source) => fs::copy(source, path).map(drop),
        Content::Text(text) => fs::write(path, text),
        #[cfg(unix)]
        Content::Link(target) => std::os::unix::fs::symlink(target, path),
        #[cfg(windows)]
        Content::Link(target) => std::os::windows::fs::symlink_file(target, path),
    }
}

/// Says whether there was such a file.
fn remove(path: &Path) -> io::Result<bool> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

pub fn run(options: &Options) -> Result<()> {
    let prefix = options.prefix()?;
    setup::install(&[setup::VULKAN, setup::DRIVER])?;
    shell::build_product()?;
    if options.i386 {
        Target::Linux32.build_driver(Profile::Release)?;
        write(&prefix, &i386_layout())?;
        println!(
            "32-bit programs also need the system's libgl1:i386, libvulkan1:i386 and a 32-bit Vulkan driver."
        );
    }
    write(&prefix, &layout(&prefix))?;
    let bin = prefix.join("bin");
    println!("Installed. Check it with `{} info`.", bin.join("relicgl").display());
    if !env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder == bin) {
        println!("{} is not on your PATH.", bin.display());
    }
    Ok(())
}

pub fn uninstall(options: &Options) -> Result<()> {
    let prefix = options.prefix()?;
    let mut was_installed = false;
    for (name, _) in layout(&prefix).into_iter().chain(i386_layout()) {
        let path = prefix.join(name);
        was_installed |= remove(&path).with_context(|| format!("cannot remove {}", path.display()))?;
    }
    ensure!(
        was_installed,
        "relicgl is not in {}; give the --prefix that it was installed with",
        prefix.display()
    );
    // They may be absent, and stay if something else is in them.
    fs::remove_dir(prefix.join("lib/relicgl/i386")).ok();
    fs::remove_dir(prefix.join("lib/relicgl")).ok();
    println!("Removed relicgl from {}.", prefix.display());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn only_a_prefix_that_the_loader_does_not_search_gets_a_run_path() {
        assert!(pkg_config(Path::new("/usr")).ends_with("Libs: -L${libdir} -lrelicgl\n"));
        let private = pkg_config(Path::new("/opt/old games"));
        assert!(private.starts_with("prefix=/opt/old\\ games\n"));
        assert!(private.ends_with("-Wl,-rpath,${libdir} -lrelicgl\n"));
    }
}
