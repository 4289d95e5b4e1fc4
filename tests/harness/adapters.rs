//! What adapters may do, and what they and the settings get wrong.

use std::rc::Rc;
use std::time::Duration;

use sparsecheck::{
    Check, Declaration, Driver, Event, Level, Property, Subject, Target, Universe, Verdict, View,
};

use crate::harness::toy::{Correct, Toy, check, failure_of};

fn toy_declaring(declaration: Declaration) -> Check {
    Check::new(Target::declaring::<Toy<Correct>>(declaration)).corpus("no-corpus")
}

#[test]
fn mistakes_in_the_adapter_or_the_settings_are_errors_and_not_findings() {
    let declaring = |events| Declaration::new("toy", events).max_n(9);
    let (least, greatest) = (5, 4);
    for (check, message) in [
        (
            toy_declaring(declaring(&[Event::Bind])),
            "the adapter declares `bind` but does not implement `Subject::bind`",
        ),
        (
            toy_declaring(declaring(&[])),
            "`toy` declares no events, so there is nothing to check",
        ),
        (
            toy_declaring(declaring(&[Event::Remove]).max_n(0)),
            "`toy` declares max_n = 0, but a universe has at least one value",
        ),
        (
            toy_declaring(declaring(&[Event::Remove]).range(least..=greatest)),
            "`toy` declares the empty range 5‥4",
        ),
        (
            toy_declaring(declaring(&[Event::Clear])).level(Level::Ref2),
            "level ref2 judges remove, bind, save and restore, and `toy` declares none of them",
        ),
        (
            check::<Correct>().n(301),
            "n must be from 1 to 300 for `toy`, not 301",
        ),
        (
            check::<Correct>().jobs(0),
            "the number of jobs must be from 1 to 256, not 0",
        ),
        (
            check::<Correct>().timeout(Duration::ZERO),
            "the timeout must be above 0",
        ),
        (
            check::<Correct>().driver(Driver::Exhaustive).n(3),
            "n and steps are settings of the random driver, which is not chosen",
        ),
    ] {
        assert_eq!(check.run().unwrap_err().to_string(), message);
    }
}

#[test]
fn a_declared_event_that_never_ran_makes_the_run_vacuous() {
    let report = toy_declaring(Declaration::new("toy", &[Event::Remove, Event::Restore]).max_n(9))
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Vacuous);
    assert!(
        report
            .to_string()
            .starts_with("vacuous: `toy` declares what never ran: `restore` needs"),
        "{report}"
    );
    let only = |event| toy_declaring(Declaration::new("toy", &[event]).max_n(5));
    for check in [
        only(Event::Insert),
        only(Event::Restore),
        check::<Correct>().driver(Driver::Corpus),
    ] {
        let report = check.run().unwrap();
        assert_eq!(report.verdict(), Verdict::Vacuous, "{report}");
    }
}

/// Keeps offsets in bytes, shows `live` before `dom`, and is not `Send`.
struct Unusual<const ENDLESS: bool> {
    offsets: Vec<u8>,
    size: usize,
    lo: Rc<i64>,
}

impl<const ENDLESS: bool> Subject for Unusual<ENDLESS> {
    fn declare() -> Declaration {
        Declaration::new("unusual", &[Event::Remove])
            .range(i64::MIN..=i64::MAX)
            .max_n(256)
    }

    fn init(universe: Universe) -> Self {
        Self {
            offsets: (0..universe.n()).map(|offset| offset as u8).collect(),
            size: universe.n(),
            lo: Rc::new(universe.lo()),
        }
    }

    fn size(&self) -> usize {
        self.size
    }

    fn show(&self, view: &mut View<'_>) {
        let values = self.offsets[..self.size]
            .iter()
            .map(|&offset| *self.lo + i64::from(offset));
        view.live(
            values
                .cycle()
                .take(if ENDLESS { usize::MAX } else { self.size }),
        )
        .dom_offsets(&self.offsets);
    }

    fn remove(&mut self, value: i64) {
        let slot = self
            .offsets
            .iter()
            .position(|&offset| i64::from(offset) == value - *self.lo)
            .unwrap();
        self.size -= 1;
        self.offsets.swap(slot, self.size);
    }
}

#[test]
fn an_unusual_adapter_raises_no_false_alarm() {
    let report = Check::of::<Unusual<false>>()
        .corpus("no-corpus")
        .level(Level::Ref2)
        .steps(20_000)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn an_iterator_that_never_ends_breaks_gluing() {
    let failure = failure_of(&Check::of::<Unusual<true>>().corpus("no-corpus"));
    assert_eq!(
        (
            failure.trace().steps().len(),
            failure.violations()[0].property()
        ),
        (1, Property::Gluing)
    );
}
