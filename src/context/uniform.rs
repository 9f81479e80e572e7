//! Uniforms.

use relicgl_compiler::Shape;

use super::Context;
use crate::draw::Stale;
use crate::memory::copy;
use crate::program::Given;
use crate::{DataType, Error, Result, Scalar, Value};

impl Context {
    /// `glGetUniformLocation`: -1 for a name that is built in or not active. The elements of an array have
    /// neighbouring locations.
    pub fn get_uniform_location(&self, program: u32, name: &str) -> Result<i32> {
        Ok(self.executable_of(program)?.location_of(name).map_or(-1, |location| location as i32))
    }

    /// `glGetUniform`
    pub fn get_uniform(&self, program: u32, location: i32) -> Result<Value> {
        self.executable_of(program)?.get(location)
    }

    /// `glUniform`, for the program in use: elements of 1 to 4 `f32` or `i32`. Location -1 is ignored.
    pub fn uniform<T: Scalar, const N: usize>(&mut self, location: i32, values: &[[T; N]]) -> Result<()> {
        let scalar = const {
            assert!(N >= 1 && N <= 4, "a uniform has 1 to 4 components");
            match T::TYPE {
                DataType::Float => relicgl_compiler::Scalar::Float,
                DataType::Int => relicgl_compiler::Scalar::Int,
                _ => panic!("a uniform takes f32 or i32"),
            }
        };
        let shape = Shape { scalar, columns: 1, rows: N as u8 };
        self.give_uniform(
            location,
            Given { shape, transposed: false, words: bytemuck::cast_slice(values.as_flattened()) },
        )
    }

    /// `glUniformMatrix`: matrices of `C` columns and `R` rows, each column by column. With `transpose`, the
    /// same numbers are taken row by row.
    pub fn uniform_matrix<const C: usize, const R: usize>(
        &mut self,
        location: i32,
        transpose: bool,
        values: &[[[f32; R]; C]],
    ) -> Result<()> {
        const { assert!(C >= 2 && C <= 4 && R >= 2 && R <= 4, "a matrix has 2 to 4 columns and rows") };
        let shape = Shape { scalar: relicgl_compiler::Scalar::Float, columns: C as u8, rows: R as u8 };
        self.give_uniform(
            location,
            Given { shape, transposed: transpose, words: bytemuck::cast_slice(values) },
        )
    }

    fn give_uniform(&mut self, location: i32, given: Given) -> Result<()> {
        if self.compiler.is_none() {
            return self.set_uniform(location, given);
        }
        let (Given { shape, transposed, .. }, words) = (given, copy(given.words, crate::list::LIST)?);
        self.compiled(move |gl| gl.set_uniform(location, Given { shape, transposed, words: &words }))
    }

    fn set_uniform(&mut self, location: i32, given: Given) -> Result<()> {
        self.check_outside_begin()?;
        let in_use = self.programs.in_use.as_ref().ok_or(Error::InvalidOperation("no program is in use"))?;
        if location != -1 {
            let moves_sampler = in_use.executable.set(location, given)?;
            self.stale |= if moves_sampler { Stale::TEXTURES } else { Stale::UNIFORMS };
        }
        Ok(())
    }
}
