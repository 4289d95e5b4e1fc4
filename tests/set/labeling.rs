//! Labeling against brute force, at depth, and with callbacks that misbehave.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use fastrand::Rng;
use sparsecheck::{SparseSet, Store};

use crate::{queens, set_of, sorted};

/// Variables `.0` and `.2` may not have the values `.1` and `.3` together.
struct Conflict(usize, i32, usize, i32);

struct Problem {
    domains: Vec<SparseSet>,
    conflicts: Vec<Conflict>,
}

impl Problem {
    fn random(rng: &mut Rng) -> Self {
        let variables = rng.usize(0..6);
        let domains = (0..variables)
            .map(|_| (-2..2).filter(|_| rng.u8(..4) > 0).collect())
            .collect();
        let conflicts = (0..rng.usize(..=8 * variables))
            .map(|_| {
                let (x, y) = (rng.usize(..variables), rng.usize(..variables));
                Conflict(x, rng.i32(-2..2), y, rng.i32(-2..2))
            })
            .collect();
        Self { domains, conflicts }
    }

    /// Every solution, in lexicographic order.
    fn brute_force(&self) -> Vec<Vec<i32>> {
        let mut tuples = vec![vec![]];
        for domain in &self.domains {
            let extend = |tuple: &Vec<i32>| {
                Vec::from_iter(sorted(domain).iter().map(|&v| [tuple, &[v][..]].concat()))
            };
            tuples = tuples.iter().flat_map(extend).collect();
        }
        let violated = |t: &[i32], &Conflict(x, a, y, b): &Conflict| t[x] == a && t[y] == b;
        tuples.retain(|tuple| !self.conflicts.iter().any(|c| violated(tuple, c)));
        tuples
    }

    /// Narrows nothing, and fails by returning false.
    fn test(&self, store: &Store) -> bool {
        !self
            .conflicts
            .iter()
            .any(|&Conflict(x, a, y, b)| store[x].value() == Some(a) && store[y].value() == Some(b))
    }

    /// Narrows to a fixed point, and fails only by emptying a domain.
    fn prune(&self, store: &mut Store) -> bool {
        while (self.conflicts.iter())
            .any(|&Conflict(x, a, y, b)| store[x].value() == Some(a) && store.remove(y, b))
        {
        }
        true
    }
}

#[test]
fn labeling_yields_what_brute_force_does_and_leaves_the_store_as_found() {
    let (mut unsolvable, mut with_many) = (0, 0);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let problem = Problem::random(&mut rng);
        let expected = problem.brute_force();
        unsolvable += usize::from(expected.is_empty());
        with_many += usize::from(expected.len() > 10);

        let mut store = Store::from_iter(problem.domains.clone());
        let outer = rng.bool().then(|| store.save());
        let prunes = rng.bool();
        let propagate = |store: &mut Store, _| {
            assert!(!store.is_failed());
            match prunes {
                true => problem.prune(store),
                false => problem.test(store),
            }
        };

        let stop = rng.usize(..=expected.len());
        let prefix = Vec::from_iter(store.label(propagate, |_| None).take(stop));
        assert_eq!(prefix, expected[..stop], "seed {seed}");
        assert_eq!(store.domains(), problem.domains, "seed {seed}");

        let at_random = |store: &Store| rng.choice(Vec::from_iter(store.unfixed()));
        let mut solutions = Vec::from_iter(store.label(propagate, at_random));
        solutions.sort();
        assert_eq!(solutions, expected, "seed {seed}");
        assert_eq!(store.domains(), problem.domains, "seed {seed}");
        assert_eq!(store.latest_checkpoint(), outer);
    }
    assert!(unsolvable > 50 && with_many > 50);
}

#[test]
fn queens_has_the_known_counts() {
    let counts = [1, 2, 3, 4, 8, 10].map(|n| queens::count_solutions(n).unwrap());
    assert_eq!(counts, [1, 0, 0, 2, 92, 724]);
}

#[test]
fn a_hundred_thousand_decisions_fit_a_small_stack() {
    const VARIABLES: usize = 100_000;
    let search = || {
        let mut store: Store = (0..VARIABLES).map(|_| set_of(&[0, 1])).collect();
        let solutions = Vec::from_iter(store.label(|_, _| true, Store::first_unfixed).take(3));
        for (solution, ending) in solutions.iter().zip([[0, 0], [0, 1], [1, 0]]) {
            assert!(*solution == [&vec![0; VARIABLES - 2][..], &ending].concat());
        }
        (solutions.len(), store.unfixed().count())
    };
    let thread = thread::Builder::new().stack_size(128 << 10).spawn(search);
    assert_eq!(thread.unwrap().join().unwrap(), (3, VARIABLES));
}

fn two_bits() -> Store {
    Store::from_iter([set_of(&[0, 1]), set_of(&[0, 1])])
}

#[test]
fn the_search_follows_the_choice_and_stops_at_each_solution() {
    let mut store = two_bits();
    let calls = Cell::new(Vec::new());
    let record = |_: &mut Store, narrowed| {
        calls.set([calls.take(), vec![narrowed]].concat());
        true
    };
    let mut search = store.label(record, |store| store.unfixed().last());
    assert_eq!(calls.take(), []);
    assert_eq!(search.next(), Some(vec![0, 0]));
    assert_eq!(calls.take(), [None, Some(1), Some(0)]);
    assert_eq!(search.next_solved().unwrap()[0].value(), Some(1));
    assert_eq!(calls.take(), [Some(0)]);
    assert!(format!("{search:?}").contains("[{1}, {0}]"));
    assert_eq!(search.by_ref().count(), 2);
    assert_eq!(search.next(), None);
}

/// The message with which a search over two bits panics. It must leave them as they were.
fn panic_of(
    propagate: impl FnMut(&mut Store, Option<usize>) -> bool,
    choose: impl FnMut(&Store) -> Option<usize>,
) -> String {
    let mut store = two_bits();
    let mut search = store.label(propagate, choose);
    let panic = catch_unwind(AssertUnwindSafe(|| search.next())).unwrap_err();
    assert_eq!(search.next(), None);
    drop(search);
    assert_eq!((&store, store.latest_checkpoint()), (&two_bits(), None));
    let literal = panic.downcast_ref::<&str>().map(|text| text.to_string());
    literal.unwrap_or_else(|| *panic.downcast().unwrap())
}

#[test]
fn a_misbehaving_callback_is_named_and_the_store_survives() {
    assert!(panic_of(|_, _| true, |_| Some(0)).contains("`choose` named variable 0"));
    assert!(panic_of(|_, _| true, |_| Some(7)).contains("`choose` named variable 7"));
    let leaks = |store: &mut Store, _| Some(store.save()).is_some();
    assert!(panic_of(leaks, |_| None).contains("`propagate` must close"));
    let closes = |store: &mut Store, _| store.restore(store.latest_checkpoint().unwrap()).is_ok();
    assert!(panic_of(closes, |_| None).contains("`propagate` must close"));
    let panics = |_: &mut Store, narrowed| narrowed != Some(1) || panic!("its own");
    assert_eq!(panic_of(panics, |_| None), "its own");
}
