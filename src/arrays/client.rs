//! The client state of vertex arrays: pointers, enables and their rules.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::array::Pointer;
use super::buffer::Buffer;
use super::identity::Identity;
use super::{Array, ArrayData, Format, Source, Sources};
use crate::error::{check_enum, check_operation, check_value};
use crate::names::Names;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::pixels::Stores;
use crate::state::texturing::check_unit;
use crate::{ClientArray, DataType, Result};

/// GL's client-side array state: a pointer and an enable for each array.
///
/// It borrows the arrays, so they can neither go away nor change while it is in use. Keep it from
/// frame to frame and the [static](Array::static_count) elements stay on the GPU.
///
/// ```
/// use relicgl::{Array, ClientArray, ClientArrays, Context, Mode};
///
/// let corners = [[-1.0_f32, -1.0], [3.0, -1.0], [-1.0, 3.0]];
/// let mut arrays = ClientArrays::new();
/// arrays.vertex_pointer(Array::new(&corners))?;
/// arrays.enable(ClientArray::Vertex);
///
/// let mut gl = Context::headless(8, 8)?;
/// gl.draw_arrays(&arrays, Mode::Triangles, 0, 3)?;
/// assert_eq!(gl.image()?.pixel(4, 4), [255; 4]);
/// # Ok::<(), relicgl::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct ClientArrays<'a> {
    pub(crate) state: ArrayState<'a>,
    pub(crate) saved: Vec<SavedClient<'a>>,
    /// The vertex array object that `state` is of. Its entry, like that of 0, is out of date while it is bound.
    pub(crate) bound: u32,
    pub(crate) objects: Names<Box<VertexArray<'a>>>,
}

#[derive(Clone)]
pub(crate) struct ArrayState<'a> {
    pub pointers: [Pointer<'a>; Attribute::COUNT],
    pub enabled: AttributeSet,
    /// The arrays that point at something.
    pub given: AttributeSet,
    /// While generic array 0 is enabled, whether the vertex array is. `generic` says why.
    pub waiting_vertices: Option<bool>,
    /// No other state with other pointers has had this number.
    stamp: u64,
    pub active_unit: usize,
    pub locked: Option<Range<usize>>,
    /// As for one of ARB's vertex array objects, whose arrays C can have only in buffer objects.
    pub refuses_addresses: bool,
}

/// What a vertex array object holds.
#[derive(Clone, Default)]
pub(crate) struct VertexArray<'a> {
    pub state: ArrayState<'a>,
    pub indices: Option<Arc<Buffer>>,
}

/// An entry of the client attribute stack.
#[derive(Clone)]
pub(crate) struct SavedClient<'a> {
    /// The vertex array object's name and contents, with the buffer bound for arrays.
    pub arrays: Option<(u32, VertexArray<'a>, Option<Arc<Buffer>>)>,
    /// With the buffers bound for packing and unpacking.
    pub stores: Option<(Stores, [Option<Arc<Buffer>>; 2])>,
}

impl Default for ArrayState<'_> {
    fn default() -> Self {
        let pointers = Attribute::ALL.map(|attribute| {
            let format = match attribute {
                Attribute::Normal | Attribute::SecondaryColor => Format::floats(3),
                Attribute::FogCoord | Attribute::Index => Format::floats(1),
                Attribute::EdgeFlag => Format { component: DataType::UnsignedByte, ..Format::floats(1) },
                _ => Format::floats(4),
            };
            let (data, identity) = (ArrayData::NOWHERE, Identity::default());
            Pointer {
                data,
                format,
                converter: format.converter(),
                stride: 0,
                static_count: 0,
                step: format.bytes(),
                unchanging: 0..0,
                identity,
            }
        });
        Self {
            pointers,
            enabled: AttributeSet::EMPTY,
            given: AttributeSet::EMPTY,
            waiting_vertices: None,
            stamp: 0,
            active_unit: 0,
            locked: None,
            refuses_addresses: false,
        }
    }
}

impl ArrayState<'_> {
    /// The same only for states with the same pointers and enables.
    #[inline]
    pub fn marks(&self) -> (u64, AttributeSet) {
        (self.stamp, self.enabled)
    }

    pub(super) fn restamp(&mut self) {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        self.stamp = NEXT.fetch_add(1, Relaxed);
    }
}

impl ClientArray {
    /// Fails unless this array may have `size` components of `component`.
    pub(crate) fn check_format(self, size: usize, component: DataType) -> Result<()> {
        use DataType::*;
        const COORDINATES: &[DataType] = &[Short, Int, Float, Double];
        let (names, sizes, expected, types): (_, _, _, &[DataType]) = match self {
            Self::Vertex => (["vertex size", "vertex type"], 2..=4, "2, 3 or 4", COORDINATES),
            Self::Normal => (["normal size", "normal type"], 3..=3, "3", &[Byte, Short, Int, Float, Double]),
            Self::Color => (["colour size", "colour type"], 3..=4, "3 or 4", DataType::ALL),
            Self::SecondaryColor => (["secondary colour size", "colour type"], 3..=3, "3", DataType::ALL),
            Self::Index => {
                (["index size", "index type"], 1..=1, "1", &[UnsignedByte, Short, Int, Float, Double])
            }
            Self::TexCoord => {
                (["texture coordinate size", "texture coordinate type"], 1..=4, "1 to 4", COORDINATES)
            }
            Self::FogCoord => (["fog coordinate size", "fog coordinate type"], 1..=1, "1", &[Float, Double]),
            Self::EdgeFlag => (["edge flag size", "edge flag type"], 1..=1, "1", &[UnsignedByte]),
        };
        check_value(sizes.contains(&size), names[0], size as isize as f64, expected)?;
        check_enum(types.contains(&component), names[1], component.to_gl())
    }

    pub(crate) fn attribute(self, unit: usize) -> Attribute {
        match self {
            Self::Vertex => Attribute::Position,
            Self::Normal => Attribute::Normal,
            Self::Color => Attribute::Color,
            Self::SecondaryColor => Attribute::SecondaryColor,
            Self::Index => Attribute::Index,
            Self::TexCoord => Attribute::tex_coord(unit),
            Self::FogCoord => Attribute::FogCoord,
            Self::EdgeFlag => Attribute::EdgeFlag,
        }
    }
}

macro_rules! pointer_commands {
    ($($(#[$doc:meta])* $name:ident: $array:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, array: Array<'a>) -> Result<()> {
            self.set_pointer(ClientArray::$array, array)
        }
    )*};
}

impl<'a> ClientArrays<'a> {
    /// The initial state: no array is given or enabled.
    pub fn new() -> Self {
        Self::default()
    }

    pointer_commands! {
        /// `glVertexPointer`: 2, 3 or 4 of `i16`, `i32`, `f32` or `f64`.
        vertex_pointer: Vertex;
        /// `glNormalPointer`: 3 of any signed type.
        normal_pointer: Normal;
        /// `glColorPointer`: 3 or 4 of any type.
        color_pointer: Color;
        /// `glSecondaryColorPointer`: 3 of any type.
        secondary_color_pointer: SecondaryColor;
        /// `glIndexPointer`: one `u8`, `i16`, `i32`, `f32` or `f64`.
        index_pointer: Index;
        /// `glTexCoordPointer`, for the client active unit: 1 to 4 of `i16`, `i32`, `f32` or `f64`.
        tex_coord_pointer: TexCoord;
        /// `glFogCoordPointer`: one `f32` or `f64`.
        fog_coord_pointer: FogCoord;
        /// `glEdgeFlagPointer`: one `bool` or `u8`.
        edge_flag_pointer: EdgeFlag;
    }

    /// Gives any array. What the GPU kept of the one before is forgotten.
    pub fn set_pointer(&mut self, which: ClientArray, array: Array<'a>) -> Result<()> {
        let Array { size, component, .. } = array;
        let bgra = size == Array::BGRA && matches!(which, ClientArray::Color | ClientArray::SecondaryColor);
        which.check_format(if bgra { 3 } else { size }, component)?;
        check_operation(
            !bgra || component == DataType::UnsignedByte,
            "colours in BGRA order must be unsigned bytes",
        )?;
        let attribute = self.attribute(which);
        let format = Format {
            size: if bgra { 4 } else { size as u8 },
            component,
            normalized: attribute.is_normalized(),
            bgra,
        };
        self.point(attribute, format, array)
    }

    pub(super) fn point(&mut self, attribute: Attribute, format: Format, array: Array<'a>) -> Result<()> {
        let Array { data, stride, static_count, .. } = array;
        check_operation(
            !(self.state.refuses_addresses && data.is_foreign()),
            "the arrays of a vertex array object must lie in buffer objects",
        )?;
        self.state.given.set(attribute, !data.is_nowhere());
        let pointer = &mut self.state.pointers[attribute as usize];
        (pointer.data, pointer.format, pointer.stride, pointer.static_count) =
            (data, format, stride, static_count);
        pointer.converter = format.converter();
        pointer.step = if stride == 0 { format.bytes() } else { stride };
        pointer.keep(0..static_count);
        self.state.restamp();
        Ok(())
    }

    /// `glEnableClientState`, and EXT_vertex_array's `glEnable`.
    pub fn enable(&mut self, array: ClientArray) {
        self.set_enabled(array, true);
    }

    /// `glDisableClientState`, and EXT_vertex_array's `glDisable`.
    pub fn disable(&mut self, array: ClientArray) {
        self.set_enabled(array, false);
    }

    /// Enables or disables an array.
    pub fn set_enabled(&mut self, array: ClientArray, enabled: bool) {
        match &mut self.state.waiting_vertices {
            Some(waiting) if array == ClientArray::Vertex => *waiting = enabled,
            _ => self.state.enabled.set(self.attribute(array), enabled),
        }
    }

    /// `glIsEnabled`
    pub fn is_enabled(&self, array: ClientArray) -> bool {
        let waiting = self.state.waiting_vertices.filter(|_| array == ClientArray::Vertex);
        waiting.unwrap_or(self.state.enabled.contains(self.attribute(array)))
    }

    /// `glClientActiveTexture`: chooses the unit, from 0, that [`ClientArray::TexCoord`] refers to.
    pub fn client_active_texture(&mut self, unit: usize) -> Result<()> {
        check_unit(unit)?;
        self.state.active_unit = unit;
        Ok(())
    }

    /// `glLockArraysEXT`: makes these elements of the vertex array static, if it is enabled. The other
    /// arrays are still read at every draw, as programs change them under a lock.
    pub fn lock_arrays(&mut self, first: usize, count: usize) -> Result<()> {
        check_value(count > 0, "count", 0, "1 or more")?;
        check_operation(self.state.locked.is_none(), "the arrays are locked already")?;
        let elements = first..first.saturating_add(count);
        let positions = &mut self.state.pointers[Attribute::Position as usize];
        if self.state.enabled.contains(Attribute::Position) && positions.static_count < elements.end {
            positions.keep(elements.clone());
            self.state.restamp();
        }
        self.state.locked = Some(elements);
        Ok(())
    }

    /// `glUnlockArraysEXT`
    pub fn unlock_arrays(&mut self) -> Result<()> {
        check_operation(self.state.locked.take().is_some(), "the arrays are not locked")?;
        let positions = &mut self.state.pointers[Attribute::Position as usize];
        if positions.unchanging != (0..positions.static_count) {
            positions.keep(0..positions.static_count);
            self.state.restamp();
        }
        Ok(())
    }

    pub(crate) fn attribute(&self, array: ClientArray) -> Attribute {
        match array {
            ClientArray::Vertex if self.state.waiting_vertices.is_some() => Attribute::generic(0),
            _ => array.attribute(self.state.active_unit),
        }
    }

    #[inline]
    pub(crate) fn pointer_of(&self, attribute: Attribute) -> &Pointer<'a> {
        &self.state.pointers[attribute as usize]
    }

    /// Reads `elements`, which is not empty, of the arrays `wanted`.
    #[inline]
    pub(crate) fn read(
        &self,
        wanted: AttributeSet,
        elements: &Range<usize>,
        sources: &mut Sources<'a>,
    ) -> Result<()> {
        for attribute in wanted {
            sources.push(self.pointer_of(attribute).source(attribute, elements)?);
        }
        Ok(())
    }

    /// Stays the same for as long as the arrays `wanted`, and the buffer objects that they lie in, do.
    #[inline]
    pub(crate) fn version(&self, wanted: AttributeSet) -> [u64; 2] {
        let buffers = wanted.into_iter().filter_map(|attribute| self.pointer_of(attribute).data.buffer());
        [self.state.stamp, buffers.map(|buffer| buffer.version()).sum()]
    }

    /// The elements that all have, of those arrays `wanted` that lie in buffer objects.
    pub(crate) fn count_in_buffers(&self, wanted: AttributeSet) -> Option<usize> {
        wanted.into_iter().filter_map(|attribute| self.pointer_of(attribute).count_in_buffer()).min()
    }

    /// The largest step of those `sources` between whose elements there may be unmapped memory.
    pub(crate) fn largest_foreign_step(&self, sources: &[Source]) -> Option<usize> {
        let pointers = sources.iter().map(|source| self.pointer_of(source.attribute));
        pointers.filter(|it| it.data.is_foreign()).map(|it| it.step).max()
    }

    pub(crate) fn detach(&mut self, buffer: &Arc<Buffer>) {
        self.state.pointers.iter_mut().for_each(|pointer| pointer.data.detach(buffer));
        self.state.restamp();
    }
}

impl Pointer<'_> {
    /// Forgets what the GPU kept, and lets it keep `elements` from now on.
    fn keep(&mut self, elements: Range<usize>) {
        if !(self.unchanging.is_empty() && elements.is_empty()) {
            self.identity.renew();
        }
        self.unchanging = elements;
    }
}

impl std::fmt::Debug for ClientArrays<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let enabled =
            self.state.enabled.into_iter().map(|attribute| (attribute, self.pointer_of(attribute).format));
        out.debug_map().entries(enabled).finish()
    }
}
