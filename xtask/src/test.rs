//! `cargo xtask test`: every test of the workspace, from a fresh machine.

use anyhow::Result;

use crate::desktop::Desktop;
use crate::hardware::Hardware;
use crate::setup::{self, Packages};
use crate::shell;

/// What the tests build, run and read, beyond the groups that other tasks share.
const TOOLS: Packages =
    &["gfortran", "libglu1-mesa-dev", "libglut-dev", "pkg-config", "valgrind", "xdotool", "xfonts-base"];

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
    setup::install(&[VULKAN, WINDOW, DESKTOP, C_PROGRAMS, MESA, VALIDATION, IMITATION, TOOLS])?;
    setup::install(&options.hardware.packages())?;
    // The tests load the shared libraries, which `cargo test` alone does not build.
    shell::build_workspace()?;
    let desktop = Desktop::start(&options.hardware)?;
    let mut tests = shell::cargo(&["test", "--release", "--workspace", "--all-features"]);
    if options.valgrind {
        tests.args(["--test", "driver"]).env("TEST_UNDER_VALGRIND", "1");
    }
    shell::run(desktop.host(&mut tests).args(&options.arguments))
}
