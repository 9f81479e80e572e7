//! Readies a recording for a device whose queries say only whether any sample passed.
//!
//! A counted draw gets a further attachment, the tally plane, where the blender adds 1 for each sample
//! that passes. A query has one of its channels, so a sum over the plane serves four.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::key::Features;
use super::{Command, Draw, Recording};
use crate::abilities::Abilities;
use crate::error::warn_once;
use crate::rect::Rect;

pub(crate) const CHANNELS: usize = 4;

/// Adds each channel of the tally plane to its counter, and empties the plane.
pub(crate) struct Sum {
    /// Nothing was drawn outside it.
    pub area: Rect,
    pub counters: ArrayVec<Arc<AtomicU64>, CHANNELS>,
}

/// Replaces each `Command::Count` of an assembled recording by pipelines that tally, and `Command::Sum`s.
pub(crate) fn count_by_tallies(recording: &mut Recording, device: &Abilities) {
    let Recording { commands, pipelines, dynamics, .. } = recording;
    let is_full = Vec::from_iter(pipelines.iter().map(|key| !device.has_room_for(key.shader.outputs, 1)));
    let mut is_used = is_full.clone();
    let mut is_counting = false;
    for command in &*commands {
        match command {
            Command::Count(counter) => is_counting = counter.is_some(),
            Command::Draw(draw) => is_used[draw.state.pipeline as usize] |= !is_counting,
            _ => {}
        }
    }
    let (mut counter, mut sum, mut variants) = (None, None::<Box<Sum>>, FxHashMap::default());
    for mut command in std::mem::take(commands) {
        match (&mut command, &counter) {
            (Command::Count(next), _) => {
                counter = next.take();
                continue;
            }
            (Command::Attach(_), _) => commands.extend(sum.take().map(Command::Sum)),
            (Command::Draw(Draw { state, .. }), Some(_)) if is_full[state.pipeline as usize] => {
                warn_once!("this device cannot count the samples of a draw into so many colour buffers");
            }
            (Command::Draw(Draw { state, .. }), Some(counter)) => {
                let has_channel =
                    |sum: &Sum| sum.counters.last().is_some_and(|last| Arc::ptr_eq(last, counter));
                commands
                    .extend(sum.take_if(|sum| sum.counters.is_full() && !has_channel(sum)).map(Command::Sum));
                let area = dynamics[state.dynamic as usize].scissor;
                let sum = sum.get_or_insert_with(|| Box::new(Sum { area, counters: ArrayVec::new() }));
                sum.area = sum.area.union(area);
                if !has_channel(sum) {
                    sum.counters.push(counter.clone());
                }
                let (plain, channel) = (state.pipeline as usize, sum.counters.len() as u8 - 1);
                state.pipeline = *variants.entry((plain, channel)).or_insert_with(|| {
                    let mut key = pipelines[plain];
                    key.shader.features |= Features::TALLY;
                    key.fixed.tally_channel = channel;
                    // A key that no draw uses would be built for nothing.
                    if std::mem::replace(&mut is_used[plain], true) {
                        pipelines.push(key);
                        return pipelines.len() as u32 - 1;
                    }
                    pipelines[plain] = key;
                    plain as u32
                });
            }
            _ => {}
        }
        commands.push(command);
    }
    commands.extend(sum.map(Command::Sum));
}
