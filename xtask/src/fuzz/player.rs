//! Builds `conformance/player.c`, and keeps it running on a driver under a cap on time and memory.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, bail};

use super::program::Program;
use super::{Fault, tables};
use crate::cross::Target;
use crate::desktop::Desktop;
use crate::driver::{self, Driver};
use crate::generate::registry::Surface;
use crate::picture::Picture;
use crate::wine::Wine;
use crate::{setup, shell, workspace};

const TIME_LIMIT: Duration = Duration::from_secs(60);
const MEMORY_LIMIT_MIB: u64 = 2048;
/// Past this, a player is started anew between programs, so that the limit is about one program.
const RESTART_MIB: u64 = MEMORY_LIMIT_MIB / 2;
/// What marks a line from relicgl's log, Rust's panic handler or Vulkan's validation layer.
const COMPLAINTS: [&str; 4] = ["relicgl: error", "panicked", "Validation Error", "VUID-"];

/// Compiles the player with a table of every command and token of `surface`.
pub fn build(desktop: &Desktop, surface: &Surface) -> Result<PathBuf> {
    fs::write(desktop.scratch().join("player_tables.h"), tables::header(surface)?)?;
    driver::compile(desktop, "player", &["conformance/player.c"], &["-O1"])
}

/// Compiles the player for 64-bit Windows, beside the one that `build` made.
pub fn build_for_windows(desktop: &Desktop) -> Result<PathBuf> {
    setup::install(&[Target::Windows64.packages()])?;
    let mut compiler = Command::new(Target::Windows64.c_compiler().context("MinGW has a compiler")?);
    let output = desktop.scratch().join("player.exe");
    compiler
        .current_dir(workspace::root())
        .args(["-O1", "-Wall", "-Wextra", "-Werror", "-I"])
        .arg(desktop.scratch());
    compiler.args(["conformance/player.c", "-lopengl32", "-lgdi32", "-o"]).arg(&output);
    shell::run(&mut compiler).map(|()| output)
}

/// What a program drew and what its calls returned.
pub struct Playback {
    pub picture: Picture,
    /// By line number.
    pub answers: BTreeMap<usize, Vec<f64>>,
}

/// Plays programs on one driver, in one process for as long as that lives.
pub struct Player<'a> {
    /// What reports and pictures call it.
    pub name: &'static str,
    desktop: &'a Desktop,
    executable: &'a Path,
    driver: Driver,
    wine: Option<&'a Wine>,
    variables: &'a [(&'a str, &'a str)],
    samples: u32,
    process: Option<Process>,
}

impl<'a> Player<'a> {
    pub fn new(desktop: &'a Desktop, executable: &'a Path, driver: Driver) -> Self {
        Self {
            name: driver.name(),
            desktop,
            executable,
            driver,
            wine: None,
            variables: &[],
            samples: 0,
            process: None,
        }
    }

    /// The same with other environment variables, and a name for them.
    pub fn with(self, name: &'static str, variables: &'a [(&'a str, &'a str)]) -> Self {
        Self { name, variables, ..self }
    }

    /// The same under wine, where the executable is one for Windows.
    pub fn under(self, wine: &'a Wine, executable: &'a Path) -> Self {
        Self { wine: Some(wine), executable, ..self }
    }

    pub fn multisampled(self) -> Self {
        Self { samples: 4, ..self }
    }

    /// Fails only if the player cannot start; what the program does to it is a `Fault`.
    pub fn play(&mut self, program: &Program) -> Result<Result<Playback, Fault>> {
        let file = self.desktop.scratch().join("program");
        fs::write(&file, program.to_string())?;
        let mut process = match self.process.take().filter(|process| process.resident_mib() < RESTART_MIB) {
            Some(process) => process,
            None => self.start()?,
        };
        writeln!(process.child.stdin.as_mut().expect("it is piped"), "{}", file.display())?;
        let lines = match process.await_done() {
            Ok(lines) => lines,
            Err(fault) => {
                return Ok(Err(Fault { detail: format!("{}: {}", self.name, fault.detail), ..fault }));
            }
        };
        self.process = Some(process);
        let answers = lines.iter().filter_map(|line| {
            let mut numbers = line.strip_prefix("answer: ")?.split(' ').flat_map(str::parse::<f64>);
            Some((numbers.next()? as usize, numbers.collect()))
        });
        Ok(Ok(Playback { answers: answers.collect(), picture: Picture::read(&file.with_extension("ppm"))? }))
    }

    fn start(&self) -> Result<Process> {
        let mut command = match self.wine {
            Some(wine) => wine.command(self.executable),
            None => self.driver.command(self.desktop, self.executable),
        };
        // Unoptimised shaders compile faster, and these draw only a few thousand pixels.
        command
            .arg(self.samples.to_string())
            .env("GALLIVM_PERF", "nopt")
            .envs(self.variables.iter().copied());
        let (child, reader) = shell::start(command, Stdio::piped())?;
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            let mut lines = BufReader::new(reader).split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
        });
        let mut process = Process { child, lines };
        match process.await_done() {
            Ok(lines) => self.driver.confirm(&lines.join("\n"), "renderer: ")?,
            Err(fault) => bail!("the player does not start on {}: {fault}", self.name),
        }
        Ok(process)
    }
}

struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Process {
    /// What the player prints up to its next "done".
    fn await_done(&mut self) -> Result<Vec<String>, Fault> {
        let deadline = Instant::now() + TIME_LIMIT;
        let mut lines = Vec::<String>::new();
        let kind = loop {
            match self.lines.recv_timeout(Duration::from_millis(50)) {
                Ok(line) if line != "done" => lines.push(line),
                Ok(_) if lines.iter().any(|line| is_complaint(line)) => break "complaint",
                Ok(_) => return Ok(lines),
                Err(RecvTimeoutError::Disconnected) => {
                    lines.extend(self.child.wait().map(|status| status.to_string()));
                    break "crash";
                }
                Err(_) if self.resident_mib() > MEMORY_LIMIT_MIB => break "too much memory",
                Err(_) if Instant::now() > deadline => break "hang",
                Err(_) => {}
            }
        };
        lines.retain(|line| !line.starts_with("answer: "));
        let first = lines.iter().position(|line| is_complaint(line)).unwrap_or(lines.len().saturating_sub(4));
        Err(Fault { kind, detail: lines.into_iter().skip(first).take(4).collect::<Vec<_>>().join("\n") })
    }

    fn resident_mib(&self) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap_or_default();
        let kib = |label| shell::after(&status, label)?.split_whitespace().next()?.parse::<u64>().ok();
        // Reading the player's untouched address space costs page tables alone.
        (kib("VmRSS:").unwrap_or(0) + kib("VmPTE:").unwrap_or(0)) / 1024
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

fn is_complaint(line: &str) -> bool {
    COMPLAINTS.iter().any(|mark| line.contains(mark))
}
