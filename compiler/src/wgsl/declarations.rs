//! What a stage declares beside its functions: structures, large constants, and helpers for each type.

use std::collections::HashMap;
use std::sync::Arc;

use crate::ir::Home;
use crate::limits::STAGE_COMPONENTS;
use crate::port::StageKind;
use crate::types::{Scalar, Shape, Type};

pub(super) struct Declarations {
    pub stage: StageKind,
    prefix: &'static str,
    text: String,
    /// By their purpose and type.
    helpers: HashMap<(&'static str, Type), String>,
    /// By their address. Each is kept, so that no other gets it.
    constants: HashMap<usize, (String, Arc<[f64]>)>,
    constant_components: u64,
    /// The statements that fill them.
    filling: String,
}

pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

pub(super) fn shape_name(Shape { scalar, columns, rows }: Shape) -> String {
    let scalar = match scalar {
        Scalar::Bool => "bool",
        Scalar::Int => "i32",
        Scalar::Float => "f32",
    };
    match (columns, rows) {
        (1, 1) => scalar.into(),
        (1, _) => format!("vec{rows}<{scalar}>"),
        _ => format!("mat{columns}x{rows}<f32>"),
    }
}

impl Declarations {
    pub fn new(stage: StageKind) -> Self {
        let (text, helpers, constants, constant_components, filling) = Default::default();
        let prefix = if stage == StageKind::Vertex { "v_" } else { "f_" };
        Self { stage, prefix, text, helpers, constants, constant_components, filling }
    }

    /// The declarations, and the statements that start the stage.
    pub fn finish(self) -> (String, String) {
        (self.text, self.filling)
    }

    pub fn constant_components(&self) -> u64 {
        self.constant_components
    }

    pub fn global(&self, number: usize, home: Home) -> String {
        match home {
            Home::Input(port) => format!("{}_in_{port}", self.stage),
            Home::Output(port) => format!("{}_out_{port}", self.stage),
            _ => format!("{}global{number}", self.prefix),
        }
    }

    pub fn function(&self, number: usize) -> String {
        format!("{}function{number}", self.prefix)
    }

    /// The name that `purpose` has for `ty`, whether or not it is declared yet.
    pub fn helper_name(&self, purpose: &str, ty: &Type) -> String {
        format!("{}{purpose}_{ty}", self.prefix)
    }

    pub fn add(&mut self, declaration: &str) {
        self.text.extend([declaration, "\n"]);
    }

    /// The name of what `define` declares, the first time that it is asked for.
    pub fn helper(
        &mut self,
        purpose: &'static str,
        ty: &Type,
        define: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let key = (purpose, ty.clone());
        if let Some(name) = self.helpers.get(&key) {
            return name.clone();
        }
        let name = format!("{}{purpose}{}", self.prefix, self.helpers.len());
        self.helpers.insert(key, name.clone());
        let declaration = define(self, &name);
        self.add(&declaration);
        name
    }

    pub fn name(&mut self, ty: &Type) -> String {
        match ty {
            Type::Numeric(shape) => shape_name(*shape),
            Type::Array(element, length) => format!("array<{}, {length}>", self.name(element)),
            Type::Struct(_) => self.helper("Struct", ty, |all, name| {
                let fields =
                    ty.fields().iter().enumerate().map(|(n, field)| format!("m{n}: {}", all.name(&field.ty)));
                format!("struct {name} {{ {} }}", list(fields))
            }),
            Type::Sampler(_) | Type::Void => "u32".into(),
        }
    }

    pub fn number(&mut self, scalar: Scalar, value: f64) -> String {
        match scalar {
            Scalar::Bool => (value != 0.0).to_string(),
            Scalar::Int => format!("i32({})", value as i32),
            // WGSL has no literal for these, and refuses them in a constant expression.
            Scalar::Float if !value.is_finite() => {
                let define = |_: &mut Self, name: &str| {
                    format!("fn {name}(bits: u32) -> f32 {{ return bitcast<f32>(bits); }}")
                };
                format!("{}({}u)", self.helper("from_bits", &Type::FLOAT, define), (value as f32).to_bits())
            }
            // The shortest digits for the greatest float lie above it.
            Scalar::Float if value.abs() == f32::MAX.into() => format!("({value:e}f)"),
            Scalar::Float if value.is_sign_negative() => format!("({:e}f)", value as f32),
            Scalar::Float => format!("{:e}f", value as f32),
        }
    }

    fn literal(&mut self, shape: Shape, values: &[f64]) -> String {
        let numbers = list(values.iter().map(|&value| self.number(shape.scalar, value)));
        if shape.is_scalar() { numbers } else { format!("{}({numbers})", shape_name(shape)) }
    }

    /// An array or a structure is a variable, which any index can read and whose length WGSL does not limit.
    pub fn constant(&mut self, ty: &Type, values: &Arc<[f64]>) -> String {
        let address = values.as_ptr().addr();
        match (ty.shape(), self.constants.get(&address)) {
            (Some(shape), _) => self.literal(shape, values),
            (_, Some((name, _))) => name.clone(),
            _ => {
                let (name, type_name) =
                    (format!("{}constant{}", self.prefix, self.constants.len()), self.name(ty));
                self.add(&format!("var<private> {name}: {type_name};"));
                self.constants.insert(address, (name.clone(), values.clone()));
                self.constant_components += values.len() as u64;
                if self.constant_components <= STAGE_COMPONENTS as u64 {
                    self.fill(&name, ty, values);
                }
                name
            }
        }
    }

    fn fill(&mut self, path: &str, ty: &Type, values: &[f64]) {
        match ty {
            Type::Numeric(shape) => {
                let literal = self.literal(*shape, &values[..shape.components()]);
                self.filling += &format!("{path} = {literal};\n");
            }
            Type::Array(element, length) => (0..*length as usize).for_each(|n| {
                self.fill(&format!("{path}[{n}]"), element, &values[n * element.components()..])
            }),
            _ => (ty.fields().iter().enumerate()).for_each(|(n, field)| {
                self.fill(&format!("{path}.m{n}"), &field.ty, &values[field.first_component..])
            }),
        }
    }

    /// Whether `a` and `b` are the same.
    pub fn same(&mut self, ty: &Type, a: &str, b: &str) -> String {
        match ty.shape() {
            Some(shape) if shape.is_scalar() => return format!("({a} == {b})"),
            Some(shape) if shape.is_vector() => return format!("all({a} == {b})"),
            _ => {}
        }
        let function = self.helper("same", ty, |all, name| {
            let mut step = |ty: &Type, part: &str| {
                format!(
                    "if !{} {{ return false; }}\n",
                    all.same(ty, &format!("a{part}"), &format!("b{part}"))
                )
            };
            let steps: String = match ty.elements() {
                Some((column, columns)) if ty.shape().is_some() => {
                    (0..columns).map(|n| step(&column, &format!("[{n}]"))).collect()
                }
                Some((element, length)) => {
                    format!("for (var n = 0u; n < {length}u; n++) {{ {} }}", step(&element, "[n]"))
                }
                None => ty
                    .fields()
                    .iter()
                    .enumerate()
                    .map(|(n, field)| step(&field.ty, &format!(".m{n}")))
                    .collect(),
            };
            format!("fn {name}(a: {0}, b: {0}) -> bool {{\n{steps}return true;\n}}", all.name(ty))
        });
        format!("{function}({a}, {b})")
    }
}
