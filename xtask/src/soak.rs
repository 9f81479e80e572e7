//! `cargo xtask soak`: memory must stay flat while `conformance/soak.c` makes and deletes objects.

use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::desktop::Desktop;
use crate::driver::{self, Subject};
use crate::shell;

#[derive(clap::Args)]
pub struct Options {
    /// The number of frames in each run; with under 10000, memory is still settling halfway
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(10_000..))]
    frames: u32,
    #[command(flatten)]
    subject: Subject,
}

/// How much higher memory may peak in the second half of a run than in the first.
const ALLOWED_GROWTH_MIB: f64 = 4.0;

pub fn run(options: &Options) -> Result<()> {
    options.subject.prepare(&[])?;
    let driver = options.subject.driver;
    let desktop = Desktop::start(&options.subject.hardware)?;
    let program = driver::compile(&desktop, "soak", &["conformance/soak.c"], &[])?;
    let time_limit = Duration::from_secs(180) + Duration::from_millis(30) * options.frames;
    let mut is_flat = true;
    for manner in ["swapping", "unflushed", "linking"] {
        let mut command = driver.command(&desktop, &program);
        command.args([manner, &options.frames.to_string()]);
        let output = shell::run_within(time_limit, command)?.success().context(manner)?;
        driver.confirm(&output, "renderer: ")?;
        let samples: Vec<f64> =
            output.lines().filter_map(|line| line.strip_prefix("memory: ")?.parse().ok()).collect();
        let (first, second) = samples.split_at(samples.len() / 2);
        let [first, second] = [first, second].map(|half| half.iter().copied().fold(f64::NAN, f64::max));
        println!("{manner}: memory peaks at {first:.1} MiB in the first half, {second:.1} MiB in the second");
        is_flat &= second - first <= ALLOWED_GROWTH_MIB;
    }
    ensure!(is_flat, "memory grew by more than {ALLOWED_GROWTH_MIB} MiB");
    Ok(())
}
