//! Tests that need a process of their own, for its environment or its one event loop.

use std::process::Command;

const MARK: &str = "RELICGL_TEST_CHILD";

/// Runs the calling test again in a child process, where it calls `check`. `prepare` sets up the
/// child's environment, and what it returns lasts until the child ends.
pub fn in_child<T>(prepare: impl FnOnce(&mut Command) -> T, check: impl FnOnce()) {
    if std::env::var_os(MARK).is_some() {
        return check();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap()]).env(MARK, "1");
    let _kept = prepare(&mut command);
    let output = command.output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success() && text.contains(" 1 passed"),
        "the child ended with {}:\n{text}",
        output.status
    );
}

/// Prepares a child with these variables set.
pub fn with(variables: &[(&str, &str)]) -> impl FnOnce(&mut Command) {
    move |command| {
        command.envs(variables.iter().copied());
    }
}

/// Prepares a child on imitated hardware. `imitation/src/layer.c` lists the habits.
#[cfg(target_os = "linux")]
pub fn imitating(habits: &str) -> impl FnOnce(&mut Command) {
    move |command| {
        command.envs(imitation::variables(habits).unwrap());
    }
}
