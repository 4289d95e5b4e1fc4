//! Writing a failure to the pending folder, once for each fault.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::Corpus;
use super::files::{Existing, write_atomically};
use crate::Error;
use crate::lockstep::Level;
use crate::report::Failure;
use crate::shrink::Complexity;
use crate::trace::{Trace, TraceFile};

impl Corpus {
    /// Writes `failure` as `SUBJECT-EVENT-PROPERTY.trace`, and returns the file that stands for it.
    ///
    /// If that name has a trace that still `fails_alike`, it is taken for the same fault and the
    /// simpler of the two is kept. Any other file is left alone, and the new one gets a number.
    pub(crate) fn save_pending(
        &self,
        subject: &str,
        level: Level,
        failure: &Failure,
        fails_alike: &mut dyn FnMut(&Trace) -> Result<bool, Error>,
    ) -> Result<PathBuf, Error> {
        let stem = format!(
            "{}-{}-{}",
            slug(subject),
            failure.trace.last_step().event(),
            failure.violations()[0].property()
        );
        let text = file_text(subject, level, failure);
        let mut number = 1;
        loop {
            let suffix = if number == 1 {
                String::new()
            } else {
                format!("-{number}")
            };
            let path = self.pending_folder().join(format!("{stem}{suffix}.trace"));
            match write_atomically(&path, text.as_bytes(), Existing::Keep) {
                Err(Error::Io {
                    source,
                    path: taken,
                }) if source.kind() == ErrorKind::AlreadyExists && taken == path => {}
                written => return written.map(|()| path),
            }
            if let Ok(earlier) = TraceFile::read(&path)
                && (*earlier.trace() == failure.trace || fails_alike(earlier.trace())?)
            {
                if Complexity::of(&failure.trace) < Complexity::of(earlier.trace()) {
                    write_atomically(&path, text.as_bytes(), Existing::Replace)?;
                }
                return Ok(path);
            }
            number += 1;
        }
    }
}

/// A subject's name as part of a file name that means the same on every system.
fn slug(name: &str) -> String {
    let words = name
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let slug: String = words
        .collect::<Vec<_>>()
        .join("-")
        .to_ascii_lowercase()
        .chars()
        .take(48)
        .collect();
    if slug.is_empty() {
        "subject".into()
    } else {
        slug
    }
}

fn file_text(subject: &str, level: Level, failure: &Failure) -> String {
    let mut text = format!("# subject: {subject}, at level {level}\n");
    for violation in failure.violations() {
        let detail = violation.detail().lines().next().unwrap_or_default();
        text += &format!(
            "# broke: {} ({}): {detail}\n",
            violation.property(),
            violation.obligation()
        );
    }
    text + &format!("# found by: {}\n{}", failure.origin, failure.trace)
}
