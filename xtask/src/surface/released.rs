//! Checks that all of an earlier release's surface is still there.

use std::collections::BTreeMap;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::single_spaced;
use crate::shell;
use crate::workspace::root;

/// The commit of each release whose `api/` is promised.
const RELEASES: [&str; 1] = ["f7f8f01"];

pub fn check(file: &str, present: &str) -> Result<()> {
    for commit in RELEASES {
        let mut git = Command::new("git");
        let promised = shell::read(git.current_dir(root()).arg("show").arg(format!("{commit}:{file}")))
            .context(
                "the check needs the project's history; in a shallow clone, run `git fetch --unshallow`",
            )?;
        let lost = lost(&promised, present);
        ensure!(lost.is_empty(), "{file} has lost what the release {commit} promised:\n{}", lost.join("\n"));
    }
    Ok(())
}

fn lost(promised: &str, present: &str) -> Vec<String> {
    let present = promises(present);
    let is_kept =
        |(promise, least): &(String, u64)| present.get(promise).is_some_and(|number| number >= least);
    promises(promised).into_iter().filter(|it| !is_kept(it)).map(|(promise, _)| promise).collect()
}

/// What a snapshot's lines promise. A limit has its value, which may rise.
fn promises(snapshot: &str) -> BTreeMap<String, u64> {
    let mut promises = BTreeMap::new();
    let mut usage = "";
    for line in snapshot.lines() {
        if let Some((name, value)) = line.split_once(" = ").filter(|_| line.starts_with("limits::")) {
            promises.insert(name.into(), number_in(value));
        } else if let Some((head, members)) =
            line.split_once(" { ").filter(|_| line.contains("#[non_exhaustive]"))
        {
            promises.extend(split_members(members).map(|member| (format!("{head}: {member}"), 0)));
        } else if line.starts_with("  ") {
            // A flag or a subcommand, whose description may change.
            let name = line.trim().split("  ").next().unwrap_or_default();
            promises.insert(format!("{usage}: {name}"), 0);
        } else {
            usage = if line.starts_with("Usage: ") { line } else { usage };
            promises.insert(single_spaced(line), 0);
        }
    }
    promises
}

/// The value in `8;` or `OTHER; // 16_384u32`.
fn number_in(text: &str) -> u64 {
    let last = text.rsplit(' ').next().unwrap_or_default().replace('_', "");
    last.split(|letter: char| !letter.is_ascii_digit())
        .next()
        .and_then(|digits| digits.parse().ok())
        .unwrap_or(0)
}

/// The fields or variants in `a, B { c, d }, }`.
fn split_members(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_outer_comma = move |letter| {
        depth += i32::from(matches!(letter, '{' | '(')) - i32::from(matches!(letter, '}' | ')'));
        letter == ',' && depth == 0
    };
    list.split(is_outer_comma).map(str::trim)
}

#[cfg(test)]
mod tests {
    const OLD: &str = "A: pub fn b(&self)
E: #[non_exhaustive] pub enum E { One { a: u8, b: u8, }, Two(u8), }
limits::SIDE: pub const SIDE: u32 = 4096;
Usage: run
      --flag <N>  Does it";

    #[test]
    fn more_members_higher_limits_and_new_descriptions_lose_nothing() {
        let new = OLD.replace("Two(u8),", "Two(u8), Three,").replace("4096;", "OTHER; // 16_384u32");
        assert_eq!(super::lost(OLD, &new.replace("  Does it", "     Does it well")), [""; 0]);
    }

    #[test]
    fn a_changed_signature_member_flag_or_lower_limit_is_a_loss() {
        for (old, new) in
            [("&self", "&mut self"), ("b: u8,", ""), ("4096", "2048"), ("u32", "u16"), ("--flag", "--flags")]
        {
            assert_eq!(super::lost(OLD, &OLD.replace(old, new)).len(), 1, "{new}");
        }
    }
}
