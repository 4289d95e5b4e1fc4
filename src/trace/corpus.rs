//! Where a regression corpus is: a folder of accepted traces, with those that await review in
//! `pending`.

use std::path::PathBuf;

use super::TraceFile;
use super::folder::{PENDING, paths_if_any};
use crate::error::Error;
use crate::text::shown;

#[derive(Clone, Debug)]
pub(crate) struct Corpus {
    pub(crate) folder: PathBuf,
}

impl Corpus {
    pub(crate) const DEFAULT_FOLDER: &str = "tests/corpus";

    pub(crate) fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
        }
    }

    pub(crate) fn pending_folder(&self) -> PathBuf {
        self.folder.join(PENDING)
    }

    /// The accepted traces, in the order of their paths.
    pub(crate) fn accepted(&self) -> Result<Vec<TraceFile>, Error> {
        let paths = paths_if_any(&self.folder)?;
        paths.iter().map(TraceFile::read).collect()
    }

    /// Where it is, for a report.
    pub(crate) fn describe(&self) -> String {
        let folder = shown(&self.folder);
        if self.folder.exists() {
            format!("from {folder}")
        } else {
            format!("there is no folder {folder}")
        }
    }
}
