//! `SparseSet` against all the machines: every event at ref1, the paper's at ref2, and ref3's split.

#![no_main]

use sparsecheck::{Builtin, Check, Declaration, Event, Level, SparseSet, Step, fuzz};
use sparsecheck_model::{State, ref3};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz::run::<Builtin>(bytes);
    Check::of::<Builtin>().level(Level::Ref2).fuzz(bytes);
    follows_ref3(bytes);
});

/// Every removal enables exactly one of ref3's two events, and has that event's effect.
fn follows_ref3(bytes: &[u8]) {
    let removals = Declaration::new("SparseSet", &[Event::Remove]).max_n(64);
    let mut set = SparseSet::new(0..=0).unwrap();
    for step in fuzz::decode(bytes, &removals).steps() {
        match *step {
            Step::Init(universe) => set = SparseSet::new(0..=universe.hi() as i32).unwrap(),
            Step::Remove(value) => {
                let expected = ref3_remove(&state_of(&set), value);
                set.remove(value as i32);
                assert_eq!(Some(state_of(&set)), expected, "`{step}` leaves ref3");
            }
            _ => unreachable!("`{step}` is not declared"),
        }
    }
}

fn ref3_remove(state: &State, value: i64) -> Option<State> {
    let n = state.dom_d.len() as i64;
    let last = ref3::remove_last::guards(n, state, value);
    let earlier = ref3::remove_last_but_one::guards(n, state, value);
    assert_ne!(last, earlier, "ref3's guards on {value} in {state:?}");
    if last {
        ref3::remove_last::step(state)
    } else {
        ref3::remove_last_but_one::step(state, value)
    }
}

fn state_of(set: &SparseSet) -> State {
    let dom: Vec<i64> = set.dom().iter().map(|&value| value.into()).collect();
    let map: Vec<i64> = set.map().iter().map(|&index| index.into()).collect();
    State::new(dom, map, set.len() as i64)
}
