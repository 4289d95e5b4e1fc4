//! What a run found, as values.

use std::path::{Path, PathBuf};

use crate::drivers::Driver;
use crate::lockstep::{Coverage, FailedStep, Level, Property, Violation};
use crate::runner::Search;
use crate::subject::{Declaration, Field};
use crate::text::{grouped, named, shown};
use crate::trace::Trace;

named! {
    /// The outcome of a run.
    Verdict {
        /// No step broke a property.
        Pass = "pass",
        /// A step broke a property.
        Fail = "fail",
        /// Nothing failed, but nothing ran, a declared event never did, or no set held a member.
        Vacuous = "vacuous",
    }
}

/// What a run checked and what it found. `Display` gives the text report, without colour; `{:#}`
/// adds how often each corner was reached.
#[derive(Clone, Debug)]
#[must_use = "a report may hold a failure"]
pub struct Report {
    /// The subject as the level judges it.
    pub(crate) declaration: Declaration,
    pub(crate) level: Level,
    pub(crate) seed: u64,
    /// It is another only in a run that is given a time.
    pub(crate) last_seed: u64,
    pub(crate) interrupted: bool,
    pub(crate) stages: Vec<Stage>,
    pub(crate) coverage: Coverage,
    pub(crate) files: Vec<FileResult>,
    pub(crate) failures: Vec<Failure>,
    /// For each field that some look lacked, the shortest trace seen that ends in such a look.
    missing: Vec<(Field, Trace)>,
    pub(super) untried: Vec<String>,
    /// A sentence for each operation that was left out after a failure. `untried` ends with these.
    pub(crate) left_out: Vec<String>,
    pub(super) too_slow_above: Option<usize>,
    /// Where the run did less than a default one is meant to, a sentence each.
    pub(crate) fell_short: Vec<String>,
    /// Errors that came after a failure had been found, and so did not change the verdict.
    pub(crate) warnings: Vec<String>,
}

/// One driver's part of a run. A replay has no driver.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub(crate) driver: Option<Driver>,
    pub(crate) traces: u64,
    pub(crate) steps: u64,
    pub(crate) scope: Vec<String>,
}

impl Stage {
    pub(crate) fn name(&self) -> &'static str {
        self.driver.map_or("replay", Driver::name)
    }
}

/// How one trace file fared.
#[derive(Clone, Debug)]
pub(crate) struct FileResult {
    pub(crate) path: PathBuf,
    pub(crate) status: FileStatus,
    /// The line of each step that a stated effect kept from being judged, with the reason.
    pub(crate) left_out: Vec<(usize, String)>,
}

#[derive(Clone, Debug)]
pub(crate) enum FileStatus {
    Passed,
    Failed {
        line: usize,
        violation: Violation,
    },
    /// It needs something that the subject did not declare.
    Skipped {
        line: usize,
        reason: String,
    },
}

/// Where a failing trace came from.
pub(crate) enum Origin {
    Driver(Driver),
    File(PathBuf),
    /// Typed on the command line or passed by a program.
    Given,
    /// Made by a generator other than the drivers, with its name.
    Elsewhere(String),
}

impl Origin {
    pub(super) fn in_words(&self, seed: u64) -> String {
        match self {
            Self::Driver(driver @ (Driver::Proptest | Driver::Random)) => {
                format!("the {driver} driver with seed {seed}")
            }
            Self::Driver(driver) => format!("the {driver} driver"),
            Self::File(path) => shown(path),
            Self::Given => "the given trace".into(),
            Self::Elsewhere(name) => name.clone(),
        }
    }

    pub(super) fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            _ => None,
        }
    }
}

/// A trace whose last step breaks a property.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) trace: Trace,
    pub(crate) failed_step: FailedStep,
    /// The driver or the file that it came from, in words.
    pub(crate) origin: String,
    /// How long the trace was when found, if the shrinker ran.
    pub(crate) shrunk_from: Option<usize>,
    pub(crate) stopped_early: Option<String>,
    /// What a replay did instead of failing in the same way.
    pub(crate) flaky: Option<String>,
    /// Whether it passes if the set is read only at its end. That is tried only if it has code.
    pub(crate) needs_its_looks: bool,
    pub(crate) hints: Vec<String>,
    pub(crate) reproduce: String,
    /// Where it was written as a pending trace, or why it could not be.
    pub(crate) saved: Option<Result<PathBuf, String>>,
}

impl Failure {
    /// As it was found: not shrunk, replayed or saved.
    pub(super) fn new(trace: Trace, failed_step: FailedStep, origin: String) -> Self {
        Self {
            trace,
            failed_step,
            origin,
            shrunk_from: None,
            stopped_early: None,
            flaky: None,
            needs_its_looks: false,
            hints: Vec::new(),
            reproduce: String::new(),
            saved: None,
        }
    }

    /// The steps, of which the last one fails.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// Every property that the last step breaks: at least one.
    pub fn violations(&self) -> &[Violation] {
        &self.failed_step.violations
    }

    /// What to look at if the mistake may be the adapter's and not the set's.
    pub fn hints(&self) -> &[String] {
        &self.hints
    }

    /// Whether the subject did not fail the same way each time that it was given the same steps.
    pub fn is_flaky(&self) -> bool {
        self.flaky.is_some()
    }

    /// The pending trace that it was written to, if it was.
    pub fn saved_to(&self) -> Option<&Path> {
        self.saved.as_ref()?.as_deref().ok()
    }
}

impl Report {
    pub(super) fn new(declaration: Declaration, level: Level, seed: u64) -> Self {
        Self {
            declaration,
            level,
            seed,
            last_seed: seed,
            interrupted: false,
            stages: Vec::new(),
            coverage: Coverage::default(),
            files: Vec::new(),
            failures: Vec::new(),
            missing: Vec::new(),
            untried: Vec::new(),
            left_out: Vec::new(),
            too_slow_above: None,
            fell_short: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn count(&mut self, search: &Search) {
        self.coverage.add(&search.coverage);
        for (field, (case, step)) in &search.missing {
            let trace = case.trace_until(*step, &self.declaration);
            match self.missing.iter_mut().find(|it| it.0 == *field) {
                Some((_, old)) if trace.len() < old.len() => *old = trace,
                Some(_) => {}
                None => self.missing.push((*field, trace)),
            }
        }
    }

    /// A driver that runs again after a failure, or with another seed, keeps one stage.
    pub(super) fn add_stage(&mut self, stage: Stage) {
        match self
            .stages
            .iter_mut()
            .find(|last| last.driver == stage.driver)
        {
            Some(last) => {
                (last.traces, last.steps) = (last.traces + stage.traces, last.steps + stage.steps)
            }
            None => self.stages.push(stage),
        }
    }

    /// The outcome.
    pub fn verdict(&self) -> Verdict {
        if !self.failures.is_empty() {
            Verdict::Fail
        } else if self.vacuity().is_some() {
            Verdict::Vacuous
        } else {
            Verdict::Pass
        }
    }

    /// The first failure, if the verdict is [`Verdict::Fail`].
    pub fn failure(&self) -> Option<&Failure> {
        self.failures.first()
    }

    /// Every failure: at most one, unless the run was to
    /// [keep going](crate::Check::keep_going).
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// How many steps were judged, up to where the run ended, and not counting the shrinker's.
    pub fn steps(&self) -> u64 {
        self.stages.iter().map(|stage| stage.steps).sum()
    }

    /// The properties of the level that the subject's fields could not show.
    pub fn unchecked(&self) -> Vec<Property> {
        let broken = || self.failures.iter().flat_map(Failure::violations);
        let mut unchecked = self.properties();
        unchecked.retain(|&property| {
            self.coverage.left_unchecked(property) && broken().all(|it| it.property() != property)
        });
        unchecked
    }

    /// The properties of the level that can apply to the subject.
    pub(crate) fn properties(&self) -> Vec<Property> {
        self.coverage.properties(&self.declaration, self.level)
    }

    pub(crate) fn hidden_fields(&self) -> impl Iterator<Item = Field> {
        self.coverage.hidden_fields(&self.declaration)
    }

    /// The properties whose fields were there on some looks only.
    pub fn partly_checked(&self) -> Vec<Property> {
        let (intermittent, unchecked) = (self.coverage.intermittent_fields(), self.unchecked());
        let mut partly = self.properties();
        partly.retain(|it| it.reads() & intermittent != 0 && !unchecked.contains(it));
        partly
    }

    /// Each field that was there on some looks only, with a trace after which it was missing.
    pub(crate) fn missing(&self) -> impl Iterator<Item = (Field, &Trace)> {
        Field::each_in(self.coverage.intermittent_fields())
            .filter_map(|field| Some((field, &self.missing.iter().find(|it| it.0 == field)?.1)))
    }

    /// Sentences on what the declaration and the settings kept the run from trying.
    pub fn untried(&self) -> &[String] {
        &self.untried
    }

    /// The N above which the subject was too slow to be checked, if the run came to one.
    pub fn too_slow_above(&self) -> Option<usize> {
        self.too_slow_above
    }

    /// Sentences on all that the run left out because the subject took too long over it. If there
    /// are none, the steps did not depend on the machine's speed.
    pub(crate) fn too_slow(&self) -> Vec<String> {
        Vec::from_iter(self.too_slow_above.map(|n| {
            format!(
                "The set is too slow to be checked above N = {}, so the run climbed no further. A \
                 longer timeout lets it go higher.",
                grouped(n)
            )
        }))
    }

    /// How many trace files were passed over because they need what the subject did not declare.
    pub fn skipped(&self) -> usize {
        self.files
            .iter()
            .filter(|file| matches!(file.status, FileStatus::Skipped { .. }))
            .count()
    }
}
