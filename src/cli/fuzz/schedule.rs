//! Shares the time among the targets.

use std::time::Duration;

/// A long night goes round often, so that an interrupted one has still run every target.
const LONGEST_TURN: Duration = Duration::from_secs(600);

#[derive(Clone, Default)]
pub(super) struct TargetStats {
    pub(super) executions: u64,
    /// Time-outs that were no hang.
    pub(super) stalls: u64,
    /// With the turns under way counted in full.
    pub(super) time: Duration,
    /// Why it gets no more turns.
    pub(super) retired: Option<String>,
    turns: u64,
}

pub(super) struct Schedule {
    pub(super) stats: Vec<TargetStats>,
    turn: Duration,
}

impl Schedule {
    pub(super) fn new(targets: usize, budget: Duration) -> Self {
        Self {
            stats: vec![TargetStats::default(); targets],
            turn: (budget / targets as u32).min(LONGEST_TURN),
        }
    }

    /// The target that has had the least time, and how long it gets. Each gets one turn even if no
    /// time is `left`.
    pub(super) fn start_turn(&mut self, left: Duration) -> Option<(usize, Duration)> {
        let (index, stats) = (self.stats.iter_mut().enumerate())
            .filter(|(_, stats)| stats.retired.is_none())
            .filter(|(_, stats)| stats.turns == 0 || left >= Duration::from_secs(1))
            .min_by_key(|(_, stats)| (stats.turns > 0, stats.time))?;
        let time = self.turn.min(left);
        stats.turns += 1;
        stats.time += time;
        Some((index, time))
    }

    pub(super) fn end_turn(&mut self, index: usize, granted: Duration, taken: Duration) {
        let stats = &mut self.stats[index];
        stats.time = stats.time - granted + taken;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: Duration = Duration::from_secs(60);

    fn next(schedule: &mut Schedule, left: Duration) -> Option<usize> {
        schedule.start_turn(left).map(|(index, _)| index)
    }

    #[test]
    fn targets_take_turns_and_one_that_crashed_early_goes_on() {
        let mut schedule = Schedule::new(3, 3 * MINUTE);
        assert_eq!(schedule.start_turn(3 * MINUTE), Some((0, MINUTE)));
        assert_eq!(next(&mut schedule, 3 * MINUTE), Some(1));
        schedule.end_turn(1, MINUTE, MINUTE / 60);
        assert_eq!(next(&mut schedule, 3 * MINUTE), Some(2));
        assert_eq!(schedule.start_turn(MINUTE / 2), Some((1, MINUTE / 2)));
        schedule.stats[1].retired = Some("broken".into());
        assert_eq!(next(&mut schedule, MINUTE), Some(0));
    }

    #[test]
    fn every_target_runs_once_however_short_the_night() {
        let mut schedule = Schedule::new(2, MINUTE);
        let turns = std::iter::from_fn(|| next(&mut schedule, Duration::ZERO));
        assert_eq!(Vec::from_iter(turns), [0, 1]);
    }
}
