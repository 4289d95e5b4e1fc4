//! Passes that make the universe smaller and bring it to 0.

use super::draft::Preserve;
use super::{Progress, Shrinker};
use crate::drivers::Placement;
use crate::event::Universe;
use crate::trace::Trace;

impl Shrinker<'_> {
    /// Tries the sizes at which faults tend to start, smallest first, then bisects. A long trace
    /// can afford only the bisection.
    pub(super) fn lower_n(&mut self) -> Progress {
        let read = |trace: &Trace| Some(trace.universe().n() as i64);
        let (now, is_long) = (read(&self.best.trace), self.length() > self.budget());
        let near_powers_of_two = (4..=24).flat_map(|power| (1 << power) - 1..=(1 << power) + 1);
        let smaller = (1..=14)
            .chain(near_powers_of_two)
            .take_while(|&it| Some(it) < now && !is_long);
        self.lower(smaller, read, |shrinker, n| shrinker.try_n(n as usize))
    }

    /// The smaller universe keeps the least value of the present one, or its greatest.
    fn try_n(&mut self, n: usize) -> Progress {
        let now = self.best.trace.universe();
        let top = now.hi().saturating_sub(n as i64 - 1);
        let across_zero = Some(Placement::Across(0)).filter(|_| now.lo() < 0 && 0 <= now.hi());
        let placements = [
            Some(Placement::From(now.lo())),
            Some(Placement::From(top)).filter(|_| now.lo() != 0),
            across_zero,
        ];
        let universes: Vec<_> = placements
            .into_iter()
            .flatten()
            .map(|placement| placement.universe(n, &self.declaration))
            .collect();
        self.try_universes(&universes, &Preserve::ALL)
    }

    pub(super) fn move_toward_zero(&mut self) -> Progress {
        let universe = self.best.trace.universe();
        let mut improved = false;
        for start in self.declaration.every_start(universe) {
            improved |= self.try_draft(&self.draft.with(0, start), &Preserve::IN_PLACE)?;
        }
        let try_lo = |shrinker: &mut Self, lo| {
            let moved = Placement::From(lo)
                .universe(shrinker.best.trace.universe().n(), &shrinker.declaration);
            shrinker.try_universes(&[moved], &[Preserve::Offset, Preserve::Rank])
        };
        let landmarks = landmarks_below(universe.lo(), universe.n());
        Ok(improved | self.lower(landmarks, |it| Some(it.universe().lo()), try_lo)?)
    }

    fn try_universes(&mut self, universes: &[Universe], ways: &[Preserve]) -> Progress {
        let (draft, declaration) = (self.draft.clone(), self.declaration.clone());
        let moves = universes
            .iter()
            .flat_map(|&universe| ways.iter().map(move |&preserve| (universe, preserve)));
        self.try_each(
            moves.filter_map(|(universe, preserve)| {
                draft.moved_to(universe, preserve, &declaration)
            }),
        )
    }
}

/// Numbers nearer to 0 than `current` at which faults tend to start, nearest first. `span` is the
/// length of a run of values that would start there.
pub(super) fn landmarks_below(current: i64, span: usize) -> Vec<i64> {
    let edges = [7, 8, 15, 16, 31, 32]
        .into_iter()
        .map(|power| 1i64 << power);
    let edges = edges.flat_map(|edge| {
        [
            edge - span as i64,
            edge - span as i64 + 1,
            edge,
            -edge,
            -edge - 1,
        ]
    });
    let mut landmarks: Vec<i64> = [0, 1, -1, 2, -2].into_iter().chain(edges).collect();
    landmarks.retain(|landmark| landmark.unsigned_abs() < current.unsigned_abs());
    landmarks.sort_by_key(|landmark| landmark.unsigned_abs());
    landmarks
}
