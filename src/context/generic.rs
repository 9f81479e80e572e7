//! Generic vertex attributes. Number 0 is the position, and the others are apart from the conventional ones.

use glam::Vec4;

use super::Context;
use crate::arrays::{normalized_vector, plain_vector};
use crate::error::check_operation;
use crate::state::attribute::{Attribute, check_generic};
use crate::value::ToValue;
use crate::{ClientArrays, Result, Scalar, Value, VertexAttribParam};

impl Context {
    /// `glVertexAttrib`, with 1 to 4 components. Attribute 0 gives a vertex.
    #[inline]
    pub fn vertex_attrib<T: Scalar, const N: usize>(&mut self, index: u32, components: [T; N]) -> Result<()> {
        self.generic(index, plain_vector(components))
    }

    /// `glVertexAttrib4N`. Integers span their type's range.
    #[inline]
    pub fn vertex_attrib_normalized<T: Scalar>(&mut self, index: u32, components: [T; 4]) -> Result<()> {
        self.generic(index, normalized_vector(components))
    }

    #[inline]
    fn generic(&mut self, index: u32, value: Vec4) -> Result<()> {
        if let Err(error) = check_generic(index) {
            return self.raise(error);
        }
        self.attribute(
            if index == 0 { Attribute::Position } else { Attribute::generic(index as usize) },
            value,
        );
        Ok(())
    }

    /// `glGetVertexAttrib`
    pub fn get_vertex_attrib(
        &self,
        arrays: &ClientArrays,
        index: u32,
        parameter: VertexAttribParam,
    ) -> Result<Value> {
        self.check_outside_begin()?;
        let attribute = arrays.generic(index)?;
        let pointer = arrays.pointer_of(attribute);
        Ok(match parameter {
            VertexAttribParam::Enabled => arrays.state.enabled.contains(attribute).into(),
            VertexAttribParam::Size => pointer.format.given_size().to_value(),
            VertexAttribParam::Stride => pointer.stride.to_value(),
            VertexAttribParam::Type => pointer.format.component.into(),
            VertexAttribParam::Normalized => pointer.format.normalized.into(),
            VertexAttribParam::BufferBinding => pointer.data.buffer().map_or(0, |buffer| buffer.name).into(),
            VertexAttribParam::Current => {
                check_operation(index != 0, "attribute 0 has no current value")?;
                self.state.current[attribute].to_value()
            }
        })
    }
}
