//! `SparseSet` against all the machines: every event at ref1, the paper's at ref2, and ref3's split.

#![no_main]

use sparsecheck::{Builtin, Check, Declaration, Event, Level, SparseSet, Step, Target, fuzz};
use sparsecheck_fuzz::follows_ref3;
use sparsecheck_model::State;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Check::new(Target::declaring::<Builtin>(Builtin::declare_all())).fuzz(bytes);
    Check::of::<Builtin>().level(Level::Ref2).fuzz(bytes);
    removals_follow_ref3(bytes);
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    sparsecheck::fuzz::mutate(data, size, max_size, seed, libfuzzer_sys::fuzzer_mutate)
});

fn removals_follow_ref3(bytes: &[u8]) {
    let removals = Declaration::new("SparseSet", &[Event::Remove]).max_n(64);
    let mut set = SparseSet::new(0..=0).unwrap();
    for step in fuzz::decode(bytes, &removals).steps() {
        match step {
            Step::Init(universe) => set = SparseSet::new(0..=universe.hi() as i32).unwrap(),
            Step::Remove(value) => {
                let before = state_of(&set);
                set.remove(value as i32);
                follows_ref3(&before, value, &state_of(&set));
            }
            _ => unreachable!("`{step}` is not declared"),
        }
    }
}

fn state_of(set: &SparseSet) -> State {
    let dom: Vec<i64> = set.dom().iter().map(|&value| value.into()).collect();
    let map: Vec<i64> = set.map().iter().map(|&index| index.into()).collect();
    State::new(dom, map, set.len() as i64)
}
