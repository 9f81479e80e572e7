//! The grammar of declarations and statements.

use super::cursor::Cursor;
use super::language::Word;
use super::parse_expressions::{assignment, brackets, expression};
use super::syntax::{
    Base, Declaration, Declarator, Item, Parameter, Qualifiers, Repetition, Routine, Specifier, Storage, Term,
};
use crate::ir::Direction;
use crate::log::Result;

const STORAGES: [(&str, Storage); 4] = [
    ("const", Storage::Const),
    ("attribute", Storage::Attribute),
    ("uniform", Storage::Uniform),
    ("varying", Storage::Varying),
];

pub(super) fn items(mut cursor: Cursor) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    while !cursor.rest().is_empty() {
        if cursor.eat(";") {
            cursor.log.warn(cursor.place(), "a `;` that ends nothing is ignored");
        } else {
            items.push(declaration(&mut cursor)?);
        }
    }
    Ok(items)
}

/// Whether a type comes next, and is no constructor.
fn starts_declaration(cursor: &Cursor) -> bool {
    let mut after_type = 1;
    if cursor.peek(1) == "[" && matches!(cursor.word(0), Some(Word::Name | Word::Type(_))) {
        let mut open = 0;
        let closes = cursor.rest()[1..].iter().position(|token| {
            open += i32::from(token.is("[")) - i32::from(token.is("]"));
            open == 0
        });
        after_type = closes.map_or(1, |at| at + 2);
    }
    match cursor.word(0) {
        Some(Word::Name) => cursor.word(after_type).is_some(),
        Some(Word::Type(_)) => cursor.peek(after_type) != "(",
        Some(Word::Keyword) => {
            matches!(cursor.peek(0), "struct" | "invariant" | "centroid")
                || STORAGES.iter().any(|(word, _)| *word == cursor.peek(0))
        }
        _ => false,
    }
}

fn qualifiers(cursor: &mut Cursor) -> Result<Qualifiers> {
    let [is_invariant, is_centroid] =
        ["invariant", "centroid"].map(|word| cursor.language.is_120() && cursor.eat(word));
    if (is_invariant || is_centroid) && cursor.peek(0) != "varying" {
        return cursor.expected("`varying`");
    }
    let storage = STORAGES
        .into_iter()
        .find(|(word, _)| cursor.eat(word))
        .map_or(Storage::Plain, |(_, storage)| storage);
    Ok(Qualifiers { storage, is_invariant, is_centroid })
}

fn specifier(cursor: &mut Cursor) -> Result<Specifier> {
    let place = cursor.place();
    let base = match cursor.word(0).cloned() {
        Some(Word::Name) => Base::Named(cursor.take()),
        Some(Word::Type(ty)) => {
            cursor.take();
            Base::Keyword(ty)
        }
        _ if cursor.eat("struct") => Base::Struct(cursor.optional_name(), cursor.nested(fields)?),
        _ => return cursor.expected("a type"),
    };
    Ok(Specifier { place, base, brackets: brackets(cursor)? })
}

fn fields(cursor: &mut Cursor) -> Result<Vec<Declaration>> {
    cursor.expect("{")?;
    let mut fields = Vec::new();
    while fields.is_empty() || !cursor.eat("}") {
        let (qualifiers, specifier) = (Qualifiers::default(), specifier(cursor)?);
        fields.push(Declaration { qualifiers, specifier, declarators: cursor.list(bare_declarator)? });
        cursor.expect(";")?;
    }
    Ok(fields)
}

fn bare_declarator(cursor: &mut Cursor) -> Result<Declarator> {
    Ok(Declarator {
        place: cursor.place(),
        name: cursor.name()?,
        brackets: brackets(cursor)?,
        initializer: None,
    })
}

fn declarator(cursor: &mut Cursor) -> Result<Declarator> {
    let bare = bare_declarator(cursor)?;
    Ok(Declarator { initializer: cursor.eat("=").then(|| assignment(cursor)).transpose()?, ..bare })
}

fn declaration(cursor: &mut Cursor) -> Result<Item> {
    let place = cursor.place();
    if cursor.language.is_120() && cursor.word(1) == Some(&Word::Name) && cursor.eat("invariant") {
        let names = cursor.list(Cursor::name)?;
        return cursor.expect(";").map(|()| Item::Invariant(place, names));
    }
    let (qualifiers, specifier) = (qualifiers(cursor)?, specifier(cursor)?);
    if cursor.peek(1) == "(" && cursor.peek(0) != ";" {
        if qualifiers != Qualifiers::default() {
            return place.fail("a function's result has a qualifier; expected only its type");
        }
        return routine(cursor, specifier);
    }
    let declarators = if cursor.peek(0) == ";" { Vec::new() } else { cursor.list(declarator)? };
    cursor.expect(";").map(|()| Item::Variables(Box::new(Declaration { qualifiers, specifier, declarators })))
}

fn routine(cursor: &mut Cursor, result: Specifier) -> Result<Item> {
    let name = cursor.name()?;
    cursor.expect("(")?;
    let parameters = cursor.rest_of_brackets(parameter)?;
    let body = if cursor.eat(";") { None } else { Some(block(cursor)?) };
    Ok(Item::Function(Box::new(Routine { name, result, parameters, body })))
}

fn parameter(cursor: &mut Cursor) -> Result<Parameter> {
    let (place, is_const) = (cursor.place(), cursor.eat("const"));
    let directions = [("in", Direction::In), ("out", Direction::Out), ("inout", Direction::InOut)];
    let direction =
        directions.into_iter().find(|(word, _)| cursor.eat(word)).map_or(Direction::In, |(_, it)| it);
    if is_const && direction != Direction::In {
        return place.fail("a `const` parameter is an output; expected `in`");
    }
    Ok(Parameter {
        direction,
        is_const,
        specifier: specifier(cursor)?,
        name: cursor.optional_name(),
        brackets: brackets(cursor)?,
    })
}

fn block(cursor: &mut Cursor) -> Result<Vec<Item>> {
    cursor.expect("{")?;
    let mut items = Vec::new();
    while !cursor.eat("}") {
        if cursor.rest().is_empty() {
            return cursor.expected("`}`");
        }
        items.push(statement(cursor)?);
    }
    Ok(items)
}

fn statement(cursor: &mut Cursor) -> Result<Item> {
    cursor.nested(|cursor| match cursor.peek(0) {
        "{" => block(cursor).map(Item::Block),
        "if" => branch(cursor),
        "for" | "while" | "do" => repetition(cursor).map(|it| Item::Loop(Box::new(it))),
        "break" | "continue" | "discard" | "return" => {
            let (place, word) = (cursor.place(), cursor.take());
            let value = if &*word == "return" {
                optional_expression(cursor, ";")?
            } else {
                cursor.expect(";").map(|()| None)?
            };
            Ok(Item::Jump(place, word, value))
        }
        _ => simple_statement(cursor),
    })
}

fn simple_statement(cursor: &mut Cursor) -> Result<Item> {
    if starts_declaration(cursor) {
        return declaration(cursor);
    }
    Ok(optional_expression(cursor, ";")?.map_or(Item::Block(Vec::new()), Item::Expression))
}

fn optional_expression(cursor: &mut Cursor, end: &str) -> Result<Option<Term>> {
    let value = (cursor.peek(0) != end).then(|| expression(cursor)).transpose()?;
    cursor.expect(end).map(|()| value)
}

fn in_brackets<T>(cursor: &mut Cursor, parse: fn(&mut Cursor) -> Result<T>) -> Result<T> {
    cursor.expect("(")?;
    let inside = parse(cursor)?;
    cursor.expect(")").map(|()| inside)
}

/// A chain of `else if` is flat, so it may have any length.
fn branch(cursor: &mut Cursor) -> Result<Item> {
    let mut arms = Vec::new();
    while cursor.eat("if") {
        arms.push((in_brackets(cursor, expression)?, statement(cursor)?));
        if !cursor.eat("else") {
            return Ok(Item::If(arms, None));
        }
    }
    Ok(Item::If(arms, Some(Box::new(statement(cursor)?))))
}

fn condition(cursor: &mut Cursor) -> Result<Item> {
    if !starts_declaration(cursor) {
        return expression(cursor).map(Item::Expression);
    }
    let (qualifiers, specifier, declarator) =
        (Qualifiers::default(), specifier(cursor)?, declarator(cursor)?);
    if declarator.initializer.is_none() {
        return cursor.expected("`=`");
    }
    Ok(Item::Variables(Box::new(Declaration { qualifiers, specifier, declarators: vec![declarator] })))
}

fn repetition(cursor: &mut Cursor) -> Result<Repetition> {
    if cursor.eat("do") {
        let body = statement(cursor)?;
        cursor.expect("while")?;
        let condition = Some(Item::Expression(in_brackets(cursor, expression)?));
        return cursor.expect(";").map(|()| Repetition {
            start: None,
            condition,
            tests_first: false,
            step: None,
            body,
        });
    }
    let (start, condition, step) = if &*cursor.take() == "while" {
        (None, Some(in_brackets(cursor, condition)?), None)
    } else {
        cursor.expect("(")?;
        let start = simple_statement(cursor)?;
        let condition = (cursor.peek(0) != ";").then(|| condition(cursor)).transpose()?;
        cursor.expect(";")?;
        (Some(start), condition, optional_expression(cursor, ")")?)
    };
    Ok(Repetition { start, condition, tests_first: true, step, body: statement(cursor)? })
}
