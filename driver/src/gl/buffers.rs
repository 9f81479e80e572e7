//! The contents of buffer objects.

use relicgl::{BufferAccess, BufferParam, BufferTarget, BufferUsage, Error, MapAccess, Result};

use super::{In, Out};
use crate::current::GlContext;
use crate::generated::token;

impl GlContext {
    pub fn buffer_data(
        &mut self,
        target: BufferTarget,
        size: usize,
        data: In<u8>,
        usage: BufferUsage,
    ) -> Result<()> {
        // SAFETY: the command reads `size` bytes.
        match unsafe { data.optional_bytes(size) }? {
            Some(bytes) => self.gl.buffer_data(target, bytes, usage),
            None => self.gl.buffer_data_zeroed(target, size, usage),
        }
    }

    pub fn buffer_sub_data(
        &mut self,
        target: BufferTarget,
        offset: usize,
        size: usize,
        data: In<u8>,
    ) -> Result<()> {
        // SAFETY: the command reads `size` bytes.
        self.gl.buffer_sub_data(target, offset, unsafe { data.bytes(size) }?)
    }

    pub fn get_buffer_sub_data(
        &self,
        target: BufferTarget,
        offset: usize,
        size: usize,
        data: Out<u8>,
    ) -> Result<()> {
        // SAFETY: the command writes `size` bytes.
        self.gl.get_buffer_sub_data(target, offset, unsafe { data.bytes(size) }?)
    }

    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<*mut u8> {
        self.gl.map_buffer(target, access)?;
        self.mapping(target)
    }

    pub fn map_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: usize,
        length: usize,
        access: MapAccess,
    ) -> Result<*mut u8> {
        self.gl.map_buffer_range(target, offset, length, access)?;
        self.mapping(target)
    }

    /// True, since the contents are never lost.
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result<bool> {
        self.gl.unmap_buffer(target).map(|()| true)
    }

    pub fn get_buffer_pointer(&mut self, target: BufferTarget, name: u32, result: Out<usize>) -> Result<()> {
        if name != token::BUFFER_MAP_POINTER {
            return Err(Error::InvalidEnum { what: "buffer pointer name", token: name });
        }
        result.write(self.mapping(target)?.expose_provenance())
    }

    pub fn get_buffer_parameter(
        &self,
        target: BufferTarget,
        name: BufferParam,
        result: Out<i32>,
    ) -> Result<()> {
        result.answer(self.gl.get_buffer_parameter(target, name)?)
    }

    /// Null if the buffer is not mapped. While it is, the library neither moves nor reads its bytes.
    fn mapping(&mut self, target: BufferTarget) -> Result<*mut u8> {
        Ok(self.gl.with_mapped_buffer(target, <[u8]>::as_mut_ptr)?.unwrap_or_default())
    }
}
