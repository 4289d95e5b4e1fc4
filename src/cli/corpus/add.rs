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
        match hash.len() == 40 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            true => Self::Artifact,
            false => Self::Trace,
        }
    }
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    // A trace that is only copied needs no subject, and so no build of one.
    let check = || Ok((arguments.judging.check(sets, None)?).corpus(&corpus.folder));
    let mut status = Status::Conforms;
    for path in &arguments.files {
        if signals::is_interrupted() {
            return Err(Error::Usage(format!("interrupted before {}", shown(path))));
        }
        if let Err(error) = arguments.add(path, corpus, check) {
            status = output::error(&error);
        }
    }
    Ok(status)
}

impl Arguments {
    fn add(
        &self,
        path: &Path,
        corpus: &Corpus,
        check: impl Fn() -> Result<Check, Error>,
    ) -> Result<(), Error> {
        let bytes = read_within_limit(path)?;
        let stem = slug(
            &path.file_stem().unwrap_or_default().to_string_lossy(),
            "trace",
        );
        let source = escaped(&path.file_name().unwrap_or_default().to_string_lossy());
        if self.kind.unwrap_or(FileKind::by_name(path)) == FileKind::Trace {
            let file = TraceFile::from_bytes(path, &bytes)?;
            return match bytes.contains(&0) {
                _ if self.shrink => self.add_shrunk(path, file.trace(), &source, corpus, check()?),
                // A diff shows UTF-16 as binary. A legacy code page stays, since it cannot be told which.
                true => self.store(corpus, stem, decode(&bytes).as_bytes(), file.trace()),
                false => self.store(corpus, stem, &bytes, file.trace()),
            };
        }
        let check = check()?;
        let decoded = fuzz::decode(&bytes, &check.judged()?);
        let trace = check.steps_as_run(&bytes)?.unwrap_or(decoded);
        // A build without a sanitizer cannot see a leak, and so cannot shrink one.
        let leak = (source.starts_with("leak-"))
            .then(|| format!("# {} a memory leak\n", TraceFile::SANITIZER));
        if !self.no_shrink && (leak.is_none() || check.replay_trace(&trace)?.failure().is_some()) {
            return self.add_shrunk(path, &trace, "libFuzzer", corpus, check);
        }
        let leak = leak.unwrap_or_default();
        let text = format!("{leak}# found by: libFuzzer, as {source}; not shrunk\n{trace}");
        self.store(corpus, stem, text.as_bytes(), &trace)
    }

    fn add_shrunk(
        &self,
        path: &Path,
        trace: &Trace,
        found_by: &str,
        corpus: &Corpus,
        check: Check,
    ) -> Result<(), Error> {
        // Left to itself, the check keeps one pending trace for each fault.
        let check = check.save_failures(!self.accept && self.name.is_none());
        let report = check.shrink(trace, found_by)?;
        let (subject, steps) = (report.declaration.name(), counted(trace.len(), "step"));
        let Some(failure) = report.failure().filter(|it| !it.is_flaky()) else {
            let why = report
                .failure()
                .map(|_| format!("`{subject}` does not fail the same way twice"));
            let why = why.or(report.vacuity()).unwrap_or(format!(
                "`{subject}` does not fail on its {steps}; if it was found on another subject, choose that one"
            ));
            return Err(Error::Usage(format!(
                "{}: {why}; --no-shrink adds the steps as they are",
                shown(path)
            )));
        };
        let (stem, text) = pending_file(subject, report.level, failure);
        match &failure.saved {
            Some(Ok(saved)) => announce("pending", saved, &length(failure.trace())),
            Some(Err(cause)) => Err(Error::Usage(cause.clone())),
            None => self.store(corpus, stem, text.as_bytes(), failure.trace()),
        }
    }

    fn store(
        &self,
        corpus: &Corpus,
        stem: String,
        contents: &[u8],
        trace: &Trace,
    ) -> Result<(), Error> {
        let given = (self.name.as_ref()).map(|it| slug(it.trim_end_matches(".trace"), "trace"));
        let state = match self.accept {
            true => ReviewState::Accepted,
            false => ReviewState::Pending,
        };
        let path = corpus.store(state, &given.unwrap_or(stem), contents)?;
        announce(state.name(), &path, &length(trace))
    }
}

fn length(trace: &Trace) -> String {
    format!(" ({})", counted(trace.len(), "step"))
}
