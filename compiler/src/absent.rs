//! Without the feature `compile`, every shader and program is refused.

use std::collections::HashMap;

use crate::assembled::{Assembled, AssemblyError};
use crate::limits::Capacity;
use crate::log::{Log, Outcome};
use crate::port::StageKind;
use crate::program::Program;

const REFUSAL: &str = "error: relicgl was built without its shader compiler";

/// There is none.
#[derive(Debug)]
pub enum Shader {}

/// Fails.
pub fn compile(_: StageKind, _: &[u8], _: &Capacity) -> Outcome<Shader> {
    Log::default().finish(Err(REFUSAL.into()))
}

/// Fails.
pub fn link(_: &[&Shader], _: &HashMap<String, u8>, _: &Capacity) -> Outcome<Program> {
    Log::default().finish(Err(REFUSAL.into()))
}

/// Fails.
pub fn assemble(_: StageKind, _: &[u8], _: &Capacity) -> Result<Assembled, AssemblyError> {
    Err(AssemblyError { position: 0, message: REFUSAL.into() })
}
