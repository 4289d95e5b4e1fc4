//! Writing a failure to the pending folder, once for each fault.

use std::path::{Path, PathBuf};

use super::Failure;
use super::check_run::CheckRun;
use super::fault_kind::FaultKind;
use crate::error::Error;
use crate::event::{Call, Event, Events};
use crate::lockstep::{Level, RunOptions};
use crate::shrink::Complexity;
use crate::text::joined;
use crate::trace::folder::{Existing, free_name, trace_paths, write_atomically};
use crate::trace::{Trace, TraceFile};

const LONGEST_SLUG: usize = 80;

impl CheckRun<'_> {
    /// Writes `failure` as `SUBJECT-OPERATION-PROPERTY.trace`, and returns the file that stands for it.
    ///
    /// A trace of that name, numbered or not, that still fails alike and is of the same [`FaultKind`] is the same fault, and the
    /// simpler of the two is kept. Any other file is left alone, and the new one gets a number.
    pub(super) fn save_pending(
        &mut self,
        options: &RunOptions,
        failure: &Failure,
    ) -> Result<PathBuf, Error> {
        let (stem, text) = pending_file(self.allowed.name(), self.check.level, failure);
        let folder = self.check.corpus.pending_folder();
        loop {
            // Chosen first: a file that another run writes from now on is either seen or in the way.
            let free = free_name(&folder, &stem);
            if let Some((path, earlier)) = self.same_fault(&folder, &stem, options, failure)? {
                if Complexity::of(&failure.trace) < Complexity::of(&earlier) {
                    write_atomically(&path, text.as_bytes(), Existing::Replace)?;
                }
                return Ok(path);
            }
            match write_atomically(&free, text.as_bytes(), Existing::Keep) {
                Err(_) if free.symlink_metadata().is_ok() => {}
                written => return written.map(|()| free),
            }
        }
    }

    /// The file with the very steps of `failure`, or else one that fails alike.
    fn same_fault(
        &mut self,
        folder: &Path,
        stem: &str,
        options: &RunOptions,
        failure: &Failure,
    ) -> Result<Option<(PathBuf, Trace)>, Error> {
        // A folder that cannot be read cannot be written either, and that error says more.
        let paths = trace_paths(folder).unwrap_or_default().into_iter();
        let files = paths
            .filter(|path| has_stem(path, stem))
            .flat_map(TraceFile::read);
        let mut files = Vec::from_iter(files);
        if let Some(twin) = files.iter().position(|it| *it.trace() == failure.trace) {
            files.swap(0, twin);
        }
        for file in files {
            let trace = file.trace();
            if *trace == failure.trace || self.fails_alike(&file, options, failure)? {
                return Ok(Some((file.path().to_owned(), trace.clone())));
            }
        }
        Ok(None)
    }

    fn fails_alike(
        &mut self,
        file: &TraceFile,
        options: &RunOptions,
        failure: &Failure,
    ) -> Result<bool, Error> {
        // One that was written by hand has not been shrunk, so it may have events that it can do without.
        let events = Events::from_iter(failure.trace.calls().iter().map(Call::event));
        let is_kept =
            |event: Event| file.found_on().is_some() || events.or(Events::STARTS).has(event);
        let trace = &Trace::of_calls(
            file.trace()
                .calls()
                .iter()
                .filter(|it| is_kept(it.event()))
                .cloned(),
        );
        let trace = &self.allowed.resolved(trace);
        if self.allowed.first_refused(trace).is_some() {
            return Ok(false);
        }
        let search = self.runner.replay(trace, options, true)?;
        let kind = FaultKind::of(&failure.trace, &failure.failed_step, &self.allowed);
        Ok(search.finding.is_some_and(|found| {
            found.failed_step.breaks_the_same_as(&failure.failed_step)
                && FaultKind::of(&found.trace, &found.failed_step, &self.allowed) == kind
        }))
    }
}

/// Whether `path` is `STEM.trace`, or that with a number.
fn has_stem(path: &Path, stem: &str) -> bool {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    name.strip_prefix(stem).is_some_and(|rest| {
        let number = rest.strip_prefix('-');
        rest.is_empty() || number.is_some_and(|number| number.parse::<u64>().is_ok())
    })
}

/// `name` as part of a file name that means the same on every system; `fallback` if it has no
/// letter or digit of ASCII.
pub(crate) fn slug(name: &str, fallback: &str) -> String {
    let words = name
        .split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty());
    let mut slug = joined(words, "-").to_ascii_lowercase();
    slug.truncate(LONGEST_SLUG);
    match slug.trim_end_matches('-') {
        "" => fallback.into(),
        slug => slug.into(),
    }
}

/// The name, without `.trace`, and the text of the file that stands for `failure`.
pub(crate) fn pending_file(subject: &str, level: Level, failure: &Failure) -> (String, String) {
    let stem = format!(
        "{}-{}-{}",
        slug(subject, "subject"),
        slug(failure.trace.last_step().name(), "step"),
        failure.violations()[0].property()
    );
    let mut text = format!("# subject: {subject}, at level {level}\n");
    for violation in failure.violations() {
        let detail = violation.detail().lines().next().unwrap_or_default();
        text += &format!(
            "# broke: {} ({}): {detail}\n",
            violation.property(),
            violation.obligation()
        );
    }
    let mut details = failure
        .violations()
        .iter()
        .flat_map(|it| it.detail().lines());
    if let Some((_, headline)) = details.find_map(|it| {
        it.split_once("ERROR: ")
            .filter(|it| it.1.contains("Sanitizer: "))
    }) {
        text += &format!("# {} {headline}\n", TraceFile::SANITIZER);
    }
    text += &format!("# found by: {}\n{}", failure.origin, failure.trace);
    (stem, text)
}
