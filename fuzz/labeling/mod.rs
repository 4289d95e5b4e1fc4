//! `Store::label` beside the proved procedure. The fuzz target `labeling` and
//! `tests/set/proved_labeling.rs` both run this; the latter shows each assertion failing.

pub mod expected;
pub mod problem;
pub mod real;

use problem::Problem;

/// Searches twice on one store: the second search finds the arrays as the first one left them.
pub fn check(problem: &Problem) {
    let solutions = problem.solutions();
    let mut store = real::store_of(problem);
    // Two calls after the last solution, since a search that has ended must stay so.
    let to_the_end = solutions.len() + 2;
    for nexts in [problem.early_drop % to_the_end, to_the_end] {
        let events = expected::events(problem, &solutions, nexts);
        expected::yields_each_once(&events, &solutions, nexts);
        real::follows(&mut store, problem, &events);
    }
}
