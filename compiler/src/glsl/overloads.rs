//! Which function a call means.

use super::functions::{self, BuiltIn};
use super::operators::converts;
use super::scope::Scope;
use super::unit::signature;
use crate::ir::Direction;
use crate::log::Result;
use crate::port::StageKind;
use crate::types::Type;

/// An error lists at most so many.
const LISTED: usize = 12;

pub(super) enum Callee {
    Own(usize),
    BuiltIn(BuiltIn),
    /// `ftransform`.
    Transform,
}

fn fits(arguments: &[Type], parameters: &[Type], directions: &[Direction]) -> bool {
    let passes = |(n, (given, taken))| match directions.get(n) {
        Some(Direction::Out) => converts(taken, given),
        Some(Direction::InOut) => given == taken,
        _ => converts(given, taken),
    };
    parameters.len() == arguments.len() && arguments.iter().zip(parameters).enumerate().all(passes)
}

/// An exact match comes first, and of two alike the shader's own.
pub(super) fn resolve(scope: &Scope, name: &str, arguments: &[Type]) -> Result<Callee> {
    let own = scope.overloads(name);
    if let Some((number, _)) = own.clone().find(|(_, it)| it.parameters == arguments) {
        return Ok(Callee::Own(number));
    }
    if name == "ftransform" && arguments.is_empty() && scope.stage() == StageKind::Vertex {
        return Ok(Callee::Transform);
    }
    let mut built_in = functions::overloads(name, scope.stage(), scope.language);
    let close: Vec<_> =
        own.clone().filter(|(_, it)| fits(arguments, &it.parameters, &it.directions)).collect();
    let found = match (built_in.iter().position(|it| it.parameters == arguments), &close[..]) {
        (None, &[(number, _)]) => return Ok(Callee::Own(number)),
        (None, [_, _, ..]) => {
            return Err(format!(
                "`{}` fits several functions; expected an exact match",
                signature(name, arguments)
            ));
        }
        (exact, _) => exact.or_else(|| built_in.iter().position(|it| fits(arguments, &it.parameters, &[]))),
    };
    if let Some(found) = found {
        return Ok(Callee::BuiltIn(built_in.swap_remove(found)));
    }
    let known = own.map(|(_, it)| &it.parameters).chain(built_in.iter().map(|it| &it.parameters));
    let known = Vec::from_iter(known.take(LISTED).map(|parameters| signature(name, parameters)));
    Err(match known.is_empty() {
        true => format!("the function `{name}` is not declared"),
        false => {
            format!("there is no `{}`; expected one such as {}", signature(name, arguments), known.join(", "))
        }
    })
}
