//! `sparsecheck replay`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::options::Judging;
use super::output::{self, PAINT, Status};
use crate::corpus::read_traces;
use crate::lockstep::Scene;
use crate::report::picture;
use crate::text::{excerpt, inert, joined};
use crate::{Error, Step, Target, TraceFile};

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

    /// Shrink the failing trace
    #[arg(long)]
    shrink: bool,

    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    judging: Judging,
}

pub(super) fn run(arguments: Arguments, built_in: Target) -> Result<Status, Error> {
    let files = read_all(&arguments)?;
    let mut check = arguments.judging.check(built_in)?;
    if arguments.show {
        check.watcher = Some(Arc::new(show_step));
    }
    output::report(
        &check.replay_files(&files, arguments.shrink, None)?,
        arguments.json,
    )
}

fn read_all(arguments: &Arguments) -> Result<Vec<TraceFile>, Error> {
    let mut files = Vec::new();
    for path in &arguments.paths {
        files.extend(read_traces(path)?);
    }
    if let Some(steps) = &arguments.trace {
        let trace = steps
            .parse()
            .map_err(|error| Error::Usage(format!("--trace: {error}")))?;
        files.push(TraceFile::unsaved("--trace", trace));
    }
    if files.is_empty() {
        let paths = joined(
            arguments
                .paths
                .iter()
                .map(|path| inert(&path.to_string_lossy())),
            ", ",
        );
        return Err(Error::Usage(format!("there is no *.trace file in {paths}")));
    }
    Ok(files)
}

fn show_step(step: &Step, scene: &Scene) {
    let after_only = Scene {
        before: None,
        ..scene.clone()
    };
    let lines = picture(&after_only, &[], PAINT);
    let lines = joined(lines.iter().map(|line| line.trim_end()), "\n");
    // A failure to write comes up again, and is reported, when the report is printed.
    let _ = output::print(&format!(
        "{}\n{lines}\n\n",
        PAINT.strong(excerpt(&step.to_string(), 200))
    ));
}
