//! A correct set of any values, as a list, with a hook before each step and another for showing it.

use std::collections::HashSet;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use serde_json::Value;
use sparsecheck::{Check, Declaration, Report, Step, Subject, Target, Universe, View};

#[derive(Default)]
pub struct List {
    pub universe: Universe,
    pub members: Vec<i64>,
    pub saved: Vec<Vec<i64>>,
}

pub trait Habit: 'static {
    /// Says whether the step is still to be taken as usual.
    fn before(_: &mut List, _: &Step) -> bool {
        true
    }

    fn show(list: &List, view: &mut View<'_>) {
        view.live(&list.members);
    }
}

pub struct Usual;
impl Habit for Usual {}

/// Defines a [`Habit`] called `$name`, by one of its two functions.
macro_rules! habit {
    ($name:ident, before |$list:pat_param, $step:pat_param| $body:expr) => {
        struct $name;
        impl $crate::harness::listed::Habit for $name {
            fn before(
                $list: &mut $crate::harness::listed::List,
                $step: &sparsecheck::Step,
            ) -> bool {
                $body
            }
        }
    };
    ($name:ident, show |$list:pat_param, $view:pat_param| $body:expr) => {
        struct $name;
        impl $crate::harness::listed::Habit for $name {
            fn show($list: &$crate::harness::listed::List, $view: &mut sparsecheck::View<'_>) {
                $body;
            }
        }
    };
}
pub(crate) use habit;

struct Listed<H>(List, PhantomData<H>);

impl<H: Habit> Listed<H> {
    fn take(&mut self, step: Step, usual: impl FnOnce(&mut List)) {
        if H::before(&mut self.0, &step) {
            usual(&mut self.0);
        }
    }

    fn keep(&mut self, step: Step, keep: impl Fn(&i64) -> bool) {
        self.take(step, |list| list.members.retain(keep));
    }
}

impl<H: Habit> Subject for Listed<H> {
    fn declare() -> Declaration {
        unreachable!("each test gives its own")
    }
    fn init(universe: Universe) -> Self {
        let mut set = Self(
            List {
                universe,
                ..List::default()
            },
            PhantomData,
        );
        set.take(Step::Init(universe), |list| {
            list.members.extend(universe.values())
        });
        set
    }
    fn size(&self) -> usize {
        self.0.members.len()
    }
    fn show(&self, view: &mut View<'_>) {
        H::show(&self.0, view);
    }
    fn remove(&mut self, value: i64) {
        self.keep(Step::Remove(value), |&member| member != value);
    }
    fn bind(&mut self, value: i64) {
        self.keep(Step::Bind(value), |&member| member == value);
    }
    fn remove_below(&mut self, bound: i64) {
        self.keep(Step::RemoveBelow(bound), |&member| member >= bound);
    }
    fn intersect(&mut self, values: &[i64]) {
        let kept = HashSet::<i64>::from_iter(values.iter().copied());
        self.keep(Step::Intersect(values.to_vec()), |it| kept.contains(it));
    }
    fn insert(&mut self, value: i64) {
        self.0.members.retain(|&member| member != value);
        self.0.members.push(value);
    }
    fn save(&mut self) {
        self.take(Step::Save, |list| list.saved.push(list.members.clone()));
    }
    fn restore(&mut self) {
        self.take(Step::Restore, |list| {
            list.members = list.saved.pop().unwrap()
        });
    }
}

/// The default settings, without this repository's corpus.
pub fn check<H: Habit>(declaration: Declaration) -> Check {
    Check::new(Target::declaring::<Listed<H>>(declaration)).corpus("no-corpus")
}

/// Every driver, briefly.
pub fn briefly<H: Habit>(declaration: Declaration) -> Check {
    let config = proptest::test_runner::Config::with_cases(16);
    check::<H>(declaration).proptest_config(config).steps(4000)
}

pub fn json(report: &Report) -> Value {
    serde_json::from_str(&report.to_json()).unwrap()
}

/// The report's text with its lines joined.
pub fn text(report: &Report) -> String {
    Vec::from_iter(report.to_string().split_whitespace()).join(" ")
}

/// The trace of each failure, on a line.
pub fn traces(report: &Report) -> Vec<String> {
    let lines = report.failures().iter().map(|it| it.trace().to_string());
    lines.map(|it| it.trim_end().replace('\n', "; ")).collect()
}

pub fn pending_files(corpus: &Path) -> Vec<PathBuf> {
    let entries = corpus.join("pending").read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    Vec::from_iter(paths.filter(|path| !path.ends_with(".gitignore")))
}
