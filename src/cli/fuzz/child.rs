//! Running a build or a fuzz target, and reading how it ended. Nothing that it starts outlives it.

use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use crate::error::Error;
use crate::process::{ProcessGroup, Tail};
use crate::text::excerpt;

pub(super) struct Ending {
    /// `None` if it was stopped.
    pub(super) status: Option<ExitStatus>,
    /// The end of its standard error, if that is a pipe.
    pub(super) log: String,
}

/// Runs `command` until it ends or `stop` says so.
pub(super) fn run(command: &mut Command, stop: impl Fn() -> bool) -> Result<Ending, Error> {
    let started = ProcessGroup::start(command.stdin(Stdio::null()).stdout(Stdio::null()));
    let started = started.and_then(|mut group| Ok((Tail::of(&mut group.leader)?, group)));
    let (tail, mut group) = started.map_err(Error::io(Path::new(command.get_program())))?;
    while group.exit_status().is_none() && !stop() {
        thread::sleep(Duration::from_millis(5));
    }
    let status = group.exit_status();
    drop(group);
    let log = tail.text();
    Ok(Ending { status, log })
}

impl Ending {
    pub(super) fn succeeded(&self) -> bool {
        self.status.is_some_and(|status| status.success())
    }

    /// How many inputs libFuzzer's jobs ran and how many of the jobs died, by its latest line
    /// such as `#4096: cov: 7 … oom/timeout/crash: 0/0/1 time: …`.
    pub(super) fn counts(&self) -> (u64, u64) {
        let latest = self.log.lines().rev().find_map(|line| {
            let (executions, rest) = line.strip_prefix('#')?.split_once(": ")?;
            let deaths = rest.split_once("crash: ")?.1.split(' ').next()?.split('/');
            Some((
                executions.parse().ok()?,
                deaths.flat_map(str::parse::<u64>).sum(),
            ))
        });
        latest.unwrap_or_default()
    }

    /// Why the process died, in words that are the same each time it dies of that.
    pub(super) fn cause(&self) -> Option<String> {
        let after = |marker| self.log.rsplit_once(marker)?.1.lines().next();
        let cause = match (after(" panicked at "), after("SUMMARY: ")) {
            (Some(place), _) => &format!("panicked at {}", place.trim_end_matches(':')),
            // A leak's summary starts with its size.
            (_, Some(summary)) if summary.contains(" leaked in ") => "a memory leak",
            (_, summary) => summary?,
        };
        Some(excerpt(cause, 300))
    }

    /// The first line of the latest panic's message.
    pub(super) fn panic_message(&self) -> Option<String> {
        let (_, rest) = self.log.rsplit_once(" panicked at ")?;
        rest.lines().nth(1).map(|line| excerpt(line, 300))
    }

    pub(super) fn last_words(&self) -> String {
        let line = || excerpt(self.log.trim_end().lines().last().unwrap_or_default(), 300);
        match self.status {
            Some(status) => format!("({status}): {}", self.panic_message().unwrap_or_else(line)),
            None => "(it was stopped)".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Ending;

    fn ending(log: &str) -> Ending {
        let (status, log) = (None, log.to_owned());
        Ending { status, log }
    }

    #[test]
    fn the_latest_counts_are_read() {
        let log = "#64: cov: 3 oom/timeout/crash: 0/0/0 time: 1s\n\
                   #4096: cov: 7 oom/timeout/crash: 1/0/2 time: 2s\nINFO: exiting\n";
        assert_eq!(ending(log).counts(), (4096, 3));
    }

    #[test]
    fn a_cause_has_nothing_that_differs_between_runs() {
        let panic = "thread '<unnamed>' (71) panicked at a.rs:1:2:\nindex 9\nSUMMARY: a signal\n";
        assert_eq!(ending(panic).cause().unwrap(), "panicked at a.rs:1:2");
        let leak = "SUMMARY: AddressSanitizer: 24 byte(s) leaked in 1 allocation(s).\n";
        assert_eq!(ending(leak).cause().unwrap(), "a memory leak");
        assert_eq!(ending("INFO: exiting\n").cause(), None);
    }
}
