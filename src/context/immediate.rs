//! Begin, End and the current values.

use glam::Vec4;

use super::{Context, Instruction};
use crate::arrays::{normalized_vector, plain_vector};
use crate::error::check_operation;
use crate::shield::shielded;
use crate::state::attribute::Attribute;
use crate::state::texturing::check_unit;
use crate::{Error, Mode, Result, Scalar};

pub(super) const DRAW_INSIDE_BEGIN: Error = Error::InvalidOperation("a draw between begin and end");

impl Context {
    /// `glBegin`
    #[inline]
    pub fn begin(&mut self, mode: Mode) -> Result<()> {
        if self.compiler.is_some() {
            return shielded(|| self.compile(Instruction::Begin(mode)));
        }
        self.check_outside_begin()?;
        self.check_renderable()?;
        self.engine.begin(mode);
        Ok(())
    }

    /// `glEnd`
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        if self.compiler.is_some() {
            return shielded(|| self.compile(Instruction::End));
        }
        if self.stale.is_empty() && self.engine.end_quickly() { Ok(()) } else { self.end_slowly() }
    }

    #[inline(never)]
    fn end_slowly(&mut self) -> Result<()> {
        check_operation(self.engine.is_inside_begin(), "end without begin")?;
        let (engine, view) = self.drawing();
        shielded(|| engine.end(&view));
        Ok(())
    }

    /// `glVertex`, with 2, 3 or 4 coordinates. Outside `begin` and `end` it draws nothing.
    #[inline]
    pub fn vertex<T: Scalar, const N: usize>(&mut self, coordinates: [T; N]) {
        const { assert!(N >= 2, "a vertex has 2, 3 or 4 coordinates") };
        self.attribute(Attribute::Position, plain_vector(coordinates));
    }

    /// `glColor`, with 3 or 4 components. Integers span their type's range, so write `255_u8`.
    #[inline]
    pub fn color<T: Scalar, const N: usize>(&mut self, components: [T; N]) {
        const { assert!(N >= 3, "a colour has 3 or 4 components") };
        self.attribute(Attribute::Color, normalized_vector(components));
    }

    /// `glSecondaryColor`
    #[inline]
    pub fn secondary_color<T: Scalar>(&mut self, components: [T; 3]) {
        self.attribute(Attribute::SecondaryColor, normalized_vector(components));
    }

    /// `glIndex`
    #[inline]
    pub fn index(&mut self, index: impl Scalar) {
        self.attribute(Attribute::Index, plain_vector([index]));
    }

    /// `glNormal`
    #[inline]
    pub fn normal<T: Scalar>(&mut self, components: [T; 3]) {
        self.attribute(Attribute::Normal, normalized_vector(components));
    }

    /// `glTexCoord`, with 1 to 4 coordinates.
    #[inline]
    pub fn tex_coord<T: Scalar, const N: usize>(&mut self, coordinates: [T; N]) {
        self.attribute(Attribute::TexCoord0, plain_vector(coordinates));
    }

    /// `glMultiTexCoord`. Units count from 0.
    #[inline]
    pub fn multi_tex_coord<T: Scalar, const N: usize>(
        &mut self,
        unit: usize,
        coordinates: [T; N],
    ) -> Result<()> {
        if let Err(error) = check_unit(unit) {
            return self.raise(error);
        }
        self.attribute(Attribute::tex_coord(unit), plain_vector(coordinates));
        Ok(())
    }

    /// `glFogCoord`
    #[inline]
    pub fn fog_coord(&mut self, distance: f32) {
        self.attribute(Attribute::FogCoord, plain_vector([distance]));
    }

    /// `glEdgeFlag`
    #[inline]
    pub fn edge_flag(&mut self, is_boundary: bool) {
        self.attribute(Attribute::EdgeFlag, plain_vector([u8::from(is_boundary)]));
    }

    /// `glRect`, between opposite corners.
    pub fn rect<T: Scalar>(&mut self, [x1, y1]: [T; 2], [x2, y2]: [T; 2]) -> Result<()> {
        self.enclosed(Mode::Quads, |gl| {
            [[x1, y1], [x2, y1], [x2, y2], [x1, y2]].into_iter().for_each(|at| gl.vertex(at))
        })
    }

    /// Gives what `vertices` does between a Begin and an End, as one command.
    pub(super) fn enclosed(&mut self, mode: Mode, vertices: impl FnOnce(&mut Self)) -> Result<()> {
        if self.compiles_inside_begin() {
            return self.raise(DRAW_INSIDE_BEGIN);
        }
        self.begin(mode)?;
        vertices(self);
        self.end()
    }

    /// Whether a list has a pair open, which the vertices of a draw must not join.
    pub(super) fn compiles_inside_begin(&self) -> bool {
        self.compiler.as_ref().is_some_and(|compiler| compiler.is_inside_begin())
    }

    /// Sets a current value. The position makes a vertex.
    #[inline(always)]
    pub(super) fn attribute(&mut self, attribute: Attribute, value: Vec4) {
        if self.compiler.is_some() {
            self.compile_attribute(attribute, value);
        } else if attribute == Attribute::Position {
            self.give_vertex(value);
        } else {
            self.state.current[attribute] = value;
        }
    }

    #[inline(always)]
    pub(super) fn give_vertex(&mut self, position: Vec4) {
        if !self.engine.vertex_quickly(position, &self.state.current) {
            self.vertex_slowly(position);
        }
    }

    #[inline(never)]
    fn vertex_slowly(&mut self, position: Vec4) {
        if !self.engine.is_inside_begin() {
            // The linker may put any attribute at 0, and programs then give it a current value like the others.
            self.state.current[Attribute::Position] = position;
        } else if self.engine.is_full() {
            let (engine, view) = self.drawing();
            shielded(|| engine.spill(&view));
        }
        self.engine.vertex(position, &self.state.current);
    }

    #[cold]
    fn compile_attribute(&mut self, attribute: Attribute, value: Vec4) {
        shielded(|| self.compile(Instruction::Attribute(attribute, value.into()))).ok();
    }
}
