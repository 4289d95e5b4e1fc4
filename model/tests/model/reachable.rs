use std::collections::HashSet;

use sparsecheck_model::ref2::{bind, initialisation, remove};

fn reachable_states(n: i64) -> usize {
    let mut pending = vec![initialisation::state(n)];
    let mut seen = HashSet::from([initialisation::state(n)]);
    while let Some(s) = pending.pop() {
        let removed = (0..n)
            .filter(|&v| remove::guards(n, &s, v))
            .map(|v| remove::step(&s, v));
        let bound = (0..n)
            .filter(|&v| bind::guards(n, &s, v))
            .map(|v| bind::step(&s, v));
        pending.extend(
            removed
                .chain(bound)
                .map(Option::unwrap)
                .filter(|after| seen.insert(after.clone())),
        );
    }
    seen.len()
}

#[test]
fn the_states_that_remove_and_bind_reach_are_counted() {
    let counts: Vec<usize> = (1..=8).map(reachable_states).collect();
    assert_eq!(counts, [2, 5, 16, 65, 326, 1_957, 13_700, 109_601]);
}
