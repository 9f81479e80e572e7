//! `relicgl run`. It replaces itself with the program, so signals and the exit status are the program's own.

use std::{
    ffi::{OsStr, OsString},
    io::ErrorKind,
    os::unix::process::CommandExt,
    path::{self, PathBuf},
    process::{Command, ExitCode},
};

use anyhow::{Context, Result, ensure};
use relicgl_driver::settings;

use crate::{environment, vendor::Vendor, width};

/// The statuses of `env` and the shells.
const CANNOT_SET_UP: u8 = 125;
const CANNOT_EXECUTE: u8 = 126;
const NOT_FOUND: u8 = 127;

#[derive(clap::Args)]
pub struct Options {
    /// Use this wgpu backend
    #[arg(long, value_parser = ["vulkan", "metal", "dx12"])]
    backend: Option<String>,
    /// Use the first adapter whose name contains this text; `relicgl info` lists them
    #[arg(long, value_name = "TEXT")]
    adapter: Option<String>,
    /// Present this version of OpenGL, from 1.0 to 2.1, and hide the extensions that came later
    #[arg(long, value_name = "VERSION", value_parser = gl_version)]
    gl_version: Option<String>,
    /// Read static array elements at every draw, for programs that change them
    #[arg(long)]
    no_static_cache: bool,
    /// Send each draw to the GPU by itself
    #[arg(long)]
    no_merging: bool,
    /// Print statistics when the program exits
    #[arg(long)]
    statistics: bool,
    /// Save frame N, counting from 1, as a PNG file, and stop the program
    #[arg(long, value_name = "N", value_parser = frame_number)]
    save_frame: Option<u64>,
    /// Where to save that frame
    #[arg(long, value_name = "FILE", requires = "save_frame", default_value = settings::DEFAULT_OUTPUT)]
    output: PathBuf,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

fn frame_number(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&frame| frame > 0).ok_or("expected a frame number from 1")
}

fn gl_version(text: &str) -> Result<String, &'static str> {
    text.parse::<relicgl::Version>()
        .map(|version| version.to_string())
        .or(Err("expected a version from 1.0 to 2.1"))
}

pub fn run(options: &Options) -> ExitCode {
    let mut command = match prepare(options) {
        Ok(command) => command,
        Err(error) => {
            eprintln!("relicgl: {error:#}");
            return CANNOT_SET_UP.into();
        }
    };
    let error = command.exec();
    let program = command.get_program();
    eprintln!("relicgl: cannot run {}: {error}{}", program.display(), width::explain_absence(program));
    if error.kind() == ErrorKind::NotFound { NOT_FOUND.into() } else { CANNOT_EXECUTE.into() }
}

fn prepare(options: &Options) -> Result<Command> {
    let (program, arguments) = options.command.split_first().context("no program to run")?;
    let vendor = Vendor::find()?;
    // GLVND passes over a vendor that does not load, and would run the program on another in silence.
    vendor.check()?;
    ensure!(
        vendor.i386_library().is_some() || !width::is_foreign_i386(program),
        "{} is a 32-bit program, and the 32-bit driver is not installed; get it with \
         `cargo xtask install --i386`, or as the package that `cargo xtask package --i386` builds",
        program.display()
    );

    let mut command = Command::new(program);
    command.args(arguments).envs(environment::variables(&vendor)?);
    let switch = |is_given: bool, value: &'static str| is_given.then_some(OsStr::new(value));
    let frame = options.save_frame.map(|frame| frame.to_string());
    // The program may change its directory.
    let output = path::absolute(&options.output)?;
    let variables = [
        ("WGPU_BACKEND", options.backend.as_deref().map(OsStr::new)),
        ("WGPU_ADAPTER_NAME", options.adapter.as_deref().map(OsStr::new)),
        (settings::GL_VERSION, options.gl_version.as_deref().map(OsStr::new)),
        (settings::STATIC_CACHE, switch(options.no_static_cache, "0")),
        (settings::MERGING, switch(options.no_merging, "0")),
        (settings::STATISTICS, switch(options.statistics, "1")),
        (settings::SAVE_FRAME, frame.as_deref().map(OsStr::new)),
        (settings::OUTPUT, frame.is_some().then_some(output.as_os_str())),
    ];
    command.envs(variables.into_iter().filter_map(|(name, value)| Some((name, value?))));
    Ok(command)
}
