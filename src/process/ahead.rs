//! The requests that a program has been sent before their turn.

use std::fmt::Write;
use std::thread;
use std::time::Duration;

use super::child::Child;
use crate::event::Call;

/// Enough to keep a fast program busy while its replies are judged.
const MOST_UNANSWERED: usize = 2048;
const MOST_BYTES_AT_ONCE: usize = 1 << 16;

/// Waking this thread for each reply would cost the program more than a step does. So while it has
/// so many requests to go on with, replies are left to gather for a moment.
const PLENTY: usize = 64;
const MOMENT: Duration = Duration::from_micros(100);

#[derive(Default)]
pub(super) struct Ahead {
    unsent: Option<Box<dyn Iterator<Item = Call>>>,
    unanswered: usize,
}

impl Ahead {
    pub(super) fn of(calls: Box<dyn Iterator<Item = Call>>) -> Self {
        Self {
            unsent: Some(calls),
            unanswered: 0,
        }
    }

    /// Whether requests are under way that nobody has waited for.
    pub(super) fn is_running(&self) -> bool {
        self.unanswered > 0
    }

    /// Sends no more, and returns how many replies are still to come.
    pub(super) fn cancel(&mut self) -> usize {
        std::mem::take(self).unanswered
    }

    /// Says whether the next request has been sent, and takes it for answered.
    pub(super) fn advance(&mut self, child: &mut Child) -> bool {
        if self.unanswered <= MOST_UNANSWERED / 2 {
            self.send_more(child);
        }
        if self.unanswered >= PLENTY && !child.has_output() {
            thread::sleep(MOMENT);
        }
        let is_sent = self.is_running();
        self.unanswered -= usize::from(is_sent);
        is_sent
    }

    fn send_more(&mut self, child: &mut Child) {
        let mut lines = String::new();
        while self.unanswered < MOST_UNANSWERED
            && lines.len() < MOST_BYTES_AT_ONCE
            && let Some(calls) = &mut self.unsent
        {
            let Some(call) = calls.next() else {
                self.unsent = None;
                break;
            };
            writeln!(lines, "{call}").expect("a string takes any text");
            self.unanswered += 1;
        }
        child.send(&lines);
    }
}
