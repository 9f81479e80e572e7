//! Operations with no side effect, and what they give. Constants are folded and vertices are run by these.
//!
//! A value is its components in a row, column by column.

use crate::types::{Shape, Type};

/// A value with its type.
pub(crate) type Operand<'a> = (&'a Type, &'a [f64]);

/// Up to `Select` they work on each component, and a scalar operand serves for all.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    Not,
    And,
    Or,
    Radians,
    Degrees,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Pow,
    Exp,
    Log,
    Exp2,
    Log2,
    Sqrt,
    InverseSqrt,
    Abs,
    Sign,
    Floor,
    Ceil,
    Fract,
    Mod,
    Min,
    Max,
    Clamp,
    Mix,
    Step,
    SmoothStep,
    Dx,
    Dy,
    Width,
    /// The second operand where the third is true, and the first elsewhere.
    Select,
    /// Linear algebra's, of two matrices or of a matrix and a vector.
    Product,
    /// Whether two values of any type are the same.
    Same,
    Any,
    All,
    Length,
    Distance,
    Dot,
    Cross,
    Normalize,
    FaceForward,
    Reflect,
    Refract,
    OuterProduct,
    Transpose,
}

impl Op {
    pub fn is_componentwise(self) -> bool {
        self <= Self::Select
    }

    pub fn apply(self, result: &Type, operands: &[Operand]) -> Vec<f64> {
        let mut values = if self.is_componentwise() {
            let component =
                |operand: usize, n: usize| operands.get(operand).map_or(0.0, |(_, it)| it[n % it.len()]);
            (0..result.components()).map(|n| self.on_numbers([0, 1, 2].map(|it| component(it, n)))).collect()
        } else {
            self.on_wholes(result.components(), operands)
        };
        if let Some(scalar) = result.scalar() {
            values.iter_mut().for_each(|value| *value = scalar.convert(*value));
        }
        values
    }

    fn on_numbers(self, [x, y, z]: [f64; 3]) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::Negate => -x,
            Self::Less => (x < y).into(),
            Self::LessEqual => (x <= y).into(),
            Self::Greater => (x > y).into(),
            Self::GreaterEqual => (x >= y).into(),
            Self::Equal => (x == y).into(),
            Self::NotEqual => (x != y).into(),
            Self::Not => 1.0 - x,
            Self::And | Self::Min => x.min(y),
            Self::Or | Self::Max => x.max(y),
            Self::Radians => x.to_radians(),
            Self::Degrees => x.to_degrees(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Atan2 => x.atan2(y),
            Self::Pow => x.powf(y),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Exp2 => x.exp2(),
            Self::Log2 => x.log2(),
            Self::Sqrt => x.sqrt(),
            Self::InverseSqrt => x.sqrt().recip(),
            Self::Abs => x.abs(),
            Self::Sign => f64::from(x > 0.0) - f64::from(x < 0.0),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Fract => x - x.floor(),
            Self::Mod => x - y * (x / y).floor(),
            Self::Clamp => x.max(y).min(z),
            Self::Mix => x * (1.0 - z) + y * z,
            Self::Step => (y >= x).into(),
            Self::SmoothStep => {
                let share = ((z - x) / (y - x)).clamp(0.0, 1.0);
                share * share * (3.0 - 2.0 * share)
            }
            Self::Select if z != 0.0 => y,
            Self::Select => x,
            // Derivatives of a constant.
            _ => 0.0,
        }
    }

    fn on_wholes(self, size: usize, operands: &[Operand]) -> Vec<f64> {
        let [a, b, c] = [0, 1, 2].map(|n| operands.get(n).map_or(&[][..], |(_, values)| values));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let each = |component: &dyn Fn(usize) -> f64| (0..size).map(component).collect();
        let rows = |operand: usize| operands[operand].0.shape().map_or(1, |shape| usize::from(shape.rows));
        match self {
            Self::Product => {
                // A vector on the left is a row.
                let (inner, height) = (rows(1), a.len() / rows(1));
                each(&|n| (0..inner).map(|k| a[k * height + n % height] * b[n / height * inner + k]).sum())
            }
            Self::Same => vec![(a == b).into()],
            Self::Any => vec![a.contains(&1.0).into()],
            Self::All => vec![(!a.contains(&0.0)).into()],
            Self::Length => vec![dot(a, a).sqrt()],
            Self::Distance => vec![a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()],
            Self::Dot => vec![dot(a, b)],
            Self::Cross => each(&|n| a[(n + 1) % 3] * b[(n + 2) % 3] - a[(n + 2) % 3] * b[(n + 1) % 3]),
            Self::Normalize => each(&|n| a[n] / dot(a, a).sqrt()),
            Self::FaceForward => each(&|n| if dot(c, b) < 0.0 { a[n] } else { -a[n] }),
            Self::Reflect => each(&|n| a[n] - 2.0 * dot(b, a) * b[n]),
            Self::Refract => {
                let (cosine, ratio) = (dot(b, a), c[0]);
                let k = 1.0 - ratio * ratio * (1.0 - cosine * cosine);
                each(&|n| if k < 0.0 { 0.0 } else { ratio * a[n] - (ratio * cosine + k.sqrt()) * b[n] })
            }
            Self::OuterProduct => each(&|n| a[n % a.len()] * b[n / a.len()]),
            Self::Transpose => {
                let columns = size / rows(0);
                each(&|n| a[n % columns * rows(0) + n / columns])
            }
            _ => unreachable!("{self:?} works on components"),
        }
    }
}

/// Where a constructor takes a component from.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// An argument, and a component of it.
    Argument(usize, usize),
    Number(f64),
}

/// The origin of each component of `result`.
pub(crate) fn origins(result: Shape, arguments: &[Shape]) -> Vec<Origin> {
    let rows = usize::from(result.rows);
    let places = (0..result.components()).map(|n| (n / rows, n % rows));
    match *arguments {
        [only] if only.is_scalar() => places
            .map(|(column, row)| match result.is_matrix() && column != row {
                true => Origin::Number(0.0),
                false => Origin::Argument(0, 0),
            })
            .collect(),
        [only] if only.is_matrix() && result.is_matrix() => places
            .map(|(column, row)| match column < only.columns.into() && row < only.rows.into() {
                true => Origin::Argument(0, column * usize::from(only.rows) + row),
                false => Origin::Number((column == row).into()),
            })
            .collect(),
        _ => (arguments.iter().enumerate())
            .flat_map(|(argument, shape)| (0..shape.components()).map(move |n| Origin::Argument(argument, n)))
            .take(result.components())
            .collect(),
    }
}

/// What a constructor gives.
pub(crate) fn construct(result: &Type, operands: &[Operand]) -> Vec<f64> {
    let Some(shape) = result.shape() else {
        return operands.iter().flat_map(|(_, values)| *values).copied().collect();
    };
    let value = |origin| match origin {
        Origin::Argument(argument, component) => shape.scalar.convert(operands[argument].1[component]),
        Origin::Number(number) => number,
    };
    origins(shape, &Vec::from_iter(operands.iter().filter_map(|(ty, _)| ty.shape())))
        .into_iter()
        .map(value)
        .collect()
}
