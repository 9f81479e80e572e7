//! A shader as it is written.

use crate::ir::Direction;
use crate::log::Place;
use crate::types::{Name, Scalar, Type};

pub(super) struct Term {
    pub place: Place,
    pub form: Form,
    pub operands: Vec<Term>,
    pub height: u32,
}

pub(super) enum Form {
    Literal(Scalar, f64),
    Name(Name),
    /// Before its operand.
    Prefix(Name),
    Postfix(Name),
    Binary(Name),
    Assign(Name),
    Choose,
    Index,
    Member(Name),
    Length,
    /// Of a function, or a constructor.
    Call(Box<Specifier>),
}

/// The brackets after a type or a name, and what is in them.
pub(super) type Brackets = Option<Option<Term>>;

pub(super) struct Specifier {
    pub place: Place,
    pub base: Base,
    pub brackets: Brackets,
}

pub(super) enum Base {
    Keyword(Type),
    Named(Name),
    Struct(Option<Name>, Vec<Declaration>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Storage {
    #[default]
    Plain,
    Const,
    Attribute,
    Uniform,
    Varying,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Qualifiers {
    pub storage: Storage,
    pub is_invariant: bool,
    pub is_centroid: bool,
}

pub(super) struct Declaration {
    pub qualifiers: Qualifiers,
    pub specifier: Specifier,
    pub declarators: Vec<Declarator>,
}

pub(super) struct Declarator {
    pub place: Place,
    pub name: Name,
    pub brackets: Brackets,
    pub initializer: Option<Term>,
}

pub(super) struct Parameter {
    pub direction: Direction,
    pub is_const: bool,
    pub specifier: Specifier,
    pub name: Option<Name>,
    pub brackets: Brackets,
}

pub(super) struct Routine {
    pub name: Name,
    pub result: Specifier,
    pub parameters: Vec<Parameter>,
    pub body: Option<Vec<Item>>,
}

/// A statement, or what stands outside functions.
pub(super) enum Item {
    Variables(Box<Declaration>),
    Function(Box<Routine>),
    Invariant(Place, Vec<Name>),
    Expression(Term),
    Block(Vec<Item>),
    If(Vec<(Term, Item)>, Option<Box<Item>>),
    Loop(Box<Repetition>),
    /// `break`, `continue`, `discard` or `return`.
    Jump(Place, Name, Option<Term>),
}

pub(super) struct Repetition {
    pub start: Option<Item>,
    /// An expression, or the declaration of one variable.
    pub condition: Option<Item>,
    pub tests_first: bool,
    pub step: Option<Term>,
    pub body: Item,
}
