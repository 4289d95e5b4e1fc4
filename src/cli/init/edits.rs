//! Changes to files: all of them are made, or none.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::text::{joined, shown};

pub(super) struct Edit {
    path: PathBuf,
    contents: Vec<u8>,
    /// Whether the contents were made from the file's own, and so may replace them.
    is_an_update: bool,
}

impl Edit {
    pub(super) fn file(path: impl Into<PathBuf>, text: &str) -> Self {
        Self {
            path: path.into(),
            contents: text.into(),
            is_an_update: false,
        }
    }

    /// The file's own text with a change, which gets the file's line endings.
    pub(super) fn update(path: impl Into<PathBuf>, text: &str) -> Result<Self, Error> {
        let path = path.into();
        let old = contents(&path)?.unwrap_or_default();
        let contents = ended_like(&old, text).into();
        Ok(Self {
            path,
            contents,
            is_an_update: true,
        })
    }

    /// Adds those of `lines` that the file lacks. It may be in any encoding that extends ASCII.
    pub(super) fn lines(path: &str, lines: &[String]) -> Result<Self, Error> {
        let old = contents(path.as_ref())?.unwrap_or_default();
        let text = String::from_utf8_lossy(&old);
        let lacks = |line: &&String| !text.lines().any(|it| it.trim() == *line);
        let mut new = String::from_iter(lines.iter().filter(lacks).map(|line| format!("{line}\n")));
        if !new.is_empty() && !text.is_empty() && !text.ends_with('\n') {
            new.insert(0, '\n');
        }
        Ok(Self {
            path: path.into(),
            contents: [&old[..], ended_like(&old, &new).as_bytes()].concat(),
            is_an_update: true,
        })
    }

    pub(super) fn is_of(&self, path: &str) -> bool {
        self.path == Path::new(path)
    }

    fn is_like(&self, old: &[u8]) -> bool {
        let [old, new] = [old, &self.contents].map(String::from_utf8_lossy);
        old.lines().eq(new.lines())
    }
}

fn ended_like(old: &[u8], text: &str) -> String {
    let is_crlf = old.windows(2).any(|pair| pair == b"\r\n");
    (text.replace("\r\n", "\n")).replace('\n', if is_crlf { "\r\n" } else { "\n" })
}

fn contents(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(Error::io(path)),
    }
}

/// Makes the edits, and then has `finish` check them. If anything fails, all that the journal has
/// is taken back. Returns a line for each file.
pub(super) fn apply(
    edits: &[Edit],
    finish: impl FnOnce(&mut Journal) -> Result<(), Error>,
) -> Result<String, Error> {
    let (mut writes, mut in_the_way, mut report) = (Vec::new(), Vec::new(), String::new());
    for edit in edits {
        match contents(&edit.path)? {
            Some(old) if edit.is_like(&old) => report += &line("unchanged", &edit.path),
            Some(_) if !edit.is_an_update => in_the_way.push(shown(&edit.path)),
            _ => writes.push(edit),
        }
    }
    if !in_the_way.is_empty() {
        return Err(Error::Usage(format!(
            "nothing was written, since it would overwrite {}; move that away, or run this in another folder",
            joined(in_the_way, " and ")
        )));
    }
    if writes.is_empty() {
        return Ok(report);
    }
    let mut journal = Journal::default();
    let written = (writes.iter()).try_for_each(|edit| journal.write(&edit.path, &edit.contents));
    if let Err(error) = written.and_then(|()| finish(&mut journal)) {
        let outcome = match journal.undo() {
            Ok(()) => "Nothing was changed.".into(),
            Err(error) => format!("Not all of it could be taken back: {error}"),
        };
        let cause = error.to_string();
        return Err(Error::Usage(format!("{}\n{outcome}", cause.trim_end())));
    }
    for (path, old) in &journal.files {
        if contents(path)? != *old {
            report += &line(if old.is_some() { "added to" } else { "wrote" }, path);
        }
    }
    Ok(report)
}

fn line(verb: &str, path: &Path) -> String {
    format!("{verb:9}  {}\n", shown(path))
}

/// What has been changed, so that it can be taken back.
#[derive(Default)]
pub(super) struct Journal {
    /// Each with what it held, if it was there.
    files: Vec<(PathBuf, Option<Vec<u8>>)>,
    new_folders: Vec<PathBuf>,
}

impl Journal {
    /// For a file that another program is about to change.
    pub(super) fn remember(&mut self, path: &Path) -> Result<(), Error> {
        if self.files.iter().all(|(known, _)| known != path) {
            self.files.push((path.to_owned(), contents(path)?));
        }
        Ok(())
    }

    pub(super) fn write(&mut self, path: &Path, new: &[u8]) -> Result<(), Error> {
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let missing = Vec::from_iter(path.ancestors().skip(1).take_while(is_missing));
        for folder in missing.into_iter().rev() {
            fs::create_dir(folder).map_err(Error::io(folder))?;
            self.new_folders.push(folder.to_owned());
        }
        // In place, so that links and permissions stay.
        let old = contents(path)?;
        let file = File::options()
            .write(true)
            .truncate(true)
            .create_new(old.is_none())
            .open(path);
        let mut file = file.map_err(Error::io(path))?;
        self.files.push((path.to_owned(), old));
        file.write_all(new).map_err(Error::io(path))
    }

    fn undo(&self) -> Result<(), Error> {
        for (path, old) in self.files.iter().rev() {
            if contents(path)? != *old {
                let undone = (old.as_ref())
                    .map_or_else(|| fs::remove_file(path), |old| fs::write(path, old));
                undone.map_err(Error::io(path))?;
            }
        }
        let mut folders = self.new_folders.iter().rev();
        folders.try_for_each(|folder| fs::remove_dir(folder).map_err(Error::io(folder)))
    }
}
