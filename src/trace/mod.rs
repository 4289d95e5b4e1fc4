//! Traces: sequences of steps, and the text files that hold them.

mod decode;
mod file;
#[cfg(feature = "cli")]
pub(crate) mod itf;
pub mod limits;
mod parse;
mod rules;
mod step;
mod universe;

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

pub use file::TraceFile;
pub(crate) use parse::parse_line;
pub(crate) use rules::Rules;
pub use step::{Event, Step};
pub use universe::Universe;
#[cfg(feature = "cli")]
pub(crate) use {
    decode::{decode, is_utf16},
    file::read_within_limit,
    parse::lines_of,
};

use crate::text::{inert, joined};

/// A sequence of steps that starts a set and keeps the guards that no declaration lifts.
///
/// `Display` writes the file format. Parsing reads it, and takes `;` between steps too.
///
/// ```
/// let trace: sparsecheck::Trace = "init 3; save; remove 0; restore".parse()?;
/// assert_eq!(trace.to_string(), "init 3\nsave\nremove 0\nrestore\n");
/// # Ok::<(), sparsecheck::trace::TraceError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Trace {
    steps: Vec<Step>,
}

impl Trace {
    /// Makes a trace of `steps`.
    ///
    /// # Errors
    /// Names the first step that no subject could be sent, counting steps as lines.
    pub fn new(steps: Vec<Step>) -> Result<Self, TraceError> {
        let mut rules = Rules::default();
        for (index, step) in steps.iter().enumerate() {
            rules
                .admit(step)
                .map_err(|cause| TraceError::at_line(index + 1, cause))?;
        }
        rules.finish().map_err(TraceError::whole)?;
        Ok(Self { steps })
    }

    /// For steps that were made within the guards.
    pub(crate) fn generated(steps: Vec<Step>) -> Self {
        Self { steps }
    }

    /// Its steps. The first is `init` or `init_with`.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The universe of its first step.
    pub fn universe(&self) -> Universe {
        self.steps[0].universe().expect("a trace starts a set")
    }

    pub(crate) fn last_step(&self) -> &Step {
        self.steps.last().expect("a trace is not empty")
    }

    /// Its steps on one line.
    pub(crate) fn inline(&self) -> String {
        joined(&self.steps, "; ")
    }
}

impl FromStr for Trace {
    type Err = TraceError;

    fn from_str(text: &str) -> Result<Self, TraceError> {
        parse::parse(text, parse::Separator::LineOrSemicolon).map(|parsed| parsed.trace)
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps
            .iter()
            .try_for_each(|step| writeln!(formatter, "{step}"))
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Trace")
            .field(&self.inline())
            .finish()
    }
}

/// A mistake in a trace: where it is, and its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceError {
    path: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
}

impl TraceError {
    fn at_line(line: usize, cause: String) -> Self {
        Self {
            path: None,
            line: Some(line),
            cause,
        }
    }

    fn whole(cause: String) -> Self {
        Self {
            path: None,
            line: None,
            cause,
        }
    }

    fn in_file(self, path: &Path) -> Self {
        Self {
            path: Some(path.to_owned()),
            ..self
        }
    }

    /// The line of the mistake, from 1, unless it concerns the whole trace.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for TraceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self
            .path
            .as_ref()
            .map(|path| inert(&path.to_string_lossy()));
        match (path, self.line) {
            (Some(path), Some(line)) => write!(formatter, "{path}:{line}: ")?,
            (Some(path), None) => write!(formatter, "{path}: ")?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&self.cause)
    }
}

impl std::error::Error for TraceError {}
