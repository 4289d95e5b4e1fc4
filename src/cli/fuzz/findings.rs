//! The distinct findings of a night, and the files that are kept for each.

use std::fs;
use std::path::{Path, PathBuf};

use super::fuzzer::{Artifact, Fuzzer};
use super::log::Log;
use super::note;
use super::triage::Diagnosis;
use crate::error::Error;
use crate::text::joined;
use crate::trace::folder::{Existing, write_atomically};

/// How many inputs are kept of crashes that look alike and have no pending trace. Without a trace
/// to replay, looking alike does not make them the same.
const KEPT_INPUTS: usize = 8;

pub(super) struct Finding {
    pub(super) target: String,
    pub(super) diagnosis: Diagnosis,
    pub(super) times: u64,
    pub(super) artifacts: Vec<PathBuf>,
    pub(super) log: Option<PathBuf>,
}

impl Finding {
    fn stands_for(&self, target: &str, other: &Diagnosis) -> bool {
        let own = &self.diagnosis;
        self.target == target
            && own.pending == other.pending
            && (own.pending.is_some() || own.cause == other.cause)
    }
}

/// Adds a crash to `findings`, as a new one or as a duplicate.
pub(super) fn record(
    findings: &mut Vec<Finding>,
    fuzzer: &Fuzzer,
    diagnosis: Diagnosis,
    artifact: Option<&Artifact>,
    log: &Log,
) -> Result<(), Error> {
    let unsaved_steps = (diagnosis.pending.is_none() && !diagnosis.steps.is_empty()).then(|| {
        format!(
            "# {}\n{}\n",
            diagnosis.cause,
            joined(&diagnosis.steps, "\n")
        )
    });
    let finding = place(findings, &fuzzer.name, diagnosis);
    finding.times += 1;
    let mut stem = fuzzer.artifacts.join("no-input");
    if let Some(artifact) = artifact {
        let wanted = finding
            .diagnosis
            .pending
            .as_ref()
            .map_or(KEPT_INPUTS, |_| 1);
        // An input that came out of the coverage corpus has no other copy.
        if !fuzzer.withdraw(&artifact.bytes) && finding.artifacts.len() >= wanted {
            return fs::remove_file(&artifact.path).map_err(Error::io(&artifact.path));
        }
        stem = artifact.keep()?;
        if !finding.artifacts.contains(&stem) {
            finding.artifacts.push(stem.clone());
        }
    }
    if let Some(steps) = unsaved_steps {
        write_beside(&stem, "trace", steps.as_bytes())?;
    }
    let log = write_beside(&stem, "log", log.bytes())?;
    finding.log.get_or_insert(log);
    Ok(())
}

fn place<'a>(findings: &'a mut Vec<Finding>, target: &str, new: Diagnosis) -> &'a mut Finding {
    let Some(index) = findings.iter().position(|old| old.stands_for(target, &new)) else {
        note(format_args!("found in {target}: {}", new.cause));
        findings.push(Finding {
            target: target.to_owned(),
            diagnosis: new,
            times: 0,
            artifacts: Vec::new(),
            log: None,
        });
        return findings.last_mut().expect("one was just added");
    };
    let old = &mut findings[index];
    // The pending file holds the simplest trace so far.
    if new.pending.is_some() && new.steps.len() < old.diagnosis.steps.len() {
        old.diagnosis = new;
    }
    old
}

fn write_beside(artifact: &Path, extension: &str, contents: &[u8]) -> Result<PathBuf, Error> {
    let path = artifact.with_extension(extension);
    write_atomically(&path, contents, Existing::Replace).map(|()| path)
}
