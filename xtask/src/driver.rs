//! The GL implementations that checks run C programs on, and building those programs.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::desktop::Desktop;
use crate::hardware::Hardware;
use crate::setup::{self, Packages};
use crate::{shell, workspace};

/// An implementation of OpenGL.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Driver {
    Relicgl,
    /// Mesa's own software GL
    Llvmpipe,
    /// Mesa's GL on Vulkan
    Zink,
}

impl Driver {
    /// The name, with which its `GL_RENDERER` starts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Relicgl => "relicgl",
            Self::Llvmpipe => "llvmpipe",
            Self::Zink => "zink",
        }
    }

    /// A command that runs `program` on this driver, on `desktop` and in its scratch folder.
    pub fn command(self, desktop: &Desktop, program: impl AsRef<OsStr>) -> Command {
        let mut command = match self {
            Self::Relicgl => {
                let mut launcher = Command::new(workspace::built("relicgl"));
                launcher.args(["run", "--"]).arg(program);
                launcher
            }
            Self::Llvmpipe | Self::Zink => {
                let mut direct = Command::new(program);
                direct.env("LIBGL_ALWAYS_SOFTWARE", "1").env("GALLIUM_DRIVER", self.name());
                direct
            }
        };
        if self == Self::Zink {
            command.env("MESA_LOADER_DRIVER_OVERRIDE", "zink");
        }
        desktop.host(&mut command).current_dir(desktop.scratch());
        command
    }

    /// Fails unless `output` reports this driver after `label`. A program that fell back on Mesa
    /// would pass every comparison with it.
    pub fn confirm(self, output: &str, label: &str) -> Result<()> {
        let found = shell::after(output, label).unwrap_or("no renderer");
        ensure!(found.starts_with(self.name()), "expected {} but found {found}:\n{output}", self.name());
        Ok(())
    }

    /// Fails unless programs on `desktop` get this driver. It serves those that do not say which they got.
    pub fn confirm_on(self, desktop: &Desktop) -> Result<()> {
        let mut glxinfo = self.command(desktop, "glxinfo");
        glxinfo.arg("-B");
        self.confirm(&shell::run_within(Duration::from_secs(60), glxinfo)?.output, "OpenGL renderer string: ")
    }
}

/// Which driver a check examines.
#[derive(clap::Args)]
pub struct Subject {
    /// The driver to examine; Mesa's show that a check itself is sound
    #[arg(long, value_enum, default_value = "relicgl")]
    pub driver: Driver,
    /// Use the relicgl that target/release already holds
    #[arg(long)]
    pub no_build: bool,
    #[command(flatten)]
    pub hardware: Hardware,
}

impl Subject {
    /// Installs what every check needs and `more`, and builds relicgl.
    pub fn prepare(&self, more: &[Packages]) -> Result<()> {
        ensure!(
            cfg!(target_os = "linux"),
            "this task compares relicgl with Mesa under Xvfb, and needs Linux"
        );
        let common = [setup::VULKAN, setup::DRIVER, setup::DESKTOP, setup::C_PROGRAMS, setup::MESA];
        setup::install(&[&common, more, &self.hardware.packages()].concat())?;
        if self.driver == Driver::Relicgl && !self.no_build {
            shell::build_workspace()?;
        }
        Ok(())
    }
}

/// Compiles C `sources` of the workspace into the scratch folder, where headers are looked for too.
pub fn compile(desktop: &Desktop, name: &str, sources: &[&str], flags: &[&str]) -> Result<PathBuf> {
    let output = desktop.scratch().join(name);
    let mut compiler = Command::new("cc");
    compiler.current_dir(workspace::root()).args(["-O2", "-Wall", "-Wextra", "-Werror", "-I"]);
    compiler.arg(desktop.scratch()).args(sources).arg("-o").arg(&output).args(flags);
    shell::run(compiler.args(["-lGL", "-lEGL", "-lX11", "-lm"]))?;
    Ok(output)
}
