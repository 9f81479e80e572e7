//! Shaders, programs and uniforms, under OpenGL 2.0's names and ARB_shader_objects'.

use std::borrow::Cow;

use relicgl::{ActiveVariable, Error, ProgramParam, Result, Scalar, ShaderParam, StateParam};

use super::parameters::Answer;
use super::{Compiled, In, Out};
use crate::current::GlContext;
use crate::generated::token;

/// Room for a text: its size, where its length goes, and where it does.
struct TextRoom(usize, Out<i32>, Out<u8>);

impl TextRoom {
    /// Stores as much as fits, and a NUL.
    fn fill(self, text: &[u8]) -> Result<()> {
        let Self(size, length, room) = self;
        let text = &text[..text.len().min(size.saturating_sub(1))];
        if size > 0 && room.address() != 0 {
            // SAFETY: the program has room for `size` bytes, and these are no more.
            unsafe { room.write_all([text, b"\0"].concat().into_iter()) }?;
        }
        length.write_if_wanted(text.len() as i32)
    }

    fn describe(self, variable: ActiveVariable, size: Out<i32>, kind: Out<u32>) -> Result<()> {
        size.write_if_wanted(variable.size as i32)?;
        kind.write_if_wanted(variable.kind.to_gl())?;
        self.fill(variable.name.as_bytes())
    }
}

fn name_at<'a>(name: In<u8>) -> Result<Cow<'a, str>> {
    // SAFETY: each command that takes a name has it end in a NUL, and it is not kept.
    unsafe { name.until_nul() }.map(String::from_utf8_lossy)
}

impl GlContext {
    pub fn shader_source(
        &mut self,
        shader: u32,
        count: usize,
        strings: In<usize>,
        lengths: In<i32>,
    ) -> Result<()> {
        self.gl.get_shader(shader, ShaderParam::Type)?;
        // SAFETY: the command reads a pointer for each string, and a length for each unless that is null.
        let (strings, lengths) = unsafe {
            (strings.slice(count)?, (lengths.address() != 0).then(|| lengths.slice(count)).transpose()?)
        };
        let mut source = Vec::new();
        for (n, &address) in strings.iter().enumerate() {
            let string = Some(In::at(address))
                .filter(|_| address != 0)
                .ok_or(Error::InvalidOperation("a shader's string is null"))?;
            let length = lengths.as_ref().and_then(|lengths| usize::try_from(lengths[n]).ok());
            // SAFETY: the string has that many bytes or, with no length, ends in a NUL.
            let string = unsafe { length.map_or_else(|| string.until_nul(), |length| string.bytes(length)) }?;
            source.try_reserve(string.len()).map_err(|_| Error::OutOfMemory("a shader's source"))?;
            source.extend_from_slice(string);
        }
        self.gl.shader_source(shader, source)
    }

    pub fn get_shader(&self, shader: u32, name: ShaderParam, result: Out<i32>) -> Result<()> {
        result.answer(self.gl.get_shader(shader, name)?)
    }

    pub fn get_program(&self, program: u32, name: ProgramParam, result: Out<i32>) -> Result<()> {
        result.answer(self.gl.get_program(program, name)?)
    }

    pub fn get_shader_source(&self, shader: u32, size: usize, length: Out<i32>, text: Out<u8>) -> Result<()> {
        TextRoom(size, length, text).fill(&self.gl.get_shader_source(shader)?)
    }

    pub fn get_shader_info_log(
        &self,
        shader: u32,
        size: usize,
        length: Out<i32>,
        text: Out<u8>,
    ) -> Result<()> {
        TextRoom(size, length, text).fill(self.gl.get_shader_info_log(shader)?.as_bytes())
    }

    pub fn get_program_info_log(
        &self,
        program: u32,
        size: usize,
        length: Out<i32>,
        text: Out<u8>,
    ) -> Result<()> {
        TextRoom(size, length, text).fill(self.gl.get_program_info_log(program)?.as_bytes())
    }

    pub fn get_attached_shaders(
        &self,
        program: u32,
        most: usize,
        count: Out<i32>,
        shaders: Out<u32>,
    ) -> Result<()> {
        let attached = self.gl.get_attached_shaders(program)?.into_iter().take(most);
        count.write_if_wanted(attached.len() as i32)?;
        // SAFETY: the program has room for `most` names.
        if shaders.address() == 0 { Ok(()) } else { unsafe { shaders.write_all(attached) } }
    }

    #[allow(clippy::too_many_arguments, reason = "they are GL's")]
    pub fn get_active_uniform(
        &self,
        program: u32,
        index: u32,
        room: usize,
        length: Out<i32>,
        size: Out<i32>,
        kind: Out<u32>,
        name: Out<u8>,
    ) -> Result<()> {
        TextRoom(room, length, name).describe(self.gl.get_active_uniform(program, index)?, size, kind)
    }

    #[allow(clippy::too_many_arguments, reason = "they are GL's")]
    pub fn get_active_attrib(
        &self,
        program: u32,
        index: u32,
        room: usize,
        length: Out<i32>,
        size: Out<i32>,
        kind: Out<u32>,
        name: Out<u8>,
    ) -> Result<()> {
        TextRoom(room, length, name).describe(self.gl.get_active_attrib(program, index)?, size, kind)
    }

    pub fn bind_attrib_location(&mut self, program: u32, index: u32, name: In<u8>) -> Result<()> {
        self.gl.bind_attrib_location(program, index, &name_at(name)?)
    }

    /// It gives -1 after an error, where other commands give 0.
    fn location(&mut self, found: Result<i32>) -> Result<i32> {
        Ok(found.map_err(|error| self.record(Err(error))).unwrap_or(-1))
    }

    pub fn get_attrib_location(&mut self, program: u32, name: In<u8>) -> Result<i32> {
        self.location(name_at(name).and_then(|name| self.gl.get_attrib_location(program, &name)))
    }

    pub fn get_uniform_location(&mut self, program: u32, name: In<u8>) -> Result<i32> {
        self.location(name_at(name).and_then(|name| self.gl.get_uniform_location(program, &name)))
    }

    pub fn get_uniform(&self, program: u32, location: i32, result: Out<impl Answer>) -> Result<()> {
        result.answer(self.gl.get_uniform(program, location)?)
    }

    pub fn uniform<T: Scalar, const N: usize>(&mut self, location: i32, value: [T; N]) -> Compiled {
        Ok(self.gl.uniform(location, &[value]))
    }

    pub fn uniform_array<T: Scalar, const N: usize>(
        &mut self,
        location: i32,
        count: usize,
        values: In<[T; N]>,
    ) -> Compiled {
        // SAFETY: the command reads `count` elements, unless it has no location.
        let values = unsafe { values.slice(if location == -1 { 0 } else { count }) }?;
        Ok(self.gl.uniform(location, &values))
    }

    pub fn uniform_matrix<const C: usize, const R: usize>(
        &mut self,
        location: i32,
        count: usize,
        transpose: bool,
        values: In<[[f32; R]; C]>,
    ) -> Compiled {
        // SAFETY: the command reads `count` matrices, unless it has no location.
        let values = unsafe { values.slice(if location == -1 { 0 } else { count }) }?;
        Ok(self.gl.uniform_matrix(location, transpose, &values))
    }

    pub fn delete_object(&mut self, object: u32) -> Result<()> {
        if self.gl.is_shader(object)? {
            self.gl.delete_shader(object)
        } else {
            self.gl.delete_program(object)
        }
    }

    pub fn get_handle(&self, name: u32) -> Result<u32> {
        match name == token::PROGRAM_OBJECT_ARB {
            true => Ok(self.gl.get(StateParam::CurrentProgram)?.int() as u32),
            false => Err(Error::InvalidEnum { what: "kind of handle", token: name }),
        }
    }

    pub fn get_object_parameter(&self, object: u32, name: u32, result: Out<impl Answer>) -> Result<()> {
        result.answer(match (self.gl.is_shader(object)?, name) {
            (true, token::OBJECT_TYPE_ARB) => token::SHADER_OBJECT_ARB.into(),
            (true, _) => self.gl.get_shader(object, ShaderParam::from_gl(name)?)?,
            (false, token::OBJECT_TYPE_ARB) => self
                .gl
                .get_program(object, ProgramParam::LinkStatus)
                .map(|_| token::PROGRAM_OBJECT_ARB.into())?,
            (false, _) => self.gl.get_program(object, ProgramParam::from_gl(name)?)?,
        })
    }

    pub fn get_info_log(&self, object: u32, size: usize, length: Out<i32>, text: Out<u8>) -> Result<()> {
        let get =
            if self.gl.is_shader(object)? { Self::get_shader_info_log } else { Self::get_program_info_log };
        get(self, object, size, length, text)
    }
}
