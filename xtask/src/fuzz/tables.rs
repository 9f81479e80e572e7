//! Writes `player_tables.h`, by which `conformance/player.c` finds commands and tokens by name.

use std::fmt::Write;

use anyhow::Result;

use crate::generate::registry::{Scalar, Surface, Type};

pub fn header(surface: &Surface) -> Result<String> {
    let (mut callers, mut commands, mut tokens) = (String::new(), String::new(), String::new());
    for (name, command) in &surface.commands {
        let arguments = command.params.iter().enumerate().map(|(index, param)| match param.ty {
            Type::Value(Scalar::F32 | Scalar::F64) => format!("a[{index}].real"),
            Type::Value(_) => format!("a[{index}].integer"),
            Type::In(_) | Type::Out(_) => format!("a[{index}].pointer"),
        });
        let answer = match command.result {
            None => "",
            Some(Type::Value(_)) => "answer_integer",
            Some(_) => "answer_pointer",
        };
        let call = format!("{answer}(((__typeof__(&{name}))f)({}))", Vec::from_iter(arguments).join(", "));
        writeln!(callers, "static void call_{name}(Function *f, const Argument *a) {{ (void)a; {call}; }}")?;
        writeln!(commands, "{{\"{name}\", {}, call_{name}}},", command.params.len())?;
    }
    for (name, value) in &surface.tokens {
        writeln!(tokens, "{{\"{name}\", {value}}},")?;
    }
    Ok(format!(
        "{callers}static const Command commands[] = {{\n{commands}}};\n\
         static const Token tokens[] = {{\n{tokens}}};\n"
    ))
}
