//! What shapes the shader of a draw with programs, beyond its key. It is kept apart, so that the keys of
//! fixed-function draws stay small.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use relicgl_compiler::{Port, Program, Stage, StageKind};

use super::key::Sampling;
use super::object::stand_in;
use crate::TexGenMode;
use crate::limits::TEXTURE_UNITS;

pub(crate) struct Variant {
    /// A hash of the blueprint, which is not 0. `ShaderKey::variant` holds it.
    pub id: u64,
    pub blueprint: Blueprint,
    /// For each stage.
    pub programs: [Option<Arc<Program>>; 2],
}

#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub(crate) struct Blueprint {
    /// For each stage the id of its executable, or 0.
    pub executables: [u64; 2],
    /// The samplers, by the slots that their textures are bound to.
    pub slots: [Option<Slot>; TEXTURE_UNITS],
    /// The texture coordinates that a fragment program reads.
    pub coordinates: [Option<Coordinates>; TEXTURE_UNITS],
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub(crate) struct Slot {
    pub stage: StageKind,
    pub row: usize,
    /// None for a texture that is not complete.
    pub sampling: Option<Sampling>,
}

/// As in `UnitKey`.
#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub(crate) struct Coordinates {
    pub generators: [Option<TexGenMode>; 4],
    pub has_matrix: bool,
    pub replaced: bool,
}

impl Variant {
    pub fn new(blueprint: Blueprint, programs: [Option<Arc<Program>>; 2]) -> Arc<Self> {
        let mut hasher = DefaultHasher::new();
        blueprint.hash(&mut hasher);
        Arc::new(Self { id: hasher.finish().max(1), blueprint, programs })
    }

    pub fn stage(&self, stage: StageKind) -> Option<&Stage> {
        self.programs[stage as usize].as_ref()?.stage(stage)
    }

    /// Whether there is a fragment program that reads this.
    pub fn reads(&self, port: Port) -> bool {
        self.stage(StageKind::Fragment).is_some_and(|stage| stage.inputs.contains(port))
    }

    /// The rows of the vertex stage that its object has, each with its number there.
    pub fn object_rows(&self) -> impl Iterator<Item = (usize, usize)> {
        let program = self.programs[StageKind::Vertex as usize].iter();
        program.flat_map(|program| program.state.iter().filter_map(|it| Some((it.0, stand_in(program, it)?))))
    }

    /// Where each stage's rows start in the block, and where the block ends.
    pub fn rows(&self) -> [usize; 3] {
        let [vertex, fragment] =
            self.programs.each_ref().map(|it| it.as_ref().map_or(0, |program| program.rows.len()));
        let [one, other] = self.blueprint.executables;
        if one == other { [0, 0, vertex] } else { [0, vertex, vertex + fragment] }
    }
}
