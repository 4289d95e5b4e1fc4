//! Trace files.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::limits::MAX_FILE_BYTES;
use super::parse::{Separator, parse};
use super::{Trace, TraceError};
use crate::error::Error;

/// A trace with the file, lines and comments that it came from.
#[derive(Clone, Debug)]
pub struct TraceFile {
    path: PathBuf,
    stored: bool,
    trace: Trace,
    lines: Vec<usize>,
    header: Vec<String>,
}

impl TraceFile {
    /// Starts a comment in the header of a trace whose fault only a sanitizer may see.
    pub(crate) const SANITIZER: &str = "sanitizer:";

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, is beyond a limit, or has a mistake.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Ok(Self::from_bytes(path, &read_within_limit(path)?)?)
    }

    /// Parses `bytes` as the contents of a file called `path`.
    ///
    /// # Errors
    /// If they are beyond a limit or have a mistake.
    pub fn from_bytes(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, TraceError> {
        let path = path.as_ref();
        check_size(path, bytes.len() as u64)?;
        let parsed = parse(&decode(bytes), Separator::Line).map_err(|it| it.in_file(path))?;
        Ok(Self {
            path: path.to_owned(),
            stored: true,
            trace: parsed.trace,
            lines: parsed.lines,
            header: parsed.header,
        })
    }

    /// For a trace that was given directly; `name` stands for its path in messages.
    pub(crate) fn unsaved(name: &str, trace: Trace) -> Self {
        let lines = (1..=trace.len()).collect();
        Self {
            path: name.into(),
            stored: false,
            trace,
            lines,
            header: Vec::new(),
        }
    }

    /// Where it was read from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its path, unless it was given directly.
    pub(crate) fn stored_at(&self) -> Option<&Path> {
        self.stored.then_some(&self.path)
    }

    /// The trace in it.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// The comment lines above the first step, without their `#`.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The name of the subject that it was found on, if sparsecheck wrote it.
    pub(crate) fn found_on(&self) -> Option<&str> {
        let line = (self.header.iter()).find_map(|it| it.trim().strip_prefix("subject: "))?;
        Some(line.rsplit_once(", at level ")?.0)
    }

    /// A pass says nothing of a quiet step that no look follows. That is no cause to refuse a
    /// trace beforehand, nor one that was found failing: its quiet step may spoil another set.
    pub(crate) fn check_quiet_steps(&self) -> Result<(), TraceError> {
        match (self.found_on(), self.trace.unseen_quiet_step()) {
            (None, Some(index)) => {
                let cause = "this is the last step on its set, so it cannot be `quiet`: nothing would check it";
                Err(TraceError::at_line(self.line_of(index), cause.into()).in_file(&self.path))
            }
            _ => Ok(()),
        }
    }

    /// The line, from 1, of the step at `index`.
    pub(crate) fn line_of(&self, index: usize) -> usize {
        self.lines[index]
    }
}

/// UTF-8, or whatever a byte-order mark says. Steps are ASCII, so other bytes can only spoil a comment.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

/// The bytes of a file, unless there are more than a trace file may have.
pub(crate) fn read_within_limit(path: &Path) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(Error::io(path))?;
    check_size(path, file.metadata().map_err(Error::io(path))?.len())?;
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(Error::io(path))?;
    check_size(path, bytes.len() as u64)?;
    Ok(bytes)
}

fn check_size(path: &Path, size: u64) -> Result<(), TraceError> {
    if size > MAX_FILE_BYTES {
        let cause = format!(
            "the file is larger than the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        );
        return Err(TraceError::whole(cause).in_file(path));
    }
    Ok(())
}
