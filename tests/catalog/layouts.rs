//! Correct sets raise no false alarm, whatever their layout and their declaration.

use sparsecheck::catalog::{self, Exposure};
use sparsecheck::proptest::test_runner::Config;
use sparsecheck::{
    Check, Declaration, Driver, Event, Level, Property, Subject, Target, Universe, Verdict, View,
};

use crate::catalog::{broken, check};

fn passes_briefly(check: Check) {
    let check = check.driver(Driver::Proptest).driver(Driver::Random);
    let report = check
        .proptest_config(Config::with_cases(12))
        .steps(5000)
        .run()
        .unwrap();
    assert_eq!(report.verdict(), Verdict::Pass, "{report}");
}

#[test]
fn every_layout_passes_at_ref1_in_every_view() {
    for (seed, entry) in (0..).zip(catalog::entries().filter(|entry| !entry.is_faulty())) {
        for view in Exposure::ALL {
            passes_briefly(check(&format!("{}:{view}", entry.name)).seed(seed));
        }
    }
}

/// Their corners lie in the default programme, which a counted run leaves out.
#[test]
fn the_lazy_set_and_every_classic_design_and_store_pass_the_brief_run() {
    for name in [
        "lazy-bounds",
        "paged",
        "tombstones",
        "junk-in-fixed-arrays",
        "fails-first",
        "copying-store",
        "undoes-growth",
        "slot-map",
        "component-store",
    ] {
        let report = check(name).brief(true).run().unwrap();
        assert_eq!(report.verdict(), Verdict::Pass, "{report}");
    }
}

#[test]
fn only_the_papers_layout_passes_at_ref2() {
    passes_briefly(check("plain").level(Level::Ref2));
    let others = catalog::entries()
        .filter(|entry| !entry.is_faulty() && !["plain", "lazy-bounds"].contains(&entry.name));
    let others = others.filter(|entry| {
        entry
            .target(Exposure::Whole)
            .declaration()
            .has(Event::InitWith)
    });
    assert!(others.clone().count() >= 6);
    for entry in others {
        let report = check(entry.name).level(Level::Ref2).run().unwrap();
        assert_eq!(broken(&report), [Property::Layout], "{report}");
    }
}

/// A correct set of any `i64` values.
struct Listed {
    values: Vec<i64>,
    saved: Vec<Vec<i64>>,
}

impl Subject for Listed {
    fn declare() -> Declaration {
        Declaration::new("listed", Event::ALL)
    }
    fn init(universe: Universe) -> Self {
        Self::init_with(&Vec::from_iter(universe.values()))
    }
    fn init_with(values: &[i64]) -> Self {
        Self {
            values: values.to_vec(),
            saved: Vec::new(),
        }
    }
    fn size(&self) -> usize {
        self.values.len()
    }
    fn show(&self, view: &mut View<'_>) {
        let values = self.values.iter();
        view.live(values.clone())
            .members(|value| self.values.contains(&value));
        view.min(values.clone().min()).max(values.max());
    }
    fn remove(&mut self, value: i64) {
        self.values.retain(|&member| member != value);
    }
    fn bind(&mut self, value: i64) {
        self.intersect(&[value]);
    }
    fn remove_below(&mut self, bound: i64) {
        self.values.retain(|&member| member >= bound);
    }
    fn remove_above(&mut self, bound: i64) {
        self.values.retain(|&member| member <= bound);
    }
    fn intersect(&mut self, values: &[i64]) {
        self.values.retain(|member| values.contains(member));
    }
    fn clear(&mut self) {
        self.values.clear();
    }
    fn insert(&mut self, value: i64) {
        self.remove(value);
        self.values.push(value);
    }
    fn save(&mut self) {
        self.saved.push(self.values.clone());
    }
    fn restore(&mut self) {
        self.values = self.saved.pop().unwrap();
    }
}

#[test]
fn an_odd_declaration_raises_no_false_alarm() {
    let only = |events| Declaration::new("listed", events).max_n(40);
    let mut declarations = vec![
        only(&[Event::Remove, Event::Save]),
        only(Event::ALL).max_n(1),
        only(Event::ALL).range(7..=7),
        only(Event::ALL).range(5..=300),
        only(Event::ALL).range(i64::MIN..=i64::MAX),
        only(Event::ALL).range(i64::MIN..=i64::MIN + 2),
        only(&[Event::InitWith, Event::Insert]),
    ];
    // Alone, a guarded `insert` and `restore` can never run.
    let can_run =
        |event: &&[Event]| !matches!(event[0], Event::Init | Event::Insert | Event::Restore);
    declarations.extend(Event::ALL.chunks(1).filter(can_run).map(only));
    for declaration in declarations {
        for declaration in [declaration.clone().unguarded(Event::ALL), declaration] {
            passes_briefly(Check::new(Target::declaring::<Listed>(declaration)));
        }
    }
}
