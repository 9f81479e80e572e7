//! Buffer objects.

use std::sync::Arc;

use bytemuck::{NoUninit, Pod};

use super::Context;
use crate::arrays::buffer::{Buffer, Store};
use crate::error::check_operation;
use crate::limits::BUFFER_SIZE;
use crate::memory::allocate;
use crate::{
    ArrayData, BufferAccess, BufferParam, BufferTarget, BufferUsage, ClientArrays, Error, Result, Value,
};

impl Context {
    /// `glGenBuffers`: fills `names` with unused names.
    pub fn gen_buffers(&mut self, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        self.objects.lock().buffers.generate_into(names)
    }

    /// `glDeleteBuffers`. Those of `arrays` that lie in a deleted buffer are left with no data.
    pub fn delete_buffers(&mut self, arrays: &mut ClientArrays, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        let mut objects = self.objects.lock();
        for buffer in names.iter().filter_map(|&name| objects.buffers.remove(name)) {
            buffer.store().mapped = false;
            arrays.detach(&buffer);
            for binding in &mut self.buffers {
                binding.take_if(|bound| Arc::ptr_eq(bound, &buffer));
            }
        }
        Ok(())
    }

    /// `glIsBuffer`
    pub fn is_buffer(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.objects.lock().buffers.get(name).is_some())
    }

    pub(super) fn is_buffer_alive(&self, buffer: &Arc<Buffer>) -> bool {
        self.objects.lock().buffers.get(buffer.name).is_some_and(|named| Arc::ptr_eq(named, buffer))
    }

    /// `glBindBuffer`. The name 0 unbinds.
    pub fn bind_buffer(&mut self, target: BufferTarget, name: u32) -> Result<()> {
        self.check_outside_begin()?;
        let buffer = (name != 0)
            .then(|| self.objects.lock().buffers.get_or_insert(name, || Buffer::new(name)).clone());
        self.buffers[target as usize] = buffer;
        Ok(())
    }

    /// The data at `offset` in the buffer that is bound to `target`, if one is. It stands where
    /// C passes an offset as a pointer.
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// gl.bind_buffer(BufferTarget::Array, 1)?;
    /// gl.buffer_data(BufferTarget::Array, &[[-1.0_f32, -1.0], [3.0, -1.0], [-1.0, 3.0]], BufferUsage::StaticDraw)?;
    /// let data = gl.bound_data(BufferTarget::Array, 0).expect("a buffer is bound");
    /// let mut arrays = ClientArrays::new();
    /// arrays.vertex_pointer(Array::with_format(2, DataType::Float, 0, data))?;
    /// arrays.enable(ClientArray::Vertex);
    /// gl.draw_arrays(&arrays, Mode::Triangles, 0, 3)?;
    /// # assert_eq!(gl.image()?.pixel(2, 2), [255; 4]);
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub fn bound_data(&self, target: BufferTarget, offset: usize) -> Option<ArrayData<'static>> {
        self.buffers[target as usize].clone().map(|buffer| ArrayData::in_buffer(buffer, offset))
    }

    fn bound_buffer(&self, target: BufferTarget) -> Result<&Buffer> {
        self.check_outside_begin()?;
        self.buffers[target as usize].as_deref().ok_or(Error::InvalidOperation("no buffer object is bound"))
    }

    /// `glBufferData` with no data: `size` bytes of zero.
    pub fn buffer_data_zeroed(
        &mut self,
        target: BufferTarget,
        size: usize,
        usage: BufferUsage,
    ) -> Result<()> {
        self.replace_store(target, size, &[], usage)
    }

    /// `glBufferData`
    pub fn buffer_data<T: NoUninit>(
        &mut self,
        target: BufferTarget,
        data: &[T],
        usage: BufferUsage,
    ) -> Result<()> {
        self.replace_store(target, size_of_val(data), bytemuck::cast_slice(data), usage)
    }

    fn replace_store(
        &mut self,
        target: BufferTarget,
        size: usize,
        start: &[u8],
        usage: BufferUsage,
    ) -> Result<()> {
        let buffer = self.bound_buffer(target)?;
        if size > BUFFER_SIZE {
            return Err(Error::OutOfMemory("a buffer object of over 2 GiB"));
        }
        let mut bytes = allocate(size, "the buffer object")?;
        bytes[..start.len()].copy_from_slice(start);
        *buffer.store() = Store::new(bytes, usage);
        Ok(())
    }

    /// `glBufferSubData`. `offset` is in bytes.
    pub fn buffer_sub_data<T: NoUninit>(
        &mut self,
        target: BufferTarget,
        offset: usize,
        data: &[T],
    ) -> Result<()> {
        let mut store = self.bound_buffer(target)?.store();
        let range = store.range(offset, size_of_val(data))?;
        store.bytes_mut()[range].copy_from_slice(bytemuck::cast_slice(data));
        Ok(())
    }

    /// `glGetBufferSubData`. `offset` is in bytes.
    pub fn get_buffer_sub_data<T: Pod>(
        &self,
        target: BufferTarget,
        offset: usize,
        data: &mut [T],
    ) -> Result<()> {
        let store = self.bound_buffer(target)?.store();
        let range = store.range(offset, size_of_val(data))?;
        bytemuck::cast_slice_mut(data).copy_from_slice(&store.bytes()[range]);
        Ok(())
    }

    /// `glMapBuffer`. Reach the bytes with [`with_mapped_buffer`](Self::with_mapped_buffer). The
    /// buffer cannot be drawn until it is unmapped.
    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<()> {
        let mut store = self.bound_buffer(target)?.store();
        store.check_unmapped()?;
        (store.mapped, store.access) = (true, access);
        Ok(())
    }

    /// Lends out the bytes of a mapped buffer, or returns `None` if it is not mapped. The bytes stay
    /// at one address until the buffer is unmapped, given new data or deleted.
    pub fn with_mapped_buffer<R>(
        &mut self,
        target: BufferTarget,
        visit: impl FnOnce(&mut [u8]) -> R,
    ) -> Result<Option<R>> {
        let mut store = self.bound_buffer(target)?.store();
        Ok(store.mapped.then(|| visit(store.bytes_mut())))
    }

    /// `glUnmapBuffer`
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result<()> {
        check_operation(
            std::mem::take(&mut self.bound_buffer(target)?.store().mapped),
            "the buffer object is not mapped",
        )
    }

    /// `glGetBufferParameter`
    pub fn get_buffer_parameter(&self, target: BufferTarget, parameter: BufferParam) -> Result<Value> {
        let store = self.bound_buffer(target)?.store();
        Ok(match parameter {
            BufferParam::Size => (store.bytes().len() as f64).into(),
            BufferParam::Usage => store.usage.into(),
            BufferParam::Access => store.access.into(),
            BufferParam::Mapped => store.mapped.into(),
        })
    }
}
