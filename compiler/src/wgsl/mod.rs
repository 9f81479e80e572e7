//! A stage as WGSL.
//!
//! - `body`: a function's statements and expressions, as lines of `code`
//! - `operations`: operators, built-in functions and constructors; `target`: assignment
//! - `declarations`: types, literals and helper functions; `uniforms`: rows and samplers

mod body;
mod code;
mod declarations;
mod operations;
mod target;
mod uniforms;

use body::Body;
use declarations::Declarations;
use uniforms::Uniforms;

use crate::ir::{Home, Module};
use crate::limits::STAGE_COMPONENTS;
use crate::log::Result;
use crate::port::{PortSet, StageKind};
use crate::program::{Sampler, Stage};

pub(crate) fn write(stage: StageKind, module: Module) -> Result<Stage> {
    let (mut declarations, mut uniforms) = (Declarations::new(stage), Uniforms::default());
    let (mut text, mut start, mut transforms) = (String::new(), String::new(), false);
    let locals = module.functions.iter().flat_map(|function| &function.locals);
    let globals = module.globals.iter().map(|(ty, _)| ty);
    let variables: u64 = locals.chain(globals).map(|ty| ty.components() as u64).sum();
    for (number, (ty, home)) in module.globals.iter().enumerate() {
        if !matches!(home, Home::Uniform(_)) {
            let (name, ty) = (declarations.global(number, *home), declarations.name(ty));
            text += &format!("var<private> {name}: {ty};\n");
            if stage == StageKind::Vertex && *home == Home::Private {
                start += &format!("{name} = {ty}();\n");
            }
        }
    }
    for number in 0..module.functions.len() {
        let (function, calls_transform) = Body::write(&module, number, &mut declarations, &mut uniforms)?;
        text += &function;
        transforms |= calls_transform;
        if variables + declarations.constant_components() > STAGE_COMPONENTS as u64 {
            return Err(format!(
                "the {stage} stage's variables and constants are too large; the limit is {STAGE_COMPONENTS} components"
            ));
        }
    }
    let (samplers, reads) = uniforms.finish(&module, &mut declarations);
    let last = declarations.function(module.functions.len() - 1);
    let (head, constants) = declarations.finish();
    let text = format!("{head}{text}fn {stage}_program() {{\n{constants}{start}{last}();\n}}\n");
    let (mut inputs, mut outputs, centroids) = <(PortSet, PortSet, _)>::default();
    for (_, home) in &module.globals {
        match *home {
            Home::Input(port) => inputs.insert(port),
            Home::Output(port) => outputs.insert(port),
            _ => {}
        }
    }
    let samplers = samplers.into_iter().map(|(row, kind)| Sampler { kind, row }).collect();
    Ok(Stage { wgsl: text, inputs, outputs, centroids, samplers, transforms, module, reads })
}
