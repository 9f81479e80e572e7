//! Moves each batch back to an earlier one with the same state, if it overlaps nothing between.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::footprint::{Footprints, Grid};
use super::{DrawState, Recording};
use crate::rect::Rect;

/// A batch with more vertices is taken to cover everything, unmeasured. That takes in any part of a
/// long strip, which must stay the last before its next part for the stipple's sake.
const MEASURED_VERTICES: usize = 200;

/// Neighbouring batches, on their way to being fewer.
#[derive(Default)]
pub(super) struct Groups {
    /// For each cell, the last group that drew there.
    grid: Grid<u16>,
    states: Vec<DrawState>,
    /// For each group, the one before it with the same state.
    earlier_alike: Vec<Option<u16>>,
    latest: FxHashMap<DrawState, u16>,
    /// A group, and runs that it draws.
    pieces: Vec<(u16, Range<u32>)>,
}

impl Groups {
    /// Takes the next batch, which draws into a framebuffer of `size`.
    pub fn add(&mut self, recording: &Recording, state: DrawState, runs: Range<u32>, size: [u32; 2]) {
        if self.states.is_empty() {
            self.grid.reset(size);
        }
        let all = &recording.runs[runs.start as usize..runs.end as usize];
        let vertices = all[0].first..all[all.len() - 1].vertices().end;
        let area = match vertices.len() > MEASURED_VERTICES {
            true => Rect::new([0, 0], size),
            false => Footprints::new(recording, &state).area(vertices.map(|vertex| vertex as u32)),
        };
        let beneath = self.grid.rows(area).filter_map(|row| row.iter().copied().max()).max();
        let latest = self.latest.get(&state).copied();
        let alike = std::iter::successors(latest, |&group| self.earlier_alike[usize::from(group)]);
        let group = alike.take_while(|&group| Some(group) >= beneath).last().unwrap_or_else(|| {
            let group = self.states.len() as u16;
            self.states.push(state);
            self.earlier_alike.push(latest);
            self.latest.insert(state, group);
            group
        });
        self.grid.rows(area).for_each(|row| row.fill(group));
        self.pieces.push((group, runs));
    }

    /// Gives `draw` each group's state and runs, in order, and starts afresh.
    pub fn drain(&mut self, mut draw: impl FnMut(DrawState, &mut dyn Iterator<Item = u32>)) {
        if self.pieces.is_empty() {
            return;
        }
        self.pieces.sort_unstable_by_key(|(group, runs)| u64::from(*group) << 32 | u64::from(runs.start));
        for pieces in self.pieces.chunk_by(|one, other| one.0 == other.0) {
            draw(
                self.states[usize::from(pieces[0].0)],
                &mut pieces.iter().flat_map(|(_, runs)| runs.clone()),
            );
        }
        self.pieces.clear();
        self.states.clear();
        self.earlier_alike.clear();
        self.latest.clear();
    }
}
