//! Programs, in GLSL and in ARB assembly.
//!
//! - this file: those that a context draws with
//! - `objects`: GLSL's shaders and programs; `assembly`: ARB programs
//! - `executable`: what either becomes, with its uniforms; `state_rows`: the GL state that they read

pub(crate) mod assembly;
mod executable;
pub(crate) mod objects;
mod state_rows;

use std::sync::Arc;

pub(crate) use executable::{Executable, Given};
use relicgl_compiler::{Dimensions, Matrix, Row, Sampler, Stage, StageKind, StateVector};

use self::assembly::AssemblyUnit;
use self::objects::InUse;
use self::state_rows::StateRows;
use crate::limits::TEXTURE_UNITS;
use crate::state::State;
use crate::state::enables::set_bits;
use crate::state::transform::Matrices;
use crate::{Capability, TextureTarget};

const STAGES: [StageKind; 2] = [StageKind::Vertex, StageKind::Fragment];

/// A context's programs.
#[derive(Default)]
pub(crate) struct Programs {
    pub in_use: Option<InUse>,
    /// For each stage.
    pub assemblies: [AssemblyUnit; 2],
    /// What the last assembly program was refused for.
    pub assembly_error: Option<relicgl_compiler::AssemblyError>,
    /// For each stage, as `choose` last found.
    active: [Option<Arc<Executable>>; 2],
    /// Why nothing can be drawn.
    fault: Option<&'static str>,
}

/// A program's sampler, with where its texture comes from and where that is bound.
#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub stage: StageKind,
    pub sampler: Sampler,
    pub unit: usize,
    pub slot: usize,
}

impl Binding {
    pub fn target(&self) -> TextureTarget {
        match self.sampler.kind.dimensions {
            Dimensions::One => TextureTarget::Texture1D,
            Dimensions::Two => TextureTarget::Texture2D,
            Dimensions::Three => TextureTarget::Texture3D,
            Dimensions::Cube => TextureTarget::CubeMap,
            Dimensions::Rectangle => TextureTarget::Rectangle,
        }
    }
}

fn is_assembly_on(state: &State, stage: StageKind) -> bool {
    state.on([Capability::VertexProgram, Capability::FragmentProgram][stage as usize])
}

impl Programs {
    /// Whether `choose` has anything to do.
    #[inline]
    pub fn are_involved(&self, state: &State) -> bool {
        self.in_use.is_some()
            || self.are_active()
            || self.fault.is_some()
            || STAGES.iter().any(|&it| is_assembly_on(state, it))
    }

    #[inline]
    pub fn are_active(&self) -> bool {
        self.active.iter().any(Option::is_some)
    }

    #[inline]
    pub fn fault(&self) -> Option<&'static str> {
        self.fault
    }

    /// Whether vertices go through a program, whatever is stale.
    pub fn has_vertex_stage(&self, state: &State) -> bool {
        self.linked(StageKind::Vertex).is_some() || is_assembly_on(state, StageKind::Vertex)
    }

    fn linked(&self, stage: StageKind) -> Option<&Arc<Executable>> {
        self.in_use.as_ref().map(|it| &it.executable).filter(|it| it.stage(stage).is_some())
    }

    /// Finds each stage's program: GLSL's if it has that stage, or else the assembly program if that is on.
    /// Colour indices are not programmable.
    pub fn choose(&mut self, state: &State, is_indexed: bool, most_rows: usize) {
        let mut is_missing = false;
        for stage in STAGES {
            let is_assembled = self.linked(stage).is_none() && is_assembly_on(state, stage);
            let assembled = is_assembled.then(|| self.assemblies[stage as usize].bound.executable());
            is_missing |= matches!(assembled, Some(None));
            let chosen = assembled.unwrap_or_else(|| self.linked(stage).cloned());
            self.active[stage as usize] = chosen.filter(|_| !is_indexed);
        }
        let samplers: usize =
            STAGES.iter().filter_map(|&stage| self.stage(stage)).map(|it| it.samplers.len()).sum();
        let faults = [
            (is_missing, "an assembly program is enabled, and the one that is bound is empty"),
            (
                self.executables().map(|(_, it)| it.program.rows.len()).sum::<usize>() > most_rows,
                "the programs have too many uniforms",
            ),
            (
                samplers > self.fixed_units(state).count_zeros() as usize,
                "the stages use too many textures together",
            ),
            (samplers > 1 && self.has_sampler_conflict(state), "samplers of two types name one texture unit"),
        ];
        self.fault = faults.into_iter().find(|(holds, _)| *holds).map(|(_, fault)| fault);
    }

    fn has_sampler_conflict(&self, state: &State) -> bool {
        let mut kinds = [None; TEXTURE_UNITS];
        let mut linked = self.bindings(state).filter(|it| self.linked(it.stage).is_some());
        linked.any(|it| *kinds[it.unit].get_or_insert(it.sampler.kind) != it.sampler.kind)
    }

    /// For each stage the id of its executable, or 0.
    #[inline]
    pub fn ids(&self) -> [u64; 2] {
        self.active.each_ref().map(|it| it.as_ref().map_or(0, |it| it.id))
    }

    #[inline]
    pub fn has_samplers(&self) -> bool {
        STAGES.iter().filter_map(|&stage| self.stage(stage)).any(|it| !it.samplers.is_empty())
    }

    #[inline]
    pub fn executable(&self, stage: StageKind) -> Option<&Arc<Executable>> {
        self.active[stage as usize].as_ref()
    }

    #[inline]
    pub fn stage(&self, stage: StageKind) -> Option<&Stage> {
        self.executable(stage)?.stage(stage)
    }

    /// Takes note of a draw, and says for how many of them it is the first.
    pub fn note_drawn(&self) -> usize {
        self.executables().filter(|(_, it)| it.note_drawn()).count()
    }

    /// In the order of their rows, each with its first stage.
    fn executables(&self) -> impl Iterator<Item = (StageKind, &Arc<Executable>)> {
        let is_shared = matches!(&self.active, [Some(one), Some(other)] if Arc::ptr_eq(one, other));
        STAGES
            .into_iter()
            .take(if is_shared { 1 } else { 2 })
            .filter_map(|stage| Some((stage, self.executable(stage)?)))
    }

    /// A bit for each unit that fixed-function texturing may use. Each takes the slot of its number.
    #[inline]
    pub fn fixed_units(&self, state: &State) -> u8 {
        if self.active[StageKind::Fragment as usize].is_some() { 0 } else { state.enables.textured_units() }
    }

    /// The samplers take the other slots in order, so changing one's unit changes no shader.
    pub fn bindings(&self, state: &State) -> impl Iterator<Item = Binding> {
        let samplers = STAGES.into_iter().flat_map(|stage| {
            let own = self.stage(stage).into_iter().flat_map(|it| &it.samplers);
            own.zip(self.executable(stage).into_iter().cycle())
                .map(move |(&sampler, it)| (stage, sampler, it.unit_at(sampler.row)))
        });
        samplers.zip(set_bits(!self.fixed_units(state))).map(|((stage, sampler, unit), slot)| Binding {
            stage,
            sampler,
            unit,
            slot,
        })
    }

    /// Whether a draw's block follows the modelview matrix, and whether it follows a material.
    pub fn reads(&self) -> (bool, bool) {
        use StateVector::*;
        let vectors = || self.executables().flat_map(|(_, it)| &it.drawn_state).map(|(_, row)| row.vector);
        (
            vectors().any(|it| {
                matches!(
                    it,
                    NormalColumn(_)
                        | NormalScale
                        | Column { matrix: Matrix::Modelview | Matrix::ModelviewProjection, .. }
                )
            }),
            vectors().any(|it| {
                matches!(it, Material { .. } | Shininess { .. } | SceneColor { .. } | LightProduct { .. })
            }),
        )
    }

    /// Makes `rows` the block of uniforms: the vertex stage's program's, and then any other's. If it
    /// `is_drawn`, what the objects hold is left out.
    pub fn fill_block(&self, state: &State, matrices: &Matrices, is_drawn: bool, rows: &mut Vec<Row>) {
        rows.clear();
        for (stage, executable) in self.executables() {
            let first = rows.len();
            executable.append_rows(rows);
            let mut source = StateRows::new(state, matrices, &self.assemblies[stage as usize]);
            let wanted = if is_drawn { &executable.drawn_state } else { &executable.program.state };
            wanted.iter().for_each(|&(row, state)| rows[first + row] = source.row(state));
        }
    }
}
