//! Faults that need one operation to be taken far, in sets that have many others.

use std::process::Command;
use std::time::Duration;

use libtest_mimic::{Failed, Trial};
use sparsecheck::Event::{self, *};
use sparsecheck::{Check, Declaration, Target, Verdict};

use crate::reach::bag::{Bag, Call, Keys, Quirk, declaration};

pub fn targets() -> Vec<Target> {
    let (map, store): (&[_], &[_]) = (&[InitEmpty], &[InitEmpty, Insert, Remove, Copy]);
    let (wide, any) = (|it: Declaration| it.range(i32::MIN..=i32::MAX), |it| it);
    vec![
        bag::<EpochInAByte>("epoch-in-a-byte", &[InitEmpty, Insert, Clear], 0, |it| {
            it.max_n(300)
        }),
        bag::<Loses<0>>("skip-loses-a-key-past-16-bits", map, 6, any),
        bag::<Loses<1>>("clear-stops-at-4096", map, 20, any),
        bag::<Loses<2>>("batch-of-32-is-wrong", map, 20, any),
        bag::<Loses<3>>("swap-with-itself-loses-a-key", map, 64, any),
        bag::<Loses<4>>("shrink-revives-an-emptied-set", map, 64, any),
        bag::<Loses<5>>("copy-stops-at-4096", store, 0, any),
        bag::<Loses<6>>("run-counts-a-member-twice", map, 7, any),
        bag::<Loses<7>>("retain-is-wrong-across-18-bits", map, 13, wide),
        bag::<Loses<8>>("copy-drops-keys-past-15-bits", store, 0, any),
    ]
}

fn bag<Q: Quirk>(
    name: &str,
    events: &[Event],
    operations: usize,
    more: fn(Declaration) -> Declaration,
) -> Target {
    Target::declaring::<Bag<Q>>(more(declaration::<Q>(name, events, operations)))
}

/// A member is a key whose stamp is the epoch, which `clear` raises.
#[derive(Default)]
struct EpochInAByte {
    epoch: u8,
    stamps: std::collections::BTreeMap<i64, u8>,
}

impl Quirk for EpochInAByte {
    fn after(&mut self, keys: &mut Keys, call: &Call) {
        match call.numbers {
            [key] => _ = self.stamps.insert(*key, self.epoch),
            _ => self.epoch = self.epoch.wrapping_add(1),
        }
        let current = self.stamps.iter().filter(|it| *it.1 == self.epoch);
        current.for_each(|(&key, _)| keys.add(key));
    }
}

/// One operation goes wrong, if the set and the arguments were just so before it.
#[derive(Default)]
struct Loses<const FAULT: u8>(bool);

impl<const FAULT: u8> Quirk for Loses<FAULT> {
    fn before(&mut self, keys: &Keys, call: &Call) {
        let (size, numbers) = (keys.dense.len(), call.numbers);
        let is_a_word = || {
            numbers.len() == 32
                && numbers[0] % 32 == 0
                && numbers.iter().copied().eq(numbers[0]..numbers[0] + 32)
        };
        let has = |is: fn(i64) -> bool| keys.dense.iter().copied().any(is);
        self.0 = match (FAULT, call.method, call.operation) {
            (0, "shrink", _) => size > 65_535,
            (1, "wipe", Some(17)) => size > 4096,
            (2, "erase", _) => numbers.len() == 32,
            (3, "swap", Some(51)) => size > 16 && numbers[0] == numbers[1],
            (4, "shrink", Some(53)) => size == 0 && keys.most_held >= 64,
            (5, "copy", _) => size > 4096,
            (6, "set_range", _) => is_a_word() && numbers.iter().any(|&it| keys.contains(it)),
            (7, "retain", _) => has(|it| it < 1 << 18) && has(|it| it >= 1 << 18),
            (8, "copy", _) => has(|it| it >= 1 << 15),
            _ => false,
        };
    }

    fn after(&mut self, keys: &mut Keys, _: &Call) {
        match keys.dense.last() {
            _ if !self.0 => {}
            _ if FAULT == 7 => keys.retain(|it| it < 1 << 18),
            Some(&last) => keys.take(last),
            None => keys.add(keys.universe.lo()),
        }
    }
}

/// `cargo test --test programs -- --ignored` takes four more seeds.
pub fn trials() -> Vec<Trial> {
    let trial = |target: &Target, seed| {
        let (target, name) = (target.clone(), target.declaration().name());
        let name = format!("seed_{seed}_catches::{name}");
        Trial::test(name, move || is_caught(target, seed)).with_ignored_flag(seed > 0)
    };
    let trials = |target| (0..5).map(move |seed| trial(&target, seed));
    targets().into_iter().flat_map(trials).collect()
}

/// In this process, and as a program.
fn is_caught(target: Target, seed: u64) -> Result<(), Failed> {
    let mut program = Command::new(std::env::current_exe()?);
    program.env(crate::reach::SERVING, "1");
    program.args(["serve", "--subject", target.declaration().name()]);
    for target in [target, Target::command(program)?] {
        let check = crate::reach::report::patient(Check::new(target)).seed(seed);
        let report = check.shrink_time(Duration::ZERO).run()?;
        assert_eq!(report.verdict(), Verdict::Fail, "{report}");
    }
    Ok(())
}
