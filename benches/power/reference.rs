//! What the baseline and the search for minima share: `BTreeMap`s that take steps. Nothing
//! here uses sparsecheck's judge.

use std::collections::{BTreeMap, BTreeSet};

use sparsecheck::catalog::{CatalogSet, Entry, Exposure};
use sparsecheck::{Answer, Check, Event, Step, Subject};

use crate::methods::{self, Kind, Method};

/// Each member with its payload.
type Members = BTreeMap<i64, i64>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub lo: i64,
    pub hi: i64,
    first: Members,
    pub sets: Vec<Members>,
    pub current: usize,
    pub saved: Vec<Vec<Members>>,
    /// The keys that an operation has put.
    issued: BTreeSet<i64>,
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
    /// A solver's store, whose domains fail when they are emptied.
    Trailing,
    /// A store of maps that undoes anything.
    Copying,
    /// One set that undoes growth.
    Growing,
    /// A slot map's own methods.
    Slots,
    /// A component store's.
    Components,
}

impl Menu {
    pub fn of(entry: &'static Entry) -> Self {
        let target = entry.target(Exposure::Whole);
        let has = |event| target.declaration().has(event);
        let is_sent = |step| {
            let trace = format!("init_empty 1; {step}").parse().unwrap();
            let report = Check::new(target.clone()).replay_trace(&trace);
            report.is_ok_and(|it| it.steps() == 2)
        };
        match (has(Event::InitEmpty), has(Event::Save), has(Event::New)) {
            _ if has(Event::Skip) && is_sent("issue 0 1 as put") => Self::Slots,
            _ if has(Event::Skip) => Self::Components,
            (false, _, true) => Self::Trailing,
            (true, _, true) => Self::Copying,
            (true, true, _) => Self::Growing,
            (true, false, _) => Self::Map,
            _ if has(Event::Insert) => Self::Domain,
            _ => Self::Paper,
        }
    }

    pub fn methods(self) -> &'static [Method] {
        match self {
            Self::Slots => methods::OF_A_SLOT_MAP,
            Self::Components => methods::OF_A_COMPONENT_STORE,
            _ => &[],
        }
    }

    /// Whether it is one set with payloads, which starts empty and has junk behind its members.
    pub fn is_a_map(self) -> bool {
        matches!(self, Self::Map | Self::Slots | Self::Components)
    }

    pub fn is_a_store(self) -> bool {
        matches!(self, Self::Trailing | Self::Copying | Self::Growing)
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
        let first = Members::from_iter(members.into_iter().map(|key| (key, 0)));
        let (sets, current, saved) = (vec![first.clone()], 0, Vec::new());
        Self {
            lo,
            hi,
            first,
            sets,
            current,
            saved,
            issued: BTreeSet::new(),
        }
    }

    pub fn set(&self) -> &Members {
        &self.sets[self.current]
    }

    pub fn has_failed(&self, menu: Menu) -> bool {
        menu == Menu::Trailing && self.set().is_empty()
    }

    /// The numbers of a kind; of the many payloads and keys outside, two.
    pub fn numbers(&self, kind: Kind) -> Vec<i64> {
        let values =
            |is_chosen: &dyn Fn(&i64) -> bool| (self.lo..=self.hi).filter(is_chosen).collect();
        let is_member = |key: &i64| self.set().contains_key(key);
        match kind {
            Kind::Member => values(&is_member),
            Kind::Absent => values(&|key| !is_member(key)),
            Kind::Value => values(&|_| true),
            Kind::Fresh => values(&|key| !self.issued.contains(key)),
            Kind::Stale => values(&|key| self.issued.contains(key) && !is_member(key)),
            Kind::Outside => vec![self.lo - 1, self.hi + 1],
            Kind::Payload => vec![1, 2],
            Kind::Index => (0..self.set().len() as i64).collect(),
            Kind::Count => (0..=2 * (self.hi - self.lo + 1)).collect(),
        }
    }

    /// Whether each turn has arguments of its kinds, when it comes.
    fn allows_call(&self, method: &Method, numbers: &[i64]) -> bool {
        let mut state = self.clone();
        numbers.chunks(method.kinds.len().max(1)).all(|turn| {
            let fits =
                |(&kind, number)| kind == Kind::Payload || state.numbers(kind).contains(number);
            let is_allowed = method.kinds.iter().zip(turn).all(fits);
            state.apply_call(method.event, turn);
            is_allowed
        })
    }

    fn apply_call(&mut self, event: Event, numbers: &[i64]) {
        methods::turns(event, numbers)
            .iter()
            .for_each(|turn| self.apply(turn));
        self.issued.extend(self.sets[0].keys());
    }

    pub fn allows(&self, step: &Step, menu: Menu) -> bool {
        use Menu::*;
        let (closed, holds) = (self.saved.is_empty(), |value| {
            self.set().contains_key(value)
        });
        let inside = |value| (self.lo..=self.hi).contains(value);
        let exists = |set: &i64| (*set as usize) < self.sets.len();
        match (step, menu) {
            (Step::Operation(own), _) => (menu.methods().iter())
                .any(|it| it.name == own.name() && self.allows_call(it, own.numbers())),
            (Step::Remove(value), Components) => holds(value),
            (Step::Restore, _) => !closed,
            _ if self.has_failed(menu) => false,
            (Step::Remove(value), Trailing) | (Step::RemoveAbove(value), Trailing) => inside(value),
            (Step::Remove(value), Growing) => closed && holds(value),
            (Step::Remove(value) | Step::Bind(value), Paper | Trailing | Copying) => holds(value),
            (Step::Insert(value), Copying | Growing) => inside(value) && !holds(value),
            (Step::Insert(value) | Step::Put([value, _]), _) => {
                (closed || menu == Copying) && inside(value)
            }
            (Step::IterateRemove(values), _) => values.iter().all(holds),
            (Step::Copy, _) => closed,
            (Step::Use(set), _) => exists(set),
            (Step::Subtract(set), _) => exists(set) && *set as usize != self.current,
            _ => true,
        }
    }

    pub fn apply(&mut self, step: &Step) {
        let added = match *step {
            Step::Operation(ref own) => return self.apply_call(step.event(), own.numbers()),
            Step::New => self.first.clone(),
            Step::Copy => self.set().clone(),
            Step::Use(set) => return self.current = set as usize,
            Step::Save => return self.saved.push(self.sets.clone()),
            Step::Restore => {
                self.sets = self.saved.pop().unwrap();
                return self.current *= usize::from(self.current < self.sets.len());
            }
            Step::Subtract(set) => {
                let other = self.sets[set as usize].clone();
                return self.sets[self.current].retain(|member, _| !other.contains_key(member));
            }
            _ => return change(&mut self.sets[self.current], step),
        };
        self.current = self.sets.len();
        self.sets.push(added);
    }

    /// Takes `step`, which leads from this state to `after`, on `set`, and says whether the call
    /// did as it should.
    pub fn call(
        &self,
        step: &Step,
        after: &Self,
        set: &mut CatalogSet,
        view: Exposure,
        menu: Menu,
    ) -> bool {
        let answer = set.answer(step);
        let right = match step {
            _ if after.has_failed(menu) || answer == Answer::FAILED => {
                return after.has_failed(menu) && answer == Answer::FAILED;
            }
            Step::Operation(own) => {
                return self.is_the_answer(&answer, step.event(), own.numbers(), after);
            }
            Step::Remove(key) if menu == Menu::Components => {
                return self.is_the_answer(&answer, Event::Remove, &[*key], after);
            }
            Step::IterateRemove([_, removed]) => {
                let mut visits = answer.visits().unwrap().to_vec();
                visits.extend(Some(removed).filter(|removed| !visits.contains(removed)));
                visits.sort_unstable();
                return visits.iter().eq(self.set().keys());
            }
            Step::Sort => return view == Exposure::Members || set.values().is_sorted(),
            Step::Contains(key) | Step::Remove(key) => self.set().contains_key(key),
            Step::Insert(key) | Step::Put([key, _]) => !self.set().contains_key(key),
            _ => return true,
        };
        answer == Answer::NONE || answer == right.into()
    }

    /// A method says nothing, or whether the members changed, or what its key had, or what it yielded.
    fn is_the_answer(&self, answer: &Answer, event: Event, numbers: &[i64], after: &Self) -> bool {
        let key = numbers.first().filter(|_| event != Event::Skip);
        let had = key.and_then(|key| self.set().get(key)).copied();
        let changed = self.set().len() != after.set().len();
        match answer.visits().map(<[i64]>::to_vec) {
            Some(mut visits) => {
                visits.sort_unstable();
                visits.iter().eq(self.set().keys())
            }
            None => [Answer::NONE, changed.into(), had.into()].contains(answer),
        }
    }

    /// Whether every query that `view` has gives the `BTreeMap`'s answer.
    pub fn agrees_with(&self, set: &CatalogSet, view: Exposure) -> bool {
        let pair = |(key, payload): (i32, i32)| (i64::from(key), i64::from(payload));
        let iterates = || {
            let mut entries = Vec::from_iter(set.entries().into_iter().map(pair));
            entries.sort_unstable();
            entries
                .into_iter()
                .eq(self.set().iter().map(|(&key, &payload)| (key, payload)))
        };
        let finds =
            |key: i64| set.payload(key as i32).map(i64::from) == self.set().get(&key).copied();
        let contains = || (self.lo..=self.hi).all(finds);
        let ends = self.set().keys().next().zip(self.set().keys().next_back());
        let bounds = ends.map(|(&least, &greatest)| (least as i32, greatest as i32));
        let saved = self.saved.last().and_then(|sets| sets.get(self.current));
        let has_its_delta = set.removed().zip(saved).is_none_or(|(mut removed, saved)| {
            removed.sort_unstable();
            let lost = saved.keys().filter(|key| !self.set().contains_key(key));
            removed.into_iter().map(i64::from).eq(lost.copied())
        });
        set.size() == self.set().len()
            && has_its_delta
            && set.broken().is_none_or(|names| names.is_empty())
            && match view {
                Exposure::Live => iterates(),
                Exposure::Members => contains(),
                _ => iterates() && contains() && set.bounds() == bounds,
            }
    }
}

fn change(set: &mut Members, step: &Step) {
    match step {
        Step::Remove(value) | Step::IterateRemove([_, value]) => drop(set.remove(value)),
        Step::Bind(value) => set.retain(|member, _| member == value),
        Step::RemoveBelow(bound) => set.retain(|member, _| member >= bound),
        Step::RemoveAbove(bound) => set.retain(|member, _| member <= bound),
        Step::Intersect(values) => set.retain(|member, _| values.contains(member)),
        Step::Clear => set.clear(),
        Step::Insert(value) => _ = set.entry(*value).or_insert(0),
        Step::Put([key, payload]) => drop(set.insert(*key, *payload)),
        Step::Sort | Step::Contains(_) => {}
        _ => unreachable!("`{step}` starts a set"),
    }
}
