//! The functions of one stage's shaders, and what each calls.

use std::collections::HashMap;

use crate::glsl::Shader;
use crate::glsl::unit::Declared;
use crate::ir::{Expr, Function, Node, each_expression};
use crate::log::Result;
use crate::port::StageKind;
use crate::types::Type;

pub(super) struct Definition<'a> {
    /// The number of the shader that has it.
    pub shader: usize,
    /// None for a shader's initialisers.
    pub declared: Option<&'a Declared>,
    pub function: Function,
    /// Each call's `Node::Call` is one of these, unless it is `unresolved`.
    callees: Vec<usize>,
    unresolved: Option<&'a Declared>,
}

/// The definitions that the stage runs, and its roots: each shader's initialisers, and then `main`.
pub(super) struct Reached<'a> {
    /// With their numbers, each after all that it calls.
    pub definitions: Vec<(usize, Definition<'a>)>,
    pub roots: Vec<usize>,
}

pub(super) fn each_node(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    visit(expr);
    expr.operands.iter_mut().for_each(|operand| each_node(operand, visit));
}

pub(super) fn reach<'a>(stage: StageKind, shaders: &[&'a Shader]) -> Result<Reached<'a>> {
    let (mut all, mut numbers, mut roots) =
        (Vec::new(), HashMap::<(&str, &[Type]), usize>::new(), Vec::new());
    for (shader, own) in shaders.iter().enumerate().filter(|(_, shader)| shader.stage == stage) {
        let define = |declared, function| Definition {
            shader,
            declared,
            function,
            callees: Vec::new(),
            unresolved: None,
        };
        if !own.start.is_empty() {
            roots.push(all.len());
            all.push(define(None, Function::procedure(Vec::new(), own.start.clone())));
        }
        for (declared, function) in own.functions.iter().filter_map(|it| Some((it, it.definition.clone()?))) {
            if numbers.insert((&declared.name, &declared.parameters), all.len()).is_some() {
                return Err(format!(
                    "`{}` is defined in two {stage} shaders; expected it in one",
                    declared.signature()
                ));
            }
            all.push(define(Some(declared), function));
        }
    }
    roots.push(
        *numbers.get(&("main", &[][..])).ok_or_else(|| format!("no {stage} shader defines `void main()`"))?,
    );
    let declarations: Vec<_> = all.iter().map(|definition| definition.declared).collect();
    for Definition { shader, function, callees, unresolved, .. } in &mut all {
        let mut resolve = |expr: &mut Expr| {
            let Node::Call(callee) = &mut expr.node else { return };
            let wanted = &shaders[*shader].functions[*callee];
            let agrees =
                |found: &Declared| (&found.result, &found.directions) == (&wanted.result, &wanted.directions);
            match numbers
                .get(&(&*wanted.name, &*wanted.parameters))
                .filter(|&&it| declarations[it].is_some_and(agrees))
            {
                Some(&number) => {
                    *callee = number;
                    callees.push(number);
                }
                None => *unresolved = Some(wanted),
            }
        };
        each_expression(&mut function.body, 0, &mut |expr, _| each_node(expr, &mut resolve));
    }
    let (order, mut is_reached) = (callers_first(&all)?, vec![false; all.len()]);
    roots.iter().for_each(|&root| is_reached[root] = true);
    let (mut all, mut definitions): (Vec<_>, _) = (all.into_iter().map(Some).collect(), Vec::new());
    for number in order {
        let Some(definition) = all[number].take().filter(|_| is_reached[number]) else { continue };
        if let Some(wanted) = definition.unresolved {
            return Err(format!(
                "no {stage} shader defines `{} {}`, which is called",
                wanted.result,
                wanted.signature()
            ));
        }
        definition.callees.iter().for_each(|&callee| is_reached[callee] = true);
        definitions.push((number, definition));
    }
    definitions.reverse();
    Ok(Reached { definitions, roots })
}

fn callers_first(all: &[Definition]) -> Result<Vec<usize>> {
    let mut callers = vec![0; all.len()];
    all.iter().flat_map(|definition| &definition.callees).for_each(|&callee| callers[callee] += 1);
    let (mut order, mut done): (Vec<_>, _) =
        ((0..all.len()).filter(|&number| callers[number] == 0).collect(), 0);
    while let Some(&caller) = order.get(done) {
        done += 1;
        for &callee in &all[caller].callees {
            callers[callee] -= 1;
            order.extend((callers[callee] == 0).then_some(callee));
        }
    }
    match (0..all.len()).rev().find(|&number| callers[number] > 0).and_then(|number| all[number].declared) {
        Some(declared) => {
            Err(format!("`{}` is called in a recursion, which GLSL does not allow", declared.signature()))
        }
        None => Ok(order),
    }
}
