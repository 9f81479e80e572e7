//! ARB_vertex_program and ARB_fragment_program.

use glam::Vec4;
use relicgl_compiler::{Counts, StageKind, assemble, limits};

use super::Context;
use crate::arrays::plain_vector;
use crate::draw::Stale;
use crate::enums::token_enums;
use crate::error::{check_enum, check_operation, check_value};
use crate::memory::copy;
use crate::program::Executable;
use crate::program::assembly::{Assembly, AssemblyObject};
use crate::{AssemblyTarget, Error, Result, Scalar, Value, token};

macro_rules! assembly_parameters {
    ($program:ident, $counts:ident; $($($variant:ident = $token:ident),+: $value:expr;)*) => {
        token_enums! {
            /// What [`Context::get_assembly_program`] can read. The native counts and limits are the same as the others.
            pub enum AssemblyParam("program parameter") { $($($variant = $token),+),* }
        }

        fn answer($program: &AssemblyObject, parameter: AssemblyParam) -> usize {
            let $counts: Counts = $program.counts;
            match parameter {
                $($(AssemblyParam::$variant)|+ => $value,)*
            }
        }
    };
}

assembly_parameters! {
    program, counts;

    Length = PROGRAM_LENGTH_ARB: program.text.len();
    Format = PROGRAM_FORMAT_ARB: token::PROGRAM_FORMAT_ASCII_ARB as usize;
    Binding = PROGRAM_BINDING_ARB: program.name as usize;
    UnderNativeLimits = PROGRAM_UNDER_NATIVE_LIMITS_ARB: 1;
    Instructions = PROGRAM_INSTRUCTIONS_ARB, NativeInstructions = PROGRAM_NATIVE_INSTRUCTIONS_ARB: counts.instructions;
    Temporaries = PROGRAM_TEMPORARIES_ARB, NativeTemporaries = PROGRAM_NATIVE_TEMPORARIES_ARB: counts.temporaries;
    Parameters = PROGRAM_PARAMETERS_ARB, NativeParameters = PROGRAM_NATIVE_PARAMETERS_ARB: counts.parameters;
    Attribs = PROGRAM_ATTRIBS_ARB, NativeAttribs = PROGRAM_NATIVE_ATTRIBS_ARB: counts.attributes;
    AddressRegisters = PROGRAM_ADDRESS_REGISTERS_ARB, NativeAddressRegisters = PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB:
        counts.address_registers;
    MaxInstructions = MAX_PROGRAM_INSTRUCTIONS_ARB, MaxNativeInstructions = MAX_PROGRAM_NATIVE_INSTRUCTIONS_ARB:
        limits::INSTRUCTIONS;
    MaxTemporaries = MAX_PROGRAM_TEMPORARIES_ARB, MaxNativeTemporaries = MAX_PROGRAM_NATIVE_TEMPORARIES_ARB:
        limits::TEMPORARIES;
    MaxParameters = MAX_PROGRAM_PARAMETERS_ARB, MaxNativeParameters = MAX_PROGRAM_NATIVE_PARAMETERS_ARB:
        limits::PARAMETERS;
    MaxAttribs = MAX_PROGRAM_ATTRIBS_ARB, MaxNativeAttribs = MAX_PROGRAM_NATIVE_ATTRIBS_ARB: limits::ATTRIBUTES.into();
    MaxAddressRegisters = MAX_PROGRAM_ADDRESS_REGISTERS_ARB,
    MaxNativeAddressRegisters = MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB: limits::ADDRESS_REGISTERS;
    MaxLocalParameters = MAX_PROGRAM_LOCAL_PARAMETERS_ARB, MaxEnvParameters = MAX_PROGRAM_ENV_PARAMETERS_ARB:
        limits::PROGRAM_PARAMETERS;

    // From here on they are only for fragment programs.
    AluInstructions = PROGRAM_ALU_INSTRUCTIONS_ARB, NativeAluInstructions = PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB:
        counts.instructions - counts.texture_instructions;
    TexInstructions = PROGRAM_TEX_INSTRUCTIONS_ARB, NativeTexInstructions = PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB:
        counts.texture_instructions;
    TexIndirections = PROGRAM_TEX_INDIRECTIONS_ARB, NativeTexIndirections = PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB:
        counts.texture_indirections;
    MaxAluInstructions = MAX_PROGRAM_ALU_INSTRUCTIONS_ARB, MaxNativeAluInstructions = MAX_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB,
    MaxTexInstructions = MAX_PROGRAM_TEX_INSTRUCTIONS_ARB, MaxNativeTexInstructions = MAX_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB,
    MaxTexIndirections = MAX_PROGRAM_TEX_INDIRECTIONS_ARB, MaxNativeTexIndirections = MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB:
        limits::INSTRUCTIONS;
}

fn check_index(index: u32) -> Result<usize> {
    check_value((index as usize) < limits::PROGRAM_PARAMETERS, "parameter", index, "0 to 1023")
        .map(|()| index as usize)
}

impl Context {
    /// `glGenProgramsARB`: fills `names` with unused ones.
    pub fn gen_assembly_programs(&mut self, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        self.objects.lock().assemblies.generate_into(names)
    }

    /// `glDeleteProgramsARB`
    pub fn delete_assembly_programs(&mut self, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        names.iter().for_each(|&name| drop(self.objects.lock().assemblies.remove(name)));
        for unit in self.programs.assemblies.iter_mut().filter(|unit| names.contains(&unit.bound.lock().name))
        {
            unit.bound = unit.default.clone();
            self.stale |= Stale::SHADER;
        }
        Ok(())
    }

    /// `glIsProgramARB`
    pub fn is_assembly_program(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.objects.lock().assemblies.get(name).is_some())
    }

    /// `glBindProgramARB`
    pub fn bind_assembly_program(&mut self, target: AssemblyTarget, name: u32) -> Result<()> {
        self.command(Stale::PROGRAM, move |gl| {
            let unit = &mut gl.programs.assemblies[target as usize];
            let (own_target, program) = match name {
                0 => (target, unit.default.clone()),
                _ => {
                    gl.objects.lock().assemblies.get_or_insert(name, || (target, Assembly::new(name))).clone()
                }
            };
            check_operation(own_target == target, "the program is for the other stage")
                .map(|()| unit.bound = program)
        })
    }

    /// `glProgramStringARB`, for the bound program. If it fails, the program stays as it was, and
    /// [`ProgramErrorPosition`](crate::StateParam::ProgramErrorPosition) and
    /// [`ProgramErrorString`](crate::StringName::ProgramErrorString) say why.
    pub fn program_string(&mut self, target: AssemblyTarget, text: impl AsRef<[u8]>) -> Result<()> {
        let text = copy(text.as_ref(), "a program's text")?;
        self.command(Stale::PROGRAM, move |gl| {
            let stage =
                if target == AssemblyTarget::Vertex { StageKind::Vertex } else { StageKind::Fragment };
            let outcome = assemble(stage, &text, &gl.device.abilities().programs);
            gl.programs.assembly_error = outcome.as_ref().err().cloned();
            let assembled = outcome.map_err(|error| {
                log::info!("an assembly program is refused: {}", error.message);
                Error::InvalidOperation("the assembly program has an error")
            })?;
            let mut bound = gl.programs.assemblies[target as usize].bound.lock();
            (bound.text, bound.counts) = (text.clone(), assembled.counts);
            bound.executable = Some(Executable::new(assembled.program));
            Ok(())
        })
    }

    /// `glGetProgramStringARB`
    pub fn get_program_string(&self, target: AssemblyTarget) -> Result<Vec<u8>> {
        self.check_outside_begin()?;
        Ok(self.programs.assemblies[target as usize].bound.lock().text.clone())
    }

    /// `glGetProgramivARB`
    pub fn get_assembly_program(&self, target: AssemblyTarget, parameter: AssemblyParam) -> Result<Value> {
        self.check_outside_begin()?;
        let is_known = target == AssemblyTarget::Fragment
            || (parameter as usize) < AssemblyParam::AluInstructions as usize;
        check_enum(is_known, "parameter of a vertex program", parameter.to_gl())?;
        Ok((answer(&self.programs.assemblies[target as usize].bound.lock(), parameter) as u32).into())
    }

    /// `glProgramEnvParameter4ARB`
    pub fn program_env_parameter<T: Scalar>(
        &mut self,
        target: AssemblyTarget,
        index: u32,
        value: [T; 4],
    ) -> Result<()> {
        let value: Vec4 = plain_vector(value);
        self.command(Stale::UNIFORMS, move |gl| {
            check_index(index)
                .map(|index| gl.programs.assemblies[target as usize].environment.set(index, value))
        })
    }

    /// `glProgramLocalParameter4ARB`, for the bound program.
    pub fn program_local_parameter<T: Scalar>(
        &mut self,
        target: AssemblyTarget,
        index: u32,
        value: [T; 4],
    ) -> Result<()> {
        let value: Vec4 = plain_vector(value);
        self.command(Stale::UNIFORMS, move |gl| {
            check_index(index)
                .map(|index| gl.programs.assemblies[target as usize].bound.lock().locals.set(index, value))
        })
    }

    /// `glGetProgramEnvParameterARB`
    pub fn get_program_env_parameter(&self, target: AssemblyTarget, index: u32) -> Result<[f32; 4]> {
        self.check_outside_begin()?;
        Ok(self.programs.assemblies[target as usize].environment.get(check_index(index)?).into())
    }

    /// `glGetProgramLocalParameterARB`
    pub fn get_program_local_parameter(&self, target: AssemblyTarget, index: u32) -> Result<[f32; 4]> {
        self.check_outside_begin()?;
        Ok(self.programs.assemblies[target as usize].bound.lock().locals.get(check_index(index)?).into())
    }
}
