//! The types of a vertex's components.

use bytemuck::{NoUninit, Pod};
use glam::Vec4;

use crate::DataType;
use crate::shield::shielded;

mod sealed {
    pub trait Sealed {}
}

/// One of GL's eight number types.
pub trait Scalar: Pod + sealed::Sealed {
    /// GL's name for the type.
    const TYPE: DataType;

    /// What a colour or normal is divided by, and whether it is first doubled and raised by one.
    #[doc(hidden)]
    const SCALE: (f32, bool);

    /// The number as a coordinate.
    #[doc(hidden)]
    fn to_f32(self) -> f32;

    /// The number as a colour or normal. Unsigned integers span 0 to 1 and signed ones -1 to 1,
    /// by GL 1.x's rule (2c + 1) / (2^b - 1).
    #[doc(hidden)]
    #[inline]
    fn normalized(self) -> f32 {
        let ((range, is_signed), c) = (Self::SCALE, self.to_f32());
        (if is_signed { 2.0 * c + 1.0 } else { c }) / range
    }
}

/// What an array is made of: a [`Scalar`], an array of them, or a `bool` for edge flags.
pub trait Element: NoUninit + sealed::Sealed {
    /// The number of components.
    const SIZE: usize;
    /// The type of each.
    const COMPONENT: DataType;
}

macro_rules! scalars {
    ($($type:ty: $name:ident, $range:expr, $is_signed:literal;)*) => {$(
        impl sealed::Sealed for $type {}

        impl Scalar for $type {
            const TYPE: DataType = DataType::$name;
            const SCALE: (f32, bool) = ($range as f32, $is_signed);

            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }
        }

        impl Element for $type {
            const SIZE: usize = 1;
            const COMPONENT: DataType = DataType::$name;
        }
    )*};
}
scalars! {
    i8: Byte, u8::MAX, true;
    u8: UnsignedByte, u8::MAX, false;
    i16: Short, u16::MAX, true;
    u16: UnsignedShort, u16::MAX, false;
    i32: Int, u32::MAX, true;
    u32: UnsignedInt, u32::MAX, false;
    f32: Float, 1, false;
    f64: Double, 1, false;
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

/// Whether the bits are of a double that is not zero, and too large or small for a normal `f32`, or no number.
#[inline]
fn is_wild<T: Scalar>(number: &T) -> bool {
    const LEAST: u64 = (f32::MIN_POSITIVE as f64).to_bits() << 1;
    const MOST: u64 = (f32::MAX as f64).to_bits() << 1;
    let magnitude = bytemuck::try_cast::<T, u64>(*number).map_or(0, |bits| bits << 1);
    magnitude > MOST || magnitude.wrapping_sub(1) < LEAST - 1
}

#[inline]
pub(super) fn converted<T: Scalar, const N: usize>(components: [T; N], normalized: bool) -> Vec4 {
    let (vector, (range, is_signed)) = (padded(components.map(T::to_f32)), T::SCALE);
    if !normalized || range == 1.0 {
        return vector;
    }
    // Given fewer than four divisions, the compiler fills the spare lanes with 0 / 0, which can trap.
    let lanes = |used, spare| Vec4::from_array(std::array::from_fn(|k| if k < N { used } else { spare }));
    (if is_signed { vector * lanes(2.0, 1.0) + lanes(1.0, 0.0) } else { vector }) / lanes(range, 1.0)
}

/// As [`converted`], for the commands of a vertex, in which a wild double would fire a C program's traps.
#[inline]
pub(super) fn converted_quietly<T: Scalar, const N: usize>(components: [T; N], normalized: bool) -> Vec4 {
    #[cold]
    #[inline(never)]
    fn wild<T: Scalar, const N: usize>(components: [T; N]) -> Vec4 {
        shielded(|| converted(components, false))
    }

    if components.iter().any(is_wild) { wild(components) } else { converted(components, normalized) }
}

#[inline]
pub(crate) fn plain_vector<T: Scalar, const N: usize>(components: [T; N]) -> Vec4 {
    converted_quietly(components, false)
}

#[inline]
pub(crate) fn normalized_vector<T: Scalar, const N: usize>(components: [T; N]) -> Vec4 {
    converted_quietly(components, true)
}
