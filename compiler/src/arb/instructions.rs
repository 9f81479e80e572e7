//! What each instruction computes.

use crate::ir::Expr;
use crate::operation::Op::{self, *};
use crate::port::StageKind;
use crate::types::{Scalar, Type};

/// The operands of an instruction, with `v` for a vector and `s` for a scalar. `x` is an extended swizzle, and
/// `t` a texture.
pub(super) fn operands(name: &str, stage: StageKind) -> Option<&'static str> {
    Some(match (name, stage) {
        ("ABS" | "FLR" | "FRC" | "LIT" | "MOV", _) | ("KIL", StageKind::Fragment) => "v",
        ("EX2" | "LG2" | "RCP" | "RSQ", _) | ("ARL" | "EXP" | "LOG", StageKind::Vertex) => "s",
        ("COS" | "SCS" | "SIN", StageKind::Fragment) => "s",
        ("POW", _) => "ss",
        (
            "ADD" | "DP3" | "DP4" | "DPH" | "DST" | "MAX" | "MIN" | "MUL" | "SGE" | "SLT" | "SUB" | "XPD",
            _,
        ) => "vv",
        ("MAD", _) | ("CMP" | "LRP", StageKind::Fragment) => "vvv",
        ("SWZ", _) => "x",
        ("TEX" | "TXB" | "TXP", StageKind::Fragment) => "vt",
        _ => return None,
    })
}

/// An operation on floats, whose result is as large as its first operand.
pub(super) fn each<const N: usize>(op: Op, operands: [Expr; N]) -> Expr {
    Expr::apply(op, operands[0].ty.clone(), operands)
}

pub(super) fn compare(op: Op, left: Expr, right: Expr) -> Expr {
    Expr::apply(op, left.ty.with_scalar(Scalar::Bool), [left, right])
}

pub(super) fn saturated(value: Expr) -> Expr {
    each(Clamp, [value, Expr::float(0.0), Expr::float(1.0)])
}

/// To the power of 0 all is 1, and 0 to any higher power is 0.
fn power(base: Expr, exponent: Expr) -> Expr {
    let is_zero = compare(Equal, exponent.clone(), Expr::float(0.0));
    each(Select, [each(Pow, [base, exponent]), Expr::float(1.0), is_zero])
}

/// The result, as a vector or as one number for all components. `operands` are cheap to repeat.
pub(super) fn compute(name: &str, operands: &[Expr]) -> Expr {
    let ([a, b, c], number) = ([0, 1, 2].map(|n| move || operands[n].clone()), Expr::float);
    let (part, vector) =
        (|value: Expr, n: u8| value.swizzle(&[n]), |parts: &[Expr]| Expr::construct(Type::VEC4, parts));
    let (xyz, dot) = (|value: Expr| value.swizzle(&[0, 1, 2]), |a, b| Expr::apply(Dot, Type::FLOAT, [a, b]));
    match name {
        "ABS" => each(Abs, [a()]),
        "ADD" => each(Add, [a(), b()]),
        "ARL" => each(Floor, [a()]).converted(Scalar::Int),
        "CMP" => each(Select, [c(), b(), compare(Less, a(), number(0.0))]),
        "COS" => each(Cos, [a()]),
        "DP3" => dot(xyz(a()), xyz(b())),
        "DP4" => dot(a(), b()),
        "DPH" => dot(vector(&[xyz(a()), number(1.0)]), b()),
        "DST" => {
            vector(&[number(1.0), each(Multiply, [part(a(), 1), part(b(), 1)]), part(a(), 2), part(b(), 3)])
        }
        "EX2" => each(Exp2, [a()]),
        "EXP" => {
            vector(&[each(Exp2, [each(Floor, [a()])]), each(Fract, [a()]), each(Exp2, [a()]), number(1.0)])
        }
        "FLR" => each(Floor, [a()]),
        "FRC" => each(Fract, [a()]),
        "LG2" => each(Log2, [a()]),
        "LIT" => {
            let [diffuse, highlight] = [0, 1].map(|n| each(Max, [part(a(), n), number(0.0)]));
            let specular = power(highlight, each(Clamp, [part(a(), 3), number(-128.0), number(128.0)]));
            let specular = each(Select, [number(0.0), specular, compare(Greater, part(a(), 0), number(0.0))]);
            vector(&[number(1.0), diffuse, specular, number(1.0)])
        }
        "LOG" => {
            let logarithm = each(Log2, [each(Abs, [a()])]);
            let exponent = each(Floor, [logarithm.clone()]);
            vector(&[
                exponent.clone(),
                each(Divide, [each(Abs, [a()]), each(Exp2, [exponent])]),
                logarithm,
                number(1.0),
            ])
        }
        "LRP" => each(Mix, [c(), b(), a()]),
        "MAD" => each(Add, [each(Multiply, [a(), b()]), c()]),
        "MAX" => each(Max, [a(), b()]),
        "MIN" => each(Min, [a(), b()]),
        "MUL" => each(Multiply, [a(), b()]),
        "POW" => power(a(), b()),
        "RCP" => each(Divide, [number(1.0), a()]),
        "RSQ" => each(InverseSqrt, [each(Abs, [a()])]),
        "SCS" => vector(&[each(Cos, [a()]), each(Sin, [a()]), number(0.0), number(1.0)]),
        "SGE" => compare(GreaterEqual, a(), b()).converted(Scalar::Float),
        "SIN" => each(Sin, [a()]),
        "SLT" => compare(Less, a(), b()).converted(Scalar::Float),
        "SUB" => each(Subtract, [a(), b()]),
        "XPD" => vector(&[each(Cross, [xyz(a()), xyz(b())]), number(1.0)]),
        _ => a(),
    }
}
