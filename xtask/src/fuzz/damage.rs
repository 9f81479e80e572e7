//! Spoils a sound program with bad enums, NaN, huge sizes, stray calls and wrong order.
//!
//! Every pointer stays valid for all that a call may read or write, as the player's memory lies within
//! 32 TiB of address space. No call asks for work that would rightly take minutes.

use super::program::Program;
use super::random::Random;
use crate::generate::registry::{Command, Param, Scalar, Surface, Type};

const REALS: &[&str] =
    &["nan", "inf", "-inf", "0", "-0", "1", "-1", "0.5", "1e-30", "1e-42", "1e9", "-1e9", "3e38", "1e300"];
const SMALL_INTEGERS: &[&str] =
    &["0", "0", "1", "1", "2", "3", "4", "7", "16", "33", "129", "-1", "-2147483648"];
const HUGE_INTEGERS: &[&str] = &["8193", "65535", "65536", "16777217", "1073741824", "2147483647"];

pub struct Damage<'a> {
    surface: &'a Surface,
    commands: Vec<&'a Command>,
    tokens: Vec<&'a String>,
    random: Random,
}

impl<'a> Damage<'a> {
    pub fn new(surface: &'a Surface, seed: u64) -> Self {
        let commands = surface.commands.values().filter(|command| can_be_spoiled(&command.name));
        let tokens = surface.tokens.keys().collect();
        Self { surface, commands: commands.collect(), tokens, random: Random::new(seed, 2) }
    }

    /// Light damage leaves most draws working with one odd value; heavy damage tests the refusals.
    pub fn spoil(&mut self, mut program: Program) -> Program {
        let odds = *self.random.pick(&[6, 15, 40]);
        for step in &mut program.steps {
            let mut calls = Vec::new();
            // After damage, a mapping may be shorter than the data.
            for call in step.iter().filter(|call| !call.starts_with("store_mapped")) {
                if self.random.one_in(odds) {
                    calls.push(self.stray_call());
                }
                if !self.random.one_in(odds * 5) {
                    calls.push(self.spoil_call(call, odds));
                }
            }
            if !calls.is_empty() && self.random.one_in(odds) {
                let (one, other) = (self.random.below(calls.len()), self.random.below(calls.len()));
                calls.swap(one, other);
            }
            *step = calls;
        }
        program.steps.retain(|step| !step.is_empty());
        program
    }

    fn spoil_call(&mut self, call: &str, odds: usize) -> String {
        let (name, arguments) = call.trim_end_matches(')').split_once('(').expect("a call has brackets");
        // An offset would become a wild pointer if the binding of its buffer were damaged.
        let mut arguments: Vec<String> = arguments
            .split(", ")
            .map(|text| if text.starts_with("NULL") { "NULL" } else { text }.into())
            .collect();
        let is_draw_or_size = name.contains("Draw") || name.contains("Image") || name.contains("Pixels");
        if can_be_spoiled(name) && self.random.one_in(if is_draw_or_size { odds.div_ceil(2) } else { odds }) {
            let index = self.random.below(arguments.len());
            let command = self.surface.commands.get(name);
            if arguments[index].starts_with('{') {
                arguments[index] = self.spoil_data(&arguments[index]);
            } else if let Some(param) = command.and_then(|command| command.params.get(index)) {
                arguments[index] = self.argument(name, param, true);
            }
        }
        format!("{name}({})", arguments.join(", "))
    }

    fn spoil_data(&mut self, data: &str) -> String {
        let mut words: Vec<&str> = data.trim_matches(['{', '}']).split_whitespace().collect();
        for _ in 0..=words.len() / 40 {
            let index = self.random.below(words.len());
            if !words[index].starts_with(['G', '/']) {
                words[index] = REALS[self.random.below(REALS.len())];
            }
        }
        format!("{{{}}}", words.join(" "))
    }

    fn stray_call(&mut self) -> String {
        let Command { name, params, .. } = *self.random.pick(&self.commands);
        // Two huge factors of one size would reach past the player's address space.
        let huge = self.random.below(params.len() + 1);
        let arguments =
            params.iter().enumerate().map(|(index, param)| self.argument(name, param, index == huge));
        format!("{name}({})", Vec::from_iter(arguments).join(", "))
    }

    fn argument(&mut self, command: &str, param: &Param, may_be_huge: bool) -> String {
        let random = &mut self.random;
        match param.ty {
            Type::Out(_) => "O".into(),
            Type::In(scalar) => {
                let element = if scalar == Scalar::F64 { "GL_DOUBLE" } else { "GL_FLOAT" };
                let values: Vec<&str> = (0..16).map(|_| *random.pick(REALS)).collect();
                format!("{{{element} {}}}", values.join(" "))
            }
            Type::Value(Scalar::F32 | Scalar::F64) if !command.starts_with("glPixelStore") => {
                (*random.pick(REALS)).into()
            }
            Type::Value(Scalar::Enum | Scalar::Bitfield) if !random.one_in(5) => {
                (*random.pick(&self.tokens)).clone()
            }
            Type::Value(Scalar::Offset) if may_be_huge && random.one_in(3) => "1099511627776".into(),
            Type::Value(_) => {
                let is_huge = may_be_huge && random.one_in(2);
                let value = *random.pick(if is_huge { HUGE_INTEGERS } else { SMALL_INTEGERS });
                let bound = bound(command, param);
                value.parse::<i64>().expect("it is an integer").clamp(-bound, bound).to_string()
            }
        }
    }
}

/// The others read counts and pointers from memory, which stray data would make invalid.
fn can_be_spoiled(command: &str) -> bool {
    !command.starts_with("glMultiDraw")
}

/// The largest magnitude at which an integer keeps memory valid and the rightful work short.
fn bound(command: &str, param: &Param) -> i64 {
    let is_promise = command.ends_with("PointerEXT") || command.starts_with("glLockArrays");
    match param.name.as_str() {
        _ if command.starts_with("glPixelStore") || command.starts_with("glEvalMesh") => 129,
        _ if param.ty == Type::Value(Scalar::Offset) => 1 << 24,
        "stride" => 2052,
        "count" if !is_promise => 8193,
        "n" => 8193,
        _ => 1 << 31,
    }
}
