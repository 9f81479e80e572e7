//! The names that a program declares, and the operands that use them.

use std::collections::HashMap;

use super::bindings::{self, Parameter};
use super::instructions::{each, operands};
use super::reader::{Reader, Result};
use super::registers::Registers;
use crate::ir::Expr;
use crate::limits::{PARAMETERS, TEXTURE_UNITS};
use crate::operation::Op;
use crate::port::Port;
use crate::types::{Dimensions, SamplerKind, Type};

#[derive(Clone)]
pub(super) enum Symbol {
    Temporary(Expr),
    Address(Expr),
    Attribute(Port),
    Result(Port),
    Parameter(Parameter),
    /// One of `Operands::arrays`.
    Array(usize),
}

/// What the `OPTION` statements ask for.
#[derive(Default)]
pub(super) struct Options {
    pub is_position_invariant: bool,
    pub has_shadows: bool,
    pub draw_buffers: Option<u8>,
}

pub(super) struct Operands<'a> {
    pub reader: Reader<'a>,
    pub registers: Registers,
    pub options: Options,
    symbols: HashMap<&'a str, Symbol>,
    /// Each with its variable, once an address register has indexed it.
    arrays: Vec<(Vec<Parameter>, Option<Expr>)>,
    elements: usize,
}

impl<'a> Operands<'a> {
    pub fn new(reader: Reader<'a>) -> Self {
        let (registers, options, symbols, arrays, elements) = Default::default();
        Self { reader, registers, options, symbols, arrays, elements }
    }

    /// Gives an error the place that the reader has come to.
    pub fn here<T>(&self, result: crate::log::Result<T>) -> Result<T> {
        result.or_else(|message| self.reader.fail(message))
    }

    /// Declares the next word as what `define` makes of the rest.
    pub fn declare(&mut self, define: impl FnOnce(&mut Self) -> Result<Symbol>) -> Result<()> {
        let (name, is_vertex) = (self.reader.peek(), self.reader.is_vertex());
        let own = if is_vertex { "ADDRESS vertex" } else { "fragment texture" };
        let mut keywords =
            "ALIAS ATTRIB END OPTION OUTPUT PARAM TEMP program result state".split(' ').chain(own.split(' '));
        let instruction = name.strip_suffix("_SAT").filter(|_| !is_vertex).unwrap_or(name);
        let is_reserved = keywords.any(|it| it == name) || operands(instruction, self.reader.stage).is_some();
        if !self.reader.is_at_word() || is_reserved || self.symbols.contains_key(name) {
            return self.reader.expected("a new name");
        }
        self.reader.take();
        define(self).map(|symbol| drop(self.symbols.insert(name, symbol)))
    }

    /// A name that has been declared.
    pub fn declared(&mut self) -> Result<Symbol> {
        let symbol = self.symbols.get(self.reader.peek()).cloned();
        self.reader.accept(symbol, "a declared name")
    }

    pub fn attribute(&mut self) -> Result<Symbol> {
        self.reader.expect(if self.reader.is_vertex() { "vertex" } else { "fragment" })?;
        let port = bindings::attribute(&mut self.reader)?;
        let bound = self.registers.bind_attribute(port);
        self.here(bound).map(|()| Symbol::Attribute(port))
    }

    pub fn result(&mut self) -> Result<Symbol> {
        self.reader.expect("result")?;
        let start = self.reader;
        match bindings::result(&mut self.reader, self.options.draw_buffers)? {
            Port::Position if self.options.is_position_invariant => {
                start.fail("a position-invariant program has no `result.position`")
            }
            port => Ok(Symbol::Result(port)),
        }
    }

    fn parameters(&mut self, is_array: bool) -> Result<Vec<Parameter>> {
        let parameters = bindings::parameters(&mut self.reader, is_array)?;
        let bound = parameters.iter().try_for_each(|parameter| self.registers.bind(*parameter));
        self.here(bound).map(|()| parameters)
    }

    /// What follows the name in a `PARAM` statement.
    pub fn parameter(&mut self) -> Result<Symbol> {
        if !self.reader.eat("[") {
            return self
                .reader
                .expect("=")
                .and_then(|()| self.parameters(false))
                .map(|it| Symbol::Parameter(it[0]));
        }
        let size = (self.reader.peek() != "]").then(|| self.reader.integer(1..=PARAMETERS)).transpose()?;
        ["]", "=", "{"].into_iter().try_for_each(|token| self.reader.expect(token))?;
        let mut all = Vec::new();
        while all.is_empty() || self.reader.eat(",") {
            all.extend(self.parameters(true)?);
            if self.elements + all.len() > 8 * PARAMETERS {
                return self.reader.fail(format!(
                    "the arrays are too long; the limit is {} elements in all",
                    8 * PARAMETERS
                ));
            }
        }
        if let Some(size) = size.filter(|&size| size != all.len()) {
            return self.reader.fail(format!("the array has {} elements; expected {size}", all.len()));
        }
        self.elements += all.len();
        self.arrays.push((all, None));
        self.reader.expect("}").map(|()| Symbol::Array(self.arrays.len() - 1))
    }

    /// A source with no sign or swizzle.
    pub fn register(&mut self) -> Result<Expr> {
        let start = self.reader;
        let symbol = match self.reader.peek() {
            name if self.symbols.contains_key(name) => self.declared()?,
            "vertex" | "fragment" => self.attribute()?,
            name if matches!(name, "state" | "program") || !self.reader.is_at_word() => {
                Symbol::Parameter(self.parameters(false)?[0])
            }
            _ => return self.reader.expected("a declared name"),
        };
        let value = match symbol {
            Symbol::Temporary(value) => Ok(value),
            Symbol::Attribute(port) => Ok(self.registers.attribute(port)),
            Symbol::Parameter(parameter) => self.registers.parameter(parameter),
            Symbol::Array(array) => return self.element(array),
            _ => return start.expected("a temporary, an attribute or a parameter"),
        };
        self.here(value)
    }

    fn element(&mut self, array: usize) -> Result<Expr> {
        self.reader.expect("[")?;
        let value = if self.reader.is_at_word() {
            let (address, is_signed) = (self.address()?, matches!(self.reader.peek(), "+" | "-"));
            let sign = if self.reader.is_negated() { -1 } else { 1 };
            let offset = if is_signed { self.reader.integer(0..=PARAMETERS)? as i32 } else { 0 };
            let (parameters, known) = &mut self.arrays[array];
            let whole = known.clone().map_or_else(|| self.registers.array(parameters), Ok);
            whole.map(|whole| {
                known.insert(whole).clone().index(each(Op::Add, [address, Expr::int(sign * offset)]))
            })
        } else {
            let parameters = &self.arrays[array].0;
            self.registers.parameter(parameters[self.reader.integer(0..=parameters.len() - 1)?])
        };
        let value = self.here(value)?;
        self.reader.expect("]").map(|()| value)
    }

    /// An address register with its `.x`.
    pub fn address(&mut self) -> Result<Expr> {
        match (self.reader, self.declared()?) {
            (_, Symbol::Address(value)) => self.reader.member("x").map(|_| value),
            (start, _) => start.expected("an address register"),
        }
    }

    /// The components that letters name, which must all be of one set.
    fn components(&self, letters: &str) -> Option<Vec<u8>> {
        let sets = &["xyzw", "rgba"][..if self.reader.is_vertex() { 1 } else { 2 }];
        sets.iter().find_map(|set| letters.chars().map(|letter| Some(set.find(letter)? as u8)).collect())
    }

    /// The letters after a full stop, if they are as `is_valid` has them.
    fn suffix(&mut self, expected: &str, is_valid: fn(&[u8]) -> bool) -> Result<Vec<u8>> {
        self.reader.expect(".")?;
        let picks = self.components(self.reader.peek()).filter(|picks| !picks.is_empty() && is_valid(picks));
        self.reader.accept(picks, expected)
    }

    pub fn source(&mut self, is_scalar: bool) -> Result<Expr> {
        let (is_negated, mut value) = (self.reader.is_negated(), self.register()?);
        if is_scalar {
            value = value.swizzle(&self.suffix("one component", |picks| picks.len() == 1)?);
        } else if self.reader.peek() == "." {
            let picks = self.suffix("one component or four", |picks| matches!(picks.len(), 1 | 4))?;
            value = value.swizzle(&picks.repeat(4 / picks.len()));
        }
        Ok(if is_negated { each(Op::Negate, [value]) } else { value })
    }

    /// The operands of `SWZ`.
    pub fn extended_swizzle(&mut self) -> Result<Expr> {
        let (whole, mut parts, mut letters) = (self.register()?, Vec::new(), String::new());
        for _ in 0..4 {
            self.reader.expect(",")?;
            let (is_negated, token) = (self.reader.is_negated(), self.reader.peek());
            let part = match (token, self.components(&format!("{letters}{token}"))) {
                ("0" | "1", _) => Expr::float((token == "1").into()),
                (_, Some(picks)) if token.len() == 1 => {
                    letters += token;
                    whole.clone().swizzle(&picks[picks.len() - 1..])
                }
                _ => return self.reader.expected("0, 1 or a component"),
            };
            self.reader.take();
            parts.push(if is_negated { each(Op::Negate, [part]) } else { part });
        }
        Ok(Expr::construct(Type::VEC4, parts))
    }

    /// A register, and the components that are written.
    pub fn destination(&mut self) -> Result<(Expr, Vec<u8>)> {
        let start = self.reader;
        let register = match if self.reader.peek() == "result" { self.result()? } else { self.declared()? } {
            Symbol::Temporary(value) => value,
            Symbol::Result(port) => self.registers.result(port),
            _ => return start.expected("a temporary or a result"),
        };
        let rises = |picks: &[u8]| picks.is_sorted_by(|one, next| one < next);
        Ok((
            register,
            if self.reader.peek() == "." {
                self.suffix("components in their order", rises)?
            } else {
                vec![0, 1, 2, 3]
            },
        ))
    }

    pub fn texture(&mut self) -> Result<Expr> {
        use Dimensions::*;
        self.reader.expect("texture")?;
        let unit = self.reader.optional_index(TEXTURE_UNITS)?;
        self.reader.expect(",")?;
        let shadows = if self.options.has_shadows { " SHADOW1D SHADOW2D SHADOWRECT" } else { "" };
        let target = usize::from(self.reader.one_of(&format!("1D 2D 3D CUBE RECT{shadows}"))?);
        let dimensions = [One, Two, Three, Cube, Rectangle, One, Two, Rectangle][target];
        let sampler = self.registers.sampler(unit, SamplerKind { dimensions, is_shadow: target > 4 });
        self.here(sampler)
    }
}
