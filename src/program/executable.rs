//! A program that can be drawn with, and the values of its uniforms.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use relicgl_compiler::{Basic, Program, Row, Scalar, Shape, Stage, StageKind, StateRow};

use crate::error::{check_operation, check_value};
use crate::limits::TEXTURE_UNITS;
use crate::record::object::stand_in;
use crate::sync::lock;
use crate::{Error, Result, Value};

const NO_LOCATION: Error = Error::InvalidOperation("the program has no uniform at that location");

pub(crate) struct Executable {
    /// No other has had it, and it is not 0.
    pub id: u64,
    pub program: Arc<Program>,
    /// The state that a draw puts in its block. The rest is in its objects.
    pub drawn_state: Vec<(usize, StateRow)>,
    values: Mutex<Vec<Row>>,
    /// How often they have been set.
    version: AtomicU64,
    is_undrawn: AtomicBool,
    /// An array's elements have neighbouring locations, which programs rely on.
    locations: Vec<Location>,
    /// The first location of each uniform, and its length if it is an array.
    names: HashMap<String, (usize, Option<usize>)>,
}

#[derive(Clone, Copy)]
struct Location {
    row: usize,
    ty: Basic,
    /// In an array, the elements from this one on.
    left: Option<usize>,
}

/// Values for a uniform, as bits.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub shape: Shape,
    /// Whether each matrix comes row by row.
    pub transposed: bool,
    pub words: &'a [u32],
}

fn shape_of(ty: Basic) -> Shape {
    match ty {
        Basic::Numeric(shape) => shape,
        Basic::Sampler(_) => Shape { scalar: Scalar::Int, columns: 1, rows: 1 },
    }
}

/// Puts each column of `N` words in a row.
#[inline]
fn store<const N: usize>(rows: &mut [Row], words: &[u32]) {
    rows.iter_mut().zip(words.as_chunks::<N>().0).for_each(|(row, column)| row[..N].copy_from_slice(column));
}

fn store_transposed(kept: &mut [Row], words: &[u32], [columns, rows]: [usize; 2]) {
    for (matrix, given) in kept.chunks_exact_mut(columns).zip(words.chunks_exact(columns * rows)) {
        given.iter().enumerate().for_each(|(n, &bits)| matrix[n % columns][n / columns] = bits);
    }
}

impl Executable {
    pub fn new(program: Program) -> Arc<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let (mut locations, mut names) = (Vec::new(), HashMap::new());
        for uniform in &program.uniforms {
            let (Some(first), ty, length) = (uniform.row, uniform.ty, uniform.length) else { continue };
            names.insert(uniform.name.clone(), (locations.len(), length));
            let element = |n| Location {
                row: first + n * usize::from(shape_of(ty).columns),
                ty,
                left: length.map(|all| all - n),
            };
            locations.extend((0..length.unwrap_or(1)).map(element));
        }
        let (id, values) = (NEXT_ID.fetch_add(1, Ordering::Relaxed), Mutex::new(program.rows.clone()));
        Arc::new(Self {
            id,
            drawn_state: program
                .state
                .iter()
                .filter(|it| stand_in(&program, it).is_none())
                .copied()
                .collect(),
            program: Arc::new(program),
            values,
            version: AtomicU64::new(0),
            is_undrawn: AtomicBool::new(true),
            locations,
            names,
        })
    }

    #[inline]
    pub fn stage(&self, stage: StageKind) -> Option<&Stage> {
        self.program.stage(stage)
    }

    /// Changes whenever a uniform is set.
    #[inline]
    pub fn version(&self) -> u64 {
        self.version.load(Ordering::Relaxed)
    }

    /// Takes note of a draw, and says whether it is the first.
    pub fn note_drawn(&self) -> bool {
        self.is_undrawn.swap(false, Ordering::Relaxed)
    }

    #[inline]
    pub fn append_rows(&self, rows: &mut Vec<Row>) {
        rows.extend_from_slice(&lock(&self.values));
    }

    /// The texture unit of the sampler in that row.
    pub fn unit_at(&self, row: usize) -> usize {
        lock(&self.values)[row][0] as usize
    }

    /// Whether samplers of two types name one unit.
    pub fn has_sampler_conflict(&self) -> bool {
        let (mut kinds, mut samplers) =
            ([None; TEXTURE_UNITS], self.program.stages().flat_map(|stage| &stage.samplers));
        samplers.any(|sampler| *kinds[self.unit_at(sampler.row)].get_or_insert(sampler.kind) != sampler.kind)
    }

    pub fn location_of(&self, name: &str) -> Option<usize> {
        let Some((array, digits)) = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) else {
            return self.names.get(name).map(|(first, _)| *first);
        };
        let (&(first, length), index) = (self.names.get(array)?, digits.parse::<usize>().ok()?);
        (index < length? && index.to_string() == digits).then_some(first + index)
    }

    #[inline]
    fn location(&self, location: i32) -> Result<Location> {
        usize::try_from(location)
            .ok()
            .and_then(|location| self.locations.get(location))
            .copied()
            .ok_or(NO_LOCATION)
    }

    /// Sets a uniform. Says whether that gave a sampler another unit.
    #[inline]
    pub fn set(&self, location: i32, Given { shape, transposed, words }: Given) -> Result<bool> {
        let (Location { row, ty, left }, size) = (self.location(location)?, shape.components());
        let (own, is_sampler) = (shape_of(ty), matches!(ty, Basic::Sampler(_)));
        let is_bool = own.scalar == Scalar::Bool;
        let fits = own == shape || is_bool && own == Shape { scalar: Scalar::Bool, ..shape };
        check_operation(fits, "the uniform has another type or size")?;
        check_operation(
            left.is_some() || words.len() <= size,
            "several values are given to a uniform that is no array",
        )?;
        let words = &words[..words.len().min(left.unwrap_or(1) * size)];
        for &unit in words.iter().filter(|_| is_sampler) {
            check_value((unit as usize) < TEXTURE_UNITS, "texture unit", unit as i32, "0 to 7")?;
        }
        let (columns, rows) = (usize::from(shape.columns), usize::from(shape.rows));
        let mut values = lock(&self.values);
        // The lock orders this.
        self.version.store(self.version() + 1, Ordering::Relaxed);
        let kept = &mut values[row..];
        let moves_sampler = is_sampler && kept.iter().zip(words).any(|(row, &unit)| row[0] != unit);
        match rows {
            _ if transposed => store_transposed(kept, words, [columns, rows]),
            1 => store::<1>(kept, words),
            2 => store::<2>(kept, words),
            3 => store::<3>(kept, words),
            _ => store::<4>(kept, words),
        }
        if is_bool {
            let is_true =
                |bits| if shape.scalar == Scalar::Float { f32::from_bits(bits) != 0.0 } else { bits != 0 };
            kept[..words.len() / rows].as_flattened_mut().iter_mut().for_each(|it| *it = is_true(*it).into());
        }
        Ok(moves_sampler)
    }

    pub fn get(&self, location: i32) -> Result<Value> {
        let (Location { row, ty, .. }, values) = (self.location(location)?, lock(&self.values));
        let Shape { scalar, columns, rows } = shape_of(ty);
        let words = Vec::from_iter(
            values[row..][..columns.into()].iter().flat_map(|column| &column[..rows.into()]).copied(),
        );
        Ok(match scalar {
            Scalar::Float => bytemuck::cast_slice::<_, f32>(&words).into(),
            _ => bytemuck::cast_slice::<_, i32>(&words).into(),
        })
    }
}
