//! Steps sent to one copy of the program, and what its answers or its silence mean.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use super::ahead::Ahead;
use super::child::{Child, EXIT_GRACE, NoReply, TimeLimit, ending, line_limit};
use super::launcher::Launcher;
use super::mistake::Mistake;
use super::reply::Reply;
use crate::error::Error;
use crate::event::{Call, Universe};
use crate::subject::{BadEnd, Closing, Declaration, Session, Stop, View};

/// With the end of standard error, a finding stays within the 40 lines that a report keeps.
const MESSAGE_LINES: usize = 14;
/// How long a program that has reported an error has to finish what it writes about it.
const ERROR_GRACE: Duration = Duration::from_millis(200);

pub(super) struct ProgramSession {
    launcher: Arc<Launcher>,
    child: Child,
    universe: Universe,
    declared: Declaration,
    /// The requests since the set was started, a line each.
    history: String,
    /// What the latest reply needs said about it.
    remark: Option<String>,
    /// That of the latest step.
    timeout: Duration,
    stopped: bool,
    ahead: Ahead,
}

impl ProgramSession {
    pub(super) fn new(launcher: Arc<Launcher>, child: Child, declared: Declaration) -> Self {
        Self {
            ahead: Ahead::default(),
            launcher,
            child,
            universe: Universe::default(),
            declared,
            history: String::new(),
            remark: None,
            timeout: Duration::ZERO,
            stopped: false,
        }
    }

    fn exchange(
        &mut self,
        request: &Call,
        timeout: Duration,
        view: &mut View<'_>,
    ) -> Result<(), Stop> {
        if !self.ahead.is_running()
            && let Some(line) = self.child.waiting_line()
        {
            return Err(self.refuse(Mistake::unasked(&line)));
        }
        if let Some(universe) = request.step.universe() {
            self.universe = universe;
            self.history.clear();
        }
        let start = self.history.len();
        writeln!(self.history, "{request}").expect("a string takes any text");
        let was_sent = self.ahead.advance(&mut self.child);
        if !was_sent {
            self.child.send(&self.history[start..]);
        }

        let line = match self
            .child
            .line(&mut TimeLimit::fair(timeout), line_limit(self.universe.n()))
        {
            Ok(line) => line,
            Err(no_reply) => return Err(self.explain(no_reply, request, was_sent, timeout)),
        };
        // A later request may have pushed this reply out of a buffer.
        if !was_sent {
            self.launcher.note_flushed(request.step.event());
        }
        match Reply::parse(
            self.history[start..].trim_end(),
            &line,
            self.universe,
            &self.declared,
        ) {
            Ok(Reply::State {
                snapshot,
                quiet,
                remark,
            }) => {
                view.reply(&snapshot, quiet);
                self.remark = remark;
                Ok(())
            }
            Ok(Reply::Threw {
                message,
                in_reading,
            }) => Err(match in_reading {
                true => Stop::Unreadable(self.threw(&message)),
                false => Stop::Crash(self.threw(&message)),
            }),
            Ok(Reply::Ownership(message)) => Err(Stop::Ownership(message)),
            Ok(Reply::Handle(message)) => Err(Stop::Handle(message)),
            Err(mistake) => Err(self.refuse(mistake)),
        }
    }

    fn explain(
        &mut self,
        no_reply: NoReply,
        request: &Call,
        was_ahead: bool,
        timeout: Duration,
    ) -> Stop {
        let event = request.step.event();
        let (request, unfinished) = (request.to_string(), self.child.unfinished_line());
        match (no_reply, unfinished) {
            (NoReply::Ended, _) => Stop::Crash(self.ended()),
            (NoReply::TooLong, start) => {
                let limit = line_limit(self.universe.n());
                self.refuse(Mistake::too_long(
                    &request,
                    &start.unwrap_or_default(),
                    limit,
                ))
            }
            (NoReply::TimedOut, Some(line))
                if Reply::parse(&request, &line, self.universe, &self.declared).is_ok() =>
            {
                self.refuse(Mistake::unended(&request, &line))
            }
            (NoReply::TimedOut, _) => {
                let hang = self.timed_out();
                let suspect = !was_ahead && self.launcher.note_flushed(event);
                match suspect.then(|| self.buffered_reply(timeout)).flatten() {
                    Some(line) => self.refuse(Mistake::unflushed(&request, &line)),
                    None => Stop::Hang(hang),
                }
            }
        }
    }

    /// The missing reply, if it was only waiting for the program to exit. One that is just late
    /// looks the same, so fresh copies must show that it is the end of input that brings it.
    fn buffered_reply(&mut self, timeout: Duration) -> Option<String> {
        let limit = line_limit(self.universe.n());
        self.child.close_input();
        let line = self
            .child
            .line(&mut TimeLimit::of(EXIT_GRACE), limit)
            .ok()?;
        let answers_all = |input_ends: bool, within: Duration| {
            let (mut fresh, _) = self.launcher.launch().ok()?;
            fresh.send(&self.history);
            if input_ends {
                fresh.close_input();
            }
            let mut time_limit = TimeLimit::of(within);
            Some((self.history.lines()).all(|_| fresh.line(&mut time_limit, limit).is_ok()))
        };
        (answers_all(true, timeout / 2)? && !answers_all(false, timeout)?).then_some(line)
    }

    /// Makes the program dispose of its last set, and then end.
    fn close(&mut self) -> Result<Closing, Error> {
        let mut bad_end = self.start_again();
        if bad_end.is_none() {
            if let Some(line) = self.surplus_reply() {
                let mistake = Mistake::unasked(&line);
                return Err(self.launcher.blame(mistake, &mut self.child));
            }
            if let Some(ending) = self.child.bad_exit() {
                self.launcher.check_the_exit()?;
                let message = format!("at the end of its input, the process {ending}");
                let (message, is_a_hang) = (self.with_stderr_tail(message), false);
                bad_end = Some(BadEnd { message, is_a_hang });
            }
        }
        let remark = self.remark.take();
        Ok(Closing { remark, bad_end })
    }

    /// Some programs dispose of a set only at the next start. The latest one is known to work.
    fn start_again(&mut self) -> Option<BadEnd> {
        let start = self.history.split_inclusive('\n').next()?.to_owned();
        self.child.send(&start);
        let limit = line_limit(self.universe.n());
        let reply = self.child.line(&mut TimeLimit::fair(self.timeout), limit);
        let is_a_hang = matches!(reply, Err(NoReply::TimedOut));
        let at_the_start = |what| format!("at the next start, {what}");
        let message = match reply {
            Ok(line) => match Reply::parse(&start, &line, self.universe, &self.declared) {
                Ok(Reply::Threw { message, .. }) => at_the_start(self.threw(&message)),
                Ok(Reply::Ownership(message) | Reply::Handle(message)) => message,
                _ => return None,
            },
            Err(NoReply::TimedOut) => at_the_start(self.timed_out()),
            Err(NoReply::Ended | NoReply::TooLong) => at_the_start(self.ended()),
        };
        Some(BadEnd { message, is_a_hang })
    }

    fn timed_out(&mut self) -> String {
        let seconds = self.timeout.as_secs_f64();
        self.with_stderr_tail(format!("no reply came within {seconds} s"))
    }

    fn threw(&mut self, message: &str) -> String {
        self.child.close_input();
        self.child.wait(ERROR_GRACE);
        self.with_stderr_tail(thrown(message))
    }

    fn ended(&mut self) -> String {
        let ending = ending(self.child.wait(EXIT_GRACE));
        self.with_stderr_tail(format!("the process {ending}"))
    }

    /// A reply that is still to come when the input has ended. Those before it were out of step,
    /// and were judged against the wrong requests.
    fn surplus_reply(&mut self) -> Option<String> {
        self.child.close_input();
        let mut time_limit = TimeLimit::of(EXIT_GRACE);
        while !time_limit.is_spent() {
            let line = self
                .child
                .line(&mut time_limit, line_limit(self.universe.n()))
                .ok()?;
            if let Ok(Reply::State { .. }) = Reply::parse("", &line, self.universe, &self.declared)
            {
                return Some(line);
            }
        }
        None
    }

    fn refuse(&mut self, mistake: Mistake) -> Stop {
        Stop::Error(self.launcher.blame(mistake, &mut self.child))
    }

    fn with_stderr_tail(&mut self, message: String) -> String {
        [vec![message], self.child.stderr_tail()]
            .concat()
            .join("\n")
    }
}

impl Session for ProgramSession {
    fn step(&mut self, request: &Call, timeout: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        (self.remark, self.timeout) = (None, timeout);
        let outcome = self.exchange(request, timeout, view);
        self.stopped = outcome.is_err();
        outcome
    }

    fn send_ahead(&mut self, calls: Box<dyn Iterator<Item = Call>>) {
        self.ahead = Ahead::of(calls);
    }

    fn cancel_ahead(&mut self) -> bool {
        let (mut time_limit, unanswered) = (TimeLimit::of(EXIT_GRACE), self.ahead.cancel());
        // The requests may have gone on to another universe.
        let limit = line_limit(self.declared.largest_n());
        let is_sound = |line: String| !line.contains(r#""error""#);
        self.stopped |=
            !(0..unanswered).all(|_| self.child.line(&mut time_limit, limit).is_ok_and(is_sound));
        !self.stopped
    }
}

impl Drop for ProgramSession {
    fn drop(&mut self) {
        let closing = match self.stopped || self.ahead.is_running() {
            true => Ok(Closing::default()),
            false => self.close(),
        };
        let mut kept = self.launcher.closing();
        match (&mut *kept, closing) {
            (Err(_), _) => {}
            (Ok(kept), Ok(Closing { remark, bad_end })) => {
                (kept.remark, kept.bad_end) = (remark, kept.bad_end.take().or(bad_end));
            }
            (_, error) => *kept = error,
        }
    }
}

/// Keeps both ends of a long message: Java names the exception first, and Python last.
pub(super) fn thrown(message: &str) -> String {
    let mut lines: Vec<&str> = message.trim().lines().collect();
    if lines.len() > MESSAGE_LINES {
        lines.splice(MESSAGE_LINES / 2..=lines.len() - MESSAGE_LINES / 2, ["…"]);
    }
    match lines[..] {
        [] => "the call threw".into(),
        // A Rust set that `serve` runs, whose report then reads as it does in process.
        [first, ..] if first.starts_with("panicked") => lines.join("\n"),
        _ => format!("the call threw: {}", lines.join("\n")),
    }
}
