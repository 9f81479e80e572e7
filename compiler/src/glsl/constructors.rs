//! Constructors of scalars, vectors and matrices.

use super::language::Language;
use crate::ir::Expr;
use crate::log::Result;
use crate::types::{Shape, Type};

pub(super) fn numeric(shape: Shape, arguments: Vec<Expr>, language: Language) -> Result<Expr> {
    let (ty, needed) = (Type::Numeric(shape), shape.components());
    let shape_of = |argument: &Expr| {
        argument
            .ty
            .shape()
            .ok_or_else(|| format!("`{ty}` is made from `{}`; expected numbers or booleans", argument.ty))
    };
    let shapes = arguments.iter().map(shape_of).collect::<Result<Vec<_>>>()?;
    let given: usize = shapes.iter().map(|shape| shape.components()).sum();
    match shapes[..] {
        [only] if only.is_scalar() => {}
        [only] if only.is_matrix() && shape.is_matrix() => {
            language.require_120("a matrix cannot be made from a matrix")?
        }
        _ if shape.is_matrix() && shapes.iter().any(|shape| shape.is_matrix()) => {
            return Err(format!("`{ty}` is made from a matrix and more; expected the matrix alone"));
        }
        [.., last] if given >= needed && given - last.components() < needed => {}
        _ => return Err(format!("`{ty}` is made from {given} components; expected {needed}")),
    }
    Ok(Expr::construct(ty, arguments))
}
