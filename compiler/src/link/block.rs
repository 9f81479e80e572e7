//! The block of uniforms, and the list of active ones.

use std::collections::HashMap;

use crate::glsl::unit::{Initial, Storage, Variable};
use crate::glsl::variables;
use crate::limits::Capacity;
use crate::log::Result;
use crate::port::StageKind;
use crate::program::{Program, Stage, Uniform};
use crate::types::{Basic, Name, Scalar, Shape, Type};

const TRANSFORM: &str = "gl_ModelViewProjectionMatrix";

pub(super) struct Block {
    capacity: Capacity,
    program: Program,
    rows: HashMap<Name, usize>,
}

impl Block {
    pub fn new(capacity: Capacity) -> Self {
        Self { capacity, program: Program::default(), rows: HashMap::new() }
    }

    /// Fails if these are too many for one stage.
    pub fn admit<'a>(&self, stage: StageKind, uniforms: impl Iterator<Item = &'a Variable>) -> Result<()> {
        let own = uniforms.filter(|uniform| {
            !uniform.is_built_in() && !matches!(uniform.ty.without_array(), Type::Sampler(_))
        });
        match (
            own.map(|uniform| uniform.ty.components() as u64).sum::<u64>(),
            self.capacity.uniform_components(),
        ) {
            (count, limit) if count > limit as u64 => {
                Err(format!("the {stage} stage's uniforms have {count} components; the limit is {limit}"))
            }
            _ => Ok(()),
        }
    }

    /// The first row of a uniform.
    pub fn place(&mut self, variable: &Variable) -> Result<usize> {
        let (Variable { name, ty, initial, .. }, first) = (variable, self.program.rows.len());
        if let Some(&row) = self.rows.get(name) {
            return Ok(row);
        }
        if first + ty.rows() > self.capacity.uniform_rows {
            let limit = self.capacity.uniform_rows;
            return Err(format!(
                "the uniforms take too many rows, at one for each vector or scalar; the limit is {limit}"
            ));
        }
        self.rows.insert(name.clone(), first);
        let given = if let Initial::Constant(value) = initial { value.values() } else { None };
        let mut values = given.unwrap_or_default().iter().copied();
        ty.each_basic(&mut |basic| match basic {
            Basic::Sampler(_) => self.program.rows.push([0; 4]),
            Basic::Numeric(Shape { scalar, columns, rows }) => {
                self.program.rows.extend((0..columns).map(|_| {
                    let mut row = [0; 4];
                    for (bits, value) in row[..rows.into()].iter_mut().zip(&mut values) {
                        *bits = if scalar == Scalar::Float {
                            (value as f32).to_bits()
                        } else {
                            value as i32 as u32
                        };
                    }
                    row
                }))
            }
        });
        self.program
            .state
            .extend((first..).zip(variables::uniform(name).into_iter().flat_map(|(_, rows)| rows)));
        self.list(name.to_string(), ty, first);
        Ok(first)
    }

    fn list(&mut self, name: String, ty: &Type, row: usize) {
        match (ty, ty.without_array().basic()) {
            (_, Some(basic)) => {
                let length = if let Type::Array(_, length) = ty { Some(*length as usize) } else { None };
                self.program.uniforms.push(Uniform { name, ty: basic, length, row: Some(row) });
            }
            (Type::Array(element, length), _) => {
                (0..*length as usize)
                    .for_each(|n| self.list(format!("{name}[{n}]"), element, row + n * element.rows()));
            }
            _ => ty.fields().iter().for_each(|field| {
                self.list(format!("{name}.{}", field.name), &field.ty, row + field.first_row)
            }),
        }
    }

    /// As in Mesa, all of a uniform with an initialiser is active if there is room for it.
    pub fn finish(mut self, vertex: Option<Stage>, fragment: Option<Stage>, globals: &[Variable]) -> Program {
        let is_initialized = |it: &&Variable| {
            it.qualifiers.storage == Storage::Uniform && matches!(it.initial, Initial::Constant(_))
        };
        let initialized = globals.iter().filter(is_initialized);
        let kept: Vec<_> =
            initialized.filter_map(|it| self.place(it).ok().map(|row| row..row + it.ty.rows())).collect();
        let mut program = Program { vertex, fragment, ..self.program };
        let mut is_read = program.trim_state();
        kept.into_iter().for_each(|rows| is_read[rows].fill(true));
        program.uniforms.retain_mut(|uniform| trim(uniform, &is_read));
        if program.stages().any(|stage| stage.transforms) && !self.rows.contains_key(TRANSFORM) {
            let ty = Basic::Numeric(Shape { scalar: Scalar::Float, columns: 4, rows: 4 });
            program.uniforms.push(Uniform { name: TRANSFORM.into(), ty, length: None, row: None });
        }
        program
    }
}

/// Ends an array after the last element that is read. Says whether the uniform is active, as any part of a
/// program's own is if another part is.
fn trim(uniform: &mut Uniform, is_read: &[bool]) -> bool {
    let step = if let Basic::Numeric(shape) = uniform.ty { shape.columns.into() } else { 1 };
    let rows = &is_read[uniform.row.unwrap_or(0)..][..step * uniform.length.unwrap_or(1)];
    let (last, is_built_in) = (rows.iter().rposition(|&is_read| is_read), uniform.name.starts_with("gl_"));
    if let (Some(length), Some(last), false) = (&mut uniform.length, last, uniform.name.contains('.')) {
        *length = last / step + 1;
    }
    uniform.row.take_if(|_| is_built_in);
    last.is_some() || !is_built_in
}
