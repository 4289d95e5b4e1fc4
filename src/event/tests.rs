//! Ties the in-place model to the machines: in every state on small universes, and on random
//! walks over larger ones.

use std::collections::HashSet;

use super::Event::{self, *};
use super::{Call, InPlaceModel, Kind, Machines, Universe, Variables, distinct};
use crate::drivers::{Budget, random};
use crate::subject::{Declaration, Undoes};
use crate::trace::Trace;

/// The two models, having taken the same steps.
#[derive(Clone)]
struct Both {
    model: InPlaceModel,
    machines: Machines,
}

impl Both {
    fn new(subject: &Declaration) -> Self {
        let variables = Variables {
            payloads: subject.has(Put),
            arrays: subject.name() == "paper",
        };
        Self {
            model: InPlaceModel::default(),
            machines: Machines::new(variables),
        }
    }

    /// Also checks what only generators and the fast judge read of the in-place model.
    fn take(&mut self, step: &Call) {
        let before = self.machines.state().clone();
        let would_empty = self.model.is_emptied_by(step);
        self.model.apply(step);
        if let Err(error) = self.machines.step_and_compare(&self.model, step) {
            panic!("{error}\n{:?}", self.model);
        }
        let (model, after) = (&self.model, self.machines.state());
        let extremes = model.extremes().map(|(min, max)| (min as i64, max as i64));
        assert_eq!(extremes, after.d.min().zip(after.d.max()), "{step}");
        assert_eq!(model.saved_size(), after.saved.as_ref().map(|it| it.len()));
        assert_eq!(model.latest.emptied, would_empty, "{step}");
        if !model.latest.switched {
            assert_eq!(model.size_before(), before.d.len(), "{step}");
        }
        if *step == Event::Save.on(&[]) {
            assert_eq!(model.earlier_saved_size(), before.saved.map(|it| it.len()));
        }
    }
}

/// The states are infinitely many, so a search is bounded in what can grow without end.
struct Bounds {
    depth: usize,
    sets: usize,
    /// Of `insert` and `put` steps that a restore would have to undo.
    additions: usize,
    greatest_payload: i64,
}

/// Every step of `subject` on `universe`: each value, the two beside it, and each list in each order.
fn every_step(subject: &Declaration, universe: Universe, bounds: &Bounds) -> Vec<Call> {
    let extended = |lists: &[Vec<i64>], numbers: Vec<i64>| {
        let pairs = lists
            .iter()
            .flat_map(|list| numbers.iter().map(move |&it| (list, it)));
        Vec::from_iter(pairs.map(|(list, number)| [&list[..], &[number]].concat()))
    };
    let mut steps = Vec::new();
    for event in subject.events {
        let mut lists = vec![Vec::new()];
        for &kind in event.arguments() {
            lists = match kind {
                Kind::Universe => vec![vec![universe.n() as i64, universe.lo()]],
                Kind::Payload => extended(&lists, (1..=bounds.greatest_payload).collect()),
                Kind::Set | Kind::OtherSet => extended(&lists, (0..bounds.sets as i64).collect()),
                Kind::List => (0..universe.n()).fold(lists, |mut lists, _| {
                    lists.extend(
                        extended(&lists, universe.values().collect())
                            .into_iter()
                            .map(distinct),
                    );
                    lists.sort();
                    lists.dedup();
                    lists
                }),
                _ => extended(&lists, (universe.lo() - 1..=universe.hi() + 1).collect()),
            };
        }
        steps.extend(lists.iter().map(|numbers| event.on(numbers)));
    }
    steps.retain(|step| !step.event().starts() || step.universe() == Some(universe));
    steps
}

/// Takes every step in every state within `bounds`, for each N up to `MAX_N`. Returns how many states
/// each N has.
fn enumerate<const MAX_N: usize>(subject: &Declaration, bounds: &Bounds) -> [usize; MAX_N] {
    std::array::from_fn(|index| {
        let steps = every_step(subject, Universe::new(index + 1, -1).unwrap(), bounds);
        let (mut seen, mut waiting) = (HashSet::new(), vec![Both::new(subject)]);
        while let Some(state) = waiting.pop() {
            let is_started = !seen.is_empty();
            for step in steps.iter().filter(|it| is_started || it.event().starts()) {
                if subject.guard(step, &state.model).is_err() {
                    continue;
                }
                let mut next = state.clone();
                next.take(step);
                let (fingerprint, additions) = next.model.fingerprint();
                let is_within = next.model.depth() <= bounds.depth
                    && next.model.count() <= bounds.sets
                    && additions <= bounds.additions;
                if is_within && seen.insert(fingerprint) {
                    waiting.push(next);
                }
            }
        }
        seen.len()
    })
}

fn unguarded(events: &[Event]) -> Declaration {
    let subject = Declaration::new("any", events).unguarded(events);
    subject.undoes(Undoes::Both).range(-9..=9)
}

#[test]
fn they_agree_in_every_state_of_the_papers_arrays() {
    let subject = Declaration::new("paper", Event::CORE).range(-9..=9);
    let bounds = Bounds {
        depth: 3,
        sets: 1,
        additions: 0,
        greatest_payload: 0,
    };
    assert_eq!(enumerate(&subject, &bounds), [14, 68, 414, 3000]);
}

#[test]
fn they_agree_in_every_state_of_a_domain() {
    let events = [Event::ALL, &[InitEmpty, Sort, Contains, IterateRemove]].concat();
    let bounds = Bounds {
        depth: 2,
        sets: 1,
        additions: 0,
        greatest_payload: 0,
    };
    assert_eq!(
        enumerate(&unguarded(&events), &bounds),
        [21, 103, 596, 4213]
    );
}

#[test]
fn they_agree_in_every_state_of_a_set_that_undoes_both() {
    let subject = unguarded(&[Remove, Bind, Insert, Sort, Save, Restore]);
    let bounds = Bounds {
        depth: 2,
        sets: 1,
        additions: 1,
        greatest_payload: 0,
    };
    assert_eq!(enumerate(&subject, &bounds), [25, 251, 2658, 29_841]);
}

#[test]
fn they_agree_in_every_state_of_a_map() {
    let subject = unguarded(&[InitEmpty, Put, Insert, Remove, Clear, Sort, Contains]);
    let bounds = Bounds {
        depth: 0,
        sets: 1,
        additions: 0,
        greatest_payload: 2,
    };
    assert_eq!(enumerate(&subject, &bounds), [9, 78, 878, 12_982]);
}

#[test]
fn they_agree_in_every_state_of_a_map_under_a_checkpoint() {
    let subject = unguarded(&[Put, Insert, Remove, Save, Restore]);
    let bounds = Bounds {
        depth: 1,
        sets: 1,
        additions: 1,
        greatest_payload: 1,
    };
    assert_eq!(enumerate(&subject, &bounds), [39, 598, 10_896, 220_944]);
}

#[test]
fn they_agree_in_every_state_of_a_store() {
    let subject = unguarded(&[Remove, Save, Restore, New, Copy, Use, Subtract]).guarded();
    let bounds = Bounds {
        depth: 1,
        sets: 2,
        additions: 0,
        greatest_payload: 0,
    };
    assert_eq!(enumerate(&subject, &bounds), [43, 498, 10_356, 335_280]);
}

#[test]
fn they_agree_in_every_state_of_a_store_of_small_maps() {
    let subject = unguarded(&[Put, Insert, Remove, Save, Restore, New, Copy, Use, Subtract]);
    let bounds = Bounds {
        depth: 1,
        sets: 2,
        additions: 1,
        greatest_payload: 1,
    };
    assert_eq!(enumerate(&subject, &bounds), [1533, 165_598]);
}

#[test]
fn they_agree_on_random_walks_with_every_event() {
    let subject = unguarded(Event::PLAIN).range(i64::MIN..=i64::MAX);
    let subjects = [subject.clone().with_operations(), subject];
    for (n, steps) in [
        (2, 20_000),
        (4, 20_000),
        (12, 20_000),
        (300, 4000),
        (5000, 300),
    ] {
        for subject in &subjects {
            let plan = random::plan(subject, Budget::Full, 1, Some(n), Some(steps));
            let mut both = Both::new(subject);
            (plan.cases.flat_map(|case| case.calls())).for_each(|call| both.take(&call));
        }
    }
}

#[test]
fn each_way_to_disagree_is_named() {
    // The machines take the first trace, and the in-place model the second.
    for (right, wrong, part) in [
        ("new; use 0", "new; use 1", "the sets"),
        ("save", "sort", "the checkpoints"),
        ("remove 0", "remove 1", "the members"),
        ("put 0 5", "put 0 6", "the payloads"),
        ("save; remove 0", "remove 0; save", "the saved members"),
        (
            "remove 0; remove 1",
            "remove 1; remove 0",
            "the paper's arrays",
        ),
        ("remove 0", "remove 0; save; restore", "the result"),
    ] {
        let [right, wrong] =
            [right, wrong].map(|steps| format!("init 3; {steps}").parse::<Trace>().unwrap());
        let mut both = Both::new(&Declaration::new("paper", &[Put]));
        let (last, earlier) = right.calls().split_last().unwrap();
        earlier.iter().for_each(|step| both.take(step));
        wrong.calls().iter().for_each(|step| both.model.apply(step));
        let error = both
            .machines
            .step_and_compare(&both.model, last)
            .unwrap_err();
        assert!(error.to_string().ends_with(part), "{error}");
    }
}
