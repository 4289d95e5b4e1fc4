//! One running copy of the program, as a source of lines. Each of its streams has a thread, so that
//! none can block another.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{mem, thread};

use super::group::ProcessGroup;
use super::tail::Tail;
use crate::load::slowdown;

/// How often a silent child is checked for having exited.
const TICK: Duration = Duration::from_millis(20);

/// How long a child has to finish once its input or its output has ended.
pub(super) const EXIT_GRACE: Duration = Duration::from_secs(1);

/// How long it has to exit after a trace, which is when a leak checker or a profiler does its work.
const TIME_TO_EXIT: Duration = Duration::from_secs(5);

/// Waking the reader for each reply would cost the program more than a step does. So while it has
/// so many requests to go on with, replies are left to gather for a moment.
const PLENTY: usize = 64;
const MOMENT: Duration = Duration::from_micros(100);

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
    /// As much of a processor's time as `left` would give on an idle machine.
    pub(super) fn of(left: Duration) -> Self {
        Self {
            left,
            since: Instant::now(),
            stretchable: left,
        }
    }

    /// How long to wait next, unless the time is up.
    pub(super) fn next_wait(&mut self) -> Option<Duration> {
        let before = mem::replace(&mut self.since, Instant::now());
        self.left = (self.left).saturating_sub((self.since - before).min(5 * TICK));
        if self.left.is_zero() && !self.stretchable.is_zero() {
            self.left = mem::take(&mut self.stretchable).mul_f64(slowdown() - 1.0);
        }
        (!self.left.is_zero()).then(|| self.left.min(TICK))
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
    input: Option<Sender<String>>,
    chunks: Receiver<Vec<u8>>,
    errors: Tail,
    has_plenty_to_do: Arc<AtomicBool>,
    output: Vec<u8>,
    /// How much of the output has been taken as lines.
    taken: usize,
    /// Up to where the rest is known to hold no line break.
    searched: usize,
}

impl Child {
    pub(super) fn start(command: &mut Command) -> io::Result<Self> {
        (command.stdin(Stdio::piped()).stdout(Stdio::piped())).stderr(Stdio::piped());
        let mut group = ProcessGroup::start(command)?;
        let mut stdin = group.leader.stdin.take().expect("it is piped");
        let mut stdout = group.leader.stdout.take().expect("it is piped");
        let ((input, requests), (output, chunks)) =
            (mpsc::channel::<String>(), mpsc::sync_channel(64));
        // If the child closes its end, what it does next tells why.
        thread::Builder::new().spawn(move || {
            requests
                .iter()
                .try_for_each(|it| stdin.write_all(it.as_bytes()))
        })?;
        let has_plenty_to_do = Arc::<AtomicBool>::default();
        let may_pause = has_plenty_to_do.clone();
        thread::Builder::new().spawn(move || {
            let mut chunk = vec![0; 1 << 16];
            while let Ok(length @ 1..) = stdout.read(&mut chunk)
                && output.send(chunk[..length].to_vec()).is_ok()
            {
                if length < chunk.len() / 4 && may_pause.load(Relaxed) {
                    thread::sleep(MOMENT);
                }
            }
        })?;
        Ok(Self {
            errors: Tail::of(&mut group.leader)?,
            group,
            has_plenty_to_do,
            input: Some(input),
            chunks,
            output: Vec::new(),
            taken: 0,
            searched: 0,
        })
    }

    /// Never blocks.
    pub(super) fn send(&mut self, requests: &str) {
        self.input.take_if(|it| it.send(requests.into()).is_err());
    }

    pub(super) fn expect_replies(&self, count: usize) {
        self.has_plenty_to_do.store(count >= PLENTY, Relaxed);
    }

    /// Ends the child's input, once it has taken what was sent.
    pub(super) fn close_input(&mut self) {
        self.input = None;
    }

    /// The next line that is not blank, of at most `limit` bytes.
    pub(super) fn line(
        &mut self,
        time_limit: &mut TimeLimit,
        limit: usize,
    ) -> Result<String, NoReply> {
        let mut has_exited = false;
        loop {
            if let Some(line) = self.waiting_line() {
                return Ok(line);
            } else if self.output.len() > limit {
                return Err(NoReply::TooLong);
            }
            let wait = time_limit.next_wait().ok_or(NoReply::TimedOut)?;
            match self.chunks.recv_timeout(wait) {
                Ok(chunk) => self.output.extend(chunk),
                // Its own children may keep the pipe open. One more round reads what it left there.
                Err(RecvTimeoutError::Timeout) if !has_exited => {
                    has_exited = self.group.exit_status().is_some()
                }
                Err(_) => return Err(NoReply::Ended),
            }
        }
    }

    /// The next line that is not blank, if it has been read already.
    pub(super) fn waiting_line(&mut self) -> Option<String> {
        while let Some(length) = memchr::memchr(b'\n', &self.output[self.searched..]) {
            self.searched += length + 1;
            let start = mem::replace(&mut self.taken, self.searched);
            if let Some(line) = text_of(&self.output[start..self.taken]) {
                return Some(line);
            }
        }
        self.output.drain(..mem::take(&mut self.taken));
        self.searched = self.output.len();
        None
    }

    /// What has come of a line that has not ended.
    pub(super) fn unfinished_line(&self) -> Option<String> {
        text_of(&self.output[self.taken..])
    }

    /// Waits up to `grace` for the child to exit. What it prints meanwhile is of no use.
    pub(super) fn wait(&mut self, grace: Duration) -> Option<ExitStatus> {
        let mut time_limit = TimeLimit::of(grace);
        while self.group.exit_status().is_none() && time_limit.next_wait().is_some() {
            self.chunks.try_iter().take(64).for_each(drop);
            thread::sleep(Duration::from_micros(500));
        }
        self.group.exit_status()
    }

    /// How it ended, if it exits in time and with a failure. Its input has been closed.
    pub(super) fn failing_exit(&mut self) -> Option<String> {
        let status = self.wait(TIME_TO_EXIT).filter(|it| !it.success())?;
        Some(ending(Some(status)))
    }

    /// Kills it, and gives what it wrote to standard error in the form for a report.
    pub(super) fn last_words(&mut self) -> Vec<String> {
        self.group.kill();
        self.errors.for_a_report()
    }
}

/// Without a byte-order mark and surrounding space; `None` if that leaves nothing.
pub(super) fn text_of(line: &[u8]) -> Option<String> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    // `from_utf8` is much the faster, and nearly always enough.
    let text = str::from_utf8(line.trim_ascii()).map(str::to_owned);
    Some(text.unwrap_or_else(|_| String::from_utf8_lossy(line).trim().into()))
        .filter(|it| !it.is_empty())
}

/// How a child ended, to follow "the process" or its name.
pub(super) fn ending(status: Option<ExitStatus>) -> String {
    match status.map(|status| (status.code(), status.to_string())) {
        None => "closed its standard output".into(),
        Some((Some(code), _)) => format!("exited with status {code}"),
        Some((None, signal)) => format!("was killed by {}", signal.replacen(": ", " ", 1)),
    }
}
