//! The objects of ARB_vertex_program and ARB_fragment_program.

use std::sync::{Arc, Mutex, MutexGuard};

use glam::Vec4;
use relicgl_compiler::Counts;

use super::executable::Executable;
use crate::sync::lock;

/// Environment parameters, or local ones. Those past the end are zero.
#[derive(Default)]
pub(crate) struct Parameters(Vec<Vec4>);

impl Parameters {
    pub fn get(&self, index: usize) -> Vec4 {
        self.0.get(index).copied().unwrap_or_default()
    }

    pub fn set(&mut self, index: usize, value: Vec4) {
        self.0.resize(self.0.len().max(index + 1), Vec4::ZERO);
        self.0[index] = value;
    }
}

#[derive(Default)]
pub(crate) struct AssemblyObject {
    pub name: u32,
    pub text: Vec<u8>,
    pub counts: Counts,
    pub executable: Option<Arc<Executable>>,
    pub locals: Parameters,
}

/// A handle to a program.
#[derive(Clone, Default)]
pub(crate) struct Assembly(Arc<Mutex<AssemblyObject>>);

impl Assembly {
    pub fn new(name: u32) -> Self {
        Self(Arc::new(Mutex::new(AssemblyObject { name, ..AssemblyObject::default() })))
    }

    pub fn lock(&self) -> MutexGuard<'_, AssemblyObject> {
        lock(&self.0)
    }

    pub fn executable(&self) -> Option<Arc<Executable>> {
        self.lock().executable.clone()
    }
}

/// What a context has for one stage.
pub(crate) struct AssemblyUnit {
    pub bound: Assembly,
    /// The one named 0.
    pub default: Assembly,
    pub environment: Parameters,
}

impl Default for AssemblyUnit {
    fn default() -> Self {
        let default = Assembly::default();
        Self { bound: default.clone(), default, environment: Parameters::default() }
    }
}
