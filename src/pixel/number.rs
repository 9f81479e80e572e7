//! The general path: any row's bytes to and from numbers. The typed loops are tested against it.

use std::ops::Range;

use half::f16;

use super::Layout;
use crate::PixelType;

impl PixelType {
    fn is_signed(self) -> bool {
        matches!(self, Self::Byte | Self::Short | Self::Int)
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::Float | Self::HalfFloat)
    }

    fn largest(self) -> f64 {
        ((1_u64 << self.bits()) - 1) as f64
    }

    /// The number that a word of this type holds.
    fn number(self, word: u32) -> f64 {
        let unused = 32 - self.bits() as u32;
        match self {
            Self::Float => f32::from_bits(word).into(),
            Self::HalfFloat => f16::from_bits(word as u16).into(),
            _ if self.is_signed() => ((word << unused) as i32 >> unused).into(),
            _ => word.into(),
        }
    }
}

impl Layout {
    /// Which bit of its byte holds bit `n` of a bitmap's row.
    fn shift(&self, n: usize) -> usize {
        if self.store.lsb_first { n % 8 } else { 7 - n % 8 }
    }

    fn is_big_endian(&self) -> bool {
        self.store.swap_bytes != cfg!(target_endian = "big")
    }

    /// Visits each component, or each packed pixel, of a row.
    fn read_words(&self, bytes: &[u8], row: usize, mut visit: impl FnMut(u32)) {
        let (span, first_bit) = self.span(row, 0..self.size[0]);
        let bytes = &bytes[span];
        if self.component == PixelType::Bitmap {
            return (first_bit..first_bit + self.size[0])
                .for_each(|n| visit((bytes[n / 8] >> self.shift(n) & 1).into()));
        }
        let append = |word: u32, byte: &u8| word << 8 | u32::from(*byte);
        for word in bytes.chunks_exact(self.component.bits() / 8) {
            visit(if self.is_big_endian() {
                word.iter().fold(0, append)
            } else {
                word.iter().rfold(0, append)
            });
        }
    }

    pub(super) fn write_words(
        &self,
        bytes: &mut [u8],
        row: usize,
        columns: Range<usize>,
        words: impl Iterator<Item = u32>,
    ) {
        let (span, first_bit) = self.span(row, columns);
        let bytes = &mut bytes[span];
        if self.component == PixelType::Bitmap {
            for (n, word) in (first_bit..).zip(words) {
                bytes[n / 8] = bytes[n / 8] & !(1 << self.shift(n)) | (word as u8 & 1) << self.shift(n);
            }
            return;
        }
        for (room, word) in bytes.chunks_exact_mut(self.component.bits() / 8).zip(words) {
            room.copy_from_slice(&word.to_le_bytes()[..room.len()]);
            if self.is_big_endian() {
                room.reverse();
            }
        }
    }

    /// Appends a row's colour or depth components, with integers taken to 0..1 or -1..1.
    pub(super) fn read_components(&self, bytes: &[u8], row: usize, components: &mut Vec<f32>) {
        if self.component == PixelType::Float && !self.store.swap_bytes {
            let floats = bytes[self.span(row, 0..self.size[0]).0].as_chunks().0;
            return components.extend(floats.iter().map(|&float| f32::from_ne_bytes(float)));
        }
        let (kind, largest) = (self.component, self.component.largest());
        self.read_words(bytes, row, |word| match kind.fields() {
            Some(fields) => components.extend(fields.iter().map(|&(shift, width)| {
                let mask = (1 << width) - 1;
                (word >> shift & mask) as f32 / mask as f32
            })),
            None if kind.is_float() => components.push(kind.number(word) as f32),
            None if kind.is_signed() => components.push(((2.0 * kind.number(word) + 1.0) / largest) as f32),
            None => components.push((kind.number(word) / largest) as f32),
        });
    }

    /// Appends a bitmap's row as whole words, from the lowest bit of the first.
    pub(super) fn read_bits(&self, bytes: &[u8], row: usize, words: &mut Vec<u32>) {
        let (span, first_bit) = self.span(row, 0..self.size[0]);
        let bytes = &bytes[span];
        for column in (0..self.size[0]).step_by(32) {
            let append = |bits: u64, &byte: &u8| {
                bits << 8 | u64::from(if self.store.lsb_first { byte } else { byte.reverse_bits() })
            };
            let bits = bytes[column / 8..].iter().take(5).rfold(0, append) >> first_bit;
            words.push((bits & ((1 << (self.size[0] - column).min(32)) - 1)) as u32);
        }
    }

    /// Appends a row's colour or stencil indices.
    pub(super) fn read_indices(&self, bytes: &[u8], row: usize, indices: &mut Vec<u32>) {
        self.read_words(bytes, row, |word| indices.push(self.component.number(word) as i64 as u32));
    }

    /// Writes colour or depth components, which are from 0 to 1 unless the type is a float.
    pub(super) fn write_components(
        &self,
        bytes: &mut [u8],
        row: usize,
        columns: Range<usize>,
        components: &[f32],
    ) {
        let (kind, largest) = (self.component, self.component.largest());
        if let Some(fields) = kind.fields() {
            let field = |(&(shift, width), value): (&(u32, u32), &f32)| {
                ((value * ((1 << width) - 1) as f32 + 0.5) as u32) << shift
            };
            let words =
                components.chunks_exact(fields.len()).map(|pixel| fields.iter().zip(pixel).map(field).sum());
            return self.write_words(bytes, row, columns, words);
        }
        let words = components.iter().map(|&value| match kind {
            PixelType::Float => value.to_bits(),
            PixelType::HalfFloat => f16::from_f32(value).to_bits().into(),
            _ if kind.is_signed() => (f64::from(value) * largest / 2.0) as u32,
            _ => (f64::from(value) * largest + 0.5) as u32,
        });
        self.write_words(bytes, row, columns, words);
    }

    pub(super) fn write_indices(
        &self,
        bytes: &mut [u8],
        row: usize,
        columns: Range<usize>,
        indices: impl Iterator<Item = u32>,
    ) {
        let kind = self.component;
        let words = indices.map(|index| match kind {
            PixelType::Float => (index as i32 as f32).to_bits(),
            PixelType::HalfFloat => f16::from_f32(index as i32 as f32).to_bits().into(),
            _ => index & (kind.largest() as u32 >> u32::from(kind.is_signed())),
        });
        self.write_words(bytes, row, columns, words);
    }
}
