//! What a fuzzer's bytes stand for, and what the mutator makes of them.

use fastrand::Rng;
use sparsecheck::fuzz::{decode, encode, mutate};
use sparsecheck::{Builtin, Declaration, Event, Step, Subject, Trace};

use crate::fuzz::guards::{EVERY_EVENT, Rules};

pub fn trials() -> Vec<libtest_mimic::Trial> {
    trials![
        any_bytes_give_a_trace_within_the_guards_that_encodes_again,
        a_step_outside_its_guard_is_noticed,
        traces_at_the_limits_come_back_exactly,
        what_bytes_cannot_say_is_not_encoded,
        the_mutator_makes_mostly_cheap_inputs_and_some_of_every_kind,
        the_mutator_tries_a_compared_number_in_every_place,
    ]
}

fn any_bytes_give_a_trace_within_the_guards_that_encodes_again() {
    let (rng, mut steps) = (&mut Rng::with_seed(0), 0);
    for _ in 0..3000 {
        let rules = Rules::drawn(rng);
        let bytes = Vec::from_iter((0..rng.usize(..200)).map(|_| rng.u8(..)));
        let (subject, trace) = (rules.declaration(), decode(&bytes, &rules.declaration()));
        if trace.steps().len() < 2000 {
            assert_eq!(rules.first_broken(&trace), None, "{rules:?}\n{trace}");
            assert_eq!(trace.to_string().parse().as_ref(), Ok(&trace));
            assert!(encode(&trace, &subject).is_some(), "{rules:?}\n{trace}");
            steps += trace.steps().len();
        }
    }
    assert!(steps > 100_000, "{steps}");
}

fn a_step_outside_its_guard_is_noticed() {
    let mut rules = Rules::drawn(&mut Rng::with_seed(0));
    (rules.is_unguarded, rules.sizes, rules.starts_at) = (false, 1..=9, Some(0));
    let broken = |steps: &str| rules.first_broken(&steps.parse().unwrap());
    assert_eq!(broken("init 3; remove 1"), None);
    assert_eq!(broken("init 3; remove 1; bind 1").unwrap(), "bind 1");
    assert_eq!(broken("init 10").unwrap(), "init 10");
}

fn every_event() -> Declaration {
    let subject = Declaration::new("all", EVERY_EVENT).unguarded(EVERY_EVENT);
    subject.range(i64::MIN..=i64::MAX)
}

fn traces_at_the_limits_come_back_exactly() {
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
        let bytes = encode(&trace, &every_event()).expect(text);
        assert_eq!(decode(&bytes, &every_event()), trace);
    }
}

fn what_bytes_cannot_say_is_not_encoded() {
    let core = Declaration::new("core", Event::CORE);
    let costly = format!("init 65537{}", "; save".repeat(40));
    for text in [
        "init 3; clear",
        "init 3 1",
        "init 3; remove 0; remove 0",
        "init 131073",
        &costly,
    ] {
        assert_eq!(encode(&text.parse().unwrap(), &core), None, "{text}");
    }
}

/// The traces of `count` mutants, each made from the one before.
fn mutants(
    count: u32,
    subject: Declaration,
    mut bytewise: impl FnMut(&mut [u8], usize, usize) -> usize,
) -> Vec<Trace> {
    let (mut data, mut size) = ([0; 600], 0);
    let mutant = |seed| {
        size = mutate(&mut data, size, 600, seed, &mut bytewise);
        decode(&data[..size], &subject)
    };
    (0..count).map(mutant).collect()
}

fn the_mutator_makes_mostly_cheap_inputs_and_some_of_every_kind() {
    let traces = mutants(10_000, Builtin::declare(), |_, size, _| size);
    let count = |is: &dyn Fn(&Trace) -> bool| traces.iter().filter(|it| is(it)).count();
    assert!(count(&|it| it.universe().n() <= 130 && it.steps().len() <= 300) > 7000);
    assert!(count(&|it| it.universe().n() > 8000) > 0);
    assert!(count(&|it| it.steps().len() > 65_536) > 0);
    assert!(count(&|it| it.to_string().contains("quiet")) > 1000);
    for &event in Event::ALL {
        assert!(count(&|it| it.steps().iter().any(|step| step.event() == event)) > 100);
    }
}

fn the_mutator_tries_a_compared_number_in_every_place() {
    for (constant, lines) in [
        (-77_777, ["remove -77777\n", " 1 -77777\n"]),
        (7919, ["init 7919", " 7919\n"]),
    ] {
        let subject = if constant < 0 {
            every_event().max_n(1)
        } else {
            every_event()
        };
        let traces = mutants(2000, subject, |bytes, size, _| {
            if bytes.len() == 4 {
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
        let is_a_payload =
            |step: Step| matches!(step, Step::Put([_, it]) if it == i64::from(constant));
        assert_eq!(
            traces.iter().flat_map(Trace::steps).any(is_a_payload),
            constant > 0
        );
    }
}
