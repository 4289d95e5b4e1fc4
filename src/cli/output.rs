//! Everything that reaches the terminal, and the exit status.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::check::Report;
use crate::error::Error;
use crate::report::Paint;

/// `anstream` takes the colour out again unless the stream is a terminal and `NO_COLOR` is unset.
pub(super) const PAINT: Paint = Paint::Colour;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Conforms = 0,
    Violation = 1,
    NoVerdict = 2,
}

/// Writes to standard output. A reader that has gone, such as `head`, does not change the verdict.
pub(super) fn print(text: &str) -> Result<(), Error> {
    let mut output = anstream::stdout().lock();
    match output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
    {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::io(Path::new("standard output"))(error))
        }
        _ => Ok(()),
    }
}

pub(super) fn error(error: &Error) -> Status {
    // There is nowhere left to say that standard error is closed.
    let _: io::Result<()> = writeln!(anstream::stderr(), "{}: {error}", PAINT.bad("error"));
    Status::NoVerdict
}

/// Says what is going on, on standard error. The command goes on if that has closed.
pub(super) fn note(text: impl std::fmt::Display) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// How a report is printed.
#[derive(clap::Args)]
pub(super) struct Format {
    /// Print the report as one JSON object
    #[arg(long)]
    json: bool,

    /// Also print how often each corner was reached
    #[arg(long)]
    verbose: bool,
}

pub(super) fn report(report: &Report, format: &Format) -> Result<Status, Error> {
    print(&if format.json {
        report.to_json() + "\n"
    } else {
        report.text(PAINT, format.verbose)
    })?;
    Ok(match (report.failure(), report.vacuity()) {
        (Some(_), _) => Status::Violation,
        (None, Some(cause)) => error(&Error::Usage(cause)),
        (None, None) => Status::Conforms,
    })
}

/// A bar on standard error that shows only on a terminal, and only once a run has lasted a while.
#[derive(Clone)]
pub(super) struct Bar(ProgressBar);

impl Bar {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:10} [{bar:40}] {percent:>3}%  {elapsed}")
            .expect("the template is valid");
        Self(ProgressBar::hidden().with_style(style.progress_chars("=> ")))
    }

    pub(super) fn show(&self, stage: &'static str, done: u64, total: u64) {
        if self.0.is_hidden() && self.0.elapsed() > Duration::from_millis(500) {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.set_length(total.max(done));
        self.0.set_position(done);
        self.0.set_message(stage);
    }

    /// For a stage whose length is not known.
    pub(super) fn wait(&self, stage: &'static str) {
        self.0.set_draw_target(ProgressDrawTarget::stderr());
        self.0.set_style(
            ProgressStyle::with_template("{msg:10} {spinner} {elapsed}")
                .expect("the template is valid"),
        );
        self.0.set_message(stage);
        self.0.enable_steady_tick(Duration::from_millis(100));
    }

    pub(super) fn clear(&self) {
        self.0.finish_and_clear();
    }
}
