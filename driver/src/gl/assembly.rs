//! ARB_vertex_program and ARB_fragment_program.

use bytemuck::Pod;
use relicgl::{AssemblyParam, AssemblyTarget, Error, Result};

use super::{Compiled, In, Out};
use crate::current::GlContext;
use crate::generated::token;

impl GlContext {
    pub fn is_program_arb(&self, name: u32) -> Result<bool> {
        self.gl.is_assembly_program(name)
    }

    pub fn bind_program(&mut self, target: AssemblyTarget, name: u32) -> Compiled {
        Ok(self.gl.bind_assembly_program(target, name))
    }

    pub fn program_string(
        &mut self,
        target: AssemblyTarget,
        format: u32,
        length: usize,
        text: In<u8>,
    ) -> Compiled {
        if format != token::PROGRAM_FORMAT_ASCII_ARB {
            return Err(Error::InvalidEnum { what: "program format", token: format });
        }
        // SAFETY: the command reads `length` bytes.
        Ok(self.gl.program_string(target, unsafe { text.bytes(length) }?))
    }

    pub fn get_program_string(&self, target: AssemblyTarget, name: u32, text: Out<u8>) -> Result<()> {
        if name != token::PROGRAM_STRING_ARB {
            return Err(Error::InvalidEnum { what: "program string", token: name });
        }
        // SAFETY: the program has room for the length that GL gives it.
        unsafe { text.write_all(self.gl.get_program_string(target)?.into_iter()) }
    }

    pub fn get_programiv_arb(
        &self,
        target: AssemblyTarget,
        name: AssemblyParam,
        result: Out<i32>,
    ) -> Result<()> {
        result.answer(self.gl.get_assembly_program(target, name)?)
    }

    pub fn get_program_env_parameter<T: Pod + From<f32>>(
        &self,
        target: AssemblyTarget,
        index: u32,
        result: Out<[T; 4]>,
    ) -> Result<()> {
        result.write(self.gl.get_program_env_parameter(target, index)?.map(T::from))
    }

    pub fn get_program_local_parameter<T: Pod + From<f32>>(
        &self,
        target: AssemblyTarget,
        index: u32,
        result: Out<[T; 4]>,
    ) -> Result<()> {
        result.write(self.gl.get_program_local_parameter(target, index)?.map(T::from))
    }
}
