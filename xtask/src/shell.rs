//! Running other programs.

use std::io::{self, PipeReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result, ensure};

use crate::workspace;

/// The cargo that started this task, set to run at the root of the workspace.
pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(workspace::root()).args(arguments);
    command
}

/// Builds the driver, the `relicgl` command and libfGL, as users get them.
pub fn build_product() -> Result<()> {
    run(&mut cargo(&["build", "--release", "--workspace"]))
}

/// The same for checks. With an example, every crate has the features of `cargo test`, and is built only once.
pub fn build_workspace() -> Result<()> {
    let targets = ["--lib", "--bins", "--example", "headless_test"];
    run(cargo(&["build", "--release", "--workspace", "--all-features"]).args(targets))
}

/// Runs a command on our own terminal, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start `{}`", spelled(command)))?;
    ensure!(status.success(), "`{}` failed: {status}", spelled(command));
    Ok(())
}

/// What a command prints to standard output. Fails if the command does.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start `{}`", spelled(command)))?;
    ensure!(output.status.success(), "`{}` failed: {}", spelled(command), output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// How a command ended, and all that it printed.
pub struct Outcome {
    /// `None` if it was killed at the time limit.
    pub status: Option<ExitStatus>,
    pub output: String,
}

impl Outcome {
    /// The output of a command that succeeded; else an error that quotes it.
    pub fn success(self) -> Result<String> {
        let status = self.status.with_context(|| format!("ran out of time\n{}", self.output))?;
        ensure!(status.success(), "{status}\n{}", self.output);
        Ok(self.output)
    }
}

/// Starts a command with both its outputs on one pipe. It takes the command, which would hold the pipe open.
pub fn start(mut command: Command, input: Stdio) -> Result<(Child, PipeReader)> {
    let (reader, writer) = io::pipe()?;
    command.stdin(input).stdout(writer.try_clone()?).stderr(writer);
    Ok((command.spawn().with_context(|| format!("cannot start `{}`", spelled(&command)))?, reader))
}

/// Runs a command for at most `limit`.
pub fn run_within(limit: Duration, command: Command) -> Result<Outcome> {
    let (mut child, mut reader) = start(command, Stdio::null())?;
    let collector = thread::spawn(move || {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).map(|_| String::from_utf8_lossy(&bytes).into_owned())
    });
    let deadline = Instant::now() + limit;
    while child.try_wait()?.is_none() && Instant::now() < deadline {
        thread::sleep(Duration::from_millis(10));
    }
    let status = child.try_wait()?;
    if status.is_none() {
        child.kill()?;
        child.wait()?;
    }
    Ok(Outcome { status, output: collector.join().expect("reading does not panic")? })
}

/// The rest of the last line of `output` that starts with `label`.
pub fn after<'a>(output: &'a str, label: &str) -> Option<&'a str> {
    output.lines().rev().find_map(|line| line.strip_prefix(label))
}

fn spelled(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}
