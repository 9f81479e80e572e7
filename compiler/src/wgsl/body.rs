//! A function. Side effects become statements, so the text of every expression has none.

use super::code::{Code, MAX_DEPTH, Value};
use super::declarations::{Declarations, list};
use super::operations::{apply, construct};
use super::target::{Target, letters};
use super::uniforms::{Address, Uniforms};
use crate::ir::{Block, Direction, Expr, Home, Loop, Module, Node, Statement};
use crate::log::Result;
use crate::operation::Op;
use crate::types::{Shape, Type};

/// An expression is given a name at every so many levels, as WGSL's compilers limit nesting.
const NAMED_LEVELS: u32 = 8;

pub(super) struct Body<'a> {
    module: &'a Module,
    parameters: &'a [Direction],
    all: &'a mut Declarations,
    uniforms: &'a mut Uniforms,
    code: Code,
    /// The statement that leaves the function with no particular value.
    leave: String,
    level: u32,
    transforms: bool,
}

impl<'a> Body<'a> {
    /// The function's text, and whether it calls `vertex_transform`.
    pub fn write(
        module: &'a Module,
        number: usize,
        all: &'a mut Declarations,
        uniforms: &'a mut Uniforms,
    ) -> Result<(String, bool)> {
        let (function, mut code) = (&module.functions[number], Code::default());
        let locals: Vec<_> = function.locals.iter().map(|ty| all.name(ty)).collect();
        let parameters =
            list(function.parameters.iter().zip(&locals).enumerate().map(|(n, (direction, ty))| {
                match direction {
                    Direction::In => format!("p{n}: {ty}"),
                    _ => format!("p{n}: ptr<function, {ty}>"),
                }
            }));
        let (result, leave) = match &function.result {
            Type::Void => (String::new(), "return;".into()),
            ty => (format!(" -> {}", all.name(ty)), format!("return {}();", all.name(ty))),
        };
        code.open(format_args!("fn {}({parameters}){result}", all.function(number)));
        for (n, ty) in locals.iter().enumerate() {
            match function.parameters.get(n) {
                None => code.line(format_args!("var l{n}: {ty};")),
                Some(Direction::In) => code.line(format_args!("var l{n} = p{n};")),
                Some(_) => {}
            }
        }
        let parameters = &function.parameters;
        let mut body = Self { module, parameters, all, uniforms, code, leave, level: 0, transforms: false };
        if body.block(&function.body) {
            body.statement(&Statement::Return(None));
        }
        body.code.close();
        let too_deep = || {
            format!(
                "branches and loops nest too deeply; the limit is {MAX_DEPTH} levels, and a loop takes two"
            )
        };
        Ok((body.code.finish().ok_or_else(too_deep)?, body.transforms))
    }

    /// Says whether its end may be reached.
    fn block(&mut self, block: &Block) -> bool {
        block.iter().all(|statement| {
            self.statement(statement);
            matches!(statement, Statement::Evaluate(_) | Statement::If(..) | Statement::Loop(_))
        })
    }

    fn braced(&mut self, head: &str, block: &Block) {
        self.code.open(head);
        self.block(block);
        self.code.close();
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Evaluate(expr) => self.effect(expr),
            Statement::If(arms, otherwise) => self.branch(arms, otherwise),
            Statement::Loop(repeated) => self.repeat(repeated),
            Statement::Break => self.code.line("break;"),
            Statement::Continue => self.code.line("continue;"),
            Statement::Return(None) => self.code.line(&self.leave),
            Statement::Return(Some(value)) => {
                let value = self.value(value).text;
                self.code.line(format_args!("return {value};"));
            }
            // WGSL's goes on running, which could be in a loop with no other end.
            Statement::Discard => self.code.line(format_args!("discard;\n{}", self.leave)),
        }
    }

    fn branch(&mut self, arms: &[(Expr, Block)], otherwise: &Block) {
        if let [(condition, body)] = arms {
            let condition = self.value(condition).text;
            self.braced(&format!("if {condition}"), body);
            if !otherwise.is_empty() {
                self.braced("else", otherwise);
            }
            return;
        }
        // `else if` would nest in the backends, and a condition may need statements.
        let undecided = self.code.variable("true");
        for (condition, body) in arms {
            self.code.open(format_args!("if {undecided}"));
            let condition = self.value(condition).text;
            self.code.line(format_args!("{undecided} = !{condition};"));
            self.braced(&format!("if !{undecided}"), body);
            self.code.close();
        }
        self.braced(&format!("if {undecided}"), otherwise);
    }

    fn repeat(&mut self, Loop { condition, tests_first, body, step }: &Loop) {
        self.code.open("loop");
        if *tests_first {
            let condition = self.value(condition).text;
            self.code.line(format_args!("if !{condition} {{ break; }}"));
        }
        self.braced("", body);
        self.code.open("continuing");
        step.iter().for_each(|step| self.effect(step));
        if !tests_first {
            let condition = self.value(condition).text;
            self.code.line(format_args!("break if !{condition};"));
        }
        self.code.close();
        self.code.close();
    }

    fn effect(&mut self, expr: &Expr) {
        match expr.node {
            _ if expr.is_pure => {}
            Node::Assign { op, .. } => drop(self.assign(expr, op, None)),
            _ => drop(self.value(expr)),
        }
    }

    fn value(&mut self, expr: &Expr) -> Value {
        if let Node::Constant(values) = &expr.node {
            let text = self.all.constant(&expr.ty, values);
            return Value { text, ty: expr.ty.clone(), constant: Some(values.clone()) };
        }
        if let Some(address) = self.address(expr) {
            return self.uniforms.load(self.all, &expr.ty, address);
        }
        self.level += 1;
        let value = Value::new(self.text(expr), &expr.ty);
        let is_named = self.level.is_multiple_of(NAMED_LEVELS) && expr.ty.shape().is_some();
        self.level -= 1;
        if is_named { self.code.share(value) } else { value }
    }

    /// From left to right. Each keeps its value, whatever a later one changes.
    fn values(&mut self, operands: &[Expr]) -> Vec<Value> {
        let last_change = operands.iter().rposition(|operand| !operand.is_pure).unwrap_or(0);
        let value = |(n, operand)| match self.value(operand) {
            value if n < last_change && value.constant.is_none() => self.code.hold(value),
            value => value,
        };
        operands.iter().enumerate().map(value).collect()
    }

    fn text(&mut self, expr: &Expr) -> String {
        let Expr { ty, node, operands, .. } = expr;
        match *node {
            Node::Local(n) if self.parameters.get(n).is_some_and(|it| *it != Direction::In) => {
                format!("(*p{n})")
            }
            Node::Local(n) => format!("l{n}"),
            Node::Global(n) => self.all.global(n, self.module.globals[n].1),
            Node::Field(n) => format!("{}.m{n}", self.value(&operands[0]).text),
            Node::Swizzle(picks) => {
                format!("{}.{}", self.value(&operands[0]).text, letters(&picks[..ty.components()]))
            }
            Node::Index => format!("{}[{}]", self.value(&operands[0]).text, self.index(expr)),
            Node::Choose => self.choose(expr),
            Node::Sequence => {
                self.effect(&operands[0]);
                let last = self.value(&operands[1]);
                if last.constant.is_some() { self.code.hold(last).text } else { last.text }
            }
            Node::Assign { op, gives_old } => self.assign(expr, op, Some(gives_old)),
            Node::Call(function) => self.call(function, operands),
            _ => {
                let values = self.values(operands);
                match *node {
                    Node::Apply(op) => apply(&mut self.code, self.all, op, ty, values),
                    Node::Sample(detail) => self.uniforms.sample(self.all, detail, values),
                    Node::Transform => {
                        self.transforms = true;
                        self.code.fixed(format_args!("vertex_transform({})", values[0].text))
                    }
                    _ => construct(&mut self.code, self.all, ty, values),
                }
            }
        }
    }

    /// The index of an `Index`, within its range.
    fn index(&mut self, Expr { operands, .. }: &Expr) -> String {
        if let Some(&[constant]) = operands[1].values() {
            return constant.to_string();
        }
        let (index, last) =
            (self.value(&operands[1]).text, operands[0].ty.elements().map_or(0, |(_, length)| length - 1));
        self.code.fixed(format_args!("min(u32({index}), {last}u)"))
    }

    /// Where it is, if it is whole rows of a uniform.
    fn address(&mut self, expr: &Expr) -> Option<Address> {
        let whole = expr.operands.first();
        match expr.node {
            Node::Global(n) => match self.module.globals[n].1 {
                Home::Uniform(row) => Some(Address::new(row)),
                _ => None,
            },
            Node::Field(n) => Some(self.address(whole?)?.advanced(whole?.ty.fields()[n].first_row)),
            Node::Index if !whole?.ty.shape().is_some_and(Shape::is_vector) => {
                let address = self.address(whole?)?;
                Some(match expr.operands[1].values() {
                    Some(index) => address.advanced(index[0] as usize * expr.ty.rows()),
                    None => address.indexed(&whole?.ty, &self.index(expr), &expr.ty),
                })
            }
            _ => None,
        }
    }

    fn choose(&mut self, Expr { ty, operands, .. }: &Expr) -> String {
        let is_cheap = |arm: &Expr| arm.is_pure && arm.operands.iter().all(|it| it.operands.is_empty());
        if ty.shape().is_some_and(|shape| !shape.is_matrix()) && operands[1..].iter().all(is_cheap) {
            let values = self.values(operands);
            return format!("select({}, {}, {})", values[2].text, values[1].text, values[0].text);
        }
        let (condition, name) = (self.value(&operands[0]).text, self.all.name(ty));
        let result = self.code.variable(format_args!("{name}()"));
        for (head, arm) in [(&format!("if {condition}")[..], &operands[1]), ("else", &operands[2])] {
            self.code.open(head);
            let value = self.value(arm).text;
            if *ty != Type::Void {
                self.code.line(format_args!("{result} = {value};"));
            }
            self.code.close();
        }
        result
    }

    fn target(&mut self, expr: &Expr) -> Target {
        let Some(whole) = expr.operands.first() else { return Target::new(self.text(expr)) };
        let target = self.target(whole);
        match expr.node {
            Node::Field(n) => Target::new(format!("{}.m{n}", target.text)),
            Node::Swizzle(picks) => target.components(&picks[..expr.ty.components()]),
            _ => match (self.index(expr), &whole.ty, whole.ty.elements()) {
                (index, Type::Numeric(_), Some((_, length))) if expr.operands[1].values().is_none() => {
                    target.element(index, length)
                }
                (index, ..) => Target::new(format!("{}[{index}]", target.text)),
            },
        }
    }

    /// If the value is wanted, `gives_old` says which.
    fn assign(
        &mut self,
        Expr { ty, operands, .. }: &Expr,
        op: Option<Op>,
        gives_old: Option<bool>,
    ) -> String {
        let (target, value) = (self.target(&operands[0]), self.value(&operands[1]));
        let old = (gives_old == Some(true)).then(|| self.code.fixed(&target.text));
        let mut new = match op {
            Some(op) => {
                apply(&mut self.code, self.all, op, ty, vec![Value::new(target.text.clone(), ty), value])
            }
            None => value.text,
        };
        if gives_old == Some(false) {
            new = self.code.variable(new);
        }
        target.store(&mut self.code, &new);
        old.unwrap_or(new)
    }

    fn call(&mut self, number: usize, arguments: &[Expr]) -> String {
        let function = &self.module.functions[number];
        let (mut texts, mut results) = (Vec::new(), Vec::new());
        for ((argument, direction), ty) in arguments.iter().zip(&function.parameters).zip(&function.locals) {
            if *direction == Direction::In {
                let value = self.value(argument);
                texts.push(self.code.hold(value).text);
                continue;
            }
            let (target, name) = (self.target(argument), self.all.name(ty));
            // An integer parameter may have a float argument.
            let copy = self.code.variable(if *ty == argument.ty {
                target.text.clone()
            } else {
                format!("{name}()")
            });
            texts.push(format!("&{copy}"));
            results.push((
                target,
                if *ty == argument.ty { copy } else { format!("{}({copy})", self.all.name(&argument.ty)) },
            ));
        }
        let mut call = format!("{}({})", self.all.function(number), list(texts));
        match function.result {
            Type::Void => self.code.line(format_args!("{call};")),
            _ => call = self.code.fixed(call),
        }
        results.iter().for_each(|(target, value)| target.store(&mut self.code, value));
        call
    }
}
