//! Runs a stage on the CPU.

use crate::ir::{Block, Direction, Expr, Home, Loop, Module, Node, Statement, held_index};
use crate::limits::STEPS;
use crate::operation::Operand;
use crate::port::Port;
use crate::program::{Row, Stage};
use crate::stack::with_deep_stack;
use crate::types::{Basic, Scalar, Type};

/// A stage that recurses no deeper runs on the caller's stack.
const SHALLOW: u32 = 64;

/// What a running stage asks of the engine.
pub trait Surroundings: Sync {
    fn input(&self, port: Port) -> [f32; 4];
    /// As `ftransform`.
    fn transform(&self, position: [f32; 4]) -> [f32; 4];
    /// `row` is the sampler's. There are no derivatives, so a bias counts as a level, and gradients as 0.
    fn sample(&self, row: usize, at: [f32; 3], level: f32) -> [f32; 4];
}

/// A stage with its uniforms.
pub struct Machine<'a> {
    module: &'a Module,
    /// The globals, and then the locals of each call.
    memory: Vec<Vec<f64>>,
    steps: usize,
}

impl<'a> Machine<'a> {
    /// `rows` is the program's block.
    pub fn new(stage: &'a Stage, rows: &[Row]) -> Self {
        let start = |(ty, home): &(Type, Home)| match *home {
            Home::Uniform(first) => unpack(ty, first, rows),
            _ => vec![0.0; ty.components()],
        };
        Self { module: &stage.module, memory: stage.module.globals.iter().map(start).collect(), steps: STEPS }
    }

    /// Stops each run after so many operations, in place of [`STEPS`].
    pub fn with_steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// Runs it once. Says whether it came to its end, and neither discarded nor ran out of steps.
    pub fn run(&mut self, surroundings: &dyn Surroundings) -> bool {
        let Self { module, memory, steps } = self;
        memory.truncate(module.globals.len());
        for ((_, home), value) in module.globals.iter().zip(memory.iter_mut()) {
            match *home {
                Home::Uniform(_) => {}
                Home::Input(port) => value.copy_from_slice(&surroundings.input(port).map(f64::from)),
                _ => value.fill(0.0),
            }
        }
        let mut run = || {
            let mut run = Run { module, memory, surroundings, frame: 0, steps: *steps };
            run.call(module.functions.len() - 1, &[]).is_some()
        };
        if module.height > SHALLOW { with_deep_stack(run) } else { run() }
    }

    /// What the last run gave, if the stage has that output.
    pub fn output(&self, port: Port) -> Option<[f32; 4]> {
        let global = self.module.globals.iter().rposition(|(_, home)| *home == Home::Output(port))?;
        Some(narrow(&self.memory[global]))
    }
}

fn narrow<const N: usize>(values: &[f64]) -> [f32; N] {
    std::array::from_fn(|n| values[n] as f32)
}

fn unpack(ty: &Type, mut row: usize, rows: &[Row]) -> Vec<f64> {
    let mut values = Vec::new();
    ty.each_basic(&mut |basic| match basic {
        Basic::Sampler(_) => {
            values.push(row as f64);
            row += 1;
        }
        Basic::Numeric(shape) => {
            for column in &rows[row..][..shape.columns.into()] {
                values.extend(column[..shape.rows.into()].iter().map(|&bits| match shape.scalar {
                    Scalar::Float => f64::from(f32::from_bits(bits)),
                    _ => f64::from(bits as i32),
                }));
            }
            row += usize::from(shape.columns);
        }
    });
    values
}

/// How a statement ends.
enum Flow {
    Next,
    Break,
    Continue,
    Return(Vec<f64>),
}

/// Components of a variable.
struct Location {
    variable: usize,
    first: usize,
    /// Counted from `first`, unless they are all in a row.
    picks: Option<[u8; 4]>,
}

impl Location {
    fn component(&self, n: usize) -> usize {
        self.first + self.picks.map_or(n, |picks| picks[n].into())
    }
}

/// Its methods give None once the run is over.
struct Run<'a> {
    module: &'a Module,
    memory: &'a mut Vec<Vec<f64>>,
    surroundings: &'a dyn Surroundings,
    /// Where the running function's locals start.
    frame: usize,
    steps: usize,
}

impl Run<'_> {
    fn spend(&mut self, ty: &Type) -> Option<()> {
        self.steps = self.steps.checked_sub(1 + ty.components() / 16)?;
        Some(())
    }

    fn call(&mut self, function: usize, arguments: &[Expr]) -> Option<Vec<f64>> {
        let function = &self.module.functions[function];
        let (mut locals, mut results) = (Vec::new(), Vec::new());
        for ty in &function.locals {
            self.spend(ty)?;
            locals.push(vec![0.0; ty.components()]);
        }
        for (n, (argument, direction)) in arguments.iter().zip(&function.parameters).enumerate() {
            if *direction == Direction::In {
                locals[n] = self.value(argument)?;
            } else {
                let location = self.locate(argument)?;
                locals[n] = self.load(&location, &argument.ty);
                results.push((n, location));
            }
        }
        let caller = std::mem::replace(&mut self.frame, self.memory.len());
        self.memory.extend(locals);
        let flow = self.block(&function.body)?;
        let locals = self.memory.split_off(std::mem::replace(&mut self.frame, caller));
        results.iter().for_each(|(n, location)| self.store(location, &locals[*n]));
        Some(if let Flow::Return(value) = flow { value } else { vec![0.0; function.result.components()] })
    }

    fn block(&mut self, block: &Block) -> Option<Flow> {
        for statement in block {
            match self.statement(statement)? {
                Flow::Next => {}
                flow => return Some(flow),
            }
        }
        Some(Flow::Next)
    }

    fn statement(&mut self, statement: &Statement) -> Option<Flow> {
        match statement {
            Statement::Evaluate(value) => self.value(value).map(|_| Flow::Next),
            Statement::If(arms, otherwise) => {
                for (condition, body) in arms {
                    if self.holds(condition)? {
                        return self.block(body);
                    }
                }
                self.block(otherwise)
            }
            Statement::Loop(repeated) => self.repeat(repeated),
            Statement::Break => Some(Flow::Break),
            Statement::Continue => Some(Flow::Continue),
            Statement::Return(None) => Some(Flow::Return(Vec::new())),
            Statement::Return(Some(value)) => self.value(value).map(Flow::Return),
            Statement::Discard => None,
        }
    }

    fn repeat(&mut self, Loop { condition, tests_first, body, step }: &Loop) -> Option<Flow> {
        let mut goes_on = !tests_first || self.holds(condition)?;
        while goes_on {
            match self.block(body)? {
                Flow::Break => break,
                Flow::Next | Flow::Continue => {}
                flow => return Some(flow),
            }
            if let Some(step) = step {
                self.value(step)?;
            }
            goes_on = self.holds(condition)?;
        }
        Some(Flow::Next)
    }

    fn holds(&mut self, condition: &Expr) -> Option<bool> {
        Some(self.value(condition)?[0] != 0.0)
    }

    fn value(&mut self, expr: &Expr) -> Option<Vec<f64>> {
        let Expr { ty, node, operands, .. } = expr;
        self.spend(ty)?;
        match node {
            Node::Constant(values) => Some(values.to_vec()),
            _ if is_variable(expr) => self.locate(expr).map(|location| self.load(&location, ty)),
            Node::Choose => {
                self.holds(&operands[0]).and_then(|holds| self.value(&operands[2 - usize::from(holds)]))
            }
            Node::Call(function) => self.call(*function, operands),
            Node::Assign { op, gives_old } => {
                let (location, mut new) = (self.locate(&operands[0])?, self.value(&operands[1])?);
                let old = self.load(&location, ty);
                if let Some(op) = op {
                    new = op.apply(ty, &[(ty, &old), (&operands[1].ty, &new)]);
                }
                self.store(&location, &new);
                Some(if *gives_old { old } else { new })
            }
            _ => {
                let values = operands.iter().map(|operand| self.value(operand)).collect::<Option<_>>()?;
                self.combine(expr, values)
            }
        }
    }

    fn combine(&self, expr: &Expr, values: Vec<Vec<f64>>) -> Option<Vec<f64>> {
        let vector = match expr.node {
            Node::Transform => self.surroundings.transform(narrow(&values[0])),
            Node::Sample(_) => {
                let level = if let [level] = values[2][..] { level as f32 } else { 0.0 };
                self.surroundings.sample(values[0][0] as usize, narrow(&values[1]), level)
            }
            _ => {
                let operands: Vec<Operand> = expr
                    .operands
                    .iter()
                    .zip(&values)
                    .map(|(operand, values)| (&operand.ty, &values[..]))
                    .collect();
                return expr.node.evaluate(&expr.ty, &operands);
            }
        };
        Some(vector.map(f64::from).to_vec())
    }

    fn locate(&mut self, Expr { ty, node, operands, .. }: &Expr) -> Option<Location> {
        let whole = match *node {
            Node::Global(variable) => return Some(Location { variable, first: 0, picks: None }),
            Node::Local(local) => {
                return Some(Location { variable: self.frame + local, first: 0, picks: None });
            }
            _ => self.locate(&operands[0])?,
        };
        let offset = match *node {
            Node::Swizzle(picks) => {
                let picks = picks.map(|n| whole.picks.map_or(n, |inner| inner[usize::from(n)]));
                return Some(Location { picks: Some(picks), ..whole });
            }
            Node::Field(field) => operands[0].ty.fields()[field].first_component,
            _ => held_index(&operands[0].ty, self.value(&operands[1])?[0]) * ty.components(),
        };
        Some(Location { first: whole.component(offset), picks: None, ..whole })
    }

    fn load(&self, location: &Location, ty: &Type) -> Vec<f64> {
        (0..ty.components()).map(|n| self.memory[location.variable][location.component(n)]).collect()
    }

    fn store(&mut self, location: &Location, values: &[f64]) {
        for (n, value) in values.iter().enumerate() {
            self.memory[location.variable][location.component(n)] = *value;
        }
    }
}

/// Whether it is a variable, or a field or an element of one.
fn is_variable(expr: &Expr) -> bool {
    match expr.node {
        Node::Local(_) | Node::Global(_) => true,
        Node::Field(_) | Node::Index => is_variable(&expr.operands[0]),
        _ => false,
    }
}
