//! Functions and their statements.

use super::check_declarations::{make_invariant, prototype, variables};
use super::check_expressions::{convert, expression};
use super::scope::{Scope, Symbol};
use super::syntax::{Item, Qualifiers, Repetition, Routine, Term};
use super::unit::{Shader, Variable};
use crate::ir::{Block, Expr, Function, Loop, Statement};
use crate::log::{Place, Result};
use crate::port::StageKind;
use crate::types::Type;

/// What a statement is within.
#[derive(Clone, Copy)]
struct Within<'a> {
    result: &'a Type,
    is_in_loop: bool,
}

pub(super) fn shader(mut scope: Scope, items: &[Item]) -> Result<Shader> {
    let mut start = Block::new();
    for item in items {
        statement(&mut scope, item, Within { result: &Type::Void, is_in_loop: false }, &mut start)?;
    }
    Ok(scope.finish(start))
}

fn function(scope: &mut Scope, routine: &Routine) -> Result<()> {
    let place = routine.result.place;
    if !scope.is_global() && (routine.body.is_some() || scope.language.is_120()) {
        return place.fail(format!("the function `{}` is within another; expected it outside", routine.name));
    }
    let number = prototype(scope, routine)?;
    let (Some(items), declared) = (&routine.body, scope.function(number)) else { return Ok(()) };
    if declared.definition.is_some() {
        return place.fail(format!("`{}` is defined twice", declared.signature()));
    }
    let (types, parameters, result) =
        (declared.parameters.clone(), declared.directions.clone(), declared.result.clone());
    let body = scope.within(|scope| {
        for (parameter, ty) in routine.parameters.iter().zip(types) {
            let name =
                parameter.name.as_ref().ok_or_else(|| place.error("expected a name for each parameter"))?;
            let local = scope.add(Variable::new(name.clone(), ty, Qualifiers::default(), parameter.is_const));
            place.blame(scope.declare(name, Symbol::Value(local)))?;
        }
        statements(scope, items, Within { result: &result, is_in_loop: false })
    })?;
    if result != Type::Void && !items.iter().any(returns) {
        return place.fail(format!("`{}` never returns; expected `return` with `{result}`", routine.name));
    }
    let writes = |name: &str| scope.globals().iter().any(|global| global.is_written && *global.name == *name);
    if &*routine.name == "main" && writes("gl_FragColor") && writes("gl_FragData") {
        return place.fail("both `gl_FragColor` and `gl_FragData` are written; expected one of them");
    }
    scope.function(number).definition =
        Some(Function { result, parameters, locals: scope.take_locals(), body });
    Ok(())
}

/// Whether there is a `return` anywhere in it.
fn returns(item: &Item) -> bool {
    match item {
        Item::Jump(_, word, _) => &**word == "return",
        Item::Block(items) => items.iter().any(returns),
        Item::If(arms, otherwise) => {
            arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()).any(returns)
        }
        Item::Loop(repetition) => returns(&repetition.body),
        _ => false,
    }
}

fn statements(scope: &mut Scope, items: &[Item], within: Within) -> Result<Block> {
    let mut block = Block::new();
    items.iter().try_for_each(|item| statement(scope, item, within, &mut block)).map(|()| block)
}

fn scoped(scope: &mut Scope, item: &Item, within: Within) -> Result<Block> {
    scope.within(|scope| statements(scope, std::slice::from_ref(item), within))
}

fn statement(scope: &mut Scope, item: &Item, within: Within, block: &mut Block) -> Result<()> {
    match item {
        Item::Variables(declaration) => {
            block.extend(variables(scope, declaration)?.into_iter().map(Statement::Evaluate))
        }
        Item::Function(routine) => function(scope, routine)?,
        Item::Invariant(place, names) => {
            place.blame(names.iter().try_for_each(|name| make_invariant(scope, name)))?
        }
        Item::Expression(term) => block.extend(effect(scope, term)?.map(Statement::Evaluate)),
        Item::Block(items) => {
            scope.within(|scope| items.iter().try_for_each(|item| statement(scope, item, within, block)))?
        }
        Item::If(arms, otherwise) => branch(scope, arms, otherwise.as_deref(), within, block)?,
        Item::Loop(repetition) => scope.within(|scope| repeat(scope, repetition, within, block))?,
        Item::Jump(place, word, value) => block.push(jump(scope, *place, word, value.as_ref(), within)?),
    }
    Ok(())
}

fn effect(scope: &mut Scope, term: &Term) -> Result<Option<Expr>> {
    Ok(Some(expression(scope, term)?).filter(|value| !value.is_pure))
}

fn condition(scope: &mut Scope, term: &Term) -> Result<Expr> {
    let value = expression(scope, term)?;
    convert(scope, term.place, value, &Type::BOOL, "the condition")
}

/// An arm that a constant rules out is checked and then left out, so that its uniforms are not active.
fn branch(
    scope: &mut Scope,
    arms: &[(Term, Item)],
    otherwise: Option<&Item>,
    within: Within,
    block: &mut Block,
) -> Result<()> {
    let (mut kept, mut last) = (Vec::new(), None);
    for (term, body) in arms {
        let (condition, body) = (condition(scope, term)?, scoped(scope, body, within)?);
        match condition.values() {
            _ if last.is_some() => {}
            Some([0.0]) => {}
            Some(_) => last = Some(body),
            None => kept.push((condition, body)),
        }
    }
    let otherwise = otherwise.map_or(Ok(Block::new()), |item| scoped(scope, item, within))?;
    match (kept.is_empty(), last.unwrap_or(otherwise)) {
        (true, last) => block.extend(last),
        (false, last) => block.push(Statement::If(kept, last)),
    }
    Ok(())
}

fn repeat(scope: &mut Scope, repetition: &Repetition, within: Within, block: &mut Block) -> Result<()> {
    let Repetition { start, tests_first, step, body, .. } = repetition;
    start.iter().try_for_each(|start| statement(scope, start, within, block))?;
    let condition = match &repetition.condition {
        Some(Item::Expression(term)) => condition(scope, term)?,
        Some(Item::Variables(declaration)) => {
            let value = variables(scope, declaration)?.remove(0);
            convert(scope, declaration.specifier.place, value, &Type::BOOL, "the condition")?
        }
        _ => Expr::bool(true),
    };
    let step = step.as_ref().map(|term| effect(scope, term)).transpose()?.flatten();
    let within = Within { is_in_loop: true, ..within };
    let body = statements(scope, std::slice::from_ref(body), within)?;
    block.push(Statement::Loop(Box::new(Loop { condition, tests_first: *tests_first, body, step })));
    Ok(())
}

fn jump(
    scope: &mut Scope,
    place: Place,
    word: &str,
    value: Option<&Term>,
    within: Within,
) -> Result<Statement> {
    match (word, value, within.result) {
        ("break" | "continue", ..) if !within.is_in_loop => {
            place.fail(format!("`{word}` is out of place; expected it in a loop"))
        }
        ("break", ..) => Ok(Statement::Break),
        ("continue", ..) => Ok(Statement::Continue),
        ("discard", ..) if scope.stage() == StageKind::Vertex => {
            place.fail("`discard` is out of place; expected it in a fragment shader")
        }
        ("discard", ..) => Ok(Statement::Discard),
        (_, None, Type::Void) => Ok(Statement::Return(None)),
        (_, None, result) => place.fail(format!("`return` has no value; expected `{result}`")),
        (_, Some(_), Type::Void) => place.fail("`return` has a value in a `void` function; expected `;`"),
        (_, Some(term), result) => {
            let value = expression(scope, term)?;
            convert(scope, place, value, result, "the returned value")
                .map(|value| Statement::Return(Some(value)))
        }
    }
}
