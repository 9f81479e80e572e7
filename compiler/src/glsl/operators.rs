//! Which types the operators take, and what they give. An error here has no place yet.

use crate::ir::{Expr, Node};
use crate::log::Result;
use crate::operation::Op;
use crate::types::{Scalar, Shape, Type};

/// Whether a value of `from` may stand for one of `to`, as an integer may for a float.
pub(super) fn converts(from: &Type, to: &Type) -> bool {
    from == to || from.scalar() == Some(Scalar::Int) && from.with_scalar(Scalar::Float) == *to
}

fn number_shape(ty: &Type) -> Option<Shape> {
    ty.shape().filter(|shape| shape.scalar != Scalar::Bool)
}

fn reserved<T>(operator: &str) -> Result<T> {
    Err(format!("the operator `{operator}` is reserved; GLSL has it from 1.30"))
}

/// The operation and the result of `+`, `-`, `*` or `/`.
pub(super) fn arithmetic(operator: &str, left: &Type, right: &Type) -> Result<(Op, Type)> {
    let op = match operator {
        "+" => Op::Add,
        "-" => Op::Subtract,
        "*" => Op::Multiply,
        "/" => Op::Divide,
        _ => return reserved(operator),
    };
    let result = match (number_shape(left), number_shape(right)) {
        (Some(a), Some(b)) if a.scalar != b.scalar => None,
        (Some(a), Some(_)) if a.is_scalar() => Some((op, right.clone())),
        (Some(_), Some(b)) if b.is_scalar() => Some((op, left.clone())),
        (Some(a), Some(b)) if op == Op::Multiply && a.is_matrix() => {
            (a.columns == b.rows).then(|| (Op::Product, Type::matrix(b.columns, a.rows)))
        }
        (Some(a), Some(b)) if op == Op::Multiply && b.is_matrix() => {
            (a.rows == b.rows).then(|| (Op::Product, Type::floats(b.columns)))
        }
        (Some(a), Some(b)) => (a == b).then(|| (op, left.clone())),
        _ => None,
    };
    result.ok_or_else(|| {
        format!("`{operator}` is given `{left}` and `{right}`; expected numbers whose sizes fit")
    })
}

pub(super) fn binary(operator: &str, left: Expr, right: Expr) -> Result<Expr> {
    let (ty, is_alike) = (left.ty.clone(), left.ty == right.ty);
    let refuse =
        |expected: &str| Err(format!("`{operator}` is given `{ty}` and `{}`; expected {expected}", right.ty));
    let op = match operator {
        "," => return Ok(Expr::new(right.ty.clone(), Node::Sequence, vec![left, right])),
        "==" | "!=" if !is_alike || ty == Type::Void || ty.has_sampler() => {
            return refuse("two values of one type, with no sampler");
        }
        "==" => Op::Same,
        "!=" => {
            return Ok(Expr::apply(Op::Not, Type::BOOL, [Expr::apply(Op::Same, Type::BOOL, [left, right])]));
        }
        "<" | ">" | "<=" | ">=" if !is_alike || !number_shape(&ty).is_some_and(Shape::is_scalar) => {
            return refuse("two `int` or two `float`");
        }
        "<" => Op::Less,
        ">" => Op::Greater,
        "<=" => Op::LessEqual,
        ">=" => Op::GreaterEqual,
        "&&" | "||" | "^^" if !is_alike || ty != Type::BOOL => return refuse("two `bool`"),
        "&&" if !right.is_pure => {
            return Ok(Expr::new(ty, Node::Choose, vec![left, right, Expr::bool(false)]));
        }
        "||" if !right.is_pure => {
            return Ok(Expr::new(ty, Node::Choose, vec![left, Expr::bool(true), right]));
        }
        "&&" => Op::And,
        "||" => Op::Or,
        "^^" => Op::NotEqual,
        _ => return arithmetic(operator, &ty, &right.ty).map(|(op, ty)| Expr::apply(op, ty, [left, right])),
    };
    Ok(Expr::apply(op, Type::BOOL, [left, right]))
}

/// `is_postfix` matters to `++` and `--`.
pub(super) fn unary(operator: &str, operand: Expr, is_postfix: bool) -> Result<Expr> {
    let ty = operand.ty.clone();
    match (operator, number_shape(&ty)) {
        ("~", _) => reserved(operator),
        ("!", _) if ty == Type::BOOL => Ok(Expr::apply(Op::Not, ty, [operand])),
        ("!", _) => Err(format!("`!` is given `{ty}`; expected `bool`")),
        (_, None) => Err(format!("`{operator}` is given `{ty}`; expected numbers")),
        // A constructor, so that it cannot be assigned to.
        ("+", _) => Ok(Expr::construct(ty, [operand])),
        ("-", _) => Ok(Expr::apply(Op::Negate, ty, [operand])),
        (_, Some(shape)) => {
            let op = Some(if operator == "++" { Op::Add } else { Op::Subtract });
            Ok(Expr::new(
                ty,
                Node::Assign { op, gives_old: is_postfix },
                vec![operand, Expr::int(1).converted(shape.scalar)],
            ))
        }
    }
}

/// A field of a structure, or components of a vector.
pub(super) fn member(whole: Expr, name: &str) -> Result<Expr> {
    let fields = whole.ty.fields();
    if let Some(n) = fields.iter().position(|field| *field.name == *name) {
        return Ok(Expr::new(fields[n].ty.clone(), Node::Field(n), vec![whole]));
    }
    let Some(shape) = whole.ty.shape().filter(|shape| shape.is_vector()) else {
        return Err(format!("`{}` has no field `{name}`", whole.ty));
    };
    let sets = ["xyzw", "rgba", "stpq"].map(|set| &set[..shape.rows.into()]);
    let picks =
        |set: &&str| name.chars().map(|letter| Some(set.find(letter)? as u8)).collect::<Option<Vec<_>>>();
    match sets.iter().find_map(picks) {
        Some(picks) if picks.len() <= 4 => Ok(whole.swizzle(&picks)),
        _ => Err(format!(
            "`{}` has no components `{name}`; expected up to 4 letters of one of {}",
            whole.ty,
            sets.join(", ")
        )),
    }
}
