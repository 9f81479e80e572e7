//! GLSL's shader objects and program objects, which share one set of names.

use std::collections::HashMap;
use std::sync::Arc;

use relicgl_compiler::{Capacity, Shader, link};

use super::executable::Executable;
use crate::error::check_operation;
use crate::names::Names;
use crate::{Error, Result, ShaderType};

pub(crate) struct ShaderObject {
    pub kind: ShaderType,
    pub source: Option<Arc<[u8]>>,
    pub compiled: Option<Shader>,
    pub log: String,
    pub is_deleted: bool,
    /// The programs that it is attached to.
    attachments: usize,
}

#[derive(Default)]
pub(crate) struct ProgramObject {
    shaders: Vec<u32>,
    /// For the next link.
    pub locations: HashMap<String, u8>,
    /// None unless the last link succeeded.
    pub executable: Option<Arc<Executable>>,
    pub is_validated: bool,
    pub log: String,
    pub is_deleted: bool,
    /// Each context that uses it has a copy.
    users: Arc<()>,
}

/// A program that a context uses. It keeps its executable through a link that fails.
pub(crate) struct InUse {
    pub name: u32,
    pub executable: Arc<Executable>,
    /// The executable's, when it was last chosen.
    version: u64,
    _user: Arc<()>,
}

/// What choosing a program has changed for a context.
pub(crate) enum Change {
    None,
    /// Another context may have set them.
    Uniforms,
    Executable,
}

enum Object {
    Shader(ShaderObject),
    Program(ProgramObject),
}

#[derive(Default)]
pub(crate) struct ShaderObjects {
    names: Names<Object>,
    /// Programs that are deleted, and that a context may still use.
    doomed: Vec<u32>,
}

fn unknown(name: u32) -> Error {
    Error::InvalidValue { what: "name", value: name.into(), expected: "that of a shader or a program" }
}

impl ProgramObject {
    pub fn shaders(&self) -> &[u32] {
        &self.shaders
    }

    pub fn linked(&self) -> Result<&Arc<Executable>> {
        self.executable.as_ref().ok_or(Error::InvalidOperation("the program is not linked"))
    }

    pub fn start_use(&self, name: u32) -> Result<InUse> {
        let executable = self.linked()?.clone();
        Ok(InUse { name, version: executable.version(), executable, _user: self.users.clone() })
    }
}

impl ShaderObjects {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    fn create(&mut self, object: Object) -> Result<u32> {
        self.names.generate(1).inspect(|&name| self.names.insert(name, object))
    }

    pub fn create_shader(&mut self, kind: ShaderType) -> Result<u32> {
        let (source, compiled, log, is_deleted, attachments) = Default::default();
        self.create(Object::Shader(ShaderObject { kind, source, compiled, log, is_deleted, attachments }))
    }

    pub fn create_program(&mut self) -> Result<u32> {
        self.create(Object::Program(ProgramObject::default()))
    }

    /// Every look-up first lets go of deleted programs that are no longer used, as a context may end at any time.
    fn find(&mut self, name: u32) -> Result<&mut Object> {
        if !self.doomed.is_empty() {
            self.remove_unused();
        }
        self.names.get_mut(name).ok_or_else(|| unknown(name))
    }

    #[cold]
    fn remove_unused(&mut self) {
        let is_unused = |name: &mut u32| matches!(self.names.get(*name), Some(Object::Program(it)) if Arc::strong_count(&it.users) == 1);
        for name in Vec::from_iter(self.doomed.extract_if(.., is_unused)) {
            if let Some(Object::Program(program)) = self.names.remove(name) {
                program.shaders.into_iter().for_each(|shader| self.release(shader, 1));
            }
        }
    }

    /// Takes attachments from a shader, which ends with its last if it is deleted.
    fn release(&mut self, name: u32, attachments: usize) {
        if let Some(Object::Shader(shader)) = self.names.get_mut(name) {
            shader.attachments -= attachments;
            if shader.is_deleted && shader.attachments == 0 {
                self.names.remove(name);
            }
        }
    }

    pub fn shader(&mut self, name: u32) -> Result<&mut ShaderObject> {
        match self.find(name)? {
            Object::Shader(shader) => Ok(shader),
            Object::Program(_) => {
                Err(Error::InvalidOperation("the name is a program's; expected a shader's"))
            }
        }
    }

    pub fn program(&mut self, name: u32) -> Result<&mut ProgramObject> {
        match self.find(name)? {
            Object::Program(program) => Ok(program),
            Object::Shader(_) => Err(Error::InvalidOperation("the name is a shader's; expected a program's")),
        }
    }

    /// Makes a program the one that is `in_use`, or none for the name 0.
    #[inline]
    pub fn put_in_use(&mut self, name: u32, in_use: &mut Option<InUse>) -> Result<Change> {
        if name == 0 {
            return Ok(in_use.take().map_or(Change::None, |_| Change::Executable));
        }
        let program = self.program(name)?;
        let executable = program.linked()?;
        let Some(same) = in_use.as_mut().filter(|it| Arc::ptr_eq(&it.executable, executable)) else {
            *in_use = Some(program.start_use(name)?);
            return Ok(Change::Executable);
        };
        let seen = std::mem::replace(&mut same.version, executable.version());
        Ok(if seen == same.version { Change::None } else { Change::Uniforms })
    }

    pub fn delete_shader(&mut self, name: u32) -> Result<()> {
        self.shader(name)?.is_deleted = true;
        self.release(name, 0);
        Ok(())
    }

    pub fn delete_program(&mut self, name: u32) -> Result<()> {
        if !std::mem::replace(&mut self.program(name)?.is_deleted, true) {
            self.doomed.push(name);
        }
        self.find(name).ok();
        Ok(())
    }

    pub fn attach(&mut self, program: u32, shader: u32) -> Result<()> {
        let is_attached = self.program(program)?.shaders.contains(&shader);
        check_operation(!is_attached, "the shader is attached already")?;
        self.shader(shader)?.attachments += 1;
        self.program(program).map(|program| program.shaders.push(shader))
    }

    pub fn detach(&mut self, program: u32, shader: u32) -> Result<()> {
        self.program(program).map(drop).and(self.shader(shader).map(drop))?;
        let shaders = &mut self.program(program)?.shaders;
        let place = shaders
            .iter()
            .position(|&it| it == shader)
            .ok_or(Error::InvalidOperation("the shader is not attached"))?;
        shaders.remove(place);
        self.release(shader, 1);
        Ok(())
    }

    pub fn link(&mut self, name: u32, capacity: &Capacity) -> Result<&ProgramObject> {
        let program = self.program(name)?;
        let (attached, locations) = (program.shaders.clone(), program.locations.clone());
        let compiled = |&shader: &u32| match self.names.get(shader) {
            Some(Object::Shader(ShaderObject { compiled: Some(compiled), .. })) => Ok(compiled),
            _ => Err(format!("error: shader {shader} is not compiled\n")),
        };
        let (linked, log) = match attached.iter().map(compiled).collect::<Result<Vec<_>, _>>() {
            Ok(shaders) => {
                let outcome = link(&shaders, &locations, capacity);
                (outcome.result, outcome.log)
            }
            Err(log) => (None, log),
        };
        let program = self.program(name)?;
        (program.executable, program.log, program.is_validated) = (linked.map(Executable::new), log, false);
        Ok(program)
    }
}
