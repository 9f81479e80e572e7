//! Matrices, clip planes and the viewport.

use glam::{DVec4, Mat3A, Mat4, Vec3, Vec3A, Vec4};

use super::Context;
use crate::arrays::plain_vector;
use crate::draw::Stale;
use crate::error::{check_enum, check_value};
use crate::limits::CLIP_PLANES;
use crate::state::transform::{MatrixStack, rotation};
use crate::value::saturate;
use crate::{MatrixMode, Result, Scalar, token};

fn vector<T: Scalar>(components: [T; 3]) -> Vec3 {
    Vec3::from(components.map(T::to_f32))
}

fn matrix<T: Scalar>(columns: &[T; 16]) -> Mat4 {
    Mat4::from_cols_array(&columns.map(T::to_f32))
}

fn check_plane(plane: usize) -> Result<()> {
    check_enum(plane < CLIP_PLANES, "clip plane", token::CLIP_PLANE0.wrapping_add(plane as u32))
}

/// The reciprocals of a view volume's width, height and depth.
fn reciprocal_extents(ends: [[f64; 2]; 3]) -> Result<[f64; 3]> {
    for [from, to] in ends {
        check_value(from != to, "both sides of the view volume at", from, "sides that differ")?;
    }
    Ok(ends.map(|[from, to]| (to - from).recip()))
}

fn from_rows(rows: [[f64; 4]; 4]) -> Mat4 {
    let [x, y, z, w] = rows.map(|row| DVec4::from(row).as_vec4());
    Mat4::from_cols(x, y, z, w).transpose()
}

impl Context {
    /// `glMatrixMode`
    pub fn matrix_mode(&mut self, mode: MatrixMode) -> Result<()> {
        self.set(Stale::empty(), move |state| state.transform.matrix_mode = mode)
    }

    /// A command on the current stack.
    #[inline]
    fn on_stack(
        &mut self,
        change: impl Fn(&mut MatrixStack) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        self.command(Stale::empty(), move |gl| match gl.state.transform.matrix_mode {
            MatrixMode::Modelview => {
                gl.stale |= Stale::OBJECT;
                change(&mut gl.matrices.modelview)
            }
            MatrixMode::Projection => {
                gl.stale |= Stale::VIEW;
                change(&mut gl.matrices.projection)
            }
            MatrixMode::Texture => {
                gl.stale |= Stale::VIEW | Stale::SHADER;
                change(&mut gl.matrices.texture[gl.state.texturing.active])
            }
            mode => {
                gl.stale |= Stale::UNIFORMS;
                change(&mut gl.matrices.program[mode as usize - MatrixMode::Matrix0 as usize])
            }
        })
    }

    #[inline]
    fn on_matrix(&mut self, change: impl Fn(&mut Mat4) + Send + Sync + 'static) -> Result<()> {
        self.on_stack(move |stack| {
            change(&mut stack.top);
            Ok(())
        })
    }

    fn load(&mut self, matrix: Mat4) -> Result<()> {
        self.on_matrix(move |top| *top = matrix)
    }

    fn multiply(&mut self, matrix: Result<Mat4>) -> Result<()> {
        match matrix {
            Ok(matrix) => self.on_matrix(move |top| *top *= matrix),
            Err(error) => self.raise(error),
        }
    }

    /// `glPushMatrix`
    #[inline]
    pub fn push_matrix(&mut self) -> Result<()> {
        self.on_stack(MatrixStack::push)
    }

    /// `glPopMatrix`
    #[inline]
    pub fn pop_matrix(&mut self) -> Result<()> {
        self.on_stack(MatrixStack::pop)
    }

    /// `glLoadIdentity`
    pub fn load_identity(&mut self) -> Result<()> {
        self.load(Mat4::IDENTITY)
    }

    /// `glLoadMatrix`, column by column.
    pub fn load_matrix<T: Scalar>(&mut self, columns: &[T; 16]) -> Result<()> {
        self.load(matrix(columns))
    }

    /// `glLoadTransposeMatrix`, row by row.
    pub fn load_transpose_matrix<T: Scalar>(&mut self, rows: &[T; 16]) -> Result<()> {
        self.load(matrix(rows).transpose())
    }

    /// `glMultMatrix`, column by column.
    pub fn mult_matrix<T: Scalar>(&mut self, columns: &[T; 16]) -> Result<()> {
        self.multiply(Ok(matrix(columns)))
    }

    /// `glMultTransposeMatrix`, row by row.
    pub fn mult_transpose_matrix<T: Scalar>(&mut self, rows: &[T; 16]) -> Result<()> {
        self.multiply(Ok(matrix(rows).transpose()))
    }

    /// `glTranslate`
    #[inline]
    pub fn translate<T: Scalar>(&mut self, offset: [T; 3]) -> Result<()> {
        let offset = plain_vector(offset);
        self.on_matrix(move |top| top.w_axis = *top * offset)
    }

    /// `glScale`
    pub fn scale<T: Scalar>(&mut self, factors: [T; 3]) -> Result<()> {
        let Vec3 { x, y, z } = vector(factors);
        self.on_matrix(move |top| {
            *top = Mat4::from_cols(top.x_axis * x, top.y_axis * y, top.z_axis * z, top.w_axis)
        })
    }

    /// `glRotate`, anticlockwise about `axis`.
    #[inline]
    pub fn rotate<T: Scalar>(&mut self, degrees: T, axis: [T; 3]) -> Result<()> {
        let Mat3A { x_axis, y_axis, z_axis } = Mat3A::from_mat4(rotation(degrees.to_f32(), vector(axis)));
        self.on_matrix(move |top| {
            let turn = |by: Vec3A| top.x_axis * by.x + top.y_axis * by.y + top.z_axis * by.z;
            *top = Mat4::from_cols(turn(x_axis), turn(y_axis), turn(z_axis), top.w_axis);
        })
    }

    /// `glOrtho`
    pub fn ortho(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result<()> {
        self.multiply(reciprocal_extents([[left, right], [bottom, top], [near, far]]).map(|[x, y, z]| {
            from_rows([
                [2.0 * x, 0.0, 0.0, -(right + left) * x],
                [0.0, 2.0 * y, 0.0, -(top + bottom) * y],
                [0.0, 0.0, -2.0 * z, -(far + near) * z],
                [0.0, 0.0, 0.0, 1.0],
            ])
        }))
    }

    /// `glFrustum`
    pub fn frustum(
        &mut self,
        left: f64,
        right: f64,
        bottom: f64,
        top: f64,
        near: f64,
        far: f64,
    ) -> Result<()> {
        let in_front = check_value(near > 0.0 && far > 0.0, "clip distance", near.min(far), "more than 0");
        let extents = in_front.and(reciprocal_extents([[left, right], [bottom, top], [near, far]]));
        self.multiply(extents.map(|[x, y, z]| {
            from_rows([
                [2.0 * near * x, 0.0, (right + left) * x, 0.0],
                [0.0, 2.0 * near * y, (top + bottom) * y, 0.0],
                [0.0, 0.0, -(far + near) * z, -2.0 * far * near * z],
                [0.0, 0.0, -1.0, 0.0],
            ])
        }))
    }

    /// `glClipPlane`. Planes count from 0.
    pub fn clip_plane<T: Scalar>(&mut self, plane: usize, equation: [T; 4]) -> Result<()> {
        let equation: Vec4 = plain_vector(equation);
        self.command(Stale::VIEW, move |gl| {
            check_plane(plane)?;
            gl.state.transform.clip_planes[plane] = gl.matrices.plane_to_eye(equation);
            Ok(())
        })
    }

    /// `glGetClipPlane`, in eye coordinates.
    pub fn get_clip_plane(&self, plane: usize) -> Result<[f64; 4]> {
        self.check_outside_begin()?;
        check_plane(plane)?;
        Ok(self.state.transform.clip_planes[plane].as_dvec4().into())
    }

    /// `glViewport`
    pub fn viewport(&mut self, x: i32, y: i32, width: u32, height: u32) -> Result<()> {
        let [width, height] = [width, height].map(|side| side.min(self.device.largest_side()) as i32);
        self.set(Stale::FIXED | Stale::VIEW, move |state| state.viewport.rectangle = [x, y, width, height])
    }

    /// `glDepthRange`
    pub fn depth_range(&mut self, near: f64, far: f64) -> Result<()> {
        let range = [near, far].map(|depth| saturate(depth as f32));
        self.set(Stale::FIXED | Stale::VIEW, move |state| state.viewport.depth_range = range)
    }
}
