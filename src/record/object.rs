//! Objects: what may differ between the vertices of one draw, apart from their own attributes.
//!
//! An object is a few rows of four floats, and has only those that its shader reads: the modelview
//! matrix, the normal matrix, the materials, and the current values that no array stands in for.

use glam::{Mat4, Vec4};
use relicgl_compiler::{Matrix, Program, StateRow, StateVector};

use super::key::{Features, MAX_INPUTS, ShaderKey};
use crate::state::attribute::{AttributeSet, Current};
use crate::state::lighting::Material;
use crate::state::transform::normal_matrix;

pub(crate) const MODELVIEW_ROWS: usize = 4;
const NORMAL_ROWS: usize = 3;
pub(crate) const MATERIAL_ROWS: usize = 5;
/// A draw sees this much of the table: baseline WebGPU's limit on a uniform block. Unlike storage, that
/// is quick to read on every driver.
pub(crate) const WINDOW_ROWS: usize = 4096;
/// A window starts at a multiple of this many rows, for the alignment of its offset.
pub(super) const WINDOW_STEP: u32 = 16;
/// Any layout's window holds this many objects.
pub(super) const LEAST_IN_DRAW: u32 = 112;

/// A shader finds a vertex's object as its instance, plus its owner, less this. So a draw can start
/// at any owner below this, whichever object that stands for.
pub(crate) const OWNERS: u32 = 1 << 16;

/// The rows that the objects of one shader have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ObjectLayout {
    has_normals: bool,
    materials: u8,
    constants: AttributeSet,
    rows: u8,
}

/// What an object is made from.
#[derive(Clone, Copy)]
pub(crate) struct ObjectSource<'a> {
    pub modelview: &'a Mat4,
    pub rescales_normals: bool,
    pub materials: &'a [Material; 2],
    pub current: &'a Current,
}

/// The object's row that stands in for a row of a program's block, so that draws merge across changes of it.
/// Only a vertex stage has an object, and only if it leaves room for the attribute that names one.
pub(crate) fn stand_in(
    program: &Program,
    &(row, StateRow { vector, .. }): &(usize, StateRow),
) -> Option<usize> {
    let own = match vector {
        StateVector::Column { matrix: Matrix::Modelview, inverted: false, transposed: false, column } => {
            column.into()
        }
        StateVector::NormalColumn(column) => MODELVIEW_ROWS + usize::from(column),
        _ => return None,
    };
    let is_for_fragments = program.fragment.as_ref().is_some_and(|stage| stage.reads_row(row));
    (!is_for_fragments && program.vertex.as_ref()?.inputs.iter().count() < MAX_INPUTS).then_some(own)
}

impl ObjectLayout {
    pub fn of(key: &ShaderKey) -> Self {
        let has = |feature| key.features.contains(feature);
        let materials = u8::from(has(Features::LIGHTING)) + u8::from(has(Features::TWO_SIDE));
        let layout =
            Self { has_normals: has(Features::NORMALS), materials, constants: key.constants, rows: 0 };
        Self { rows: (layout.first_constant() + key.constants.len()) as u8, ..layout }
    }

    pub fn first_material(self) -> usize {
        MODELVIEW_ROWS + usize::from(self.has_normals) * NORMAL_ROWS
    }

    pub fn first_constant(self) -> usize {
        self.first_material() + usize::from(self.materials) * MATERIAL_ROWS
    }

    #[inline]
    pub fn rows(self) -> usize {
        self.rows.into()
    }

    /// How many objects in a row always fit in one window.
    pub(super) fn most_in_draw(self) -> u32 {
        self.in_window() - (WINDOW_STEP - 1)
    }

    pub(super) fn in_window(self) -> u32 {
        (WINDOW_ROWS / self.rows()) as u32
    }

    /// Whether a change of a current value calls for a new object.
    #[inline]
    pub fn has_constants(self) -> bool {
        self.constants != AttributeSet::EMPTY
    }

    #[inline]
    pub(super) fn append(self, source: ObjectSource, table: &mut Vec<Vec4>) {
        let Mat4 { x_axis, y_axis, z_axis, w_axis } = *source.modelview;
        table.extend([x_axis, y_axis, z_axis, w_axis]);
        if self.has_normals {
            let matrix = normal_matrix(source.modelview, source.rescales_normals);
            table.extend([matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|column| column.extend(0.0)));
        }
        for material in &source.materials[..self.materials.into()] {
            let Material { ambient, diffuse, specular, emission, indexes, shininess } = *material;
            table.extend([ambient, diffuse, specular, emission, indexes.extend(shininess)]);
        }
        self.constants.into_iter().for_each(|attribute| table.push(source.current[attribute]));
    }

    /// The modelview matrix of an object in `table`.
    pub(super) fn modelview(self, table: &[Vec4], object: u32) -> Mat4 {
        let rows = &table[object as usize * self.rows()..][..MODELVIEW_ROWS];
        Mat4::from_cols(rows[0], rows[1], rows[2], rows[3])
    }
}
