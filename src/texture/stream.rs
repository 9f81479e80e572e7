//! Tells a stream of pictures, such as a video, from a texture's lasting contents.
//!
//! A stream goes straight to the GPU, with no copy on the host. If the device is lost, the next
//! picture takes its place.

use std::time::Duration;

use web_time::Instant;

use crate::record::pixels::Staged;

/// Updates of one region that come before those of a stream, and the longest time between two.
const LEAD_IN: u32 = 3;
const PATIENCE: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(super) struct Stream {
    /// The origin, size and time of the last large update.
    last: Option<([u32; 3], [u32; 3], Instant)>,
    repeats: u32,
}

impl Stream {
    /// Takes note of an update, and says whether it is a part of a stream.
    pub fn continues(&mut self, origin: [u32; 3], size: [u32; 3], now: impl FnOnce() -> Instant) -> bool {
        if size[2] > 1 || !Staged::is_worthwhile([size[0], size[1]]) {
            return false;
        }
        let now = now();
        let last = self.last.replace((origin, size, now));
        let repeats = last.is_some_and(|last| (last.0, last.1) == (origin, size) && now - last.2 <= PATIENCE);
        self.repeats = if repeats { self.repeats.saturating_add(1) } else { 0 };
        self.repeats >= LEAD_IN
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_quick_updates_of_one_large_region_are_a_stream() {
        let start = Instant::now();
        let fourth_and_fifth = |side: u32, step: u32, period: u32| {
            let mut stream = Stream::default();
            let time = |n: u32| start + Duration::from_millis((n * period).into());
            let answers =
                [0, 1, 2, 3, 4].map(|n| stream.continues([n * step, 0, 0], [side, side, 1], || time(n)));
            assert_eq!(answers[..3], [false; 3]);
            [answers[3], answers[4]]
        };
        assert_eq!(fourth_and_fifth(256, 0, 40), [true; 2]);
        assert_eq!(fourth_and_fifth(256, 256, 40), [false; 2], "tiles of an atlas");
        assert_eq!(fourth_and_fifth(256, 0, 1000), [false; 2], "a slide show");
        assert_eq!(fourth_and_fifth(16, 0, 40), [false; 2], "a glyph");
    }
}
