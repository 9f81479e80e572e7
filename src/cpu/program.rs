//! A program's vertex stage, in place of the fixed one.

use std::cell::RefCell;

use glam::{Mat4, Vec4};
use relicgl_compiler::{Machine, Port, StageKind, Surroundings};

use crate::error::warn_once;
use crate::program::Programs;
use crate::state::State;
use crate::state::attribute::{Attribute, Current};
use crate::state::transform::Matrices;

pub(super) struct VertexProgram<'a> {
    machine: RefCell<Machine<'a>>,
    matrices: &'a Matrices,
    /// Where the stage gives no `gl_ClipVertex`, clip planes take its position back to eye coordinates.
    to_eye: Mat4,
}

struct Element<'a> {
    attributes: &'a Current,
    modelview: &'a Mat4,
    projection: &'a Mat4,
}

impl Surroundings for Element<'_> {
    fn input(&self, port: Port) -> [f32; 4] {
        Attribute::feeding(port).map_or(Vec4::W, |attribute| self.attributes[attribute]).into()
    }

    fn transform(&self, position: [f32; 4]) -> [f32; 4] {
        (*self.projection * (*self.modelview * Vec4::from(position))).into()
    }

    fn sample(&self, _: usize, _: [f32; 3], _: f32) -> [f32; 4] {
        warn_once!("a vertex stage's textures are black in selection, feedback and the raster position");
        Vec4::W.into()
    }
}

impl<'a> VertexProgram<'a> {
    /// None if the fixed stage is in use.
    #[inline]
    pub fn new(programs: &'a Programs, state: &State, matrices: &'a Matrices) -> Option<Box<Self>> {
        let (stage, mut rows) = (programs.stage(StageKind::Vertex)?, Vec::new());
        programs.fill_block(state, matrices, false, &mut rows);
        Some(Box::new(Self {
            machine: Machine::new(stage, &rows).into(),
            matrices,
            to_eye: matrices.projection.top.inverse(),
        }))
    }

    /// Gives the vertex in eye and in clip coordinates.
    pub fn run(&self, attributes: &Current) -> [Vec4; 2] {
        let Matrices { modelview, projection, .. } = self.matrices;
        if !self.machine.borrow_mut().run(&Element {
            attributes,
            modelview: &modelview.top,
            projection: &projection.top,
        }) {
            warn_once!("a vertex stage is stopped on the CPU, as it takes too many steps");
        }
        let clip = self.output(Port::Position);
        [self.machine.borrow().output(Port::ClipVertex).map_or(self.to_eye * clip, Vec4::from), clip]
    }

    /// What the last run gave.
    pub fn output(&self, port: Port) -> Vec4 {
        self.machine.borrow().output(port).map_or(Vec4::W, Vec4::from)
    }
}
