//! `sparsecheck replay`.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::export;
use super::options::Judging;
use super::output::{self, PAINT, Status};
use super::own_sets::OwnSets;
use crate::error::Error;
use crate::event::Call;
use crate::lockstep::{StepRecord, Violation};
use crate::report::picture;
use crate::runner::Finding;
use crate::text::{excerpt, joined, shown};
use crate::trace::TraceFile;
use crate::trace::folder::trace_paths;

#[derive(Args)]
pub(super) struct Arguments {
    /// Trace files, or folders of them; a folder's `pending` is run only if it is named itself
    #[arg(value_name = "PATH", required_unless_present = "trace")]
    paths: Vec<PathBuf>,

    /// A trace given on the line, such as 'init 3; remove 0'
    #[arg(long, value_name = "STEPS")]
    trace: Option<String>,

    /// Draw the arrays after every step
    #[arg(long, conflicts_with = "json")]
    show: bool,

    /// Report a failing trace as it is written; --show and --itf do that too
    #[arg(long)]
    no_shrink: bool,

    /// Write the states as ITF to this file; for a folder or several traces, into this folder
    #[arg(long, value_name = "PATH")]
    itf: Option<PathBuf>,

    #[command(flatten)]
    format: output::Format,

    #[command(flatten)]
    judging: Judging,
}

pub(super) fn run(arguments: Arguments, sets: &OwnSets) -> Result<Status, Error> {
    let files = read_all(&arguments)?;
    let several = files.len() > 1 || arguments.paths.iter().any(|path| path.is_dir());
    let exports = match &arguments.itf {
        Some(to) => export::destinations(&files, to, several)?,
        None => Vec::new(),
    };
    let check = arguments.judging.check(sets, None)?;
    if arguments.show {
        let mut showing = check.clone();
        showing.watcher = Some(Arc::new(show_step));
        for file in &files {
            if several {
                output::print(&format!("# {}\n\n", shown(file.path())))?;
            }
            // The report draws only one failure.
            if let (_, Some(finding)) = showing.run_once(file)? {
                show_failing_step(&finding);
            }
        }
    }
    let as_written = arguments.no_shrink || arguments.show || arguments.itf.is_some();
    let report = check.replay_files(&files, !as_written, None)?;
    let status = output::report(&report, &arguments.format)?;
    for (file, path) in files.iter().zip(&exports) {
        export::export(&check, file, path)?;
    }
    Ok(status)
}

fn read_all(arguments: &Arguments) -> Result<Vec<TraceFile>, Error> {
    let mut files = Vec::new();
    for path in &arguments.paths {
        let paths = match path.is_dir() {
            true => trace_paths(path)?,
            false => vec![path.clone()],
        };
        for path in paths {
            files.push(TraceFile::read(path)?);
        }
    }
    if let Some(steps) = &arguments.trace {
        let trace = steps
            .parse()
            .map_err(|error| Error::Usage(format!("--trace: {error}")))?;
        files.push(TraceFile::unsaved("--trace", trace));
    }
    if files.is_empty() {
        let paths = joined(arguments.paths.iter().map(|path| shown(path)), ", ");
        return Err(Error::Usage(format!(
            "there is no *.trace file in {paths}; a subfolder `pending` is run only if it is named itself"
        )));
    }
    Ok(files)
}

fn show_step(call: &Call, record: Option<&StepRecord>) {
    draw(call, "", record, &[]);
}

fn show_failing_step(Finding { trace, failed_step }: &Finding) {
    let remark = format!("   {}", PAINT.bad("<- fails here"));
    draw(
        trace.last_step(),
        &remark,
        failed_step.record.as_deref(),
        &failed_step.violations,
    );
}

fn draw(step: impl Display, remark: &str, record: Option<&StepRecord>, violations: &[Violation]) {
    let mut text = format!(
        "{}{remark}\n",
        PAINT.strong(excerpt(&step.to_string(), 200))
    );
    if let Some(record) = record {
        let after_only = StepRecord {
            before: None,
            ..record.clone()
        };
        for line in picture(&after_only, violations, PAINT) {
            text += &format!("{}\n", line.trim_end());
        }
    } else {
        text += "  The set is too large to draw.\n";
    }
    // A failure to write comes up again, and is reported, when the report is printed.
    let _ = output::print(&(text + "\n"));
}
