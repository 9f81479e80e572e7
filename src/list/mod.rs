//! Display lists.
//!
//! - this file: a list and its instructions, which run on a context `C`
//! - `compiler`: takes instructions, and bakes Begin/End pairs and array draws into `shapes`

mod compiler;
mod shapes;

pub(crate) use compiler::Compiler;
pub(crate) use shapes::{LIST, Shapes};

use crate::state::attribute::Attribute;
use crate::state::lighting::MaterialChange;
use crate::{Mode, Result};

pub(crate) struct List<C> {
    pub steps: Vec<Step<C>>,
    pub shapes: Vec<Shapes>,
}

pub(crate) enum Step<C> {
    Run(Instruction<C>),
    /// Draws a mesh of one of the list's `Shapes`.
    Draw {
        shapes: u32,
        mesh: u32,
    },
}

pub(crate) enum Instruction<C> {
    /// A current value, or with the position a vertex.
    Attribute(Attribute, [f32; 4]),
    Material(MaterialChange),
    Begin(Mode),
    End,
    /// Any other command.
    Call(Box<dyn Compilable<C>>),
}

/// What a display list can keep.
pub(crate) trait Compilable<C>: Fn(&mut C) -> Result<()> + Send + Sync + 'static {}
impl<C, F: Fn(&mut C) -> Result<()> + Send + Sync + 'static> Compilable<C> for F {}
