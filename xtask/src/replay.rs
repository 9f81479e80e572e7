//! `cargo xtask replay`: plays recordings by apitrace on relicgl and on llvmpipe, prints the CPU time that
//! each takes, and compares some of their frames.

use std::num::NonZeroU32;
use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{ffi::OsStr, fs};

use anyhow::{Context, Result, ensure};

use crate::desktop::Desktop;
use crate::driver::{Driver, Subject};
use crate::picture::Picture;
use crate::shell;
use crate::timing::{ALLOCATOR, median, print_heading, print_row, shown};

#[derive(clap::Args)]
pub struct Options {
    /// Files that `apitrace trace` wrote
    #[arg(required = true, value_name = "TRACE")]
    traces: Vec<PathBuf>,
    /// Play each this many times on each driver, and take medians
    #[arg(long, default_value = "3")]
    rounds: NonZeroU32,
    /// Save the frames that are compared in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    #[command(flatten)]
    subject: Subject,
}

const TIME_LIMIT: Duration = Duration::from_secs(3600);
const COMPARED_FRAMES: &str = "--snapshot-interval=50";
/// A frame is wrong when more than this share of its pixels are off by more than the tolerance.
const ALLOWED_SHARE: f64 = 0.05;
const TOLERANCE: u8 = 16;

pub fn run(options: &Options) -> Result<()> {
    let traces = options.traces.iter().map(|trace| {
        ensure!(trace.is_file(), "there is no file {}", trace.display());
        Ok(path::absolute(trace)?)
    });
    let traces = traces.collect::<Result<Vec<_>>>()?;
    options.subject.prepare(&[&["apitrace"]])?;
    let (desktop, ours) = (Desktop::start(&options.subject.hardware)?, options.subject.driver);
    ours.confirm_on(&desktop)?;

    println!("Figures are {} / llvmpipe. A ratio below 1 is faster.\n", ours.name());
    print_heading(&["trace", "frames", "CPU seconds", "ratio", "pixels that differ, at worst"]);
    let mut wrong = Vec::new();
    for trace in &traces {
        let name = trace.file_stem().unwrap_or_default().to_string_lossy();
        let (mut rounds, mut frames) = (Vec::new(), String::new());
        for _ in 0..options.rounds.get() {
            let [ours, peer] = [ours, Driver::Llvmpipe].map(|driver| play(driver, &desktop, trace, &[]));
            let (ours, peer) = (ours?, peer?);
            rounds.push([ours.cpu_seconds, peer.cpu_seconds]);
            frames = ours.frames;
        }
        let seconds = [0, 1].map(|driver| shown(median(rounds.iter().map(|round| round[driver])), 2));
        let ratio = shown(median(rounds.iter().map(|[ours, peer]| ours / peer)), 2);
        let share = worst_share(options, &desktop, trace, &name)?;
        print_row(&name, &[frames, seconds.join(" / "), ratio, format!("{:.1}%", share * 100.0)]);
        wrong.extend((share > ALLOWED_SHARE).then_some(name));
    }
    ensure!(wrong.is_empty(), "frames of these differ from llvmpipe's: {}", wrong.join(", "));
    Ok(())
}

struct Playback {
    frames: String,
    cpu_seconds: f64,
}

fn play(driver: Driver, desktop: &Desktop, trace: &Path, flags: &[&OsStr]) -> Result<Playback> {
    let mut command = driver.command(desktop, "glretrace");
    command.arg("--benchmark").args(flags).arg(trace).envs(ALLOCATOR);
    let before = children_cpu_seconds()?;
    let outcome = shell::run_within(TIME_LIMIT, command)?.success();
    let output = outcome.with_context(|| format!("{} failed on {}", trace.display(), driver.name()))?;
    let frames = shell::after(&output, "Rendered ").and_then(|rest| rest.split(' ').next());
    Ok(Playback { frames: frames.unwrap_or("-").into(), cpu_seconds: children_cpu_seconds()? - before })
}

/// The user and system time of the children that have ended.
fn children_cpu_seconds() -> Result<f64> {
    const TICKS_A_SECOND: f64 = 100.0;
    let status = fs::read_to_string("/proc/self/stat")?;
    // They are fields 16 and 17. The second is a name in brackets, which may hold spaces.
    let (_, from_third) = status.rsplit_once(") ").context("/proc/self/stat has an unknown form")?;
    let ticks = from_third.split(' ').skip(13).take(2).map(str::parse::<f64>);
    Ok(ticks.sum::<Result<f64, _>>()? / TICKS_A_SECOND)
}

/// The largest share of a compared frame's pixels that differ from llvmpipe's.
fn worst_share(options: &Options, desktop: &Desktop, trace: &Path, name: &str) -> Result<f64> {
    let drivers = [("ours", options.subject.driver), ("expected", Driver::Llvmpipe)];
    let [ours, expected] = drivers.map(|(folder, _)| desktop.scratch().join(folder));
    for (folder, (_, driver)) in [&ours, &expected].into_iter().zip(drivers) {
        fs::create_dir(folder)?;
        let prefix = folder.join("");
        play(driver, desktop, trace, &[COMPARED_FRAMES.as_ref(), "-s".as_ref(), prefix.as_ref()])?;
    }
    let mut shares = Vec::new();
    let mut files =
        fs::read_dir(&expected)?.map(|entry| Ok(entry?.file_name())).collect::<Result<Vec<_>>>()?;
    files.sort();
    // glretrace resizes its window during the first frame, and Mesa draws that one at the old size.
    for file in files.into_iter().skip(1) {
        let pictures = [Picture::read_png(&ours.join(&file))?, Picture::read_png(&expected.join(&file))?];
        shares.push(pictures[1].differing(&pictures[0], TOLERANCE) as f64 / pictures[1].pixels.len() as f64);
        if let Some(folder) = &options.keep {
            for (picture, (_, driver)) in pictures.iter().zip(drivers) {
                let call = Path::new(&file).with_extension(driver.name());
                picture.save(&folder.join(format!("{name}.{}.png", call.display())))?;
            }
        }
    }
    [ours, expected].iter().try_for_each(fs::remove_dir_all)?;
    shares.into_iter().reduce(f64::max).with_context(|| format!("{name} has no frame to compare"))
}
