//! One array, as a program describes it and as a draw reads it.

use std::ops::Range;

use arrayvec::ArrayVec;
use bytemuck::Pod;
use glam::Vec4;

use super::data::{Bytes, PAST_THE_END};
use super::format::Converter;
use super::identity::{Identity, Placement};
use super::{ArrayData, Element, Format};
use crate::state::attribute::Attribute;
use crate::{DataType, Result};

/// The arguments of a `gl*Pointer` call: where an array lies, and its format.
///
/// ```
/// use relicgl::{Array, DataType};
///
/// #[repr(C)]
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
/// struct Vertex { position: [f32; 3], color: [u8; 4] }
///
/// let vertices = [Vertex { position: [0.0; 3], color: [255; 4] }; 100];
/// let colors = Array::field(&vertices, |vertex| &vertex.color);
/// let positions = Array::with_format(3, DataType::Float, 16, &vertices).static_count(100);
/// let tight = Array::new(&[[0.0, 1.0], [1.0, 0.0]]);
/// ```
#[derive(Clone, Debug)]
pub struct Array<'a> {
    pub(crate) data: ArrayData<'a>,
    pub(crate) size: usize,
    pub(crate) component: DataType,
    /// 0 for tight packing.
    pub(crate) stride: usize,
    pub(crate) static_count: usize,
}

impl<'a> Array<'a> {
    /// As the size of a colour array of unsigned bytes: blue, green, red and alpha, in that order.
    pub const BGRA: usize = crate::token::BGRA as usize;

    /// Tightly packed elements, such as `[[f32; 3]]`.
    pub fn new<E: Element>(elements: &'a [E]) -> Self {
        Self::with_format(E::SIZE, E::COMPONENT, 0, elements)
    }

    /// One field of interleaved structs.
    ///
    /// # Panics
    ///
    /// If `field` returns a reference to anything outside its argument.
    pub fn field<V: Pod, E: Element>(vertices: &'a [V], field: impl FnOnce(&V) -> &E) -> Self {
        let vertex = V::zeroed();
        let offset =
            std::ptr::from_ref(field(&vertex)).addr().wrapping_sub(std::ptr::from_ref(&vertex).addr());
        assert!(offset < size_of::<V>(), "the closure must return a field of the vertex that it is given");
        Self::with_format(E::SIZE, E::COMPONENT, size_of::<V>(), ArrayData::from(vertices).offset(offset))
    }

    /// Elements of `size` components, `stride` bytes apart, at any alignment. A stride of 0 means
    /// tightly packed.
    pub fn with_format(
        size: usize,
        component: DataType,
        stride: usize,
        data: impl Into<ArrayData<'a>>,
    ) -> Self {
        Self { data: data.into(), size, component, stride, static_count: 0 }
    }

    /// Promises that the first `count` elements stay as they are until the array is given again,
    /// so that they can stay on the GPU. This is the `count` of EXT_vertex_array. It may exceed
    /// the array's length.
    #[must_use]
    pub fn static_count(self, count: usize) -> Self {
        Self { static_count: count, ..self }
    }
}

/// An array that has been checked and given to an attribute.
#[derive(Clone)]
pub(crate) struct Pointer<'a> {
    pub data: ArrayData<'a>,
    pub format: Format,
    pub converter: &'static Converter,
    /// As given, for queries.
    pub stride: usize,
    pub static_count: usize,
    /// Bytes from one element to the next.
    pub step: usize,
    /// The elements that cannot change while `identity` stays the same.
    pub unchanging: Range<usize>,
    pub identity: Identity,
}

/// The elements of one array that a draw uses.
pub(crate) struct Source<'a> {
    pub attribute: Attribute,
    pub format: Format,
    converter: &'static Converter,
    pub step: usize,
    /// From the draw's lowest element to the end of its highest.
    pub bytes: Bytes<'a>,
}

pub(crate) type Sources<'a> = ArrayVec<Source<'a>, { Attribute::COUNT }>;

impl<'a> Pointer<'a> {
    /// Reads `width` bytes of each of `elements`, which is not empty, with what lies between.
    #[inline]
    pub fn read(&self, elements: &Range<usize>, width: usize) -> Result<Bytes<'a>> {
        let length = (elements.len() - 1).checked_mul(self.step).and_then(|bytes| bytes.checked_add(width));
        match (elements.start.checked_mul(self.step), length) {
            (Some(start), Some(length)) => self.data.read(start, length),
            _ => Err(PAST_THE_END),
        }
    }

    #[inline]
    pub fn source(&self, attribute: Attribute, elements: &Range<usize>) -> Result<Source<'a>> {
        let bytes = self.read(elements, self.converter.bytes)?;
        Ok(Source { attribute, format: self.format, converter: self.converter, step: self.step, bytes })
    }

    /// Unless it cannot be read; `source` then says why.
    #[inline(always)]
    pub fn element(&self, index: usize) -> Option<Vec4> {
        let start = index.checked_mul(self.step)?;
        match self.data.borrow(start, self.converter.bytes) {
            Some(bytes) => Some(self.converter.element(bytes)),
            None => self.data.convert_in_buffer(start, self.converter.bytes, self.converter.one),
        }
    }

    pub fn placement(&self) -> Placement {
        (self.data.address(), self.step)
    }

    /// How many elements there are, if the array lies in a buffer object.
    pub fn count_in_buffer(&self) -> Option<usize> {
        let past_first = self.data.left_in_buffer()?.checked_sub(self.converter.bytes);
        Some(past_first.map_or(0, |bytes| bytes / self.step + 1))
    }
}

impl<'a> Source<'a> {
    /// The attribute in `slot` of packed vertices.
    pub fn packed(attribute: Attribute, vertices: &'a [Vec4], slot: usize, stride: usize) -> Self {
        let bytes = Bytes::Borrowed(bytemuck::cast_slice(&vertices[slot..]));
        let format = Format::floats(4);
        Self { attribute, format, converter: format.converter(), step: stride * size_of::<Vec4>(), bytes }
    }

    /// The identity of the buffer object that it lies in, or else `pointer`'s.
    pub fn identity<'s>(&'s self, pointer: &'s Pointer) -> &'s Identity {
        if let Bytes::Shared(contents, _) = &self.bytes { &contents.identity } else { &pointer.identity }
    }

    /// The element `n` after the lowest.
    #[inline]
    pub fn element(&self, n: usize) -> Vec4 {
        self.converter.element(&self.bytes[n * self.step..])
    }

    /// Fills `room` with the elements in their repacked format, `stride` bytes apart.
    #[inline]
    pub fn repack(&self, room: &mut [u8], stride: usize) {
        (self.converter.repack)(&self.bytes, self.step, room, stride);
    }

    /// Fills every `stride`th of `vectors` with elements from the one `n` after the lowest on.
    #[inline]
    pub fn spread(&self, n: usize, vectors: &mut [Vec4], stride: usize) {
        (self.converter.vectors)(&self.bytes[n * self.step..], self.step, vectors, stride);
    }
}
