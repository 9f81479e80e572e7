//! Matrices, clip planes and the viewport.

use glam::{DMat4, Mat3A, Mat4, Vec3, Vec4};

use crate::limits::{CLIP_PLANES, MATRIX_STACK_DEPTH, TEXTURE_UNITS};
use crate::rect::Rect;
use crate::{Error, MatrixMode, Result};

#[derive(Clone)]
pub(crate) struct Transform {
    pub matrix_mode: MatrixMode,
    /// In eye coordinates.
    pub clip_planes: [Vec4; CLIP_PLANES],
}

impl Default for Transform {
    fn default() -> Self {
        Self { matrix_mode: MatrixMode::Modelview, clip_planes: [Vec4::ZERO; CLIP_PLANES] }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    /// x, y, width and height.
    pub rectangle: [i32; 4],
    pub depth_range: [f32; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { rectangle: [0; 4], depth_range: [0.0, 1.0] }
    }
}

impl Viewport {
    pub fn area(&self) -> Rect {
        Rect::from_array(self.rectangle)
    }

    /// The scale and offset from normalised device coordinates to window coordinates.
    pub fn mapping(&self) -> (Vec4, Vec4) {
        let [x, y, width, height] = self.rectangle.map(|number| number as f32);
        let [near, far] = self.depth_range;
        let half = Vec4::new(width, height, far - near, 0.0) / 2.0;
        (half, Vec4::new(x, y, near, 0.0) + half)
    }
}

#[derive(Default)]
pub(crate) struct MatrixStack {
    pub top: Mat4,
    below: Vec<Mat4>,
}

impl MatrixStack {
    pub fn depth(&self) -> usize {
        self.below.len() + 1
    }

    #[inline]
    pub fn push(&mut self) -> Result<()> {
        if self.depth() == MATRIX_STACK_DEPTH {
            return Err(Error::StackOverflow("matrix"));
        }
        self.below.push(self.top);
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Result<()> {
        self.top = self.below.pop().ok_or(Error::StackUnderflow("matrix"))?;
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Matrices {
    pub modelview: MatrixStack,
    pub projection: MatrixStack,
    pub texture: [MatrixStack; TEXTURE_UNITS],
    /// Those that only assembly programs read.
    pub program: [MatrixStack; relicgl_compiler::limits::PROGRAM_MATRICES as usize],
}

impl Matrices {
    /// The stack that matrix commands change.
    pub fn current(&self, mode: MatrixMode, unit: usize) -> &MatrixStack {
        match mode {
            MatrixMode::Modelview => &self.modelview,
            MatrixMode::Projection => &self.projection,
            MatrixMode::Texture => &self.texture[unit],
            _ => &self.program[mode as usize - MatrixMode::Matrix0 as usize],
        }
    }

    /// A plane in object coordinates, moved to eye coordinates.
    pub fn plane_to_eye(&self, plane: Vec4) -> Vec4 {
        let modelview: DMat4 = self.modelview.top.as_dmat4();
        if modelview.determinant() == 0.0 {
            return plane;
        }
        (modelview.inverse().transpose() * plane.as_dvec4()).as_vec4()
    }
}

/// The matrix that takes normals to eye coordinates. A singular modelview leaves them alone.
pub(crate) fn normal_matrix(modelview: &Mat4, rescale: bool) -> Mat3A {
    let Mat3A { x_axis: x, y_axis: y, z_axis: z } = Mat3A::from_mat4(*modelview);
    let cofactors = Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y));
    let determinant = z.dot(cofactors.z_axis);
    let divisor = if rescale { cofactors.z_axis.length().copysign(determinant) } else { determinant };
    if determinant.is_normal() { cofactors * divisor.recip() } else { Mat3A::IDENTITY }
}

/// `glRotate`'s matrix. An axis of no length rotates nothing.
#[inline(always)]
pub(crate) fn rotation(degrees: f32, axis: Vec3) -> Mat4 {
    axis.try_normalize().map_or(Mat4::IDENTITY, |axis| Mat4::from_axis_angle(axis, degrees.to_radians()))
}
