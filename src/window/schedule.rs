//! When to draw. Waiting for the display is not enough, as some presenting never waits.

use std::time::{Duration, Instant};

/// For a display that does not give its refresh rate.
const USUAL_MILLIHERTZ: u32 = 60_000;

pub(super) struct Schedule {
    pub has_surface: bool,
    pub is_occluded: bool,
    /// In pixels. Some systems minimise a window to 0 by 0.
    pub size: (u32, u32),
    period: Duration,
    due: Instant,
}

impl Schedule {
    pub fn new(now: Instant) -> Self {
        Self { has_surface: false, is_occluded: false, size: (0, 0), period: period(None), due: now }
    }

    pub fn set_refresh_rate(&mut self, millihertz: Option<u32>) {
        self.period = period(millihertz);
    }

    /// When the next frame is due, unless nobody could see it.
    pub fn due(&self) -> Option<Instant> {
        let has_area = self.size.0 > 0 && self.size.1 > 0;
        (self.has_surface && !self.is_occluded && has_area).then_some(self.due)
    }

    /// Notes a frame that starts `now`. Slight lateness keeps the beat, and frames that were missed
    /// are not made up.
    pub fn advance(&mut self, now: Instant) {
        let on_the_beat = self.due + self.period;
        self.due = if on_the_beat > now { on_the_beat } else { now + self.period };
    }
}

fn period(millihertz: Option<u32>) -> Duration {
    Duration::from_secs(1000) / millihertz.filter(|&rate| rate >= 1000).unwrap_or(USUAL_MILLIHERTZ)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A visible window on a display that refreshes every 20 ms.
    fn visible(now: Instant) -> Schedule {
        let mut schedule = Schedule { has_surface: true, size: (4, 3), ..Schedule::new(now) };
        schedule.set_refresh_rate(Some(50_000));
        schedule
    }

    #[test]
    fn frames_keep_the_beat_and_missed_ones_are_not_made_up() {
        let start = Instant::now();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        let mut schedule = visible(start);
        for (drawn, next) in [(0, 20), (23, 40), (505, 525), (525, 545)] {
            schedule.advance(at(drawn));
            assert_eq!(schedule.due(), Some(at(next)));
        }
    }

    #[test]
    fn no_frame_is_due_while_minimised_covered_or_suspended() {
        let now = Instant::now();
        assert_eq!(visible(now).due(), Some(now));
        assert_eq!(Schedule { size: (0, 0), ..visible(now) }.due(), None);
        assert_eq!(Schedule { size: (4, 0), ..visible(now) }.due(), None);
        assert_eq!(Schedule { is_occluded: true, ..visible(now) }.due(), None);
        assert_eq!(Schedule { has_surface: false, ..visible(now) }.due(), None);
    }

    #[test]
    fn a_refresh_rate_of_zero_is_an_unknown_one() {
        assert_eq!(period(Some(0)), Duration::from_secs(1) / 60);
    }
}
