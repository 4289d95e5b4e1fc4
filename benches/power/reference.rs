//! What the baseline and the search for minima share: a `BTreeSet` that takes steps, and a way to
//! start a set of the catalogue. Nothing here uses sparsecheck's judge.

use std::collections::BTreeSet;

use sparsecheck::catalog::{Entry, Exposure, Specimen};
use sparsecheck::{Event, Step, Subject};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub lo: i64,
    pub hi: i64,
    pub set: BTreeSet<i64>,
    pub saved: Vec<BTreeSet<i64>>,
}

/// An entry declares either every event, unguarded, over `i32`, or only the paper's, guarded, from 0.
pub fn has_every_event(entry: &'static Entry) -> bool {
    entry
        .target(Exposure::Whole)
        .declaration()
        .has(Event::Insert)
}

impl Reference {
    pub fn start(step: &Step) -> Self {
        let set: BTreeSet<i64> = match step {
            Step::Init(universe) => universe.values().collect(),
            Step::InitWith(values) => values.iter().copied().collect(),
            _ => unreachable!("`{step}` does not start a set"),
        };
        Self {
            lo: *set.first().unwrap(),
            hi: *set.last().unwrap(),
            set,
            saved: Vec::new(),
        }
    }

    pub fn allows(&self, step: &Step, unguarded: bool) -> bool {
        match step {
            Step::Remove(value) | Step::Bind(value) => unguarded || self.set.contains(value),
            Step::Insert(value) => self.saved.is_empty() && (self.lo..=self.hi).contains(value),
            Step::Restore => !self.saved.is_empty(),
            _ => true,
        }
    }

    pub fn apply(&mut self, step: &Step) {
        match step {
            Step::Remove(value) => drop(self.set.remove(value)),
            Step::Bind(value) => self.set.retain(|member| member == value),
            Step::RemoveBelow(bound) => self.set.retain(|member| member >= bound),
            Step::RemoveAbove(bound) => self.set.retain(|member| member <= bound),
            Step::Intersect(values) => self.set.retain(|member| values.contains(member)),
            Step::Clear => self.set.clear(),
            Step::Insert(value) => drop(self.set.insert(*value)),
            Step::Save => self.saved.push(self.set.clone()),
            Step::Restore => self.set = self.saved.pop().unwrap(),
            _ => unreachable!("`{step}` starts a set"),
        }
    }

    /// Whether every query that `view` has gives the `BTreeSet`'s answer.
    pub fn agrees_with(&self, set: &Specimen, view: Exposure) -> bool {
        let iterates = || {
            let mut values = set.values().to_vec();
            values.sort_unstable();
            values
                .into_iter()
                .map(i64::from)
                .eq(self.set.iter().copied())
        };
        let contains = || {
            (self.lo..=self.hi).all(|value| set.contains(value as i32) == self.set.contains(&value))
        };
        let ends = self.set.first().zip(self.set.last());
        let bounds = ends.map(|(&least, &greatest)| (least as i32, greatest as i32));
        set.size() == self.set.len()
            && match view {
                Exposure::Live => iterates(),
                Exposure::Members => contains(),
                _ => iterates() && contains() && set.bounds() == bounds,
            }
    }
}

pub fn start(entry: &'static Entry, step: &Step) -> Specimen {
    match step {
        Step::Init(universe) => entry.init(*universe),
        Step::InitWith(values) => entry.init_with(values),
        _ => unreachable!("`{step}` does not start a set"),
    }
}
