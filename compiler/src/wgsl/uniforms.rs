//! Reading the block of uniforms, and calling the engine's samplers.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::code::Value;
use super::declarations::{Declarations, list, shape_name};
use crate::ir::{Detail, Home, Module};
use crate::types::{Basic, SamplerKind, Scalar, Shape, Type};

/// Where a uniform, or a part of one, starts.
pub(super) struct Address {
    row: usize,
    /// Terms that are added to `row`, each with its sign.
    terms: String,
    /// With any terms, the rows that it may lie in.
    reach: Option<Range<usize>>,
}

impl Address {
    pub fn new(row: usize) -> Self {
        Self { row, terms: String::new(), reach: None }
    }

    pub fn advanced(self, rows: usize) -> Self {
        Self { row: self.row + rows, ..self }
    }

    /// That of an element of `whole`, which is here.
    pub fn indexed(self, whole: &Type, index: &str, element: &Type) -> Self {
        let reach = self.reach.or(Some(self.row..self.row + whole.rows()));
        Self { terms: format!("{} + {index} * {}u", self.terms, element.rows()), reach, row: self.row }
    }
}

#[derive(Default)]
pub(super) struct Uniforms {
    reads: HashSet<Range<usize>>,
    /// Those of `reads` that give samplers.
    sampler_reads: HashSet<Range<usize>>,
    /// Samplers that are only known when the stage runs.
    chosen: BTreeSet<(SamplerKind, Detail)>,
}

/// How the engine's function is named, and its parameters after the coordinates.
fn form(detail: Detail) -> (&'static str, &'static [(&'static str, &'static str)]) {
    match detail {
        Detail::Bias => ("sample_bias", &[("bias", "f32")]),
        Detail::Level => ("sample_level", &[("level", "f32")]),
        Detail::Gradients => ("sample_gradients", &[("dx", "vec3f"), ("dy", "vec3f")]),
    }
}

impl Uniforms {
    pub fn load(
        &mut self,
        all: &mut Declarations,
        ty: &Type,
        Address { row, terms, reach }: Address,
    ) -> Value {
        let is_known = matches!(ty, Type::Sampler(_)) && reach.is_none();
        let rows = reach.unwrap_or(row..row + ty.rows());
        if ty.has_sampler() {
            self.sampler_reads.insert(rows.clone());
        }
        self.reads.insert(rows);
        let text = load(all, ty, &format!("{row}u{terms}"));
        Value { text, ty: ty.clone(), constant: is_known.then(|| [row as f64].into()) }
    }

    pub fn sample(&mut self, all: &Declarations, detail: Detail, operands: Vec<Value>) -> String {
        let (sampler, (name, _)) = (operands[0].clone(), form(detail));
        let arguments = list(operands.into_iter().skip(1).map(|operand| operand.text));
        if let Some(row) = sampler.constant {
            return format!("{}_{name}{}({arguments})", all.stage, row[0]);
        }
        if let Type::Sampler(kind) = sampler.ty {
            self.chosen.insert((kind, detail));
        }
        format!("{}({}, {arguments})", all.helper_name(name, &sampler.ty), sampler.text)
    }

    /// Declares the functions that choose a sampler. Gives the samplers in use, and the rows that are read.
    pub fn finish(
        self,
        module: &Module,
        all: &mut Declarations,
    ) -> (Vec<(usize, SamplerKind)>, Vec<Range<usize>>) {
        let mut samplers = Vec::new();
        for (ty, home) in &module.globals {
            let Home::Uniform(mut row) = *home else { continue };
            ty.each_basic(&mut |basic| match basic {
                Basic::Numeric(shape) => row += usize::from(shape.columns),
                Basic::Sampler(kind) => {
                    if self.sampler_reads.iter().any(|rows| rows.contains(&row)) {
                        samplers.push((row, kind));
                    }
                    row += 1;
                }
            });
        }
        for (kind, detail) in self.chosen {
            let (name, rest) = form(detail);
            let parameters = list(rest.iter().map(|(name, ty)| format!("{name}: {ty}")));
            let arguments = list(rest.iter().map(|(name, _)| name.to_string()));
            let cases: String = (samplers.iter().filter(|(_, own)| *own == kind))
                .map(|(row, _)| {
                    format!("if row == {row}u {{ return {}_{name}{row}(at, {arguments}); }}\n", all.stage)
                })
                .collect();
            let name = all.helper_name(name, &Type::Sampler(kind));
            all.add(&format!(
                "fn {name}(row: u32, at: vec3f, {parameters}) -> vec4f {{\n{cases}return vec4f();\n}}"
            ));
        }
        (samplers, self.reads.into_iter().collect())
    }
}

fn load(all: &mut Declarations, ty: &Type, row: &str) -> String {
    match *ty {
        Type::Sampler(_) => return format!("({row})"),
        Type::Numeric(shape @ Shape { scalar, columns: 1, rows }) => {
            let (bits, name) =
                (format!("{}_row({row}).{}", all.stage, &"xyzw"[..rows.into()]), shape_name(shape));
            return if scalar == Scalar::Bool {
                format!("{name}({bits})")
            } else {
                format!("bitcast<{name}>({bits})")
            };
        }
        _ => {}
    }
    let function = all.helper("load", ty, |all, name| {
        let result = all.name(ty);
        let body = match (ty, ty.elements()) {
            (Type::Array(..), Some((element, length))) => {
                let value = load(all, &element, &format!("row + n * {}u", element.rows()));
                format!("var whole: {result};\nfor (var n = 0u; n < {length}u; n++) {{ whole[n] = {value}; }}\nreturn whole;")
            }
            (_, Some((column, columns))) => {
                format!("return {result}({});", list((0..columns).map(|n| load(all, &column, &format!("row + {n}u")))))
            }
            _ => {
                let fields = ty.fields().iter().map(|field| load(all, &field.ty, &format!("row + {}u", field.first_row)));
                format!("return {result}({});", list(fields))
            }
        };
        format!("fn {name}(row: u32) -> {result} {{\n{body}\n}}")
    });
    format!("{function}({row})")
}
