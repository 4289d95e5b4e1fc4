use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::builtin::Builtin;
use crate::event::{Event, Kind, Step};
use crate::subject::{Subject, Undoes, Wipeout};

fn declarations() -> Vec<Declaration> {
    let all = Declaration::new("all", Event::ALL);
    let store = || Declaration::new("store", Event::PLAIN);
    vec![
        store().undoes(Undoes::Growth).wipeout(Wipeout::Fails),
        store().undoes(Undoes::Both).wipeout(Wipeout::Never),
        store().range(-9..=999).with_operations(),
        store().wipeout(Wipeout::Fails).with_operations_only(),
        store().wipeout(Wipeout::Never).with_operations_only(),
        Builtin::declare(),
        all.clone(),
        all.clone().unguarded(Event::ALL),
        all.clone().range(5..=9),
        all.clone()
            .starts_at(-4)
            .min_n(3)
            .max_depth(2)
            .range(0..=9)
            .unguarded(Event::ALL),
        all.clone().range(-9..=-5).unguarded(Event::ALL).max_n(2),
        all.range(i64::MIN..=i64::MAX).unguarded(Event::ALL),
        Declaration::new("core", Event::CORE),
        Declaration::new("insert", &[Event::Insert]),
        Declaration::new("known", Event::PLAIN)
            .unguarded(Event::PLAIN)
            .range(-99..=999),
        Declaration::new(
            "map",
            &[Event::InitEmpty, Event::Put, Event::Remove, Event::Sort],
        ),
    ]
}

/// The same inputs each time: random bytes, some with long numbers in them.
fn inputs(count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::with_seed(0);
    (0..count).map(move |index| {
        let mut bytes: Vec<u8> = (0..rng.usize(..120)).map(|_| rng.u8(..)).collect();
        if index % 8 == 0 {
            let at = rng.usize(..=bytes.len());
            bytes.splice(at..at, vec![0xBF; rng.usize(..40)]);
        }
        bytes
    })
}

fn round_trip(trace: &Trace, declaration: &Declaration) -> Option<Trace> {
    encode(trace, declaration).map(|bytes| decode(&bytes, declaration))
}

#[test]
fn any_bytes_give_a_trace_within_the_guards_that_encodes_again() {
    for declaration in declarations() {
        let declaration = match declaration.largest_n() {
            ..300 => declaration,
            _ => declaration.max_n(300),
        };
        for bytes in inputs(500).chain((0..=255).map(|byte| vec![byte; 40])) {
            let trace = decode(&bytes, &declaration);
            assert_eq!(trace.to_string().parse().as_ref(), Ok(&trace));
            assert!(declaration.first_refused(&trace).is_none(), "{trace:?}");
            assert_eq!(round_trip(&trace, &declaration), Some(trace));
        }
    }
}

#[test]
fn every_declared_event_has_an_opcode() {
    let mut rng = Rng::with_seed(0);
    for round in 0..500 {
        let events = Vec::from_iter(
            Event::PLAIN
                .iter()
                .copied()
                .filter(|_| rng.u8(..8) >= round as u8 % 8),
        );
        let subject = Declaration::new("some", &events);
        for subject in [subject.clone(), subject.with_operations()] {
            let opcodes = Opcodes::of(&subject);
            let has_one = |event: Event| event.starts() || opcodes.last_of(event).is_some();
            assert!(subject.events().all(has_one), "{subject:?}");
        }
    }
}

#[test]
fn traces_at_the_limits_come_back_exactly() {
    let wide = Declaration::new("wide", Event::PLAIN)
        .unguarded(Event::PLAIN)
        .range(i64::MIN..=i64::MAX);
    for text in [
        "init 1",
        "init 3; quiet save; quiet remove 0; restore; quiet clear; save; init 2; save",
        "init_empty 131072 -9; put 5 2147483647; put 5 1; contains -77; sort; init 2; init_empty 1",
        "init 131072 -65536; remove 65535; remove 0; insert 0",
        "init 2 9223372036854775806; remove -9223372036854775808; remove_below 0",
        "init 2 -9223372036854775808; bind 9223372036854775807; bind 1234567890123",
        "init_with 7 -3 0 100; intersect 100 -4 7 9223372036854775807; intersect; clear",
        "init 9; save; init_with 4; remove 4; init 3 1; save; remove_above 1; restore",
    ] {
        let trace: Trace = text.parse().unwrap();
        assert_eq!(round_trip(&trace, &wide), Some(trace));
    }
}

#[test]
fn the_proptest_drivers_traces_come_back_exactly() {
    let declaration = Builtin::declare().max_n(300);
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let strategy = crate::traces(&declaration, 1..=40);
    for _ in 0..100 {
        let trace = strategy.new_tree(&mut runner).unwrap().current();
        assert_eq!(round_trip(&trace, &declaration), Some(trace));
    }
}

#[test]
fn what_bytes_cannot_say_is_not_encoded() {
    let core = Declaration::new("core", Event::CORE);
    for text in [
        "init 3; clear",
        "init 3 1",
        "init 3; remove 0; remove 0",
        "init 131073",
    ] {
        assert_eq!(encode(&text.parse().unwrap(), &core), None, "{text}");
    }
}

/// How many steps of the longer trace are not in a longest common subsequence.
fn distance(first: &Trace, second: &Trace) -> usize {
    let (first, second) = (first.steps(), second.steps());
    let mut common = vec![0; second.len() + 1];
    for step in first {
        let above = common.clone();
        for (index, other) in second.iter().enumerate() {
            let diagonal = above[index] + usize::from(step == other);
            common[index + 1] = diagonal.max(above[index + 1]).max(common[index]);
        }
    }
    first.len().max(second.len()) - common[second.len()]
}

#[test]
fn changing_adding_or_dropping_a_byte_changes_few_steps() {
    let mut rng = Rng::with_seed(1);
    for declaration in [Builtin::declare(), Declaration::new("core", Event::CORE)] {
        let declaration = declaration.max_n(300);
        let mut distances = Vec::new();
        // Without idle bytes, as the inputs that a fuzzer keeps tend to be.
        let compact = |bytes: Vec<u8>| encode(&decode(&bytes, &declaration), &declaration);
        let inputs = inputs(1500).filter_map(compact);
        for bytes in inputs.filter(|bytes| bytes.len() > 30) {
            let (mut edited, at) = (bytes.clone(), rng.usize(..bytes.len()));
            match rng.u8(..3) {
                0 => edited[at] = rng.u8(..),
                1 => edited.insert(at, rng.u8(..)),
                _ => drop(edited.remove(at)),
            }
            let (before, after) = (decode(&bytes, &declaration), decode(&edited, &declaration));
            distances.push(distance(&before, &after));
        }
        distances.sort_unstable();
        let percentile = |rank: usize| distances[distances.len() * rank / 100];
        assert_eq!(percentile(50), 1, "{distances:?}");
        assert!(percentile(75) <= 3, "{distances:?}");
    }
}

#[test]
fn random_bytes_reach_every_event_and_both_ends_of_the_range() {
    let declaration = Builtin::declare().max_n(300);
    let (mut events, mut values, mut ends) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for trace in inputs(1000).map(|bytes| decode(&bytes, &declaration)) {
        let universe = trace.universe();
        ends.extend([universe.lo(), universe.hi()]);
        events.extend(trace.steps().iter().map(Step::event));
        let named = trace.steps().iter().flat_map(Step::values);
        values.extend(named.filter(|&value| universe.offset(value).is_none()));
    }
    assert_eq!(Vec::from_iter(events), Event::ALL);
    for end in [i32::MIN, i32::MAX].map(i64::from) {
        assert!(ends.contains(&end) && values.contains(&end), "{end}");
    }
}

#[test]
fn large_universes_are_reached_but_rare() {
    let declaration = Builtin::declare();
    let sizes: Vec<usize> = (0..=u16::MAX)
        .map(|pair| {
            start::read(
                Numbers::new(&pair.to_le_bytes().map(|byte| byte % FIRST_OPCODE)),
                &declaration,
            )
        })
        .map(|step| step.universe().unwrap().n())
        .collect();
    for boundary in crate::lockstep::SIZE_BOUNDARIES {
        assert!((boundary - 1..=boundary + 1).all(|n| sizes.contains(&n)));
    }
    let large = sizes.iter().filter(|&&n| n > 300).count();
    assert!(large * 50 < sizes.len(), "{large}");
}

#[test]
fn a_repeated_byte_nests_deeply_or_drains_the_set() {
    let declaration = Declaration::new("core", Event::CORE);
    let end = |bytes: &[u8]| {
        let mut model = InPlaceModel::default();
        let trace = decode(bytes, &declaration);
        trace.steps().iter().for_each(|step| model.apply(step));
        (model.universe().n(), model.size(), model.depth())
    };
    assert_eq!(end(&[0xFF; 300]), (1, 1, 300));
    assert_eq!(end(&[&[61][..], &[0xC1; 300]].concat()), (257, 0, 0));
}

/// The traces of `count` mutants, each made from the one before.
fn mutants(
    count: u32,
    subject: &Declaration,
    mut bytewise: impl FnMut(&mut [u8], usize, usize) -> usize,
) -> Vec<Trace> {
    let (mut data, mut size) = ([0; 600], 0);
    let mutant = |seed| {
        size = mutate(&mut data, size, 600, seed, &mut bytewise);
        decode(&data[..size], subject)
    };
    (0..count).map(mutant).collect()
}

#[test]
fn the_mutator_makes_mostly_cheap_inputs_and_some_of_every_kind() {
    let traces = mutants(20_000, &Builtin::declare(), |_, size, _| size);
    let count = |is: &dyn Fn(&Trace) -> bool| traces.iter().filter(|it| is(it)).count();
    assert!(count(&|it| it.universe().n() <= 70 && it.steps().len() <= 48) > 18_000);
    assert!(count(&|it| it.universe().n() > 8000) > 0);
    assert!(count(&|it| it.steps().len() > 128) > 0);
    assert!(count(&|it| it.quiet_steps() > 0) > 1000);
    for &event in Event::ALL {
        assert!(count(&|it| it.steps().iter().any(|step| step.event() == event)) > 100);
    }
}

#[test]
fn the_mutator_tries_a_compared_number_in_every_place() {
    let subject = Declaration::new("all", Event::PLAIN)
        .unguarded(Event::PLAIN)
        .range(i32::MIN..=i32::MAX);
    for (constant, lines) in [
        (-77_777, ["remove -77777\n", " -77777\n"]),
        (7919, ["init 7919", " 7919\n"]),
    ] {
        let traces = mutants(2000, &subject, |bytes, size, _| {
            if size == 4 && bytes.len() == 4 {
                bytes.copy_from_slice(&i32::to_le_bytes(constant));
            }
            size
        });
        for line in lines {
            assert!(
                traces.iter().any(|it| it.to_string().contains(line)),
                "{line}"
            );
        }
        let payloads = traces
            .iter()
            .flat_map(Trace::steps)
            .flat_map(Step::arguments)
            .filter_map(|(kind, number)| (kind == Kind::Payload).then_some(number));
        assert!(
            payloads
                .into_iter()
                .any(|it| it == i64::from(constant).abs())
        );
    }
}
