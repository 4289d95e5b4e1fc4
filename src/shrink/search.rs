//! Passes that enumerate short traces, to find those that no edit of the present one leads to.

use super::{Complexity, Progress, Shrinker, cost};
use crate::drivers::exhaustive::{sequences, starts};
use crate::subject::{Declaration, Reach};
use crate::trace::{Step, Trace};

const SMALL_N: usize = 4;
const MAX_EVENTS: usize = 12;

impl Shrinker<'_> {
    pub(super) fn search_small_universes(&mut self) -> Progress {
        self.search(&self.declaration.clone(), None, self.budget() / 8)
    }

    /// Looks deep among the events that the trace has, then wide among all.
    pub(super) fn search_shorter(&mut self) -> Progress {
        let trace = self.best.trace.clone();
        let in_use = self
            .declaration
            .restricted(|event| trace.steps().iter().any(|step| step.event() == event));
        for menu in [in_use.guarded(), in_use, self.declaration.clone()] {
            if self.search(&menu, Some(&trace.steps()[0]), self.budget())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn budget(&self) -> usize {
        if self.reach() == Reach::InProcess {
            200_000
        } else {
            8000
        }
    }

    /// Tries traces by length, then by N, from the small universes and from `own_start`.
    fn search(&mut self, menu: &Declaration, own_start: Option<&Step>, budget: usize) -> Progress {
        let universe = self.best.trace.universe();
        let mut groups: Vec<Vec<Step>> = (1..=SMALL_N.min(menu.largest_n()))
            .map(|n| starts(n, menu, universe.lo() != 0))
            .collect();
        groups.extend(own_start.map(|start| vec![start.clone()]));
        let mut spent = 0;
        for events in 0..self.length().min(MAX_EVENTS) {
            for group in &groups {
                // One wide group must not use up what the longer traces of a narrow one need.
                let mut candidates = enumerate(group, events, menu, budget / 4);
                spent += candidates.iter().map(cost).sum::<usize>();
                candidates.sort_by_cached_key(Complexity::of);
                if self.try_each(candidates)? {
                    return Ok(true);
                }
                if spent >= budget {
                    return Ok(false);
                }
            }
        }
        Ok(false)
    }
}

/// Traces of `events` steps after each of `starts`, as many as `budget` pays for.
fn enumerate(starts: &[Step], events: usize, menu: &Declaration, budget: usize) -> Vec<Trace> {
    let (mut traces, mut steps, mut spent) = (Vec::new(), Vec::new(), 0);
    for step in starts
        .iter()
        .flat_map(|start| sequences(start, events, menu).steps())
    {
        if step.event().starts() {
            steps.clear();
        }
        steps.push(step);
        if steps.len() == events + 1 {
            let trace = Trace::generated(steps.clone());
            spent += cost(&trace);
            if spent > budget {
                break;
            }
            traces.push(trace);
        }
    }
    traces
}
