//! The numbers of one parameter or query, with GL's conversions between types.

use glam::{Mat4, Vec3, Vec4};

use crate::Result;
use crate::arrays::Scalar;

/// Up to 16 numbers: what a parameter is set to, or what a query returns.
///
/// Numbers, arrays of numbers, booleans and token enums all convert into it.
///
/// ```
/// use relicgl::Value;
///
/// let value = Value::from([0.4, 1.6]);
/// assert_eq!(value.ints().collect::<Vec<_>>(), [0, 2]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    numbers: [f64; Self::CAPACITY],
    length: usize,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Real,
    /// Given as integers, which span -1 to 1 where they set a colour.
    Integer,
    /// A colour, normal or depth, which spans all integers when read as one.
    Normalized,
}

impl Value {
    const CAPACITY: usize = 16;

    fn new(kind: Kind, values: impl IntoIterator<Item = f64>) -> Self {
        let mut numbers = [0.0; Self::CAPACITY];
        let length = numbers.iter_mut().zip(values).map(|(number, value)| *number = value).count();
        Self { numbers, length, kind }
    }

    /// The numbers as `glGetDoublev` gives them.
    pub fn doubles(&self) -> &[f64] {
        &self.numbers[..self.length]
    }

    /// The numbers as `glGetFloatv` gives them.
    pub fn floats(&self) -> impl ExactSizeIterator<Item = f32> + '_ {
        self.doubles().iter().map(|&number| number as f32)
    }

    /// The numbers as `glGetIntegerv` gives them: rounded, with colours, normals and depths
    /// spread over the whole range of `i32`.
    pub fn ints(&self) -> impl ExactSizeIterator<Item = i32> + '_ {
        self.doubles().iter().map(|&number| match self.kind {
            Kind::Real => number.round() as i32,
            Kind::Integer => number as i64 as i32,
            Kind::Normalized => ((f64::from(u32::MAX) * number - 1.0) / 2.0) as i32,
        })
    }

    /// The numbers as `glGetBooleanv` gives them.
    pub fn bools(&self) -> impl ExactSizeIterator<Item = bool> + '_ {
        self.doubles().iter().map(|&number| number != 0.0)
    }

    /// The first number as a float.
    pub fn float(&self) -> f32 {
        self.floats().next().unwrap_or_default()
    }

    /// The first number as an integer.
    pub fn int(&self) -> i32 {
        self.ints().next().unwrap_or_default()
    }

    /// These numbers as a colour, normal or depth.
    pub(crate) fn normalized(mut self) -> Self {
        if self.kind == Kind::Integer {
            self.numbers = self.numbers.map(|number| (number as i32).normalized().into());
        }
        Self { kind: Kind::Normalized, ..self }
    }

    pub(crate) fn clamped(self) -> Self {
        Self { numbers: self.numbers.map(|number| saturate(number as f32).into()), ..self }
    }

    /// The first `N` numbers, padded with zeros.
    pub(crate) fn array<const N: usize>(&self) -> [f32; N] {
        std::array::from_fn(|index| self.numbers[index] as f32)
    }
}

/// Clamps to 0..=1, taking NaN to 0.
pub(crate) fn saturate(number: f32) -> f32 {
    if number > 0.0 { number.min(1.0) } else { 0.0 }
}

/// Clamps each component to 0..=1, taking NaN to 0.
pub(crate) fn saturate_color(color: Vec4) -> Vec4 {
    Vec4::select(color.cmpgt(Vec4::ZERO), color.min(Vec4::ONE), Vec4::ZERO)
}

macro_rules! values_from {
    ($($number:ty: $kind:ident),*) => {$(
        impl From<&[$number]> for Value {
            fn from(numbers: &[$number]) -> Self {
                Self::new(Kind::$kind, numbers.iter().map(|&number| number.into()))
            }
        }

        impl<const N: usize> From<[$number; N]> for Value {
            fn from(numbers: [$number; N]) -> Self {
                numbers.as_slice().into()
            }
        }

        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                [number].into()
            }
        }
    )*};
}
values_from!(f32: Real, f64: Real, i32: Integer, u32: Integer, bool: Integer);

/// Conversion of internal types, which stay out of [`Value`]'s public `From` list.
pub(crate) trait ToValue {
    fn to_value(&self) -> Value;
}

/// A piece of state that a [`Value`] can set.
pub(crate) trait Field: ToValue + Sized {
    const COUNT: usize = 1;
    fn from_value(value: &Value) -> Result<Self>;
}

macro_rules! fields {
    ($($type:ty, $count:literal: |$value:ident| $converted:expr;)*) => {$(
        impl Field for $type {
            const COUNT: usize = $count;
            fn from_value($value: &Value) -> Result<Self> {
                Ok($converted)
            }
        }
    )*};
}
fields! {
    f32, 1: |value| value.float();
    i32, 1: |value| value.int();
    usize, 1: |value| value.int() as usize;
    bool, 1: |value| value.float() != 0.0;
    Vec3, 3: |value| value.array().into();
    Vec4, 4: |value| value.array().into();
}

macro_rules! to_value {
    ($($type:ty: |$it:ident| $numbers:expr),*) => {$(
        impl ToValue for $type {
            fn to_value(&self) -> Value {
                let $it = *self;
                $numbers.into()
            }
        }
    )*};
}
to_value!(f32: |it| it, i32: |it| it, u32: |it| it, bool: |it| it, usize: |it| it as u32, Value: |it| it);
to_value!(Vec3: |it| it.to_array(), Vec4: |it| it.to_array(), Mat4: |it| it.to_cols_array());

impl<T: Copy, const N: usize> ToValue for [T; N]
where
    Value: From<[T; N]>,
{
    fn to_value(&self) -> Value {
        (*self).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_span_the_integers_and_masks_keep_their_bits() {
        let color = Value::from([1.0, -1.0, 0.0]).normalized();
        assert_eq!(color.ints().collect::<Vec<_>>(), [i32::MAX, i32::MIN, 0]);
        assert_eq!(Value::from(i32::MAX).normalized().float(), 1.0);
        assert_eq!(Value::from(u32::MAX).int(), -1);
    }
}
