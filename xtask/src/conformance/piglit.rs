//! Runs one test of Debian's piglit.

use std::env::consts::ARCH;
use std::time::Duration;

use anyhow::Result;

use super::Failure;
use crate::desktop::Desktop;
use crate::driver::Driver;
use crate::setup::Packages;
use crate::shell;

pub const PACKAGES: Packages = &["piglit"];

const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Runs `test`, a program's name and its arguments. Anything but a pass is a failure, a skip too.
pub fn run(driver: Driver, desktop: &Desktop, test: &str) -> Result<Option<Failure>> {
    let home = format!("/usr/lib/{ARCH}-linux-gnu/piglit");
    let (program, arguments) = test.split_once(' ').unwrap_or((test, ""));
    let mut command = driver.command(desktop, format!("{home}/bin/{program}"));
    let in_home = |word: &str| if word.contains("tests/") { format!("{home}/{word}") } else { word.into() };
    command
        .args(arguments.split_whitespace().map(in_home))
        .args((program != "glslparsertest").then_some("-auto"));
    command.env("PIGLIT_PLATFORM", "glx").env("PIGLIT_SOURCE_DIR", &home);
    let shell::Outcome { status, output } = shell::run_within(TIME_LIMIT, command)?;
    let result = shell::after(&output, "PIGLIT: {\"result\": \"").and_then(|rest| rest.split('"').next());
    let reason = match (status, result) {
        (None, _) => "ran out of time".into(),
        (Some(status), Some("pass")) if status.success() => return Ok(None),
        (Some(status), Some(result)) if status.code().is_some() && result != "pass" => result.into(),
        (Some(status), _) => format!("crashed ({status})"),
    };
    Ok(Some(Failure { reason, output }))
}
