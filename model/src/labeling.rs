//! The labeling procedure that `why3/labeling.mlw` proves, function by function, on abstract sets.
//!
//! A checkpoint is a copy of the sets, since the proof shows that putting the sizes back gives
//! those. Unlike the machines, this has preconditions, and may panic where one is broken.

use crate::Set;

/// The domain of each variable.
pub type Store = Vec<Set>;

/// `x` is a variable with two values or more.
pub fn unfixed(s: &[Set], x: usize) -> bool {
    s.get(x).is_some_and(|d| d.len() > 1)
}

/// Some domain is empty.
pub fn failed(s: &[Set]) -> bool {
    s.iter().any(Set::is_empty)
}

/// Every domain has one value.
pub fn all_fixed(s: &[Set]) -> bool {
    s.iter().all(|d| d.len() == 1)
}

/// `a` gives each variable a value of its domain.
pub fn within(a: &[i64], s: &[Set]) -> bool {
    a.len() == s.len() && a.iter().zip(s).all(|(&v, d)| d.contains(v))
}

/// The values of a store that is [`all_fixed`].
pub fn values(s: &[Set]) -> Vec<i64> {
    s.iter().filter_map(Set::min).collect()
}

/// No domain has gained a member.
pub fn narrows(before: &[Set], after: &[Set]) -> bool {
    after.len() == before.len() && after.iter().zip(before).all(|(a, b)| a.minus(b).is_empty())
}

/// The least `x` that is [`unfixed`].
pub fn first_unfixed(s: &[Set]) -> Option<usize> {
    (0..s.len()).find(|&x| unfixed(s, x))
}

/// What the proof assumes of each reply of `propagate`. `solutions` lists them all.
pub fn propagates(solutions: &[Vec<i64>], before: &[Set], reply: &(bool, Store)) -> bool {
    let (accepted, after) = (reply.0, &reply.1);
    narrows(before, after)
        && (solutions.iter()).all(|a| !within(a, before) || (accepted && within(a, after)))
        && (!accepted || !all_fixed(after) || solutions.contains(&values(after)))
}

/// What the proof assumes of each reply of `choose`.
pub fn chooses(s: &[Set], reply: Option<usize>) -> bool {
    reply.is_none_or(|x| unfixed(s, x))
}

struct Decision {
    before: Store,
    variable: usize,
    value: i64,
}

#[derive(PartialEq)]
enum Progress {
    NotStarted,
    AtSolution,
    Finished,
}

/// A search under way. The first argument of each callback counts the earlier calls of both.
pub struct Search<P, C> {
    propagate: P,
    choose: C,
    root: Store,
    store: Store,
    decisions: Vec<Decision>,
    progress: Progress,
    calls: usize,
}

impl<P, C> Search<P, C>
where
    P: Fn(usize, &[Set], Option<usize>) -> (bool, Store),
    C: Fn(usize, &[Set]) -> Option<usize>,
{
    /// The replies of the callbacks must meet [`propagates`] and [`chooses`].
    pub fn start(s: Store, propagate: P, choose: C) -> Self {
        Self {
            propagate,
            choose,
            root: s.clone(),
            store: s,
            decisions: Vec::new(),
            progress: Progress::NotStarted,
            calls: 0,
        }
    }

    fn chosen(&mut self, first: usize) -> usize {
        let choice = (self.choose)(self.calls, &self.store);
        self.calls += 1;
        choice.unwrap_or(first)
    }

    fn decide(&mut self, variable: usize) {
        let value = self.store[variable].min().expect("it is unfixed");
        self.decisions.push(Decision {
            before: self.store.clone(),
            variable,
            value,
        });
        self.store[variable] = Set::from([value]);
    }

    fn refute_latest_decision(&mut self) -> Option<usize> {
        let d = self.decisions.pop()?;
        self.store = d.before;
        self.store[d.variable] = self.store[d.variable].minus(&Set::from([d.value]));
        Some(d.variable)
    }

    fn accepts(&mut self, narrowed: Option<usize>) -> bool {
        let (verdict, after) = (self.propagate)(self.calls, &self.store, narrowed);
        self.calls += 1;
        self.store = after;
        verdict && !failed(&self.store)
    }

    fn resume(&mut self) -> bool {
        let not_started = self.progress == Progress::NotStarted;
        self.progress = Progress::Finished;
        not_started && !failed(&self.store) && self.accepts(None)
    }

    /// Ends the search, finished or not, and gives the domains that it leaves.
    pub fn drop(self) -> Store {
        self.root
    }
}

impl<P, C> Iterator for Search<P, C>
where
    P: Fn(usize, &[Set], Option<usize>) -> (bool, Store),
    C: Fn(usize, &[Set]) -> Option<usize>,
{
    type Item = Vec<i64>;

    fn next(&mut self) -> Option<Vec<i64>> {
        if self.progress == Progress::Finished {
            return None;
        }
        let mut consistent = self.resume();
        loop {
            let narrowed = if !consistent {
                self.refute_latest_decision()?
            } else if let Some(first) = first_unfixed(&self.store) {
                let variable = self.chosen(first);
                self.decide(variable);
                variable
            } else {
                self.progress = Progress::AtSolution;
                return Some(values(&self.store));
            };
            consistent = self.accepts(Some(narrowed));
        }
    }
}
