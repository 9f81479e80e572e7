//! GL's state, as built-in uniforms and an assembly program's bindings have it.

use glam::{DAffine3, Mat4, Vec3, Vec4, Vec4Swizzles};
use relicgl_compiler::{Color, Matrix, Row, StateRow, StateVector};

use super::assembly::AssemblyUnit;
use crate::state::State;
use crate::state::lighting::{Light, Material};
use crate::state::transform::{Matrices, normal_matrix};

pub(super) struct StateRows<'a> {
    state: &'a State,
    matrices: &'a Matrices,
    assembly: &'a AssemblyUnit,
    /// The last matrix and whether it was inverted, as its columns come one after another.
    last: Option<((Matrix, bool), Mat4)>,
}

fn of_light(light: &Light, color: Color) -> Vec4 {
    [light.ambient, light.diffuse, light.specular, Vec4::ZERO][color as usize]
}

fn of_material(material: &Material, color: Color) -> Vec4 {
    [material.ambient, material.diffuse, material.specular, material.emission][color as usize]
}

/// A singular matrix has the identity for its inverse.
fn inverse(matrix: Mat4) -> Mat4 {
    let precise = matrix.as_dmat4();
    let inverse = match matrix.row(3) == Vec4::W {
        true => DAffine3::from_mat4(precise).inverse().into(),
        false => precise.inverse(),
    };
    Some(inverse.as_mat4()).filter(Mat4::is_finite).unwrap_or_default()
}

fn work_out(
    Matrices { modelview, projection, texture, program }: &Matrices,
    which: Matrix,
    inverted: bool,
) -> Mat4 {
    let matrix = match which {
        Matrix::Modelview => modelview.top,
        Matrix::Projection => projection.top,
        Matrix::ModelviewProjection => projection.top * modelview.top,
        Matrix::Texture(unit) => texture[usize::from(unit)].top,
        Matrix::Program(number) => program[usize::from(number)].top,
    };
    if inverted { inverse(matrix) } else { matrix }
}

impl<'a> StateRows<'a> {
    pub fn new(state: &'a State, matrices: &'a Matrices, assembly: &'a AssemblyUnit) -> Self {
        Self { state, matrices, assembly, last: None }
    }

    #[inline]
    pub fn row(&mut self, StateRow { vector, first }: StateRow) -> Row {
        let mut row: Row = bytemuck::cast(self.vector(vector));
        row[0] = row[usize::from(first)];
        row
    }

    #[inline]
    fn matrix(&mut self, which: Matrix, inverted: bool) -> &Mat4 {
        self.last.take_if(|(last, _)| *last != (which, inverted));
        &self.last.get_or_insert_with(|| ((which, inverted), work_out(self.matrices, which, inverted))).1
    }

    #[inline]
    fn vector(&mut self, vector: StateVector) -> Vec4 {
        use StateVector::*;
        let state = self.state;
        let (point, fog, [near, far]) = (&state.point, &state.fog, state.viewport.depth_range);
        let (light, material) =
            (|n: u8| &state.lighting.lights[usize::from(n)], |side: u8| state.materials()[usize::from(side)]);
        let unit = |n: u8| &state.texturing.units[usize::from(n)];
        match vector {
            Column { matrix, inverted, transposed: false, column } => {
                self.matrix(matrix, inverted).col(column.into())
            }
            Column { matrix, inverted, column, .. } => self.matrix(matrix, inverted).row(column.into()),
            NormalColumn(n) => normal_matrix(&self.matrices.modelview.top, false).col(n.into()).extend(0.0),
            NormalScale => Vec4::splat(self.matrix(Matrix::Modelview, true).row(2).truncate().length_recip()),
            DepthRange => Vec4::new(near, far, far - near, 1.0),
            ClipPlane(plane) => state.transform.clip_planes[usize::from(plane)],
            PointSize => Vec4::new(point.size, point.min_size, point.max_size, point.fade_threshold),
            PointAttenuation => point.attenuation.extend(1.0),
            Material { side, color } => of_material(&material(side), color),
            Shininess { side } => Vec4::W.with_x(material(side).shininess),
            LightColor { light: n, color } => of_light(light(n), color),
            LightPosition(n) => light(n).position,
            HalfVector(n) => {
                (light(n).position.xyz().normalize_or_zero() + Vec3::Z).normalize_or_zero().extend(1.0)
            }
            Attenuation(n) => Vec3::from(light(n).attenuation).extend(light(n).spot_exponent),
            Spot(n) => light(n).spot_direction.extend(light(n).spot_cutoff.to_radians().cos()),
            SpotCutoff(n) => Vec4::splat(light(n).spot_cutoff),
            ModelAmbient => state.lighting.model.ambient,
            SceneColor { side } => {
                let own = material(side);
                (own.emission + own.ambient * state.lighting.model.ambient).with_w(own.diffuse.w)
            }
            LightProduct { light: n, side, color } => {
                of_light(light(n), color).with_w(1.0) * of_material(&material(side), color)
            }
            EnvironmentColor(n) => unit(n).environment.color,
            EyePlane { unit: n, coordinate } => unit(n).generators[usize::from(coordinate)].eye_plane,
            ObjectPlane { unit: n, coordinate } => unit(n).generators[usize::from(coordinate)].object_plane,
            FogColor => fog.color,
            Fog => Vec4::new(
                fog.density,
                fog.start,
                fog.end,
                if fog.end == fog.start { 1.0 } else { (fog.end - fog.start).recip() },
            ),
            Environment(index) => self.assembly.environment.get(index.into()),
            Local(index) => self.assembly.bound.lock().locals.get(index.into()),
        }
    }
}
