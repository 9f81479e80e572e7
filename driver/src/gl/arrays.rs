//! Vertex arrays: pointers, client enables and draws.

use relicgl::{
    Array, ArrayData, BufferTarget, ClientArray, ClientAttribs, DataType, Error, Indices, InterleavedFormat,
    Mode, Result,
};

use super::arguments::{Numbered, Unit};
use super::pointer::ProgramMemory;
use super::{Compiled, In, arg};
use crate::current::GlContext;

/// The pointer commands. Each row gives the parameters that come before the stride, and the format.
macro_rules! pointer_commands {
    ($($name:ident($($param:ident: $type:ty),*) => $array:ident, $size:expr, $kind:expr;)*) => {$(
        pub fn $name(&mut self, $($param: $type,)* stride: usize, count: usize, pointer: In<u8>) -> Result<()> {
            let data = self.data_at(BufferTarget::Array, pointer.address());
            let array = Array::with_format($size, $kind, stride, data).static_count(count);
            self.arrays.set_pointer(ClientArray::$array, array)
        }
    )*};
}

/// The first element and the count of a draw, whose end must be a `GLint` too.
#[inline]
fn run(first: i32, count: i32) -> Result<(usize, usize)> {
    if first.checked_add(count).is_none() {
        let value = f64::from(first) + f64::from(count);
        return Err(Error::InvalidValue { what: "end of the elements", value, expected: "0 to 2^31 - 1" });
    }
    Ok((arg(first)?, arg(count)?))
}

impl GlContext {
    /// A pointer is an offset while a buffer object is bound.
    #[inline]
    fn data_at(&self, target: BufferTarget, address: usize) -> ArrayData<'static> {
        self.gl.bound_data(target, address).unwrap_or_else(|| ArrayData::foreign(&ProgramMemory, address))
    }

    #[inline]
    fn indices_at(&self, count: usize, kind: DataType, address: usize) -> Result<Indices<'static>> {
        Indices::new(count, kind, self.data_at(BufferTarget::ElementArray, address))
    }

    // A negative size becomes a huge one, which the library refuses.
    pointer_commands! {
        vertex_pointer(size: i32, kind: DataType) => Vertex, size as usize, kind;
        normal_pointer(kind: DataType) => Normal, 3, kind;
        color_pointer(size: i32, kind: DataType) => Color, size as usize, kind;
        secondary_color_pointer(size: i32, kind: DataType) => SecondaryColor, size as usize, kind;
        index_pointer(kind: DataType) => Index, 1, kind;
        tex_coord_pointer(size: i32, kind: DataType) => TexCoord, size as usize, kind;
        fog_coord_pointer(kind: DataType) => FogCoord, 1, kind;
        edge_flag_pointer() => EdgeFlag, 1, DataType::UnsignedByte;
    }

    #[allow(clippy::too_many_arguments, reason = "they are GL's")]
    pub fn vertex_attrib_pointer(
        &mut self,
        index: u32,
        size: i32,
        kind: DataType,
        normalized: bool,
        stride: usize,
        count: usize,
        pointer: In<u8>,
    ) -> Result<()> {
        let array = Array::with_format(
            size as usize,
            kind,
            stride,
            self.data_at(BufferTarget::Array, pointer.address()),
        );
        self.arrays.vertex_attrib_pointer(index, array.static_count(count), normalized)
    }

    pub fn enable_vertex_attrib_array(&mut self, index: u32) -> Result<()> {
        self.gl.check_outside_begin().and_then(|()| self.arrays.enable_vertex_attrib_array(index))
    }

    pub fn disable_vertex_attrib_array(&mut self, index: u32) -> Result<()> {
        self.gl.check_outside_begin().and_then(|()| self.arrays.disable_vertex_attrib_array(index))
    }

    pub fn interleaved_arrays(
        &mut self,
        format: InterleavedFormat,
        stride: usize,
        pointer: In<u8>,
    ) -> Result<()> {
        let data = self.data_at(BufferTarget::Array, pointer.address());
        self.arrays.interleaved_arrays(format, stride, data)
    }

    pub fn enable_client_state(&mut self, array: ClientArray) -> Result<()> {
        self.set_array_enabled(array, true)
    }

    pub fn disable_client_state(&mut self, array: ClientArray) -> Result<()> {
        self.set_array_enabled(array, false)
    }

    pub(super) fn set_array_enabled(&mut self, array: ClientArray, enabled: bool) -> Result<()> {
        self.gl.check_outside_begin().map(|()| self.arrays.set_enabled(array, enabled))
    }

    pub fn client_active_texture(&mut self, Numbered(unit): Unit) -> Result<()> {
        self.arrays.client_active_texture(unit)
    }

    pub fn push_client_attrib(&mut self, groups: ClientAttribs) -> Result<()> {
        self.gl.push_client_attrib(&mut self.arrays, groups)
    }

    pub fn pop_client_attrib(&mut self) -> Result<()> {
        self.gl.pop_client_attrib(&mut self.arrays)
    }

    pub fn bind_vertex_array(&mut self, name: u32) -> Result<()> {
        self.gl.bind_vertex_array(&mut self.arrays, name)
    }

    pub fn bind_vertex_array_apple(&mut self, name: u32) -> Result<()> {
        self.gl.bind_any_vertex_array(&mut self.arrays, name)
    }

    pub fn is_vertex_array(&self, name: u32) -> Result<bool> {
        self.gl.is_vertex_array(&self.arrays, name)
    }

    pub fn lock_arrays(&mut self, first: usize, count: usize) -> Result<()> {
        self.gl.check_outside_begin()?;
        self.arrays.lock_arrays(first, count)
    }

    pub fn unlock_arrays(&mut self) -> Result<()> {
        self.gl.check_outside_begin()?;
        self.arrays.unlock_arrays()
    }

    #[inline(always)]
    pub fn array_element(&mut self, index: i32) -> Compiled {
        Ok(self.gl.array_element_in(&ProgramMemory, &self.arrays, arg(index)?))
    }

    #[inline]
    pub fn draw_arrays(&mut self, mode: Mode, first: i32, count: i32) -> Compiled {
        let (first, count) = run(first, count)?;
        Ok(self.gl.draw_arrays(&self.arrays, mode, first, count))
    }

    pub fn draw_elements(&mut self, mode: Mode, count: usize, kind: DataType, indices: In<u8>) -> Compiled {
        let indices = self.indices_at(count, kind, indices.address())?;
        Ok(self.gl.draw_elements(&self.arrays, mode, indices))
    }

    pub fn draw_range_elements(
        &mut self,
        mode: Mode,
        start: u32,
        end: u32,
        count: usize,
        kind: DataType,
        indices: In<u8>,
    ) -> Compiled {
        let indices = self.indices_at(count, kind, indices.address())?;
        Ok(self.gl.draw_range_elements(&self.arrays, mode, start..=end, indices))
    }

    pub fn multi_draw_arrays(
        &mut self,
        mode: Mode,
        firsts: In<i32>,
        counts: In<i32>,
        draws: usize,
    ) -> Compiled {
        // SAFETY: the command reads a first element and a count for each draw.
        let (firsts, counts) = unsafe { (firsts.slice(draws)?, counts.slice(draws)?) };
        let runs = firsts.iter().zip(&*counts).map(|(&first, &count)| run(first, count));
        self.draw_each(mode, runs, |cx, (first, count)| cx.gl.draw_arrays(&cx.arrays, mode, first, count))
    }

    pub fn multi_draw_elements(
        &mut self,
        mode: Mode,
        counts: In<i32>,
        kind: DataType,
        lists: In<usize>,
        draws: usize,
    ) -> Compiled {
        // SAFETY: the command reads a count and a pointer for each draw.
        let (counts, lists) = unsafe { (counts.slice(draws)?, lists.slice(draws)?) };
        self.indices_at(0, kind, 0)?;
        let lists = counts.iter().zip(&*lists).map(|(&count, &address)| Ok((arg(count)?, address)));
        self.draw_each(mode, lists, |cx, (count, address)| {
            let indices = cx.indices_at(count, kind, address)?;
            cx.gl.draw_elements(&cx.arrays, mode, indices)
        })
    }

    /// Draws nothing unless all of `draws` converted. It converts them twice so as not to allocate.
    fn draw_each<T>(
        &mut self,
        mode: Mode,
        draws: impl Iterator<Item = Result<T>> + Clone,
        draw: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Compiled {
        draws.clone().try_for_each(|converted| converted.map(drop))?;
        let allowed = self.gl.multi_draw_arrays(&self.arrays, mode, &[]);
        Ok(allowed.and_then(|()| draws.flatten().try_for_each(|converted| draw(self, converted))))
    }
}
