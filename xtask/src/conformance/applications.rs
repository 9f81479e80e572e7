//! Compares the steady picture of an application with Mesa's. Each runs with no network, and a home of its own.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Result, ensure};

use super::Failure;
use crate::desktop::Desktop;
use crate::driver::Driver;
use crate::picture::Picture;
use crate::setup::Packages;
use crate::{shell, workspace};

pub const PACKAGES: Packages =
    &["dreamchess", "g++", "imagemagick", "meshlab", "openscad", "pkg-config", "qtbase5-dev"];

/// An application whose command names this file writes its picture there and ends. Others are seen on the screen.
const OUTPUT: &str = "out.png";
const TIME_LIMIT: Duration = Duration::from_secs(60);
/// Mesa's screen is steady once it has stayed the same for so many seconds, but for a blinking cursor or the like.
const STEADY_SECONDS: usize = 4;
const FLICKER: f64 = 0.01;

/// `line` is a shell command, for a folder that holds the files of `conformance/applications/`.
pub fn compare(
    driver: Driver,
    desktop: &Desktop,
    line: &str,
    keep: Option<&Path>,
) -> Result<Option<Failure>> {
    let mut earlier = Vec::<Picture>::new();
    let expected = take(Driver::Llvmpipe, desktop, line, |screen| {
        earlier.retain(|it| it.share_unlike(screen, Picture::TOLERANCE).is_ok_and(|share| share <= FLICKER));
        earlier.push(screen.clone());
        earlier.len() > STEADY_SECONDS
    })?;
    let is_alike = |it: &Picture| {
        it.share_unlike(&expected, Picture::TOLERANCE).is_ok_and(|share| share <= Picture::ALLOWED_SHARE)
    };
    let actual = match take(driver, desktop, line, is_alike) {
        Ok(actual) => actual,
        Err(error) => {
            return Ok(Some(Failure { reason: "gave no picture".into(), output: format!("{error:#}") }));
        }
    };
    let name =
        line.rsplit("; ").next().and_then(|last| last.split(' ').next()?.rsplit('/').next()).unwrap_or(line);
    for (folder, (picture, driver)) in
        keep.iter().cycle().zip([(&expected, Driver::Llvmpipe), (&actual, driver)])
    {
        picture.save(&folder.join(format!("{name}.{}.png", driver.name())))?;
    }
    let reason = format!(
        "{:.0}% of the drawn pixels differ",
        actual.share_unlike(&expected, Picture::TOLERANCE)? * 100.0
    );
    Ok((!is_alike(&actual)).then_some(Failure { reason, output: String::new() }))
}

/// The picture that the command writes, or else the first screen that `is_final`, or the last.
fn take(
    driver: Driver,
    desktop: &Desktop,
    line: &str,
    mut is_final: impl FnMut(&Picture) -> bool,
) -> Result<Picture> {
    let home = desktop.scratch().join("home");
    fs::remove_dir_all(&home).ok();
    shell::run(
        Command::new("cp").arg("-r").arg(workspace::root().join("conformance/applications")).arg(&home),
    )?;
    let mut command = driver.command(desktop, "unshare");
    // With the shell as the first process of its namespace, all that it starts ends with it.
    command.args(["--map-current-user", "--net", "--pid", "--kill-child", "sh", "-ec", line]);
    command.current_dir(&home).env("HOME", &home).env("SDL_AUDIODRIVER", "dummy");
    if line.contains(OUTPUT) {
        shell::run_within(TIME_LIMIT, command)?.success()?;
        return Picture::read_png(&home.join(OUTPUT));
    }
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut watch = || {
        let deadline = Instant::now() + TIME_LIMIT;
        loop {
            thread::sleep(Duration::from_secs(1));
            let screen = screenshot(desktop)?;
            ensure!(child.try_wait()?.is_none(), "`{line}` ended on {}", driver.name());
            if is_final(&screen) || Instant::now() > deadline {
                return Ok(screen);
            }
        }
    };
    let picture = watch();
    child.kill()?;
    child.wait()?;
    picture
}

fn screenshot(desktop: &Desktop) -> Result<Picture> {
    let file = desktop.scratch().join("screen.png");
    shell::run(
        desktop
            .host(Command::new("import").args(["-window", "root"]).arg(format!("PNG24:{}", file.display()))),
    )?;
    Picture::read_png(&file)
}
