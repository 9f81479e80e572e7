//! The format of an array's elements, and the typed loops that convert them.

use glam::Vec4;

use super::Scalar;
use super::scalar::{converted, converted_quietly};
use crate::DataType;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Format {
    /// 1 to 4.
    pub size: u8,
    pub component: DataType,
    pub normalized: bool,
    /// Four unsigned bytes, with blue first.
    pub bgra: bool,
}

/// Functions that know one format. Neither needs aligned memory.
pub(crate) struct Converter {
    /// The size of an element.
    pub bytes: usize,
    /// The size, if the components need no conversion.
    pub whole_floats: u8,
    /// Reads the element at the start of the bytes.
    pub one: fn(&[u8]) -> Vec4,
    /// Converts elements at the first stride to their repacked format at the second, until either ends.
    pub repack: fn(&[u8], usize, &mut [u8], usize),
    /// The same, to whole vectors.
    pub vectors: fn(&[u8], usize, &mut [Vec4], usize),
}

impl Converter {
    /// `one`, without a call for the commonest formats.
    #[inline(always)]
    pub fn element(&self, bytes: &[u8]) -> Vec4 {
        match self.whole_floats {
            3 => converted(components::<f32, 3>(bytes), false),
            2 => converted(components::<f32, 2>(bytes), false),
            _ => (self.one)(bytes),
        }
    }
}

impl Format {
    pub const fn floats(size: u8) -> Self {
        Self { size, component: DataType::Float, normalized: false, bgra: false }
    }

    #[inline]
    pub const fn bytes(self) -> usize {
        self.size as usize * self.component.size()
    }

    /// The size as a query gives it.
    pub fn given_size(self) -> usize {
        if self.bgra { crate::token::BGRA as usize } else { self.size.into() }
    }

    /// Whether a GPU reads the format just as GL defines it. None does for signed normalised
    /// integers, as GL 1.x has its own rule for those.
    pub fn is_native(self) -> bool {
        match self.component {
            DataType::Float => true,
            DataType::UnsignedByte | DataType::UnsignedShort => self.normalized && self.size == 4,
            DataType::Short => !self.normalized && self.size.is_multiple_of(2),
            DataType::Int => !self.normalized,
            _ => false,
        }
    }

    /// What elements become when they cannot be copied as they lie. Colours of bytes stay bytes.
    #[inline]
    pub fn repacked(self) -> Self {
        match self {
            Self { size: 3.., component: DataType::UnsignedByte, normalized: true, .. } => {
                Self { size: 4, ..self }
            }
            _ => Self::floats(self.size),
        }
    }

    /// Whether a shader receives a native format as integers.
    pub fn is_integer(self) -> bool {
        !self.normalized && self.component != DataType::Float
    }

    #[inline]
    pub fn converter(self) -> &'static Converter {
        // Rows are in the order of `DataType`.
        static CONVERTERS: [[[Converter; 4]; 2]; 8] = [
            row::<i8>(),
            row::<u8>(),
            row::<i16>(),
            row::<u16>(),
            row::<i32>(),
            row::<u32>(),
            row::<f32>(),
            row::<f64>(),
        ];
        static BGRA: Converter = Converter {
            bytes: 4,
            whole_floats: 0,
            one: bgra,
            repack: repack::<u8, 4, true>,
            vectors: |from, step, to, stride| {
                walk((from, step, 4), (to, stride, 1), |element, room| room[0] = bgra(element))
            },
        };
        if self.bgra {
            return &BGRA;
        }
        &CONVERTERS[self.component as usize][usize::from(self.normalized)][usize::from(self.size) - 1]
    }
}

const fn row<T: Scalar>() -> [[Converter; 4]; 2] {
    [sizes::<T, false>(), sizes::<T, true>()]
}

const fn sizes<T: Scalar, const NORMALIZED: bool>() -> [Converter; 4] {
    macro_rules! converters {
        ($($size:literal),*) => {
            [$(Converter {
                bytes: size_of::<[T; $size]>(),
                whole_floats: if matches!(T::TYPE, DataType::Float) { $size } else { 0 },
                one: one::<T, $size, NORMALIZED>,
                repack: repack::<T, $size, NORMALIZED>,
                vectors: vectors::<T, $size, NORMALIZED>,
            }),*]
        };
    }
    converters!(1, 2, 3, 4)
}

#[inline]
fn components<T: Scalar, const N: usize>(bytes: &[u8]) -> [T; N] {
    bytemuck::pod_read_unaligned(&bytes[..size_of::<[T; N]>()])
}

fn one<T: Scalar, const N: usize, const NORMALIZED: bool>(bytes: &[u8]) -> Vec4 {
    converted_quietly(components::<T, N>(bytes), NORMALIZED)
}

fn bgra(bytes: &[u8]) -> Vec4 {
    converted([bytes[2], bytes[1], bytes[0], bytes[3]], true)
}

fn repack<T: Scalar, const N: usize, const NORMALIZED: bool>(
    from: &[u8],
    step: usize,
    to: &mut [u8],
    stride: usize,
) {
    let format = Format { size: N as u8, component: T::TYPE, normalized: NORMALIZED, bgra: false };
    if format.repacked().component == DataType::UnsignedByte {
        return walk((from, step, N), (to, stride, 4), |color, room| {
            room.copy_from_slice(&std::array::from_fn::<_, 4, _>(|k| if k < N { color[k] } else { u8::MAX }));
        });
    }
    walk((from, step, size_of::<[T; N]>()), (to, stride, size_of::<[f32; N]>()), |element, room| {
        room.copy_from_slice(bytemuck::cast_slice(
            &converted(components::<T, N>(element), NORMALIZED).to_array()[..N],
        ));
    });
}

fn vectors<T: Scalar, const N: usize, const NORMALIZED: bool>(
    from: &[u8],
    step: usize,
    to: &mut [Vec4],
    stride: usize,
) {
    walk((from, step, size_of::<[T; N]>()), (to, stride, 1), |element, room| {
        room[0] = converted(components::<T, N>(element), NORMALIZED)
    });
}

/// Visits items of two slices, each given with the step between its items and their length.
/// Unlike chunking, stepping spares short draws a division, and lets elements overlap.
#[inline(always)]
fn walk<T>(
    (mut from, step, size): (&[u8], usize, usize),
    (mut to, stride, room): (&mut [T], usize, usize),
    visit: impl Fn(&[u8], &mut [T]),
) {
    while from.len() >= size && to.len() >= room {
        visit(&from[..size], &mut to[..room]);
        let (Some(rest), Some(left)) = (from.get(step..), to.get_mut(stride..)) else { break };
        (from, to) = (rest, left);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signed_colours_follow_gl_1s_rule() {
        let format = Format { size: 3, component: DataType::Byte, normalized: true, bgra: false };
        let color = (format.converter().one)(bytemuck::cast_slice(&[-128_i8, 0, 127]));
        assert_eq!(color, Vec4::new(-1.0, 1.0 / 255.0, 1.0, 1.0));
    }

    #[test]
    fn elements_may_overlap_and_be_unaligned() {
        let bytes = [&[9][..], bytemuck::cast_slice(&[1_i16, 2, 3, 4])].concat();
        let format = Format { size: 2, component: DataType::Short, normalized: false, bgra: false };
        let mut floats = [0.0_f32; 8];
        (format.converter().repack)(&bytes[1..], 2, bytemuck::cast_slice_mut(&mut floats), 8);
        assert_eq!(floats, [1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 0.0, 0.0]);
    }
}
