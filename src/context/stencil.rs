//! The stencil test, for both faces or for each.

use super::Context;
use crate::draw::Stale;
use crate::error::check_enum;
use crate::state::fragment::StencilFace;
use crate::{CompareFunc, Face, Result, StencilOp};

fn test(function: CompareFunc, reference: i32, mask: u32) -> impl Fn(&mut StencilFace) {
    move |face| (face.function, face.reference, face.value_mask) = (function, reference, mask)
}

impl Context {
    /// `glStencilFunc`
    pub fn stencil_func(&mut self, function: CompareFunc, reference: i32, mask: u32) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.stencil.change_active(test(function, reference, mask)))
    }

    /// `glStencilOp`
    pub fn stencil_op(&mut self, fail: StencilOp, depth_fail: StencilOp, pass: StencilOp) -> Result<()> {
        self.set(Stale::FIXED, move |state| {
            state.stencil.change_active(|face| face.operations = [fail, depth_fail, pass])
        })
    }

    /// `glStencilMask`
    pub fn stencil_mask(&mut self, mask: u32) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.stencil.change_active(|face| face.write_mask = mask))
    }

    /// `glStencilFuncSeparate`, as OpenGL 2.0 has it. Points, lines and images take the front's.
    pub fn stencil_func_separate(
        &mut self,
        face: Face,
        function: CompareFunc,
        reference: i32,
        mask: u32,
    ) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.stencil.change(face, test(function, reference, mask)))
    }

    /// `glStencilOpSeparate`
    pub fn stencil_op_separate(
        &mut self,
        face: Face,
        fail: StencilOp,
        depth_fail: StencilOp,
        pass: StencilOp,
    ) -> Result<()> {
        self.set(Stale::FIXED, move |state| {
            state.stencil.change(face, |face| face.operations = [fail, depth_fail, pass])
        })
    }

    /// `glStencilMaskSeparate`
    pub fn stencil_mask_separate(&mut self, face: Face, mask: u32) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.stencil.change(face, |face| face.write_mask = mask))
    }

    /// `glActiveStencilFaceEXT`. While the back is active, the commands that name no face set what back faces
    /// take under [`Capability::StencilTestTwoSide`](crate::Capability::StencilTestTwoSide).
    pub fn active_stencil_face(&mut self, face: Face) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            check_enum(face != Face::FrontAndBack, "single face", face.to_gl())?;
            gl.state.stencil.active_face = face;
            Ok(())
        })
    }
}
