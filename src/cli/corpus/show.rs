//! `sparsecheck corpus show`, which is also the page that a review shows of each trace.

use clap::Args;

use crate::builtin::Builtin;
use crate::catalog;
use crate::check::{Check, FileStatus};
use crate::cli::options::Judging;
use crate::cli::output::{self, PAINT, Status};
use crate::cli::own_sets::OwnSets;
use crate::corpus::StoredTrace;
use crate::error::Error;
use crate::report::picture;
use crate::subject::Subject;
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
            .then(|| self.judging.check_in_a_child_process(sets, found_on))
            .transpose()
    }
}

pub(super) fn run(arguments: &Arguments, corpus: &Corpus, sets: &OwnSets) -> Result<Status, Error> {
    let entries = corpus.all_entries()?;
    let mut chosen = Vec::new();
    for name in &arguments.names {
        chosen.extend(StoredTrace::called(&entries, name, "trace of the corpus")?);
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

/// How to run `file` on the set that it was found on, if our own is standing in for that.
fn other_subject(file: &TraceFile, check: &Check) -> Option<String> {
    let (found_on, name) = (file.found_on()?, check.target.declaration().name());
    if found_on == name || name != Builtin::declare().name() {
        return None;
    }
    let how = match catalog::lookup(found_on) {
        Ok(_) => format!("add `--subject {found_on}`"),
        Err(_) => "run this in its Rust project, or add `--` and the command of its adapter".into(),
    };
    let found_on = escaped(found_on);
    Some(format!(
        "It was found on {found_on}. To try it on that set, {how}."
    ))
}

fn outcome(file: &TraceFile, check: &Check) -> Result<Vec<String>, Error> {
    let (report, finding) = check.run_once(file)?;
    let subject = format!(
        "{} at level {}",
        escaped(report.declaration.name()),
        report.level
    );
    let mut lines = vec![match &report.files[0].status {
        FileStatus::Passed => format!("{} on {subject}", PAINT.good("passes")),
        FileStatus::Failed { line, .. } => {
            format!("{} on {subject}, at line {line}", PAINT.bad("fails"))
        }
        FileStatus::Skipped { line, reason } => {
            format!(
                "{} on {subject}, for line {line}: {reason}",
                PAINT.warning("skipped")
            )
        }
    }];
    lines.extend(PAINT.labelled("hint", other_subject(file, check).as_slice()));
    if finding.is_none()
        && file
            .header()
            .iter()
            .any(|it| it.starts_with(TraceFile::SANITIZER))
    {
        let hint = "A sanitizer found it, so it may pass in a build that has none. Once it is accepted, \
                    each night of `fuzz` runs it again.";
        lines.extend(PAINT.sentences("hint", &[hint]));
    }
    if let Some(failed_step) = finding.map(|finding| finding.failed_step) {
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
    }
    Ok(lines)
}
