//! The index list of `draw_elements`.

use std::ops::Range;

use super::ArrayData;
use super::data::{Bytes, PAST_THE_END};
use crate::error::{check_enum, warn_once};
use crate::memory::reserve;
use crate::{DataType, Result};

/// The indices for [`draw_elements`](crate::Context::draw_elements). Slices of `u8`, `u16` and `u32`
/// convert into it.
#[derive(Clone, Debug)]
pub struct Indices<'a> {
    pub(crate) data: ArrayData<'a>,
    pub(crate) component: DataType,
    pub(crate) count: usize,
}

impl<'a> Indices<'a> {
    /// `count` indices of an unsigned type, at any alignment.
    pub fn new(count: usize, component: DataType, data: impl Into<ArrayData<'a>>) -> Result<Self> {
        let unsigned =
            matches!(component, DataType::UnsignedByte | DataType::UnsignedShort | DataType::UnsignedInt);
        check_enum(unsigned, "index type", component.to_gl())?;
        Ok(Self { data: data.into(), component, count })
    }

    /// Those that lie past the end of a buffer object are left out.
    pub(crate) fn read(&self) -> Result<IndexList<'a>> {
        self.read_first(self.count).or_else(|error| {
            let inside = self.data.left_in_buffer().ok_or(error)? / self.component.size();
            warn_once!("a draw's indices run past the end of their buffer object; those inside are drawn");
            if inside == 0 { Ok(IndexList::of(&[])) } else { self.read_first(inside) }
        })
    }

    #[inline]
    fn read_first(&self, count: usize) -> Result<IndexList<'a>> {
        let length = count.checked_mul(self.component.size()).ok_or(PAST_THE_END)?;
        Ok(IndexList { bytes: self.data.read(0, length)?, component: self.component })
    }
}

macro_rules! indices_from {
    ($($type:ty: $name:ident),*) => {$(
        impl<'a> From<&'a [$type]> for Indices<'a> {
            fn from(indices: &'a [$type]) -> Self {
                Self { data: indices.into(), component: DataType::$name, count: indices.len() }
            }
        }

        impl<'a, const N: usize> From<&'a [$type; N]> for Indices<'a> {
            fn from(indices: &'a [$type; N]) -> Self {
                indices.as_slice().into()
            }
        }

        impl<'a> From<&'a Vec<$type>> for Indices<'a> {
            fn from(indices: &'a Vec<$type>) -> Self {
                indices.as_slice().into()
            }
        }
    )*};
}
indices_from!(u8: UnsignedByte, u16: UnsignedShort, u32: UnsignedInt);

/// Indices that have been read.
pub(crate) struct IndexList<'a> {
    pub bytes: Bytes<'a>,
    pub component: DataType,
}

impl<'a> IndexList<'a> {
    pub fn of(indices: &'a [u32]) -> Self {
        Self { bytes: Bytes::Borrowed(bytemuck::cast_slice(indices)), component: DataType::UnsignedInt }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len() >> self.component.size().trailing_zeros()
    }

    /// Puts the indices at `positions` in `wide`.
    pub fn widen(&self, positions: Range<usize>, wide: &mut Vec<u32>) {
        let size = self.component.size();
        let bytes = &self.bytes[positions.start * size..positions.end * size];
        wide.clear();
        match size {
            1 => wide.extend(bytes.iter().map(|&index| u32::from(index))),
            2 => wide.extend(bytes.as_chunks().0.iter().map(|&index| u32::from(u16::from_ne_bytes(index)))),
            _ => wide.extend(bytes.as_chunks().0.iter().map(|&index| u32::from_ne_bytes(index))),
        }
    }

    /// Whether the elements of `span`, `step` bytes apart, may hold a whole page that no index names.
    /// `scratch` is room to work in.
    pub fn may_skip_a_page(&self, span: &Range<usize>, step: usize, scratch: &mut Vec<u32>) -> Result<bool> {
        const HALF_A_PAGE: usize = 2048;
        // A skipped page would take in a whole group, as none is over half a page long.
        let shift = (HALF_A_PAGE / step).max(1).ilog2();
        let groups = ((span.len() - 1) >> shift) + 1;
        if groups > self.len() {
            return Ok(true);
        }
        scratch.clear();
        reserve(scratch, self.len() + groups, "indices")?;
        self.widen(0..self.len(), scratch);
        scratch.resize(self.len() + groups, 0);
        let (indices, used) = scratch.split_at_mut(self.len());
        indices.iter().for_each(|&index| used[(index as usize - span.start) >> shift] = 1);
        Ok(used.contains(&0))
    }

    /// From the lowest index to just past the highest. The list is not empty.
    pub fn span(&self) -> Range<usize> {
        fn span<T: Ord + Copy + Into<u32>>(
            indices: impl Iterator<Item = T>,
            extremes: (T, T),
        ) -> Range<usize> {
            let (low, high) = indices.fold(extremes, |(low, high), index| (low.min(index), high.max(index)));
            low.into() as usize..(high.into() as usize).saturating_add(1)
        }
        match self.component.size() {
            1 => span(self.bytes.iter().copied(), (u8::MAX, 0)),
            2 => span(self.bytes.as_chunks().0.iter().map(|&index| u16::from_ne_bytes(index)), (u16::MAX, 0)),
            _ => span(self.bytes.as_chunks().0.iter().map(|&index| u32::from_ne_bytes(index)), (u32::MAX, 0)),
        }
    }
}

/// The elements of a draw, numbered from the lowest that its sources hold.
#[derive(Clone, Copy)]
pub(crate) enum Elements<'a> {
    /// This many, in order.
    Run(usize),
    /// Those in the list, whose lowest index is given.
    Listed(&'a IndexList<'a>, usize),
}

impl Elements<'_> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Run(count) => count,
            Self::Listed(list, _) => list.len(),
        }
    }

    /// Puts the numbers of the elements at `positions` in `numbers`.
    pub fn numbers(self, positions: Range<usize>, numbers: &mut Vec<u32>) {
        numbers.clear();
        match self {
            Self::Run(_) => numbers.extend(positions.map(|position| position as u32)),
            Self::Listed(list, lowest) => {
                list.widen(positions, numbers);
                numbers.iter_mut().for_each(|number| *number -= lowest as u32);
            }
        }
    }
}
