//! Drawing from client arrays.

use std::ops::{Range, RangeInclusive};

use super::Context;
use crate::arrays::Sources;
use crate::draw::Elements;
use crate::error::check_value;
use crate::list::LIST;
use crate::memory::reserve;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{ClientArrays, Error, Indices, Mode, Result};

impl Context {
    /// `glDrawArrays` and `glDrawArraysEXT`: draws `count` elements from `first` on.
    ///
    /// Nothing is drawn if the vertex array is disabled. The current values stay as they are.
    /// Elements that are not static are read now, and may change as soon as this returns.
    #[inline]
    pub fn draw_arrays(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        first: usize,
        count: usize,
    ) -> Result<()> {
        let Some(end) = first.checked_add(count) else {
            return self.raise(Error::InvalidOperation("the range of elements overflows"));
        };
        if self.compiler.is_some() {
            return self.compile_draw(arrays, mode, first..end, Elements::Run(count));
        }
        self.check_outside_begin()?;
        if count == 0 || !arrays.state.enabled.contains(Attribute::Position) {
            return Ok(());
        }
        self.draw_run(arrays, mode, first..end)
    }

    /// `glDrawElements`: draws the elements that `indices` names.
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// let corners = [[-1_i16, -1], [1, -1], [1, 1], [-1, 1]];
    /// let mut arrays = ClientArrays::new();
    /// arrays.vertex_pointer(Array::new(&corners))?;
    /// arrays.enable(ClientArray::Vertex);
    /// gl.draw_elements(&arrays, Mode::Triangles, &[0_u16, 1, 2, 0, 2, 3])?;
    /// # assert_eq!(gl.image()?.pixel(0, 3), [255; 4]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn draw_elements<'a>(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        indices: impl Into<Indices<'a>>,
    ) -> Result<()> {
        self.draw_indices(arrays, mode, &indices.into())
    }

    fn draw_indices(&mut self, arrays: &ClientArrays, mode: Mode, indices: &Indices) -> Result<()> {
        if indices.count == 0 || !arrays.state.enabled.contains(Attribute::Position) {
            return self.draw_arrays(arrays, mode, 0, 0);
        }
        let list = indices.read()?;
        if self.compiler.is_some() {
            let span = list.span();
            return self.compile_draw(arrays, mode, span.clone(), Elements::Listed(&list, span.start));
        }
        self.check_outside_begin()?;
        self.draw_listed(arrays, mode, &list)
    }

    /// `glDrawRangeElements`. The indices are trusted no more than those of `draw_elements`.
    pub fn draw_range_elements<'a>(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        range: RangeInclusive<u32>,
        indices: impl Into<Indices<'a>>,
    ) -> Result<()> {
        match check_value(range.start() <= range.end(), "end of the range", *range.end(), "the start or more")
        {
            Ok(()) => self.draw_elements(arrays, mode, indices),
            Err(error) => self.raise(error),
        }
    }

    /// `glMultiDrawArrays`: one `draw_arrays` for each first element and count.
    pub fn multi_draw_arrays(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        runs: &[(usize, usize)],
    ) -> Result<()> {
        self.draw_arrays(arrays, mode, 0, 0)?;
        runs.iter().try_for_each(|&(first, count)| self.draw_arrays(arrays, mode, first, count))
    }

    /// `glMultiDrawElements`: one `draw_elements` for each list.
    pub fn multi_draw_elements(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        lists: &[Indices],
    ) -> Result<()> {
        self.draw_arrays(arrays, mode, 0, 0)?;
        lists.iter().try_for_each(|indices| self.draw_indices(arrays, mode, indices))
    }

    /// `glArrayElement` and `glArrayElementEXT`: sets the current values from element `index` of
    /// the enabled arrays, and then gives its vertex if the vertex array is among them.
    #[inline]
    pub fn array_element(&mut self, arrays: &ClientArrays, index: usize) -> Result<()> {
        let enabled = arrays.state.enabled;
        // All are read before any is set, so that an error changes nothing.
        for attribute in enabled {
            self.staging.element[attribute] = arrays.pointer_of(attribute).element(index)?;
        }
        self.give_element(enabled, |gl, attribute| gl.staging.element[attribute]);
        Ok(())
    }

    #[inline]
    fn give_element(&mut self, attributes: AttributeSet, value: impl Fn(&Self, Attribute) -> glam::Vec4) {
        for attribute in attributes - AttributeSet::POSITION {
            self.attribute(attribute, value(self, attribute));
        }
        if attributes.contains(Attribute::Position) {
            self.attribute(Attribute::Position, value(self, Attribute::Position));
        }
    }

    /// Puts a draw in a display list as the Begin, elements and End that define it.
    fn compile_draw(
        &mut self,
        arrays: &ClientArrays,
        mode: Mode,
        span: Range<usize>,
        elements: Elements,
    ) -> Result<()> {
        let enabled = arrays.state.enabled;
        let mut sources = Sources::new();
        if !span.is_empty() && enabled.contains(Attribute::Position) {
            arrays.read(enabled, &span, &mut sources)?;
        }
        let mut numbers = Vec::new();
        if !sources.is_empty() {
            reserve(&mut numbers, elements.len(), LIST)?;
            elements.numbers(0..elements.len(), &mut numbers);
        }
        self.enclosed(mode, |gl| {
            for number in numbers {
                gl.give_element(enabled, |_, attribute| {
                    enabled
                        .slot(attribute)
                        .map_or(glam::Vec4::W, |slot| sources[slot].element(number as usize))
                });
            }
        })
    }
}
