//! Generations that wrap, in a set that issues its handles and in one whose caller makes them.

use std::time::Duration;

use sparsecheck::Event::{InitEmpty, Insert, Put, Remove, Skip};
use sparsecheck::argument::{Fresh, Member, Payload, Value};
use sparsecheck::{
    Check, Declaration, Driver, Handles, Operations, Report, Subject, Universe, Verdict, Versions,
    View,
};

/// Slots with generations of `BITS` bits. Its table forgets a handle after `KEPT` issues.
struct Issuing<const BITS: u32, const KEPT: u64> {
    slots: Vec<(u32, Option<i64>)>,
    free: Vec<usize>,
    handles: Handles<(usize, u32)>,
}

impl<const BITS: u32, const KEPT: u64> Subject for Issuing<BITS, KEPT> {
    fn declare() -> Declaration {
        let operations = Operations::<Self>::new()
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
            });
        Declaration::new("issuing", &[InitEmpty])
            .max_n(70_000)
            .operations(operations)
    }

    fn init_empty(_: Universe) -> Self {
        let (slots, free, handles) = (Vec::new(), Vec::new(), Handles::forget_after(KEPT));
        Self {
            slots,
            free,
            handles,
        }
    }

    fn size(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    fn show(&self, view: &mut View<'_>) {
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
