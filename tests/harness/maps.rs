//! Correct maps of unusual designs, and maps whose faults look like those.

use std::collections::BTreeMap;
use std::hint::black_box;

use sparsecheck::Event::*;
use sparsecheck::{
    Answer, Check, Declaration, Driver, Report, Step, Subject, Target, Universe, Verdict, View,
};

use crate::harness::listed::{briefly, habit, json, text, traces};

const ITERATES_DOWN: u8 = 0;
const ITERATES_DOWN_UNSEEN: u8 = 1;
const LEAVES_TOMBSTONES: u8 = 2;
const INSERT_OVERWRITES: u8 = 3;
const CONTAINS_REMOVED_KEYS: u8 = 4;
const FINDS_REMOVED_KEYS: u8 = 5;
const SLOWS_AS_IT_FILLS: u8 = 6;

const TOMBSTONE: i64 = -1;

#[derive(Default)]
struct Map<const DESIGN: u8> {
    dense: Vec<i64>,
    payloads: BTreeMap<i64, i64>,
    /// Those of removed keys too.
    all_payloads: BTreeMap<i64, i64>,
}

impl<const DESIGN: u8> Map<DESIGN> {
    fn put(&mut self, key: i64, payload: i64) {
        if DESIGN == SLOWS_AS_IT_FILLS {
            (0..4 * self.dense.len()).for_each(|probe| _ = black_box(probe));
        }
        self.all_payloads.insert(key, payload);
        if self.payloads.insert(key, payload).is_none() {
            self.dense.push(key);
        }
    }
}

impl<const DESIGN: u8> Subject for Map<DESIGN> {
    fn declare() -> Declaration {
        Declaration::new("map", &[InitEmpty, Insert, Put, Remove, Sort])
    }
    fn init(_: Universe) -> Self {
        unreachable!("it starts empty")
    }
    fn init_empty(_: Universe) -> Self {
        Self::default()
    }
    fn size(&self) -> usize {
        self.dense.len()
    }
    fn show(&self, view: &mut View<'_>) {
        let entries = self
            .dense
            .iter()
            .rev()
            .map(|key| (*key, self.payloads[key]));
        match DESIGN {
            ITERATES_DOWN => view.dense(&self.dense).entries(entries),
            LEAVES_TOMBSTONES | SLOWS_AS_IT_FILLS => view.dense(&self.dense),
            CONTAINS_REMOVED_KEYS => view.members(|key| self.all_payloads.contains_key(&key)),
            FINDS_REMOVED_KEYS => view.live(&self.dense).entries(&self.all_payloads),
            _ => view.entries(entries),
        };
    }
    fn answer(&mut self, step: &Step) -> Answer {
        match *step {
            Step::Put([key, payload]) => self.put(key, payload),
            Step::Insert(key)
                if DESIGN != INSERT_OVERWRITES && self.payloads.contains_key(&key) => {}
            Step::Insert(key) => self.put(key, 0),
            Step::Remove(key) => {
                self.payloads.remove(&key);
                let slot = self.dense.iter().position(|&it| it == key).unwrap();
                match DESIGN {
                    LEAVES_TOMBSTONES => self.dense[slot] = TOMBSTONE,
                    _ => _ = self.dense.swap_remove(slot),
                }
            }
            _ => self.dense.sort_unstable(),
        }
        Answer::NONE
    }
}

fn run<const DESIGN: u8>(change: fn(Check) -> Check) -> Report {
    let check = Check::of::<Map<DESIGN>>().corpus("no-corpus").max_n(9);
    change(check.driver(Driver::Random).steps(3000))
        .run()
        .unwrap()
}

fn hints(report: &Report) -> String {
    report.failure().unwrap().hints().join(" ")
}

#[test]
fn an_iterator_may_run_down_a_sorted_array() {
    let report = run::<ITERATES_DOWN>(|it| it);
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    let report = run::<ITERATES_DOWN_UNSEEN>(|it| it);
    assert!(
        text(&report).contains("the iterator yields 1 before 0"),
        "{report}"
    );
}

#[test]
fn tombstones_shown_as_dense_are_not_taken_for_a_refused_wipeout() {
    let report = run::<LEAVES_TOMBSTONES>(|it| it.without(Insert));
    assert_eq!(traces(&report), ["init_empty 1; put 0 1; remove 0"]);
    assert_eq!(hints(&report), "");
}

#[test]
fn the_advice_to_unguard_insert_has_its_condition_and_a_hint_takes_it_back() {
    let report = run::<INSERT_OVERWRITES>(|it| it.without(Sort));
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(text(&report).contains("If that changes nothing, its payload included"));

    let unguarded = Map::<INSERT_OVERWRITES>::declare().unguarded(&[Insert]);
    let check = Check::new(Target::declaring::<Map<INSERT_OVERWRITES>>(unguarded));
    let report = check.without(Sort).corpus("no-corpus").run().unwrap();
    assert!(
        hints(&report).contains("leave `insert` out of `unguarded`"),
        "{report}"
    );
}

#[test]
fn a_removed_key_that_is_still_found_is_no_member_and_gets_no_hint() {
    let report = run::<CONTAINS_REMOVED_KEYS>(|it| it);
    assert_eq!(hints(&report), "");
    let report = run::<FINDS_REMOVED_KEYS>(|it| it.without(Insert));
    assert_eq!(hints(&report), "");
    let text = text(&report);
    assert!(
        text.contains("0 has the payload 1, but it is not a member"),
        "{report}"
    );
    assert!(!text.contains("wrong payload"), "{report}");
}

#[test]
fn a_map_that_slows_as_it_fills_is_not_filled_and_the_pass_says_so() {
    let check = Check::of::<Map<SLOWS_AS_IT_FILLS>>().corpus("no-corpus");
    let report = check.driver(Driver::Random).brief(true).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    assert!(report.too_slow_above().is_some(), "{report}");
    assert!(json(&report)["reach"]["put"]["largest_size"].as_u64() < Some(65_537));
    assert!(json(&report)["too_slow"][0].is_string());
}

#[test]
fn a_right_iterator_does_not_hide_a_wrong_one() {
    habit!(
        WrongFirst,
        show | list,
        view | view
            .live(list.members.iter().map(|_| 0))
            .live(&list.members)
    );
    habit!(
        ShortEntries,
        show | list,
        view | {
            let entries = list.members.iter().map(|_| (list.members[0], 0));
            view.live(&list.members)
                .entries(entries)
                .lookup(|key| list.members.contains(&key).then_some(0))
        }
    );
    let declaration = || Declaration::new("list", &[Remove]).max_n(4);
    assert_eq!(
        traces(&briefly::<WrongFirst>(declaration()).run().unwrap()),
        ["init 2"]
    );
    assert_eq!(
        traces(&briefly::<ShortEntries>(declaration()).run().unwrap()),
        ["init 2"]
    );
}
