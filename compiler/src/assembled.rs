//! What assembling an ARB program gives.

use crate::program::Program;

/// An assembly program.
#[derive(Debug)]
pub struct Assembled {
    /// It has one stage.
    pub program: Program,
    pub counts: Counts,
}

/// What a program uses, as `GetProgramivARB` gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    pub instructions: usize,
    pub texture_instructions: usize,
    /// Those of `texture_instructions` that wait for a temporary, and 1.
    pub texture_indirections: usize,
    pub temporaries: usize,
    pub parameters: usize,
    pub attributes: usize,
    pub address_registers: usize,
}

/// Why a program was refused.
#[derive(Clone, Debug, PartialEq)]
pub struct AssemblyError {
    /// In bytes from the start.
    pub position: usize,
    /// It starts with the line.
    pub message: String,
}
