//! Operators, built-in functions and constructors.

use super::code::{Code, Value};
use super::declarations::{Declarations, list, shape_name};
use crate::operation::{Op, Origin, origins};
use crate::types::{Scalar, Shape, Type};

/// With `A`, `B` and `C` for the operands.
fn pattern(op: Op) -> &'static str {
    match op {
        Op::Add => "(A + B)",
        Op::Subtract => "(A - B)",
        Op::Multiply | Op::Product => "(A * B)",
        Op::Divide => "(A / B)",
        Op::Negate => "(-A)",
        Op::Less => "(A < B)",
        Op::LessEqual => "(A <= B)",
        Op::Greater => "(A > B)",
        Op::GreaterEqual => "(A >= B)",
        Op::Equal => "(A == B)",
        Op::NotEqual => "(A != B)",
        Op::Not => "(!A)",
        Op::And => "(A & B)",
        Op::Or => "(A | B)",
        Op::Radians => "radians(A)",
        Op::Degrees => "degrees(A)",
        Op::Sin => "sin(A)",
        Op::Cos => "cos(A)",
        Op::Tan => "tan(A)",
        Op::Asin => "asin(A)",
        Op::Acos => "acos(A)",
        Op::Atan => "atan(A)",
        Op::Atan2 => "atan2(A, B)",
        Op::Pow => "pow(A, B)",
        Op::Exp => "exp(A)",
        Op::Log => "log(A)",
        Op::Exp2 => "exp2(A)",
        Op::Log2 => "log2(A)",
        Op::Sqrt => "sqrt(A)",
        Op::InverseSqrt => "(1.0 / sqrt(A))",
        Op::Abs => "abs(A)",
        Op::Sign => "sign(A)",
        Op::Floor => "floor(A)",
        Op::Ceil => "ceil(A)",
        Op::Fract => "fract(A)",
        Op::Mod => "(A - B * floor(A / B))",
        Op::Min => "min(A, B)",
        Op::Max => "max(A, B)",
        // WGSL's own refuses constant bounds that cross.
        Op::Clamp => "min(max(A, B), C)",
        Op::Mix => "mix(A, B, C)",
        Op::Step => "step(A, B)",
        Op::SmoothStep => "saturate((C - A) / (B - A))",
        Op::Dx => "dpdx(A)",
        Op::Dy => "dpdy(A)",
        Op::Width => "fwidth(A)",
        Op::Select => "select(A, B, C)",
        Op::Any => "any(A)",
        Op::All => "all(A)",
        Op::Length => "length(A)",
        Op::Distance => "distance(A, B)",
        Op::Dot => "dot(A, B)",
        Op::Cross => "cross(A, B)",
        Op::Normalize => "normalize(A)",
        Op::FaceForward => "faceForward(A, B, C)",
        Op::Reflect => "reflect(A, B)",
        Op::Refract => "refract(A, B, C)",
        Op::Transpose => "transpose(A)",
        Op::Same | Op::OuterProduct => unreachable!("{op:?} depends on the type"),
    }
}

/// For scalars, where WGSL's function takes only vectors.
fn scalar_pattern(op: Op) -> &'static str {
    match op {
        Op::Dot => "(A * B)",
        Op::Normalize => "sign(A)",
        Op::FaceForward => "faceForward(vec2f(A, 0), vec2f(B, 0), vec2f(C, 0)).x",
        Op::Reflect => "reflect(vec2f(A, 0), vec2f(B, 0)).x",
        Op::Refract => "refract(vec2f(A, 0), vec2f(B, 0), C).x",
        _ => pattern(op),
    }
}

fn is_scalar(value: &Value) -> bool {
    value.ty.shape().is_some_and(Shape::is_scalar)
}

pub(super) fn apply(
    code: &mut Code,
    all: &mut Declarations,
    op: Op,
    ty: &Type,
    operands: Vec<Value>,
) -> String {
    let Some(shape) = ty.shape().filter(|_| op != Op::Same) else {
        return all.same(&operands[0].ty, &operands[0].text, &operands[1].text);
    };
    if shape.is_matrix() && (op.is_componentwise() || op == Op::OuterProduct) {
        return by_columns(code, all, op, shape, operands);
    }
    // WGSL refuses an integer divisor that it can tell is 0.
    let is_safe = |divisor: &Value| divisor.constant.as_ref().is_some_and(|values| !values.contains(&0.0));
    let hides_divisor = op == Op::Divide && shape.scalar == Scalar::Int && !is_safe(&operands[1]);
    let pattern = if is_scalar(&operands[0]) { scalar_pattern(op) } else { pattern(op) };
    let mut texts = Vec::new();
    for (n, operand) in operands.into_iter().enumerate() {
        let splat = operand.ty.shape().filter(|own| op.is_componentwise() && own.rows != shape.rows);
        let text = match op {
            Op::Divide if hides_divisor && n == 1 => code.variable(operand.text),
            Op::Mod | Op::SmoothStep => code.hold(operand).text,
            _ => operand.text,
        };
        texts.push(match splat {
            Some(own) => format!("{}({text})", shape_name(Shape { rows: shape.rows, ..own })),
            None => text,
        });
    }
    let mut text = String::new();
    for (at, letter) in pattern.char_indices() {
        text += "ABC".find(letter).map_or(&pattern[at..=at], |n| &texts[n]);
    }
    match op {
        Op::SmoothStep => format!("({0} * {0} * (3.0 - 2.0 * {0}))", code.fixed(text)),
        _ => text,
    }
}

fn by_columns(code: &mut Code, all: &mut Declarations, op: Op, shape: Shape, operands: Vec<Value>) -> String {
    let operands: Vec<_> = operands.into_iter().map(|operand| code.hold(operand)).collect();
    let column = |n: u8| {
        if op == Op::OuterProduct {
            return format!("{} * {}[{n}]", operands[0].text, operands[1].text);
        }
        let part = |whole: &Value| match is_scalar(whole) {
            true => whole.clone(),
            false => Value::new(format!("{}[{n}]", whole.text), &shape.column()),
        };
        apply(code, all, op, &shape.column(), operands.iter().map(part).collect())
    };
    format!("{}({})", shape_name(shape), list((0..shape.columns).map(column)))
}

pub(super) fn construct(code: &mut Code, all: &mut Declarations, ty: &Type, operands: Vec<Value>) -> String {
    let name = all.name(ty);
    match *ty {
        Type::Numeric(shape) => construct_numeric(code, all, shape, operands),
        // WGSL limits the length of an array's constructor.
        Type::Array(..) => {
            let whole = code.variable(format_args!("{name}()"));
            (operands.iter().enumerate())
                .for_each(|(n, it)| code.line(format_args!("{whole}[{n}] = {};", it.text)));
            whole
        }
        _ => format!("{name}({})", list(operands.into_iter().map(|operand| operand.text))),
    }
}

fn construct_numeric(code: &mut Code, all: &mut Declarations, shape: Shape, operands: Vec<Value>) -> String {
    let shapes: Vec<_> = operands.iter().filter_map(|operand| operand.ty.shape()).collect();
    let fits = shapes.iter().all(|own| !own.is_matrix() && own.scalar == shape.scalar)
        && shapes.iter().map(|own| own.components()).sum::<usize>() == shape.components();
    if !shape.is_matrix() && (fits || shapes == [Shape { scalar: shapes[0].scalar, ..shape }]) {
        return format!("{}({})", shape_name(shape), list(operands.into_iter().map(|operand| operand.text)));
    }
    let operands: Vec<_> = operands.into_iter().map(|operand| code.share(operand)).collect();
    let scalar = shape_name(Shape { columns: 1, rows: 1, ..shape });
    let component = |origin| match origin {
        Origin::Number(number) => all.number(shape.scalar, number),
        Origin::Argument(argument, n) => {
            let (Value { text, constant, .. }, rows) =
                (&operands[argument], usize::from(shapes[argument].rows));
            match constant {
                Some(values) => all.number(shape.scalar, shape.scalar.convert(values[n])),
                None if rows == 1 => format!("{scalar}({text})"),
                None if shapes[argument].is_matrix() => {
                    format!("{scalar}({text}[{}][{}])", n / rows, n % rows)
                }
                None => format!("{scalar}({text}[{n}])"),
            }
        }
    };
    let components = list(origins(shape, &shapes).into_iter().map(component));
    // What is left may be constant, though an operand that gives nothing is not.
    code.variable(format_args!("{}({components})", shape_name(shape)))
}
