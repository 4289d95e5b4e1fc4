//! What a bag saw of each of its operations, noted without the harness's help.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use crate::reach::bag::{Call, Keys, Quirk};

/// A method, and the place of its operation.
pub type Name = (&'static str, Option<usize>);

#[derive(Default)]
pub struct Seen {
    pub calls: u64,
    pub sizes: BTreeSet<usize>,
    pub was_emptied: bool,
    pub most_calls: u64,
    /// On one set, counting only the calls that had a change since the one before.
    pub most_calls_between_changes: u64,
    /// The powers of two that members lay on both sides of, in a small universe.
    pub powers: BTreeSet<i64>,
    pub lists: BTreeSet<(usize, &'static str)>,
    pub had_equal_arguments: bool,
    pub had_opposite_ends: bool,
}

/// By the number of the recorder.
pub static SEEN: Mutex<BTreeMap<u8, BTreeMap<Name, Seen>>> = Mutex::new(BTreeMap::new());

/// For each operation: its calls on this set, those after a change, and the set's changes after the latest.
#[derive(Default)]
pub struct Recorder<const NUMBER: u8>(BTreeMap<Name, [u64; 3]>);

impl<const NUMBER: u8> Quirk for Recorder<NUMBER> {
    fn before(&mut self, keys: &Keys, call: &Call) {
        let (name, size) = ((call.method, call.operation), keys.dense.len());
        let [calls, after_a_change, changes] = self.0.entry(name).or_default();
        *calls += 1;
        *after_a_change += u64::from(*changes != keys.changes);

        let mut all = SEEN.lock().unwrap();
        let seen = all.entry(NUMBER).or_default().entry(name).or_default();
        seen.calls += 1;
        seen.sizes.insert(size);
        seen.was_emptied |= size == 0 && keys.most_held >= 64;
        seen.most_calls = seen.most_calls.max(*calls);
        seen.most_calls_between_changes = seen.most_calls_between_changes.max(*after_a_change);
        seen.lists.insert((call.numbers.len(), shape(call.numbers)));
        let ends = || {
            keys.dense
                .iter()
                .copied()
                .min()
                .zip(keys.dense.iter().copied().max())
        };
        if let Some((least, greatest)) = (keys.universe.n() <= 16).then(ends).flatten() {
            let between = least + 1..=greatest;
            (seen.powers).extend(between.filter(|it| it.unsigned_abs().is_power_of_two()));
        }
        if let ([one, other], 17.., "swap" | "compare") = (call.numbers, size, call.method) {
            let ends = match call.method {
                "swap" => [0, size as i64 - 1],
                _ => [keys.dense[0], keys.dense[size - 1]],
            };
            seen.had_equal_arguments |= one == other;
            seen.had_opposite_ends |= [*one, *other] == ends;
        }
    }

    fn after(&mut self, keys: &mut Keys, call: &Call) {
        self.0.get_mut(&(call.method, call.operation)).unwrap()[2] = keys.changes;
    }
}

fn shape(keys: &[i64]) -> &'static str {
    let moves_by = |stride| keys.windows(2).all(|pair| pair[1] - pair[0] == stride);
    match () {
        () if moves_by(1) => "ascending",
        () if moves_by(-1) => "descending",
        () => "scattered",
    }
}
