//! What a run found, as values.

use std::path::{Path, PathBuf};

use crate::drivers::Driver;
use crate::event::Event;
use crate::lockstep::{Breach, Coverage, Level, Property, Violation};
use crate::subject::Declaration;
use crate::text::{joined, named, shown};
use crate::trace::Trace;

named! {
    /// The outcome of a run.
    Verdict {
        /// No step broke a property.
        Pass = "pass",
        /// A step broke a property.
        Fail = "fail",
        /// Nothing failed, but nothing ran, or a declared event never did.
        Vacuous = "vacuous",
    }
}

/// What a run checked and what it found. `Display` gives the text report, without colour.
#[derive(Clone, Debug)]
#[must_use = "a report may hold a failure"]
pub struct Report {
    /// The subject as the level judges it.
    pub(crate) declaration: Declaration,
    pub(crate) level: Level,
    pub(crate) seed: u64,
    pub(crate) stages: Vec<Stage>,
    pub(crate) coverage: Coverage,
    pub(crate) files: Vec<FileResult>,
    pub(crate) failure: Option<Failure>,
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

/// A trace whose last step breaks a property.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) trace: Trace,
    pub(crate) breach: Breach,
    /// The driver or the file that it came from, in words.
    pub(crate) origin: String,
    /// How long the trace was when found, if the shrinker ran.
    pub(crate) shrunk_from: Option<usize>,
    pub(crate) stopped_early: Option<String>,
    /// What a replay did instead of failing in the same way.
    pub(crate) flaky: Option<String>,
    pub(crate) reproduce: String,
    /// Where it was written as a pending trace, or why it could not be.
    pub(crate) saved: Option<Result<PathBuf, String>>,
}

impl Failure {
    /// The steps, of which the last one fails.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// Every property that the last step breaks: at least one.
    pub fn violations(&self) -> &[Violation] {
        &self.breach.violations
    }

    /// Whether the subject did not fail the same way each time that it was given the same steps.
    pub fn is_flaky(&self) -> bool {
        self.flaky.is_some()
    }

    /// Whether the shrinker reached a limit, so that a shorter trace may exist.
    pub fn shrinking_stopped_early(&self) -> bool {
        self.stopped_early.is_some()
    }

    /// The pending trace that it was written to, if it was.
    pub fn saved_to(&self) -> Option<&Path> {
        self.saved.as_ref()?.as_deref().ok()
    }
}

impl Report {
    /// The outcome.
    pub fn verdict(&self) -> Verdict {
        if self.failure.is_some() {
            Verdict::Fail
        } else if self.steps() == 0 || !self.events_never_run().is_empty() {
            Verdict::Vacuous
        } else {
            Verdict::Pass
        }
    }

    /// The failure, if the verdict is [`Verdict::Fail`].
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// How many steps were judged, up to the first failure and not counting the shrinker's.
    pub fn steps(&self) -> u64 {
        self.stages.iter().map(|stage| stage.steps).sum()
    }

    /// How often each event and each corner was reached.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// The properties of the level that the subject's fields could not show.
    pub fn unchecked(&self) -> Vec<Property> {
        let violations = self.failure.as_ref().map_or(&[][..], Failure::violations);
        let mut unchecked = self.coverage.unchecked(self.level);
        unchecked.retain(|&property| {
            violations
                .iter()
                .all(|violation| violation.property() != property)
        });
        unchecked
    }

    /// How many trace files were passed over because they need what the subject did not declare.
    pub fn skipped(&self) -> usize {
        self.files
            .iter()
            .filter(|file| matches!(file.status, FileStatus::Skipped { .. }))
            .count()
    }

    /// Stored traces owe no event anything; a driver that generates them does.
    fn events_never_run(&self) -> Vec<Event> {
        let generated = self
            .stages
            .iter()
            .any(|stage| stage.driver.is_some_and(|driver| driver != Driver::Corpus));
        self.declaration
            .events()
            .filter(|&event| generated && self.coverage.event(event) == 0)
            .collect()
    }

    /// Why a vacuous run is so.
    pub(crate) fn vacuity(&self) -> String {
        let name = self.declaration.name();
        if self.steps() > 0 {
            return format!(
                "`{name}` declares {}, which never ran",
                joined(self.events_never_run(), ", ")
            );
        }
        let skipped = self.files.iter().find_map(|file| match &file.status {
            FileStatus::Skipped { line, reason } => {
                Some(format!("; {}:{line}: {reason}", shown(&file.path)))
            }
            _ => None,
        });
        format!(
            "no step of `{name}` was checked{}",
            skipped.unwrap_or_default()
        )
    }
}
