//! The system packages that tasks need, by their Debian names, and installing those that are missing.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell;

/// Packages that serve one purpose.
pub type Packages = &'static [&'static str];

/// The Vulkan loader and Mesa's drivers, among them lavapipe, which needs no GPU.
pub const VULKAN: Packages = &["libvulkan1", "mesa-vulkan-drivers"];
/// What `relicgl run` and the driver load: GLVND and the X libraries.
pub const DRIVER: Packages = &["libegl1", "libgl1", "libx11-6", "libx11-xcb1", "libxcb1"];
/// What winit loads to open a window on X11.
pub const WINDOW: Packages = &["libx11-xcb1", "libxcursor1", "libxi6", "libxkbcommon-x11-0"];
/// The private X server.
pub const DESKTOP: Packages = &["xvfb"];
/// Compiling C programs against GL, GLX and EGL.
pub const C_PROGRAMS: Packages = &["gcc", "libc6-dev", "libegl-dev", "libgl-dev", "libx11-dev"];
/// Mesa's own GL, which relicgl is compared with, and `glxinfo` and `glxgears`.
pub const MESA: Packages = &["libegl-mesa0", "libgl1-mesa-dri", "libglx-mesa0", "mesa-utils"];
/// Khronos's validation layer.
pub const VALIDATION: Packages = &["vulkan-validationlayers"];
/// Compiling the Vulkan layer that imitates hardware.
pub const IMITATION: Packages = &["gcc", "libc6-dev", "libvulkan-dev"];
/// Chromium's libraries, among them SwiftShader, a second Vulkan driver that needs no GPU.
pub const SWIFTSHADER: Packages = &["chromium-common"];

/// Whether this is Debian or a derivative.
pub fn is_debian() -> bool {
    Path::new("/etc/debian_version").exists()
}

/// Installs the missing packages on Debian. Elsewhere it lists them all.
pub fn install(groups: &[Packages]) -> Result<()> {
    let wanted: BTreeSet<&str> = groups.concat().into_iter().collect();
    if !is_debian() {
        if cfg!(target_os = "linux") {
            let names = Vec::from_iter(wanted).join(" ");
            eprintln!("This task needs your system's equivalents of these Debian packages: {names}");
        }
        return Ok(());
    }
    let listing = shell::read(Command::new("dpkg-query").args(["-W", "-f", LISTING_FORMAT]))?;
    let present = installed(&listing);
    let missing: Vec<&str> = wanted.difference(&present).copied().collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    eprintln!("Installing missing packages with apt-get: {names}");
    // A source that cannot be reached fails the update, though the others may have what we need.
    if let Err(error) = shell::run(apt_get()?.arg("update")) {
        eprintln!("{error:#}; trying with the package lists at hand");
    }
    shell::run(apt_get()?.args(["install", "--yes", "--no-install-recommends"]).args(missing))
        .with_context(|| format!("run `apt-get install {names}` as root, and try again"))
}

const LISTING_FORMAT: &str = "${db:Status-Status} ${Package}\n";

fn installed(listing: &str) -> BTreeSet<&str> {
    listing.lines().filter_map(|line| line.strip_prefix("installed ")).collect()
}

pub fn is_root() -> Result<bool> {
    Ok(shell::read(Command::new("id").arg("-u"))?.trim() == "0")
}

fn apt_get() -> Result<Command> {
    let mut command = Command::new(if is_root()? { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
    Ok(command)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_removed_package_whose_configuration_remains_is_missing() {
        let listing = "installed gcc\nconfig-files xvfb\nnot-installed piglit\nhalf-installed valgrind\n";
        assert_eq!(super::installed(listing), ["gcc"].into());
    }
}
