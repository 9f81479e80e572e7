//! What the checks under wine share: a folder with the DLL in it, running a program, and counting results.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::cross::Target;
use crate::{setup, shell, workspace};

/// Only a hang takes this long.
const TIME_LIMIT: Duration = Duration::from_secs(180);

/// A folder for programs of one width, with the DLL beside them as a user would put it.
pub struct Stage {
    pub folder: PathBuf,
    compiler: &'static str,
}

impl Stage {
    pub fn new(target: Target, folder: PathBuf, library: &Path) -> Result<Self> {
        setup::install(&[target.packages()])?;
        fs::create_dir_all(&folder)?;
        let copy = folder.join(library.file_name().context("a library has a name")?);
        fs::copy(library, copy).with_context(|| format!("{} has not been built", library.display()))?;
        Ok(Self { folder, compiler: target.c_compiler().context("the target has no C compiler")? })
    }

    pub fn compiler(&self) -> Command {
        Command::new(self.compiler)
    }
}

/// A C file of the project's own.
pub fn source(name: &str) -> PathBuf {
    workspace::root().join(format!("driver/tests/windows/{name}.c"))
}

/// What a program prints. The driver catches its panics and carries on when wgpu refuses work, so those
/// are looked for.
pub fn output_of(command: Command) -> Result<String> {
    let output = shell::run_within(TIME_LIMIT, command)?.success()?;
    ensure!(!output.contains("panicked") && !output.contains("relicgl: error: wgpu"), "\n{output}");
    Ok(output)
}

#[derive(Default)]
pub struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    /// Prints how a check ended: with a remark, or with an error.
    pub fn add(&mut self, name: &str, outcome: Result<String>) {
        *(if outcome.is_ok() { &mut self.passed } else { &mut self.failed }) += 1;
        println!("{name}: {}", outcome.unwrap_or_else(|error| format!("FAILED: {error:#}")));
    }

    pub fn finish(self) -> Result<()> {
        println!("{} passed, {} failed", self.passed, self.failed);
        ensure!(self.failed == 0 && self.passed > 0, "the checks under wine did not pass");
        Ok(())
    }
}
