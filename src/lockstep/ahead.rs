//! Sending a program its steps ahead of their turn, and what to believe if that goes wrong.

use super::{Case, Heartbeat, Lockstep, Run, RunOptions, open, passed};
use crate::error::Error;
use crate::subject::Location;

impl Lockstep {
    /// Like [`run`](Self::run), and ahead where `options` allow it.
    ///
    /// An adapter may lose the requests that wait, or die with replies unwritten. So whatever goes
    /// wrong is tried again on a fresh copy, which gets each request only after its last reply.
    pub(crate) fn run_case(
        &mut self,
        case: &Case,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> Result<Run, Error> {
        if !options.sends_ahead
            || self.target.location == Location::InProcess
            || self.needs_one_at_a_time
        {
            return self.run(&mut *case.generator(), options, heartbeat);
        }
        let first = self.run_ahead(case, options, heartbeat);
        if passed(&first) {
            return first;
        }
        // The end of the run must not cut these short: they would seem to pass.
        let one_at_a_time = self.run(&mut *case.generator(), options, &Heartbeat::default());
        if !passed(&one_at_a_time) {
            return one_at_a_time;
        }
        // If it passes this way too, the subject is flaky, and that is a finding.
        self.needs_one_at_a_time = !passed(&self.run_ahead(case, options, &Heartbeat::default()));
        if self.needs_one_at_a_time {
            one_at_a_time
        } else {
            first
        }
    }

    fn run_ahead(
        &mut self,
        case: &Case,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> Result<Run, Error> {
        open(&mut self.session, &self.target)?.send_ahead(Box::new(case.calls()));
        let outcome = self.run(&mut *case.generator(), options, heartbeat);
        if !passed(&outcome) {
            self.session = None;
        } else if heartbeat.is_cancelled()
            && let Some(mut session) = self.session.take()
        {
            session.cancel_ahead();
        }
        outcome
    }
}
