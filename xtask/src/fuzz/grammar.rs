//! Makes random programs from the rules in `conformance/grammar/`.
//!
//! A rule is `name:` and, indented below it, one alternative on each line. Deeper indentation continues
//! a line, and `(3) ` makes one three times as likely. In an alternative:
//!
//! | notation | stands for |
//! |---|---|
//! | `$rule` | one of the rule's alternatives |
//! | `%name`, `%{name}` | what that rule or variable last stood for |
//! | `$name=(text)` | nothing; sets a variable, in which `$$rule` is chosen anew at each use |
//! | `[a\|b]` | one of these, the same in a whole family of programs |
//! | `<a\|b>`, `<0..9>`, `<0.0..1.0>` | a word, an integer or a real number, chosen for each program |
//! | `3*(text)`, `[1\|2]*(text)`, `%name*(text)` | the text that many times, with new choices |
//! | `;`, `;;` | the end of a call, and of a step |
//!
//! Compiling a shader costs a software device far more than drawing with it. So neighbouring seeds form
//! a family, which shares the choices that shape shaders and differs in all the others.

use std::collections::HashMap;
use std::fmt::Write;
use std::fs;

use anyhow::{Context, Result, bail};

use super::program::Program;
use super::random::Random;
use crate::workspace;

const FAMILY_SIZE: u64 = 20;

/// The alternatives of each rule, repeated by their weights.
pub struct Grammar(HashMap<String, Vec<String>>);

impl Grammar {
    pub fn read() -> Result<Self> {
        let mut text = String::new();
        for file in fs::read_dir(workspace::root().join("conformance/grammar"))? {
            text += &workspace::read(file?.path())?;
        }
        Self::parse(&text)
    }

    fn parse(text: &str) -> Result<Self> {
        let mut rules = HashMap::<String, Vec<String>>::new();
        let mut name = "";
        let joined = text.replace("\n        ", " ");
        for line in joined.lines() {
            if line.is_empty() || line.trim_start().starts_with('#') {
                continue;
            }
            let Some(body) = line.strip_prefix("    ") else {
                name = line.strip_suffix(':').with_context(|| format!("{line:?} is not a rule's name"))?;
                if rules.contains_key(name) {
                    bail!("there are two rules named {name}");
                }
                continue;
            };
            let (weight, body) = match body.strip_prefix('(').and_then(|rest| rest.split_once(") ")) {
                Some((weight, body)) => (weight.parse()?, body),
                None => (1, body),
            };
            rules.entry(name.into()).or_default().extend(vec![body.to_owned(); weight]);
        }
        Ok(Self(rules))
    }

    /// The program that `rule` makes from `seed`.
    pub fn program(&self, rule: &str, seed: u64) -> Result<Program> {
        let text = self.expand(&format!("${rule}"), seed)?;
        let calls = |step: &str| -> Vec<String> {
            let tidy = |call: &str| call.split_whitespace().collect::<Vec<_>>().join(" ").replace("( ", "(");
            step.split(';').map(tidy).filter(|call| !call.is_empty()).collect()
        };
        let steps = text.split(";;").map(calls).filter(|step| !step.is_empty());
        Ok(Program { steps: steps.map(|step| [step, vec!["glGetError()".into()]].concat()).collect() })
    }

    fn expand(&self, text: &str, seed: u64) -> Result<String> {
        let (family, own) = (Random::new(seed / FAMILY_SIZE, 0), Random::new(seed, 1));
        Expansion { grammar: self, family, own, variables: HashMap::new() }.expand(text)
    }
}

struct Expansion<'a> {
    grammar: &'a Grammar,
    family: Random,
    own: Random,
    variables: HashMap<String, String>,
}

impl Expansion<'_> {
    fn expand(&mut self, mut text: &str) -> Result<String> {
        let mut out = String::new();
        while let Some(start) = text.find(['$', '%', '[', '<', '*']) {
            out += &text[..start];
            let (mark, rest) = text[start..].split_at(1);
            text = match mark {
                "$" => self.rule(rest, &mut out)?,
                "%" => {
                    let (name, rest) = split_name(rest);
                    let value = self.variables.get(name).with_context(|| format!("{name} is not set"))?;
                    out += &self.expand(&value.clone())?;
                    rest
                }
                "[" => {
                    let (choices, rest) = enclosed(&text[start..])?;
                    let choice = *self.family.pick(&split_choices(choices));
                    out += &self.expand(choice)?;
                    rest
                }
                "<" => {
                    let (choices, rest) = rest.split_once('>').context("a `<` is not closed")?;
                    self.value(choices, &mut out)?;
                    rest
                }
                _ => {
                    let (body, rest) = enclosed(rest)?;
                    let count = out.split_off(out.trim_end_matches(|c: char| c.is_ascii_digit()).len());
                    for _ in 0..count.parse::<usize>().context("a `*` needs a count")? {
                        out += &self.expand(body)?;
                    }
                    rest
                }
            };
        }
        Ok(out + text)
    }

    /// Expands what follows a `$`, and returns the text after that.
    fn rule<'t>(&mut self, text: &'t str, out: &mut String) -> Result<&'t str> {
        if let Some(postponed) = text.strip_prefix('$') {
            out.push('$');
            return Ok(postponed);
        }
        let (name, mut rest) = split_name(text);
        let value = if let Some(assignment) = rest.strip_prefix('=') {
            let body;
            (body, rest) = enclosed(assignment)?;
            self.expand(body)?
        } else {
            let alternatives =
                self.grammar.0.get(name).with_context(|| format!("no rule is named {name}"))?;
            let alternative = self.family.pick(alternatives);
            let value = self.expand(alternative).with_context(|| format!("in the rule {name}"))?;
            *out += &value;
            value
        };
        self.variables.insert(name.into(), value);
        Ok(rest)
    }

    fn value(&mut self, choices: &str, out: &mut String) -> Result<()> {
        match choices.split_once("..") {
            None => *out += *self.own.pick(&split_choices(choices)),
            Some((low, high)) if low.contains('.') => {
                let (low, high): (f64, f64) = (low.parse()?, high.parse()?);
                write!(out, "{:.4}", low + (high - low) * self.own.fraction())?;
            }
            Some((low, high)) => {
                let (low, high): (i64, i64) = (low.parse()?, high.parse()?);
                write!(out, "{}", low + self.own.below((high - low + 1) as usize) as i64)?;
            }
        }
        Ok(())
    }
}

fn split_name(text: &str) -> (&str, &str) {
    let braced = text.strip_prefix('{').and_then(|rest| rest.split_once('}'));
    let is_end = |c: char| !(c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_');
    braced.unwrap_or_else(|| text.split_at(text.find(is_end).unwrap_or(text.len())))
}

/// The characters of `text` that lie inside no bracket, outermost brackets included.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    text.char_indices().filter(move |&(_, c)| {
        depth -= i32::from(matches!(c, ')' | ']' | '>'));
        let is_outside = depth == 0;
        depth += i32::from(matches!(c, '(' | '[' | '<'));
        is_outside
    })
}

/// What lies within the bracket that opens `text`, and what follows its partner.
fn enclosed(text: &str) -> Result<(&str, &str)> {
    let (end, _) = outermost(text).nth(1).with_context(|| format!("{text:?} is not closed"))?;
    Ok((&text[1..end], &text[end + 1..]))
}

fn split_choices(text: &str) -> Vec<&str> {
    let mut start = 0;
    let ends = outermost(text).filter(|&(_, c)| c == '|').map(|(index, _)| index).chain([text.len()]);
    ends.map(|end| &text[std::mem::replace(&mut start, end + 1)..end]).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn outcomes(text: &str, seeds: std::ops::Range<u64>) -> HashSet<String> {
        let grammar = Grammar::parse("digit:\n    <0..9>\n").unwrap();
        seeds.map(|seed| grammar.expand(text, seed).unwrap()).collect()
    }

    #[test]
    fn a_family_shares_its_shape_but_not_its_values() {
        assert_eq!(outcomes("9*([a|b])", 0..FAMILY_SIZE).len(), 1);
        assert_eq!(outcomes("9*(<a|b>)", 0..3).len(), 3);
        assert_eq!(outcomes("[a|[b|c]]", 0..1000), ["a", "b", "c"].map(String::from).into());
    }

    #[test]
    fn a_variable_repeats_its_value_unless_the_choice_is_postponed() {
        assert_eq!(outcomes("$x=($digit)%x-%x", 0..300).len(), 10);
        assert_eq!(outcomes("$x=($$digit)%x-%x", 0..2000).len(), 100);
    }

    #[test]
    fn the_projects_rules_expand() {
        let grammar = Grammar::read().unwrap();
        for (family, rule) in (0..100).zip(["program", "hostile_program"].into_iter().cycle()) {
            assert!(grammar.program(rule, family * FAMILY_SIZE).unwrap().steps.len() > 5);
        }
    }
}
