//! `cargo xtask wine`: runs a Windows program of either width on relicgl, or the library's tests.

use std::ffi::OsString;
use std::path::Path;
use std::{fs, process};

use anyhow::{Context, Result, bail, ensure};

use crate::cross::{Profile, Target, WITH_TESTS};
use crate::windows::opengl32;
use crate::wine::{Backend, Wine};
use crate::{shell, workspace};

/// The width of a program, from the machine in its PE header.
fn target_of(program: &[u8]) -> Result<Target> {
    let header = program.get(0x3C..).and_then(<[u8]>::first_chunk).map(|&at| u32::from_le_bytes(at) as usize);
    match header.and_then(|at| program.get(at..)?.first_chunk()) {
        Some(b"PE\0\0\x64\x86") => Ok(Target::Windows64),
        Some(b"PE\0\0\x4C\x01") => Ok(Target::Windows32),
        _ => bail!("it is not a Windows program for x86 or x86-64"),
    }
}

#[derive(clap::Args)]
pub struct Options {
    #[arg(long, value_enum, default_value = "dx12")]
    backend: Backend,
    /// Build the tests of the library and the driver, and run them, with the arguments, in place of a program
    #[arg(long, value_enum, value_name = "TARGET")]
    test: Option<Target>,
    /// Use the opengl32.dll that target/windows already holds
    #[arg(long)]
    no_build: bool,
    /// Do not optimise the DLL, which takes a fraction of the time
    #[arg(long)]
    quick: bool,
    /// Run the program on wine's own OpenGL, to compare
    #[arg(long)]
    plain: bool,
    /// The program and its arguments
    #[arg(required_unless_present = "test", last = true, value_name = "PROGRAM.exe")]
    command: Vec<OsString>,
}

pub fn run(options: &Options) -> Result<()> {
    if let Some(target) = options.test {
        return test_library(target, options);
    }
    let (program, arguments) = options.command.split_first().context("no program to run")?;
    let target = fs::read(program).map_err(Into::into).and_then(|bytes| target_of(&bytes));
    let target = target.with_context(|| format!("cannot run {}", program.display()))?;
    let profile = (!options.no_build).then_some(Profile::of(options.quick));
    let library = (!options.plain).then(|| opengl32(target, profile)).transpose()?;
    let wine = Wine::start(options.backend, Path::new(program).parent().as_slice())?;
    let mut command = match library {
        Some(library) => wine.install_opengl(target, &library).map(|()| wine.command(program))?,
        None => wine.plain_command(program),
    };
    let status = command.args(arguments).status()?;
    drop(wine);
    process::exit(status.code().unwrap_or(1))
}

fn test_library(target: Target, options: &Options) -> Result<()> {
    let mut cargo = target.cargo("build", Profile::Quick)?;
    cargo.args(WITH_TESTS).args(["--tests", "--message-format=json-render-diagnostics"]);
    let messages = shell::read(&mut cargo)?;
    let tests = Vec::from_iter(messages.lines().filter_map(test_program));
    ensure!(!tests.is_empty(), "cargo built no tests");
    let (wine, mut failed) = (Wine::start(options.backend, &[])?, Vec::new());
    for program in tests {
        println!("Running {program}");
        if !wine
            .plain_command(program)
            .args(&options.command)
            .current_dir(workspace::root())
            .status()?
            .success()
        {
            failed.push(program);
        }
    }
    ensure!(failed.is_empty(), "tests failed in {}", failed.join(", "));
    Ok(())
}

/// The program that a message of cargo's announces, if its profile is a test's.
fn test_program(message: &str) -> Option<&str> {
    let between = |start, end| message.split_once(start)?.1.split(end).next();
    between(r#""profile":{"#, '}').filter(|profile| profile.contains(r#""test":true"#))?;
    between(r#""executable":""#, '"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_header_gives_the_width_and_other_files_are_refused() {
        let program = |machine: &[u8]| [&[0; 0x3C][..], &[0x40, 0, 0, 0], b"PE\0\0", machine].concat();
        assert!(target_of(&program(b"\x64\x86")).unwrap() == Target::Windows64);
        assert!(target_of(&program(b"\x4C\x01")).unwrap() == Target::Windows32);
        assert!([program(b"\x64\xAA"), program(b""), Vec::new()].iter().all(|file| target_of(file).is_err()));
    }
}
