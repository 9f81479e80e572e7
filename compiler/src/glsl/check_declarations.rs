//! Declarations of types, variables and functions.

use super::check_expressions::{convert, expression, length};
use super::scope::{Scope, Symbol};
use super::syntax::{
    Base, Brackets, Declaration, Declarator, Parameter, Qualifiers, Routine, Specifier, Storage,
};
use super::unit::{Declared, Initial, Variable};
use crate::ir::{Direction, Expr};
use crate::limits::{MEMBERS, TEXTURE_UNITS};
use crate::log::{Place, Result};
use crate::port::StageKind;
use crate::types::{Name, Scalar, Type};

fn specified(scope: &mut Scope, Specifier { place, base, brackets }: &Specifier) -> Result<Type> {
    let ty = match base {
        Base::Keyword(ty) => ty.clone(),
        Base::Named(name) => match scope.find(name) {
            Some(Symbol::Type(ty)) => ty,
            _ => return place.fail(format!("expected a type, found `{name}`")),
        },
        Base::Struct(name, fields) => structure(scope, *place, name.as_ref(), fields)?,
    };
    if brackets.is_some() {
        place.blame(scope.language.require_120("brackets cannot follow a type"))?;
    }
    with_brackets(scope, *place, ty, brackets)
}

fn with_brackets(scope: &mut Scope, place: Place, ty: Type, brackets: &Brackets) -> Result<Type> {
    match (length(scope, brackets)?, ty) {
        (None, ty) => Ok(ty),
        (_, ty @ (Type::Array(..) | Type::Void)) => place.fail(format!("there are no arrays of `{ty}`")),
        (Some(length), ty) => place.blame(ty.array(length).within_limits()),
    }
}

/// That of a field or a parameter.
fn complete(place: Place, ty: Type) -> Result<Type> {
    match ty == Type::Void || ty.is_unsized() {
        true => place.fail(format!("`{ty}` has no size; expected a type that has one")),
        false => Ok(ty),
    }
}

fn structure(scope: &mut Scope, place: Place, name: Option<&Name>, fields: &[Declaration]) -> Result<Type> {
    let mut members: Vec<(Name, Type)> = Vec::new();
    for Declaration { specifier, declarators, .. } in fields {
        if matches!(specifier.base, Base::Struct(..)) && scope.language.is_120() {
            return specifier.place.fail("a structure is defined within another; expected it before");
        }
        let base = specified(scope, specifier)?;
        for Declarator { place, name, brackets, .. } in declarators {
            if members.len() == MEMBERS || members.iter().any(|(other, _)| other == name) {
                return place.fail(format!(
                    "the field `{name}` is one too many; expected up to {MEMBERS} with different names"
                ));
            }
            members.push((
                name.clone(),
                complete(*place, with_brackets(scope, *place, base.clone(), brackets)?)?,
            ));
        }
    }
    let ty =
        place.blame(Type::structure(name.cloned().unwrap_or("struct".into()), members).within_limits())?;
    name.map_or(Ok(()), |name| place.blame(scope.declare(name, Symbol::Type(ty.clone())))).map(|()| ty)
}

/// Gives the assignments that must run.
pub(super) fn variables(scope: &mut Scope, declaration: &Declaration) -> Result<Vec<Expr>> {
    let base = specified(scope, &declaration.specifier)?;
    let each =
        declaration.declarators.iter().map(|it| variable(scope, declaration.qualifiers, base.clone(), it));
    each.filter_map(Result::transpose).collect()
}

fn variable(
    scope: &mut Scope,
    mut qualifiers: Qualifiers,
    base: Type,
    declarator: &Declarator,
) -> Result<Option<Expr>> {
    let (Declarator { place, name, brackets, initializer }, storage) = (declarator, qualifiers.storage);
    let mut ty = with_brackets(scope, *place, base, brackets)?;
    place.blame(allow(scope, storage, &ty, initializer.is_some()))?;
    let mut value = initializer.as_ref().map(|term| expression(scope, term)).transpose()?;
    if let Some(given) = value.take() {
        if ty.is_unsized()
            && ty.without_array() == given.ty.without_array()
            && matches!(given.ty, Type::Array(_, 1..))
        {
            ty = given.ty.clone();
        }
        value = Some(convert(scope, *place, given, &complete(*place, ty.clone())?, "the initial value")?);
    }
    let is_constant = value.as_ref().is_some_and(|value| value.values().is_some());
    if !is_constant && (storage == Storage::Const || storage == Storage::Uniform && value.is_some()) {
        return place
            .fail(format!("`{name}` has no constant value; expected a constant expression after `=`"));
    }
    let is_varying_input = (storage, scope.stage()) == (Storage::Varying, StageKind::Fragment);
    let is_read_only = is_varying_input || matches!(storage, Storage::Attribute | Storage::Uniform);
    qualifiers.is_invariant |=
        scope.language.is_all_invariant && storage == Storage::Varying && !is_varying_input;
    let target = match place.blame(redeclare(scope, name, qualifiers, &ty))? {
        Some(target) => target,
        None if storage == Storage::Const && !scope.is_global() => {
            return value.map_or(Ok(None), |value| {
                place.blame(scope.declare(name, Symbol::Value(value))).map(|()| None)
            });
        }
        None => {
            let target = scope.add(Variable::new(name.clone(), ty, qualifiers, is_read_only));
            let meaning =
                value.clone().filter(|_| storage == Storage::Const).unwrap_or_else(|| target.clone());
            place.blame(scope.declare(name, Symbol::Value(meaning))).map(|()| target)?
        }
    };
    let is_global = scope.is_global();
    let (Some(value), Some(variable)) = (value, scope.variable(&target)) else { return Ok(None) };
    if is_global && is_constant {
        variable.initial = Initial::Constant(value);
        return Ok(None);
    }
    variable.initial = Initial::Computed;
    Ok(Some(target.assign(value)))
}

fn allow(scope: &Scope, storage: Storage, ty: &Type, is_initialized: bool) -> Result<()> {
    let (is_array, is_float) =
        (matches!(ty, Type::Array(..)), ty.without_array().scalar() == Some(Scalar::Float));
    let refusal = match storage {
        _ if *ty == Type::Void => "a variable is `void`; expected a type with values",
        Storage::Attribute | Storage::Uniform | Storage::Varying if !scope.is_global() => {
            "a function declares an attribute, a uniform or a varying; expected it outside functions"
        }
        _ if ty.has_sampler() && (storage != Storage::Uniform || is_initialized) => {
            "expected a sampler to be a uniform with no initial value"
        }
        Storage::Attribute if scope.stage() == StageKind::Fragment => {
            "a fragment shader has no attributes; expected `varying`"
        }
        Storage::Attribute if is_array || !is_float => {
            "expected an attribute to be a float, a vector of floats or a matrix"
        }
        Storage::Varying if !is_float => {
            "expected a varying to be a float, a vector of floats, a matrix or an array of these"
        }
        Storage::Attribute | Storage::Varying if is_initialized => {
            "an attribute or a varying has an initial value; expected `;`"
        }
        Storage::Uniform if is_initialized => {
            return scope.language.require_120("a uniform has no initial value");
        }
        _ if is_array && is_initialized => {
            return scope.language.require_120("an array has no initial value");
        }
        _ => return Ok(()),
    };
    Err(refusal.into())
}

/// Gives its size to an array that was declared with none.
fn redeclare(scope: &mut Scope, name: &Name, qualifiers: Qualifiers, ty: &Type) -> Result<Option<Expr>> {
    let (Type::Array(element, length), true, Some(Symbol::Value(earlier))) =
        (ty, scope.is_declared_here(name), scope.find(name))
    else {
        return Ok(None);
    };
    let is_open = |it: &&mut Variable| {
        it.ty == Type::Array(element.clone(), 0) && it.qualifiers.storage == qualifiers.storage
    };
    let Some(variable) = scope.variable(&earlier).filter(is_open) else { return Ok(None) };
    if (1..variable.least_length).contains(length) {
        return Err(format!(
            "`{name}` has size {length}; expected at least {}, for an earlier index",
            variable.least_length
        ));
    }
    if variable.is_built_in() && *length > TEXTURE_UNITS.into() {
        return Err(format!("`{name}` has size {length}; expected at most {TEXTURE_UNITS}"));
    }
    (variable.ty, variable.qualifiers) = (ty.clone(), qualifiers);
    Ok(Some(Expr { ty: ty.clone(), ..earlier }))
}

pub(super) fn make_invariant(scope: &mut Scope, name: &Name) -> Result<()> {
    let (is_global, symbol) = (scope.is_global(), scope.find(name));
    let variable = if let Some(Symbol::Value(value)) = symbol { scope.variable(&value) } else { None };
    match variable.filter(|it| is_global && it.qualifiers.storage == Storage::Varying && !it.is_written) {
        Some(variable) => {
            variable.qualifiers.is_invariant = true;
            Ok(())
        }
        None => Err(format!(
            "`{name}` cannot be invariant; expected a varying before its use, and outside functions"
        )),
    }
}

fn parameter_type(
    scope: &mut Scope,
    Parameter { specifier, brackets, direction, .. }: &Parameter,
) -> Result<Type> {
    let (place, base) = (specifier.place, specified(scope, specifier)?);
    let ty = complete(place, with_brackets(scope, place, base, brackets)?)?;
    match ty {
        _ if *direction == Direction::In => {}
        _ if ty.has_sampler() => return place.fail("a sampler is an output parameter; expected `in`"),
        Type::Array(..) => {
            place.blame(scope.language.require_120("an array cannot be an output parameter"))?
        }
        _ => {}
    }
    Ok(ty)
}

/// Declares a function, or finds its earlier declaration. Gives its number.
pub(super) fn prototype(scope: &mut Scope, routine: &Routine) -> Result<usize> {
    let (place, name, result) =
        (routine.result.place, routine.name.clone(), specified(scope, &routine.result)?);
    let parameters =
        routine.parameters.iter().map(|it| parameter_type(scope, it)).collect::<Result<Vec<_>>>()?;
    let (directions, constants) = routine.parameters.iter().map(|it| (it.direction, it.is_const)).unzip();
    if result.is_unsized() || result.has_sampler() {
        return place
            .fail(format!("`{name}` returns `{result}`; expected a type with a size and no sampler"));
    }
    if parameters.len() > MEMBERS {
        return place.fail(format!("`{name}` has {} parameters; the limit is {MEMBERS}", parameters.len()));
    }
    let new = Declared { name, parameters, directions, constants, result, definition: None };
    if &*new.name == "main" && (new.result != Type::Void || !new.parameters.is_empty()) {
        return place.fail(format!("found `{} {}`; expected `void main()`", new.result, new.signature()));
    }
    let earlier = scope.overloads(&new.name).find(|(_, old)| old.parameters == new.parameters);
    match earlier {
        Some((number, old))
            if (&old.result, &old.directions, &old.constants)
                == (&new.result, &new.directions, &new.constants) =>
        {
            Ok(number)
        }
        Some(_) => place.fail(format!(
            "`{}` differs from its declaration; expected the same result and qualifiers",
            new.signature()
        )),
        None => place.blame(scope.add_function(new)),
    }
}
