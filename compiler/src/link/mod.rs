//! Shaders to a program.
//!
//! - `globals`: the variables that shaders share; `calls`: the functions that they share
//! - `gather`: what `main` reaches, as a module, with its uniforms in the `block`
//! - `attributes` and `varyings` give ports to a stage's variables, and `entry` copies between the two

mod attributes;
mod block;
mod calls;
mod entry;
mod gather;
mod globals;
mod varyings;

use std::collections::HashMap;

use block::Block;
use gather::Gathered;
use globals::Globals;

use crate::glsl::Shader;
use crate::limits::{Capacity, TEXTURE_UNITS};
use crate::log::{Log, Outcome, Result};
use crate::port::{PortSet, StageKind};
use crate::program::{Program, Stage};
use crate::stack::with_deep_stack;
use crate::wgsl;

/// Links shaders for either stage or both. `locations` holds what `BindAttribLocation` has set.
pub fn link(shaders: &[&Shader], locations: &HashMap<String, u8>, capacity: &Capacity) -> Outcome<Program> {
    let program = with_deep_stack(|| program(shaders, locations, capacity));
    Log::default().finish(program.map_err(|message| format!("error: {message}")))
}

fn program(shaders: &[&Shader], locations: &HashMap<String, u8>, capacity: &Capacity) -> Result<Program> {
    let (globals, mut block) = (Globals::merge(shaders)?, Block::new(*capacity));
    let mut gather = |stage| Gathered::new(stage, shaders, &globals, &mut block);
    let (mut vertex, mut fragment) = (gather(StageKind::Vertex)?, gather(StageKind::Fragment)?);
    let attributes =
        vertex.as_mut().map(|stage| attributes::place(stage, &globals, locations)).transpose()?;
    let centroids = varyings::place(vertex.as_mut(), fragment.as_mut(), &globals, capacity)?;
    let finish = |gathered: Option<Gathered>, centroids: PortSet| -> Result<Option<Stage>> {
        let Some(gathered) = gathered else { return Ok(None) };
        let mut stage = wgsl::write(gathered.stage, entry::finish(gathered, capacity))?;
        stage.centroids = centroids;
        Ok(Some(stage))
    };
    let (vertex, fragment) = (finish(vertex, centroids)?, finish(fragment, centroids)?);
    let program = Program {
        attributes: attributes.unwrap_or_default(),
        ..block.finish(vertex, fragment, &globals.variables)
    };
    match program.stages().map(|stage| stage.samplers.len()).sum::<usize>() {
        count if count > TEXTURE_UNITS.into() => {
            Err(format!("the stages use {count} samplers; the limit is {TEXTURE_UNITS}"))
        }
        _ => Ok(program),
    }
}
