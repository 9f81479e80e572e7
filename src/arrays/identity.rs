//! One version of some data, and what has been drawn of it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, Weak};

use crate::sync::lock;

/// Drawn elements with fewer bytes between them count as one range. So no page without one is read.
const BRIDGED_BYTES: usize = 4096;

/// Stands for one version of some data. A change to the data gives it another.
#[derive(Clone, Default)]
pub(crate) struct Identity(Arc<Drawn>);

#[derive(Default)]
struct Drawn {
    /// The program has said that it will draw the data many times.
    is_lasting: bool,
    /// By array and first element, the end of each range. Those of one array are apart.
    ranges: Mutex<BTreeMap<(Placement, usize), usize>>,
}

/// The address of an array's element 0, or its offset in a buffer object, and its step.
pub(crate) type Placement = (usize, usize);

impl Identity {
    pub fn lasting() -> Self {
        Self(Arc::new(Drawn { is_lasting: true, ..Drawn::default() }))
    }

    pub fn is_lasting(&self) -> bool {
        self.0.is_lasting
    }

    /// Becomes another identity, without allocating if nothing knows this one.
    pub fn renew(&mut self) {
        match Arc::get_mut(&mut self.0) {
            Some(drawn) => *drawn = Drawn::default(),
            None => *self = Self::default(),
        }
    }

    /// Notes that `elements` are drawn. Returns the drawn range that they are in, and whether they
    /// had all been drawn before.
    pub fn note_drawn(&self, array: Placement, elements: &Range<usize>) -> (Range<usize>, bool) {
        let (mut ranges, gap) = (lock(&self.0.ranges), (BRIDGED_BYTES / array.1).saturating_sub(1));
        let mut joined = elements.clone();
        while let Some((&(_, start), end)) =
            ranges.range_mut((array, 0)..=(array, elements.end.saturating_add(gap))).next_back()
            && end.saturating_add(gap) >= elements.start
        {
            joined = joined.start.min(start)..joined.end.max(*end);
            if start <= elements.start {
                let seen = std::mem::replace(end, joined.end) >= elements.end;
                return (joined, seen);
            }
            ranges.remove(&(array, start));
        }
        ranges.insert((array, joined.start), joined.end);
        (joined, false)
    }

    pub fn tag(&self) -> Tag {
        Tag(Arc::downgrade(&self.0))
    }
}

/// An identity in a key, which does not keep it alive.
#[derive(Clone)]
pub(crate) struct Tag(Weak<Drawn>);

impl Tag {
    pub fn is_alive(&self) -> bool {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_ranges_of_one_array_join_in_any_order() {
        let (identity, array) = (Identity::default(), (0, 1024));
        assert_eq!(identity.note_drawn(array, &(40..50)), (40..50, false));
        assert_eq!(identity.note_drawn(array, &(10..20)), (10..20, false));
        assert_eq!(identity.note_drawn((8, 1024), &(12..14)), (12..14, false));
        assert_eq!(identity.note_drawn(array, &(12..14)), (10..20, true));
        assert_eq!(identity.note_drawn(array, &(22..38)), (10..50, false));
        assert_eq!(identity.note_drawn(array, &(2..8)), (2..50, false));
        assert_eq!(identity.note_drawn(array, &(2..50)), (2..50, true));
    }
}
