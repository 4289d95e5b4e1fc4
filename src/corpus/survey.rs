//! What each accepted trace covers, which traces add nothing, and what no trace covers.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::time::Duration;

use super::{ReviewState, StoredTrace};
use crate::catalog::{self, Entry, Exposure};
use crate::check::{Check, FileStatus};
use crate::error::Error;
use crate::lockstep::{Corner, Coverage, Level, Timeout};
use crate::shrink::Complexity;
use crate::subject::{Declaration, Field};
use crate::trace::{Corpus, TraceFile};

/// For a faulty set that is known to hang, so that waiting for it does not stall the survey.
const KNOWN_HANG_TIMEOUT: Duration = Duration::from_millis(300);

/// Something that a trace can cover.
pub(crate) struct Goal {
    pub(crate) name: String,
    /// The indices of the rows that do.
    pub(crate) covered_by: BTreeSet<usize>,
}

pub(crate) struct Row {
    pub(crate) entry: StoredTrace,
    /// How it fares on the subject; `None` if the file is broken.
    pub(crate) status: Option<FileStatus>,
    coverage: Coverage,
    /// The faulty sets of the catalogue that fail on it.
    catches: Vec<&'static str>,
}

pub(crate) struct Survey {
    pub(crate) subject: Declaration,
    pub(crate) level: Level,
    pub(crate) rows: Vec<Row>,
    /// Events, corners and faulty sets.
    pub(crate) goals: [Vec<Goal>; 3],
}

impl Survey {
    /// Runs each accepted trace on the subject of `check` and on every faulty set, and tells
    /// `progress` how many of how many traces are done.
    pub(crate) fn of(
        corpus: &Corpus,
        check: &Check,
        progress: impl Fn(u64, u64),
    ) -> Result<Self, Error> {
        let (subject, entries) = (check.judged()?, corpus.entries(ReviewState::Accepted)?);
        let (total, mut rows, mut seen) = (entries.len(), Vec::new(), Coverage::default());
        for entry in entries {
            progress(rows.len() as u64, total as u64);
            let row = Row::of(entry, check)?;
            seen.add(&row.coverage);
            rows.push(row);
        }
        let goal = |name: &str, covers: &dyn Fn(&Row) -> bool| Goal {
            name: name.into(),
            covered_by: (0..total).filter(|&it| covers(&rows[it])).collect(),
        };
        let events = (subject.all_operations())
            .map(|it| goal(&it.to_string(), &|row| row.coverage.ran(&it)));
        let corners =
            Corner::of(&subject).map(|it| goal(it.name(), &|row| row.coverage.corner(it) > 0));
        let faults = faults().filter_map(|fault| {
            let goal = goal(fault.name, &|row| row.catches.contains(&fault.name));
            (!goal.covered_by.is_empty() || can_have(fault, &subject, check.level, &seen))
                .then_some(goal)
        });
        let goals = [events.collect(), corners.collect(), faults.collect()];
        Ok(Self {
            subject,
            level: check.level,
            rows,
            goals,
        })
    }

    /// The names of traces that can all go together without a goal being lost. The hardest to read
    /// are given up first, and one that does not pass never is.
    pub(crate) fn redundant(&self) -> Vec<&str> {
        let passes = |&index: &usize| matches!(self.rows[index].status, Some(FileStatus::Passed));
        let mut candidates = Vec::from_iter((0..self.rows.len()).filter(passes));
        candidates.sort_by_cached_key(|&index| {
            let entry = &self.rows[index].entry;
            Reverse((entry.trace().map(Complexity::of), &entry.name))
        });
        let mut given_up = BTreeSet::new();
        for index in candidates {
            let is_its_last = |goal: &Goal| goal.covered_by.difference(&given_up).eq([&index]);
            if !self.goals.iter().flatten().any(is_its_last) {
                given_up.insert(index);
            }
        }
        given_up
            .into_iter()
            .map(|it| &*self.rows[it].entry.name)
            .collect()
    }
}

impl Row {
    /// A broken or skipped trace covers nothing, as it protects the subject from nothing.
    fn of(entry: StoredTrace, check: &Check) -> Result<Self, Error> {
        let (mut status, mut coverage, mut catches) = Default::default();
        if let Ok(file) = &entry.file {
            let (mut report, _) = check.run_once(file)?;
            catches = if report.skipped() == 0 {
                caught_by(file)?
            } else {
                Vec::new()
            };
            (status, coverage) = (report.files.pop().map(|it| it.status), report.coverage);
        }
        Ok(Self {
            entry,
            status,
            coverage,
            catches,
        })
    }

    /// Its status in a word, and unless it passed the line and the reason.
    pub(crate) fn outcome(&self) -> (&str, Option<usize>, Option<&str>) {
        match &self.status {
            Some(FileStatus::Passed) => ("pass", None, None),
            Some(FileStatus::Failed { line, violation }) => {
                ("fail", Some(*line), Some(violation.obligation()))
            }
            Some(FileStatus::Skipped { line, reason }) => ("skipped", Some(*line), Some(reason)),
            None => (
                "broken",
                None,
                self.entry.file.as_ref().err().map(String::as_str),
            ),
        }
    }
}

fn faults() -> impl Iterator<Item = &'static Entry> {
    catalog::entries().filter(|entry| entry.is_faulty())
}

/// Whether a subject has the events and the fields in which `fault` shows.
fn can_have(fault: &Entry, subject: &Declaration, level: Level, seen: &Coverage) -> bool {
    let property = fault.breaks.expect("it is faulty");
    let is_visible = property.concerns(subject, seen.fields(subject))
        && match fault.views {
            [Exposure::Whole] => !seen.hides(property),
            [_, Exposure::Live] => seen.shows(Field::Live),
            [_, Exposure::Members] => seen.shows(Field::Members),
            _ => true,
        };
    let fits = |trace| subject.first_refused(&trace).is_none();
    (is_visible || seen.steps() == 0)
        && fault.level() <= level.max(Level::Ref1)
        && fault.witness().is_some_and(fits)
}

fn caught_by(file: &TraceFile) -> Result<Vec<&'static str>, Error> {
    let mut caught = Vec::new();
    for fault in faults() {
        let mut check = Check::new(fault.target(Exposure::Whole)).level(fault.level());
        if fault.hangs() {
            check.timeout = Timeout::Scaled(KNOWN_HANG_TIMEOUT);
        }
        caught.extend(check.run_once(file)?.1.map(|_| fault.name));
    }
    Ok(caught)
}
