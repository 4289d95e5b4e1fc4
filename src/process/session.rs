//! Steps sent to one copy of the program, and what its answers or its silence mean.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;
use std::{iter, mem};

use super::child::{Child, EXIT_GRACE, NoReply, TimeLimit, ending, line_limit};
use super::mistake::Mistake;
use super::program::Program;
use super::reply::{Reply, statement};
use crate::error::Error;
use crate::event::{Call, Universe};
use crate::subject::{Backend, Declaration, Fault, Session, Statement, Stop, UncleanExit, View};
use crate::sync::lock;

/// How long a program that has reported an error has to finish what it writes about it.
const ERROR_GRACE: Duration = Duration::from_millis(200);
/// Enough to keep a fast program busy while its replies are judged.
const MOST_UNANSWERED: usize = 2048;
const MOST_BYTES_AT_ONCE: usize = 1 << 16;

struct ProgramSession {
    program: Arc<Program>,
    child: Child,
    universe: Universe,
    declared: Declaration,
    /// The requests since the set was started, a line each.
    history: String,
    /// Where the latest of them is, without any model.
    latest: Range<usize>,
    /// That of the latest step.
    timeout: Duration,
    has_stopped: bool,
    /// The requests that may go before their turn, and how many have and await their replies.
    unsent: Box<dyn Iterator<Item = Call>>,
    unanswered: usize,
    /// The reply to the latest call that stated its effect.
    kept: String,
}

impl Backend for (Arc<Program>, Declaration) {
    fn open(&self) -> Result<Box<dyn Session>, Error> {
        let (program, declared) = self.clone();
        let first = lock(&program.first).take();
        let (mut child, mut again) =
            first.map_or_else(|| program.launch(), |it| Ok((it, declared.clone())))?;
        again.name.clone_from(&declared.name);
        if again != declared {
            let mistake = Mistake::new("changed its answer to `hello` when started again");
            return Err(program.blame(mistake, &mut child));
        }
        Ok(Box::new(ProgramSession::new(program, child, declared)))
    }

    fn unclean_exit(&self) -> Result<Option<UncleanExit>, Error> {
        std::mem::replace(&mut lock(&self.0.exit), Ok(None))
    }
}

impl ProgramSession {
    fn new(program: Arc<Program>, child: Child, declared: Declaration) -> Self {
        Self {
            program,
            child,
            universe: Universe::default(),
            declared,
            history: String::new(),
            latest: 0..0,
            timeout: Duration::ZERO,
            has_stopped: false,
            unsent: Box::new(iter::empty()),
            unanswered: 0,
            kept: String::new(),
        }
    }

    fn line_within(&mut self, time: Duration) -> Result<String, NoReply> {
        (self.child).line(&mut TimeLimit::of(time), line_limit(self.universe.n()))
    }

    fn parse(&self, request: &str, line: &str) -> Result<Reply, Mistake> {
        Reply::parse(request, line, self.universe, &self.declared)
    }

    /// Says whether the next request has been sent ahead, and takes it for answered.
    fn keep_ahead(&mut self) -> bool {
        let (mut lines, is_running_low) = (String::new(), self.unanswered <= MOST_UNANSWERED / 2);
        while is_running_low
            && self.unanswered < MOST_UNANSWERED
            && lines.len() < MOST_BYTES_AT_ONCE
            && let Some(call) = self.unsent.next()
        {
            write_request(&mut lines, &call);
            self.unanswered += 1;
        }
        if !lines.is_empty() {
            self.child.send(&lines);
        }
        self.child.expect_replies(self.unanswered);
        let is_sent = self.unanswered > 0;
        self.unanswered -= usize::from(is_sent);
        is_sent
    }

    /// Sends `call` unless it has gone ahead, and gives the reply.
    fn exchange(&mut self, call: &Call) -> Result<String, Stop> {
        if self.unanswered == 0
            && let Some(line) = self.child.waiting_line()
        {
            return Err(self.refuse(Mistake::unasked(&line)));
        }
        if let Some(universe) = call.universe() {
            self.universe = universe;
            self.history.clear();
        }
        let start = self.history.len();
        self.latest = start..write_request(&mut self.history, call);
        let was_ahead = self.keep_ahead();
        if !was_ahead {
            self.child.send(&self.history[start..]);
        }
        let line = self.line_within(self.timeout);
        // A later request may have pushed a reply out of a buffer.
        let may_be_buffered = !was_ahead && self.program.note_flushed(call.event());
        line.map_err(|no_reply| self.explain(no_reply, &call.to_string(), may_be_buffered))
    }

    fn show(&mut self, line: &str, view: &mut View<'_>) -> Result<(), Stop> {
        match self.parse(&self.history[self.latest.clone()], line) {
            Ok(reply) => reply
                .show(view)
                .map_err(|(fault, message)| Stop::Fault(fault, self.after_an_error(message))),
            Err(mistake) => Err(self.refuse(mistake)),
        }
    }

    fn explain(&mut self, no_reply: NoReply, request: &str, may_be_buffered: bool) -> Stop {
        let mistake = match (no_reply, self.child.unfinished_line()) {
            (NoReply::Ended, _) => return Stop::Fault(Fault::Crash, self.ended()),
            (NoReply::TooLong, start) => {
                Mistake::too_long(request, start, line_limit(self.universe.n()))
            }
            (_, Some(line)) if self.parse(request, &line).is_ok() => {
                Mistake::unended(request, &line)
            }
            _ => match may_be_buffered.then(|| self.buffered_reply()).flatten() {
                Some(line) => Mistake::unflushed(request, &line),
                None => return Stop::Fault(Fault::Hang, self.timed_out()),
            },
        };
        self.refuse(mistake)
    }

    /// The missing reply, if it was only waiting for the program to exit. One that is just late
    /// looks the same, so fresh copies must show that it is the end of input that brings it.
    fn buffered_reply(&mut self) -> Option<String> {
        self.child.close_input();
        let line = self.line_within(EXIT_GRACE).ok()?;
        let answers_all = |input_ends: bool, within: Duration| {
            let (mut fresh, _) = self.program.launch().ok()?;
            fresh.send(&self.history);
            if input_ends {
                fresh.close_input();
            }
            let (time_limit, limit) = (&mut TimeLimit::of(within), line_limit(self.universe.n()));
            Some((self.history.lines()).all(|_| fresh.line(time_limit, limit).is_ok()))
        };
        (answers_all(true, self.timeout / 2)? && !answers_all(false, self.timeout)?).then_some(line)
    }

    /// Makes the program dispose of its last set, and then end.
    fn close(&mut self) -> Result<Option<UncleanExit>, Error> {
        if let Some(unclean) = self.start_again() {
            return Ok(Some(unclean));
        }
        self.child.close_input();
        // If a reply is still to come, those before it were judged against the wrong requests.
        let (time_limit, limit) = (
            &mut TimeLimit::of(EXIT_GRACE),
            line_limit(self.universe.n()),
        );
        while time_limit.next_wait().is_some()
            && let Ok(line) = self.child.line(time_limit, limit)
        {
            if let Ok(Reply::State { .. }) = self.parse("", &line) {
                return Err(self.program.blame(Mistake::unasked(&line), &mut self.child));
            }
        }
        let Some(ending) = self.child.failing_exit() else {
            return Ok(None);
        };
        self.program.check_the_exit()?;
        let message = format!("at the end of its input, the process {ending}");
        Ok(Some((Fault::CrashInDrop, self.with_last_words(message))))
    }

    /// Some programs dispose of a set only at the next start. The latest one is known to work.
    fn start_again(&mut self) -> Option<UncleanExit> {
        let start = self.history.split_inclusive('\n').next()?.to_owned();
        self.child.send(&start);
        let (fault, what) = match self
            .line_within(self.timeout)
            .map(|line| self.parse(&start, &line))
        {
            Ok(Ok(Reply::Error(Fault::Ownership | Fault::Handle, message))) => {
                return Some((Fault::CrashInDrop, message));
            }
            Ok(Ok(Reply::Error(_, message))) => (Fault::CrashInDrop, self.after_an_error(message)),
            Ok(_) => return None,
            Err(NoReply::TimedOut) => (Fault::HangInDrop, self.timed_out()),
            Err(_) => (Fault::CrashInDrop, self.ended()),
        };
        Some((fault, format!("at the next start, {what}")))
    }

    fn timed_out(&mut self) -> String {
        let seconds = self.timeout.as_secs_f64();
        self.with_last_words(format!("no reply came within {seconds} s"))
    }

    fn after_an_error(&mut self, message: String) -> String {
        self.child.close_input();
        self.child.wait(ERROR_GRACE);
        self.with_last_words(message)
    }

    fn ended(&mut self) -> String {
        let ending = ending(self.child.wait(EXIT_GRACE));
        self.with_last_words(format!("the process {ending}"))
    }

    fn with_last_words(&mut self, message: String) -> String {
        [vec![message], self.child.last_words()].concat().join("\n")
    }

    fn refuse(&mut self, mistake: Mistake) -> Stop {
        Stop::Error(self.program.blame(mistake, &mut self.child))
    }
}

/// Adds the request for `call` as a line, and says where the step in it ends.
fn write_request(lines: &mut String, call: &Call) -> usize {
    write!(lines, "{call}").expect("a string takes any text");
    let end = lines.len();
    lines.extend(call.model().map(|it| format!(" # {}", it.json())));
    lines.push('\n');
    end
}

impl Session for ProgramSession {
    fn step(&mut self, call: &Call, timeout: Duration, view: &mut View<'_>) -> Result<(), Stop> {
        self.timeout = timeout;
        let line = match call.states_its_effect() {
            true => Ok(mem::take(&mut self.kept)),
            false => self.exchange(call),
        };
        let outcome = line.and_then(|line| self.show(&line, view));
        outcome.inspect_err(|_| self.has_stopped = true)
    }

    fn state_effect(&mut self, call: &Call, timeout: Duration) -> Result<Statement, Stop> {
        self.timeout = timeout;
        let outcome = self.exchange(call).and_then(|line| {
            self.kept = line;
            let request = &self.history[self.latest.clone()];
            statement(request, &self.kept, self.universe).map_err(|it| self.refuse(it))
        });
        outcome.inspect_err(|_| self.has_stopped = true)
    }

    fn send_ahead(&mut self, calls: Box<dyn Iterator<Item = Call>>) {
        self.unsent = calls;
    }

    fn cancel_ahead(&mut self) -> bool {
        self.unsent = Box::new(iter::empty());
        // The requests may have gone on to another universe.
        let (time_limit, limit) = (
            &mut TimeLimit::of(EXIT_GRACE),
            line_limit(self.declared.largest_n()),
        );
        let is_sound =
            |_| (self.child.line(time_limit, limit)).is_ok_and(|line| !line.contains(r#""error""#));
        self.has_stopped |= !(0..mem::take(&mut self.unanswered)).all(is_sound);
        !self.has_stopped
    }
}

impl Drop for ProgramSession {
    fn drop(&mut self) {
        if !self.has_stopped && self.unanswered == 0 {
            let (exit, mut kept) = (self.close(), lock(&self.program.exit));
            if matches!((&*kept, &exit), (Ok(None), _) | (Ok(_), Err(_))) {
                *kept = exit;
            }
        }
    }
}
