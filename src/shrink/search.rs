//! Passes that enumerate short traces, to find those that no edit of the present one leads to.
//! While that has quiet steps, they are looked at only at their ends.

use super::{Complexity, Progress, Shrinker};
use crate::drivers::exhaustive::{sequences, starts};
use crate::drivers::{Placement, step_cost};
use crate::event::{Call, Events};
use crate::lockstep::TestCase;
use crate::subject::{Declaration, Location};
use crate::trace::Trace;

const SMALL_N: usize = 4;
const MAX_EVENTS: usize = 12;

impl Shrinker<'_> {
    pub(super) fn search_small_universes(&mut self) -> Progress {
        let allowed = self.declaration.clone();
        self.search(&allowed, &self.small_starts(&allowed), self.budget() / 8)
    }

    /// Looks deep among the events that the trace has, then wide among all.
    pub(super) fn search_shorter(&mut self) -> Progress {
        let trace = &self.best.trace;
        // One value more can save steps, which count first.
        let larger = Placement::From(trace.universe().lo())
            .universe(trace.universe().n() + 1, &self.declaration);
        let own_starts = [
            vec![trace.calls()[0].clone()],
            self.declaration.every_start(larger),
        ];
        for allowed in self.declarations() {
            let mut groups = self.small_starts(&allowed);
            groups.extend(own_starts.iter().filter(|_| larger.n() > SMALL_N).cloned());
            // A few events on a few values can be searched to the end.
            let is_narrow = allowed != self.declaration && self.complexity.turns <= 2 * SMALL_N;
            let budget = self.budget() * if is_narrow { 8 } else { 1 };
            if self.search(&allowed, &groups, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries the traces of the same length and N, simplest first.
    pub(super) fn search_alike(&mut self) -> Progress {
        let (universe, length) = (self.best.trace.universe(), self.length());
        if universe.n() > SMALL_N || length > SMALL_N {
            return Ok(false);
        }
        for allowed in self.declarations() {
            let starts = starts(universe.n(), &allowed, universe.lo() != 0);
            let calls = all_calls(starts, length - 1, &allowed, self.is_quiet());
            let traces = Trace::split(calls.take(self.budget() / 16));
            let mut candidates = Vec::from_iter(traces.filter(|it| it.len() == length));
            candidates.sort_by_cached_key(Complexity::of);
            if self.try_each(candidates)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What one pass may spend, in steps on a small universe.
    pub(super) fn budget(&self) -> usize {
        if self.location() == Location::InProcess {
            24_000
        } else {
            8000
        }
    }

    fn declarations(&self) -> Vec<Declaration> {
        let steps = self.best.trace.calls();
        let in_use = self.declaration.restricted(|operation| {
            operation.is(Events::STARTS) || steps.iter().any(|step| step.calls(operation))
        });
        let mut declarations = vec![in_use.guarded(), in_use, self.declaration.clone()];
        declarations.dedup();
        declarations
    }

    /// A group of starts for each small N.
    fn small_starts(&self, allowed: &Declaration) -> Vec<Vec<Call>> {
        let everywhere = self.best.trace.universe().lo() != 0;
        (allowed.min_n..=SMALL_N.clamp(allowed.min_n, allowed.largest_n()))
            .map(|n| starts(n, allowed, everywhere))
            .collect()
    }

    /// Tries traces by length, then by group, as long as they are shorter or on a smaller universe.
    fn search(&mut self, allowed: &Declaration, groups: &[Vec<Call>], budget: usize) -> Progress {
        let (best, mut spent) = ((self.complexity.turns, self.best.trace.universe().n()), 0);
        for events in 0..best.0.min(MAX_EVENTS) {
            for group in groups {
                let n = group[0].universe().expect("it starts a set").n();
                if (events + 1, n) >= best {
                    continue;
                }
                self.check_limits()?;
                // One wide group must not use up what the longer traces of a narrow one need.
                let traces = (budget / 4 / step_cost(n) / (events + 1)).max(1) as u64;
                let traces = traces.min(self.limits.candidates - self.candidates) as usize;
                let (group, allowed, quiet) = (group.clone(), allowed.clone(), self.is_quiet());
                let (steps, improved) = self.run_case(TestCase::new(move || {
                    all_calls(group.clone(), events, &allowed, quiet).take(traces * (events + 1))
                }))?;
                self.candidates += steps.div_ceil(events as u64 + 1);
                spent += steps as usize * step_cost(n);
                if improved || spent >= budget {
                    return Ok(improved);
                }
            }
        }
        Ok(false)
    }
}

/// The traces of `events` steps after each of `starts`, end to end.
fn all_calls(
    starts: Vec<Call>,
    events: usize,
    allowed: &Declaration,
    quiet: bool,
) -> impl Iterator<Item = Call> + use<> {
    let allowed = allowed.clone();
    let calls = move |start| sequences(&start, events, &allowed, quiet).calls();
    starts.into_iter().flat_map(calls)
}
