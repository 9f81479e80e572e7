//! The elements that stay on the GPU: static ones, locked ones, and those of buffer objects.
//!
//! Elements are kept when they are drawn a second time, so data that changes every frame costs
//! what dynamic data does. What is kept never changes. A change to the original gives it a new
//! [`Identity`], and entries of an identity that is gone are swept out.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::Format;
use crate::record::resource::ResidentBuffer;
use crate::state::attribute::Attribute;
use crate::{DataType, Mode};

/// At either bound the cache starts afresh.
const MAX_BYTES: usize = 512 << 20;
const MAX_ENTRIES: usize = 1 << 16;
/// Growth after which entries of dead identities are swept out, at the least.
const SWEEP_BYTES: usize = 4 << 20;
const SWEEP_ENTRIES: usize = 64;

/// Stands for one version of some data.
#[derive(Clone, Default)]
pub(crate) struct Identity(Arc<Drawn>);

/// A range that takes in all that has been drawn.
#[derive(Default)]
struct Drawn {
    start: AtomicUsize,
    end: AtomicUsize,
}

impl Identity {
    /// Becomes another identity, without allocating if nothing knows this one.
    pub fn renew(&mut self) {
        match Arc::get_mut(&mut self.0) {
            Some(drawn) => *drawn = Drawn::default(),
            None => *self = Self::default(),
        }
    }

    pub fn has_drawn(&self, bytes: &Range<usize>) -> bool {
        self.0.start.load(Relaxed) <= bytes.start && bytes.end <= self.0.end.load(Relaxed)
    }

    pub fn note_drawn(&self, bytes: Range<usize>) {
        let Drawn { start, end } = &*self.0;
        if end.fetch_max(bytes.end, Relaxed) == 0 {
            start.store(bytes.start, Relaxed);
        }
        start.fetch_min(bytes.start, Relaxed);
    }

    pub fn tag(&self) -> Tag {
        Tag(Arc::downgrade(&self.0))
    }
}

/// An identity in a key, which does not keep it alive.
#[derive(Clone)]
pub(crate) struct Tag(Weak<Drawn>);

impl Tag {
    fn is_alive(&self) -> bool {
        self.0.strong_count() > 0
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl Eq for Tag {}

impl std::hash::Hash for Tag {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.0.as_ptr().hash(hasher);
    }
}

/// Says what a vertex buffer was made from: for each array its identity, address, step and format.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct StreamKey {
    pub arrays: ArrayVec<(Tag, usize, usize, Format), { Attribute::COUNT }>,
    pub repacked: bool,
}

/// Says what an index buffer was made from.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct IndexKey {
    pub tag: Tag,
    pub bytes: Range<usize>,
    pub component: DataType,
    pub mode: Mode,
}

/// The indices count from the start of the span of elements.
pub(crate) type KeptIndices = (Arc<ResidentBuffer>, Range<usize>);

#[derive(Default)]
pub(crate) struct Cache {
    /// By first element, with the end. No range contains another.
    streams: FxHashMap<StreamKey, BTreeMap<usize, (usize, Arc<ResidentBuffer>)>>,
    indices: FxHashMap<IndexKey, KeptIndices>,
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
    /// A buffer that holds `elements`, with the element that it starts at.
    pub fn stream(&self, key: &StreamKey, elements: &Range<usize>) -> Option<(Arc<ResidentBuffer>, usize)> {
        let (&first, (end, buffer)) = self.streams.get(key)?.range(..=elements.start).next_back()?;
        (elements.end <= *end).then(|| (buffer.clone(), first))
    }

    pub fn keep_stream(&mut self, key: StreamKey, elements: Range<usize>, buffer: Arc<ResidentBuffer>) {
        self.make_room(buffer.size);
        let ranges = self.streams.entry(key).or_default();
        while let Some((&first, _)) =
            ranges.range(elements.start..).next().filter(|(_, kept)| kept.0 <= elements.end)
        {
            ranges.remove(&first);
        }
        ranges.insert(elements.start, (elements.end, buffer));
    }

    pub fn indices(&self, key: &IndexKey) -> Option<KeptIndices> {
        self.indices.get(key).cloned()
    }

    pub fn keep_indices(&mut self, key: IndexKey, indices: KeptIndices) {
        self.make_room(indices.0.size);
        self.indices.insert(key, indices);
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
        let streams = self.streams.values().flat_map(|ranges| ranges.values().map(|(_, buffer)| buffer));
        let buffers = streams.chain(self.indices.values().map(|(buffer, _)| buffer));
        self.size = buffers.fold(Size::default(), |size, buffer| size.with_entry(buffer.size));
        self.swept = self.size;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(identity: &Identity) -> StreamKey {
        StreamKey {
            arrays: [(identity.tag(), 0, 4, Format::floats(1))].into_iter().collect(),
            repacked: false,
        }
    }

    #[test]
    fn a_kept_range_serves_the_ranges_within_it_until_renewed() {
        let (mut cache, mut identity) = (Cache::default(), Identity::default());
        cache.keep_stream(key(&identity), 20..30, ResidentBuffer::new(vec![0; 40]));
        cache.keep_stream(key(&identity), 10..50, ResidentBuffer::new(vec![0; 160]));
        assert_eq!(cache.stream(&key(&identity), &(25..40)).map(|(_, first)| first), Some(10));
        assert!(cache.stream(&key(&identity), &(25..51)).is_none());
        identity.renew();
        assert!(cache.stream(&key(&identity), &(25..40)).is_none());
    }

    #[test]
    fn entries_of_dead_identities_do_not_pile_up() {
        let mut cache = Cache::default();
        for _ in 0..1000 {
            cache.keep_stream(key(&Identity::default()), 0..1, ResidentBuffer::new(vec![0; 4]));
        }
        assert!(cache.streams.len() <= SWEEP_ENTRIES + 1);
    }
}
