//! The locations of attributes.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::gather::Gathered;
use super::globals::Globals;
use crate::glsl::unit::Storage;
use crate::ir::{Expr, Home};
use crate::limits::ATTRIBUTES;
use crate::log::Result;
use crate::port::{Port, StageKind};
use crate::program::Attribute;

/// Gives each its location, and lists those that are active.
pub(super) fn place(
    stage: &mut Gathered,
    globals: &Globals,
    bound: &HashMap<String, u8>,
) -> Result<Vec<Attribute>> {
    // In the order of their declarations, which programs that bind none expect.
    let used = (0..globals.variables.len()).filter_map(|number| stage.find(number));
    let (mut attributes, mut values) = (Vec::new(), Vec::new());
    for used in used.filter(|used| used.variable.qualifiers.storage == Storage::Attribute) {
        let (name, Some(shape)) = (used.variable.name.to_string(), used.variable.ty.shape()) else {
            continue;
        };
        attributes.push(Attribute {
            location: bound.get(&name).copied().filter(|_| !is_built_in(&name)),
            name,
            shape,
        });
        values.push(used.value.clone());
    }
    let too_many = |name: &str| {
        format!(
            "the attribute `{name}` does not fit; the limit is {ATTRIBUTES} locations, with the built-in ones"
        )
    };
    let bits =
        |attribute: &Attribute, first: u8| ((1_u64 << attribute.shape.columns) - 1) << first.min(ATTRIBUTES);
    let has_vertex = globals
        .number(StageKind::Vertex, &"gl_Vertex".into())
        .is_some_and(|number| stage.find(number).is_some());
    let mut taken = attributes
        .iter()
        .filter_map(|it| Some(bits(it, it.location?)))
        .fold(u64::from(has_vertex), |all, own| all | own);
    let mut free: Vec<_> =
        attributes.iter_mut().filter(|it| it.location.is_none() && !is_built_in(&it.name)).collect();
    free.sort_by_key(|attribute| Reverse(attribute.shape.columns));
    for attribute in free {
        let first = (0..ATTRIBUTES)
            .find(|&first| taken & bits(attribute, first) == 0)
            .ok_or_else(|| too_many(&attribute.name))?;
        taken |= bits(attribute, first);
        attribute.location = Some(first);
    }
    let conventional =
        attributes.iter().filter(|it| is_built_in(&it.name) && it.name != "gl_Vertex").count() as u32;
    for (attribute, value) in attributes.iter().zip(values) {
        let Some(first) = attribute.location else { continue };
        if bits(attribute, first) >> ATTRIBUTES != 0
            || (taken | 1).count_ones() + conventional > ATTRIBUTES.into()
        {
            return Err(too_many(&attribute.name));
        }
        let port =
            |location| Home::Input(if location == 0 { Port::Position } else { Port::Generic(location) });
        let column =
            |n| stage.module.port(port(first + n)).swizzle(&[0, 1, 2, 3][..attribute.shape.rows.into()]);
        let whole =
            Expr::construct(value.ty.clone(), Vec::from_iter((0..attribute.shape.columns).map(column)));
        stage.before.push(value.set(whole));
    }
    Ok(attributes)
}

fn is_built_in(name: &str) -> bool {
    name.starts_with("gl_")
}
