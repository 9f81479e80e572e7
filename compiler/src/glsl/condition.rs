//! The preprocessor's integer expressions. A name that is no macro counts as 0.

use super::lexer::{Kind, Token, found, integer};
use crate::limits::NESTING;
use crate::log::Result;

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// None after a division by zero, which is no error in an operand that does not count.
type Number = Option<i64>;

/// Takes an expression from the start of `tokens`.
pub(super) fn evaluate(tokens: &mut &[Token]) -> Result<i64> {
    binary(tokens, 0, 0)?.ok_or_else(|| "division by zero in a directive".into())
}

fn binary(tokens: &mut &[Token], least_level: usize, depth: usize) -> Result<Number> {
    let mut left = unary(tokens, depth)?;
    while let Some((operator, rest)) = tokens.split_first()
        && let Some(level) = LEVELS.iter().position(|level| level.contains(&&*operator.text))
        && level >= least_level
    {
        *tokens = rest;
        let right = binary(tokens, level + 1, depth)?;
        left = left.and_then(|left| combine(&operator.text, left, right));
    }
    Ok(left)
}

fn combine(operator: &str, left: i64, right: Number) -> Number {
    Some(match operator {
        "||" => (left != 0 || right? != 0).into(),
        "&&" => (left != 0 && right? != 0).into(),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "==" => (left == right?).into(),
        "!=" => (left != right?).into(),
        "<" => (left < right?).into(),
        ">" => (left > right?).into(),
        "<=" => (left <= right?).into(),
        ">=" => (left >= right?).into(),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}

fn unary(tokens: &mut &[Token], depth: usize) -> Result<Number> {
    if depth > NESTING {
        return Err(format!("a directive's expression nests too deeply; the limit is {NESTING}"));
    }
    let next = tokens.split_off_first();
    let expected = || format!("expected an integer, {}", found(next, "line"));
    let token = next.ok_or_else(expected)?;
    Ok(match &*token.text {
        _ if token.kind == Kind::Word => Some(0),
        "+" => unary(tokens, depth + 1)?,
        "-" => unary(tokens, depth + 1)?.map(i64::wrapping_neg),
        "~" => unary(tokens, depth + 1)?.map(|value| !value),
        "!" => unary(tokens, depth + 1)?.map(|value| (value == 0).into()),
        "(" => match (binary(tokens, 0, depth + 1)?, tokens.split_off_first()) {
            (value, Some(close)) if close.is(")") => value,
            (_, other) => return Err(format!("expected `)`, {}", found(other, "line"))),
        },
        text => Some(integer(text).ok_or_else(expected)? as i64),
    })
}
