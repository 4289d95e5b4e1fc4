//! The real search, held to the expected events one at a time. It stops at the first difference,
//! so a search that would never end fails too.

use std::cell::Cell;

use sparsecheck::{SparseSet, Store};
use sparsecheck_model::Set;

use super::expected::Event;
use super::problem::{Choice, Problem};

pub fn store_of(problem: &Problem) -> Store {
    let set_of = |domain| SparseSet::from_iter(members(domain));
    let mut store = Store::from_iter(problem.domains.iter().map(set_of));
    if problem.under_checkpoint {
        let _ = store.save();
    }
    store
}

pub fn follows(store: &mut Store, problem: &Problem, expected: &[Event]) {
    let solutions = problem.solutions();
    let (seen, calls) = (Cell::new(0), Cell::new(0));
    let see = |event: Event| {
        let index = seen.replace(seen.get() + 1);
        let proved = expected.get(index);
        assert_eq!(Some(&event), proved, "event {index} differs in {problem:?}");
    };
    let propagate = |store: &mut Store, narrowed| {
        let (call, before) = (calls.replace(calls.get() + 1), domains(store));
        see(Event::Propagate(before.clone(), narrowed));
        let (accepted, after) = problem.propagate(&solutions, call, &before, narrowed);
        for (variable, domain) in after.iter().enumerate() {
            narrow(store, variable, domain, call + variable);
        }
        accepted
    };
    let choose = |store: &Store| {
        let call = calls.replace(calls.get() + 1);
        see(Event::Choose(domains(store)));
        match problem.choice {
            Choice::First => store.first_unfixed(),
            Choice::Smallest => store.smallest_unfixed(),
            _ => problem.choose(call, &domains(store)),
        }
    };

    let outer = store.latest_checkpoint();
    let mut search = store.label(propagate, choose);
    for _ in expected.iter().filter(|e| matches!(e, Event::Next(_))) {
        let widen = |solution: Vec<i32>| solution.into_iter().map(i64::from).collect();
        see(Event::Next(search.next().map(widen)));
    }
    drop(search);
    see(Event::Dropped(domains(store)));
    let left = (seen.get(), store.latest_checkpoint());
    assert_eq!(
        left,
        (expected.len(), outer),
        "events or checkpoints are left"
    );
}

/// Narrows a domain to `kept`. Each way leaves the members in another order.
fn narrow(store: &mut Store, variable: usize, kept: &Set, way: usize) {
    match way % 3 {
        0 => store.retain(variable, |value| kept.contains(value.into())),
        1 => store.intersect(variable, members(kept).into_iter().rev()),
        _ => {
            // A propagator may try a value under a checkpoint of its own.
            let checkpoint = store.save();
            store.bind(variable, store[variable].max().expect("no domain is empty"));
            store.restore(checkpoint).expect("it is the latest");
            store.intersect(variable, members(kept))
        }
    };
}

fn members(domain: &Set) -> Vec<i32> {
    domain.iter().map(|value| value as i32).collect()
}

fn domains(store: &Store) -> Vec<Set> {
    let widen = |domain: &SparseSet| domain.as_slice().iter().map(|&v| i64::from(v)).collect();
    store.domains().iter().map(widen).collect()
}
