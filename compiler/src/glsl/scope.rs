//! The names that are in view, and the shader as far as it has been checked.

use std::collections::HashMap;

use super::language::Language;
use super::syntax::{Qualifiers, Storage};
use super::unit::{Declared, Shader, Variable};
use super::variables;
use crate::ir::{Block, Expr, Node};
use crate::limits::{Capacity, FOLDED_COMPONENTS, MEMBERS};
use crate::log::{Log, Place, Result};
use crate::port::StageKind;
use crate::types::{Name, Type};

#[derive(Clone)]
pub(super) enum Symbol {
    /// A variable, or a constant's value.
    Value(Expr),
    Type(Type),
    Function,
}

pub(super) struct Scope<'a> {
    pub language: Language,
    pub capacity: Capacity,
    log: &'a mut Log,
    shader: Shader,
    locals: Vec<Variable>,
    /// For each name, its meanings from the outermost, each with its level. Level 0 is what is built in.
    symbols: HashMap<Name, Vec<(usize, Symbol)>>,
    /// The names of each level within the global one.
    levels: Vec<Vec<Name>>,
    overloads: HashMap<Name, Vec<usize>>,
    folded: usize,
}

impl<'a> Scope<'a> {
    pub fn new(stage: StageKind, language: Language, capacity: Capacity, log: &'a mut Log) -> Self {
        let (globals, functions, start, locals, symbols, levels, overloads, folded) = Default::default();
        let shader = Shader { stage, globals, functions, start };
        Self { language, capacity, log, shader, locals, symbols, levels, overloads, folded }
    }

    pub fn finish(self, start: Block) -> Shader {
        Shader { start, ..self.shader }
    }

    pub fn stage(&self) -> StageKind {
        self.shader.stage
    }

    pub fn warn(&mut self, place: Place, message: &str) {
        self.log.warn(place, message);
    }

    /// Counts the work of folding a value of this type.
    pub fn spend(&mut self, ty: &Type) -> Result<()> {
        self.folded += ty.components();
        match self.folded > FOLDED_COMPONENTS {
            true => Err(format!(
                "constant expressions are too large; the limit is {FOLDED_COMPONENTS} components in all"
            )),
            false => Ok(()),
        }
    }

    pub fn is_global(&self) -> bool {
        self.levels.is_empty()
    }

    /// Does `work` in a scope of its own.
    pub fn within<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.levels.push(Vec::new());
        let result = work(self);
        for name in self.levels.pop().unwrap_or_default() {
            self.symbols.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    pub fn find(&mut self, name: &Name) -> Option<Symbol> {
        let known = self.symbols.get(name).and_then(|meanings| meanings.last());
        match known.map(|(_, symbol)| symbol.clone()) {
            // An array may have got its size since.
            Some(Symbol::Value(value)) => {
                let ty =
                    self.variable(&value).map_or_else(|| value.ty.clone(), |variable| variable.ty.clone());
                Some(Symbol::Value(Expr { ty, ..value }))
            }
            None => self
                .built_in(name)
                .inspect(|symbol| drop(self.symbols.insert(name.clone(), vec![(0, symbol.clone())]))),
            symbol => symbol,
        }
    }

    fn built_in(&mut self, name: &Name) -> Option<Symbol> {
        if let Some(value) = variables::constant(name, &self.capacity) {
            return Some(Symbol::Value(Expr::int(value)));
        }
        let (ty, storage, is_read_only) =
            match (variables::interface(name, self.stage(), &self.capacity), variables::uniform(name)) {
                (Some(interface), _) => (interface.ty, interface.storage, interface.is_input),
                (_, Some((ty, _))) => (ty, Storage::Uniform, true),
                _ => return variables::structure(name).map(Symbol::Type),
            };
        let qualifiers = Qualifiers { storage, ..Qualifiers::default() };
        Some(Symbol::Value(self.add_global(Variable::new(name.clone(), ty, qualifiers, is_read_only))))
    }

    /// Whether a declaration of `name` here would be its second. Built-in names count as global.
    pub fn is_declared_here(&mut self, name: &Name) -> bool {
        self.find(name);
        let meaning = self.symbols.get(name).and_then(|meanings| meanings.last());
        meaning.is_some_and(|(level, _)| (*level).max(1) == self.levels.len() + 1)
    }

    pub fn declare(&mut self, name: &Name, symbol: Symbol) -> Result<()> {
        if name.starts_with("gl_") {
            return Err(format!("the name `{name}` is reserved, as it starts with `gl_`"));
        }
        let meets_function =
            matches!(symbol, Symbol::Type(_)) && self.is_global() && self.overloads.contains_key(name);
        if meets_function || self.is_declared_here(name) {
            return Err(format!("`{name}` is declared twice in one scope"));
        }
        self.symbols.entry(name.clone()).or_default().push((self.levels.len() + 1, symbol));
        self.levels.last_mut().into_iter().for_each(|names| names.push(name.clone()));
        Ok(())
    }

    fn add_global(&mut self, variable: Variable) -> Expr {
        let value = Expr::leaf(variable.ty.clone(), Node::Global(self.shader.globals.len()));
        self.shader.globals.push(variable);
        value
    }

    /// Adds a global or a local, which has no name yet.
    pub fn add(&mut self, variable: Variable) -> Expr {
        if self.is_global() {
            return self.add_global(variable);
        }
        let value = Expr::leaf(variable.ty.clone(), Node::Local(self.locals.len()));
        self.locals.push(variable);
        value
    }

    /// The variable that `value` is, if it is one.
    pub fn variable(&mut self, value: &Expr) -> Option<&mut Variable> {
        match value.node {
            Node::Global(n) => self.shader.globals.get_mut(n),
            Node::Local(n) => self.locals.get_mut(n),
            _ => None,
        }
    }

    pub fn globals(&self) -> &[Variable] {
        &self.shader.globals
    }

    /// Ends a function, and gives the types of its locals.
    pub fn take_locals(&mut self) -> Vec<Type> {
        self.locals.drain(..).map(|local| local.sized_type()).collect()
    }

    /// The functions of that name, each with its number.
    pub fn overloads(&self, name: &str) -> impl Iterator<Item = (usize, &Declared)> + Clone {
        self.overloads.get(name).into_iter().flatten().map(|&number| (number, &self.shader.functions[number]))
    }

    pub fn function(&mut self, number: usize) -> &mut Declared {
        &mut self.shader.functions[number]
    }

    pub fn add_function(&mut self, function: Declared) -> Result<usize> {
        let (name, number) = (&function.name, self.shader.functions.len());
        // In GLSL 1.10, a function and a variable may share a name.
        let is_type = matches!(self.find(name), Some(Symbol::Type(_)));
        if is_type || name.starts_with("gl_") || self.language.is_120() && !self.overloads.contains_key(name)
        {
            self.declare(name, Symbol::Function)?;
        }
        let overloads = self.overloads.entry(name.clone()).or_default();
        if overloads.len() == MEMBERS {
            return Err(format!("too many functions are named `{name}`; the limit is {MEMBERS}"));
        }
        overloads.push(number);
        self.shader.functions.push(function);
        Ok(number)
    }
}
