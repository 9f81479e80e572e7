//! The globals of all shaders. Those of one name are one variable within a stage, and uniforms across stages.

use std::collections::HashMap;

use crate::glsl::Shader;
use crate::glsl::unit::{Initial, Storage, Variable};
use crate::log::Result;
use crate::port::StageKind;
use crate::types::{Name, Type};

#[derive(Default)]
pub(super) struct Globals {
    /// Each array has its size.
    pub variables: Vec<Variable>,
    /// For each shader, which of those its own globals are.
    pub numbers: Vec<Vec<usize>>,
    named: HashMap<(StageKind, Name), usize>,
}

impl Globals {
    pub fn merge(shaders: &[&Shader]) -> Result<Self> {
        let (mut all, mut uniforms) = (Self::default(), HashMap::new());
        for shader in shaders {
            let mut numbers = Vec::new();
            for global in &shader.globals {
                let (key, is_uniform) =
                    ((shader.stage, global.name.clone()), global.qualifiers.storage == Storage::Uniform);
                let known = all.named.get(&key).or(uniforms.get(&global.name).filter(|_| is_uniform));
                let number =
                    known.copied().filter(|_| !global.name.is_empty()).unwrap_or(all.variables.len());
                match all.variables.get_mut(number) {
                    Some(known) => join(known, global)?,
                    None => all.variables.push(global.clone()),
                }
                all.named.insert(key, number);
                uniforms.extend(is_uniform.then(|| (global.name.clone(), number)));
                numbers.push(number);
            }
            all.numbers.push(numbers);
        }
        all.variables.iter_mut().for_each(|variable| variable.ty = variable.sized_type());
        Ok(all)
    }

    pub fn number(&self, stage: StageKind, name: &Name) -> Option<usize> {
        self.named.get(&(stage, name.clone())).copied()
    }

    pub fn is_written(&self, stage: StageKind, name: &str) -> bool {
        self.number(stage, &name.into()).is_some_and(|number| self.variables[number].is_written)
    }
}

fn join(known: &mut Variable, other: &Variable) -> Result<()> {
    let name = &other.name;
    known.least_length = known.least_length.max(other.least_length);
    known.is_written |= other.is_written;
    if let (Type::Array(element, length), Type::Array(others, other_length)) = (&known.ty, &other.ty)
        && element == others
        && (*length == 0 || *other_length == 0)
    {
        let length = length + other_length;
        if (1..known.least_length).contains(&length) {
            return Err(format!(
                "`{name}` has size {length}; expected at least {}, for another shader's index",
                known.least_length
            ));
        }
        known.ty = Type::Array(element.clone(), length);
    } else if known.ty != other.ty {
        return Err(format!(
            "`{name}` is `{}` in one shader and `{}` in another; expected one type",
            known.ty, other.ty
        ));
    }
    if known.qualifiers != other.qualifiers && !known.is_built_in() {
        return Err(format!("`{name}` has other qualifiers in another shader; expected the same"));
    }
    match (&known.initial, &other.initial) {
        (Initial::None, initial) => known.initial = initial.clone(),
        (_, Initial::None) => {}
        (Initial::Constant(one), Initial::Constant(other)) if one.node == other.node => {}
        _ => return Err(format!("`{name}` has two initial values; expected one, or equal constants")),
    }
    Ok(())
}
