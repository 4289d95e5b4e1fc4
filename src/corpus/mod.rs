//! The regression corpus: a folder of accepted traces, with those that await review in `pending`.

#[cfg(feature = "cli")]
mod entry;
mod files;
mod pending;
#[cfg(feature = "cli")]
mod survey;

use std::path::{Path, PathBuf};

#[cfg(feature = "cli")]
pub(crate) use {
    entry::{Entry, State},
    files::{Existing, is_named_as_a_trace, read_traces, write_atomically},
    pending::{pending_file, slug},
    survey::{Goal, Kind, Row, Survey},
};

use crate::Error;
use crate::text::inert;
use crate::trace::TraceFile;

const PENDING: &str = "pending";

#[derive(Clone, Debug)]
pub(crate) struct Corpus {
    folder: PathBuf,
}

impl Default for Corpus {
    fn default() -> Self {
        Self::new(Self::DEFAULT_FOLDER)
    }
}

impl Corpus {
    pub(crate) const DEFAULT_FOLDER: &str = "tests/corpus";

    pub(crate) fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
        }
    }

    fn pending_folder(&self) -> PathBuf {
        self.folder.join(PENDING)
    }

    /// The accepted traces, in the order of their paths.
    pub(crate) fn accepted(&self) -> Result<Vec<TraceFile>, Error> {
        let paths = paths_if_any(&self.folder)?;
        paths.iter().map(TraceFile::read).collect()
    }

    /// Where it is, for a report.
    pub(crate) fn describe(&self) -> String {
        let folder = inert(&self.folder.to_string_lossy());
        if self.folder.exists() {
            format!("from {folder}")
        } else {
            format!("there is no folder {folder}")
        }
    }
}

/// A folder that is not there has no traces yet.
fn paths_if_any(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    match folder.metadata() {
        Ok(metadata) if metadata.is_dir() => files::trace_paths(folder),
        Ok(_) => Err(Error::Usage(format!(
            "{} is not a folder, so it cannot be a corpus",
            inert(&folder.to_string_lossy())
        ))),
        Err(error) if error.kind() == std::io::ErrorKind::PermissionDenied => {
            Err(Error::io(folder)(error))
        }
        Err(_) => Ok(Vec::new()),
    }
}
