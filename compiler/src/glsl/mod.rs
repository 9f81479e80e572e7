//! GLSL 1.10 and 1.20, from text to a checked shader.
//!
//! - `lexer`, then `preprocess` with `macros` and `condition`: tokens
//! - `parse_expressions` and `parse`, over a `cursor`: the `syntax` tree
//! - `check_expressions`, `check_declarations` and `check`: the `unit`, with the names in `scope`
//! - `operators`, `constructors`, `overloads`, `functions` and `variables`: the rules of types, and what is built in

mod check;
mod check_declarations;
mod check_expressions;
mod condition;
mod constructors;
mod cursor;
mod functions;
mod language;
mod lexer;
mod macros;
mod operators;
mod overloads;
mod parse;
mod parse_expressions;
mod preprocess;
mod scope;
mod syntax;
pub(crate) mod unit;
pub(crate) mod variables;

pub use unit::Shader;

use crate::limits::Capacity;
use crate::log::{Log, Outcome, Result};
use crate::port::StageKind;
use crate::stack::with_deep_stack;

/// Compiles one shader. `source` need not be UTF-8.
pub fn compile(stage: StageKind, source: &[u8], capacity: &Capacity) -> Outcome<Shader> {
    with_deep_stack(|| {
        let mut log = Log::default();
        let shader = translate(stage, source, capacity, &mut log);
        log.finish(shader)
    })
}

fn translate(stage: StageKind, source: &[u8], capacity: &Capacity, log: &mut Log) -> Result<Shader> {
    let (tokens, language) = preprocess::run(lexer::tokens(source, log)?, log)?;
    let items = parse::items(cursor::Cursor::new(tokens, language, log))?;
    check::shader(scope::Scope::new(stage, language, *capacity, log), &items)
}
