//! `cargo xtask linux32`: the driver's test programs, compiled for i386, under the 64-bit `relicgl run`.
//!
//! They run in the guest, which has the 32-bit libraries that the host may lack.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::cross::{Profile, Target};
use crate::desktop::Desktop;
use crate::hardware::Hardware;
use crate::sysroot::Guest;
use crate::wine::GUEST;
use crate::{setup, shell, workspace};

/// Those in `driver/tests/c` whose cases need nothing but an X server.
const PROGRAMS: [&str; 7] =
    ["glx_configs", "glx_drawing", "egl", "commands", "array_state", "buffers", "traps"];
const TIME_LIMIT: Duration = Duration::from_secs(120);

#[derive(clap::Args)]
pub struct Options {
    /// Run only the cases whose `PROGRAM/CASE` contains this
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Use the command and the 32-bit driver that target/ already holds
    #[arg(long)]
    no_build: bool,
}

pub fn run(options: &Options) -> Result<()> {
    setup::install(&[setup::DESKTOP, setup::C_PROGRAMS, Target::Linux32.packages()])?;
    if !options.no_build {
        shell::build_workspace()?;
        Target::Linux32.build_driver(Profile::Quick)?;
    }
    let system = GUEST.unpacked()?;
    let (guest, desktop) = (Guest::start(&system, &[])?, Desktop::start(&Hardware::default())?);
    let (mut passed, mut failed) = (0, 0);
    for name in PROGRAMS {
        let source = workspace::root().join(format!("driver/tests/c/{name}.c"));
        let (program, text) = (compile(&source, &system, desktop.scratch())?, workspace::read(&source)?);
        let cases = text.split("CASE(").skip(1).filter_map(|rest| rest.split(')').next());
        for case in cases.filter(|case| format!("{name}/{case}").contains(&options.only)) {
            let mut command = guest.command(workspace::built("relicgl"));
            desktop.host(&mut command).args(["run", "--"]).arg(&program).arg(case);
            match shell::run_within(TIME_LIMIT, command)?.success() {
                Ok(output) if !output.contains("panicked") => passed += 1,
                outcome => {
                    failed += 1;
                    println!("{name}/{case}: {}", outcome.unwrap_or_else(|error| error.to_string()));
                }
            }
        }
    }
    println!("linux32: {passed} passed, {failed} failed");
    ensure!(passed > 0 && failed == 0, "the 32-bit tests failed");
    Ok(())
}

fn compile(source: &Path, system: &Path, folder: &Path) -> Result<PathBuf> {
    let program = folder.join(source.file_stem().context("a source has a name")?);
    let mut compiler = Command::new(Target::Linux32.c_compiler().context("there is a compiler for i386")?);
    compiler
        .args(["-O1", "-msse2", "-pthread", "-Wl,--allow-shlib-undefined"])
        .arg(source)
        .arg("-o")
        .arg(&program);
    let libraries = ["libGL.so.1", "libEGL.so.1", "libX11.so.6"];
    compiler.args(libraries.map(|name| system.join("usr/lib/i386-linux-gnu").join(name))).arg("-lm");
    shell::run(&mut compiler).map(|()| program)
}
