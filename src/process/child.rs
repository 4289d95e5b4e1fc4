//! One running copy of the program, as a source of lines.

use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, mem};

use super::group::ProcessGroup;
use super::pipes::{Pipes, Received};
use crate::load::slowdown;

/// How often a silent child is checked for having exited.
const TICK: Duration = Duration::from_millis(20);

/// How long a child has to finish once its input or its output has ended.
pub(super) const EXIT_GRACE: Duration = Duration::from_secs(1);

/// How long it has to exit after a trace, which is when a leak checker or a profiler does its work.
const TIME_TO_EXIT: Duration = Duration::from_secs(5);

/// The most bytes in a line about a universe of `n` values. Four arrays of the longest
/// integers, with spaces, take 88 bytes a value.
pub(super) fn line_limit(n: usize) -> usize {
    n.saturating_mul(128).saturating_add(16 << 20)
}

/// Time left to wait. Time in which this process did not run, as after Ctrl-Z, is not counted.
pub(super) struct TimeLimit {
    left: Duration,
    since: Instant,
    /// The time that is to be stretched, once it is up, by how busy the machine is.
    stretchable: Duration,
}

impl TimeLimit {
    pub(super) fn of(left: Duration) -> Self {
        let (since, stretchable) = (Instant::now(), Duration::ZERO);
        Self {
            left,
            since,
            stretchable,
        }
    }

    /// As much of a processor's time as `left` would give on an idle machine.
    pub(super) fn fair(left: Duration) -> Self {
        Self {
            stretchable: left,
            ..Self::of(left)
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left.is_zero()
    }

    /// How long to wait next, unless the time is up.
    fn next_wait(&mut self) -> Option<Duration> {
        let before = mem::replace(&mut self.since, Instant::now());
        self.left = (self.left).saturating_sub((self.since - before).min(5 * TICK));
        if self.is_spent() && !self.stretchable.is_zero() {
            self.left = mem::take(&mut self.stretchable).mul_f64(slowdown() - 1.0);
        }
        (!self.is_spent()).then(|| self.left.min(TICK))
    }
}

/// Why no line came.
pub(super) enum NoReply {
    TimedOut,
    /// The child exited or closed its output.
    Ended,
    TooLong,
}

/// Dropping it kills the child and its process group at once.
pub(super) struct Child {
    // First, so that the child is dead before it can see its pipes close.
    group: ProcessGroup,
    pipes: Pipes,
    received: Received,
    /// How much of the output has been taken as lines.
    taken: usize,
    /// Up to where the rest is known to hold no line break.
    searched: usize,
}

impl Child {
    pub(super) fn start(command: &mut Command) -> io::Result<Self> {
        command.stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut group = ProcessGroup::start(command)?;
        let leader = &mut group.leader;
        let pipes = Pipes::new(
            leader.stdin.take().expect("it is piped"),
            leader.stdout.take().expect("it is piped"),
            leader.stderr.take().expect("it is piped"),
        )?;
        Ok(Self {
            group,
            pipes,
            received: Received::default(),
            taken: 0,
            searched: 0,
        })
    }

    /// Never blocks: what does not fit the pipe goes out while a line is awaited.
    pub(super) fn send(&mut self, requests: &str) {
        self.pipes.send(requests.as_bytes());
    }

    /// Whether output has been read that has not been looked at.
    pub(super) fn has_output(&self) -> bool {
        self.searched < self.received.output.len()
    }

    pub(super) fn close_input(&mut self) {
        self.pipes.close_input();
    }

    /// The next line that is not blank.
    pub(super) fn line(
        &mut self,
        time_limit: &mut TimeLimit,
        limit: usize,
    ) -> Result<String, NoReply> {
        let mut exited = false;
        loop {
            if let Some(line) = self.waiting_line() {
                return Ok(line);
            } else if self.received.output.len() > limit {
                return Err(NoReply::TooLong);
            } else if self.received.output_ended {
                return Err(NoReply::Ended);
            }
            let length = self.received.output.len();
            let wait = time_limit.next_wait();
            self.pipes
                .pump(wait.unwrap_or_default(), &mut self.received);
            if self.received.output.len() == length {
                // Its own children may keep the pipe open. One more round reads what it left there.
                if exited {
                    return Err(NoReply::Ended);
                }
                exited = self.group.exit_status().is_some();
            }
            if wait.is_none() {
                return self.waiting_line().ok_or(NoReply::TimedOut);
            }
        }
    }

    /// The next line that is not blank, if it has been read already.
    pub(super) fn waiting_line(&mut self) -> Option<String> {
        let output = &mut self.received.output;
        while let Some(length) = memchr::memchr(b'\n', &output[self.searched..]) {
            self.searched += length + 1;
            let start = mem::replace(&mut self.taken, self.searched);
            if let Some(line) = text_of(&output[start..self.taken]) {
                return Some(line);
            }
        }
        output.drain(..mem::take(&mut self.taken));
        self.searched = output.len();
        None
    }

    /// What has come of a line that has not ended.
    pub(super) fn unfinished_line(&self) -> Option<String> {
        text_of(&self.received.output[self.taken..])
    }

    /// Waits up to `grace` for the child to exit, and reads its standard error meanwhile.
    pub(super) fn wait(&mut self, grace: Duration) -> Option<ExitStatus> {
        let mut time_limit = TimeLimit::fair(grace);
        loop {
            let status = self.group.exit_status();
            let wait = time_limit.next_wait().filter(|_| status.is_none());
            // Short, because nothing wakes this thread when the child exits.
            let nap = wait.unwrap_or_default().min(Duration::from_millis(1));
            self.pump_errors(nap);
            if wait.is_none() {
                return status;
            }
        }
    }

    /// How it ended, if it exits in time and with a failure. Its input has been closed.
    pub(super) fn bad_exit(&mut self) -> Option<String> {
        let status = self.wait(TIME_TO_EXIT).filter(|it| !it.success())?;
        Some(ending(Some(status)))
    }

    /// A sanitizer's report or else the end of its standard error, with a heading; nothing if it wrote none.
    pub(super) fn stderr_tail(&mut self) -> Vec<String> {
        // Enough to empty a pipe, and an end to it if something keeps writing.
        for _ in 0..32 {
            if !self.pump_errors(Duration::ZERO) {
                break;
            }
        }
        let (heading, lines) = match self.received.errors.sanitizer_report() {
            Some(report) => ("its sanitizer reports:", report),
            None => (
                "its standard error ends with:",
                self.received.errors.lines(),
            ),
        };
        let heading = (!lines.is_empty()).then(|| heading.to_owned());
        (heading.into_iter())
            .chain(lines.iter().map(|line| format!("  {line}")))
            .collect()
    }

    /// Whatever comes on standard output meanwhile is of no use, and is not kept.
    fn pump_errors(&mut self, wait: Duration) -> bool {
        let length = self.received.output.len();
        let moved = self.pipes.pump(wait, &mut self.received);
        self.received.output.truncate(length);
        moved
    }
}

/// Without a byte-order mark and surrounding space; `None` if that leaves nothing.
pub(super) fn text_of(line: &[u8]) -> Option<String> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    let line = line.trim_ascii();
    // `from_utf8` is much the faster, and nearly always enough.
    (!line.is_empty()).then(|| match str::from_utf8(line) {
        Ok(text) => text.to_owned(),
        Err(_) => String::from_utf8_lossy(line).into_owned(),
    })
}

/// How a child ended, to follow "the process" or its name.
pub(super) fn ending(status: Option<ExitStatus>) -> String {
    match status.map(|status| (status, status.code())) {
        None => "closed its standard output".into(),
        Some((_, Some(code))) => format!("exited with status {code}"),
        Some((status, None)) => {
            format!(
                "was killed by {}",
                status.to_string().replacen(": ", " ", 1)
            )
        }
    }
}
