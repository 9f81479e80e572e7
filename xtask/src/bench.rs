//! `cargo xtask bench`: times the workloads of `bench/` on relicgl, llvmpipe and Zink in turn, and
//! prints a Markdown table.

use std::num::NonZeroU32;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use crate::desktop::Desktop;
use crate::driver::{self, Driver, Subject};
use crate::picture::Picture;
use crate::shell;

#[derive(clap::Args)]
pub struct Options {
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

const TIME_LIMIT: Duration = Duration::from_secs(600);
/// Zink takes about a hundred times as long as llvmpipe on these, which would flatter any mean.
const ZINK_STALLS: [&str; 3] = ["tiny_draws", "thin_lines", "wide_lines"];
/// A picture is wrong when more than this share of its pixels are off by more than the tolerance.
const ALLOWED_SHARE: f64 = 0.02;
const TOLERANCE: u8 = 8;

/// The figures of one run, in the order that `bench/main.c` prints them.
type Timing = [f64; 4];
const FRAME: usize = 0;
const CALLER: usize = 1;
const FIRST_FRAME: usize = 2;
const PEAK_MEMORY: usize = 3;

/// The rounds of one workload on each driver. Zink has none where it stalls.
struct Row {
    ours: Vec<Timing>,
    llvmpipe: Vec<Timing>,
    zink: Vec<Timing>,
}

impl Row {
    /// The median, over the rounds, of our figure over a peer's.
    fn ratio(&self, peer: &[Timing], figure: usize) -> Option<f64> {
        median(self.ours.iter().zip(peer).map(|(ours, peer)| ours[figure] / peer[figure]))
    }

    fn ratios(&self) -> [Option<f64>; 3] {
        [self.ratio(&self.llvmpipe, FRAME), self.ratio(&self.zink, FRAME), self.ratio(&self.zink, CALLER)]
    }

    /// One figure of all three drivers.
    fn cell(&self, figure: usize, decimals: usize) -> String {
        let of = |rounds: &[Timing]| shown(median(rounds.iter().map(|timing| timing[figure])), decimals);
        [of(&self.ours), of(&self.llvmpipe), of(&self.zink)].join(" / ")
    }
}

pub fn run(options: &Options) -> Result<()> {
    options.subject.prepare(&[])?;
    let desktop = Desktop::start(&options.subject.hardware)?;
    let program = driver::compile(&desktop, "bench", &["bench/main.c", "bench/workloads.c"], &[])?;
    let listing = shell::read(&mut Command::new(&program))?;
    let names: Vec<&str> = listing.lines().filter(|name| name.contains(&options.only)).collect();
    ensure!(!names.is_empty(), "no workload contains {:?}; there are:\n{listing}", options.only);

    println!("Figures are {} / llvmpipe / zink. A ratio below 1 is faster.\n", options.subject.driver.name());
    let ratios = ["frame over llvmpipe", "frame over zink", "caller over zink"].map(String::from);
    print_row("workload", ["frame ms", "caller ms", "first frame ms", "peak MiB"].map(String::from), ratios);
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let (mut all_ratios, mut wrong) = (Vec::new(), Vec::new());
    for name in names {
        let (row, is_right) = compare(options, &desktop, &program, name)?;
        let cells =
            [row.cell(FRAME, 1), row.cell(CALLER, 2), row.cell(FIRST_FRAME, 0), row.cell(PEAK_MEMORY, 0)];
        print_row(name, cells, row.ratios().map(|ratio| shown(ratio, 2)));
        all_ratios.push(row.ratios());
        wrong.extend((!is_right).then_some(name));
    }
    let column = |index: usize| all_ratios.iter().filter_map(move |ratios| ratios[index]);
    print_row("geometric mean", Default::default(), [0, 1, 2].map(|i| shown(geometric_mean(column(i)), 2)));
    print_row("worst", Default::default(), [0, 1, 2].map(|i| shown(column(i).reduce(f64::max), 2)));
    ensure!(wrong.is_empty(), "these pictures differ from llvmpipe's: {}", wrong.join(", "));
    Ok(())
}

/// Times a workload, and says whether our picture is llvmpipe's. The drivers take turns, so that
/// a slow spell of the machine falls on them all.
fn compare(options: &Options, desktop: &Desktop, program: &Path, name: &str) -> Result<(Row, bool)> {
    let measure = |driver: Driver, picture: &str| -> Result<Timing> {
        let mut command = driver.command(desktop, program);
        command.args([name, &options.scale.to_string(), picture]);
        let outcome = shell::run_within(TIME_LIMIT, command)?;
        let output = outcome.success().with_context(|| format!("{name} failed on {}", driver.name()))?;
        driver.confirm(&output, "renderer: ")?;
        let figures = shell::after(&output, "timing: ").unwrap_or("").split(' ').flat_map(str::parse);
        match Timing::try_from(Vec::from_iter(figures)) {
            Ok(timing) => Ok(timing),
            Err(_) => bail!("{name} printed no timing:\n{output}"),
        }
    };
    let mut row = Row { ours: Vec::new(), llvmpipe: Vec::new(), zink: Vec::new() };
    for _ in 0..options.rounds.get() {
        row.ours.push(measure(options.subject.driver, "ours.ppm")?);
        row.llvmpipe.push(measure(Driver::Llvmpipe, "llvmpipe.ppm")?);
        if !ZINK_STALLS.contains(&name) {
            row.zink.push(measure(Driver::Zink, "zink.ppm")?);
        }
    }
    let expected = Picture::read(&desktop.scratch().join("llvmpipe.ppm"))?;
    ensure!(expected.drawn() > 0, "{name} draws nothing on llvmpipe");
    let differing = expected.differing(&Picture::read(&desktop.scratch().join("ours.ppm"))?, TOLERANCE);
    Ok((row, differing as f64 <= ALLOWED_SHARE * expected.pixels.len() as f64))
}

fn print_row(name: &str, figures: [String; 4], ratios: [String; 3]) {
    let (figures, ratios) =
        (figures.map(|cell| format!("{cell:>21}")), ratios.map(|cell| format!("{cell:>5}")));
    println!("| {name:14} | {} | {} |", figures.join(" | "), ratios.join(" | "));
}

fn shown(figure: Option<f64>, decimals: usize) -> String {
    figure.map_or("-".into(), |figure| format!("{figure:.decimals$}"))
}

fn median(figures: impl Iterator<Item = f64>) -> Option<f64> {
    let mut sorted: Vec<f64> = figures.collect();
    sorted.sort_by(f64::total_cmp);
    let last = sorted.len().checked_sub(1)?;
    Some(sorted[last / 2].midpoint(sorted[last.div_ceil(2)]))
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_even_number_of_rounds_has_its_median_between_the_middle_two() {
        assert_eq!(median([9.0, 1.0, 2.0].into_iter()), Some(2.0));
        assert_eq!(median([9.0, 1.0, 2.0, 4.0].into_iter()), Some(3.0));
        assert_eq!(median([].into_iter()), None);
    }

    #[test]
    fn twice_as_fast_cancels_twice_as_slow() {
        assert_eq!(geometric_mean([0.5, 2.0].into_iter()), Some(1.0));
    }
}
