//! Finding trace files, and writing them whole or not at all.

use std::fs;
use std::io::Write;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::PENDING;
use crate::Error;
use crate::trace::TraceFile;

/// The file at `path`, or the `*.trace` files under it apart from hidden and pending ones.
pub(crate) fn read_traces(path: &Path) -> Result<Vec<TraceFile>, Error> {
    if !path.is_dir() {
        return Ok(vec![TraceFile::read(path)?]);
    }
    let is_passed_over = |entry: &DirEntry| {
        entry.file_name() == PENDING || entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(path)
        .min_depth(1)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter();
    let mut files = Vec::new();
    for entry in entries.filter_entry(|entry| !is_passed_over(entry)) {
        let entry = entry.map_err(|error| Error::Io {
            path: error.path().unwrap_or(path).to_owned(),
            source: error.into(),
        })?;
        if !entry.file_type().is_dir()
            && entry
                .path()
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("trace"))
        {
            files.push(TraceFile::read(entry.path())?);
        }
    }
    Ok(files)
}

/// What to do if the file is there already.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Existing {
    Replace,
    /// Fail with [`std::io::ErrorKind::AlreadyExists`].
    Keep,
}

/// Writes under a hidden name and then renames, so that a killed run leaves no half of a trace.
pub(crate) fn write_atomically(
    path: &Path,
    contents: &[u8],
    existing: Existing,
) -> Result<(), Error> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(Error::io(folder))?;
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default, which a file meant for a repository should not be.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder
        .prefix(".writing-")
        .tempfile_in(folder)
        .map_err(Error::io(folder))?;
    file.write_all(contents)
        .and_then(|()| file.as_file().sync_all())
        .map_err(Error::io(path))?;
    let renamed = if existing == Existing::Replace {
        file.persist(path)
    } else {
        file.persist_noclobber(path)
    };
    renamed
        .map(drop)
        .map_err(|error| Error::io(path)(error.error))
}
