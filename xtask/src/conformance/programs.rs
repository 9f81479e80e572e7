//! Compares one frame of an unmodified program, made repeatable by `conformance/freeze.c`, with Mesa's.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};

use super::Failure;
use crate::desktop::Desktop;
use crate::driver::{self, Driver};
use crate::picture::Picture;
use crate::setup::Packages;
use crate::shell;

pub const PACKAGES: Packages = &["xscreensaver-gl", "xscreensaver-gl-extra"];

const FRAME: &str = "20";
const TIME_LIMIT: Duration = Duration::from_secs(90);

/// Takes pictures of programs.
pub struct Camera<'a> {
    desktop: &'a Desktop,
    freeze: PathBuf,
    keep: Option<&'a Path>,
}

impl<'a> Camera<'a> {
    pub fn new(desktop: &'a Desktop, keep: Option<&'a Path>) -> Result<Self> {
        let freeze = driver::compile(desktop, "freeze.so", &["conformance/freeze.c"], &["-shared", "-fPIC"])?;
        Ok(Self { desktop, freeze, keep })
    }

    pub fn compare(&self, driver: Driver, name: &str) -> Result<Option<Failure>> {
        let expected = self.take(Driver::Llvmpipe, name).with_context(|| format!("{name} fails on Mesa"))?;
        let (reason, output) = match self.take(driver, name) {
            Err(error) => ("did not reach the frame".into(), format!("{error:#}")),
            Ok(actual) => {
                let share = actual
                    .share_unlike(&expected, Picture::TOLERANCE)
                    .with_context(|| format!("{name} draws nothing on Mesa"))?;
                if share <= Picture::ALLOWED_SHARE {
                    return Ok(None);
                }
                (format!("{:.0}% of the drawn pixels differ", share * 100.0), String::new())
            }
        };
        Ok(Some(Failure { reason, output }))
    }

    fn take(&self, driver: Driver, name: &str) -> Result<Picture> {
        let file = self.desktop.scratch().join("frame.ppm");
        // Through `env`, so that the launcher itself is not frozen.
        let mut command = driver.command(self.desktop, "env");
        command.arg(format!("LD_PRELOAD={}", self.freeze.display()));
        if name == "glxgears" {
            command.arg(name);
        } else {
            command.arg(format!("/usr/libexec/xscreensaver/{name}"));
            command.args(["-window", "-geometry", "400x300", "-delay", "0"]);
        }
        if driver != Driver::Relicgl {
            // Offered more, some programs draw another way.
            command.env("MESA_GL_VERSION_OVERRIDE", "2.1").env("MESA_GLSL_VERSION_OVERRIDE", "120");
        }
        command.env("FREEZE_FRAME", FRAME).env("FREEZE_PPM", &file);
        driver.confirm(&shell::run_within(TIME_LIMIT, command)?.success()?, "renderer: ")?;
        let picture = Picture::read(&file)?;
        if let Some(folder) = self.keep {
            picture.save(&folder.join(format!("{name}.{}.png", driver.name())))?;
        }
        Ok(picture)
    }
}
