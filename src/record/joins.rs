//! The items of runs of vertices, kept on the GPU. They depend only on the runs' modes and places, so
//! a frame that draws the same runs again uploads none, whichever vertices they are of.

use rustc_hash::FxHashMap;

use super::resident::{Pages, Resident};
use super::{Items, Recording};
use crate::primitive::{Part, Run, Topology};

/// When this much has been added, what has not been used since the last time goes.
const GENERATION_BYTES: usize = 16 << 20;
/// What an entry's bookkeeping counts as.
const ENTRY_BYTES: usize = 128;

type Table = FxHashMap<Box<[Run]>, Resident>;

#[derive(Default)]
pub(super) struct Joins {
    /// For each `Topology`.
    recent: [Table; 5],
    earlier: [Table; 5],
    bytes: usize,
    pages: Pages,
}

impl Joins {
    /// The longer run whose items serve for `runs`, if there is one.
    fn rounded(topology: Topology, runs: &[Run]) -> Option<Run> {
        let &[Run { first, part }] = runs else { return None };
        let count = part.count.next_power_of_two().max(1024);
        topology.grows_in_place(part.mode).then_some(Run { first, part: Part { count, ..part } })
    }

    /// The items of `runs`, which count from their lowest vertex.
    pub fn record(&mut self, topology: Topology, runs: &[Run], recording: &mut Recording) -> Items {
        let (kept, is_new) = self.items(topology, runs);
        if is_new {
            recording.count_resident_items(&kept);
        }
        let words: usize = runs.iter().map(|run| topology.length(run.part)).sum();
        recording.items(&kept, 0..words as u32)
    }

    /// Also says whether they are new. There may be more than the runs need.
    fn items(&mut self, topology: Topology, runs: &[Run]) -> (Resident, bool) {
        let rounded = Self::rounded(topology, runs).map(|run| [run]);
        let runs = rounded.as_ref().map_or(runs, |run| run);
        if let Some(items) = self.recent[topology as usize].get(runs) {
            return (items.clone(), false);
        }
        if self.bytes >= GENERATION_BYTES {
            (self.earlier, self.bytes) = (std::mem::take(&mut self.recent), 0);
        }
        let kept = self.earlier[topology as usize].remove(runs);
        let is_new = kept.is_none();
        let items = kept.unwrap_or_else(|| {
            let mut words = Vec::new();
            runs.iter().for_each(|run| topology.append(run.part, |n| run.first as u32 + n, &mut words));
            self.pages.keep(bytemuck::cast_slice(&words).to_vec(), size_of::<u32>())
        });
        self.bytes += items.size + size_of_val(runs) + ENTRY_BYTES;
        self.recent[topology as usize].insert(runs.into(), items.clone());
        (items, is_new)
    }
}
