//! Program objects.

use std::sync::Arc;

use relicgl_compiler::{Attribute, Basic, Program, Uniform};

use super::Context;
use super::shader_object::length_in_c;
use crate::draw::Stale;
use crate::error::check_operation;
use crate::program::Executable;
use crate::program::objects::Change;
use crate::state::attribute::check_generic;
use crate::{Error, ProgramParam, Result, Value, VariableType};

/// A uniform or an attribute that a program uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActiveVariable {
    /// An array's ends in `[0]`.
    pub name: String,
    /// An array's length, or 1.
    pub size: usize,
    /// The type of each element.
    pub kind: VariableType,
}

fn uniforms(program: &Program) -> impl Iterator<Item = ActiveVariable> {
    program.uniforms.iter().map(|Uniform { name, ty, length, .. }| ActiveVariable {
        name: format!("{name}{}", length.map_or("", |_| "[0]")),
        size: length.unwrap_or(1),
        kind: VariableType::of(*ty),
    })
}

fn attributes(program: &Program) -> impl Iterator<Item = ActiveVariable> {
    program.attributes.iter().map(|Attribute { name, shape, .. }| ActiveVariable {
        name: name.clone(),
        size: 1,
        kind: VariableType::of(Basic::Numeric(*shape)),
    })
}

fn longest_name(variables: impl Iterator<Item = ActiveVariable>) -> u32 {
    variables.map(|variable| length_in_c(variable.name.as_bytes())).max().unwrap_or(0)
}

fn nth(mut variables: impl Iterator<Item = ActiveVariable>, index: u32) -> Result<ActiveVariable> {
    let expected = "less than the number that are active";
    variables.nth(index as usize).ok_or(Error::InvalidValue { what: "index", value: index.into(), expected })
}

impl Context {
    /// `glCreateProgram`
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// # if cfg!(feature = "shaders") {
    /// let (shader, program) = (gl.create_shader(ShaderType::Fragment)?, gl.create_program()?);
    /// gl.shader_source(shader, "uniform vec3 tint; void main() { gl_FragColor = vec4(tint, 1.0); }")?;
    /// gl.compile_shader(shader)?;
    /// gl.attach_shader(program, shader)?;
    /// gl.link_program(program)?;
    /// gl.use_program(program)?;
    /// gl.uniform(gl.get_uniform_location(program, "tint")?, &[[0.0_f32, 1.0, 0.0]])?;
    /// gl.rect([-1, -1], [1, 1])?;
    /// assert_eq!(gl.image()?.pixel(0, 0), [0, 255, 0, 255]);
    /// # }
    /// # Ok::<(), Error>(())
    /// ```
    pub fn create_program(&mut self) -> Result<u32> {
        self.with_shaders(|all| all.create_program())
    }

    /// `glDeleteProgram`. It lasts for as long as a context uses it.
    pub fn delete_program(&mut self, program: u32) -> Result<()> {
        self.with_shaders(|all| if program == 0 { Ok(()) } else { all.delete_program(program) })
    }

    /// `glIsProgram`
    pub fn is_program(&self, name: u32) -> Result<bool> {
        self.with_shaders(|all| Ok(all.program(name).is_ok()))
    }

    /// `glAttachShader`
    pub fn attach_shader(&mut self, program: u32, shader: u32) -> Result<()> {
        self.with_shaders(|all| all.attach(program, shader))
    }

    /// `glDetachShader`
    pub fn detach_shader(&mut self, program: u32, shader: u32) -> Result<()> {
        self.with_shaders(|all| all.detach(program, shader))
    }

    /// `glGetAttachedShaders`
    pub fn get_attached_shaders(&self, program: u32) -> Result<Vec<u32>> {
        self.with_shaders(|all| Ok(all.program(program)?.shaders().to_vec()))
    }

    /// `glBindAttribLocation`. It takes effect at the next link.
    pub fn bind_attrib_location(&mut self, program: u32, index: u32, name: &str) -> Result<()> {
        self.with_shaders(|all| {
            let program = all.program(program)?;
            check_operation(!name.starts_with("gl_"), "a built-in attribute has no location")?;
            check_generic(index).map(|()| _ = program.locations.insert(name.into(), index as u8))
        })
    }

    /// `glLinkProgram`. A fault in the shaders is no error: see [`ProgramParam::LinkStatus`] and
    /// [`get_program_info_log`](Self::get_program_info_log).
    pub fn link_program(&mut self, program: u32) -> Result<()> {
        let renewed = self.with_shaders(|all| {
            let linked = all.link(program, &self.device.abilities().programs)?;
            Ok(linked
                .start_use(program)
                .inspect_err(|_| log::info!("program {program} does not link: {}", linked.log.trim_end())))
        })?;
        if let (Some(in_use), Ok(renewed)) =
            (self.programs.in_use.as_mut().filter(|it| it.name == program), renewed)
        {
            *in_use = renewed;
            self.stale |= Stale::SHADER;
        }
        Ok(())
    }

    /// `glUseProgram`. With 0, and for a stage that the program lacks, GL is as it is without shaders.
    pub fn use_program(&mut self, program: u32) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            let change = gl.objects.lock().shaders.put_in_use(program, &mut gl.programs.in_use)?;
            gl.stale |= match change {
                Change::None => Stale::empty(),
                Change::Uniforms => Stale::UNIFORMS,
                Change::Executable => Stale::PROGRAM,
            };
            Ok(())
        })
    }

    /// `glValidateProgram`: finds out whether it could draw with its samplers as they are.
    pub fn validate_program(&mut self, program: u32) -> Result<()> {
        self.with_shaders(|all| {
            let program = all.program(program)?;
            program.is_validated = program.executable.as_ref().is_some_and(|it| !it.has_sampler_conflict());
            if program.executable.is_some() {
                program.log = if program.is_validated {
                    ""
                } else {
                    "error: samplers of two types name one texture unit\n"
                }
                .into();
            }
            Ok(())
        })
    }

    /// `glGetProgramiv`. A length counts C's NUL.
    pub fn get_program(&self, program: u32, parameter: ProgramParam) -> Result<Value> {
        let (linked, none) = (self.last_link(program)?, Program::default());
        let linked = linked.as_deref().unwrap_or(&none);
        self.with_shaders(|all| {
            let program = all.program(program)?;
            Ok(Value::from(match parameter {
                ProgramParam::DeleteStatus => program.is_deleted.into(),
                ProgramParam::LinkStatus => program.executable.is_some().into(),
                ProgramParam::ValidateStatus => program.is_validated.into(),
                ProgramParam::InfoLogLength => length_in_c(program.log.as_bytes()),
                ProgramParam::AttachedShaders => program.shaders().len() as u32,
                ProgramParam::ActiveAttributes => linked.attributes.len() as u32,
                ProgramParam::ActiveAttributeMaxLength => longest_name(attributes(linked)),
                ProgramParam::ActiveUniforms => linked.uniforms.len() as u32,
                ProgramParam::ActiveUniformMaxLength => longest_name(uniforms(linked)),
            }))
        })
    }

    /// `glGetProgramInfoLog`
    pub fn get_program_info_log(&self, program: u32) -> Result<String> {
        self.with_shaders(|all| Ok(all.program(program)?.log.clone()))
    }

    /// `glGetActiveUniform`
    pub fn get_active_uniform(&self, program: u32, index: u32) -> Result<ActiveVariable> {
        nth(uniforms(&self.last_link(program)?.unwrap_or_default()), index)
    }

    /// `glGetActiveAttrib`
    pub fn get_active_attrib(&self, program: u32, index: u32) -> Result<ActiveVariable> {
        nth(attributes(&self.last_link(program)?.unwrap_or_default()), index)
    }

    /// `glGetAttribLocation`: -1 for a name that is built in or not active.
    pub fn get_attrib_location(&self, program: u32, name: &str) -> Result<i32> {
        let linked = self.executable_of(program)?;
        let attribute = linked.program.attributes.iter().find(|attribute| attribute.name == name);
        Ok(attribute.and_then(|it| it.location).map_or(-1, i32::from))
    }

    fn last_link(&self, program: u32) -> Result<Option<Arc<Program>>> {
        self.with_shaders(|all| Ok(all.program(program)?.executable.as_ref().map(|it| it.program.clone())))
    }

    pub(super) fn executable_of(&self, program: u32) -> Result<Arc<Executable>> {
        self.with_shaders(|all| all.program(program)?.linked().cloned())
    }
}
