//! The project's chores, run as `cargo xtask TASK`. Each task is a module with a `run` function.
//!
//! The tasks share `workspace` (paths), `shell` (commands), `setup` (system packages), `desktop` (a
//! private X server), `hardware` (the Vulkan driver, and its imitated habits), `driver` (running C programs
//! on relicgl or Mesa), `picture` (what they drew), `timing` (fair figures), `sysroot` (packages of
//! other releases and architectures) and `wheel` (Windows' libraries).

mod bench;
mod conformance;
mod cross;
mod demo;
mod desktop;
mod driver;
mod fuzz;
mod generate;
mod hardware;
mod install;
mod linux32;
mod mend;
mod package;
mod picture;
mod replay;
mod setup;
mod shell;
mod soak;
mod surface;
mod sysroot;
mod test;
mod timing;
mod web;
mod wheel;
mod windows;
mod wine;
mod wine_task;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

/// Chores of the relicgl workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build and open the gallery; with no display, write its scenes to target/gallery/
    Demo(demo::Options),
    /// Rewrite the files that are generated from gl.xml
    Generate,
    /// Rewrite the snapshot of the public surface in api/
    Surface(surface::Options),
    /// Build everything and run every test under a private X server
    Test(test::Options),
    /// Run Debian's piglit tests, and compare unmodified programs with Mesa
    Conformance(conformance::Options),
    /// Time relicgl beside Mesa's llvmpipe and Zink
    Bench(bench::Options),
    /// Time a recording by apitrace on relicgl and on llvmpipe, and compare its frames
    Replay(replay::Options),
    /// Compare random programs on relicgl and on Mesa, and with merging and caching off
    Differential(fuzz::differential::Options),
    /// Look for crashes, hangs and validation errors with damaged programs
    Hostile(fuzz::Options),
    /// Check that memory stays flat over many frames
    Soak(soak::Options),
    /// Build the driver for another platform, or check it with clippy
    Cross(cross::Options),
    /// Run a Windows program on relicgl under wine, or the library's tests
    Wine(wine_task::Options),
    /// Run the driver's test programs as 32-bit ones
    Linux32(linux32::Options),
    /// Build opengl32.dll in 64 and 32 bits, and a zip of each, in target/windows/
    Windows(windows::Options),
    /// Build the gallery for a browser in target/web/, and serve it on localhost
    Web(web::Options),
    /// Build the .deb in target/
    Package(package::Options),
    /// Build and install the command, the libraries and the headers
    Install(install::Options),
    /// Remove what `install` installed
    Uninstall(install::Options),
}

fn main() -> ExitCode {
    // Returned from `main`, an error would come with a backtrace wherever RUST_BACKTRACE is set.
    let outcome = run(Task::parse()).inspect_err(|error| eprintln!("xtask: {error:#}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(task: Task) -> anyhow::Result<()> {
    match task {
        Task::Demo(options) => demo::run(&options),
        Task::Generate => generate::run(),
        Task::Surface(options) => surface::run(&options),
        Task::Test(options) => test::run(&options),
        Task::Conformance(options) => conformance::run(&options),
        Task::Bench(options) => bench::run(&options),
        Task::Replay(options) => replay::run(&options),
        Task::Differential(options) => fuzz::differential::run(&options),
        Task::Hostile(options) => fuzz::hostile::run(&options),
        Task::Soak(options) => soak::run(&options),
        Task::Cross(options) => cross::run(&options),
        Task::Wine(options) => wine_task::run(&options),
        Task::Linux32(options) => linux32::run(&options),
        Task::Package(options) => package::run(&options),
        Task::Windows(options) => windows::run(&options),
        Task::Web(options) => web::run(&options),
        Task::Install(options) => install::run(&options),
        Task::Uninstall(options) => install::uninstall(&options),
    }
}
