//! Drawing from client arrays.

use std::ops::{Range, RangeInclusive};

use super::Context;
use super::immediate::DRAW_INSIDE_BEGIN;
use crate::arrays::{IndexList, Sources};
use crate::error::{check_value, warn_once};
use crate::list::LIST;
use crate::memory::reserve;
use crate::primitive::present_primitives;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{AddressSpace, ClientArrays, Error, Indices, Mode, Result};

impl Context {
    /// `glDrawArrays` and `glDrawArraysEXT`: draws `count` elements from `first` on.
    ///
    /// Nothing is drawn if there is neither a vertex array nor a vertex program. The current values stay as they are.
    /// An enabled array that cannot affect the picture is not read.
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
            return self.compile_run(arrays, mode, first..end);
        }
        self.check_outside_begin()?;
        if count == 0 || !self.gives_vertices(arrays) {
            return Ok(());
        }
        self.check_renderable()?;
        let (engine, view) = self.parts();
        engine.draw_run(&view, arrays, mode, first..end)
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

    /// A vertex program may do without positions, though a display list cannot.
    #[inline]
    fn gives_vertices(&self, arrays: &ClientArrays) -> bool {
        arrays.state.enabled.contains(Attribute::Position)
            || self.compiler.is_none() && self.programs.has_vertex_stage(&self.state)
    }

    fn draw_indices(&mut self, arrays: &ClientArrays, mode: Mode, indices: &Indices) -> Result<()> {
        if indices.count == 0 || !self.gives_vertices(arrays) {
            return self.draw_arrays(arrays, mode, 0, 0);
        }
        let list = indices.read()?;
        if list.len() == 0 {
            return self.draw_arrays(arrays, mode, 0, 0);
        }
        if self.compiler.is_some() {
            let mut numbers = Vec::new();
            reserve(&mut numbers, list.len(), LIST)?;
            list.widen(0..list.len(), &mut numbers);
            return self
                .compile_listed(arrays, mode, &numbers)
                .and_then(|()| self.while_compiling(|gl| gl.draw_listed(arrays, mode, &list)));
        }
        self.draw_listed(arrays, mode, &list)
    }

    #[inline]
    fn draw_listed(&mut self, arrays: &ClientArrays, mode: Mode, list: &IndexList) -> Result<()> {
        self.check_outside_begin()?;
        self.check_renderable()?;
        let (engine, view) = self.parts();
        engine.draw_listed(&view, arrays, mode, list)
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
        if self.element_quickly(arrays, index).is_some() {
            Ok(())
        } else {
            self.element_slowly(arrays, index)
        }
    }

    /// `array_element`, quicker for arrays that lie in `space`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn array_element_in(
        &mut self,
        space: &impl AddressSpace,
        arrays: &ClientArrays,
        index: u32,
    ) -> Result<()> {
        if self.compiler.is_none()
            && let Some(position) = self.readers.read(space, arrays, index, &mut self.state.current)
        {
            self.give_vertex(position);
            return Ok(());
        }
        self.element_unfollowed(arrays, index)
    }

    #[inline(never)]
    fn element_unfollowed(&mut self, arrays: &ClientArrays, index: u32) -> Result<()> {
        self.array_element(arrays, index as usize).inspect(|()| self.readers.follow(arrays))
    }

    /// Gives a vertex, unless it is for a list or something is amiss.
    #[inline(always)]
    fn element_quickly(&mut self, arrays: &ClientArrays, index: usize) -> Option<()> {
        let enabled = Some(arrays.state.enabled)
            .filter(|it| it.contains(Attribute::Position) && self.compiler.is_none())?;
        let others = enabled - AttributeSet::POSITION;
        for attribute in others {
            self.element[attribute] = arrays.pointer_of(attribute).element(index)?;
        }
        let position = arrays.pointer_of(Attribute::Position).element(index)?;
        others.into_iter().for_each(|attribute| self.state.current[attribute] = self.element[attribute]);
        self.give_vertex(position);
        Some(())
    }

    #[inline(never)]
    fn element_slowly(&mut self, arrays: &ClientArrays, index: usize) -> Result<()> {
        let enabled = arrays.state.enabled;
        // All are read before any is set, so that an error changes nothing.
        let mut read = enabled;
        for attribute in enabled {
            match arrays.pointer_of(attribute).element(index) {
                Some(value) => self.element[attribute] = value,
                None => read = self.without_element(arrays, read, attribute, index)?,
            }
        }
        for attribute in read - AttributeSet::POSITION {
            self.attribute(attribute, self.element[attribute]);
        }
        if read.contains(Attribute::Position) {
            self.attribute(Attribute::Position, self.element[Attribute::Position]);
        }
        Ok(())
    }

    /// What is left of the arrays to `read`, if an element that cannot be read is one to forgive.
    #[cold]
    fn without_element(
        &self,
        arrays: &ClientArrays,
        read: AttributeSet,
        attribute: Attribute,
        index: usize,
    ) -> Result<AttributeSet> {
        if attribute != Attribute::Position && !arrays.state.given.contains(attribute) {
            return Ok(read - AttributeSet::EMPTY.with(attribute));
        }
        arrays.pointer_of(attribute).source(attribute, &(index..index.saturating_add(1))).map(|_| read)
    }

    fn compile_run(&mut self, arrays: &ClientArrays, mode: Mode, elements: Range<usize>) -> Result<()> {
        if elements.is_empty() || !arrays.state.enabled.contains(Attribute::Position) {
            return self.enclosed(mode, |_| {});
        }
        let (read, mut sources) = (compiled_arrays(arrays), Sources::new());
        let inside = elements.start..arrays.count_in_buffers(read).unwrap_or(usize::MAX).min(elements.end);
        if inside != elements {
            warn_once!("a draw runs past the end of a buffer object; what lies inside is drawn");
            return self.compile_run(arrays, mode, inside);
        }
        arrays.read(read, &elements, &mut sources)?;
        self.compile_elements(mode, &sources, 0..elements.len())?;
        self.while_compiling(|gl| gl.draw_arrays(arrays, mode, elements.start, elements.len()))
    }

    fn compile_listed(&mut self, arrays: &ClientArrays, mode: Mode, numbers: &[u32]) -> Result<()> {
        let (read, span, mut sources) =
            (compiled_arrays(arrays), IndexList::of(numbers).span(), Sources::new());
        if let Some(count) = arrays.count_in_buffers(read).filter(|&count| count < span.end) {
            warn_once!("a draw runs past the end of a buffer object; what lies inside is drawn");
            let lists = present_primitives(mode, numbers, |number| (number as usize) < count);
            let mut lists = lists.iter().filter(|(_, numbers)| !numbers.is_empty());
            return lists.try_for_each(|(mode, numbers)| self.compile_listed(arrays, *mode, numbers));
        }
        arrays.read(read, &span, &mut sources)?;
        self.compile_elements(mode, &sources, numbers.iter().map(|&number| number as usize - span.start))
    }

    fn compile_elements(
        &mut self,
        mode: Mode,
        sources: &Sources,
        numbers: impl ExactSizeIterator<Item = usize>,
    ) -> Result<()> {
        match &mut self.compiler {
            // Running the draw gives the error for now.
            Some(compiler) if compiler.is_inside_begin() => {
                compiler.push(super::Instruction::Call(Box::new(|_: &mut Self| Err(DRAW_INSIDE_BEGIN))));
            }
            Some(compiler) => compiler.push_elements(mode, sources, numbers),
            None => {}
        }
        Ok(())
    }
}

/// A list may be called in any state, so it takes every enabled array that points at something.
fn compiled_arrays(arrays: &ClientArrays) -> AttributeSet {
    arrays.state.enabled & (arrays.state.given | AttributeSet::POSITION)
}
