//! Evaluator maps and grids.

use relicgl::{MapAxis, MapParam, MapTarget, Result, Scalar, Value};

use super::parameters::Answer;
use super::{Compiled, In, Out};
use crate::current::GlContext;

/// A negative stride or order becomes a huge one, which the library refuses.
fn axis(domain: [impl Scalar; 2], stride: i32, order: i32) -> MapAxis {
    MapAxis::new(domain.map(Scalar::to_f32), stride as usize, order as usize)
}

impl GlContext {
    pub fn map_1<T: Scalar>(
        &mut self,
        target: MapTarget,
        u: [T; 2],
        stride: i32,
        order: i32,
        points: In<T>,
    ) -> Compiled {
        self.map(target, &[axis(u, stride, order)], points)
    }

    #[expect(clippy::too_many_arguments, reason = "they are GL's")]
    pub fn map_2<T: Scalar>(
        &mut self,
        target: MapTarget,
        u: [T; 2],
        u_stride: i32,
        u_order: i32,
        v: [T; 2],
        v_stride: i32,
        v_order: i32,
        points: In<T>,
    ) -> Compiled {
        self.map(target, &[axis(u, u_stride, u_order), axis(v, v_stride, v_order)], points)
    }

    fn map<T: Scalar>(&mut self, target: MapTarget, axes: &[MapAxis], points: In<T>) -> Compiled {
        // SAFETY: the command reads up to the end of the last control point.
        let points = unsafe { points.slice(target.points_len(axes)?) }?;
        Ok(self.gl.map(target, axes, &points))
    }

    pub fn get_map<T: Answer>(&self, target: MapTarget, query: MapParam, result: Out<T>) -> Result<()> {
        let mut numbers = Vec::new();
        for number in self.gl.get_map(target, query)? {
            numbers.extend(T::numbers(&Value::from(number)));
        }
        // SAFETY: the command writes all that the map has of what was asked for.
        unsafe { result.write_all(numbers.into_iter()) }
    }

    pub fn map_grid_1(&mut self, segments: i32, u: [impl Scalar; 2]) -> Compiled {
        Ok(self.gl.map_grid([(segments, u.map(Scalar::to_f32))]))
    }

    pub fn map_grid_2<T: Scalar>(
        &mut self,
        u_segments: i32,
        u: [T; 2],
        v_segments: i32,
        v: [T; 2],
    ) -> Compiled {
        Ok(self.gl.map_grid([(u_segments, u.map(T::to_f32)), (v_segments, v.map(T::to_f32))]))
    }

    pub fn eval_coord<const N: usize>(&mut self, at: [impl Scalar; N]) -> Result<()> {
        self.gl.eval_coord(at.map(Scalar::to_f32));
        Ok(())
    }
}
