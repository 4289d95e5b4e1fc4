//! What to tell the author of a program that does not speak the protocol.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::Command;

use serde::Deserialize;

use crate::error::Error;
use crate::text::{escaped, excerpt, grouped};

pub(super) const LOGS: &str =
    "it logs to standard output, which is for replies only; log to standard error";

/// A departure from the protocol.
#[derive(Debug)]
pub(super) struct Mistake {
    /// What the program did, to follow its name.
    deed: String,
    line: Option<String>,
    likely_cause: Option<String>,
}

impl Mistake {
    pub(super) fn new(deed: impl Into<String>) -> Self {
        Self {
            deed: deed.into(),
            line: None,
            likely_cause: None,
        }
    }

    pub(super) fn quoting(mut self, line: &str) -> Self {
        self.line = Some(excerpt(line, 200));
        self
    }

    pub(super) fn likely(mut self, cause: impl Into<String>) -> Self {
        self.likely_cause = Some(cause.into());
        self
    }

    /// `line` is the answer to `request`, and `flaw` says what it is instead of a reply.
    pub(super) fn answer(request: &str, line: &str, flaw: &str) -> Self {
        let request = excerpt(request, 60);
        Self::new(format!("answered `{request}` with {}", excerpt(flaw, 300))).quoting(line)
    }

    /// What the adapter says of itself, as `{"error":["the cause"]}`.
    pub(super) fn admitted(request: &str, cause: &str) -> Self {
        let (request, cause) = (excerpt(request, 60), excerpt(cause, 400));
        Self::new(format!(
            "met a mistake in its adapter at `{request}`: {cause}"
        ))
    }

    /// Reads `line`, the answer to `request`.
    pub(super) fn unless_json<'a, T: Deserialize<'a>>(
        request: &str,
        line: &'a str,
    ) -> Result<T, Self> {
        let error = match serde_json::from_str(line) {
            Ok(value) if line.starts_with('{') => return Ok(value),
            Ok(_) => serde::de::Error::custom("an array"),
            Err(error) => error,
        };
        // Keeping track of the field is slow, so only a second reading does it.
        let again =
            serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(line));
        let Some(located) = again
            .err()
            .filter(|_| error.is_data() && line.starts_with('{'))
        else {
            return Err(Self::not_an_object(request, line, &error));
        };
        let flaw = match located.path().to_string().as_str() {
            "." => format!("a {}", without_line(&error)),
            field => format!(
                "a field `{field}` of the wrong kind: {}",
                without_line(&error)
            ),
        };
        let cause = "a fault of the set, if it promises the right kind of value; otherwise the adapter must convert it";
        let mistake = Self::answer(request, line, &flaw);
        Err(if request == "hello" {
            mistake
        } else {
            mistake.likely(cause)
        })
    }

    fn not_an_object(request: &str, line: &str, error: &serde_json::Error) -> Self {
        let cause = if line == request {
            "it echoes its input"
        } else if line.contains('\0') {
            "it writes UTF-16 or binary data; replies are UTF-8"
        } else if !line.starts_with('{') {
            LOGS
        } else if error.is_eof() {
            "the reply is spread over several lines; it must be on one"
        } else if line.starts_with("{'") {
            "it prints a dictionary in place of JSON, whose strings have double quotes"
        } else {
            let flaw = format!("a line that is not JSON ({})", without_line(error));
            return Self::answer(request, line, &flaw);
        };
        Self::answer(request, line, "a line that is not a JSON object").likely(cause)
    }

    pub(super) fn too_long(request: &str, start: Option<String>, limit: usize) -> Self {
        let flaw = format!("a line that passed the limit of {} bytes", grouped(limit));
        Self::answer(request, &start.unwrap_or_default(), &flaw)
            .likely("a loop that prints does not end, or no line break follows the reply")
    }

    pub(super) fn unended(request: &str, line: &str) -> Self {
        Self::answer(request, line, "a line that it did not end")
            .likely("it does not write a line break after the reply, or does not flush after it")
    }

    pub(super) fn unflushed(request: &str, line: &str) -> Self {
        let request = excerpt(request, 60);
        Self::new(format!("answered `{request}` only once its input was closed"))
            .quoting(line)
            .likely("it does not flush standard output after each reply, or it reads all of its input first")
    }

    pub(super) fn unasked(line: &str) -> Self {
        let mistake = Self::new("wrote more lines than it was sent requests").quoting(line);
        mistake.likely(if line.starts_with('{') {
            "it answers some request twice, reads a long request in pieces, or answers the end of its input"
        } else {
            LOGS
        })
    }

    pub(super) fn cannot_start(command: &Command, error: &io::Error) -> Self {
        let program = Path::new(command.get_program());
        let name = program.to_string_lossy();
        let folder = command.get_current_dir().unwrap_or(Path::new("."));
        let (is_bare, is_here) = (program.iter().count() == 1, folder.join(program).is_file());
        let (deed, cause) = match error.kind() {
            ErrorKind::NotFound if is_here && is_bare => (
                "was not found on PATH",
                format!("it is in this folder; write `./{}`", escaped(&name)),
            ),
            ErrorKind::NotFound if is_here => (
                "cannot be started",
                "the interpreter on its `#!` line was not found, or that line ends in CRLF".into(),
            ),
            ErrorKind::NotFound if name.contains(' ') => (
                "was not found",
                "the command is quoted as one word; no shell splits it, so give each argument apart".into(),
            ),
            ErrorKind::NotFound if is_bare => (
                "was not found on PATH",
                "it is misspelt or not installed".into(),
            ),
            ErrorKind::NotFound => ("was not found", "the path is wrong, or it is not built yet".into()),
            ErrorKind::PermissionDenied => (
                "cannot be started: permission denied",
                "it is not an executable file; use `chmod +x`, or put its interpreter before it".into(),
            ),
            _ => return Self::new(format!("cannot be started: {error}")),
        };
        Self::new(deed).likely(cause)
    }

    /// `last_words` are the program's own, and are escaped here.
    pub(super) fn by(self, program: &str, last_words: &[String]) -> Error {
        let mut text = format!("`{program}` {}", self.deed);
        let details = (self
            .line
            .map(|line| format!("it wrote: {line}"))
            .into_iter())
        .chain(
            self.likely_cause
                .map(|cause| format!("likely cause: {cause}")),
        )
        .chain(last_words.iter().map(|line| escaped(line)));
        text.extend(details.map(|detail| format!("\n  {detail}")));
        Error::Adapter(text)
    }
}

/// Every reply is line 1.
fn without_line(error: &serde_json::Error) -> String {
    error
        .to_string()
        .replace(" at line 1 column ", " at column ")
}
