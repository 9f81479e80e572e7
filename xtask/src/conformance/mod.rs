//! `cargo xtask conformance`: other people's tests and programs, from the lists in `conformance/`.
//!
//! - `piglit` runs one of Debian's piglit tests.
//! - `programs` compares a frame of an unmodified program with Mesa's.
//! - `applications` does so with the steady picture of an application.
//!
//! This file reads the lists, shares the cases among the cores and judges them against the known failures.

mod applications;
mod piglit;
mod programs;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use crate::desktop::Desktop;
use crate::driver::Subject;
use crate::workspace;

#[derive(clap::Args)]
pub struct Options {
    /// Run only the cases whose `LIST/NAME` contains this, and print the output of those that fail
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Save both pictures of every program in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    #[command(flatten)]
    subject: Subject,
}

/// The lists that are not piglit's.
const PROGRAMS: &str = "programs";
const APPLICATIONS: &str = "applications";

/// A line of a list.
struct Case {
    list: String,
    name: String,
    known_failure: Option<String>,
}

/// Why a case failed, and what it printed.
struct Failure {
    reason: String,
    output: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Passed,
    KnownFailure,
    Unexpected,
}

pub fn run(options: &Options) -> Result<()> {
    let mut cases = read_cases()?;
    let only = options.only.as_deref().unwrap_or("");
    cases.retain(|case| format!("{}/{}", case.list, case.name).contains(only));
    ensure!(!cases.is_empty(), "no case contains {only:?}; the lists are in conformance/");
    let packages = |case: &Case| match case.list.as_str() {
        PROGRAMS => programs::PACKAGES,
        APPLICATIONS => applications::PACKAGES,
        _ => piglit::PACKAGES,
    };
    options.subject.prepare(&Vec::from_iter(cases.iter().map(packages)))?;

    let queue = Mutex::new(cases.iter());
    let next = || queue.lock().expect("no worker panics").next();
    let verdicts = thread::scope(|scope| {
        let cores = thread::available_parallelism()?.get().min(cases.len());
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(|| work(options, next))).collect();
        workers.into_iter().map(|worker| worker.join().expect("no worker panics")).collect::<Result<Vec<_>>>()
    })?;

    let mut by_list = BTreeMap::<&str, Vec<Verdict>>::new();
    for (list, verdict) in verdicts.concat() {
        by_list.entry(list).or_default().push(verdict);
    }
    for (list, verdicts) in &by_list {
        let [passed, known, unexpected] = [Verdict::Passed, Verdict::KnownFailure, Verdict::Unexpected]
            .map(|wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count());
        println!("{list}: {passed} passed, {known} known failures, {unexpected} unexpected");
    }
    ensure!(!by_list.values().flatten().any(|&verdict| verdict == Verdict::Unexpected), "conformance failed");
    Ok(())
}

/// Runs cases until none is left. Each worker has its own X server, as windows must not overlap.
fn work<'a>(options: &Options, next: impl Fn() -> Option<&'a Case>) -> Result<Vec<(&'a str, Verdict)>> {
    let driver = options.subject.driver;
    let desktop = Desktop::start(&options.subject.hardware)?;
    driver.confirm_on(&desktop)?;
    let camera = programs::Camera::new(&desktop, options.keep.as_deref())?;
    let mut verdicts = Vec::new();
    while let Some(case) = next() {
        let failure = match case.list.as_str() {
            PROGRAMS => camera.compare(driver, &case.name)?,
            APPLICATIONS => applications::compare(driver, &desktop, &case.name, options.keep.as_deref())?,
            _ => piglit::run(driver, &desktop, &case.name)?,
        };
        verdicts.push((case.list.as_str(), judge(case, failure, options.only.is_some())));
    }
    Ok(verdicts)
}

fn judge(case: &Case, failure: Option<Failure>, verbose: bool) -> Verdict {
    let Case { list, name, known_failure } = case;
    match (failure, known_failure) {
        (None, None) => Verdict::Passed,
        (None, Some(_)) => {
            println!("{list}/{name}: passes now; take it out of conformance/known-failures.txt");
            Verdict::Unexpected
        }
        (Some(Failure { reason, output }), known) => {
            let excuse = known.as_ref().map_or(String::new(), |why| format!(" (known: {why})"));
            println!("{list}/{name}: {reason}{excuse}");
            if verbose {
                output.lines().take(60).for_each(|line| println!("    {line}"));
            }
            if known.is_some() { Verdict::KnownFailure } else { Verdict::Unexpected }
        }
    }
}

fn read_cases() -> Result<Vec<Case>> {
    let folder = workspace::root().join("conformance");
    let mut lists = Vec::new();
    for entry in fs::read_dir(folder.join("piglit"))? {
        lists.push(format!("piglit/{}", entry?.file_name().to_string_lossy().trim_end_matches(".txt")));
    }
    lists.sort();
    lists.extend([APPLICATIONS, PROGRAMS].map(String::from));
    let mut cases = Vec::new();
    for list in lists {
        let names = read_list(&folder.join(format!("{list}.txt")))?;
        cases.extend(names.into_iter().map(|name| Case { list: list.clone(), name, known_failure: None }));
    }
    for line in read_list(&folder.join("known-failures.txt"))? {
        let (name, reason) = line.split_once(": ").with_context(|| format!("{line:?} gives no reason"))?;
        let case = cases.iter_mut().find(|case| case.name == name);
        case.with_context(|| format!("the known failure {name:?} is on no list"))?.known_failure =
            Some(reason.into());
    }
    Ok(cases)
}

fn read_list(path: &Path) -> Result<Vec<String>> {
    let text = workspace::read(path)?;
    Ok(text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(String::from).collect())
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn a_known_failure_that_passes_is_unexpected() {
        let case = Case { list: "list".into(), name: "name".into(), known_failure: Some("why".into()) };
        let failure = Failure { reason: "fail".into(), output: String::new() };
        assert_eq!(judge(&case, Some(failure), false), Verdict::KnownFailure);
        assert_eq!(judge(&case, None, false), Verdict::Unexpected);
    }

    #[test]
    fn no_case_is_listed_twice() {
        let mut seen = HashSet::new();
        for case in read_cases().unwrap() {
            assert!(seen.insert(case.name.clone()), "{} is listed twice", case.name);
        }
    }
}
