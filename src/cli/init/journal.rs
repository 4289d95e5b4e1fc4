//! Changes to files: all of them are made, or none.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::process::signals;
use crate::text::shown;

/// What has been changed, so that it can be taken back.
#[derive(Default)]
pub(super) struct Journal {
    /// Each with what it held, if it was there.
    files: Vec<(PathBuf, Option<Vec<u8>>)>,
    new_folders: Vec<PathBuf>,
}

impl Journal {
    /// Returns what `work` does, with a line for each file. If it fails, the files are as before.
    pub(super) fn run<T>(
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<(T, String), Error> {
        signals::spare_the_first_signal();
        let mut journal = Self::default();
        let cause = match work(&mut journal) {
            _ if signals::is_interrupted() => "interrupted".into(),
            Ok(result) => return Ok((result, journal.report()?)),
            Err(error) => error.to_string(),
        };
        let outcome = match journal.undo() {
            Ok(()) => "Nothing was changed.".into(),
            Err(error) => format!("Not all of it could be taken back: {error}"),
        };
        Err(Error::Usage(format!("{}\n{outcome}", cause.trim_end())))
    }

    /// Comes before any change to the file, by this program or another. Returns what it holds now.
    pub(super) fn remember(&mut self, path: &Path) -> Result<Option<Vec<u8>>, Error> {
        let old = contents(path)?;
        if self.files.iter().all(|(known, _)| known != path) {
            self.files.push((path.to_owned(), old.clone()));
        }
        Ok(old)
    }

    /// Whether the file was not there at first.
    pub(super) fn has_made(&self, path: &Path) -> bool {
        (self.files.iter()).any(|(known, old)| known == path && old.is_none())
    }

    /// It is an error if the file is there with another text.
    pub(super) fn create(
        &mut self,
        path: impl AsRef<Path>,
        text: impl AsRef<[u8]>,
    ) -> Result<(), Error> {
        let (path, new) = (path.as_ref(), text.as_ref());
        let text = String::from_utf8_lossy(new);
        match self.remember(path)? {
            None => self.write(path, new),
            Some(old) if String::from_utf8_lossy(&old).lines().eq(text.lines()) => Ok(()),
            Some(_) => Err(Error::Usage(format!(
                "this would overwrite {}; move that away first",
                shown(path)
            ))),
        }
    }

    /// `text` is the file's own with a change. It gets the line endings that the file had at first.
    pub(super) fn update(&mut self, path: &Path, text: &str) -> Result<(), Error> {
        self.remember(path)?;
        let text = self.with_the_line_endings_of(path, text);
        self.write(path, text.as_bytes())
    }

    /// Unless the file has that line. It may be in any encoding that extends ASCII.
    pub(super) fn add_line(&mut self, path: &Path, line: &str) -> Result<(), Error> {
        let old = self.remember(path)?.unwrap_or_default();
        let text = String::from_utf8_lossy(&old);
        if text.lines().any(|it| it.trim() == line) {
            return Ok(());
        }
        let is_ended = text.is_empty() || text.ends_with('\n');
        let new = format!("{}{line}\n", if is_ended { "" } else { "\n" });
        let new = self.with_the_line_endings_of(path, &new);
        self.write(path, &[&old[..], new.as_bytes()].concat())
    }

    fn with_the_line_endings_of(&self, path: &Path, text: &str) -> String {
        let first = self.files.iter().find(|(known, _)| known == path);
        let first = first
            .and_then(|(_, old)| old.as_deref())
            .unwrap_or_default();
        let is_crlf = first.windows(2).any(|pair| pair == b"\r\n");
        (text.replace("\r\n", "\n")).replace('\n', if is_crlf { "\r\n" } else { "\n" })
    }

    fn write(&mut self, path: &Path, new: &[u8]) -> Result<(), Error> {
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let missing = Vec::from_iter(path.ancestors().skip(1).take_while(is_missing));
        for folder in missing.into_iter().rev() {
            fs::create_dir(folder).map_err(Error::io(folder))?;
            self.new_folders.push(folder.to_owned());
        }
        // In place, so that links and permissions stay.
        let mut options = File::options();
        options
            .write(true)
            .truncate(true)
            .create_new(!path.exists());
        (options.open(path).and_then(|mut file| file.write_all(new))).map_err(Error::io(path))
    }

    pub(super) fn undo(&mut self) -> Result<(), Error> {
        while let Some((path, old)) = self.files.pop() {
            if contents(&path)? != old {
                let undone = old.map_or_else(|| fs::remove_file(&path), |it| fs::write(&path, it));
                undone.map_err(Error::io(&path))?;
            }
        }
        let mut folders = self.new_folders.drain(..).rev();
        folders.try_for_each(|folder| fs::remove_dir(&folder).map_err(Error::io(&folder)))
    }

    fn report(&self) -> Result<String, Error> {
        let mut report = String::new();
        for (path, old) in &self.files {
            let verb = match (old, contents(path)?) {
                (None, None) => continue,
                (None, _) => "wrote",
                (_, new) if new == *old => "unchanged",
                _ => "changed",
            };
            report += &format!("{verb:9}  {}\n", shown(path));
        }
        Ok(report)
    }
}

fn contents(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(Error::io(path)),
    }
}
