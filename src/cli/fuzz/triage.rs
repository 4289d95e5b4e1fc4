//! From an input that crashes to a shrunk pending trace, and the files that are kept for it.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::child::Ending;
use super::fuzzer::Fuzzer;
use super::note;
use crate::check::Failure;
use crate::error::Error;
use crate::text::{escaped, excerpt, joined, shown};
use crate::trace::folder::{Existing, write_atomically};

/// How many inputs are kept of crashes that look alike and have no pending trace. Without a trace
/// to replay, looking alike does not make them the same.
const KEPT_INPUTS: usize = 8;

/// The crashes of one target that have the same pending trace, or else the same cause.
#[derive(Default, Serialize)]
pub(super) struct Crash {
    pub(super) target: String,
    pub(super) cause: String,
    pub(super) detail: Option<String>,
    pub(super) times: u64,
    pub(super) trace: Option<Vec<String>>,
    pub(super) pending: Option<String>,
    /// Why a trace has no pending file.
    pub(super) not_saved: Option<String>,
    pub(super) artifacts: Vec<String>,
    pub(super) log: Option<String>,
}

impl Crash {
    /// `ending` is how the target ended on `input` alone. Returns `None` for a time-out in which no
    /// step hangs, and an error if the target died of a bug in sparsecheck.
    pub(super) fn of(
        fuzzer: &Fuzzer,
        input: &Path,
        ending: &Ending,
        corpus: &Path,
    ) -> Result<Option<Self>, Error> {
        let mut crash = Self {
            target: fuzzer.name.into(),
            cause: match ending.succeeded() {
                true => "it crashed once, but not on the same input again".into(),
                false => {
                    (ending.cause()).unwrap_or_else(|| format!("it ended {}", ending.last_words()))
                }
            },
            detail: ending.panic_message(),
            ..Self::default()
        };
        let has_timed_out = crash.cause == "libFuzzer: timeout";
        match crash.shrink(fuzzer, input, corpus) {
            Err(error @ Error::Internal(_)) => return Err(error),
            Err(error) => crash.not_saved = Some(escaped(&error.to_string())),
            Ok(false) if crash.trace.is_some() && has_timed_out => return Ok(None),
            Ok(_) => {}
        }
        Ok(Some(crash))
    }

    /// Says whether a step of the input fails again.
    fn shrink(&mut self, fuzzer: &Fuzzer, input: &Path, corpus: &Path) -> Result<bool, Error> {
        for (check, trace) in fuzzer.checks(input)? {
            self.trace = Some(trace.lines());
            self.not_saved = Some("no step of its trace failed when it was run again".into());
            let report = check
                .corpus(corpus)
                .save_failures(true)
                .shrink(&trace, "libFuzzer")?;
            if let Some(failure) = report.failure() {
                self.describe(failure);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn describe(&mut self, failure: &Failure) {
        let violations = failure.violations();
        let broken = violations
            .iter()
            .map(|it| format!("{} ({})", it.property(), it.obligation()));
        // Unless the target panicked, the log has a sanitizer's summary and the report only an exit status.
        self.detail = match self.detail {
            Some(_) => violations[0]
                .detail()
                .lines()
                .next()
                .map(|it| excerpt(it, 300)),
            None => Some(self.cause.clone()),
        };
        self.cause = joined(broken, ", ");
        self.trace = Some(failure.trace.lines());
        self.pending = failure.saved_to().map(shown);
        self.not_saved = match &failure.saved {
            Some(saved) => saved.as_ref().err().map(|it| escaped(it)),
            None => Some("it does not fail the same way twice".into()),
        };
    }

    /// Counts it among `crashes`. Unless enough of its kind are kept, `input` becomes an artifact,
    /// beside its log and any steps that have no pending file.
    pub(super) fn record(
        self,
        crashes: &mut Vec<Self>,
        fuzzer: &Fuzzer,
        input: &Path,
        log: &str,
    ) -> Result<(), Error> {
        let unsaved = self.trace.as_ref().filter(|_| self.pending.is_none());
        let unsaved = unsaved.map(|steps| format!("# {}\n{}\n", self.cause, steps.join("\n")));
        let wanted = self.pending.as_ref().map_or(KEPT_INPUTS, |_| 1);
        let crash = self.merge_into(crashes);
        let bytes = fs::read(input).map_err(Error::io(input))?;
        // An input that came out of the coverage corpus has no other copy.
        if !fuzzer.withdraw(&bytes) && crash.artifacts.len() >= wanted {
            return Ok(());
        }
        let artifact = fuzzer.artifacts.join(input.file_stem().unwrap_or_default());
        let keep = |extension, bytes: &[u8]| {
            let path: PathBuf = artifact.with_extension(extension);
            write_atomically(&path, bytes, Existing::Replace).map(|()| shown(&path))
        };
        let kept = keep("", &bytes)?;
        crash.artifacts.retain(|it| *it != kept);
        crash.artifacts.push(kept);
        crash.log.get_or_insert(keep("log", log.as_bytes())?);
        unsaved.map_or(Ok(()), |steps| keep("trace", steps.as_bytes()).map(drop))
    }

    pub(super) fn merge_into(self, crashes: &mut Vec<Self>) -> &mut Self {
        let is_alike = |old: &Self| {
            (&old.target, &old.pending) == (&self.target, &self.pending)
                && (old.pending.is_some() || old.cause == self.cause)
        };
        let index = crashes.iter().position(is_alike).unwrap_or(crashes.len());
        let length = |crash: &Self| crash.trace.as_ref().map(Vec::len);
        match crashes.get_mut(index) {
            // The pending file holds the simplest trace so far.
            Some(old) if length(&self) < length(old) => old.trace = self.trace,
            Some(_) => {}
            None => {
                note(format_args!("found in {}: {}", self.target, self.cause));
                crashes.push(self);
            }
        }
        crashes[index].times += 1;
        &mut crashes[index]
    }
}
