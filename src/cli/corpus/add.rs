//! `sparsecheck corpus add`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::announce;
use crate::check::Check;
use crate::check::pending::{pending_file, slug};
use crate::cli::options::Judging;
use crate::cli::output::{self, Status};
use crate::cli::own_sets::OwnSets;
use crate::corpus::ReviewState;
use crate::error::Error;
use crate::fuzz;
use crate::process::signals;
use crate::text::{counted, escaped, shown};
use crate::trace::{Corpus, Trace, TraceFile, decode, read_within_limit};

#[derive(Args)]
pub(super) struct Arguments {
    /// Trace files, or artifacts that libFuzzer wrote
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// What the files are [default: an artifact if named like one, such as crash-SHA1]
    #[arg(long = "as", value_name = "KIND")]
    kind: Option<FileKind>,

    /// The new trace's name in the corpus
    #[arg(long)]
    name: Option<String>,

    /// Add it as accepted, not as pending
    #[arg(long)]
    accept: bool,

    /// Run a trace on the subject and add its shrunk failure, as for an artifact
    #[arg(long, conflicts_with = "no_shrink")]
    shrink: bool,

    /// Add all the steps of an artifact without running them
    #[arg(long)]
    no_shrink: bool,

    #[command(flatten)]
    judging: Judging,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FileKind {
    Trace,
    Artifact,
}

impl FileKind {
    /// Contents cannot tell: any bytes are an artifact, a trace with a typo among them.
    fn by_name(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let hash = name.rsplit('-').next().unwrap_or_default();
        if hash.len() == 40 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            Self::Artifact
        } else {
            Self::Trace
        }
    }
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    let adder = Adder {
        arguments,
        corpus,
        sets,
    };
    let mut status = Status::Conforms;
    for path in &arguments.files {
        if signals::is_interrupted() {
            return Err(Error::Usage(format!("interrupted before {}", shown(path))));
        }
        if let Err(error) = adder.add(path) {
            status = output::error(&error);
        }
    }
    Ok(status)
}

struct Adder<'a> {
    arguments: &'a Arguments,
    corpus: &'a Corpus,
    sets: &'a OwnSets,
}

impl Adder<'_> {
    /// A trace that is only copied needs no subject, and so no build of one.
    fn check(&self) -> Result<Check, Error> {
        (self.arguments.judging).check_in_a_child_process(self.sets, None)
    }

    fn add(&self, path: &Path) -> Result<(), Error> {
        let bytes = read_within_limit(path)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let source = escaped(&path.file_name().unwrap_or_default().to_string_lossy());
        if self.arguments.kind.unwrap_or(FileKind::by_name(path)) == FileKind::Artifact {
            let trace = fuzz::decode(&bytes, &self.check()?.judged()?);
            // A build without a sanitizer cannot see a leak, and so cannot shrink one.
            let is_a_leak = source.starts_with("leak-");
            if !self.arguments.no_shrink && (!is_a_leak || self.fails(&trace)?) {
                return self.add_shrunk(path, &trace, "libFuzzer");
            }
            let mut text = format!("# found by: libFuzzer, as {source}; not shrunk\n{trace}");
            if is_a_leak {
                text.insert_str(0, &format!("# {} a memory leak\n", TraceFile::SANITIZER));
            }
            return self.store(&stem, text.as_bytes(), &trace);
        }
        let file = TraceFile::from_bytes(path, &bytes)?;
        if self.arguments.shrink {
            return self.add_shrunk(path, file.trace(), &source);
        }
        // A diff shows UTF-16 as binary. A legacy code page stays, since it cannot be told which.
        match bytes.contains(&0) {
            true => self.store(&stem, decode(&bytes).as_bytes(), file.trace()),
            false => self.store(&stem, &bytes, file.trace()),
        }
    }

    fn fails(&self, trace: &Trace) -> Result<bool, Error> {
        Ok(self.check()?.replay_trace(trace)?.failure().is_some())
    }

    fn add_shrunk(&self, path: &Path, trace: &Trace, found_by: &str) -> Result<(), Error> {
        // Left to itself, the check keeps one pending trace for each fault.
        let by_the_check = !self.arguments.accept && self.arguments.name.is_none();
        let check = self.check()?.corpus(&self.corpus.folder);
        let report = check.save_failures(by_the_check).shrink(trace, found_by)?;
        let subject = report.declaration.name();
        let refusal = |why: String| {
            let path = shown(path);
            Error::Usage(format!(
                "{path}: {why}; --no-shrink adds the steps as they are"
            ))
        };
        let failure = match report.failure() {
            Some(failure) if !failure.is_flaky() => failure,
            Some(_) => {
                return Err(refusal(format!(
                    "`{subject}` does not fail the same way twice"
                )));
            }
            None => {
                if let Some(cause) = report.vacuity() {
                    return Err(refusal(cause));
                }
                let steps = counted(trace.len(), "step");
                return Err(refusal(format!(
                    "`{subject}` does not fail on its {steps}; if it was found on another subject, choose that one"
                )));
            }
        };
        match &failure.saved {
            Some(Ok(saved)) => announce("pending", saved, &length(failure.trace())),
            Some(Err(cause)) => Err(Error::Usage(cause.clone())),
            None => {
                let (stem, text) = pending_file(subject, report.level, failure);
                self.store_as(
                    &self.given_name().unwrap_or(stem),
                    text.as_bytes(),
                    failure.trace(),
                )
            }
        }
    }

    fn given_name(&self) -> Option<String> {
        let name = self.arguments.name.as_deref()?;
        Some(slug(name.strip_suffix(".trace").unwrap_or(name), "trace"))
    }

    fn store(&self, stem: &str, contents: &[u8], trace: &Trace) -> Result<(), Error> {
        self.store_as(
            &self.given_name().unwrap_or_else(|| slug(stem, "trace")),
            contents,
            trace,
        )
    }

    fn store_as(&self, name: &str, contents: &[u8], trace: &Trace) -> Result<(), Error> {
        let state = if self.arguments.accept {
            ReviewState::Accepted
        } else {
            ReviewState::Pending
        };
        announce(
            state.name(),
            &self.corpus.store(state, name, contents)?,
            &length(trace),
        )
    }
}

fn length(trace: &Trace) -> String {
    format!(" ({})", counted(trace.len(), "step"))
}
