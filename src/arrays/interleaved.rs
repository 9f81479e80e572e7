//! `glInterleavedArrays` and its 14 formats.

use super::{Array, ArrayData, ClientArrays};
use crate::{ClientArray, DataType, InterleavedFormat, Result};

impl InterleavedFormat {
    /// The arrays in the order that they lie, each with its size, which is 0 if it is absent.
    fn fields(self) -> [(ClientArray, usize, DataType); 4] {
        use DataType::{Float, UnsignedByte};
        let (tex_coord, color, color_type, normal, vertex) = match self {
            Self::V2f => (0, 0, Float, 0, 2),
            Self::V3f => (0, 0, Float, 0, 3),
            Self::C4ubV2f => (0, 4, UnsignedByte, 0, 2),
            Self::C4ubV3f => (0, 4, UnsignedByte, 0, 3),
            Self::C3fV3f => (0, 3, Float, 0, 3),
            Self::N3fV3f => (0, 0, Float, 3, 3),
            Self::C4fN3fV3f => (0, 4, Float, 3, 3),
            Self::T2fV3f => (2, 0, Float, 0, 3),
            Self::T4fV4f => (4, 0, Float, 0, 4),
            Self::T2fC4ubV3f => (2, 4, UnsignedByte, 0, 3),
            Self::T2fC3fV3f => (2, 3, Float, 0, 3),
            Self::T2fN3fV3f => (2, 0, Float, 3, 3),
            Self::T2fC4fN3fV3f => (2, 4, Float, 3, 3),
            Self::T4fC4fN3fV4f => (4, 4, Float, 3, 4),
        };
        [
            (ClientArray::TexCoord, tex_coord, Float),
            (ClientArray::Color, color, color_type),
            (ClientArray::Normal, normal, Float),
            (ClientArray::Vertex, vertex, Float),
        ]
    }
}

impl<'a> ClientArrays<'a> {
    /// `glInterleavedArrays`: gives and enables the arrays of `format`, and disables the others.
    /// A `stride` of 0 means tightly packed.
    pub fn interleaved_arrays(
        &mut self,
        format: InterleavedFormat,
        stride: usize,
        data: impl Into<ArrayData<'a>>,
    ) -> Result<()> {
        let (data, fields) = (data.into(), format.fields());
        let tight = fields.iter().map(|(_, size, component)| size * component.size()).sum();
        let stride = if stride == 0 { tight } else { stride };
        for array in
            [ClientArray::EdgeFlag, ClientArray::Index, ClientArray::SecondaryColor, ClientArray::FogCoord]
        {
            self.disable(array);
        }
        let mut offset = 0;
        for (array, size, component) in fields {
            self.set_enabled(array, size > 0);
            if size > 0 {
                self.set_pointer(array, Array::with_format(size, component, stride, data.offset(offset)))?;
            }
            offset += size * component.size();
        }
        Ok(())
    }
}
