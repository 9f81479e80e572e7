//! Tests that run random GL programs: `cargo xtask differential` and `cargo xtask hostile`.
//!
//! - `grammar` makes a `program` from a seed, with `random`.
//! - `player` runs it on a driver, through the C API, with the `tables` of commands and tokens.
//! - `differential` plays it on relicgl and on Mesa, and has `compare` judge the results.
//! - `hostile` has `damage` spoil it first, and looks only for crashes and complaints.
//!
//! This file goes through the seeds, and shrinks and reports what fails.

mod compare;
mod damage;
pub mod differential;
mod grammar;
pub mod hostile;
mod player;
mod program;
mod random;
mod tables;

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, bail, ensure};

use self::program::Program;
use crate::driver::Subject;
use crate::workspace;

#[derive(clap::Args)]
pub struct Options {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to run
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u64).range(1..))]
    programs: u64,
    /// Run every Nth seed; 20 takes one program from each family
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    step: u64,
    /// Shrink and print at most this many failures; the others are only listed
    #[arg(long, value_name = "COUNT", default_value_t = 5)]
    shrink: usize,
    /// Run this saved program and no other
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "programs", "step", "shrink"])]
    replay: Option<PathBuf>,
    #[command(flatten)]
    subject: Subject,
}

/// What is wrong with a run. Shrinking keeps the kind.
struct Fault {
    kind: &'static str,
    detail: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.kind, self.detail)
    }
}

/// A way of making programs and of finding fault with them.
trait Finder {
    /// The task, and the folder in target/ for its failures.
    const NAME: &str;

    fn program(&self, seed: u64) -> Result<Program>;

    /// Runs a program. With `evidence`, it saves what shows a fault in files that start with that path.
    fn examine(&mut self, program: &Program, evidence: Option<&Path>) -> Result<Option<Fault>>;
}

/// Examines the programs that `options` ask for.
fn search<F: Finder>(finder: &mut F, options: &Options) -> Result<()> {
    let folder = workspace::target(F::NAME);
    fs::create_dir_all(&folder)?;
    if let Some(file) = &options.replay {
        let text = fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
        if let Some(fault) = finder.examine(&Program::parse(&text), Some(&folder.join("replay")))? {
            bail!("{fault}");
        }
        println!("{}: {} passes", F::NAME, file.display());
        return Ok(());
    }
    let mut failures = 0;
    for seed in (0..options.programs).map(|index| options.seed.wrapping_add(index.wrapping_mul(options.step)))
    {
        let program = finder.program(seed)?;
        let Some(fault) = finder.examine(&program, None)? else { continue };
        failures += 1;
        println!("seed {seed}: {fault}");
        if failures <= options.shrink {
            save_shrunk(finder, program, fault, &folder.join(format!("{seed}.txt")))?;
        }
    }
    println!("{}: {} programs, {failures} failed", F::NAME, options.programs);
    ensure!(failures == 0, "the {} test failed", F::NAME);
    Ok(())
}

/// Shrinks a program that has `fault`, saves it in `file` with its evidence, and prints it.
fn save_shrunk(finder: &mut impl Finder, program: Program, fault: Fault, file: &Path) -> Result<()> {
    let shrunk = program
        .shrink(|shorter| Ok(finder.examine(shorter, None)?.is_some_and(|found| found.kind == fault.kind)))?;
    fs::write(file, shrunk.to_string())?;
    let fault = finder.examine(&shrunk, Some(file))?.unwrap_or(fault);
    println!("  shrunk to {}: {fault}\n{}", file.display(), shrunk.summary());
    Ok(())
}
