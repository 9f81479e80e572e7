//! Expressions: their names, types and calls.

use super::constructors;
use super::operators::{self, converts};
use super::overloads::{Callee, resolve};
use super::scope::{Scope, Symbol};
use super::syntax::{Base, Brackets, Form, Qualifiers, Specifier, Term};
use super::unit::Variable;
use crate::ir::{Direction, Expr, Node, repeats};
use crate::limits::TEXTURE_UNITS;
use crate::log::{Place, Result};
use crate::port::StageKind;
use crate::types::{Name, Scalar, Type};

pub(super) fn expression(scope: &mut Scope, term: &Term) -> Result<Expr> {
    let mut operands = Vec::with_capacity(term.operands.len());
    for operand in &term.operands {
        operands.push(expression(scope, operand)?);
    }
    let length = match &term.form {
        Form::Call(callee) => length(scope, &callee.brackets)?,
        _ => None,
    };
    term.place.blame(Check { scope, place: term.place }.form(&term.form, operands, length))
}

/// The size in brackets, or 0 if they are empty.
pub(super) fn length(scope: &mut Scope, brackets: &Brackets) -> Result<Option<u32>> {
    let Some(Some(term)) = brackets else { return Ok(brackets.as_ref().map(|_| 0)) };
    let size = expression(scope, term)?;
    match size.values() {
        Some(&[length]) if size.ty == Type::INT && length > 0.0 => Ok(Some(length as u32)),
        _ => term.place.fail("an array's size is not valid; expected a constant `int` above 0"),
    }
}

/// `value` as one of type `ty`. `role` says what it is for.
pub(super) fn convert(scope: &mut Scope, place: Place, value: Expr, ty: &Type, role: &str) -> Result<Expr> {
    place.blame(Check { scope, place }.convert(value, ty, role))
}

/// Checks one operation. Its errors have no place yet.
struct Check<'a, 'b> {
    scope: &'a mut Scope<'b>,
    place: Place,
}

impl Check<'_, '_> {
    fn form(&mut self, form: &Form, mut operands: Vec<Expr>, length: Option<u32>) -> Result<Expr> {
        if !matches!(form, Form::Index) && operands.iter().any(|operand| operand.ty.is_unsized()) {
            return Err(
                "an array has no size yet; expected a constant index, or a size in its declaration".into()
            );
        }
        if !matches!(form, Form::Index | Form::Member(_) | Form::Length) {
            operands
                .iter()
                .filter(|it| it.values().is_some())
                .try_for_each(|operand| self.scope.spend(&operand.ty))?;
        }
        let value = match form {
            Form::Literal(scalar, value) => Expr::constant(Type::vector(*scalar, 1), [*value]),
            Form::Name(name) => return self.named(name),
            Form::Prefix(operator) | Form::Postfix(operator) => {
                if matches!(&**operator, "++" | "--") {
                    self.write(&operands[0])?;
                }
                operators::unary(operator, operands.remove(0), matches!(form, Form::Postfix(_)))?
            }
            Form::Binary(operator) => self.binary(operator, operands.remove(0), operands.remove(0))?,
            Form::Assign(operator) => self.assign(operator, operands.remove(0), operands.remove(0))?,
            Form::Choose => self.choose(operands.remove(0), operands.remove(0), operands.remove(0))?,
            Form::Index => self.index(operands.remove(0), operands.remove(0))?,
            Form::Member(name) => operators::member(operands.remove(0), name)?,
            Form::Length => match operands[0].ty {
                Type::Array(_, length) => self
                    .scope
                    .language
                    .require_120("there is no `length()`")
                    .map(|()| Expr::int(length as i32))?,
                ref other => return Err(format!("`length()` is asked of `{other}`; expected an array")),
            },
            Form::Call(callee) => self.call(callee, length, operands)?,
        };
        if value.values().is_some() {
            self.scope.spend(&value.ty)?;
        }
        Ok(value)
    }

    fn named(&mut self, name: &Name) -> Result<Expr> {
        match self.scope.find(name) {
            Some(Symbol::Value(value)) => Ok(value),
            Some(_) => Err(format!("`{name}` is a type or a function; expected a variable")),
            None => Err(format!("`{name}` is not declared")),
        }
    }

    fn make_float(&mut self, value: Expr) -> Expr {
        if !self.scope.language.is_120() {
            self.scope.warn(self.place, "an integer stands for a float, which GLSL allows only from 1.20");
        }
        value.converted(Scalar::Float)
    }

    fn convert(&mut self, value: Expr, ty: &Type, role: &str) -> Result<Expr> {
        match converts(&value.ty, ty) {
            true if value.ty == *ty => Ok(value),
            true => Ok(self.make_float(value)),
            false => Err(format!("{role} is `{}`; expected `{ty}`", value.ty)),
        }
    }

    /// Makes floats of integers that meet floats.
    fn balance(&mut self, left: Expr, right: Expr) -> (Expr, Expr) {
        match (left.ty.scalar(), right.ty.scalar()) {
            (Some(Scalar::Int), Some(Scalar::Float)) => (self.make_float(left), right),
            (Some(Scalar::Float), Some(Scalar::Int)) => (left, self.make_float(right)),
            _ => (left, right),
        }
    }

    fn binary(&mut self, operator: &str, left: Expr, right: Expr) -> Result<Expr> {
        let (left, right) = if operator == "," { (left, right) } else { self.balance(left, right) };
        if matches!(operator, "==" | "!=") && left.ty.has_array() {
            self.scope.language.require_120("arrays cannot be compared")?;
        }
        // Programs rely on this giving the depths of fixed-function GL.
        let is_transform =
            operator == "*" && right.ty == Type::VEC4 && self.scope.stage() == StageKind::Vertex;
        if is_transform
            && self.scope.variable(&left).is_some_and(|it| &*it.name == "gl_ModelViewProjectionMatrix")
        {
            return Ok(Expr::new(Type::VEC4, Node::Transform, vec![right]));
        }
        operators::binary(operator, left, right)
    }

    fn choose(&mut self, condition: Expr, first: Expr, second: Expr) -> Result<Expr> {
        let condition = self.convert(condition, &Type::BOOL, "the condition of `?:`")?;
        let (first, second) = self.balance(first, second);
        let second = self.convert(second, &first.ty, "the last operand of `?:`")?;
        if first.ty.has_sampler() {
            return Err("`?:` is given samplers; expected other values".into());
        }
        if matches!(first.ty, Type::Array(..)) {
            self.scope.language.require_120("`?:` takes no arrays")?;
        }
        Ok(Expr::new(first.ty.clone(), Node::Choose, vec![condition, first, second]))
    }

    fn index(&mut self, mut whole: Expr, index: Expr) -> Result<Expr> {
        let ty = whole.ty.clone();
        let (element, mut length) = ty
            .elements()
            .ok_or_else(|| format!("`{ty}` has an index; expected an array, a matrix or a vector"))?;
        let index = self.convert(index, &Type::INT, "an index")?;
        let constant = index.values().map(|values| values[0]);
        if let Some(variable) = self.scope.variable(&whole).filter(|_| length == 0) {
            length = if variable.is_built_in() { TEXTURE_UNITS.into() } else { i32::MAX as u32 };
            match constant {
                Some(index) => variable.least_length = variable.least_length.max(index as u32 + 1),
                None if variable.is_built_in() => variable.ty = element.clone().array(length),
                None => return Err(format!("`{}` has no size; expected a constant index", variable.name)),
            }
            element.array(variable.least_length.min(length)).within_limits()?;
            whole.ty = variable.ty.clone();
        }
        match constant {
            Some(index) if index < 0.0 || index >= length.into() => {
                Err(format!("index {index} is outside `{ty}`; expected 0 to {}", length.saturating_sub(1)))
            }
            _ => Ok(whole.index(index)),
        }
    }

    /// Notes that `target` is written, if it can be.
    fn write(&mut self, mut target: &Expr) -> Result<()> {
        if matches!(target.ty, Type::Array(..)) {
            self.scope.language.require_120("a whole array cannot be written")?;
        }
        let has_sampler = target.ty.has_sampler();
        loop {
            match target.node {
                Node::Swizzle(picks) if repeats(&picks[..target.ty.components()]) => {
                    return Err("a component is written twice; expected each letter once".into());
                }
                Node::Swizzle(_) | Node::Field(_) | Node::Index => target = &target.operands[0],
                _ => break,
            }
        }
        let variable = self.scope.variable(target).ok_or("a value is assigned to; expected a variable")?;
        variable.is_written = true;
        if variable.is_read_only || has_sampler {
            Err(format!("`{}` is read-only", variable.name))
        } else {
            Ok(())
        }
    }

    fn assign(&mut self, operator: &str, target: Expr, value: Expr) -> Result<Expr> {
        self.write(&target)?;
        if operator == "=" {
            return self.convert(value, &target.ty, "the assigned value").map(|value| target.assign(value));
        }
        let is_promoted = (target.ty.scalar(), value.ty.scalar()) == (Some(Scalar::Float), Some(Scalar::Int));
        let value = if is_promoted { self.make_float(value) } else { value };
        match operators::arithmetic(operator.trim_end_matches('='), &target.ty, &value.ty)? {
            (op, ty) if ty == target.ty => {
                Ok(Expr::new(ty, Node::Assign { op: Some(op), gives_old: false }, vec![target, value]))
            }
            (_, ty) => Err(format!("`{operator}` gives `{ty}`; expected `{}`", target.ty)),
        }
    }

    fn call(&mut self, callee: &Specifier, length: Option<u32>, arguments: Vec<Expr>) -> Result<Expr> {
        let ty = match &callee.base {
            Base::Keyword(ty) => ty.clone(),
            Base::Named(name) => match self.scope.find(name) {
                Some(Symbol::Type(ty)) => ty,
                _ if length.is_some() => return Err(format!("`{name}[]` is called; expected a type")),
                Some(Symbol::Value(_)) if self.scope.language.is_120() => {
                    return Err(format!("`{name}` is a variable; expected a function"));
                }
                _ => return self.call_function(name, arguments),
            },
            Base::Struct(..) => unreachable!("an expression defines no structure"),
        };
        if ty == Type::Void || ty.has_sampler() {
            return Err(format!("`{ty}` has no constructor"));
        }
        let (ty, parts) = match (length, ty.shape()) {
            (Some(length), _) => {
                self.scope.language.require_120("arrays have no constructors")?;
                let length = if length == 0 { arguments.len().max(1) as u32 } else { length };
                (ty.array(length).within_limits()?, length as usize)
            }
            (_, Some(shape)) => return constructors::numeric(shape, arguments, self.scope.language),
            _ => (ty.clone(), ty.fields().len()),
        };
        if arguments.len() != parts {
            return Err(format!("`{ty}` is made from {} arguments; expected {parts}", arguments.len()));
        }
        let part = |n: usize| ty.fields().get(n).map_or(ty.without_array(), |field| &field.ty);
        let arguments = arguments
            .into_iter()
            .enumerate()
            .map(|(n, it)| self.convert(it, part(n), "a constructor's argument"));
        Ok(Expr::construct(ty.clone(), arguments.collect::<Result<Vec<_>>>()?))
    }

    fn call_function(&mut self, name: &str, arguments: Vec<Expr>) -> Result<Expr> {
        let types: Vec<_> = arguments.iter().map(|argument| argument.ty.clone()).collect();
        let function = match resolve(self.scope, name, &types)? {
            Callee::Own(number) => return self.call_own(number, arguments),
            Callee::Transform => {
                return Ok(Expr::new(Type::VEC4, Node::Transform, vec![self.named(&"gl_Vertex".into())?]));
            }
            Callee::BuiltIn(function) => function,
        };
        let arguments = arguments
            .into_iter()
            .zip(&function.parameters)
            .map(|(it, ty)| self.convert(it, ty, "an argument"));
        let arguments = arguments.collect::<Result<_>>()?;
        Ok(function.call(arguments, |value| {
            let held =
                self.scope.add(Variable::new("".into(), value.ty.clone(), Qualifiers::default(), false));
            (held.clone().assign(value), held)
        }))
    }

    fn call_own(&mut self, number: usize, arguments: Vec<Expr>) -> Result<Expr> {
        let function = self.scope.function(number);
        let (result, parameters) = (
            function.result.clone(),
            function.parameters.clone().into_iter().zip(function.directions.clone()),
        );
        let pass = |(argument, (ty, direction)): (Expr, (Type, _))| match direction {
            Direction::In => self.convert(argument, &ty, "an argument"),
            _ => self.write(&argument).map(|()| argument),
        };
        Ok(Expr::new(
            result,
            Node::Call(number),
            arguments.into_iter().zip(parameters).map(pass).collect::<Result<_>>()?,
        ))
    }
}
