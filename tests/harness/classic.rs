//! A classic set as its author meets the harness: what to declare, what to show, and what it costs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use sparsecheck::Event::{self, *};
use sparsecheck::{
    Answer, Builtin, Check, Declaration, Driver, Level, Property, Step, Subject, Target, Universe,
    Verdict, View, catalog,
};

use crate::harness::listed::{json, text, traces};

const AS_DENSE: u8 = 0;
const AS_DOM: u8 = 1;
const COUNTING: u8 = 2;

static QUESTIONS: AtomicU64 = AtomicU64::new(0);

/// It has two arrays of N cells, which only `insert` writes to.
struct Fixed<const SHOWN: u8> {
    dense: Vec<usize>,
    sparse: Vec<usize>,
    size: usize,
}

impl<const SHOWN: u8> Fixed<SHOWN> {
    fn has(&self, key: usize) -> bool {
        self.dense[..self.size].get(self.sparse[key]) == Some(&key)
    }
}

impl<const SHOWN: u8> Subject for Fixed<SHOWN> {
    fn declare() -> Declaration {
        Declaration::new("fixed", &[Clear, Insert]).max_n(40)
    }
    fn init_empty(universe: Universe) -> Self {
        let (dense, sparse) = (vec![0; universe.n()], vec![0; universe.n()]);
        Self {
            dense,
            sparse,
            size: 0,
        }
    }
    fn init(universe: Universe) -> Self {
        let mut set = Self::init_empty(universe);
        universe.values().for_each(|key| set.insert(key));
        set
    }
    fn size(&self) -> usize {
        self.size
    }
    fn show(&self, view: &mut View<'_>) {
        match SHOWN {
            AS_DOM => view.dom(&self.dense).map(&self.sparse),
            _ => view.dense(&self.dense).sparse(&self.sparse),
        };
        view.members(|key| {
            QUESTIONS.fetch_add(u64::from(SHOWN == COUNTING), Relaxed);
            self.has(key as usize)
        });
    }
    fn clear(&mut self) {
        self.size = 0;
    }
    fn insert(&mut self, key: i64) {
        (self.dense[self.size], self.sparse[key as usize]) = (key as usize, self.size);
        self.size += 1;
    }
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Contains(key) => self.has(key as usize).into(),
            _ => step.call_method(self),
        }
    }
}

fn declaring<const SHOWN: u8>(events: &[Event]) -> Check {
    let target = Target::declaring::<Fixed<SHOWN>>(Declaration::new("fixed", events));
    Check::new(target)
        .corpus("no-corpus")
        .driver(Driver::Random)
        .n(9)
        .steps(3000)
}

#[test]
fn classic_arrays_shown_as_dom_get_the_hint_with_which_they_pass() {
    let report = Check::of::<Fixed<AS_DOM>>()
        .corpus("no-corpus")
        .run()
        .unwrap();
    assert_eq!(traces(&report), ["init 2; clear; insert 1"]);
    assert!(
        report.failure().unwrap().hints()[0].contains("as `dense` and `sparse`"),
        "{report}"
    );

    let report = declaring::<AS_DENSE>(&[Clear, Insert]).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(
        text(&report)
            .contains("checked inverse, gluing, size, crash, hang unchecked typing, tail (for a")
    );
}

#[test]
fn init_is_sent_beside_init_empty_only_if_it_is_declared_too() {
    let starts = |events: &[Event]| {
        let report = declaring::<AS_DENSE>(events).run().unwrap();
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
        [Init, InitEmpty].map(|event| json(&report)["events"][event.name()].as_u64() > Some(0))
    };
    assert_eq!(starts(&[InitEmpty, Insert]), [false, true]);
    assert_eq!(starts(&[Init, InitEmpty, Insert]), [true, true]);
}

#[test]
fn a_call_that_returns_nothing_leaves_result_whole() {
    let report = declaring::<AS_DENSE>(&[InitEmpty, Insert, Contains])
        .run()
        .unwrap();
    assert!(!report.unchecked().contains(&Property::Result) && report.partly_checked().is_empty());
}

#[test]
fn a_run_that_cannot_be_made_says_why() {
    let error = |check: Check| check.run().unwrap_err().to_string();
    let map = || declaring::<AS_DENSE>(&[InitEmpty, Insert, Put]);
    assert!(
        error(map())
            .ends_with("declares `put` but its `Subject::answer` does not take `Step::Put`")
    );
    assert!(
        error(map().level(Level::Ref2)).ends_with("starts with `init`, and `fixed` starts empty")
    );
    assert!(error(map().without(InitEmpty)).ends_with("has no way to start"));
}

#[test]
fn few_members_in_a_huge_universe_take_few_questions() {
    let n = 1 << 22;
    let keys = String::from_iter((1..=200).map(|step| format!("; insert {}", step * 20_000)));
    let trace = format!("init_empty {n}{keys}").parse().unwrap();
    let report = declaring::<COUNTING>(&[InitEmpty, Insert])
        .replay_trace(&trace)
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass);
    // Once about all of U, at the end.
    assert!((n..n + 200 * 200).contains(&QUESTIONS.load(Relaxed)));
}

#[test]
fn a_plain_domains_report_does_not_speak_of_maps() {
    let report = Check::of::<Builtin>()
        .driver(Driver::Random)
        .steps(500)
        .run()
        .unwrap();
    let printed = format!("{report:#} {}", json(&report));
    for word in [
        "payload",
        "order",
        "dense",
        "sparse",
        "init_empty",
        "key",
        "wipe",
        "visited",
        "sort",
    ] {
        assert!(!printed.contains(word), "{word}: {printed}");
    }
}

#[test]
fn the_picture_has_the_junk_in_brackets_and_the_wrong_payload_marked() {
    let trace = "init_empty 2; put 0 5; put 1 6; remove 0".parse().unwrap();
    let report = Check::new(catalog::find("breaks-payload").unwrap()).replay_trace(&trace);
    let printed = report.unwrap().to_string();
    assert!(
        printed.contains(include_str!("expected/payload.txt")),
        "{printed}"
    );
}

#[test]
fn a_pass_says_which_keys_and_payloads_a_map_never_gets() {
    let untried = |check: Check| {
        let check = check.corpus("no-corpus").driver(Driver::Random).steps(500);
        check.run().unwrap().untried().concat()
    };
    let map = Check::new(catalog::find("classic").unwrap());
    let (with_insert, without) = (untried(map.clone()), untried(map.without(Insert)));
    assert!(with_insert.contains("outside the universe is never given to `insert`, `put`"));
    assert!(without.contains("the payload 0") && !with_insert.contains("the payload 0"));
}

#[test]
fn a_map_of_bytes_is_told_how_wide_payloads_are() {
    struct Bytes(Option<u8>);
    impl Subject for Bytes {
        fn declare() -> Declaration {
            Declaration::new("bytes", &[InitEmpty, Put]).max_n(1)
        }
        fn init_empty(_: Universe) -> Self {
            Self(None)
        }
        fn size(&self) -> usize {
            self.0.iter().len()
        }
        fn show(&self, view: &mut View<'_>) {
            view.lookup(|_| self.0);
        }
        fn answer(&mut self, step: &Step) -> Answer {
            if let Step::Put([_, payload]) = *step {
                self.0 = Some(payload as u8);
            }
            Answer::NONE
        }
    }
    let report = Check::of::<Bytes>().corpus("no-corpus").run().unwrap();
    assert_eq!(traces(&report), ["init_empty 1; put 0 256"]);
    assert!(report.failure().unwrap().hints()[0].contains("32-bit"));
}
