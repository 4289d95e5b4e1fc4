//! What the baseline and the search for minima share: a `BTreeMap` that takes steps. Nothing
//! here uses sparsecheck's judge.

use std::collections::BTreeMap;

use sparsecheck::catalog::{Entry, Exposure, Specimen};
use sparsecheck::{Answer, Event, Step, Subject};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub lo: i64,
    pub hi: i64,
    /// Each member with its payload.
    pub set: BTreeMap<i64, i64>,
    pub saved: Vec<BTreeMap<i64, i64>>,
}

/// What an entry declares.
#[derive(Clone, Copy, PartialEq)]
pub enum Menu {
    /// The paper's events, guarded, from 0.
    Paper,
    /// Every event of a domain, unguarded, over `i32`.
    Domain,
    /// A classic map's, unguarded, from 0.
    Map,
}

impl Menu {
    pub fn of(entry: &'static Entry) -> Self {
        let target = entry.target(Exposure::Whole);
        match [Event::Put, Event::Insert].map(|event| target.declaration().has(event)) {
            [true, _] => Self::Map,
            [_, true] => Self::Domain,
            _ => Self::Paper,
        }
    }
}

impl Reference {
    pub fn start(step: &Step) -> Self {
        let (members, (lo, hi)) = match step {
            Step::Init(universe) => (universe.values().collect(), universe.values().into_inner()),
            Step::InitEmpty(universe) => (Vec::new(), universe.values().into_inner()),
            Step::InitWith(values) => {
                let ends = values
                    .iter()
                    .copied()
                    .min()
                    .zip(values.iter().copied().max());
                (values.clone(), ends.unwrap())
            }
            _ => unreachable!("`{step}` does not start a set"),
        };
        let (set, saved) = (
            members.into_iter().map(|key| (key, 0)).collect(),
            Vec::new(),
        );
        Self { lo, hi, set, saved }
    }

    pub fn allows(&self, step: &Step, menu: Menu) -> bool {
        match step {
            Step::Remove(value) | Step::Bind(value) => {
                menu != Menu::Paper || self.set.contains_key(value)
            }
            Step::Insert(value) | Step::Put([value, _]) => {
                self.saved.is_empty() && (self.lo..=self.hi).contains(value)
            }
            Step::Restore => !self.saved.is_empty(),
            _ => true,
        }
    }

    pub fn apply(&mut self, step: &Step) {
        match step {
            Step::Remove(value) => drop(self.set.remove(value)),
            Step::Bind(value) => self.set.retain(|member, _| member == value),
            Step::RemoveBelow(bound) => self.set.retain(|member, _| member >= bound),
            Step::RemoveAbove(bound) => self.set.retain(|member, _| member <= bound),
            Step::Intersect(values) => self.set.retain(|member, _| values.contains(member)),
            Step::Clear => self.set.clear(),
            Step::Insert(value) => _ = self.set.entry(*value).or_insert(0),
            Step::Put([key, payload]) => drop(self.set.insert(*key, *payload)),
            Step::Sort | Step::Contains(_) => {}
            Step::Save => self.saved.push(self.set.clone()),
            Step::Restore => self.set = self.saved.pop().unwrap(),
            _ => unreachable!("`{step}` starts a set"),
        }
    }

    /// Takes `step` on `set`, which was in this state, and says whether the call did as it should.
    pub fn call(&self, step: &Step, set: &mut Specimen, view: Exposure) -> bool {
        let answer = set.answer(step);
        let right = match step {
            Step::Sort => return view == Exposure::Members || set.values().is_sorted(),
            Step::Contains(key) | Step::Remove(key) => self.set.contains_key(key),
            Step::Insert(key) | Step::Put([key, _]) => !self.set.contains_key(key),
            _ => return true,
        };
        answer == Answer::NONE || answer == right.into()
    }

    /// Whether every query that `view` has gives the `BTreeMap`'s answer.
    pub fn agrees_with(&self, set: &Specimen, view: Exposure) -> bool {
        let pair = |(key, payload): (i32, i32)| (i64::from(key), i64::from(payload));
        let iterates = || {
            let mut entries = Vec::from_iter(set.entries().into_iter().map(pair));
            entries.sort_unstable();
            entries
                .into_iter()
                .eq(self.set.iter().map(|(&key, &payload)| (key, payload)))
        };
        let finds =
            |key: i64| set.payload(key as i32).map(i64::from) == self.set.get(&key).copied();
        let contains = || (self.lo..=self.hi).all(finds);
        let ends = self.set.keys().next().zip(self.set.keys().next_back());
        let bounds = ends.map(|(&least, &greatest)| (least as i32, greatest as i32));
        set.size() == self.set.len()
            && match view {
                Exposure::Live => iterates(),
                Exposure::Members => contains(),
                _ => iterates() && contains() && set.bounds() == bounds,
            }
    }
}
