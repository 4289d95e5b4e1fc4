//! Why a run could not reach a verdict.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::text::shown;

/// Why a run could not reach a verdict. A subject that breaks a property is not an error: see
/// [`Report`](crate::Report).
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A trace has a mistake.
    Trace(TraceError),
    /// A file or folder could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        source: io::Error,
    },
    /// The settings cannot be followed.
    Usage(String),
    /// The adapter is wrong, so nothing can be said about the set behind it.
    Adapter(String),
    /// sparsecheck has found a bug in itself, so nothing can be said about the set.
    Internal(String),
}

impl Error {
    /// For `map_err` on an operation on `path`.
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Io {
            path: path.to_owned(),
            source,
        }
    }
}

// Deriving these would add a macro and its parser to every user's first build.
impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trace(mistake) => mistake.fmt(formatter),
            Self::Io { path, source } => write!(formatter, "{}: {source}", shown(path)),
            Self::Usage(message) | Self::Adapter(message) => formatter.write_str(message),
            Self::Internal(cause) => write!(
                formatter,
                "this is a bug in sparsecheck, not in the set: {cause}"
            ),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io { source, .. } => Some(source),
            _ => None,
        }
    }
}

impl From<TraceError> for Error {
    fn from(mistake: TraceError) -> Self {
        Self::Trace(mistake)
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
    pub(crate) fn at_line(line: usize, cause: String) -> Self {
        let (path, line) = (None, Some(line));
        Self { path, line, cause }
    }

    pub(crate) fn whole(cause: String) -> Self {
        let (path, line) = (None, None);
        Self { path, line, cause }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        let path = Some(path.to_owned());
        Self { path, ..self }
    }

    /// The line of the mistake, from 1, unless it concerns the whole trace.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for TraceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path.as_deref().map(shown), self.line) {
            (Some(path), Some(line)) => write!(formatter, "{path}:{line}: ")?,
            (Some(path), None) => write!(formatter, "{path}: ")?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&self.cause)
    }
}

impl std::error::Error for TraceError {}
