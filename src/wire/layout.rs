//! Where each array's element lies in a vertex of VERTEX_DATA.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::fields::UNIT;
use crate::ClientArray::{self, *};
use crate::DataType;

/// EXT_vertex_array's order. The two arrays of OpenGL 1.4 stand where Mesa sends them.
pub(super) const FIXED_ORDER: [ClientArray; MAX_ARRAYS] =
    [Normal, Color, Index, TexCoord, EdgeFlag, FogCoord, SecondaryColor, Vertex];
pub(super) const MAX_ARRAYS: usize = 8;
/// The length of one ARRAY_INFO record.
pub(super) const INFO_BYTES: usize = 12;

/// The order of the arrays' elements within each vertex. The bytes do not say which one a sender used.
///
/// The two agree if ARRAY_INFO is itself in the fixed order. That holds for all that an
/// [`Encoder`](super::Encoder) writes, and for all that Mesa sends unless it has both edge flags and
/// texture coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataOrder {
    /// As EXT_vertex_array specifies, whatever the order of ARRAY_INFO: normal, colour, index,
    /// texture coordinates, edge flag, vertex. A fog coordinate and then a secondary colour come
    /// just before the vertex.
    #[default]
    Fixed,
    /// The order of ARRAY_INFO. Use this for Mesa's indirect client, which lists and sends the edge
    /// flag before the texture coordinates.
    Listed,
}

/// One array of a command: its ARRAY_INFO record, and its place in a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayInfo {
    array: ClientArray,
    size: usize,
    component: DataType,
    offset: usize,
}

impl ArrayInfo {
    /// A record that has passed `check_format`. A [`Layout`] gives it its place.
    pub(super) fn new(array: ClientArray, size: usize, component: DataType) -> Self {
        Self { array, size, component, offset: 0 }
    }

    /// Which array it is. Texture coordinates are those of unit 0.
    pub fn array(&self) -> ClientArray {
        self.array
    }

    /// The number of components in an element.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The type of each component.
    pub fn component(&self) -> DataType {
        self.component
    }

    /// The element's bytes within a vertex, without its padding.
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.size * self.component.size()
    }
}

/// The arrays of a command, in the order of their data.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub arrays: ArrayVec<ArrayInfo, MAX_ARRAYS>,
    /// The bytes of one vertex, with all padding.
    pub stride: usize,
}

impl Layout {
    pub fn new(mut arrays: ArrayVec<ArrayInfo, MAX_ARRAYS>, order: DataOrder) -> Self {
        if order == DataOrder::Fixed {
            arrays.sort_unstable_by_key(|info| FIXED_ORDER.iter().position(|&array| array == info.array));
        }
        let mut stride = 0;
        for info in &mut arrays {
            info.offset = stride;
            stride = info.range().end.next_multiple_of(UNIT);
        }
        Self { arrays, stride }
    }

    /// The bytes of ARRAY_INFO and of `count` vertices together.
    pub fn bytes(&self, count: u32) -> u64 {
        (self.arrays.len() * INFO_BYTES) as u64 + u64::from(count) * self.stride as u64
    }

    /// Changes the byte order of every component in `vertices`.
    pub fn swap(&self, vertices: &mut [u8]) {
        for info in self.arrays.iter().filter(|info| info.component.size() > 1) {
            for vertex in vertices.chunks_exact_mut(self.stride) {
                vertex[info.range()].chunks_exact_mut(info.component.size()).for_each(<[u8]>::reverse);
            }
        }
    }
}
