//! What the tables of handles and versions find, in a set that issues its handles and in one whose
//! caller makes them.

use std::time::Duration;

use sparsecheck::Event::{InitEmpty, Insert, Put, Remove, Skip};
use sparsecheck::argument::{Fresh, Member, Payload, Value};
use sparsecheck::{
    Check, Declaration, Driver, Handles, Operations, Report, Subject, Target, Universe, Verdict,
    Versions, View,
};

use crate::harness::listed::traces;

/// Slots with generations of `BITS` bits. Its table forgets a handle after `KEPT` issues.
struct Issuing<const BITS: u32, const KEPT: u64> {
    slots: Vec<(u32, Option<i64>)>,
    free: Vec<usize>,
    handles: Handles<(usize, u32)>,
    is_iterated: bool,
}

impl<const BITS: u32, const KEPT: u64> Issuing<BITS, KEPT> {
    fn operations() -> Operations<Self> {
        Operations::<Self>::new()
            .operation("issue", Put, |it, (Fresh(name), Payload(payload))| {
                let index = it.free.pop().unwrap_or(it.slots.len());
                it.slots.resize(it.slots.len().max(index + 1), (0, None));
                it.slots[index].1 = Some(payload);
                it.handles.issue(name, (index, it.slots[index].0));
            })
            .operation("take", Remove, |it, Member(name)| {
                let (index, generation) = it.handles.remove(name)?;
                it.free.push(index);
                it.slots[index].0 = (generation + 1) % (1 << BITS);
                it.slots[index].1.take()
            })
    }
}

impl<const BITS: u32, const KEPT: u64> Subject for Issuing<BITS, KEPT> {
    fn declare() -> Declaration {
        Declaration::new("issuing", &[InitEmpty])
            .max_n(70_000)
            .operations(Self::operations())
    }

    fn init_empty(_: Universe) -> Self {
        let (slots, free, handles) = (Vec::new(), Vec::new(), Handles::forget_after(KEPT));
        Self {
            slots,
            free,
            handles,
            is_iterated: false,
        }
    }

    fn size(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    fn show(&self, view: &mut View<'_>) {
        let slots = self
            .slots
            .iter()
            .enumerate()
            .filter(|(_, slot)| slot.1.is_some());
        if self.is_iterated {
            view.live(slots.map(|(index, slot)| self.handles.name(&(index, slot.0))));
        }
        view.lookup(|name| {
            let (index, generation) = self.handles.get(name)?;
            self.slots[index]
                .1
                .filter(|_| self.slots[index].0 == generation)
        });
    }
}

/// It keeps the low 16 bits of each member's version.
struct Versioned {
    kept: Vec<Option<u16>>,
    versions: Versions,
}

impl Versioned {
    fn remove_version(&mut self, key: i64, version: u32) -> bool {
        let kept = &mut self.kept[key as usize];
        kept.take_if(|kept| *kept == version as u16).is_some()
    }
}

impl Subject for Versioned {
    fn declare() -> Declaration {
        let operations = Operations::<Self>::new()
            .operation("add", Insert, |it, Value(key)| {
                it.kept[key as usize] = Some(it.versions.current(key) as u16);
            })
            .operation("take", Remove, |it, Member(key)| {
                let version = it.versions.bump(key);
                it.remove_version(key, version)
            })
            .operation("take_first", Skip, |it, Member(key)| {
                it.versions.current(key) > 0 && it.remove_version(key, 0)
            });
        Declaration::new("versioned", &[InitEmpty])
            .max_n(9)
            .operations(operations)
    }

    fn init_empty(universe: Universe) -> Self {
        let (kept, versions) = (vec![None; universe.n()], Versions::default());
        Self { kept, versions }
    }

    fn size(&self) -> usize {
        self.kept.iter().flatten().count()
    }

    fn show(&self, view: &mut View<'_>) {
        view.members(|key| self.kept[key as usize].is_some());
    }
}

fn walked<S: Subject>() -> Report {
    let check = Check::of::<S>().corpus("no-corpus").driver(Driver::Random);
    check.brief(true).shrink_time(Duration::ZERO).run().unwrap()
}

fn removals(report: &Report) -> usize {
    let steps = report.failure().expect("it fails").trace().steps();
    steps.iter().filter(|it| it.event() == Remove).count()
}

#[test]
fn a_brief_run_wraps_a_generation_of_16_bits() {
    assert!(removals(&walked::<Issuing<16, { u64::MAX }>>()) >= 1 << 16);
    assert!(removals(&walked::<Versioned>()) >= 1 << 16);
}

#[test]
fn a_table_that_forgets_in_time_lets_a_generation_wrap_by_design() {
    assert_eq!(walked::<Issuing<8, 256>>().verdict(), Verdict::Pass);
    let too_late = walked::<Issuing<8, 257>>();
    assert!(removals(&too_late) >= 256);
    let text = too_late.to_string();
    assert!(
        text.contains("`forget_after`") && text.lines().count() < 70,
        "{text}"
    );
}

#[test]
fn a_table_forgets_what_a_clear_removed() {
    let mut handles = Handles::forget_after(1);
    handles.issue(0, 'a');
    handles.clear();
    assert_eq!(handles.get(0), Some('a'));
    handles.issue(1, 'a');
    assert_eq!((handles.get(0), handles.get(1)), (None, Some('a')));
    assert_eq!((handles.name(&'a'), handles.name(&'b')), (1, -1));
}

type Slots = Issuing<16, { u64::MAX }>;

/// The set with one more operation, which gets a member's name, slot and generation.
fn with_a_skip(call: fn(&mut Slots, i64, usize, u32)) -> Report {
    let operations = Slots::operations().operation("renew", Skip, move |it, Member(name)| {
        let (index, generation) = it.handles.get(name).unwrap();
        call(it, name, index, generation);
    });
    let declaration = Slots::declare().max_n(9).operations(operations);
    let check = Check::new(Target::declaring::<Slots>(declaration));
    check
        .corpus("no-corpus")
        .steps(3000)
        .brief(true)
        .run()
        .unwrap()
}

#[track_caller]
fn assert_fails(report: &Report, steps: &str, detail: &str) {
    assert_eq!(traces(report), [steps], "{report}");
    assert_eq!(report.failures()[0].violations()[0].detail(), detail);
}

const RENEWED: &str = "init_empty 1; issue 0 1 as put; renew 0 as skip";

#[test]
fn a_set_may_replace_a_handle() {
    let report = with_a_skip(|it, name, index, generation| {
        it.slots[index].0 += 1;
        it.handles.issue(name, (index, generation + 1));
        it.is_iterated = true;
    });
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn a_handle_that_is_issued_twice_fails_that_step() {
    let idle = with_a_skip(|it, name, index, generation| {
        it.handles.remove(name);
        it.handles.issue(name, (index, generation));
    });
    assert_fails(
        &idle,
        RENEWED,
        "the handle (0, 0) was issued twice: for 0, and now for 0",
    );

    let still_free = with_a_skip(|it, _, index, _| {
        it.free.push(index);
        it.slots.push((0, None));
    });
    let steps = "init_empty 2; issue 0 1 as put; renew 0 as skip; issue 1 1 as put";
    assert_fails(
        &still_free,
        steps,
        "the handle (0, 0) was issued twice: for 0, and now for 1",
    );
}

#[test]
fn a_replaced_handle_must_find_nothing() {
    let copies = with_a_skip(|it, name, index, _| {
        it.handles.issue(name, (it.slots.len(), 0));
        it.slots.push((0, it.slots[index].1));
        it.free.push(index);
    });
    let detail = "the handle (0, 0) still finds an entry, although (1, 0) has replaced it";
    assert_fails(&copies, RENEWED, detail);
}

#[test]
fn a_handle_that_the_set_gives_must_have_been_issued_and_not_replaced() {
    let invents = with_a_skip(|it, _, index, _| (it.slots[index].0, it.is_iterated) = (7, true));
    assert_fails(
        &invents,
        RENEWED,
        "the set gave the handle (0, 7), which nobody issued",
    );

    let keeps_the_old = with_a_skip(|it, name, index, _| {
        it.handles.issue(name, (index, 7));
        it.is_iterated = true;
    });
    assert_fails(
        &keeps_the_old,
        RENEWED,
        "the set gave the handle (0, 0), which (0, 7) has replaced",
    );
}

#[test]
fn a_table_knows_the_most_handles_that_were_in_use() {
    let mut handles = Handles::new();
    handles.issue(0, 'a');
    handles.issue(1, 'b');
    handles.issue(1, 'c');
    handles.remove(0);
    handles.issue(2, 'd');
    assert_eq!(handles.peak(), 2);
    handles.clear();
    (3..6).for_each(|name| handles.issue(name, char::from(name as u8)));
    assert_eq!(handles.peak(), 3);
}
