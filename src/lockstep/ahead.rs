//! Sending a program its steps ahead of their turn, and what to believe if that goes wrong.

use super::{Heartbeat, LockstepLoop, Run, RunOptions, TestCase, open, passed};
use crate::error::Error;
use crate::event::Call;
use crate::subject::{Location, Pipelining};
use crate::sync::lock;

impl LockstepLoop {
    /// Like [`run`](Self::run), and ahead where `options` allow it.
    ///
    /// An adapter may lose the requests that wait, or die with replies unwritten. So what goes wrong
    /// is tried again on a fresh copy, which gets each request only after its last reply. A wrong
    /// reply is believed at once from a program that has given one both ways.
    pub(crate) fn run_case(
        &mut self,
        case: &TestCase,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> Result<Run, Error> {
        let pipelining = *lock(&self.target.pipelining);
        if !options.sends_ahead
            || self.target.location == Location::InProcess
            || pipelining == Pipelining::Fails
        {
            return self.run(case, options, heartbeat);
        }
        let (first, has_replied) = self.run_ahead(case, options, heartbeat);
        if passed(&first) || has_replied && pipelining == Pipelining::Works {
            return first;
        }
        self.session = None;
        // Neither the end of the run nor the pace may cut these short: they would seem to pass.
        let options = &RunOptions {
            pace: None,
            ..options.clone()
        };
        let one_at_a_time = self.run(case, options, &Heartbeat::default());
        if !passed(&one_at_a_time) {
            let steps = |run: &Result<Run, _>| run.as_ref().ok().map(|it| it.coverage.steps());
            // The first reply would be the same even if every later request were lost.
            if has_replied && steps(&first) > Some(1) && steps(&first) == steps(&one_at_a_time) {
                *lock(&self.target.pipelining) = Pipelining::Works;
            }
            return one_at_a_time;
        }
        // If it passes this way too, the subject is flaky, and that is a finding.
        if passed(&self.run_ahead(case, options, &Heartbeat::default()).0) {
            return first;
        }
        self.session = None;
        *lock(&self.target.pipelining) = Pipelining::Fails;
        one_at_a_time
    }

    /// It also says whether the program replied to the last step that was judged.
    fn run_ahead(
        &mut self,
        case: &TestCase,
        options: &RunOptions,
        heartbeat: &Heartbeat,
    ) -> (Result<Run, Error>, bool) {
        let requests = case.calls_as_run(self.target.declaration(), Call::attach_model);
        let outcome = open(&mut self.session, &self.target)
            .map(|session| session.send_ahead(Box::new(requests)))
            .and_then(|()| self.run(case, options, heartbeat));
        let has_replied = self.session.is_some();
        // Starting a program can take far longer than passing over its replies.
        self.session.take_if(|session| !session.cancel_ahead());
        (outcome, has_replied)
    }
}
