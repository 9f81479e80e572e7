//! Running the tests' own programs under valgrind's memcheck, as `cargo xtask test --valgrind` asks.

use std::{
    env,
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

const FLAGS: &[&str] = &[
    "--quiet",
    // Only one thread runs at a time, and one that never blocks would starve the rest.
    "--fair-sched=yes",
    "--num-callers=40",
    "--keep-debuginfo=yes",
    "--show-leak-kinds=definite",
    "--log-file=%p.valgrind",
    concat!("--suppressions=", env!("CARGO_MANIFEST_DIR"), "/tests/valgrind.supp"),
];

/// A variable for every command. Being no flag, it can be overridden.
pub const FIND_LEAKS: [(&str, &str); 1] = [("VALGRIND_OPTS", "--leak-check=full")];
/// For a program that forks once the device is open: its child loses all that the other threads held.
pub const IGNORE_LEAKS: [(&str, &str); 1] = [("VALGRIND_OPTS", "--leak-check=no")];

pub fn is_on() -> bool {
    env::var_os("TEST_UNDER_VALGRIND").is_some()
}

/// The words that start `program`. The system's programs, such as compilers, run as they are.
pub fn launcher(program: &Path) -> Vec<OsString> {
    let is_checked = is_on() && program.starts_with(env!("CARGO_TARGET_TMPDIR"));
    let valgrind = ["valgrind"].iter().chain(FLAGS).filter(|_| is_checked);
    valgrind.map(OsString::from).chain([program.into()]).collect()
}

/// Fails if a process that ran in `folder` left a report, whatever its exit status.
#[track_caller]
pub fn assert_no_reports(folder: &Path) {
    let is_log = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "valgrind");
    let logs = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_log);
    let reports: String = logs.map(|log| fs::read_to_string(log).unwrap()).collect();
    assert!(reports.is_empty(), "valgrind reports:\n{reports}");
}
