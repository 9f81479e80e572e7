//! Buffer objects.

use std::sync::Arc;

use bytemuck::{NoUninit, Pod};

use super::Context;
use crate::arrays::buffer::{Buffer, Mapping, Store};
use crate::error::{check_operation, check_value};
use crate::limits::BUFFER_SIZE;
use crate::memory::allocate;
use crate::{
    ArrayData, BufferAccess, BufferParam, BufferTarget, BufferUsage, ClientArrays, Error, MapAccess, Result,
    Value,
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
            buffer.store().mapping = None;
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

    pub(super) fn bound_buffer(&self, target: BufferTarget) -> Result<&Arc<Buffer>> {
        self.check_outside_begin()?;
        self.buffers[target as usize].as_ref().ok_or(Error::InvalidOperation("no buffer object is bound"))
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
        let mut store = self.bound_buffer(target)?.store();
        let range = store.range(offset, size_of_val(data))?;
        bytemuck::cast_slice_mut(data).copy_from_slice(&store.bytes()[range]);
        Ok(())
    }

    /// `glMapBuffer`. Reach the bytes with [`with_mapped_buffer`](Self::with_mapped_buffer). The
    /// buffer cannot be drawn until it is unmapped.
    pub fn map_buffer(&mut self, target: BufferTarget, access: BufferAccess) -> Result<()> {
        let mut store = self.bound_buffer(target)?.store();
        store.make_ready()?;
        (store.mapping, store.access) =
            (Some(Mapping { range: 0..store.len(), is_flushed_explicitly: false }), access);
        Ok(())
    }

    /// `glMapBufferRange`: as [`map_buffer`](Self::map_buffer), for `length` bytes at `offset`.
    pub fn map_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: usize,
        length: usize,
        access: MapAccess,
    ) -> Result<()> {
        let mut store = self.bound_buffer(target)?.store();
        let (range, has) = (store.range(offset, length)?, |flags| access.intersects(flags));
        let (reads, writes, is_flushed_explicitly) =
            (has(MapAccess::READ), has(MapAccess::WRITE), has(MapAccess::FLUSH_EXPLICIT));
        let discards =
            has(MapAccess::INVALIDATE_RANGE | MapAccess::INVALIDATE_BUFFER | MapAccess::UNSYNCHRONIZED);
        check_operation(length > 0, "the range to map is empty")?;
        check_operation(reads || writes, "a range must be mapped to read or to write")?;
        check_operation(
            !(reads && discards),
            "a range that is read cannot be invalidated or unsynchronised",
        )?;
        check_operation(writes || !is_flushed_explicitly, "only a range that is written can be flushed")?;
        store.mapping = Some(Mapping { range, is_flushed_explicitly });
        store.access = match (reads, writes) {
            (true, true) => BufferAccess::ReadWrite,
            (true, false) => BufferAccess::ReadOnly,
            (false, _) => BufferAccess::WriteOnly,
        };
        Ok(())
    }

    /// `glFlushMappedBufferRange`. `offset` counts from the start of the mapped range. The mapped bytes are the
    /// buffer's own, so this only checks its arguments.
    pub fn flush_mapped_buffer_range(
        &mut self,
        target: BufferTarget,
        offset: usize,
        length: usize,
    ) -> Result<()> {
        let store = self.bound_buffer(target)?.store();
        let mapping = store.mapping.as_ref().filter(|mapping| mapping.is_flushed_explicitly);
        let mapped = mapping
            .ok_or(Error::InvalidOperation("the buffer object is not mapped for explicit flushing"))?;
        let end = offset.saturating_add(length);
        check_value(end <= mapped.range.len(), "end of the range", end as f64, "at most the mapped length")
    }

    /// Lends out the bytes that are mapped, or returns `None` if none are. The bytes stay
    /// at one address until the buffer is unmapped, given new data or deleted.
    pub fn with_mapped_buffer<R>(
        &mut self,
        target: BufferTarget,
        visit: impl FnOnce(&mut [u8]) -> R,
    ) -> Result<Option<R>> {
        let mut store = self.bound_buffer(target)?.store();
        let range = store.mapping.as_ref().map(|mapping| mapping.range.clone());
        Ok(range.map(|range| visit(&mut store.bytes_mut()[range])))
    }

    /// `glUnmapBuffer`
    pub fn unmap_buffer(&mut self, target: BufferTarget) -> Result<()> {
        check_operation(
            self.bound_buffer(target)?.store().mapping.take().is_some(),
            "the buffer object is not mapped",
        )
    }

    /// `glGetBufferParameter`
    pub fn get_buffer_parameter(&self, target: BufferTarget, parameter: BufferParam) -> Result<Value> {
        let store = self.bound_buffer(target)?.store();
        Ok(match parameter {
            BufferParam::Size => (store.len() as f64).into(),
            BufferParam::Usage => store.usage.into(),
            BufferParam::Access => store.access.into(),
            BufferParam::Mapped => store.mapping.is_some().into(),
        })
    }
}
