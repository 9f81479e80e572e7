//! ARB_vertex_program and ARB_fragment_program, lowered as they are parsed.
//!
//! - `reader`: tokens; `bindings`: the names of state, attributes and results
//! - `registers`: what a program declares, and its `operands`
//! - `instructions`: what each computes; `statements`: the program

mod bindings;
mod instructions;
mod operands;
mod reader;
mod registers;
mod statements;

use crate::assembled::{Assembled, AssemblyError};
use crate::limits::Capacity;
use crate::port::StageKind;

/// Assembles `text`, which starts with `!!ARBvp1.0` or `!!ARBfp1.0`.
pub fn assemble(stage: StageKind, text: &[u8], capacity: &Capacity) -> Result<Assembled, AssemblyError> {
    statements::program(reader::Reader::new(stage, text)?, capacity)
        .map(|(program, counts)| Assembled { program, counts })
}
