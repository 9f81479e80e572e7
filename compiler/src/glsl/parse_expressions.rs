//! The grammar of expressions.

use super::cursor::Cursor;
use super::language::Word;
use super::lexer::{Kind, integer};
use super::syntax::{Base, Brackets, Form, Specifier, Term};
use crate::limits::EXPRESSION_HEIGHT;
use crate::log::{Place, Result};
use crate::types::Scalar;

fn term(place: Place, form: Form, operands: Vec<Term>) -> Result<Term> {
    let size = match &form {
        Form::Call(specifier) => specifier.brackets.as_ref().and_then(Option::as_ref),
        _ => None,
    };
    match operands.iter().chain(size).map(|operand| operand.height).max().unwrap_or(0) {
        EXPRESSION_HEIGHT.. => place.fail(format!(
            "an expression is too long; the limit is {EXPRESSION_HEIGHT} operators in a chain"
        )),
        height => Ok(Term { place, form, operands, height: height + 1 }),
    }
}

pub(super) fn expression(cursor: &mut Cursor) -> Result<Term> {
    let mut left = assignment(cursor)?;
    while cursor.peek(0) == "," {
        left = term(cursor.place(), Form::Binary(cursor.take()), vec![left, assignment(cursor)?])?;
    }
    Ok(left)
}

pub(super) fn assignment(cursor: &mut Cursor) -> Result<Term> {
    cursor.nested(|cursor| {
        let left = binary(cursor, 0)?;
        let place = cursor.place();
        match cursor.peek(0) {
            "?" => {
                cursor.take();
                let chosen = expression(cursor)?;
                cursor.expect(":")?;
                term(place, Form::Choose, vec![left, chosen, assignment(cursor)?])
            }
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "<<=" | ">>=" | "&=" | "^=" | "|=" => {
                term(place, Form::Assign(cursor.take()), vec![left, assignment(cursor)?])
            }
            _ => Ok(left),
        }
    })
}

fn level_of(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 0,
        "^^" => 1,
        "&&" => 2,
        "|" | "^" | "&" => 3,
        "==" | "!=" => 4,
        "<" | ">" | "<=" | ">=" => 5,
        "<<" | ">>" => 6,
        "+" | "-" => 7,
        "*" | "/" | "%" => 8,
        _ => return None,
    })
}

fn binary(cursor: &mut Cursor, least_level: u8) -> Result<Term> {
    let mut left = unary(cursor)?;
    while let Some(level) = level_of(cursor.peek(0)).filter(|&level| level >= least_level) {
        left = term(cursor.place(), Form::Binary(cursor.take()), vec![left, binary(cursor, level + 1)?])?;
    }
    Ok(left)
}

fn unary(cursor: &mut Cursor) -> Result<Term> {
    if matches!(cursor.peek(0), "+" | "-" | "!" | "~" | "++" | "--") {
        return term(cursor.place(), Form::Prefix(cursor.take()), vec![cursor.nested(unary)?]);
    }
    let mut operand = primary(cursor)?;
    loop {
        let place = cursor.place();
        operand = match cursor.peek(0) {
            "++" | "--" => term(place, Form::Postfix(cursor.take()), vec![operand])?,
            "[" => match brackets(cursor)? {
                Some(Some(index)) => term(place, Form::Index, vec![operand, index])?,
                _ => return place.fail("expected an index, found `]`"),
            },
            "." => {
                cursor.take();
                let name = cursor.name()?;
                let is_method = &*name == "length" && cursor.eat("(");
                if is_method {
                    cursor.expect(")")?;
                }
                term(place, if is_method { Form::Length } else { Form::Member(name) }, vec![operand])?
            }
            _ => return Ok(operand),
        };
    }
}

pub(super) fn brackets(cursor: &mut Cursor) -> Result<Brackets> {
    if !cursor.eat("[") {
        return Ok(None);
    }
    let inside = if cursor.peek(0) == "]" { None } else { Some(expression(cursor)?) };
    cursor.expect("]").map(|()| Some(inside))
}

fn primary(cursor: &mut Cursor) -> Result<Term> {
    let place = cursor.place();
    let base = match (cursor.word(0).cloned(), cursor.peek(0)) {
        (Some(Word::Name), _) => Base::Named(cursor.take()),
        (Some(Word::Type(ty)), _) => {
            cursor.take();
            Base::Keyword(ty)
        }
        (_, "true" | "false") => {
            return term(place, Form::Literal(Scalar::Bool, (&*cursor.take() == "true").into()), Vec::new());
        }
        (_, "(") => {
            cursor.take();
            let inside = expression(cursor)?;
            return cursor.expect(")").map(|()| inside);
        }
        _ if cursor.rest().first().is_some_and(|token| token.kind == Kind::Number) => {
            return term(place, number(cursor)?, Vec::new());
        }
        _ => return cursor.expected("an expression"),
    };
    match (base, brackets(cursor)?) {
        (Base::Named(name), None) if cursor.peek(0) != "(" => term(place, Form::Name(name), Vec::new()),
        (Base::Named(name), Some(Some(index))) if cursor.peek(0) != "(" => {
            term(place, Form::Index, vec![term(place, Form::Name(name), Vec::new())?, index])
        }
        (base, brackets) => {
            cursor.expect("(")?;
            term(
                place,
                Form::Call(Box::new(Specifier { place, base, brackets })),
                cursor.rest_of_brackets(assignment)?,
            )
        }
    }
}

fn number(cursor: &mut Cursor) -> Result<Form> {
    let (place, text) = (cursor.place(), cursor.take());
    if let Some(value) = integer(&text) {
        if value > u32::MAX.into() {
            cursor.log.warn(place, format_args!("`{text}` does not fit in 32 bits"));
        }
        return Ok(Form::Literal(Scalar::Int, (value as i32).into()));
    }
    let digits = text.strip_suffix(['f', 'F']).unwrap_or(&text);
    let Some(value) = digits.parse::<f32>().ok().filter(|_| digits.contains(['.', 'e', 'E'])) else {
        return place.fail(format!("expected a number, found `{text}`"));
    };
    if digits.len() < text.len() && !cursor.language.is_120() {
        cursor.log.warn(place, format_args!("`{text}` has a suffix, which GLSL 1.10 lacks"));
    }
    Ok(Form::Literal(Scalar::Float, value.into()))
}
