//! A stage's functions and globals, numbered as a module has them.

use std::collections::HashMap;

use super::block::Block;
use super::calls::{Reached, reach};
use super::globals::Globals;
use crate::glsl::Shader;
use crate::glsl::unit::{Storage, Variable};
use crate::ir::{self, Expr, Home, Module, Node, Statement, each_expression};
use crate::limits::{CALL_HEIGHT, OPERATIONS};
use crate::log::Result;
use crate::port::StageKind;
use crate::types::Type;

/// A global that the stage uses.
pub(super) struct Used<'a> {
    pub variable: &'a Variable,
    pub value: Expr,
    /// A bit for each of an array's first elements that may be used.
    pub elements: u32,
}

pub(super) struct Gathered<'a> {
    pub stage: StageKind,
    pub module: Module,
    /// In the module's order, which has them first.
    pub used: Vec<Used<'a>>,
    /// What the stage does before `calls`, and after.
    pub before: ir::Block,
    pub calls: ir::Block,
    pub after: ir::Block,
    /// For each of `Globals::variables`, its place in `used`.
    places: HashMap<usize, usize>,
}

/// What a function comes to once its calls are replaced by their functions.
#[derive(Clone, Copy, Default)]
struct Extent {
    operations: u64,
    height: u32,
}

struct Renumbering<'a, 'b> {
    gathered: &'b mut Gathered<'a>,
    globals: &'a Globals,
    shader: usize,
    locals: &'b [Type],
    functions: &'b HashMap<usize, (usize, Extent)>,
    extent: Extent,
}

impl<'a> Gathered<'a> {
    /// None if no shader is for that stage.
    pub fn new(
        stage: StageKind,
        shaders: &[&Shader],
        globals: &'a Globals,
        block: &mut Block,
    ) -> Result<Option<Self>> {
        if shaders.iter().all(|shader| shader.stage != stage) {
            return Ok(None);
        }
        let Reached { definitions, roots } = reach(stage, shaders)?;
        let (module, used, before, calls, after, places) = Default::default();
        let (mut gathered, mut functions) =
            (Self { stage, module, used, before, calls, after, places }, HashMap::new());
        for (number, definition) in definitions {
            let (mut function, shader) = (definition.function, definition.shader);
            let extent =
                Extent { operations: function.locals.iter().map(|ty| ty.rows() as u64).sum(), height: 0 };
            let mut walk = Renumbering {
                gathered: &mut gathered,
                globals,
                shader,
                locals: &function.locals,
                functions: &functions,
                extent,
            };
            each_expression(&mut function.body, 1, &mut |expr, depth| walk.expression(expr, depth));
            let extent = walk.extent;
            if extent.operations > OPERATIONS {
                return Err(format!(
                    "the {stage} stage is too long with its calls written out; the limit is {OPERATIONS} operations"
                ));
            }
            if extent.height > CALL_HEIGHT {
                return Err(format!(
                    "the {stage} stage's calls nest too deeply; the limit is {CALL_HEIGHT} levels of expressions"
                ));
            }
            functions.insert(number, (gathered.module.functions.len(), extent));
            gathered.module.functions.push(function);
            gathered.module.height = gathered.module.height.max(extent.height);
        }
        let call =
            |root| Statement::Evaluate(Expr::new(Type::Void, Node::Call(functions[root].0), Vec::new()));
        gathered.calls = roots.iter().map(call).collect();
        let uniforms = gathered.used.iter().zip(&mut gathered.module.globals);
        let mut uniforms: Vec<_> =
            uniforms.filter(|(used, _)| used.variable.qualifiers.storage == Storage::Uniform).collect();
        block.admit(stage, uniforms.iter().map(|(used, _)| used.variable))?;
        uniforms.iter_mut().try_for_each(|(used, (_, home))| {
            block.place(used.variable).map(|row| *home = Home::Uniform(row))
        })?;
        Ok(Some(gathered))
    }

    /// What the stage makes of one of `Globals::variables`, if it uses it.
    pub fn find(&self, number: usize) -> Option<&Used<'a>> {
        self.places.get(&number).map(|&place| &self.used[place])
    }
}

impl Renumbering<'_, '_> {
    fn expression(&mut self, expr: &mut Expr, depth: u32) {
        let (mut below, mut operations) = (0, 1);
        match (&mut expr.node, &mut expr.operands[..]) {
            (Node::Local(local), _) => expr.ty = self.locals[*local].clone(),
            (Node::Global(_), _) => self.global(expr, u32::MAX),
            (
                Node::Index,
                [whole @ Expr { node: Node::Global(_), .. }, Expr { node: Node::Constant(index), .. }],
            ) => {
                self.global(whole, 1_u32.checked_shl(index[0] as u32).unwrap_or(0));
                self.extent.operations += 1;
                return;
            }
            (Node::Call(callee), _) => {
                let (number, extent) = self.functions[callee];
                (*callee, below, operations) = (number, extent.height, 1 + extent.operations);
            }
            _ => {}
        }
        if !matches!(expr.node, Node::Index | Node::Field(_)) {
            operations +=
                expr.operands.iter().map(|operand| operand.ty.rows().saturating_sub(1) as u64).sum::<u64>();
        }
        self.extent.operations += operations;
        self.extent.height = self.extent.height.max(depth + below);
        expr.operands.iter_mut().for_each(|operand| self.expression(operand, depth + 1));
    }

    fn global(&mut self, expr: &mut Expr, elements: u32) {
        let Node::Global(own) = expr.node else { return };
        let (number, Gathered { places, used, module, .. }) =
            (self.globals.numbers[self.shader][own], &mut *self.gathered);
        let place = *places.entry(number).or_insert_with(|| {
            let variable = &self.globals.variables[number];
            used.push(Used {
                variable,
                value: module.add_global(variable.ty.clone(), Home::Private),
                elements: 0,
            });
            used.len() - 1
        });
        used[place].elements |= elements;
        *expr = used[place].value.clone();
    }
}
