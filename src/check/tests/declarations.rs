//! A correct set is correct under every declaration that promises no more than its own.

use fastrand::Rng;

use super::refining::Refining;
use crate::catalog::{self, Exposure};
use crate::drivers::{Budget, random};
use crate::event::{Event, Events, InPlaceModel};
use crate::{Check, Declaration, Driver, Level, Trace, Undoes, Verdict, Wipeout};

const STEPS: u64 = 1500;

fn weaker(own: &Declaration, rng: &mut Rng) -> Declaration {
    let mut some = |share: f64| Events::from_iter(own.events.filter(|_| rng.f64() < share));
    let (kept, guarded) = (some(0.6), some(0.5));
    let mut weaker = own.restricted(|it| it.is(kept)).guarding(guarded);
    weaker = (weaker.max_n([1, 2, 5, 40][rng.usize(..4)]))
        .max_depth(rng.usize(1..5))
        .quiet(rng.bool());
    if rng.u8(..4) == 0 {
        weaker = weaker.wipeout(Wipeout::Never);
    }
    if rng.u8(..4) == 0 {
        weaker = weaker.clone().min_n(rng.usize(1..=weaker.largest_n()));
    }
    match rng.bool() {
        true => weaker.within(-50, 50).expect("it holds 0"),
        false => weaker,
    }
}

/// `declared` with a few of the operations that could refine its events, and without some of its own.
fn with_drawn_operations(declared: &Declaration, rng: &mut Rng) -> Declaration {
    let all = match declared.own_operations().next() {
        None => declared.clone().with_operations(),
        Some(_) => declared.clone(),
    };
    let drawn = rng.choose_multiple(all.own_operations(), 5);
    all.restricted(|it| !it.is_own() || drawn.contains(&it))
}

/// The events that change no set's size in the steps of that run, read from the steps themselves.
fn idle_events(declaration: &Declaration, seed: u64) -> Events {
    // Only a run knows the steps that follow a stated effect.
    if declaration.has_any(Events::STATED) {
        return Events::default();
    }
    let plan = random::plan(declaration, Budget::Brief, seed, None, Some(STEPS));
    let mut idle = declaration
        .events
        .and(Events::NARROWING.with(Event::Insert));
    let mut model = InPlaceModel::default();
    for call in plan.cases.flat_map(|case| case.calls()) {
        let size = model.size();
        model.apply(&call);
        if model.size() != size {
            idle = idle.except(Events::of(&[call.event()]));
        }
    }
    idle
}

#[test]
fn a_default_run_sends_only_what_is_declared() {
    let all = Declaration::new("all", Event::PLAIN).unguarded(Event::PLAIN);
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let own = (all.clone().undoes(*rng.choice(Undoes::ALL).unwrap()))
            .wipeout(*rng.choice(Wipeout::ALL).unwrap())
            .range(-60..=60);
        let declaration = match weaker(&own, rng) {
            plain if seed % 2 == 0 => plain,
            plain => plain.with_operations_only(),
        };
        let cases = random::plan(&declaration, Budget::Brief, seed, None, None).cases;
        for trace in cases.flat_map(|case| Trace::split(case.calls().take(400))) {
            let refused = declaration.first_refused(&trace).map(|it| it.reason);
            assert_eq!(refused, None, "seed {seed}: {trace}");
        }
    }
}

#[test]
fn no_correct_set_is_accused_and_no_pass_hides_an_idle_event() {
    let correct = Vec::from_iter(catalog::entries().filter(|it| !it.is_faulty()));
    let [
        mut passes,
        mut with_operations,
        mut with_idle_events,
        mut vacuous,
    ] = [0; 4];
    for seed in 0..1200 {
        let rng = &mut Rng::with_seed(seed);
        let (entry, view) = (
            correct[seed as usize % correct.len()],
            Exposure::ALL[rng.usize(..3)],
        );
        let declaration = weaker(entry.target(view).declaration(), rng);
        let has_its_own = declaration.own_operations().next().is_some();
        let declaration = match rng.bool() {
            true => with_drawn_operations(&declaration, rng),
            false => declaration,
        };
        if declaration.flaw().is_some() {
            continue;
        }
        let level = [Level::Domain, Level::Ref1][rng.usize(..2)];
        let is_drawn = !has_its_own && declaration.own_operations().next().is_some();
        let target = match is_drawn {
            true => Refining::target(entry, declaration.clone()),
            false => entry.target(view).redeclared(declaration.clone()),
        };
        let check = Check::new(target).brief(true).level(level).seed(seed);
        let report = check.driver(Driver::Random).steps(STEPS).run().unwrap();
        let context = format!("seed {seed}: {declaration:?}\n{report}");
        assert_ne!(report.verdict(), Verdict::Fail, "{context}");
        if let Some(cause) = report.vacuity() {
            assert!(!cause.contains("too short"), "{context}");
            vacuous += 1;
            continue;
        }
        passes += 1;
        with_operations += usize::from(is_drawn);
        let said = (report.untried().iter()).find(|it| it.contains("had anything to change"));
        for event in idle_events(&declaration, seed) {
            assert!(
                said.is_some_and(|it| it.contains(&format!("`{event}`"))),
                "{context}"
            );
            with_idle_events += 1;
        }
    }
    assert!(
        passes > 300 && with_operations > 100 && with_idle_events > 10 && vacuous > 50,
        "{passes} {with_operations} {with_idle_events} {vacuous}"
    );
}
