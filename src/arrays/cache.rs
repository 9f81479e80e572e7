//! The elements that stay on the GPU: static ones, locked ones, and those of buffer objects.
//!
//! Elements are kept when they are drawn a second time, so data that changes every frame costs
//! what dynamic data does. What is kept never changes. A change to the original gives it a new
//! identity, and entries of an identity that is gone are swept out.

use std::collections::BTreeMap;
use std::ops::Range;

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::Format;
use super::identity::{Placement, Tag};
use crate::primitive::Topology;
use crate::record::resident::{Pages, Resident};
use crate::state::attribute::Attribute;
use crate::{DataType, Mode};

/// At either bound the cache starts afresh.
const MAX_BYTES: usize = 512 << 20;
const MAX_ENTRIES: usize = 1 << 16;
/// Growth after which entries of dead identities are swept out, at the least.
const SWEEP_BYTES: usize = 4 << 20;
const SWEEP_ENTRIES: usize = 64;
/// How far a kept range reaches beyond the draw that it is kept for, either way.
const REACH_BYTES: usize = 24 << 20;
/// A kept range up to this size may be uploaded again, as part of a larger one.
const SMALL_BYTES: usize = 256 << 10;

/// Says what a vertex buffer was made from: for each array its identity, placement and format.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct StreamKey {
    pub arrays: ArrayVec<(Tag, Placement, Format), { Attribute::MOST_READ }>,
    pub repacked: bool,
}

/// Says what a list of items was made from.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct IndexKey {
    pub tag: Tag,
    pub bytes: Range<usize>,
    pub component: DataType,
    pub mode: Mode,
    pub topology: Topology,
}

/// Vertices or items on the GPU, with the elements that they hold or name.
#[derive(Clone)]
pub(crate) struct Kept {
    pub resident: Resident,
    pub elements: Range<usize>,
}

impl Kept {
    /// Where one of the vertices lies in the buffer.
    pub fn offset_of(&self, element: usize, stride: usize) -> u32 {
        self.resident.offset + ((element - self.elements.start) * stride) as u32
    }
}

#[derive(Default)]
pub(crate) struct Cache {
    /// By first element. No range contains another.
    streams: FxHashMap<StreamKey, BTreeMap<usize, Kept>>,
    indices: FxHashMap<IndexKey, Kept>,
    /// Items have pages of their own, so that those of neighbouring draws follow one another.
    vertex_pages: Pages,
    item_pages: Pages,
    /// Counts replaced entries too, until the next sweep.
    size: Size,
    swept: Size,
}

#[derive(Clone, Copy, Default)]
struct Size {
    bytes: usize,
    entries: usize,
}

impl Size {
    fn with_entry(self, bytes: usize) -> Self {
        Self { bytes: self.bytes + bytes, entries: self.entries + 1 }
    }
}

impl Cache {
    /// What holds `elements`.
    pub fn stream(&self, key: &StreamKey, elements: &Range<usize>) -> Option<&Kept> {
        let (_, kept) = self.streams.get(key)?.range(..=elements.start).next_back()?;
        (elements.end <= kept.elements.end).then_some(kept)
    }

    /// What to keep for the sake of `elements`, which lie in the range `drawn`: all of that around
    /// them which is not kept yet. Small neighbours that are no larger come along, so that however
    /// a range is drawn, it ends up in few pieces and each element is uploaded few times.
    pub fn worth_keeping(
        &self,
        key: &StreamKey,
        elements: &Range<usize>,
        drawn: Range<usize>,
        stride: usize,
    ) -> Range<usize> {
        let reach = REACH_BYTES / stride;
        let mut range =
            drawn.start.max(elements.start.saturating_sub(reach))..drawn.end.min(elements.end + reach);
        let Some(ranges) = self.streams.get(key) else { return range };
        let mut before = ranges.range(..=elements.start).rev().map(|(_, kept)| &kept.elements).peekable();
        let later = ranges.range(elements.start + 1..).map(|(_, kept)| &kept.elements);
        let mut after = later.filter(|kept| kept.end > elements.end).peekable();
        range.start = before.peek().map_or(range.start, |kept| kept.end.clamp(range.start, elements.start));
        range.end = after.peek().map_or(range.end, |kept| kept.start.clamp(elements.end, range.end));
        loop {
            let comes_along = |kept: &&Range<usize>| {
                let touches = kept.start <= range.end && range.start <= kept.end;
                touches && kept.len() <= range.len().min(SMALL_BYTES / stride)
            };
            let Some(kept) = before.next_if(comes_along).or_else(|| after.next_if(comes_along)) else {
                return range;
            };
            range = range.start.min(kept.start)..range.end.max(kept.end);
        }
    }

    pub fn keep_stream(&mut self, key: StreamKey, elements: Range<usize>, bytes: Vec<u8>) -> Kept {
        self.make_room(bytes.len());
        let ranges = self.streams.entry(key).or_default();
        while let Some((&first, _)) =
            ranges.range(elements.start..).next().filter(|(_, kept)| kept.elements.end <= elements.end)
        {
            ranges.remove(&first);
        }
        let kept = Kept { resident: self.vertex_pages.keep(bytes, size_of::<u32>()), elements };
        ranges.insert(kept.elements.start, kept.clone());
        kept
    }

    pub fn items(&self, key: &IndexKey) -> Option<&Kept> {
        self.indices.get(key)
    }

    /// Keeps items that name vertices among `elements`.
    pub fn keep_items(&mut self, key: IndexKey, elements: Range<usize>, bytes: Vec<u8>) -> Kept {
        self.make_room(bytes.len());
        let kept = Kept { resident: self.item_pages.keep(bytes, size_of::<u32>()), elements };
        self.indices.insert(key, kept.clone());
        kept
    }

    fn make_room(&mut self, bytes: usize) {
        let (size, swept) = (self.size, self.swept);
        let grown = size.bytes > swept.bytes + swept.bytes / 2 + SWEEP_BYTES
            || size.entries > swept.entries * 2 + SWEEP_ENTRIES;
        let is_full = |size: Size| size.bytes + bytes > MAX_BYTES || size.entries >= MAX_ENTRIES;
        if grown || is_full(size) {
            self.sweep();
        }
        if is_full(self.size) {
            *self = Self::default();
        }
        self.size = self.size.with_entry(bytes);
    }

    fn sweep(&mut self) {
        self.streams.retain(|key, _| key.arrays.iter().all(|(tag, ..)| tag.is_alive()));
        self.indices.retain(|key, _| key.tag.is_alive());
        let kept = self.streams.values().flat_map(BTreeMap::values).chain(self.indices.values());
        self.size = kept.fold(Size::default(), |size, kept| size.with_entry(kept.resident.size));
        self.swept = self.size;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arrays::identity::Identity;

    fn key(identity: &Identity) -> StreamKey {
        StreamKey {
            arrays: [(identity.tag(), (0, 4), Format::floats(1))].into_iter().collect(),
            repacked: false,
        }
    }

    #[test]
    fn a_kept_range_serves_the_ranges_within_it_until_renewed() {
        let (mut cache, mut identity) = (Cache::default(), Identity::default());
        cache.keep_stream(key(&identity), 20..30, vec![0; 40]);
        cache.keep_stream(key(&identity), 10..50, vec![0; 160]);
        assert_eq!(cache.stream(&key(&identity), &(25..40)).map(|kept| kept.elements.start), Some(10));
        assert!(cache.stream(&key(&identity), &(25..51)).is_none());
        identity.renew();
        assert!(cache.stream(&key(&identity), &(25..40)).is_none());
    }

    #[test]
    fn pieces_that_are_kept_one_by_one_end_up_in_few_ranges() {
        let (mut cache, identity, mut uploaded) = (Cache::default(), Identity::default(), 0);
        for piece in (0..1023).map(|piece| 4 * piece..4 * piece + 4) {
            let range = cache.worth_keeping(&key(&identity), &piece, 0..piece.end, 4);
            uploaded += range.len();
            cache.keep_stream(key(&identity), range.clone(), vec![0; 4 * range.len()]);
        }
        assert!(cache.streams[&key(&identity)].len() <= 10 && uploaded <= 10 * 4096);
    }

    #[test]
    fn entries_of_dead_identities_do_not_pile_up() {
        let mut cache = Cache::default();
        for _ in 0..1000 {
            cache.keep_stream(key(&Identity::default()), 0..1, vec![0; 4]);
        }
        assert!(cache.streams.len() <= SWEEP_ENTRIES + 1);
    }
}
