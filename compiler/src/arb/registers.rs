//! A program's registers, as variables of a module and rows of its block. An error here has no place yet.

use std::collections::{HashMap, HashSet};

use super::bindings::Parameter;
use crate::assembled::Counts;
use crate::ir::{Block, Expr, Function, Home, Module, Node};
use crate::limits::{ATTRIBUTES, PARAMETERS};
use crate::log::Result;
use crate::port::{Port, PortSet, StageKind};
use crate::program::Program;
use crate::types::{SamplerKind, Type};
use crate::wgsl;

#[derive(Default)]
pub(super) struct Registers {
    module: Module,
    program: Program,
    locals: Vec<Type>,
    /// Every parameter that is bound, with its variable once it is read.
    parameters: HashMap<Parameter, Option<Expr>>,
    /// The state in arrays that are read by an address register.
    indexed: HashSet<Parameter>,
    attributes: PortSet,
    results: Vec<(Port, Expr)>,
    samplers: HashMap<u8, Expr>,
}

/// The generic attribute that may share a conventional one's place.
fn alias(port: Port) -> Option<u8> {
    let fixed = [
        (Port::Position, 0),
        (Port::Normal, 2),
        (Port::Color, 3),
        (Port::SecondaryColor, 4),
        (Port::FogCoord, 5),
    ];
    if let Port::TexCoord(unit) = port {
        Some(8 + unit)
    } else {
        fixed.into_iter().find(|(it, _)| *it == port).map(|(_, n)| n)
    }
}

impl Registers {
    pub fn local(&mut self, ty: Type) -> Expr {
        self.locals.push(ty.clone());
        Expr::leaf(ty, Node::Local(self.locals.len() - 1))
    }

    pub fn bind(&mut self, parameter: Parameter) -> Result<()> {
        self.parameters.entry(parameter).or_default();
        match self.parameters.len().max(self.program.rows.len()) > PARAMETERS {
            true => Err(format!("there are too many parameters; the limit is {PARAMETERS}")),
            false => Ok(()),
        }
    }

    fn uniform(&mut self, ty: Type, parameters: &[Parameter]) -> Expr {
        let first = self.program.rows.len();
        for (row, parameter) in (first..).zip(parameters) {
            self.program.rows.push(if let Parameter::Constant(bits) = parameter { *bits } else { [0; 4] });
            if let Parameter::State(vector) = *parameter {
                self.program.state.push((row, vector.into()));
            }
        }
        self.module.add_global(ty, Home::Uniform(first))
    }

    pub fn parameter(&mut self, parameter: Parameter) -> Result<Expr> {
        self.bind(parameter)?;
        let value = match (parameter, &self.parameters[&parameter]) {
            (_, Some(known)) => return Ok(known.clone()),
            (Parameter::Constant(bits), _) => Expr::floats(bits.map(|bits| f32::from_bits(bits).into())),
            _ => self.uniform(Type::VEC4, &[parameter]),
        };
        self.parameters.insert(parameter, Some(value.clone()));
        Ok(value)
    }

    /// An array that an address register can index.
    pub fn array(&mut self, parameters: &[Parameter]) -> Result<Expr> {
        if !parameters
            .iter()
            .filter(|it| matches!(it, Parameter::State(_)))
            .all(|it| self.indexed.insert(*it))
        {
            return Err("state is bound twice in arrays with relative addresses; expected it once".into());
        }
        if self.program.rows.len() + parameters.len() > PARAMETERS {
            return Err(format!("there are too many parameters; the limit is {PARAMETERS}"));
        }
        Ok(self.uniform(Type::VEC4.array(parameters.len() as u32), parameters))
    }

    pub fn sampler(&mut self, unit: u8, kind: SamplerKind) -> Result<Expr> {
        let ty = Type::Sampler(kind);
        if !self.samplers.contains_key(&unit) {
            let sampler = self.uniform(ty.clone(), &[Parameter::Constant([unit.into(), 0, 0, 0])]);
            self.samplers.insert(unit, sampler);
        }
        Some(self.samplers[&unit].clone())
            .filter(|it| it.ty == ty)
            .ok_or_else(|| format!("texture {unit} has two targets; expected one"))
    }

    pub fn bind_attribute(&mut self, port: Port) -> Result<()> {
        self.attributes.insert(port);
        match self
            .attributes
            .iter()
            .filter_map(alias)
            .find(|&generic| self.attributes.contains(Port::Generic(generic)))
        {
            Some(generic) => Err(format!(
                "`vertex.attrib[{generic}]` is bound with the attribute that it may alias; expected one of them"
            )),
            None if self
                .attributes
                .iter()
                .filter(|it| !matches!(it, Port::Position | Port::Generic(0)))
                .count()
                >= ATTRIBUTES.into() =>
            {
                Err(format!("there are too many attributes; the limit is {ATTRIBUTES}"))
            }
            None => Ok(()),
        }
    }

    pub fn attribute(&mut self, port: Port) -> Expr {
        let value =
            self.module.port(Home::Input(if port == Port::Generic(0) { Port::Position } else { port }));
        match port {
            Port::FogCoord => {
                Expr::construct(Type::VEC4, [value.swizzle(&[0]), Expr::floats([0.0, 0.0, 1.0])])
            }
            Port::Normal => Expr::construct(Type::VEC4, [value.swizzle(&[0, 1, 2]), Expr::float(1.0)]),
            _ => value,
        }
    }

    pub fn result(&mut self, port: Port) -> Expr {
        if let Some((_, known)) = self.results.iter().find(|(own, _)| *own == port) {
            return known.clone();
        }
        let local = self.local(Type::VEC4);
        self.results.push((port, local.clone()));
        local
    }

    pub fn finish(mut self, stage: StageKind, body: Block, counts: &mut Counts) -> Result<Program> {
        (counts.parameters, counts.attributes) = (self.parameters.len(), self.attributes.iter().count());
        let start =
            self.results.iter().map(|(_, local)| local.clone().set(Expr::floats([0.0, 0.0, 0.0, 1.0])));
        let end = self.results.iter().map(|(port, local)| {
            let value = if *port == Port::Depth { local.clone().swizzle(&[2; 4]) } else { local.clone() };
            self.module.port(Home::Output(*port)).set(value)
        });
        let body = start.chain(body).chain(end).collect();
        self.module.functions.push(Function::procedure(self.locals, body));
        let slot =
            if stage == StageKind::Vertex { &mut self.program.vertex } else { &mut self.program.fragment };
        *slot = Some(wgsl::write(stage, self.module)?);
        self.program.trim_state();
        Ok(self.program)
    }
}
