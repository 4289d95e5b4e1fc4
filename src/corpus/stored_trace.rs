//! The files of a corpus one by one, readable or not, and what a review does to them.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::text::{joined, shown, unknown};
use crate::trace::folder::{PENDING, paths_if_any, write_under_a_free_name};
use crate::trace::{Corpus, Trace, TraceFile, read_within_limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReviewState {
    Accepted,
    Pending,
}

impl ReviewState {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Pending => PENDING,
        }
    }
}

/// One `*.trace` file of a corpus.
pub(crate) struct StoredTrace {
    pub(crate) path: PathBuf,
    /// Its path within the accepted or the pending folder, with `/` and without `.trace`.
    pub(crate) name: String,
    pub(crate) state: ReviewState,
    /// Its contents, or why they are no trace.
    pub(crate) file: Result<TraceFile, String>,
}

impl StoredTrace {
    pub(crate) fn trace(&self) -> Option<&Trace> {
        self.file.as_ref().ok().map(TraceFile::trace)
    }

    /// Its path, safe to print.
    pub(crate) fn place(&self) -> String {
        shown(&self.path)
    }

    pub(crate) fn delete(&self) -> Result<(), Error> {
        fs::remove_file(&self.path).map_err(Error::io(&self.path))
    }

    /// The entries that `word`, a name or a path, stands for: at least one. `noun` is what they are.
    pub(crate) fn called<'a>(
        entries: &'a [Self],
        word: &str,
        noun: &str,
    ) -> Result<Vec<&'a Self>, Error> {
        let name = word.strip_suffix(".trace").unwrap_or(word);
        let path = fs::canonicalize(word).ok();
        let found = Vec::from_iter(entries.iter().filter(|it| {
            it.name == name
                || it.state == ReviewState::Pending
                    && Some(&*it.name) == name.strip_prefix("pending/")
                || path.is_some() && path == it.path.canonicalize().ok()
        }));
        match found.is_empty() {
            true => Err(Error::Usage(unknown(
                noun,
                word,
                entries.iter().map(|it| &it.name),
            ))),
            false => Ok(found),
        }
    }
}

impl Corpus {
    fn folder_of(&self, state: ReviewState) -> PathBuf {
        match state {
            ReviewState::Accepted => self.folder.clone(),
            ReviewState::Pending => self.pending_folder(),
        }
    }

    /// The files in `state`, in the order of their paths.
    pub(crate) fn entries(&self, state: ReviewState) -> Result<Vec<StoredTrace>, Error> {
        let folder = self.folder_of(state);
        let mut paths = paths_if_any(&folder)?;
        if state == ReviewState::Pending {
            // Through a link, deleting a pending file could delete an accepted one.
            let accepted = paths_if_any(&self.folder)?
                .into_iter()
                .flat_map(fs::canonicalize);
            let accepted: HashSet<PathBuf> = accepted.collect();
            paths.retain(|it| !it.canonicalize().is_ok_and(|real| accepted.contains(&real)));
        }
        let entry = |path: PathBuf| {
            let within = path
                .strip_prefix(&folder)
                .unwrap_or(&path)
                .with_extension("");
            StoredTrace {
                name: joined(within.iter().map(|part| part.to_string_lossy()), "/"),
                state,
                file: TraceFile::read(&path).map_err(|error| error.to_string()),
                path,
            }
        };
        Ok(paths.into_iter().map(entry).collect())
    }

    /// Accepted files, then pending ones.
    pub(crate) fn all_entries(&self) -> Result<Vec<StoredTrace>, Error> {
        let mut entries = self.entries(ReviewState::Accepted)?;
        entries.extend(self.entries(ReviewState::Pending)?);
        Ok(entries)
    }

    /// Writes `contents` as `name`, with a number if another file has that name. Returns the path.
    pub(crate) fn store(
        &self,
        state: ReviewState,
        name: &str,
        contents: &[u8],
    ) -> Result<PathBuf, Error> {
        write_under_a_free_name(&self.folder_of(state), name, contents)
    }

    /// Moves a pending file among the accepted ones, and returns where it went. The pending file
    /// goes last, so an interruption loses nothing.
    pub(crate) fn accept(&self, pending: &Path, name: &str) -> Result<PathBuf, Error> {
        let contents = read_within_limit(pending)?;
        TraceFile::from_bytes(pending, &contents)?;
        let accepted = self.store(ReviewState::Accepted, name, &contents)?;
        fs::remove_file(pending).map_err(Error::io(pending))?;
        Ok(accepted)
    }
}
