//! Why a run could not reach a verdict.

use std::io;
use std::path::{Path, PathBuf};

use crate::text::inert;
use crate::trace::TraceError;

/// Why a run could not reach a verdict. A subject that breaks a property is not an error: see
/// [`Report`](crate::Report).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A trace has a mistake.
    #[error(transparent)]
    Trace(#[from] TraceError),
    /// A file or folder could not be read or written.
    #[error("{}: {source}", inert(&path.to_string_lossy()))]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        source: io::Error,
    },
    /// The settings cannot be followed.
    #[error("{0}")]
    Usage(String),
    /// The adapter is wrong, so nothing can be said about the set behind it.
    #[error("{0}")]
    Adapter(String),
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
