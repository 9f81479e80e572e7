//! Loops over one row, each compiled for one type or one format.
//!
//! Colours take two steps, of which the common cases need one: between the type and a byte to a
//! component, and between the format's order and RGBA. The row between them stays in the cache.

use bytemuck::{Pod, Zeroable, pod_read_unaligned as read};
use half::f16;

use super::{Word, to_byte};
use crate::PixelType;
use crate::value::saturate;

/// Converts all that fits.
pub(super) type Loop<From, To> = fn(&[From], &mut [To]);

/// A type that is not packed.
trait Component: Pod {
    /// From 0 to 1, or from -1 to 1.
    fn fraction(self) -> f32;
    /// `fraction` is from 0 to 1.
    fn from_fraction(fraction: f32) -> Self;
    fn index(self) -> u32;
    fn from_index(index: u32) -> Self;
}

macro_rules! integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        impl Component for $unsigned {
            fn fraction(self) -> f32 {
                (f64::from(self) / f64::from(Self::MAX)) as f32
            }
            fn from_fraction(fraction: f32) -> Self {
                (f64::from(fraction) * f64::from(Self::MAX) + 0.5) as Self
            }
            fn index(self) -> u32 {
                self as u32
            }
            fn from_index(index: u32) -> Self {
                index as Self
            }
        }

        impl Component for $signed {
            fn fraction(self) -> f32 {
                ((2.0 * f64::from(self) + 1.0) / f64::from(<$unsigned>::MAX)) as f32
            }
            fn from_fraction(fraction: f32) -> Self {
                (f64::from(fraction) * f64::from(<$unsigned>::MAX) / 2.0) as Self
            }
            fn index(self) -> u32 {
                self as u32
            }
            fn from_index(index: u32) -> Self {
                index as Self & Self::MAX
            }
        }
    )*};
}
integers!(u8, i8; u16, i16; u32, i32;);

impl Component for f32 {
    fn fraction(self) -> f32 {
        self
    }
    fn from_fraction(fraction: f32) -> Self {
        fraction
    }
    fn index(self) -> u32 {
        self as i64 as u32
    }
    fn from_index(index: u32) -> Self {
        index as i32 as f32
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
struct Half(u16);

impl Component for Half {
    fn fraction(self) -> f32 {
        f16::from_bits(self.0).to_f32()
    }
    fn from_fraction(fraction: f32) -> Self {
        Self(f16::from_f32(fraction).to_bits())
    }
    fn index(self) -> u32 {
        self.fraction().index()
    }
    fn from_index(index: u32) -> Self {
        Self::from_fraction(f32::from_index(index))
    }
}

#[inline(always)]
fn reading<T: Pod, U>(bytes: &[u8], out: &mut [U], convert: impl Fn(T) -> U) {
    out.iter_mut().zip(bytes.chunks_exact(size_of::<T>())).for_each(|(to, from)| *to = convert(read(from)));
}

#[inline(always)]
fn writing<T: Copy, U: Pod>(items: &[T], bytes: &mut [u8], convert: impl Fn(T) -> U) {
    for (to, &from) in bytes.chunks_exact_mut(size_of::<U>()).zip(items) {
        to.copy_from_slice(bytemuck::bytes_of(&convert(from)));
    }
}

/// `$body`, with `$T` as the Rust type of a component, if that is not packed.
macro_rules! unpacked {
    ($component:expr, $T:ident => $body:expr) => {
        unpacked!($component, $T => $body; Byte i8, UnsignedByte u8, Short i16, UnsignedShort u16, Int i32,
            UnsignedInt u32, Float f32, HalfFloat Half)
    };
    ($component:expr, $T:ident => $body:expr; $($name:ident $type:ty),*) => {
        match $component {
            $(PixelType::$name => { type $T = $type; Some($body) })*
            _ => None,
        }
    };
}

/// `$body`, with `$T` as the Rust type of a packed colour and `$FIELDS` as its fields.
macro_rules! packed {
    ($component:expr, $T:ident, $FIELDS:ident => $body:expr) => {
        packed!($component, $T, $FIELDS => $body; UnsignedByte332 u8, UnsignedByte233Rev u8,
            UnsignedShort565 u16, UnsignedShort565Rev u16, UnsignedShort4444 u16, UnsignedShort4444Rev u16,
            UnsignedShort5551 u16, UnsignedShort1555Rev u16, UnsignedInt8888 u32, UnsignedInt8888Rev u32,
            UnsignedInt1010102 u32, UnsignedInt2101010Rev u32)
    };
    ($component:expr, $T:ident, $FIELDS:ident => $body:expr; $($name:ident $type:ty),*) => {
        match $component {
            $(PixelType::$name => {
                type $T = $type;
                const $FIELDS: &[(u32, u32)] = PixelType::$name.fields().unwrap();
                Some($body)
            })*
            _ => None,
        }
    };
}

/// A fraction in `from` bits as the nearest in `to` bits.
#[inline(always)]
fn rescale(value: u32, from: u32, to: u32) -> u32 {
    let [old, new] = [(1_u32 << from) - 1, (1 << to) - 1];
    match from + to {
        _ if new % old == 0 => value * (new / old),
        // Narrow division goes eight at a time.
        ..=16 => ((value as u16 * new as u16 + old as u16 / 2) / old as u16).into(),
        _ => (value * new + old / 2) / old,
    }
}

#[inline(always)]
fn split(pixel: u32, fields: &[(u32, u32)]) -> u32 {
    let byte = |n: usize| {
        fields.get(n).map_or(255, |&(shift, width)| rescale(pixel >> shift & ((1 << width) - 1), width, 8))
    };
    (byte(0) | byte(1) << 8 | byte(2) << 16 | byte(3) << 24).to_le()
}

/// `split` for a row of 16-bit pixels. With no wider number in it, the loop goes eight at a time.
#[inline(always)]
fn split_shorts(pixels: &[u8], bytes: &mut [u8], fields: &[(u32, u32)]) {
    for (halves, &pixel) in
        bytes.as_chunks_mut().0.as_chunks_mut::<2>().0.iter_mut().zip(pixels.as_chunks().0)
    {
        let byte = |n: usize| {
            fields.get(n).map_or(255, |&(shift, width)| {
                let most = (1 << width) - 1;
                ((u16::from_ne_bytes(pixel) >> shift & most) * 255 + most / 2) / most
            })
        };
        halves[0] = (byte(0) | byte(1) << 8).to_le_bytes();
        halves[1] = (byte(2) | byte(3) << 8).to_le_bytes();
    }
}

#[inline(always)]
fn join(bytes: Word, fields: &[(u32, u32)]) -> u32 {
    let bytes = u32::from_le_bytes(bytes);
    let field = |n: usize| {
        fields.get(n).map_or(0, |&(shift, width)| rescale(bytes >> (8 * n) & 255, 8, width) << shift)
    };
    field(0) | field(1) | field(2) | field(3)
}

/// `to_byte` of a number that is not clamped yet, in steps that unlike a cast are done on several at
/// once. Adding 2^23 rounds to a whole number in the low bits, and one that went up is taken back.
#[inline(always)]
fn clamped_byte(fraction: f32) -> u8 {
    const WHOLE: f32 = 8_388_608.0;
    let scaled = saturate(fraction) * 255.0 + 0.5;
    let rounded = scaled + WHOLE;
    (rounded.to_bits() - u32::from(rounded - WHOLE > scaled)) as u8
}

impl PixelType {
    /// Whether colours lie in memory as a byte to a component, in the format's order.
    pub(super) fn is_bytewise(self) -> bool {
        let word =
            if cfg!(target_endian = "little") { Self::UnsignedInt8888Rev } else { Self::UnsignedInt8888 };
        self == Self::UnsignedByte || self == word
    }

    /// From colour components to a byte each. A packed pixel gives four, with 255 for one that it lacks.
    pub(super) fn narrow(self) -> Option<Loop<u8, u8>> {
        match self {
            Self::Float => Some(|from, to| reading(from, to, clamped_byte)),
            Self::UnsignedShort => {
                Some(|from, to| reading(from, to, |it: u16| rescale(it.into(), 16, 8) as u8))
            }
            _ if self.fields().is_some() => packed!(self, T, FIELDS => |from, to| match size_of::<T>() {
                2 => split_shorts(from, to, FIELDS),
                _ => reading(from, to.as_chunks_mut().0, |it: T| split(it.index(), FIELDS).to_ne_bytes()),
            }),
            _ => unpacked!(self, T => |from, to| reading(from, to, |it: T| to_byte(it.fraction()))),
        }
    }

    /// The reverse of `narrow`.
    pub(super) fn widen(self) -> Option<Loop<u8, u8>> {
        match self {
            Self::UnsignedShort => Some(|from, to| writing(from, to, |byte| u16::from(byte) * 257)),
            _ if self.fields().is_some() => packed!(self, T, FIELDS => |from, to| {
                writing(from.as_chunks().0, to, |bytes| T::from_index(join(bytes, FIELDS)));
            }),
            _ => {
                unpacked!(self, T => |from, to| writing(from, to, |it| T::from_fraction(f32::from(it) / 255.0)))
            }
        }
    }

    /// From depths or colour components to the bytes of an `f32` each.
    pub(super) fn fraction_reader(self) -> Option<Loop<u8, Word>> {
        unpacked!(self, T => |from, to| reading(from, to, |depth: T| depth.fraction().to_ne_bytes()))
    }

    pub(super) fn fraction_writer(self) -> Option<Loop<Word, u8>> {
        unpacked!(self, T => |from, to| writing(from, to, |depth| T::from_fraction(f32::from_ne_bytes(depth))))
    }

    /// To the bytes of a `u32`. Depth and stencil together count as one index.
    pub(super) fn index_reader(self) -> Option<Loop<u8, Word>> {
        unpacked!(self.of_indices(), T => |from, to| reading(from, to, |index: T| index.index().to_ne_bytes()))
    }

    pub(super) fn index_writer(self) -> Option<Loop<Word, u8>> {
        unpacked!(self.of_indices(), T => |from, to| writing(from, to, |it| T::from_index(u32::from_ne_bytes(it))))
    }

    fn of_indices(self) -> Self {
        if self == Self::UnsignedInt248 { Self::UnsignedInt } else { self }
    }
}
