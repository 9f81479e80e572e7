//! `cargo xtask bench`: times the sets of `benches/frames/` on relicgl, llvmpipe and Zink in turn, and
//! prints a Markdown table for each.

use std::num::NonZeroU32;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use crate::desktop::Desktop;
use crate::driver::{self, Driver, Subject};
use crate::picture::Picture;
use crate::timing::{ALLOCATOR, geometric_mean, median, print_heading, print_row, shown};
use crate::{setup, shell};

#[derive(clap::Args)]
pub struct Options {
    /// Time this set alone
    #[arg(long, value_parser = SETS)]
    set: Option<String>,
    /// Multiply the work of each frame by this
    #[arg(long, default_value = "1")]
    scale: NonZeroU32,
    /// Run each workload this many times on each driver, and take medians
    #[arg(long, default_value = "5")]
    rounds: NonZeroU32,
    /// Run only the workloads whose name contains this
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    #[command(flatten)]
    subject: Subject,
}

const SETS: [&str; 3] = ["workloads", "scenes", "shaders"];
const TIME_LIMIT: Duration = Duration::from_secs(600);
/// Zink takes about a hundred times as long as llvmpipe on these or gives no result, which would
/// flatter any mean.
const ZINK_STALLS: [&str; 4] = ["tiny_draws", "thin_lines", "wide_lines", "picking"];
/// Shorter frames count as this long in a ratio: waking threads takes most of it.
const SHORTEST_FRAME_MS: f64 = 0.3;
/// A picture is wrong when more than this share of its pixels are off by more than the tolerance.
const ALLOWED_SHARE: f64 = 0.02;
const TOLERANCE: u8 = 8;

/// The figures of one run, in the order that `benches/frames/main.c` prints them.
struct Timing {
    frame: f64,
    first_frame: f64,
    peak_mib: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Gpu {
    Real,
    Instant,
}

/// The rounds of one workload on each driver. Zink has none where it stalls.
#[derive(Default)]
struct Row {
    ours: Vec<Timing>,
    llvmpipe: Vec<Timing>,
    zink: Vec<Timing>,
    ours_instant: Vec<Timing>,
    zink_instant: Vec<Timing>,
}

const COLUMNS: [&str; 7] =
    ["frame ms", "over llvmpipe", "over Zink", "instant ms", "over Zink", "first frame ms", "peak MiB"];

impl Row {
    fn ratios(&self) -> [Option<f64>; 3] {
        [(&self.ours, &self.llvmpipe), (&self.ours, &self.zink), (&self.ours_instant, &self.zink_instant)]
            .map(|(ours, peer)| ratio(ours, peer))
    }

    fn cells(&self) -> [String; COLUMNS.len()] {
        let all = [&self.ours[..], &self.llvmpipe, &self.zink];
        let [over_llvmpipe, over_zink, instant_over_zink] = self.ratios().map(|ratio| shown(ratio, 2));
        [
            cell(&all, |timing| timing.frame, 1),
            over_llvmpipe,
            over_zink,
            cell(&[&self.ours_instant, &self.zink_instant], |timing| timing.frame, 2),
            instant_over_zink,
            cell(&all, |timing| timing.first_frame, 0),
            cell(&all, |timing| timing.peak_mib, 0),
        ]
    }
}

/// The median, over the rounds, of our frame time over a peer's.
fn ratio(ours: &[Timing], peer: &[Timing]) -> Option<f64> {
    let counted = |timing: &Timing| timing.frame.max(SHORTEST_FRAME_MS);
    median(ours.iter().zip(peer).map(|(ours, peer)| counted(ours) / counted(peer)))
}

/// One figure of several drivers.
fn cell(drivers: &[&[Timing]], figure: fn(&Timing) -> f64, decimals: usize) -> String {
    let medians = drivers.iter().map(|rounds| shown(median(rounds.iter().map(figure)), decimals));
    Vec::from_iter(medians).join(" / ")
}

pub fn run(options: &Options) -> Result<()> {
    options.subject.prepare(&[setup::IMITATION])?;
    let desktop = Desktop::start(&options.subject.hardware)?;
    let mut sets = Vec::new();
    for set in SETS.into_iter().filter(|set| options.set.as_ref().is_none_or(|wanted| wanted == set)) {
        let sources =
            ["benches/frames/main.c", "benches/frames/shapes.c", &format!("benches/frames/{set}.c")];
        let program = driver::compile(&desktop, set, &sources, &[])?;
        let listing = shell::read(&mut Command::new(&program))?;
        let names = listing.lines().filter(|name| name.contains(&options.only)).map(String::from);
        sets.push((set, program, Vec::from_iter(names)));
    }
    sets.retain(|(.., names)| !names.is_empty());
    ensure!(!sets.is_empty(), "no workload contains {:?}; the sets are in benches/frames/", options.only);

    let ours = options.subject.driver.name();
    println!(
        "Figures are {ours} / llvmpipe / Zink, and instant ones {ours} / Zink. A ratio below 1 is faster."
    );
    let mut wrong = Vec::new();
    for (set, program, names) in &sets {
        println!();
        print_heading(&[&[*set], &COLUMNS[..]].concat());
        let mut ratios = Vec::new();
        for name in names {
            let workload = Workload { options, desktop: &desktop, program, name };
            let row = workload.time()?;
            print_row(name, &row.cells());
            ratios.push(row.ratios());
            wrong.extend((!workload.drew_right()?).then_some(name.as_str()));
        }
        let column = |index: usize| ratios.iter().filter_map(move |ratios| ratios[index]);
        print_summary("geometric mean", [0, 1, 2].map(|index| geometric_mean(column(index))));
        print_summary("worst", [0, 1, 2].map(|index| column(index).reduce(f64::max)));
    }
    ensure!(wrong.is_empty(), "these pictures differ from llvmpipe's: {}", wrong.join(", "));
    Ok(())
}

fn print_summary(name: &str, ratios: [Option<f64>; 3]) {
    let [over_llvmpipe, over_zink, instant] = ratios.map(|ratio| shown(ratio, 2));
    let none = String::new;
    print_row(name, &[none(), over_llvmpipe, over_zink, none(), instant, none(), none()]);
}

struct Workload<'a> {
    options: &'a Options,
    desktop: &'a Desktop,
    program: &'a Path,
    name: &'a str,
}

impl Workload<'_> {
    /// The drivers take turns, so that a slow spell of the machine falls on them all.
    fn time(&self) -> Result<Row> {
        let (ours, mut row) = (self.options.subject.driver, Row::default());
        for _ in 0..self.options.rounds.get() {
            row.ours.push(self.measure(ours, Gpu::Real, "ours.ppm")?);
            row.llvmpipe.push(self.measure(Driver::Llvmpipe, Gpu::Real, "llvmpipe.ppm")?);
            row.ours_instant.push(self.measure(ours, Gpu::Instant, "instant.ppm")?);
            if !ZINK_STALLS.contains(&self.name) {
                row.zink.push(self.measure(Driver::Zink, Gpu::Real, "zink.ppm")?);
                row.zink_instant.push(self.measure(Driver::Zink, Gpu::Instant, "instant.ppm")?);
            }
        }
        Ok(row)
    }

    fn measure(&self, driver: Driver, gpu: Gpu, picture: &str) -> Result<Timing> {
        let mut command = driver.command(self.desktop, self.program);
        command.args([self.name, &self.options.scale.to_string(), picture]).envs(ALLOCATOR);
        if gpu == Gpu::Instant {
            command.envs(self.options.subject.hardware.with_habit("instant").variables()?);
        }
        let outcome = shell::run_within(TIME_LIMIT, command)?;
        let output =
            outcome.success().with_context(|| format!("{} failed on {}", self.name, driver.name()))?;
        driver.confirm(&output, "renderer: ")?;
        let figures = shell::after(&output, "timing: ").unwrap_or("").split(' ').flat_map(str::parse);
        match Vec::from_iter(figures)[..] {
            [frame, first_frame, peak_mib] => Ok(Timing { frame, first_frame, peak_mib }),
            _ => bail!("{} printed no timing:\n{output}", self.name),
        }
    }

    /// Whether the last run's picture is llvmpipe's.
    fn drew_right(&self) -> Result<bool> {
        let read = |name: &str| Picture::read(&self.desktop.scratch().join(name));
        let expected = read("llvmpipe.ppm")?;
        ensure!(expected.drawn() > 0, "{} draws nothing on llvmpipe", self.name);
        let differing = expected.differing(&read("ours.ppm")?, TOLERANCE);
        Ok(differing as f64 <= ALLOWED_SHARE * expected.pixels.len() as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_too_short_to_tell_apart_count_as_equal() {
        let rounds = |frame| [Timing { frame, first_frame: 0.0, peak_mib: 0.0 }];
        assert_eq!(ratio(&rounds(0.01), &rounds(0.2)), Some(1.0));
        assert_eq!(ratio(&rounds(0.6), &rounds(0.1)), Some(2.0));
        assert_eq!(ratio(&rounds(0.6), &[]), None);
    }
}
