//! Writing a failure to the pending folder, once for each fault.

use std::path::{Path, PathBuf};

use super::{Check, Failure};
use crate::error::Error;
use crate::lockstep::{Level, Terms};
use crate::runner::Runner;
use crate::shrink::Complexity;
use crate::text::joined;
use crate::trace::folder::{Existing, trace_paths, write_atomically, write_under_a_free_name};
use crate::trace::{Trace, TraceFile};

const LONGEST_SLUG: usize = 80;

impl Check {
    /// Writes `failure` as `SUBJECT-EVENT-PROPERTY.trace`, and returns the file that stands for it.
    ///
    /// A trace of that name, numbered or not, that still fails alike is the same fault, and the
    /// simpler of the two is kept. Any other file is left alone, and the new one gets a number.
    pub(super) fn save_pending(
        &self,
        runner: &mut Runner,
        terms: &Terms,
        failure: &Failure,
    ) -> Result<PathBuf, Error> {
        let (declaration, folder) = (self.judged(), self.corpus.pending_folder());
        let (stem, text) = pending_file(declaration.name(), self.level, failure);
        let mut fails_alike = |trace: &Trace| -> Result<bool, Error> {
            Ok(declaration.misfit(trace).is_none()
                && (runner.replay(trace, terms)?.finding)
                    .is_some_and(|found| found.breach.breaks_the_same_as(&failure.breach)))
        };
        // A folder that cannot be read cannot be written either, and that error says more.
        let earlier_paths = trace_paths(&folder).unwrap_or_default();
        for path in earlier_paths {
            if has_stem(&path, &stem)
                && let Ok(earlier) = TraceFile::read(&path)
                && (*earlier.trace() == failure.trace || fails_alike(earlier.trace())?)
            {
                if Complexity::of(&failure.trace) < Complexity::of(earlier.trace()) {
                    write_atomically(&path, text.as_bytes(), Existing::Replace)?;
                }
                return Ok(path);
            }
        }
        write_under_a_free_name(&folder, &stem, text.as_bytes())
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
        failure.trace.last_step().event(),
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
    text += &format!("# found by: {}\n{}", failure.origin, failure.trace);
    (stem, text)
}
