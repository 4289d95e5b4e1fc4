//! Labeling against the procedure that Why3 proves, and each assertion of that comparison on
//! something wrong.

#[path = "../../fuzz/labeling/mod.rs"]
mod comparison;

use std::panic::{AssertUnwindSafe, catch_unwind};

use comparison::expected::{Event, events, yields_each_once};
use comparison::problem::{Choice, Problem, Strength};
use comparison::real::{follows, store_of};
use fastrand::Rng;
use sparsecheck_model::Set;

#[test]
fn labeling_makes_the_calls_and_yields_the_solutions_of_the_proved_procedure() {
    let (mut unsolvable, mut with_many) = (0, 0);
    for seed in 0..2000 {
        let mut bytes = [0; 256];
        Rng::with_seed(seed).fill(&mut bytes);
        let problem = Problem::from_bytes(&bytes);
        comparison::check(&problem);
        let solutions = problem.solutions().len();
        unsolvable += usize::from(solutions == 0);
        with_many += usize::from(solutions > 10);
    }
    assert!(unsolvable.min(with_many) > 50, "{unsolvable}, {with_many}");
}

/// The words of the list that follows `heading`, whatever the comment marks and line breaks.
fn list_after<'a>(text: &'a str, heading: &str) -> Vec<&'a str> {
    let (_, rest) = text.split_once(heading).expect(heading);
    rest.lines()
        .map(|line| line.trim_start_matches([' ', '/']))
        .skip_while(|line| !line.starts_with("- "))
        .take_while(|line| !matches!(*line, "" | "*)"))
        .flat_map(str::split_whitespace)
        .collect()
}

#[test]
fn the_documentation_lists_what_the_proof_assumes() {
    let proof = include_str!("../../model/why3/callbacks.mlw");
    let assumed = list_after(proof, "The only assumption");
    assert!(!assumed.is_empty());
    let source = include_str!("../../src/search/labeling.rs");
    assert_eq!(list_after(source, "# What the callbacks must do"), assumed);
}

#[track_caller]
fn fails(phrase: &str, assertion: impl FnOnce()) {
    let payload = catch_unwind(AssertUnwindSafe(assertion)).expect_err("it should fail");
    let message: String = *payload.downcast().unwrap();
    assert!(message.contains(phrase), "{message}");
}

/// Two bits that are not both 0.
fn two_bits() -> Problem {
    Problem {
        domains: vec![Set::from([0, 1]); 2],
        conflicts: vec![[(0, 0), (1, 0)]],
        strength: Strength::Test,
        choice: Choice::Last,
        early_drop: 0,
        under_checkpoint: false,
    }
}

#[test]
fn a_difference_at_any_event_fails() {
    let problem = two_bits();
    let right = events(&problem, &problem.solutions(), 4);
    let run = |expected: &[Event]| follows(&mut store_of(&problem), &problem, expected);
    run(&right);
    for index in 0..right.len() {
        let mut wrong = right.clone();
        match &mut wrong[index] {
            Event::Propagate(s, _) | Event::Choose(s) | Event::Dropped(s) => s[0] = Set::from([7]),
            Event::Next(solution) => *solution = Some(vec![7, 7]),
        }
        fails(&format!("event {index} differs"), || run(&wrong));
    }
    let longer = [&right[..], &[Event::Choose(vec![])]].concat();
    fails("are left", || run(&longer));
}

#[test]
fn a_wrong_repeated_or_missing_solution_fails() {
    let solutions = [vec![0], vec![1]];
    let judge = |values: [Option<i64>; 2]| {
        let events = values.map(|value| Event::Next(value.map(|value| vec![value])));
        yields_each_once(&events, &solutions, 2);
    };
    judge([Some(1), Some(0)]);
    fails("[2] is no solution", || judge([Some(0), Some(2)]));
    fails("comes twice", || judge([Some(0), Some(0)]));
    fails("is missing", || judge([Some(0), None]));
}

#[test]
fn a_propagator_that_loses_a_solution_or_accepts_too_much_fails() {
    let problem = two_bits();
    let all = [vec![0, 0], vec![0, 1], vec![1, 0], vec![1, 1]];
    for solutions in [&all[..], &all[2..]] {
        fails("`propagate` breaks", || {
            drop(events(&problem, solutions, 4))
        });
    }
}
