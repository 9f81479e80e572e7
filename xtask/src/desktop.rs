//! A private X server, so that tasks need no display and disturb none.

use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs, process};

use anyhow::{Context, Result, ensure};

use crate::hardware::Hardware;

/// A running Xvfb and a scratch folder. Dropping it ends the one and removes the other.
pub struct Desktop {
    server: Child,
    display: String,
    scratch: PathBuf,
    variables: Vec<(&'static str, OsString)>,
}

impl Desktop {
    /// Starts Xvfb on a free display, and waits until it accepts clients. Programs there get `hardware`.
    pub fn start(hardware: &Hardware) -> Result<Self> {
        let variables = hardware.variables()?;
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", "1280x1024x24", "-noreset", "-nolisten", "tcp"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot start Xvfb")?;
        let mut number = String::new();
        BufReader::new(server.stdout.as_mut().expect("it is piped")).read_line(&mut number)?;
        let number = number.trim();
        let scratch = env::temp_dir().join(format!("relicgl-xtask-{}-{number}", process::id()));
        let desktop = Self { server, display: format!(":{number}"), scratch, variables };
        ensure!(!number.is_empty(), "Xvfb ended before it opened a display");
        fs::create_dir(&desktop.scratch).with_context(|| format!("cannot make {:?}", desktop.scratch))?;
        Ok(desktop)
    }

    /// Puts Khronos's validation layer over the hardware.
    pub fn validating(mut self) -> Self {
        const LAYERS: &str = "VK_INSTANCE_LAYERS";
        let mut layers = OsString::from("VK_LAYER_KHRONOS_validation");
        if let Some((_, below)) = self.variables.iter().find(|(name, _)| *name == LAYERS) {
            layers.extend([":".as_ref(), below.as_os_str()]);
        }
        self.variables.push((LAYERS, layers));
        self
    }

    /// A folder that lasts as long as the server.
    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    /// Points a command at this server.
    pub fn host<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command
            .env("DISPLAY", &self.display)
            .env("XDG_RUNTIME_DIR", self.scratch())
            .env_remove("WAYLAND_DISPLAY")
            .envs(self.variables.clone())
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        // Asked to end, the server removes its socket; killed, it would leave it behind.
        let asked = Command::new("sh").args(["-c", &format!("kill {}", self.server.id())]).status();
        if !asked.is_ok_and(|status| status.success()) {
            self.server.kill().ok();
        }
        self.server.wait().ok();
        fs::remove_dir_all(&self.scratch).ok();
    }
}
