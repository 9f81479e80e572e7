//! The arrays of generic attributes.
//!
//! Draws know one array of positions. While generic array 0 is enabled it is that one, and the vertex array
//! waits in its place.

use super::{Array, ClientArrays, Format};
use crate::error::{check_operation, check_value};
use crate::state::attribute::{Attribute, check_generic};
use crate::{DataType, Result};

impl<'a> ClientArrays<'a> {
    /// Where a generic array is kept.
    pub(crate) fn generic(&self, index: u32) -> Result<Attribute> {
        check_generic(index)?;
        Ok(if index == 0 && self.state.waiting_vertices.is_some() {
            Attribute::Position
        } else {
            Attribute::generic(index as usize)
        })
    }

    /// `glVertexAttribPointer`: 1 to 4 of any type. With `normalized`, integers span their type's range.
    pub fn vertex_attrib_pointer(&mut self, index: u32, array: Array<'a>, normalized: bool) -> Result<()> {
        let (attribute, bgra, component) = (self.generic(index)?, array.size == Array::BGRA, array.component);
        check_value(
            bgra || (1..=4).contains(&array.size),
            "attribute size",
            array.size as isize as f64,
            "1 to 4",
        )?;
        check_operation(
            !bgra || normalized && component == DataType::UnsignedByte,
            "BGRA order takes normalised unsigned bytes",
        )?;
        self.point(attribute, Format { size: array.size.min(4) as u8, component, normalized, bgra }, array)
    }

    /// `glEnableVertexAttribArray`. Array 0 takes the place of the vertex array.
    pub fn enable_vertex_attrib_array(&mut self, index: u32) -> Result<()> {
        self.set_generic_enabled(index, true)
    }

    /// `glDisableVertexAttribArray`
    pub fn disable_vertex_attrib_array(&mut self, index: u32) -> Result<()> {
        self.set_generic_enabled(index, false)
    }

    fn set_generic_enabled(&mut self, index: u32, enabled: bool) -> Result<()> {
        let (attribute, state) = (self.generic(index)?, &mut self.state);
        if index != 0 {
            state.enabled.set(attribute, enabled);
        } else if enabled != state.waiting_vertices.is_some() {
            let (position, spare) = (Attribute::Position, Attribute::generic(0));
            let (waiting, given) = (state.waiting_vertices, state.given);
            state.waiting_vertices = enabled.then_some(state.enabled.contains(position));
            state.enabled.set(position, waiting.unwrap_or(true));
            state.given.set(position, given.contains(spare));
            state.given.set(spare, given.contains(position));
            state.pointers.swap(position as usize, spare as usize);
            state.restamp();
        }
        Ok(())
    }

    /// `glGetVertexAttribPointerv`: the address of an array's first element, or its offset in a buffer object.
    pub fn get_vertex_attrib_pointer(&self, index: u32) -> Result<usize> {
        Ok(self.pointer_of(self.generic(index)?).data.address())
    }
}
