//! A shader that has been checked, and is ready to link.

pub(crate) use super::syntax::{Qualifiers, Storage};
use crate::ir::{Block, Direction, Expr, Function};
use crate::port::StageKind;
use crate::types::{Name, Type};

/// A compiled shader. Its expressions number its own globals and functions.
#[derive(Debug)]
pub struct Shader {
    pub(crate) stage: StageKind,
    pub(crate) globals: Vec<Variable>,
    pub(crate) functions: Vec<Declared>,
    /// The initialisers of globals that are not constant.
    pub(crate) start: Block,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// Empty for one that the compiler adds.
    pub name: Name,
    pub ty: Type,
    pub qualifiers: Qualifiers,
    pub initial: Initial,
    /// For an array with no size, 1 more than the highest index.
    pub least_length: u32,
    pub is_read_only: bool,
    /// Anywhere in the text, whether or not that runs.
    pub is_written: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Initial {
    None,
    Constant(Expr),
    Computed,
}

impl Variable {
    pub fn new(name: Name, ty: Type, qualifiers: Qualifiers, is_read_only: bool) -> Self {
        Self {
            name,
            ty,
            qualifiers,
            initial: Initial::None,
            least_length: 0,
            is_read_only,
            is_written: false,
        }
    }

    /// Its type, with the size that its indices call for.
    pub fn sized_type(&self) -> Type {
        match &self.ty {
            Type::Array(element, 0) => Type::Array(element.clone(), self.least_length.max(1)),
            ty => ty.clone(),
        }
    }

    pub fn is_built_in(&self) -> bool {
        self.name.starts_with("gl_")
    }
}

/// A function that a shader declares, and may define.
#[derive(Debug)]
pub(crate) struct Declared {
    pub name: Name,
    pub parameters: Vec<Type>,
    pub directions: Vec<Direction>,
    pub constants: Vec<bool>,
    pub result: Type,
    pub definition: Option<Function>,
}

impl Declared {
    /// As a message shows it.
    pub fn signature(&self) -> String {
        signature(&self.name, &self.parameters)
    }
}

pub(crate) fn signature<'a>(name: &str, types: impl IntoIterator<Item = &'a Type>) -> String {
    format!("{name}({})", Vec::from_iter(types.into_iter().map(Type::to_string)).join(", "))
}
