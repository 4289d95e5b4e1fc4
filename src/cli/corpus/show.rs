//! `sparsecheck corpus show`, which is also the page that a review shows of each trace.

use clap::Args;

use crate::check::{Check, FileStatus};
use crate::cli::options::Judging;
use crate::cli::output::{self, PAINT, Status};
use crate::cli::own_sets::OwnSets;
use crate::corpus::StoredTrace;
use crate::error::Error;
use crate::report::picture;
use crate::runner::Finding;
use crate::text::{counted, escaped, excerpt};
use crate::trace::{Corpus, TraceFile, decode, lines_of, read_within_limit};

#[derive(Args)]
pub(super) struct Arguments {
    /// Names as `corpus list` prints them, or paths
    #[arg(value_name = "NAME", required = true)]
    names: Vec<String>,

    #[command(flatten)]
    replaying: Replaying,
}

/// Whether a trace that is shown is also run, and on what.
#[derive(Args)]
pub(super) struct Replaying {
    /// Do not run the traces
    #[arg(long)]
    no_replay: bool,

    #[command(flatten)]
    judging: Judging,
}

impl Replaying {
    /// Unless a subject is chosen, a trace runs on the set that it was found on.
    pub(super) fn check(
        &self,
        sets: &OwnSets,
        entry: &StoredTrace,
    ) -> Result<Option<Check>, Error> {
        let found_on = entry.file.as_ref().ok().and_then(TraceFile::found_on);
        (!self.no_replay)
            .then(|| self.judging.check(sets, found_on))
            .transpose()
    }
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    let entries = corpus.all_entries()?;
    let mut chosen = Vec::new();
    for name in &arguments.names {
        chosen.extend(StoredTrace::called(&entries, name, "trace")?);
    }
    let mut status = Status::Conforms;
    for entry in chosen {
        let check = arguments.replaying.check(sets, entry)?;
        output::print(&format!("{}\n\n", PAINT.strong(entry.place())))?;
        print_page(entry, check.as_ref(), usize::MAX)?;
        if let Err(cause) = &entry.file {
            status = output::error(&Error::Usage(cause.clone()));
        }
    }
    Ok(status)
}

/// Prints the file, cut to `max_lines`, and then what `check` makes of it.
pub(super) fn print_page(
    entry: &StoredTrace,
    check: Option<&Check>,
    max_lines: usize,
) -> Result<(), Error> {
    output::print(&listing(entry, max_lines))?;
    if let (Ok(file), Some(check)) = (&entry.file, check) {
        for line in outcome(file, check)? {
            output::print(&format!("{}\n", line.trim_end()))?;
        }
        output::print("\n")?;
    }
    Ok(())
}

/// The file's numbered lines.
fn listing(entry: &StoredTrace, max_lines: usize) -> String {
    let bytes = read_within_limit(&entry.path).unwrap_or_default();
    let text = decode(&bytes);
    let text = text.trim_end();
    let left_out = lines_of(text).count().saturating_sub(max_lines);
    let hidden = max_lines / 2..max_lines / 2 + left_out;
    let mut page = String::new();
    for (index, line) in lines_of(text).enumerate() {
        if !hidden.contains(&index) {
            let line = line.replace('\t', "    ");
            page += &format!("{:>5} | {}\n", index + 1, excerpt(&line, 2000));
        } else if index == hidden.start {
            page += &format!("    … | {} left out\n", counted(left_out, "line"));
        }
    }
    page + "\n"
}

fn outcome(file: &TraceFile, check: &Check) -> Result<Vec<String>, Error> {
    let (report, finding) = check.run_once(file)?;
    let name = report.declaration.name();
    let subject = format!("on {name} at level {}", report.level);
    let mut lines = vec![match &report.files[0].status {
        FileStatus::Passed => format!("{} {subject}", PAINT.good("passes")),
        FileStatus::Failed { line, .. } => {
            format!("{} {subject}, at line {line}", PAINT.bad("fails"))
        }
        FileStatus::Skipped { line, reason } => format!(
            "{} {subject}, for line {line}: {reason}",
            PAINT.warning("skipped")
        ),
    }];
    if let Some(other) = file.found_on().filter(|&it| it != name).map(escaped) {
        let hint = format!(
            "It was found on {other}. Choose that with `--subject`, in its Rust project, or with `--` and its command."
        );
        lines.extend(PAINT.sentences("hint", &[hint]));
    }
    let Some(Finding { failed_step, .. }) = finding else {
        let hint = "A sanitizer found it, so it may pass in a build that has none. Once it is accepted, \
                    each night of `fuzz` runs it again.";
        let needs_a_sanitizer = file
            .header()
            .iter()
            .any(|it| it.starts_with(TraceFile::SANITIZER));
        return Ok([
            lines,
            PAINT.sentences("hint", needs_a_sanitizer.then_some(hint).as_slice()),
        ]
        .concat());
    };
    for violation in &failed_step.violations {
        let body = [violation.obligation()]
            .into_iter()
            .chain(violation.detail().lines());
        lines.extend(PAINT.labelled(violation.property().name(), body));
    }
    lines.extend(PAINT.sentences("machines", failed_step.caveat().as_slice()));
    if let Some(record) = &failed_step.record {
        lines.push(String::new());
        lines.extend(picture(record, &failed_step.violations, PAINT));
    }
    Ok(lines)
}
