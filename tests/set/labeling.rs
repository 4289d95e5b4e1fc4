//! Labeling on N-Queens, at depth, and with callbacks that misbehave.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use sparsecheck::Store;

use crate::{queens, set_of};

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
fn the_search_lends_and_shows_the_solved_store() {
    let mut store = two_bits();
    let mut search = store.label(|_, _| true, |store| store.unfixed().last());
    assert_eq!(search.next(), Some(vec![0, 0]));
    assert_eq!(search.next_solved().unwrap()[0].value(), Some(1));
    assert!(format!("{search:?}").contains("[{1}, {0}]"));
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
