//! `cargo xtask test`: every test of the workspace, from a fresh machine.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::desktop::Desktop;
use crate::hardware::Hardware;
use crate::setup::{self, Packages};
use crate::{shell, workspace};

/// What the tests build, run and read, beyond the groups that other tasks share.
const TOOLS: Packages =
    &["gfortran", "libglu1-mesa-dev", "libglut-dev", "pkg-config", "valgrind", "xdotool", "xfonts-base"];
/// A Wayland compositor, and SDL. GLFW's build for Wayland needs no library that these lack.
const WAYLAND: Packages = &["libsdl2-dev", "weston"];

#[derive(clap::Args)]
pub struct Options {
    /// Run only the driver's tests, with their programs under valgrind's memcheck
    #[arg(long)]
    valgrind: bool,
    #[command(flatten)]
    hardware: Hardware,
    /// Passed on to `cargo test`, such as part of a test's name
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(options: &Options) -> Result<()> {
    use setup::{C_PROGRAMS, DESKTOP, IMITATION, MESA, VALIDATION, VULKAN, WINDOW};
    setup::install(&[VULKAN, WINDOW, DESKTOP, C_PROGRAMS, MESA, VALIDATION, IMITATION, TOOLS, WAYLAND])?;
    setup::install(&options.hardware.packages())?;
    unpack_glfw()?;
    // The tests load the shared libraries, which `cargo test` alone does not build.
    shell::build_workspace()?;
    let desktop = Desktop::start(&options.hardware)?;
    let mut tests = shell::cargo(&["test", "--release", "--workspace", "--all-features"]);
    if options.valgrind {
        tests.args(["--test", "driver"]).env("TEST_UNDER_VALGRIND", "1");
    }
    shell::run(desktop.host(&mut tests).args(&options.arguments))
}

/// Debian 12 has GLFW for X11 or for Wayland, and installing the one would remove the user's other.
fn unpack_glfw() -> Result<()> {
    let folder = workspace::target("glfw-wayland");
    if !setup::is_debian() || folder.join("lib").exists() {
        return Ok(());
    }
    fs::create_dir_all(&folder)?;
    // Later releases have both in libglfw3. Either way, the order of the names leaves the right one.
    let script = "apt-get -qq download libglfw3 libglfw3-dev libglfw3-wayland
        for package in libglfw3_*.deb libglfw3-*.deb; do dpkg -x $package .; done
        ln -sf usr/include .
        ln -s $(dirname usr/lib/*/libglfw.so) lib";
    shell::run(Command::new("sh").args(["-ec", script]).current_dir(folder))
}
