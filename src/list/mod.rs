//! Display lists.
//!
//! - this file: a list and its instructions
//! - `compiler`: takes instructions, and bakes neighbouring Begin/End pairs into a `mesh`

mod compiler;
mod mesh;

pub(crate) use compiler::Compiler;
pub(crate) use mesh::ListMesh;

use crate::Mode;
use crate::context::Compilable;
use crate::state::attribute::Attribute;

/// What an error says that memory ran out for.
pub(crate) const LIST: &str = "a display list";

pub(crate) struct List {
    pub instructions: Vec<Instruction>,
}

pub(crate) enum Instruction {
    /// A current value, or with the position a vertex.
    Attribute(Attribute, [f32; 4]),
    Begin(Mode),
    End,
    Mesh(Box<ListMesh>),
    /// Any other command.
    Call(Box<dyn Compilable>),
}
