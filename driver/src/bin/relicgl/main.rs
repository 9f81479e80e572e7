//! The `relicgl` command.
//!
//! | file | job |
//! |---|---|
//! | `run` | starts a program on relicgl |
//! | `info` | lists the adapters and checks the set-up |
//! | `probe` | shows a frame in a window, for `info` |
//! | `environment` | the variables that give a program relicgl |
//! | `vendor` | finds the driver, and the files by which GLVND loads it |
//! | `width` | tells 32-bit programs from the rest |

#[cfg(x11)]
mod environment;
mod info;
#[cfg(x11)]
mod probe;
#[cfg(x11)]
mod run;
#[cfg(x11)]
mod vendor;
#[cfg(x11)]
mod width;

use std::process::ExitCode;

use clap::Parser;

/// Classic OpenGL on wgpu.
#[derive(Parser)]
#[command(name = "relicgl", version)]
enum Command {
    /// Run an unmodified GLX or EGL program on relicgl
    #[cfg(x11)]
    Run(run::Options),
    /// List the adapters and check the set-up
    Info,
    /// A part of `info`, which runs it in a process of its own
    #[cfg(x11)]
    #[command(hide = true)]
    Probe,
}

fn main() -> ExitCode {
    match Command::parse() {
        #[cfg(x11)]
        Command::Run(options) => run::run(&options),
        Command::Info => info::info(),
        #[cfg(x11)]
        Command::Probe => probe::run(),
    }
}
