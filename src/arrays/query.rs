//! Queries of the client array state.

use super::ClientArrays;
use super::array::Pointer;
use crate::ClientArray::{self, *};
use crate::enums::token_enums;
use crate::{Value, token};

macro_rules! array_parameters {
    ($it:ident; $($variant:ident = $token:ident: $value:expr;)*) => {
        token_enums! {
            /// What [`ClientArrays::get`] can read.
            pub enum ArrayParam("array query") { $($variant = $token),* }
        }

        impl ClientArrays<'_> {
            /// `glGet`, for the state of arrays.
            pub fn get(&self, parameter: ArrayParam) -> Value {
                let $it = self;
                let number: usize = match parameter {
                    $(ArrayParam::$variant => $value),*
                };
                Value::from(number.min(i32::MAX as usize) as i32)
            }
        }
    };
}

array_parameters! {
    it;
    VertexSize = VERTEX_ARRAY_SIZE: size(it, Vertex);
    VertexType = VERTEX_ARRAY_TYPE: component(it, Vertex);
    VertexStride = VERTEX_ARRAY_STRIDE: stride(it, Vertex);
    VertexCount = VERTEX_ARRAY_COUNT_EXT: count(it, Vertex);
    VertexBufferBinding = VERTEX_ARRAY_BUFFER_BINDING: buffer(it, Vertex);
    NormalType = NORMAL_ARRAY_TYPE: component(it, Normal);
    NormalStride = NORMAL_ARRAY_STRIDE: stride(it, Normal);
    NormalCount = NORMAL_ARRAY_COUNT_EXT: count(it, Normal);
    NormalBufferBinding = NORMAL_ARRAY_BUFFER_BINDING: buffer(it, Normal);
    ColorSize = COLOR_ARRAY_SIZE: size(it, Color);
    ColorType = COLOR_ARRAY_TYPE: component(it, Color);
    ColorStride = COLOR_ARRAY_STRIDE: stride(it, Color);
    ColorCount = COLOR_ARRAY_COUNT_EXT: count(it, Color);
    ColorBufferBinding = COLOR_ARRAY_BUFFER_BINDING: buffer(it, Color);
    IndexType = INDEX_ARRAY_TYPE: component(it, Index);
    IndexStride = INDEX_ARRAY_STRIDE: stride(it, Index);
    IndexCount = INDEX_ARRAY_COUNT_EXT: count(it, Index);
    IndexBufferBinding = INDEX_ARRAY_BUFFER_BINDING: buffer(it, Index);
    TexCoordSize = TEXTURE_COORD_ARRAY_SIZE: size(it, TexCoord);
    TexCoordType = TEXTURE_COORD_ARRAY_TYPE: component(it, TexCoord);
    TexCoordStride = TEXTURE_COORD_ARRAY_STRIDE: stride(it, TexCoord);
    TexCoordCount = TEXTURE_COORD_ARRAY_COUNT_EXT: count(it, TexCoord);
    TexCoordBufferBinding = TEXTURE_COORD_ARRAY_BUFFER_BINDING: buffer(it, TexCoord);
    EdgeFlagStride = EDGE_FLAG_ARRAY_STRIDE: stride(it, EdgeFlag);
    EdgeFlagCount = EDGE_FLAG_ARRAY_COUNT_EXT: count(it, EdgeFlag);
    EdgeFlagBufferBinding = EDGE_FLAG_ARRAY_BUFFER_BINDING: buffer(it, EdgeFlag);
    SecondaryColorSize = SECONDARY_COLOR_ARRAY_SIZE: size(it, SecondaryColor);
    SecondaryColorType = SECONDARY_COLOR_ARRAY_TYPE: component(it, SecondaryColor);
    SecondaryColorStride = SECONDARY_COLOR_ARRAY_STRIDE: stride(it, SecondaryColor);
    SecondaryColorBufferBinding = SECONDARY_COLOR_ARRAY_BUFFER_BINDING: buffer(it, SecondaryColor);
    FogCoordType = FOG_COORD_ARRAY_TYPE: component(it, FogCoord);
    FogCoordStride = FOG_COORD_ARRAY_STRIDE: stride(it, FogCoord);
    FogCoordBufferBinding = FOG_COORD_ARRAY_BUFFER_BINDING: buffer(it, FogCoord);
    ClientActiveTexture = CLIENT_ACTIVE_TEXTURE: token::TEXTURE0 as usize + it.state.active_unit;
    ClientAttribStackDepth = CLIENT_ATTRIB_STACK_DEPTH: it.saved.len();
    LockFirst = ARRAY_ELEMENT_LOCK_FIRST_EXT: it.state.locked.as_ref().map_or(0, |elements| elements.start);
    LockCount = ARRAY_ELEMENT_LOCK_COUNT_EXT: it.state.locked.as_ref().map_or(0, |elements| elements.len());
    VertexArrayBinding = VERTEX_ARRAY_BINDING: it.bound as usize;
}

fn pointer<'a>(arrays: &'a ClientArrays<'a>, array: ClientArray) -> &'a Pointer<'a> {
    arrays.pointer_of(arrays.attribute(array))
}

fn size(arrays: &ClientArrays, array: ClientArray) -> usize {
    pointer(arrays, array).format.given_size()
}

fn component(arrays: &ClientArrays, array: ClientArray) -> usize {
    pointer(arrays, array).format.component.to_gl() as usize
}

fn stride(arrays: &ClientArrays, array: ClientArray) -> usize {
    pointer(arrays, array).stride
}

fn count(arrays: &ClientArrays, array: ClientArray) -> usize {
    pointer(arrays, array).static_count
}

fn buffer(arrays: &ClientArrays, array: ClientArray) -> usize {
    pointer(arrays, array).data.buffer().map_or(0, |buffer| buffer.name as usize)
}

impl ClientArrays<'_> {
    /// `glGetPointerv`: the address of an array's first element, or its offset in a buffer object.
    pub fn get_pointer(&self, array: ClientArray) -> usize {
        pointer(self, array).data.address()
    }
}
