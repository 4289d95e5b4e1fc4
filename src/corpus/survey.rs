//! What each accepted trace covers, which traces add nothing, and what no trace covers.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::{ReviewState, StoredTrace};
use crate::catalog::{self, Exposure};
use crate::check::{Check, FileStatus};
use crate::error::Error;
use crate::event::Operation;
use crate::lockstep::{Corner, Coverage, Level, Property, Timeout};
use crate::shrink::Complexity;
use crate::subject::{Declaration, Field};
use crate::trace::{Corpus, TraceFile};

/// For a faulty set that is known to hang, so that waiting for it does not stall the survey.
const KNOWN_HANG_TIMEOUT: Duration = Duration::from_millis(300);

/// Something that a trace can cover.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Goal {
    Event(Operation),
    Corner(Corner),
    /// A faulty set of the catalogue, which is covered by a trace that fails on it.
    Fault(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum GoalKind {
    Event,
    Corner,
    Fault,
}

impl Goal {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Event(operation) => operation.name(),
            Self::Corner(corner) => corner.name(),
            Self::Fault(name) => name,
        }
    }

    pub(crate) fn kind(&self) -> GoalKind {
        match self {
            Self::Event(_) => GoalKind::Event,
            Self::Corner(_) => GoalKind::Corner,
            Self::Fault(_) => GoalKind::Fault,
        }
    }
}

pub(crate) struct Row {
    pub(crate) entry: StoredTrace,
    /// How it fares on the subject; `None` if the file is broken.
    pub(crate) status: Option<FileStatus>,
    /// Empty if it is broken or skipped, for then it protects the subject from nothing.
    pub(crate) covers: BTreeSet<Goal>,
    /// All the redundant traces can go together without a goal being lost.
    pub(crate) redundant: bool,
}

pub(crate) struct Survey {
    pub(crate) subject: String,
    pub(crate) level: Level,
    pub(crate) rows: Vec<Row>,
    /// Every goal, with how many traces cover it.
    pub(crate) goals: BTreeMap<Goal, usize>,
}

impl Survey {
    /// Runs each accepted trace on the subject of `check` and on every faulty set, and tells
    /// `progress` how many of how many traces are done.
    pub(crate) fn of(
        corpus: &Corpus,
        check: &Check,
        progress: impl Fn(usize, usize),
    ) -> Result<Self, Error> {
        let (declaration, level) = (check.judged()?, check.level);
        let faults = Vec::from_iter(catalog::entries().filter(|entry| entry.is_faulty()));
        let goals = declaration
            .all_operations()
            .map(Goal::Event)
            .chain(Corner::of(&declaration).map(Goal::Corner))
            .chain(faults.iter().map(|fault| Goal::Fault(fault.name())));
        let mut survey = Self {
            subject: declaration.name().to_owned(),
            level,
            rows: Vec::new(),
            goals: goals.map(|goal| (goal, 0)).collect(),
        };
        let entries = corpus.entries(ReviewState::Accepted)?;
        let total = entries.len();
        let mut seen = Coverage::default();
        for entry in entries {
            progress(survey.rows.len(), total);
            seen.add(&survey.add_row(entry, check, &faults)?);
        }
        for fault in faults
            .iter()
            .filter(|it| !can_have(it, &declaration, level, &seen))
        {
            survey
                .goals
                .retain(|goal, &mut traces| *goal != Goal::Fault(fault.name()) || traces > 0);
        }
        survey.mark_redundant();
        Ok(survey)
    }

    fn add_row(
        &mut self,
        entry: StoredTrace,
        check: &Check,
        faults: &[&'static catalog::Entry],
    ) -> Result<Coverage, Error> {
        let (mut status, mut covers, mut seen) = (None, BTreeSet::new(), Coverage::default());
        if let Ok(file) = &entry.file {
            let (mut report, _) = check.run_once(file)?;
            let caught = if report.skipped() == 0 {
                caught_by(file, faults)?
            } else {
                Vec::new()
            };
            for (goal, traces) in &mut self.goals {
                let covered = match goal {
                    Goal::Event(operation) => report.coverage.ran(operation),
                    Goal::Corner(corner) => report.coverage.corner(*corner) > 0,
                    Goal::Fault(name) => caught.contains(name),
                };
                if covered {
                    covers.insert(goal.clone());
                    *traces += 1;
                }
            }
            status = report.files.pop().map(|file| file.status);
            seen = report.coverage;
        }
        self.rows.push(Row {
            entry,
            status,
            covers,
            redundant: false,
        });
        Ok(seen)
    }

    /// Gives up the hardest traces to read first. One that fails on the subject is never given up.
    fn mark_redundant(&mut self) {
        let mut remaining = self.goals.clone();
        let passes = |row: &&mut Row| matches!(row.status, Some(FileStatus::Passed));
        let mut candidates = Vec::from_iter(self.rows.iter_mut().filter(passes));
        candidates.sort_by_cached_key(|Row { entry, .. }| {
            Reverse((entry.trace().map(Complexity::of), entry.name.clone()))
        });
        for row in candidates {
            row.redundant = row.covers.iter().all(|goal| remaining[goal] > 1);
            for goal in row.covers.iter().filter(|_| row.redundant) {
                remaining
                    .entry(goal.clone())
                    .and_modify(|traces| *traces -= 1);
            }
        }
    }

    /// The goals that no trace covers.
    pub(crate) fn uncovered(&self) -> impl Iterator<Item = &Goal> {
        let uncovered = self.goals.iter().filter(|&(_, &traces)| traces == 0);
        uncovered.map(|(goal, _)| goal)
    }
}

/// Whether a subject has the events and the fields in which `fault` shows.
fn can_have(fault: &catalog::Entry, subject: &Declaration, level: Level, seen: &Coverage) -> bool {
    let is_of_no_concern = |it: Property| !it.concerns(subject, seen.fields(subject));
    let is_visible = seen.steps() == 0
        || match fault.views() {
            _ if fault.breaks().is_some_and(is_of_no_concern) => false,
            [Exposure::Whole] => fault.breaks().is_some_and(|it| !seen.hides(it)),
            [_, Exposure::Live] => seen.shows(Field::Live),
            [_, Exposure::Members] => seen.shows(Field::Members),
            _ => true,
        };
    let fits = |trace| subject.first_refused(&trace).is_none();
    is_visible && fault.level() <= level.max(Level::Ref1) && fault.witness().is_some_and(fits)
}

fn caught_by(
    file: &TraceFile,
    faults: &[&'static catalog::Entry],
) -> Result<Vec<&'static str>, Error> {
    let mut caught = Vec::new();
    for fault in faults {
        let mut check = Check::new(fault.target(Exposure::Whole)).level(fault.level());
        if fault.hangs() {
            let largest = file
                .trace()
                .calls()
                .iter()
                .filter_map(|step| step.universe());
            let largest = largest.map(|universe| universe.n()).max().unwrap_or(1);
            check = check.timeout(Timeout::Scaled(KNOWN_HANG_TIMEOUT).at(largest));
        }
        caught.extend(check.run_once(file)?.1.map(|_| fault.name()));
    }
    Ok(caught)
}
