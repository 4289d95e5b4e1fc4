//! Finding trace files, and writing them whole or not at all.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::text::shown;

pub(crate) const PENDING: &str = "pending";

/// A folder that is not there has no traces yet.
pub(crate) fn paths_if_any(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    match folder.metadata() {
        Ok(metadata) if metadata.is_dir() => trace_paths(folder),
        Ok(_) => Err(Error::Usage(format!(
            "{} is not a folder, so it cannot be a corpus",
            shown(folder)
        ))),
        Err(error) if error.kind() == std::io::ErrorKind::PermissionDenied => {
            Err(Error::io(folder)(error))
        }
        Err(_) => Ok(Vec::new()),
    }
}

pub(crate) fn is_named_as_a_trace(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("trace"))
}

/// The `*.trace` files under `folder` apart from hidden and pending ones, in order.
pub(crate) fn trace_paths(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    traces_under(folder, &[])
}

/// `above` has the real paths of the folders on the way here, since a link may lead back to one.
fn traces_under(folder: &Path, above: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let real = folder.canonicalize().map_err(Error::io(folder))?;
    if above.contains(&real) {
        return Ok(Vec::new());
    }
    let above = [above, &[real]].concat();
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::io(folder))? {
        let entry = entry.map_err(Error::io(folder))?;
        let (path, name) = (entry.path(), entry.file_name());
        if name == PENDING || name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => paths.extend(traces_under(&path, &above)?),
            // A pipe would wait for a writer for ever.
            Ok(metadata) if !metadata.is_file() => {}
            Err(error) if !path.is_symlink() => return Err(Error::io(&path)(error)),
            // A link to nothing, such as an editor's lock, is judged by its name like a file.
            _ => paths.extend(Some(path).filter(|it| is_named_as_a_trace(it))),
        }
    }
    paths.sort_unstable();
    Ok(paths)
}

/// What to do if the file is there already.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Existing {
    Replace,
    /// Fail with [`ErrorKind::AlreadyExists`].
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
    let is_new = !folder.exists();
    fs::create_dir_all(folder).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => Error::io(folder)(ErrorKind::NotADirectory.into()),
        _ => Error::io(folder)(error),
    })?;
    if is_new && folder.ends_with(PENDING) {
        // A trace is for the repository only once it is accepted.
        let ignore = folder.join(".gitignore");
        fs::write(&ignore, "*\n").map_err(Error::io(&ignore))?;
    }
    #[cfg_attr(not(unix), allow(unused_mut))]
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default, which a file meant for a repository should not be.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder
        .tempfile_in(folder)
        .map_err(|error| Error::io(folder)(error.kind().into()))?;
    let writer = file.as_file_mut();
    writer
        .write_all(contents)
        .and_then(|()| writer.sync_all())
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

/// `STEM.trace` in `folder`, then `STEM-2.trace` and so on.
fn names(folder: &Path, stem: &str) -> impl Iterator<Item = PathBuf> {
    let numbered = (2u64..).map(move |number| format!("{stem}-{number}.trace"));
    let names = std::iter::once(format!("{stem}.trace")).chain(numbered);
    names.map(|name| folder.join(name))
}

pub(crate) fn free_name(folder: &Path, stem: &str) -> PathBuf {
    let free = names(folder, stem).find(|path| path.symlink_metadata().is_err());
    free.expect("the names do not run out")
}

/// Writes `STEM.trace` in `folder`, or else `STEM-2.trace` and so on: the first name that is free
/// or has these very contents. Returns it.
pub(crate) fn write_under_a_free_name(
    folder: &Path,
    stem: &str,
    contents: &[u8],
) -> Result<PathBuf, Error> {
    for path in names(folder, stem) {
        if path.symlink_metadata().is_err() {
            match write_atomically(&path, contents, Existing::Keep) {
                // Another run took the name meanwhile, perhaps for the same contents.
                Err(_) if path.symlink_metadata().is_ok() => {}
                written => return written.map(|()| path),
            }
        }
        let could_be_the_same =
            |taken: fs::Metadata| taken.is_file() && taken.len() == contents.len() as u64;
        if path.symlink_metadata().is_ok_and(could_be_the_same)
            && fs::read(&path).is_ok_and(|bytes| bytes == contents)
        {
            return Ok(path);
        }
    }
    unreachable!("the names do not run out")
}
