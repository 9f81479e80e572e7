//! GLSL's types.

use std::fmt::{self, Display};
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::sync::{Arc, LazyLock};

use crate::limits::{TYPE_COMPONENTS, TYPE_DEPTH};
use crate::log::Result;

pub(crate) type Name = Arc<str>;

/// What a component is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    Int,
    Float,
}

impl Scalar {
    /// The value of this kind for a number. An `f64` holds each exactly.
    pub(crate) fn convert(self, number: f64) -> f64 {
        match self {
            Self::Bool => f64::from(number != 0.0),
            Self::Int => f64::from(number as i64 as i32),
            Self::Float => f64::from(number as f32),
        }
    }
}

/// A scalar, a vector or a matrix. A vector is one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub scalar: Scalar,
    pub columns: u8,
    pub rows: u8,
}

impl Shape {
    pub fn components(self) -> usize {
        usize::from(self.columns * self.rows)
    }

    pub fn is_matrix(self) -> bool {
        self.columns > 1
    }

    pub(crate) fn is_scalar(self) -> bool {
        self.rows == 1
    }

    pub(crate) fn is_vector(self) -> bool {
        !self.is_scalar() && !self.is_matrix()
    }

    pub(crate) fn column(self) -> Type {
        Type::vector(self.scalar, self.rows)
    }
}

/// The texture target that a sampler reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dimensions {
    One,
    Two,
    Three,
    Cube,
    Rectangle,
}

/// A sampler's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SamplerKind {
    pub dimensions: Dimensions,
    pub is_shadow: bool,
}

/// A type that is no structure or array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basic {
    Numeric(Shape),
    Sampler(SamplerKind),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Void,
    Numeric(Shape),
    Sampler(SamplerKind),
    /// With a length of 0, the size is not known yet.
    Array(Arc<Type>, u32),
    Struct(Arc<Struct>),
}

#[derive(Debug)]
pub(crate) struct Struct {
    pub name: Name,
    pub fields: Vec<Field>,
    measures: Measures,
    /// A keyed hash of the names and types, so that comparing takes no walk.
    signature: u64,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub name: Name,
    pub ty: Type,
    pub first_component: usize,
    pub first_row: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Measures {
    components: usize,
    rows: usize,
    depth: u32,
    has_sampler: bool,
    has_array: bool,
}

impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        self.signature == other.signature
    }
}

impl Eq for Struct {}

impl Hash for Struct {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.signature.hash(state);
    }
}

impl Type {
    pub const BOOL: Self = Self::vector(Scalar::Bool, 1);
    pub const INT: Self = Self::vector(Scalar::Int, 1);
    pub const FLOAT: Self = Self::floats(1);
    pub const VEC3: Self = Self::floats(3);
    pub const VEC4: Self = Self::floats(4);

    pub const fn vector(scalar: Scalar, rows: u8) -> Self {
        Self::Numeric(Shape { scalar, columns: 1, rows })
    }

    pub const fn floats(rows: u8) -> Self {
        Self::vector(Scalar::Float, rows)
    }

    pub const fn matrix(columns: u8, rows: u8) -> Self {
        Self::Numeric(Shape { scalar: Scalar::Float, columns, rows })
    }

    pub fn array(self, length: u32) -> Self {
        Self::Array(Arc::new(self), length)
    }

    pub fn structure(name: Name, members: Vec<(Name, Type)>) -> Self {
        static KEY: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        let (signature, mut all) = (KEY.hash_one((&name, &members)), Measures::default());
        let field = |(name, ty): (Name, Type)| {
            let (own, first_component, first_row) = (ty.measures(), all.components, all.rows);
            all = Measures {
                components: all.components + own.components,
                rows: all.rows + own.rows,
                depth: all.depth.max(own.depth + 1),
                has_sampler: all.has_sampler || own.has_sampler,
                has_array: all.has_array || own.has_array,
            };
            Field { name, ty, first_component, first_row }
        };
        let fields = members.into_iter().map(field).collect();
        Self::Struct(Arc::new(Struct { name, fields, measures: all, signature }))
    }

    pub fn within_limits(self) -> Result<Self> {
        match self.measures() {
            Measures { depth, .. } if depth > TYPE_DEPTH => {
                Err(format!("structures and arrays nest {depth} deep; the limit is {TYPE_DEPTH}"))
            }
            Measures { components, .. } if components > TYPE_COMPONENTS => {
                Err(format!("`{self}` is too large; the limit is {TYPE_COMPONENTS} components"))
            }
            _ => Ok(self),
        }
    }

    fn measures(&self) -> Measures {
        let none = Measures::default();
        match self {
            Self::Void => none,
            Self::Numeric(shape) => {
                Measures { components: shape.components(), rows: shape.columns.into(), ..none }
            }
            Self::Sampler(_) => Measures { components: 1, rows: 1, has_sampler: true, ..none },
            Self::Struct(structure) => structure.measures,
            Self::Array(element, length) => {
                let one = element.measures();
                let [components, rows] =
                    [one.components, one.rows].map(|it| it.saturating_mul(*length as usize));
                Measures { components, rows, depth: one.depth + 1, has_array: true, ..one }
            }
        }
    }

    pub fn components(&self) -> usize {
        self.measures().components
    }

    /// In the block of uniforms, where every column and every sampler takes one.
    pub fn rows(&self) -> usize {
        self.measures().rows
    }

    pub fn has_sampler(&self) -> bool {
        self.measures().has_sampler
    }

    pub fn has_array(&self) -> bool {
        self.measures().has_array
    }

    pub fn is_unsized(&self) -> bool {
        matches!(self, Self::Array(_, 0))
    }

    pub fn shape(&self) -> Option<Shape> {
        if let Self::Numeric(shape) = self { Some(*shape) } else { None }
    }

    pub fn scalar(&self) -> Option<Scalar> {
        self.shape().map(|shape| shape.scalar)
    }

    pub fn basic(&self) -> Option<Basic> {
        match *self {
            Self::Numeric(shape) => Some(Basic::Numeric(shape)),
            Self::Sampler(kind) => Some(Basic::Sampler(kind)),
            _ => None,
        }
    }

    pub fn with_scalar(&self, scalar: Scalar) -> Self {
        self.shape().map_or_else(|| self.clone(), |shape| Self::Numeric(Shape { scalar, ..shape }))
    }

    /// What an index gives, and how many of those there are.
    pub fn elements(&self) -> Option<(Self, u32)> {
        match self {
            Self::Array(element, length) => Some((Self::clone(element), *length)),
            Self::Numeric(shape) if shape.is_matrix() => Some((shape.column(), shape.columns.into())),
            Self::Numeric(shape) if shape.is_vector() => {
                Some((Self::vector(shape.scalar, 1), shape.rows.into()))
            }
            _ => None,
        }
    }

    /// An array's element, or any other type as it is.
    pub fn without_array(&self) -> &Self {
        if let Self::Array(element, _) = self { element } else { self }
    }

    pub fn fields(&self) -> &[Field] {
        if let Self::Struct(structure) = self { &structure.fields } else { &[] }
    }

    /// Visits each basic value within, in the order of components and rows.
    pub fn each_basic(&self, visit: &mut impl FnMut(Basic)) {
        match self {
            Self::Array(element, length) => (0..*length).for_each(|_| element.each_basic(visit)),
            Self::Struct(structure) => structure.fields.iter().for_each(|field| field.ty.each_basic(visit)),
            _ => self.basic().into_iter().for_each(visit),
        }
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Void => write!(out, "void"),
            Self::Numeric(Shape { scalar, rows: 1, .. }) => {
                out.write_str(["bool", "int", "float"][*scalar as usize])
            }
            Self::Numeric(Shape { scalar, columns: 1, rows }) => {
                write!(out, "{}vec{rows}", ["b", "i", ""][*scalar as usize])
            }
            Self::Numeric(Shape { columns, rows, .. }) if columns == rows => write!(out, "mat{rows}"),
            Self::Numeric(Shape { columns, rows, .. }) => write!(out, "mat{columns}x{rows}"),
            Self::Sampler(SamplerKind { dimensions, is_shadow }) => {
                let dimensions = ["1D", "2D", "3D", "Cube", "2DRect"][*dimensions as usize];
                write!(out, "sampler{dimensions}{}", if *is_shadow { "Shadow" } else { "" })
            }
            Self::Array(element, 0) => write!(out, "{element}[]"),
            Self::Array(element, length) => write!(out, "{element}[{length}]"),
            Self::Struct(structure) => out.write_str(&structure.name),
        }
    }
}
