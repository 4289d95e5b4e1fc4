//! What the proved procedure does on a problem.

use std::cell::RefCell;

use sparsecheck_model::Set;
use sparsecheck_model::labeling::{Search, Store, chooses, propagates};

use super::problem::Problem;

/// What a user of labeling can see, each with the domains at that moment or the solution.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Propagate(Store, Option<usize>),
    Choose(Store),
    Next(Option<Vec<i64>>),
    Dropped(Store),
}

/// The events of a search that is dropped after `nexts` calls of `next`.
/// The proof covers it only if the callbacks do what it assumes, so each reply is checked.
pub fn events(problem: &Problem, solutions: &[Vec<i64>], nexts: usize) -> Vec<Event> {
    let events = RefCell::new(Vec::new());
    let note = |event| events.borrow_mut().push(event);
    let propagate = |call, s: &[Set], narrowed| {
        note(Event::Propagate(s.to_vec(), narrowed));
        let reply = problem.propagate(solutions, call, s, narrowed);
        is_assumed(propagates(solutions, s, &reply), "propagate", s);
        reply
    };
    let choose = |call, s: &[Set]| {
        note(Event::Choose(s.to_vec()));
        let reply = problem.choose(call, s);
        is_assumed(chooses(s, reply), "choose", s);
        reply
    };
    let mut search = Search::start(problem.domains.clone(), propagate, choose);
    for _ in 0..nexts {
        note(Event::Next(search.next()));
    }
    note(Event::Dropped(search.drop()));
    events.into_inner()
}

fn is_assumed(holds: bool, callback: &str, s: &[Set]) {
    assert!(holds, "`{callback}` breaks the proof's assumption on {s:?}");
}

/// The theorems, against brute force: a slip in the transcription would show here.
pub fn yields_each_once(events: &[Event], solutions: &[Vec<i64>], nexts: usize) {
    let mut owed = Vec::from_iter(solutions);
    for event in events {
        if let Event::Next(Some(a)) = event {
            let Ok(index) = owed.binary_search(&a) else {
                panic!("{a:?} is no solution, or comes twice");
            };
            owed.remove(index);
        }
    }
    let unasked = solutions.len().saturating_sub(nexts);
    assert_eq!(owed.len(), unasked, "one of {owed:?} is missing");
}
