//! The types of a vertex's components.

use bytemuck::{NoUninit, Pod};
use glam::Vec4;

use crate::DataType;

mod sealed {
    pub trait Sealed {}
}

/// One of GL's eight number types.
pub trait Scalar: Pod + sealed::Sealed {
    /// GL's name for the type.
    const TYPE: DataType;

    /// The number as a coordinate.
    #[doc(hidden)]
    fn to_f32(self) -> f32;

    /// The number as a colour or normal. Unsigned integers span 0 to 1 and signed ones -1 to 1,
    /// by GL 1.x's rule (2c + 1) / (2^b - 1).
    #[doc(hidden)]
    fn normalized(self) -> f32;
}

/// What an array is made of: a [`Scalar`], an array of them, or a `bool` for edge flags.
pub trait Element: NoUninit + sealed::Sealed {
    /// The number of components.
    const SIZE: usize;
    /// The type of each.
    const COMPONENT: DataType;
}

macro_rules! scalars {
    ($($type:ty: $name:ident, |$c:ident| $normalized:expr;)*) => {$(
        impl sealed::Sealed for $type {}

        impl Scalar for $type {
            const TYPE: DataType = DataType::$name;

            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline]
            fn normalized(self) -> f32 {
                let $c = self.to_f32();
                $normalized
            }
        }

        impl Element for $type {
            const SIZE: usize = 1;
            const COMPONENT: DataType = DataType::$name;
        }
    )*};
}
scalars! {
    i8: Byte, |c| (2.0 * c + 1.0) / 255.0;
    u8: UnsignedByte, |c| c / 255.0;
    i16: Short, |c| (2.0 * c + 1.0) / 65535.0;
    u16: UnsignedShort, |c| c / 65535.0;
    i32: Int, |c| (2.0 * c + 1.0) / u32::MAX as f32;
    u32: UnsignedInt, |c| c / u32::MAX as f32;
    f32: Float, |c| c;
    f64: Double, |c| c;
}

impl<T: Scalar, const N: usize> sealed::Sealed for [T; N] {}

impl<T: Scalar, const N: usize> Element for [T; N] {
    const SIZE: usize = N;
    const COMPONENT: DataType = T::TYPE;
}

impl sealed::Sealed for bool {}

impl Element for bool {
    const SIZE: usize = 1;
    const COMPONENT: DataType = DataType::UnsignedByte;
}

/// Missing components are 0, 0, 0, 1.
#[inline]
fn padded<const N: usize>(components: [f32; N]) -> Vec4 {
    const { assert!(N >= 1 && N <= 4, "an attribute has 1 to 4 components") };
    Vec4::from_array(std::array::from_fn(|k| if k < N { components[k] } else { Vec4::W[k] }))
}

#[inline]
pub(crate) fn plain_vector<T: Scalar, const N: usize>(components: [T; N]) -> Vec4 {
    padded(components.map(T::to_f32))
}

#[inline]
pub(crate) fn normalized_vector<T: Scalar, const N: usize>(components: [T; N]) -> Vec4 {
    padded(components.map(T::normalized))
}
